# The library, its headers, and the files by which CMake and pkg-config find them. A wheel takes none of these.
if(SKBUILD)
  return()
endif()

include(CMakePackageConfigHelpers)
include(GNUInstallDirs)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/clausecut)

add_library(clausecut::clausecut ALIAS clausecut)
target_compile_features(clausecut PUBLIC cxx_std_20)
foreach(library IN LISTS system_libraries ITEMS Threads::Threads)
  target_link_libraries(clausecut INTERFACE $<INSTALL_INTERFACE:${library}>)
endforeach()
install(TARGETS clausecut EXPORT clausecut-targets INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY include/clausecut TYPE INCLUDE)
install(EXPORT clausecut-targets NAMESPACE clausecut:: DESTINATION ${package_folder})

write_basic_package_version_file(clausecut-config-version.cmake COMPATIBILITY SameMinorVersion)
install(FILES cmake/clausecut-config.cmake ${PROJECT_BINARY_DIR}/clausecut-config-version.cmake
        DESTINATION ${package_folder})

file(RELATIVE_PATH headers_from_pkgconfig ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(cmake/clausecut.pc.in clausecut.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/clausecut.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

if(CLAUSECUT_TESTS)
  add_test(NAME install_test
           COMMAND ${CMAKE_COMMAND} -DBUILD=${PROJECT_BINARY_DIR} -DCOMPILER=${CMAKE_CXX_COMPILER}
                   -DFLAGS=${CMAKE_CXX_FLAGS} -P ${PROJECT_SOURCE_DIR}/tests/install/run.cmake)
endif()
