# The language, warnings, hardening and instrumentation of every target.
include(CheckCCompilerFlag)
include(CheckPIESupported)

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

add_compile_definitions(_GNU_SOURCE _FILE_OFFSET_BITS=64 _TIME_BITS=64)

# For lib/ and cmd/. Tables leave their trailing fields out, to mean zero.
set(IPCKIT_WARNINGS
  -Wall -Wextra -Wpedantic -Wconversion -Wsign-conversion -Wshadow -Wformat=2 -Wcast-qual -Wundef
  -Wstrict-prototypes -Wmissing-prototypes -Wold-style-definition -Wwrite-strings -Wvla
  -Wimplicit-fallthrough -Wno-missing-field-initializers)
if(IPCKIT_WERROR)
  list(APPEND IPCKIT_WARNINGS -Werror)
endif()

foreach(flag -fstack-protector-strong -fstack-clash-protection -fcf-protection)
  string(MAKE_C_IDENTIFIER HAS${flag} supported)
  check_c_compiler_flag(${flag} ${supported})
  if(${supported})
    add_compile_options(${flag})
  endif()
endforeach()
add_link_options(LINKER:-z,relro,-z,now,-z,noexecstack)
if(NOT IPCKIT_STATIC)
  check_pie_supported()
  set(CMAKE_POSITION_INDEPENDENT_CODE ON)
endif()
if(NOT IPCKIT_SANITIZE AND NOT CMAKE_C_FLAGS MATCHES _FORTIFY_SOURCE)
  add_compile_options("$<$<CONFIG:Release,RelWithDebInfo,MinSizeRel>:-U_FORTIFY_SOURCE;-D_FORTIFY_SOURCE=2>")
endif()

if(IPCKIT_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all
    -fno-omit-frame-pointer -g)
  add_link_options(-fsanitize=address,undefined)
  # With clang the same build serves the fuzzers.
  if(CMAKE_C_COMPILER_ID MATCHES Clang)
    set(IPCKIT_FUZZ ON)
    add_compile_options(-fsanitize=fuzzer-no-link)
  endif()
endif()

if(IPCKIT_COVERAGE)
  add_compile_options(--coverage)
  add_link_options(--coverage)
endif()
