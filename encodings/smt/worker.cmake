# Z3 runs in a program of its own, whose image is part of the library (see worker.h). Every library
# links ttgap_worker_image beside ttgap_objects.
add_library(ttgap_worker_parts STATIC) # an archive, so that the program takes only what it needs
target_link_libraries(ttgap_worker_parts PUBLIC ttgap_objects)
add_executable(ttgap_worker ${CMAKE_CURRENT_LIST_DIR}/program/main.c)
target_compile_options(ttgap_worker PRIVATE ${TTGAP_WARNINGS})
target_link_libraries(ttgap_worker PRIVATE ttgap_worker_parts ${CMAKE_DL_LIBS})
target_link_options(ttgap_worker PRIVATE LINKER:--as-needed)
set_target_properties(ttgap_worker_parts ttgap_worker PROPERTIES
                      ARCHIVE_OUTPUT_DIRECTORY generated RUNTIME_OUTPUT_DIRECTORY generated)

set(worker_spawn ${CMAKE_CURRENT_LIST_DIR}/program/spawn.c)
set(worker_program ${PROJECT_BINARY_DIR}/generated/ttgap_worker)
add_library(ttgap_worker_image OBJECT ${worker_spawn})
add_dependencies(ttgap_worker_image ttgap_worker)
set_source_files_properties(${worker_spawn} PROPERTIES OBJECT_DEPENDS ${worker_program})
# A compiler cache may not see what .incbin reads.
set_target_properties(ttgap_worker_image PROPERTIES POSITION_INDEPENDENT_CODE ON
                      C_VISIBILITY_PRESET hidden C_COMPILER_LAUNCHER "")
target_compile_definitions(ttgap_worker_image PRIVATE TTG_WORKER_PROGRAM="${worker_program}")
target_compile_options(ttgap_worker_image PRIVATE ${TTGAP_WARNINGS})
target_include_directories(ttgap_worker_image PRIVATE src .)
