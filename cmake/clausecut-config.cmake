# The library is static, so a program that links it needs the libraries that it uses.
include(CMakeFindDependencyMacro)
find_dependency(Threads)

include(${CMAKE_CURRENT_LIST_DIR}/clausecut-targets.cmake)
