# Run by cpack before it packs the .deb. Debian wants these files compressed, with no time stamp.
set(share ${CPACK_TEMPORARY_DIRECTORY}/usr/share)
configure_file(${CPACK_TREBLE_LINT_CHANGELOG} ${share}/doc/treble-lint/changelog COPYONLY)
execute_process(COMMAND gzip -9n ${share}/doc/treble-lint/changelog ${share}/man/man1/treble-lint.1
                COMMAND_ERROR_IS_FATAL ANY)
