set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI QUIET COMPONENTS CXX)
if(NOT MPI_CXX_FOUND)
  message(STATUS "No MPI (Debian: libopenmpi-dev), so clausecut-mpi is not built")
  return()
endif()

add_library(clausecut_ranks STATIC follow.cpp lead.cpp lifeline.cpp protocol.cpp transport.cpp)
target_link_libraries(clausecut_ranks PUBLIC clausecut PRIVATE MPI::MPI_CXX)

add_executable(clausecut_mpi main.cpp)
target_link_libraries(clausecut_mpi PRIVATE clausecut_ranks clausecut_front)
set_target_properties(clausecut_mpi PROPERTIES OUTPUT_NAME clausecut-mpi RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
install(TARGETS clausecut_mpi)

if(CLAUSECUT_TESTS)
  add_subdirectory(${PROJECT_SOURCE_DIR}/tests/mpi ${PROJECT_BINARY_DIR}/tests/mpi)
endif()
