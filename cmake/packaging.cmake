# `cmake --install`, and the Debian package that `cpack` makes.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

target_include_directories(ttgap_shared INTERFACE $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
install(TARGETS ttgap ttgap-check)
install(TARGETS ttgap_shared EXPORT ttgap-targets)
install(FILES src/ttgap.h TYPE INCLUDE)
install(DIRECTORY corpus/examples corpus/templates DESTINATION ${CMAKE_INSTALL_DATADIR}/ttgap)
install(FILES README.md cmake/copyright TYPE DOC OPTIONAL)
install(DIRECTORY docs TYPE DOC PATTERN man EXCLUDE)
install(CODE "set(doc ${CMAKE_INSTALL_DOCDIR})\nset(data ${CMAKE_INSTALL_DATADIR})")
install(SCRIPT cmake/installed_links.cmake)
foreach(program ttgap ttgap-check)
  install(FILES cmake/completion.bash RENAME ${program}
          DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
endforeach()

# ---- Package files. Both find the prefix from their own place, so the tree may be moved. ----

set(config_folder ${CMAKE_INSTALL_LIBDIR}/cmake/ttgap)
install(EXPORT ttgap-targets NAMESPACE ttgap:: FILE ttgap-config.cmake DESTINATION ${config_folder})
write_basic_package_version_file(ttgap-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${PROJECT_BINARY_DIR}/ttgap-config-version.cmake DESTINATION ${config_folder})

file(RELATIVE_PATH pc_to_include ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(cmake/ttgap.pc.in ttgap.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/ttgap.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

# ---- Man pages: docs/man/NAME.SECTION.scd ----

find_program(SCDOC scdoc)
if(SCDOC)
  file(GLOB man_sources CONFIGURE_DEPENDS docs/man/*.scd)
  file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/man)
  foreach(source ${man_sources})
    get_filename_component(name ${source} NAME_WLE)
    string(REGEX MATCH "[0-9]$" section ${name})
    set(page ${PROJECT_BINARY_DIR}/man/${name})
    add_custom_command(OUTPUT ${page}.gz DEPENDS ${source}
                       COMMAND ${SCDOC} < ${source} > ${page} COMMAND gzip -9nf ${page})
    list(APPEND man_pages ${page}.gz)
    install(FILES ${page}.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man${section})
  endforeach()
  add_custom_target(man ALL DEPENDS ${man_pages})
else()
  message(STATUS "scdoc not found: the man pages will not be built")
endif()

# ---- The Debian package ----

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The ttgap project" CACHE STRING "The Debian package's maintainer")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
"ttgap finds routes, cycles and send times for time-triggered Ethernet traffic
that leave the longest gap for other traffic, and proves that no schedule does
better. The package holds the scheduler, an independent certificate checker,
and the C library with its header.")
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# dpkg-shlibdeps cannot find this one, since lp_solve's library has no version in its name.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "lp-solve (>= 5.5.2.5)")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "bash-completion, pkg-config")
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
include(CPack)
