# Each harness is a folder with a main.c. It defines LLVMFuzzerTestOneInput and
# LLVMFuzzerCustomMutator, or else the fuzz_harness of support/lottery.h.
# Without TTGAP_FUZZ it is linked with replay.c in place of libFuzzer, and its corpus is a test.

add_library(fuzz_references OBJECT ../tests/support/exhaustive.c ../tests/support/tiny.c
            ../tests/support/rc_cases.c ../tests/validators/redundancy.c
            ../tests/validators/model.c ../tests/validators/structure.c
            ../tests/validators/validator.c)
target_include_directories(fuzz_references PUBLIC . ../tests)
target_link_libraries(fuzz_references PUBLIC ttgap_static ttgap_checker)

ttgap_sources(fuzz_support_sources support)
add_library(fuzz_support OBJECT ${fuzz_support_sources})
target_compile_options(fuzz_support PRIVATE ${TTGAP_WARNINGS})
target_link_libraries(fuzz_support PUBLIC fuzz_references)
target_link_options(fuzz_support INTERFACE -Wl,--wrap=ttg_worker_quit)
if(TTGAP_FUZZ)
  # The references are not under test, so they run at full speed and do not steer the fuzzer.
  target_compile_options(fuzz_references PRIVATE -O2 -fno-sanitize=all)
  target_link_options(fuzz_support INTERFACE -fsanitize=fuzzer)
else()
  target_sources(fuzz_support PRIVATE replay.c)
endif()

# An archive, so that it is linked only where a harness has no entry points of its own.
add_library(fuzz_lottery STATIC lottery.c)
target_compile_options(fuzz_lottery PRIVATE ${TTGAP_WARNINGS})
target_link_libraries(fuzz_lottery PRIVATE fuzz_references)

file(GLOB mains CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */main.c)
foreach(main ${mains})
  get_filename_component(name ${main} DIRECTORY)
  ttgap_sources(sources ${name})
  add_executable(fuzz_${name} ${sources})
  target_compile_options(fuzz_${name} PRIVATE ${TTGAP_WARNINGS})
  target_link_libraries(fuzz_${name} PRIVATE fuzz_support fuzz_references fuzz_lottery)
  if(NOT TTGAP_FUZZ)
    add_test(NAME corpus_${name} COMMAND fuzz_${name} ${PROJECT_SOURCE_DIR}/corpus/fuzz/${name})
  endif()
endforeach()
