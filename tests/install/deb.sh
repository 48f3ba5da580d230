#!/bin/bash
# Unpacks the Debian package into a scratch root, and uses it in each documented way.
source "$(dirname "$0")/common.sh"

cpack --config "$1/CPackConfig.cmake" -B package
dpkg-deb -x package/dbmend_*.deb system
usr=$scratch/system/usr
libdir=$(dirname "$(find "$usr" -name libdbmend.a)")

depends=$(dpkg-deb -f package/dbmend_*.deb Depends | grep -oE 'lib[a-z0-9]+' | grep -v jansson | sort)
expect dependencies $'libarchive13\nlibc6\nlibdeflate0' "$depends"
ls "$usr"/share/{man/man1/dbmend.1.gz,dbmend/dbmend.magic,doc/dbmend/{copyright,library.md}} \
    "$usr"/share/{bash-completion/completions/dbmend,zsh/vendor-completions/_dbmend}
expect_program_repairs "$usr/bin/dbmend"
expect 'a member of an archive' whole.cdb \
    "$(tar -cz whole.cdb | "$usr/bin/dbmend" check --archives - --report json | jq -r .member)"
expect 'what loads libarchive at its start' '' \
    "$(objdump -p "$usr/bin/dbmend" "$libdir/libdbmend.so" | grep 'NEEDED.*archive')"

declared=$(cat "$usr"/include/dbmend/*.h |
    sed -nE 's/^DBMEND_API .*[ *](dbmend_[a-z_]+)\(.*/\1/p' | sort)
expect 'shared symbols' "$declared" "$(nm -Dj --defined-only "$libdir/libdbmend.so" | sort)"
expect 'static symbols' "$declared" "$(nm -gj --defined-only "$libdir/libdbmend.a" | sort)"
expect "the mutator's symbols" '' \
    "$(nm -Dj --defined-only "$libdir/libdbmend-mutator.so" | grep -vE '^(afl_custom_|LLVMFuzzer)')"
expect 'global state' '' "$(size -A "$libdir/libdbmend.a" | awk '/^\.t?(data|bss)(\.rel|\.rel\.local)? / && $2')"
expect 'calls that print, exit or open a path' '' \
    "$(nm -uj "$libdir/libdbmend.a" | grep -E '^_*(v?[fd]?printf|f?put|f?write|f?open|perror|exit|abort)')"
expect soname libdbmend.so.0 "$(objdump -p "$libdir/libdbmend.so" | awk '/SONAME/ { print $2 }')"

export PKG_CONFIG_PATH=$libdir/pkgconfig
read -ra cflags < <(pkg-config --cflags dbmend)
read -ra libs < <(pkg-config --libs dbmend)
read -ra static_libs < <(pkg-config --static --libs dbmend)
expect version "$("$usr/bin/dbmend" --version)" "dbmend $(pkg-config --modversion dbmend)"

# Linking shows that C++ sees the functions under their C names.
for header in core repair carve build; do
    printf '#include <dbmend/%s.h>\nint main(void) { return !dbmend_version(); }\n' "$header" >use.c
    cc -std=c99 -Wall -Wextra -Wpedantic -Werror "${cflags[@]}" use.c "${libs[@]}"
    c++ -x c++ -std=c++11 -Wall -Wextra -Wpedantic -Werror "${cflags[@]}" use.c "${libs[@]}"
done

cp -r "$root/examples/embed" example
cc "${cflags[@]}" example/mend.c "${libs[@]}" -o mend
expect_example_repairs env LD_LIBRARY_PATH="$libdir" ./mend
cc -static "${cflags[@]}" example/mend.c "${static_libs[@]}" -o mend
expect_example_repairs ./mend
cc "${cflags[@]}" example/create.c "${libs[@]}" -o create
LD_LIBRARY_PATH=$libdir ./create >created.ndb
expect 'the created entry' '{"name":"ImageName","type":"utf8","value":"tty.drv"}' \
    "$("$usr/bin/dbmend" dump created.ndb | tail -n +2)"

cmake -S example -B built -DCMAKE_PREFIX_PATH="$usr"
cmake --build built
expect_example_repairs built/mend
expect_example_repairs built/mend-static
