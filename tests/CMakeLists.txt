find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)
find_program(CGNSCHECK cgnscheck REQUIRED)

add_library(test_support STATIC support/boxes.cpp support/mesh_files.cpp support/scratch.cpp)
target_link_libraries(test_support PUBLIC aeroheat_mesh plain::cgns GTest::gmock rapidcheck)
add_library(test_main STATIC support/main.cpp)
target_link_libraries(test_main PUBLIC test_support)

# Open MPI 4 and 5 need these to run as root and on more ranks than cores; other MPIs ignore them. The seed fixes the
# property tests.
set(environment OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_rmaps_base_oversubscribe=1
                OMPI_MCA_hwloc_base_binding_policy=none PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe
                PRTE_MCA_hwloc_default_binding_policy=none "RC_PARAMS=seed=1976")

function(add_ranked_test name ranks)
  if(ranks EQUAL 1)
    add_test(NAME ${name} COMMAND ${ARGN})
  else()
    add_test(NAME ${name} COMMAND ${MPIEXEC_EXECUTABLE} ${MPIEXEC_NUMPROC_FLAG} ${ranks} ${ARGN})
  endif()
  set_tests_properties(${name} PROPERTIES ENVIRONMENT "${environment}" PROCESSORS ${ranks} TIMEOUT 900)
endfunction()

