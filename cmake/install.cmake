# What `cmake --install` copies, and the Debian package that `cpack` makes of it.
include(CMakePackageConfigHelpers)

set_target_properties(aeroheat PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)  # For libraries that come from modules.
install(TARGETS aeroheat)
install(DIRECTORY configs materials DESTINATION ${CMAKE_INSTALL_DATADIR}/aeroheat PATTERN results EXCLUDE)
install(FILES README.md TYPE DOC)
install(DIRECTORY docs TYPE DOC)

list(TRANSFORM library_folders PREPEND aeroheat_ OUTPUT_VARIABLE libraries)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/aeroheat)
install(TARGETS aeroheat_options ${libraries} EXPORT aeroheat)
install(DIRECTORY ${library_folders} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/aeroheat FILES_MATCHING PATTERN *.hpp)
install(EXPORT aeroheat NAMESPACE aeroheat:: FILE aeroheat-targets.cmake DESTINATION ${package_folder})
write_basic_package_version_file(aeroheat-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES cmake/aeroheat-config.cmake cmake/dependencies.cmake ${PROJECT_BINARY_DIR}/aeroheat-config-version.cmake
        DESTINATION ${package_folder})

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The aeroheat project")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "Aerodynamic heating and wall temperatures along a flight")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "openmpi-bin, gmsh")
if(TARGET aeroheat_python)
  string(APPEND CPACK_DEBIAN_PACKAGE_DEPENDS ", python3, python3-numpy")
endif()
include(CPack)
