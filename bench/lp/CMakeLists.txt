# Clp is a peer for this benchmark only.
find_package(PkgConfig QUIET)
if(PkgConfig_FOUND)
  pkg_check_modules(CLP QUIET IMPORTED_TARGET clp)
endif()
if(NOT CLP_FOUND)
  message(STATUS "lp_bench is left out: it needs Clp (Debian: coinor-libclp-dev)")
  return()
endif()

add_executable(lp_bench lp_bench.cpp)
target_link_libraries(lp_bench PRIVATE clausecut PkgConfig::CLP)
set_target_properties(lp_bench PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