function(add_test_program folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  add_executable(${folder}_tests ${sources})
  target_link_libraries(${folder}_tests PRIVATE ${ARGN})
  # The time goes into compiling them, not running them.
  target_compile_options(${folder}_tests PRIVATE $<IF:$<CONFIG:Release>,-O1,-O0>)
  set_target_properties(${folder}_tests PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
  if(NOT AEROHEAT_UNITY STREQUAL none)
    compile_as_one_unit(${folder}_tests)
  endif()
endfunction()

foreach(folder core gas mesh solver heating structure flight io)
  add_test_program(${folder} test_main aeroheat_${folder})
  add_ranked_test(${folder} 1 $<TARGET_FILE:${folder}_tests>)
endforeach()
target_link_libraries(mesh_tests PRIVATE plain::cgns plain::minizip)
target_link_libraries(gas_tests PRIVATE hwy::hwy)
target_link_libraries(solver_tests PRIVATE hwy::hwy)
target_link_libraries(flight_tests PRIVATE aeroheat_cli)
target_link_libraries(io_tests PRIVATE aeroheat_cli)
target_compile_definitions(flight_tests PRIVATE STORED_FILES="${CMAKE_CURRENT_SOURCE_DIR}/stored")

# The inputs with which tools/fuzz has found a fault are read again in every test run.
add_library(fuzzed_readers STATIC fuzz/readers.cpp fuzz/samples.cpp fuzz/fuzzer.cpp)
target_link_libraries(fuzzed_readers PUBLIC test_support aeroheat_io)
target_compile_options(fuzzed_readers PRIVATE -O0)
target_link_libraries(io_tests PRIVATE fuzzed_readers)
target_compile_definitions(io_tests PRIVATE FUZZ_FINDS="${CMAKE_CURRENT_SOURCE_DIR}/fuzz/finds")
if(CMAKE_CXX_FLAGS MATCHES fuzzer)
  add_executable(fuzzer fuzz/fuzzer.cpp)
  target_link_libraries(fuzzer PRIVATE fuzzed_readers -fsanitize=fuzzer)
  foreach(folder solver heating structure)  # No reader reaches them.
    target_compile_options(aeroheat_${folder} PRIVATE -O0 -fno-sanitize=all)
  endforeach()
  target_compile_options(aeroheat_io PRIVATE -O1)
endif()

add_test_program(parallel test_main aeroheat_io)
foreach(ranks 2 3 7)
  add_ranked_test(parallel_on_${ranks}_ranks ${ranks} $<TARGET_FILE:parallel_tests>)
endforeach()

# These start the program themselves, so they must not be MPI programs.
add_test_program(tools test_support GTest::gtest_main nlohmann_json::nlohmann_json plain::cgns)
target_compile_definitions(tools_tests PRIVATE PROGRAM="$<TARGET_FILE:aeroheat>" MPIEXEC="${MPIEXEC_EXECUTABLE}"
                           CGNSCHECK="${CGNSCHECK}" CLUSTER_MOCK="$<TARGET_FILE:cluster_mock>")
add_library(cluster_mock MODULE support/cluster_mock.cpp)
add_dependencies(tools_tests aeroheat cluster_mock)
add_ranked_test(tools 1 $<TARGET_FILE:tools_tests>)
set_tests_properties(tools PROPERTIES PROCESSORS 2)

# The system's Python is the one that sees the system's packages.
find_program(TEST_PYTHON python3 HINTS /usr/bin REQUIRED)
find_program(CHROMIUM NAMES chromium chromium-browser google-chrome REQUIRED)
add_ranked_test(schema 1 ${TEST_PYTHON} ${CMAKE_CURRENT_SOURCE_DIR}/tools/schema_test.py)
add_ranked_test(report 1 ${TEST_PYTHON} ${CMAKE_CURRENT_SOURCE_DIR}/tools/report_test.py $<TARGET_FILE:aeroheat> ${CHROMIUM})

find_program(CCX ccx REQUIRED)
add_ranked_test(export 1 ${TEST_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/tools/export_test.py $<TARGET_FILE:aeroheat> ${CCX})
add_ranked_test(study 1 ${TEST_PYTHON} ${CMAKE_CURRENT_SOURCE_DIR}/tools/study_test.py $<TARGET_FILE:aeroheat>
                ${MPIEXEC_EXECUTABLE})
set_tests_properties(study PROPERTIES PROCESSORS 2)
if(TARGET aeroheat_python)
  add_ranked_test(python 1 ${CMAKE_COMMAND} -E env PYTHONPATH=${PROJECT_BINARY_DIR}/python ${TEST_PYTHON} -B
                  ${CMAKE_CURRENT_SOURCE_DIR}/tools/python_test.py $<TARGET_FILE:aeroheat> ${MPIEXEC_EXECUTABLE})
  add_ranked_test(wheel 1 ${CMAKE_CURRENT_SOURCE_DIR}/install/check wheel ${PROJECT_BINARY_DIR})
  set_tests_properties(wheel PROPERTIES RUN_SERIAL ON)  # It builds in the build folder.
endif()

add_ranked_test(assemblies 1 ${TEST_PYTHON} -B ${PROJECT_SOURCE_DIR}/tools/assemblies/survey.py $<TARGET_FILE:aeroheat>
                assemblies --count 4)
set_tests_properties(assemblies PROPERTIES PROCESSORS 2)

# ParaView is large, so only CI installs it for this, with 'tools/setup view'.
if("$ENV{CI}" STREQUAL true)
  set(in_ci REQUIRED)
endif()
find_program(PVPYTHON pvpython ${in_ci})
find_program(XVFB_RUN xvfb-run ${in_ci})
if(PVPYTHON AND XVFB_RUN)
  add_ranked_test(view 1 ${XVFB_RUN} -a -s "-noreset -screen 0 1280x1024x24" ${PVPYTHON} ${CMAKE_CURRENT_SOURCE_DIR}/tools/view_test.py $<TARGET_FILE:aeroheat>)
endif()

foreach(check install package fetch)
  add_ranked_test(${check} 1 ${CMAKE_CURRENT_SOURCE_DIR}/install/check ${check} ${PROJECT_BINARY_DIR})
endforeach()

file(GLOB examples CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/configs/*.yaml)
foreach(example ${examples})
  get_filename_component(name ${example} NAME_WE)
  set(command run)
  file(STRINGS ${example} has_study REGEX ^study:)
  if(has_study)
    set(command study)
  elseif(name STREQUAL finned_rocket)  # As the README has it.
    set(command size)
  endif()
  add_ranked_test(example_${name} 2 $<TARGET_FILE:aeroheat> ${command} ${example} -o examples/${name})
endforeach()
set_tests_properties(example_finned_rocket PROPERTIES PASS_REGULAR_EXPRESSION "The sized wall holds")
