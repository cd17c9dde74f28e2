set(headers_folder ${PROJECT_SOURCE_DIR}/include/periastron)
add_test(NAME package/layering COMMAND ${CMAKE_COMMAND} -DHEADERS=${headers_folder} -P
                                       ${CMAKE_CURRENT_SOURCE_DIR}/layering.cmake)
add_test(NAME package/readme COMMAND ${CMAKE_COMMAND} -DSOURCE=${PROJECT_SOURCE_DIR} -DVERSION=${PROJECT_VERSION}
                                     -P ${CMAKE_CURRENT_SOURCE_DIR}/readme.cmake)

# The slow checks, which one compiler is enough for.
if(NOT PERIASTRON_STRICT OR CMAKE_BUILD_TYPE STREQUAL "Sanitize")
  return()
endif()

foreach(way IN ITEMS installed fetched bare)
  add_test(NAME package/${way}
           COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/consume.sh ${way} ${PROJECT_SOURCE_DIR} ${PROJECT_BINARY_DIR})
  set_tests_properties(package/${way} PROPERTIES ENVIRONMENT CXX=${CMAKE_CXX_COMPILER} COST 100)
endforeach()

file(GLOB_RECURSE headers CONFIGURE_DEPENDS RELATIVE ${headers_folder} ${headers_folder}/*.hpp)
add_library(each_header_alone OBJECT)
foreach(header IN LISTS headers)
  string(MAKE_C_IDENTIFIER ${header} name)
  file(CONFIGURE OUTPUT alone/${name}.cpp CONTENT "#include <periastron/${header}>\n")
  target_sources(each_header_alone PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/alone/${name}.cpp)
endforeach()
target_link_libraries(each_header_alone PRIVATE periastron::periastron $<TARGET_NAME_IF_EXISTS:periastron::hdf5>)
set_target_properties(each_header_alone PROPERTIES CXX_STANDARD 17 CXX_EXTENSIONS OFF)
periastron_set_warnings(each_header_alone)
periastron_skip_optimisation(each_header_alone)
