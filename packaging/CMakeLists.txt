# What fleets use, and the settings of CPack.
file(GLOB units CONFIGURE_DEPENDS systemd/*)
install(FILES ${units} DESTINATION lib/systemd/system)
install(FILES prometheus/ipckit.rules.yml DESTINATION ${CMAKE_INSTALL_DATADIR}/ipckit)

set(CPACK_GENERATOR DEB TGZ)
set(CPACK_PACKAGE_CONTACT "The ipckit project")
set(CPACK_PACKAGE_DESCRIPTION "Drop-in replacements for util-linux's ipcs, ipcrm and ipcmk that also tell
dead objects from live ones; ipclimits, which checks whether a database will
start; and tstshm, which tries a shared area at an address.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION admin)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
if(IPCKIT_STATIC)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS OFF)
endif()
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
set(CPACK_PRE_BUILD_SCRIPTS ${CMAKE_CURRENT_SOURCE_DIR}/debian/layout.cmake)
foreach(script preinst postrm)
  configure_file(debian/diversions ${script} @ONLY)
  list(APPEND CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${CMAKE_CURRENT_BINARY_DIR}/${script})
endforeach()
include(CPack)
