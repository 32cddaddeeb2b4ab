cmake_minimum_required(VERSION 3.16)

file(STRINGS linter/base/version.h version_line REGEX "define TREBLE_LINT_VERSION")
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${version_line}")
project(treble-lint VERSION ${version} LANGUAGES C
        DESCRIPTION "Linter for Android's Treble rules on system properties")

option(TREBLE_LINT_STATIC "Build one file that needs no shared library" OFF)
option(TREBLE_LINT_WERROR "Treat warnings as errors" OFF)
option(TREBLE_LINT_SANITIZE "Build with ASan and UBSan" OFF)
option(TREBLE_LINT_TESTS "Build the unit tests (needs cmocka)" OFF)
option(TREBLE_LINT_FUZZ "Build the libFuzzer targets (needs clang)" OFF)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

add_compile_options(-Wall -Wextra -Wshadow -Wstrict-prototypes -Wmissing-prototypes)
# Else each child process looks up the same symbols again.
add_link_options(-Wl,-z,now)
if(TREBLE_LINT_WERROR)
  add_compile_options(-Werror)
endif()
if(TREBLE_LINT_SANITIZE OR TREBLE_LINT_FUZZ)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -g -O1)
  add_link_options(-fsanitize=address,undefined)
endif()
if(TREBLE_LINT_FUZZ)
  add_compile_options(-fsanitize=fuzzer-no-link)
endif()

if(TREBLE_LINT_STATIC)
  set(CMAKE_FIND_LIBRARY_SUFFIXES .a)
endif()
find_package(PkgConfig REQUIRED)
pkg_check_modules(DEPENDENCIES REQUIRED IMPORTED_TARGET yaml-0.1 libpcre2-8 json-c zlib libsodium
                  nettle expat)
pkg_check_modules(ARCHIVE REQUIRED IMPORTED_TARGET libarchive)
if(TREBLE_LINT_STATIC)
  add_compile_definitions(STATIC_BUILD)
  # With what its zip reader calls.
  target_link_libraries(PkgConfig::DEPENDENCIES INTERFACE PkgConfig::ARCHIVE acl lzma zstd bz2 z
                        nettle)
else()
  # files/libarchive.c loads it.
  target_link_libraries(PkgConfig::DEPENDENCIES INTERFACE ${CMAKE_DL_LIBS})
endif()
# The shared library hides the policydb calls. CMAKE_PREFIX_PATH selects another libsepol.
find_library(SEPOL_LIBRARY libsepol.a REQUIRED)
find_path(SEPOL_INCLUDE_DIR sepol/policydb/policydb.h REQUIRED)

include(linter/base/embed.cmake)
embed_files(rules/*.yaml BUILT_IN_RULE_FILES ${PROJECT_BINARY_DIR}/built_in_rules.c)
embed_files(linter/makefiles/prelude/*.mk PRELUDE_FILES ${PROJECT_BINARY_DIR}/prelude.c)
embed_files(linter/report/page/report.* PAGE_FILES ${PROJECT_BINARY_DIR}/page_files.c)

file(GLOB sources CONFIGURE_DEPENDS linter/*/*.c)
list(FILTER sources EXCLUDE REGEX "/cli/main\\.c$")
add_library(linter STATIC ${sources} ${PROJECT_BINARY_DIR}/built_in_rules.c ${PROJECT_BINARY_DIR}/prelude.c
            ${PROJECT_BINARY_DIR}/page_files.c)
target_include_directories(linter PUBLIC linter)
target_include_directories(linter SYSTEM PRIVATE ${SEPOL_INCLUDE_DIR} ${ARCHIVE_INCLUDE_DIRS})
target_compile_definitions(linter PUBLIC _GNU_SOURCE _FILE_OFFSET_BITS=64)
target_link_libraries(linter PUBLIC PkgConfig::DEPENDENCIES ${SEPOL_LIBRARY})

add_executable(treble-lint linter/cli/main.c)
target_link_libraries(treble-lint PRIVATE linter)
if(TREBLE_LINT_STATIC)
  # A linker warning here says that glibc would load a library at run time.
  target_link_options(treble-lint PRIVATE -static -pthread -Wl,--fatal-warnings)
endif()

add_subdirectory(tests)
include(ci/package/package.cmake)
