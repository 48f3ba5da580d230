# CPack runs this on the staged files, for what Debian does differently from `cmake --install`.

set(share ${CPACK_TEMPORARY_DIRECTORY}${CPACK_PACKAGING_INSTALL_PREFIX}/share)

if(EXISTS ${share}/dbmend)
  # Under /usr, Debian's zsh does not look in site-functions.
  file(RENAME ${share}/zsh/site-functions ${share}/zsh/vendor-completions)
  execute_process(COMMAND gzip -9n ${share}/man/man1/dbmend.1 COMMAND_ERROR_IS_FATAL ANY)

  # The program may hold code from these libraries, whose licences ask that their notices go along.
  foreach(library libdeflate libjansson)
    if(EXISTS /usr/share/doc/${library}-dev/copyright)
      file(COPY_FILE /usr/share/doc/${library}-dev/copyright
        ${share}/doc/dbmend/copyright.${library})
    endif()
  endforeach()
endif()
