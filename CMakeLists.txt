cmake_minimum_required(VERSION 3.22)
project(clausecut VERSION 0.1.0 DESCRIPTION "An exact weighted partial MaxSAT solver" LANGUAGES CXX)

option(CLAUSECUT_TESTS "Build the tests" OFF)
option(CLAUSECUT_ONE_TEST_PROGRAM "Build one test program, not one for each folder" OFF)
option(CLAUSECUT_BENCHMARKS "Build the microbenchmarks" OFF)
option(CLAUSECUT_FUZZER "Build the fuzzer of the readers (needs Clang)" OFF)
option(CLAUSECUT_WERROR "Treat warnings as errors" OFF)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
# Contraction into fused multiply-adds would make the search depend on the processor.
add_compile_options(-Wall -Wextra -Wshadow -ffp-contract=off -fno-semantic-interposition
                    $<$<BOOL:${CLAUSECUT_WERROR}>:-Werror>)

include(GNUInstallDirs)
include(cmake/dependencies.cmake)

file(GLOB_RECURSE library_sources CONFIGURE_DEPENDS
     src/base/*.cpp src/model/*.cpp src/io/*.cpp src/proof/*.cpp src/sat/*.cpp src/lp/*.cpp src/presolve/*.cpp
     src/cuts/*.cpp src/search/*.cpp src/engines/*.cpp src/schedule/*.cpp src/api/*.cpp)
add_library(clausecut STATIC ${library_sources} ${fetched_objects})
# A unity build compiles each folder as one file. With a batch size it merges folders too, which saves more time on few
# cores but needs file-local names that are unique across the library.
if(NOT DEFINED CMAKE_UNITY_BUILD_BATCH_SIZE)
  set_target_properties(clausecut PROPERTIES UNITY_BUILD_MODE GROUP)
endif()
foreach(source IN LISTS library_sources)
  cmake_path(GET source PARENT_PATH folder)
  cmake_path(GET folder FILENAME group)
  set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
endforeach()
target_link_libraries(clausecut PUBLIC $<BUILD_INTERFACE:clausecut_dependencies>)
# Highway compiles this file once for each instruction set. Unaligned, its speed varies by a sixth with what is linked
# before it.
set_source_files_properties(src/engines/special/lookahead/kernel.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON
                                                                       COMPILE_OPTIONS -falign-functions=64)
target_include_directories(clausecut PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
                                            $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/src>)
target_compile_definitions(clausecut PRIVATE CLAUSECUT_VERSION="${PROJECT_VERSION}")

if(CLAUSECUT_TESTS)
  enable_testing()
endif()

add_subdirectory(src/cli)
add_subdirectory(src/mpi)
add_subdirectory(src/python)
include(cmake/install.cmake)

if(CLAUSECUT_BENCHMARKS)
  add_subdirectory(bench/api)
  add_subdirectory(bench/calls)
  add_subdirectory(bench/lp)
  add_subdirectory(bench/micro)
  add_subdirectory(bench/scaling)
endif()
if(CLAUSECUT_TESTS)
  add_subdirectory(tests)
endif()
if(CLAUSECUT_FUZZER)
  add_subdirectory(tests/fuzz)
endif()
