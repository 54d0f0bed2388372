# Everything but main(), so that the MPI program can have the same options and output.
add_library(clausecut_front STATIC arguments.cpp convert.cpp generate.cpp proof_statement.cpp report.cpp
                                   run.cpp solve.cpp verify.cpp watchdog.cpp)
target_link_libraries(clausecut_front PUBLIC clausecut)
# Optimising the parser's templates would take long and gain nothing.
set_source_files_properties(arguments.cpp PROPERTIES COMPILE_OPTIONS $<IF:$<CONFIG:Release>,-O1,-O0>
                                                     SKIP_UNITY_BUILD_INCLUSION ON)

add_executable(clausecut_cli main.cpp)
target_link_libraries(clausecut_cli PRIVATE clausecut_front)
set_target_properties(clausecut_cli PROPERTIES OUTPUT_NAME clausecut RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

install(TARGETS clausecut_cli)
install(FILES ${PROJECT_SOURCE_DIR}/docs/clausecut.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
