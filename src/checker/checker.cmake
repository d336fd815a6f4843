# The checker sees no header of the library: it has no include path but its own folder.
ttgap_sources(checker_sources src/checker)
list(FILTER checker_sources EXCLUDE REGEX "/main\\.c$")
add_library(ttgap_checker STATIC ${checker_sources})
target_compile_options(ttgap_checker PRIVATE ${TTGAP_WARNINGS})
target_link_libraries(ttgap_checker PUBLIC PkgConfig::JANSSON PkgConfig::LIBMD Iconv::Iconv)

add_executable(ttgap-check src/checker/main.c)
target_compile_options(ttgap-check PRIVATE ${TTGAP_WARNINGS})
target_link_libraries(ttgap-check PRIVATE ttgap_checker)
