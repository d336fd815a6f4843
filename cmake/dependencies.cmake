find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
find_package(Iconv REQUIRED)
pkg_check_modules(JANSSON REQUIRED IMPORTED_TARGET jansson)
pkg_search_module(MSGPACK REQUIRED IMPORTED_TARGET msgpack-c msgpack)
pkg_check_modules(LIBMD REQUIRED IMPORTED_TARGET libmd)
pkg_check_modules(LIBXML REQUIRED IMPORTED_TARGET libxml-2.0)
pkg_check_modules(LIBZIP REQUIRED IMPORTED_TARGET libzip)
pkg_check_modules(CHECK IMPORTED_TARGET check)
find_library(Z3_LIBRARY z3 REQUIRED)
find_library(CSV_LIBRARY csv REQUIRED)
# lp_solve is under the LGPL, so it stays a shared library. Debian keeps that in a subfolder.
find_library(LPSOLVE_LIBRARY liblpsolve55.so PATH_SUFFIXES lp_solve REQUIRED)

add_library(ttgap_dependencies INTERFACE)
target_link_libraries(ttgap_dependencies INTERFACE
  PkgConfig::JANSSON PkgConfig::MSGPACK PkgConfig::LIBMD PkgConfig::LIBXML PkgConfig::LIBZIP Iconv::Iconv
  ${Z3_LIBRARY} ${CSV_LIBRARY} ${LPSOLVE_LIBRARY} Threads::Threads m)
