# What `cmake --install` and the Debian package hold.
include(GNUInstallDirs)

set(manual ${PROJECT_BINARY_DIR}/outscore.1)
add_custom_command(
  OUTPUT ${manual}.gz
  COMMAND ${CMAKE_COMMAND} -DPROGRAM=$<TARGET_FILE:outscore> -DVERSION=${PROJECT_VERSION}
          -DDOCDIR=share/doc/outscore -DINPUT=${PROJECT_SOURCE_DIR}/packaging/outscore.1.in
          -DOUTPUT=${manual} -P ${PROJECT_SOURCE_DIR}/cmake/manual.cmake
  DEPENDS outscore packaging/outscore.1.in cmake/manual.cmake
  VERBATIM)
add_custom_target(manual ALL DEPENDS ${manual}.gz)

install(TARGETS outscore)
install(FILES ${manual}.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES packaging/completion.bash RENAME outscore
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
install(FILES README.md TYPE DOC)
install(FILES packaging/copyright TYPE DOC)
install(FILES packaging/lintian-overrides RENAME outscore
        DESTINATION ${CMAKE_INSTALL_DATADIR}/lintian/overrides)
install(DIRECTORY docs TYPE DOC)
install(FILES packaging/outscore.ini packaging/outscore.service packaging/outscore.timer
        DESTINATION ${CMAKE_INSTALL_DOCDIR}/examples)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The outscore maintainers" CACHE STRING "The package's maintainer")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "service loss scores from trouble tickets and traffic")
set(CPACK_PACKAGE_DESCRIPTION
    "Loads a network operator's exports into SQLite, fits failure and repair rates,
and reports how much service each site and the whole network lose.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION net)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# The functions that are called don't tell how new a SQLite the SQL needs.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "tzdata, libsqlite3-0 (>= ${OLDEST_SQLITE})")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "sqlite3, bash-completion")
include(CPack)
