# The language, warnings and hardening of every target in the project.

include(CheckCCompilerFlag)
include(CheckPIESupported)

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
check_pie_supported(LANGUAGES C)

add_compile_definitions(_XOPEN_SOURCE=700 _FILE_OFFSET_BITS=64 _TIME_BITS=64)
add_compile_options(-Wall -Wextra -Wpedantic -Wconversion -Wshadow -Wvla -Wformat=2 -Wundef
  -Wstrict-prototypes -Wmissing-prototypes $<$<BOOL:${DBMEND_WERROR}>:-Werror>)

set(CMAKE_REQUIRED_FLAGS -Werror)
# The last is for gcc on x86, which would clear each cursor with a `rep stos` that takes longer to
# start than most probes take in all.
foreach(flag -fstack-protector-strong -fstack-clash-protection -mstringop-strategy=libcall)
  string(MAKE_C_IDENTIFIER DBMEND_HAS${flag} supported)
  check_c_compiler_flag(${flag} ${supported})
  if(${supported})
    add_compile_options(${flag})
  endif()
endforeach()
unset(CMAKE_REQUIRED_FLAGS)

# Fortified calls go around a sanitizer's interceptors, and a distribution's own level stands.
if(NOT CMAKE_C_FLAGS MATCHES "-fsanitize|_FORTIFY_SOURCE")
  add_compile_options(
    "$<$<CONFIG:Release,RelWithDebInfo,MinSizeRel>:-U_FORTIFY_SOURCE;-D_FORTIFY_SOURCE=2>")
endif()

if(NOT APPLE)
  add_link_options(LINKER:-z,relro,-z,now,-z,noexecstack LINKER:--as-needed)
endif()

# For 32-bit x86, gcc warns of the ABI of vectors and of atomic members. No public header has either.
if(CMAKE_C_COMPILER_ID STREQUAL GNU AND CMAKE_SIZEOF_VOID_P EQUAL 4)
  add_compile_options(-Wno-psabi)
endif()

# The trends in a table are worked out in doubles, and must be priced alike on every machine: so no
# fused operations, and none of the x87's longer ones.
add_compile_options(-ffp-contract=off)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "^(i.86|x86_64)$" AND CMAKE_SIZEOF_VOID_P EQUAL 4)
  add_compile_options(-msse2 -mfpmath=sse)
endif()
