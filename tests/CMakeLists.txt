require_package(GTest libgtest-dev)

# Each folder of *_test.cpp files is one program: tests/search/tree gives search_tree_test.
file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *_test.cpp)
foreach(source IN LISTS test_sources)
  cmake_path(GET source PARENT_PATH folder)
  string(REPLACE "/" "_" program ${folder}_test)
  if(NOT TARGET ${program})
    add_executable(${program})
    target_include_directories(${program} PRIVATE .)
    target_compile_options(${program} PRIVATE -O1)
    target_link_libraries(${program} PRIVATE clausecut GTest::gtest_main)
    add_test(NAME ${program} COMMAND ${program} --gtest_brief=1 WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  endif()
  target_sources(${program} PRIVATE ${source})
endforeach()

# Each example in the docs must print what its .out file shows.
file(GLOB examples CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/docs/examples/*.cpp)
foreach(source IN LISTS examples)
  cmake_path(GET source STEM name)
  add_executable(example_${name} ${source})
  target_compile_options(example_${name} PRIVATE -O1)
  target_link_libraries(example_${name} PRIVATE clausecut)
  add_test(NAME example_${name}
           COMMAND bash -o pipefail -c "\"$0\" | diff docs/examples/${name}.out -" $<TARGET_FILE:example_${name}>
           WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
endforeach()

find_package(Python3 3.10 COMPONENTS Interpreter)
if(Python3_FOUND)
  add_test(NAME cli_test COMMAND ${Python3_EXECUTABLE} -B -m unittest discover -s ${CMAKE_CURRENT_SOURCE_DIR}/cli)
  set_tests_properties(cli_test PROPERTIES ENVIRONMENT CLAUSECUT=$<TARGET_FILE:clausecut_cli>)
else()
  message(WARNING "The tests of the command line are left out: they need Python 3.10 or later")
endif()
