set(headers_folder ${PROJECT_SOURCE_DIR}/include/periastron)
add_test(NAME package/layering COMMAND ${CMAKE_COMMAND} -DHEADERS=${headers_folder} -P
                                       ${CMAKE_CURRENT_SOURCE_DIR}/layering.cmake)
add_test(NAME package/citation COMMAND ${CMAKE_COMMAND} -DSOURCE=${PROJECT_SOURCE_DIR} -DVERSION=${PROJECT_VERSION}
                                     -P ${CMAKE_CURRENT_SOURCE_DIR}/citation.cmake)

file(GLOB pages CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/README.md ${PROJECT_SOURCE_DIR}/docs/*.md ${PROJECT_SOURCE_DIR}/docs/*/*.md
     ${headers_folder}/*/*.hpp)
add_custom_command(
  OUTPUT snippets.cpp
  COMMAND ${CMAKE_COMMAND} -DSOURCE=${PROJECT_SOURCE_DIR} -DOUTPUT=snippets.cpp -P
          ${CMAKE_CURRENT_SOURCE_DIR}/snippets.cmake
  DEPENDS snippets.cmake ${pages})
add_library(snippets OBJECT snippets.cpp)
target_link_libraries(snippets PRIVATE periastron::compiled)
periastron_skip_optimisation(snippets)
