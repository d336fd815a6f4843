# The validator with planted faults, as a library and as a program for `ttgap audit` to run.
add_library(planted_faults STATIC validators/redundancy.c validators/model.c
            validators/structure.c validators/validator.c)
target_compile_options(planted_faults PRIVATE ${TTGAP_WARNINGS})
target_link_libraries(planted_faults PUBLIC PkgConfig::JANSSON m)
add_executable(validator validators/main.c)
target_link_libraries(validator PRIVATE planted_faults)
# It is not under test, and the audits start it thousands of times.
target_compile_options(planted_faults PRIVATE -fno-sanitize=all)
target_compile_options(validator PRIVATE -fno-sanitize=all)
target_link_options(validator PRIVATE -fno-sanitize=all)
target_link_libraries(test_audit PRIVATE planted_faults)
target_link_libraries(test_mutate PRIVATE planted_faults)

# Keeps fuzz/example compiling without clang; cli/test_fuzz_example.py links and runs it.
add_library(fuzz_example OBJECT ../fuzz/example/fuzz_validator.c validators/example.c)
target_include_directories(fuzz_example PRIVATE ../src)
target_compile_options(fuzz_example PRIVATE ${TTGAP_WARNINGS})
