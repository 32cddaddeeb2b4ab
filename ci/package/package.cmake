# What `cmake --install` and the .deb hold.
include(GNUInstallDirs)
set(here ${CMAKE_CURRENT_LIST_DIR})

install(TARGETS treble-lint)
install(FILES docs/treble-lint.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${here}/completion.bash RENAME treble-lint
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
# Debian's zsh looks in site-functions only under /usr/local, and others never in vendor-completions.
foreach(folder site-functions vendor-completions)
  install(FILES ${here}/completion.zsh RENAME _treble-lint
          DESTINATION ${CMAKE_INSTALL_DATADIR}/zsh/${folder})
endforeach()
install(PROGRAMS ci/pre-commit ci/pre-push DESTINATION ${CMAKE_INSTALL_DATADIR}/treble-lint)
install(FILES docs/treble-lint.schema.json ci/github-actions.yml ci/gitlab-ci.yml
        DESTINATION ${CMAKE_INSTALL_DATADIR}/treble-lint)
install(DIRECTORY policies DESTINATION ${CMAKE_INSTALL_DATADIR}/treble-lint)
install(FILES README.md ${here}/copyright DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(DIRECTORY docs DESTINATION ${CMAKE_INSTALL_DOCDIR} FILES_MATCHING PATTERN "*.md" PATTERN "*.png")

set(TREBLE_LINT_MAINTAINER "The treble-lint maintainers"
    CACHE STRING "The .deb's maintainer. Debian wants the form 'NAME <ADDRESS>'.")
string(TIMESTAMP now "%a, %d %b %Y %H:%M:%S +0000" UTC)
file(WRITE ${PROJECT_BINARY_DIR}/changelog
     "treble-lint (${PROJECT_VERSION}) unstable; urgency=medium\n\n"
     "  * Version ${PROJECT_VERSION}. The git history lists the changes.\n\n"
     " -- ${TREBLE_LINT_MAINTAINER}  ${now}\n")

set(CPACK_GENERATOR DEB)
set(CPACK_TREBLE_LINT_CHANGELOG ${PROJECT_BINARY_DIR}/changelog)
set(CPACK_PRE_BUILD_SCRIPTS ${here}/compress.cmake)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT ${TREBLE_LINT_MAINTAINER})
set(CPACK_PACKAGE_DESCRIPTION
    "Joins property_contexts with the SELinux policy of a device or of its sources,
and reports what Android's build, its boot or its test suites would refuse.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION devel)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "m4, checkpolicy, libarchive13")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS git)
include(CPack)
