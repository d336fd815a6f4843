cmake_minimum_required(VERSION 3.20)
project(ttgap VERSION 1.1.0 LANGUAGES C
        DESCRIPTION "TTEthernet schedules with the largest gap, proved optimal")

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)

# Inside another project, ttgap builds only what that links, and leaves its settings alone.
set(standalone OFF)
if(CMAKE_SOURCE_DIR STREQUAL PROJECT_SOURCE_DIR)
  set(standalone ON)
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
  if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  endif()
  set(CMAKE_C_FLAGS_RELEASE "-O2")
else()
  set_directory_properties(PROPERTIES EXCLUDE_FROM_ALL ON)
endif()

option(TTGAP_TESTS "Build the tests, where Check is installed" ${standalone})
option(TTGAP_WERROR "Treat warnings as errors" ${standalone})
option(TTGAP_ASSERTIONS "Check the invariants; the sanitizers and fuzzers imply it" OFF)
option(TTGAP_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
option(TTGAP_FUZZ "Build the libFuzzer harnesses (needs clang; implies TTGAP_SANITIZE)" OFF)
option(TTGAP_COVERAGE "Record line coverage" OFF)

if(TTGAP_SANITIZE OR TTGAP_FUZZ)
  add_compile_options(-O1 -g1 -fsanitize=address,undefined -fno-sanitize-recover=all)
  add_link_options(-fsanitize=address,undefined)
endif()
if(TTGAP_ASSERTIONS OR TTGAP_SANITIZE OR TTGAP_FUZZ)
  add_compile_definitions(TTG_ASSERTIONS)
endif()
# The same flags for both builds let a compiler cache share their objects.
if(TTGAP_FUZZ OR (TTGAP_SANITIZE AND CMAKE_C_COMPILER_ID STREQUAL Clang))
  # clang's check of pointer sums also stops at NULL + 0, which is the end of every empty vector.
  add_compile_options(-fsanitize=fuzzer-no-link -fno-sanitize=pointer-overflow
                      -fno-sanitize-coverage=trace-cmp)
endif()
if(TTGAP_COVERAGE)
  add_compile_options(-O0 --coverage -fprofile-update=atomic)
  add_link_options(--coverage -Wl,--exclude-libs,libgcov.a) # the library exports only its API
endif()
add_compile_definitions(_GNU_SOURCE TTG_VERSION="${PROJECT_VERSION}")
set(TTGAP_WARNINGS -Wall -Wextra -Wconversion $<$<BOOL:${TTGAP_WERROR}>:-Werror>)

include(cmake/dependencies.cmake)

function(ttgap_sources variable)
  list(TRANSFORM ARGN APPEND /*.c)
  file(GLOB_RECURSE found CONFIGURE_DEPENDS ${ARGN})
  set(${variable} ${found} PARENT_SCOPE)
endfunction()

# The static library serves the program, the tests and the harnesses, which also use internals.
ttgap_sources(library_sources src heuristics encodings)
list(FILTER library_sources EXCLUDE REGEX "/src/(cli|checker|python)/[^/]+(/[^/]+)?$")
list(FILTER library_sources EXCLUDE REGEX "/encodings/smt/program/[^/]+$")
add_library(ttgap_objects OBJECT ${library_sources})
set_target_properties(ttgap_objects PROPERTIES POSITION_INDEPENDENT_CODE ON
                                               C_VISIBILITY_PRESET hidden)
target_compile_options(ttgap_objects PRIVATE ${TTGAP_WARNINGS})
target_include_directories(ttgap_objects PUBLIC src . ${PROJECT_BINARY_DIR}/generated)
target_link_libraries(ttgap_objects PUBLIC ttgap_dependencies)
include(encodings/smt/worker.cmake)
add_library(ttgap_static STATIC $<TARGET_OBJECTS:ttgap_worker_image>)
target_link_libraries(ttgap_static PUBLIC ttgap_objects)

# The shared library exports what ttgap.h declares, and its users see no other header.
configure_file(src/ttgap.h include/ttgap.h COPYONLY)
add_library(ttgap_shared SHARED)
add_library(ttgap::ttgap ALIAS ttgap_shared)
target_link_libraries(ttgap_shared PRIVATE ttgap_objects ttgap_worker_image)
target_include_directories(ttgap_shared INTERFACE $<BUILD_INTERFACE:${PROJECT_BINARY_DIR}/include>)
set_target_properties(ttgap_shared PROPERTIES OUTPUT_NAME ttgap EXPORT_NAME ttgap)

# Each file in src/cli/commands defines the command of its name.
file(GLOB commands CONFIGURE_DEPENDS src/cli/commands/*.c)
list(TRANSFORM commands REPLACE ".*/(.*)\\.c$" "COMMAND(\\1)\n")
list(JOIN commands "" commands)
file(CONFIGURE OUTPUT generated/commands.inc CONTENT "${commands}")
ttgap_sources(cli_sources src/cli)
add_executable(ttgap ${cli_sources})
target_compile_options(ttgap PRIVATE ${TTGAP_WARNINGS})
target_link_libraries(ttgap PRIVATE ttgap_static)

include(src/checker/checker.cmake)
include(src/report/report.cmake)
# The loader does not search lp_solve's subfolder unless told to.
set_target_properties(ttgap ttgap_shared PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
if(standalone)
  include(src/python/python.cmake)
endif()
if(NOT SKBUILD) # a wheel holds no symbolic links
  set_target_properties(ttgap_shared PROPERTIES VERSION ${PROJECT_VERSION}
                                                SOVERSION ${PROJECT_VERSION_MAJOR})
endif()
if(standalone AND NOT SKBUILD)
  include(cmake/packaging.cmake)
endif()
if(TTGAP_TESTS AND CHECK_FOUND)
  enable_testing()
  add_subdirectory(tests)
endif()
if(TTGAP_FUZZ OR (TTGAP_TESTS AND CHECK_FOUND))
  add_subdirectory(fuzz)
endif()
