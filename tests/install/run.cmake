# Installs the build in BUILD, moves the installed copy, and builds and runs this folder's project against it.
set(scratch ${BUILD}/install_test)
file(REMOVE_RECURSE ${scratch})

function(run)
  execute_process(COMMAND ${ARGV} RESULT_VARIABLE code OUTPUT_VARIABLE output ERROR_VARIABLE output)
  if(NOT code EQUAL 0)
    message(FATAL_ERROR "${ARGV}\n${output}")
  endif()
endfunction()

run(${CMAKE_COMMAND} --install ${BUILD} --prefix ${scratch}/first)
file(RENAME ${scratch}/first ${scratch}/prefix)
run(${scratch}/prefix/bin/clausecut --version)
if(NOT EXISTS ${scratch}/prefix/share/man/man1/clausecut.1)
  message(FATAL_ERROR "The man page was not installed.")
endif()

run(${CMAKE_COMMAND} -S ${CMAKE_CURRENT_LIST_DIR} -B ${scratch}/consumer -DCMAKE_PREFIX_PATH=${scratch}/prefix
    -DCMAKE_CXX_COMPILER=${COMPILER} -DCMAKE_CXX_FLAGS=${FLAGS} -DCMAKE_C_FLAGS=${FLAGS})
run(${CMAKE_COMMAND} --build ${scratch}/consumer)
run(${CMAKE_CTEST_COMMAND} --test-dir ${scratch}/consumer --output-on-failure --no-tests=error)
