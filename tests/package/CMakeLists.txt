set(headers_folder ${PROJECT_SOURCE_DIR}/include/periastron)
add_test(NAME package/layering COMMAND ${CMAKE_COMMAND} -DHEADERS=${headers_folder} -P
                                       ${CMAKE_CURRENT_SOURCE_DIR}/layering.cmake)
add_test(NAME package/readme COMMAND ${CMAKE_COMMAND} -DSOURCE=${PROJECT_SOURCE_DIR} -DVERSION=${PROJECT_VERSION}
                                     -P ${CMAKE_CURRENT_SOURCE_DIR}/readme.cmake)
