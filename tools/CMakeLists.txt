add_executable(aeroheat main.cpp commands.cpp terminal.cpp)
target_link_libraries(aeroheat PRIVATE aeroheat_io CLI11::CLI11)
