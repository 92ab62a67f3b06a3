# The package is left in build/python. The system's Python is the one that sees the system's NumPy, unless a virtual
# environment is active or Python_EXECUTABLE names another.
if(NOT DEFINED Python_EXECUTABLE AND NOT DEFINED ENV{VIRTUAL_ENV} AND EXISTS /usr/bin/python3)
  set(Python_EXECUTABLE /usr/bin/python3)
endif()
find_package(Python 3.9 QUIET COMPONENTS Interpreter Development.Module)
if(Python_FOUND)
  find_package(pybind11 CONFIG QUIET)
endif()
if(NOT pybind11_FOUND)
  message(WARNING "Python's headers or pybind11 were not found, so there is no Python module. -DAEROHEAT_PYTHON=OFF "
                  "silences this.")
  return()
endif()

set(package ${PROJECT_BINARY_DIR}/python/aeroheat)
Python_add_library(aeroheat_python MODULE WITH_SOABI module.cpp session.cpp)
target_link_libraries(aeroheat_python PRIVATE aeroheat_cli pybind11::headers)
target_compile_options(aeroheat_python PRIVATE $<$<CONFIG:Release>:-O1>)  # It only passes things on.
target_link_options(aeroheat_python PRIVATE LINKER:--exclude-libs,ALL)
set_target_properties(aeroheat_python PROPERTIES OUTPUT_NAME _native LIBRARY_OUTPUT_DIRECTORY ${package}
                      CXX_VISIBILITY_PRESET hidden INSTALL_RPATH_USE_LINK_PATH ON)

file(GLOB sources CONFIGURE_DEPENDS aeroheat/*.py aeroheat/*.pyi aeroheat/py.typed)
foreach(source ${sources})
  cmake_path(GET source FILENAME name)
  configure_file(${source} ${package}/${name} COPYONLY)
endforeach()

set(AEROHEAT_PYTHON_DIR lib/python3/dist-packages CACHE STRING "Where the Python package goes, under the prefix")
install(TARGETS aeroheat_python DESTINATION ${AEROHEAT_PYTHON_DIR}/aeroheat OPTIONAL)
install(FILES ${sources} DESTINATION ${AEROHEAT_PYTHON_DIR}/aeroheat)
install(DIRECTORY examples/ DESTINATION ${CMAKE_INSTALL_DATADIR}/aeroheat/python FILES_MATCHING PATTERN *.py)
