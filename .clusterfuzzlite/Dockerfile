FROM gcr.io/oss-fuzz-base/base-builder:v1
RUN apt-get update && apt-get install -y --no-install-recommends make libdeflate-dev libjansson-dev
COPY . $SRC/dbmend
WORKDIR $SRC/dbmend
COPY .clusterfuzzlite/build.sh $SRC/
