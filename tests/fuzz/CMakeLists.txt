# The readers are compiled once more, with coverage and sanitizers, and without the solver.
file(GLOB readers ${PROJECT_SOURCE_DIR}/src/io/*.cpp)
add_executable(read_fuzzer read_fuzzer.cpp ${readers} ${PROJECT_SOURCE_DIR}/src/base/cost.cpp
                           ${PROJECT_SOURCE_DIR}/src/model/problem.cpp)
set(instrumentation -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all)
target_include_directories(read_fuzzer PRIVATE ${PROJECT_SOURCE_DIR}/include ${PROJECT_SOURCE_DIR}/src)
target_compile_options(read_fuzzer PRIVATE -O1 -g ${instrumentation})
target_link_options(read_fuzzer PRIVATE ${instrumentation})
target_link_libraries(read_fuzzer PRIVATE fmt::fmt ZLIB::ZLIB LibLZMA::LibLZMA BZip2::BZip2)
set_target_properties(read_fuzzer PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
