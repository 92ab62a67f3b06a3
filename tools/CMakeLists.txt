# The commands are a library so that tests and the Python module can call them. It is not installed.
file(GLOB commands CONFIGURE_DEPENDS cli/*.cpp)
list(FILTER commands EXCLUDE REGEX "/(main|huge_pages)\\.cpp$")
add_library(aeroheat_cli STATIC ${commands})
set_target_properties(aeroheat_cli PROPERTIES POSITION_INDEPENDENT_CODE ON)  # For the Python module.
target_link_libraries(aeroheat_cli PUBLIC aeroheat_io PRIVATE nlohmann_json::nlohmann_json)

add_executable(aeroheat cli/main.cpp cli/huge_pages.cpp)
target_link_libraries(aeroheat PRIVATE aeroheat_cli CLI11::CLI11)

add_executable(aeroheat_columns EXCLUDE_FROM_ALL benchmarking/columns.cpp)
target_link_libraries(aeroheat_columns PRIVATE aeroheat_io)

find_package(benchmark QUIET)
if(benchmark_FOUND)
  add_executable(aeroheat_kernels EXCLUDE_FROM_ALL benchmarking/kernels.cpp)
  target_link_libraries(aeroheat_kernels PRIVATE aeroheat_io benchmark::benchmark)
endif()
