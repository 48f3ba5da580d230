# A pull request fails only for a crash that the build of its base does not have. That build is
# looked up by sanitizer and commit, so every push gets one, whatever it changes.
name: Build the fuzzers

on:
  push:
    branches: [main]

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        sanitizer: [address, undefined, memory] # as in fuzz-pull-request.yml
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: google/clusterfuzzlite/actions/build_fuzzers@v1
        with:
          language: c
          github-token: ${{ secrets.GITHUB_TOKEN }}
          sanitizer: ${{ matrix.sanitizer }}
          upload-build: true
