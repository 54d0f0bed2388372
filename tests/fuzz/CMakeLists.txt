# The readers are compiled once more, with coverage and sanitizers, and without the solver.
file(GLOB readers ${PROJECT_SOURCE_DIR}/src/io/*.cpp)
set(model base/decimal.cpp model/auxiliaries.cpp model/box.cpp model/integers.cpp model/integrality.cpp
          model/lowering.cpp model/problem.cpp model/row.cpp model/weights.cpp model/wide_sum.cpp)
list(TRANSFORM model PREPEND ${PROJECT_SOURCE_DIR}/src/)
add_executable(read_fuzzer read_fuzzer.cpp ${readers} ${model} ${fetched_objects})
set(instrumentation -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all)
target_include_directories(read_fuzzer PRIVATE ${PROJECT_SOURCE_DIR}/include ${PROJECT_SOURCE_DIR}/src)
target_compile_options(read_fuzzer PRIVATE -O1 -g ${instrumentation})
target_link_options(read_fuzzer PRIVATE ${instrumentation})
target_link_libraries(read_fuzzer PRIVATE clausecut_dependencies)
set_target_properties(read_fuzzer PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
