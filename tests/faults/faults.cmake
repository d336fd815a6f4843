# Both programs, linked into the tests so that chosen calls of their own code fail (inject.c).
add_library(fault_support STATIC faults/inject.c faults/folder.c ${cli_sources}
                                 ${PROJECT_SOURCE_DIR}/src/checker/main.c)
set_source_files_properties(${PROJECT_SOURCE_DIR}/src/cli/main.c
                            PROPERTIES COMPILE_DEFINITIONS main=ttgap_main)
set_source_files_properties(${PROJECT_SOURCE_DIR}/src/checker/main.c
                            PROPERTIES COMPILE_DEFINITIONS main=checker_main)
target_link_libraries(fault_support PUBLIC test_support)
foreach(call malloc calloc realloc strdup open_memstream free open fopen fdopen fsync fclose rename
        mkdir pthread_create socketpair posix_spawn send)
  target_link_options(fault_support INTERFACE LINKER:--wrap=${call})
endforeach()

foreach(name commands solve engines mutator)
  add_executable(faults_${name} faults/test_${name}.c)
  target_link_libraries(faults_${name} PRIVATE fault_support)
  add_test(NAME faults_${name} COMMAND faults_${name})
  if(TTGAP_SANITIZE) # every allocation would take minutes
    set_tests_properties(faults_${name} PROPERTIES ENVIRONMENT TTGAP_FAULT_STEP=5)
  endif()
endforeach()
