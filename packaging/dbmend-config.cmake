# Gives dbmend::dbmend (shared), dbmend::static and, where it was installed, dbmend::program.
include(CMakeFindDependencyMacro)
find_dependency(Threads)
include("${CMAKE_CURRENT_LIST_DIR}/dbmend-targets.cmake")
