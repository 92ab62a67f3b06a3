aeroheat_library(io USES flight PRIVATE yaml-cpp::yaml-cpp nlohmann_json::nlohmann_json plain::cgns
                 ${CMAKE_DL_LIBS})
set_source_files_properties(results/version.cpp PROPERTIES COMPILE_DEFINITIONS AEROHEAT_VERSION="${PROJECT_VERSION}")
include(${PROJECT_SOURCE_DIR}/cmake/embedded_files.cmake)
