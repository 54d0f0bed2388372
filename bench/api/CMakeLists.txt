add_executable(incremental_bench incremental.cpp)
target_link_libraries(incremental_bench PRIVATE clausecut fmt::fmt)
