cmake_minimum_required(VERSION 3.20)
project(aeroheat VERSION 0.1.0 LANGUAGES C CXX)

option(AEROHEAT_TESTS "Build the tests (needs GoogleTest and RapidCheck)" OFF)
option(AEROHEAT_WERROR "Treat compiler warnings as errors" OFF)
option(AEROHEAT_PYTHON "Build the Python module (needs pybind11)" ${PROJECT_IS_TOP_LEVEL})
set(AEROHEAT_UNITY none CACHE STRING "Which folders to compile as one unit each, for speed: none, tests or all")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

include(cmake/dependencies.cmake)
include(cmake/unity.cmake)
include(GNUInstallDirs)

add_library(aeroheat_options INTERFACE)
set_target_properties(aeroheat_options PROPERTIES EXPORT_NAME options)
target_include_directories(aeroheat_options INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>
                           $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}/aeroheat>)
target_compile_features(aeroheat_options INTERFACE cxx_std_20)
# Designated initialisers leave members at their defaults on purpose. Without errno, sqrt is one instruction.
add_compile_options(-Wall -Wextra -Wno-missing-field-initializers -fno-math-errno
                    $<$<BOOL:${AEROHEAT_WERROR}>:-Werror>)

# One library to a folder, with its rooms. USES names the folders below it, so a wrong dependency fails to link.
function(aeroheat_library name)
  cmake_parse_arguments(ARG "" "" "USES;PUBLIC;PRIVATE" ${ARGN})
  list(TRANSFORM ARG_USES PREPEND aeroheat_)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  add_library(aeroheat_${name} STATIC ${sources})
  add_library(aeroheat::${name} ALIAS aeroheat_${name})
  # The Python module is a shared library. Nothing replaces these functions at run time, so calls may still be inlined.
  set_target_properties(aeroheat_${name} PROPERTIES EXPORT_NAME ${name} POSITION_INDEPENDENT_CODE ON)
  target_compile_options(aeroheat_${name} PRIVATE $<$<CXX_COMPILER_ID:GNU,Clang>:-fno-semantic-interposition>)
  target_link_libraries(aeroheat_${name} PUBLIC aeroheat_options ${ARG_USES} ${ARG_PUBLIC} PRIVATE ${ARG_PRIVATE})
endfunction()

set(library_folders core gas mesh solver heating structure flight io)
foreach(folder ${library_folders})
  add_subdirectory(${folder})
  if(AEROHEAT_UNITY STREQUAL all)
    compile_as_one_unit(aeroheat_${folder})
  endif()
endforeach()
if(CMAKE_BUILD_TYPE STREQUAL Release)
  # It comes last, so as one unit it would leave the other cores idle.
  set_target_properties(aeroheat_io PROPERTIES UNITY_BUILD_BATCH_SIZE 36)
endif()
add_subdirectory(tools)
if(AEROHEAT_UNITY STREQUAL all)
  compile_as_one_unit(aeroheat_cli)
endif()

# These mostly handle text or pass work on, and are slow to optimise.
foreach(target aeroheat_io aeroheat_cli aeroheat)
  target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O1>)
endforeach()
target_compile_options(aeroheat_flight PRIVATE $<$<CONFIG:Release>:-O2>)

if(AEROHEAT_PYTHON)
  add_subdirectory(python)
endif()

# Optimising under sanitizers is slow, and these folders do little arithmetic.
if(CMAKE_CXX_FLAGS MATCHES -fsanitize)
  target_compile_options(aeroheat_flight PRIVATE -O0)
  target_compile_options(aeroheat_io PRIVATE -O0)
endif()

if(CMAKE_SOURCE_DIR STREQUAL PROJECT_SOURCE_DIR)
  include(cmake/install.cmake)
endif()

if(AEROHEAT_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
