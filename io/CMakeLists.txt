aeroheat_library(io USES flight PRIVATE yaml-cpp::yaml-cpp nlohmann_json::nlohmann_json plain::cgns
                 ${CMAKE_DL_LIBS})
set_source_files_properties(results/version.cpp PROPERTIES COMPILE_DEFINITIONS AEROHEAT_VERSION="${PROJECT_VERSION}")
include(${PROJECT_SOURCE_DIR}/cmake/embedded_files.cmake)

# These mostly handle text, and are slow to optimise. Options of their own would keep them out of a folder's one unit.
if(NOT AEROHEAT_UNITY STREQUAL all)
  file(GLOB clerical study/*.cpp export/*.cpp results/comparison.cpp results/page.cpp verdict.cpp)
  list(FILTER clerical EXCLUDE REGEX "/(load_map|statistics)\\.cpp$")
  set_source_files_properties(${clerical} PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O1>)
endif()
