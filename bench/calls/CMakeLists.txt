add_executable(dump_calls dump_calls.cpp)
target_link_libraries(dump_calls PRIVATE clausecut)
set_target_properties(dump_calls PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
