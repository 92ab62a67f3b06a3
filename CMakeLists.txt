cmake_minimum_required(VERSION 3.20)
project(aeroheat VERSION 0.1.0 LANGUAGES C CXX)

option(AEROHEAT_TESTS "Build the tests (needs GoogleTest and RapidCheck)" OFF)
option(AEROHEAT_WERROR "Treat compiler warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

include(cmake/dependencies.cmake)

add_library(aeroheat_options INTERFACE)
target_include_directories(aeroheat_options INTERFACE ${PROJECT_SOURCE_DIR})
# Designated initialisers leave members at their defaults on purpose. Without errno, sqrt is one instruction.
target_compile_options(aeroheat_options INTERFACE -Wall -Wextra -Wno-missing-field-initializers -fno-math-errno
                       $<$<BOOL:${AEROHEAT_WERROR}>:-Werror>)

# One library to a folder. USES names the folders below it, so a wrong dependency fails to link.
function(aeroheat_library name)
  cmake_parse_arguments(ARG "" "" "SOURCES;USES;PUBLIC;PRIVATE" ${ARGN})
  list(TRANSFORM ARG_USES PREPEND aeroheat_)
  add_library(aeroheat_${name} STATIC ${ARG_SOURCES})
  target_link_libraries(aeroheat_${name} PUBLIC aeroheat_options ${ARG_USES} ${ARG_PUBLIC} PRIVATE ${ARG_PRIVATE})
endfunction()

foreach(folder core gas mesh solver heating structure flight io tools)
  add_subdirectory(${folder})
endforeach()

if(AEROHEAT_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
