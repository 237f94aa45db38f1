file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
add_library(ipckit ${sources})
target_include_directories(ipckit PUBLIC .)
target_compile_options(ipckit PRIVATE ${IPCKIT_WARNINGS})
target_link_libraries(ipckit PUBLIC bsd)
# Before glibc 2.34 the POSIX calls are in these.
target_link_libraries(ipckit PUBLIC -Wl,--as-needed rt pthread)

# The library is private, so it has its own folder and no stable ABI.
if(BUILD_SHARED_LIBS)
  install(TARGETS ipckit LIBRARY DESTINATION ${CMAKE_INSTALL_LIBDIR}/ipckit)
endif()
