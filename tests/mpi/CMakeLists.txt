# These need a launcher and their own main(), so they stand apart from the *_test.cpp programs.
find_package(GTest REQUIRED)
add_executable(mpi_test four_ranks.cpp)
target_include_directories(mpi_test PRIVATE ..)
target_compile_options(mpi_test PRIVATE -O1)
target_link_libraries(mpi_test PRIVATE clausecut_ranks GTest::gtest)

set(launch ${MPIEXEC_EXECUTABLE} ${MPIEXEC_NUMPROC_FLAG} 4)
add_test(NAME mpi_test COMMAND ${launch} $<TARGET_FILE:mpi_test> --gtest_brief=1)
add_test(NAME mpi_program_test COMMAND sh ${CMAKE_CURRENT_SOURCE_DIR}/program.sh $<TARGET_FILE:clausecut_cli>
                                       $<TARGET_FILE:clausecut_mpi> ${launch})

# For Open MPI: run as root and on fewer cores than ranks, with shared memory and the loopback interface only.
set(environment
    OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_rmaps_base_oversubscribe=1
    PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe OMPI_MCA_pml=ob1 OMPI_MCA_btl=self,vader
    OMPI_MCA_btl_vader_single_copy_mechanism=none OMPI_MCA_oob_tcp_if_include=lo OMPI_MCA_plm=isolated
    OMPI_MCA_odls_base_sigkill_timeout=0 ASAN_OPTIONS=detect_leaks=0)
set_tests_properties(mpi_test mpi_program_test PROPERTIES ENVIRONMENT "${environment}" TIMEOUT 300)

find_package(Python3 3.10 COMPONENTS Interpreter)
execute_process(COMMAND ${MPIEXEC_EXECUTABLE} --version OUTPUT_VARIABLE launcher ERROR_QUIET)
# These rest on how the launcher of Open MPI 4 and earlier treats a rank that dies.
if(Python3_FOUND AND launcher MATCHES "OpenRTE|Open MPI. [1-4]")
  add_library(single_threaded_mpi MODULE single_threaded.cpp)
  target_link_libraries(single_threaded_mpi PRIVATE MPI::MPI_CXX)
  add_test(NAME mpi_fault_test COMMAND ${Python3_EXECUTABLE} -B -m unittest discover -s ${CMAKE_CURRENT_SOURCE_DIR})
  list(APPEND environment PYTHONPATH=${PROJECT_SOURCE_DIR}/tests/cli MPIEXEC=${MPIEXEC_EXECUTABLE}
       CLAUSECUT=$<TARGET_FILE:clausecut_cli> CLAUSECUT_MPI=$<TARGET_FILE:clausecut_mpi>
       SINGLE_THREADED_MPI=$<TARGET_FILE:single_threaded_mpi>)
  set_tests_properties(mpi_fault_test PROPERTIES ENVIRONMENT "${environment}" TIMEOUT 600)
endif()
