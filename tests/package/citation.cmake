# Checks that the citation has the library's version.
file(STRINGS ${SOURCE}/CITATION.cff cited REGEX "^version: ")
if(NOT cited STREQUAL "version: ${VERSION}")
  message(SEND_ERROR "CITATION.cff has '${cited}', but the library is at ${VERSION}")
endif()
