find_package(benchmark REQUIRED)

add_executable(clausecut_micro explanation.cpp learned_access.cpp lp_resolve.cpp main.cpp pool_scan.cpp
                               propagation.cpp row_separation.cpp separation.cpp strengthening.cpp workload.cpp)
target_link_libraries(clausecut_micro PRIVATE clausecut benchmark::benchmark)
set_target_properties(clausecut_micro PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

add_custom_target(microbenchmarks COMMAND clausecut_micro USES_TERMINAL)
