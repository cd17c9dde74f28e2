# Checks that the README's program is examples/measure.cpp, and that the citation has the library's version.
file(READ ${SOURCE}/README.md readme)
file(READ ${SOURCE}/examples/measure.cpp example)
string(FIND "${readme}" "```cpp\n${example}```" position)
if(position EQUAL -1)
  message(SEND_ERROR "The program in README.md differs from examples/measure.cpp")
endif()

file(STRINGS ${SOURCE}/CITATION.cff cited REGEX "^version: ")
if(NOT cited STREQUAL "version: ${VERSION}")
  message(SEND_ERROR "CITATION.cff has '${cited}', but the library is at ${VERSION}")
endif()
