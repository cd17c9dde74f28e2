# The Python package. In a checkout it is assembled in <build>/python; pip installs the component "python".
if(NOT TARGET periastron::hdf5 OR NOT TARGET periastron_command)
  message(FATAL_ERROR "The Python package is built from HDF5, CLI11, {fmt} and nlohmann/json too. On Debian: "
                      "apt-get install libhdf5-dev libbz2-dev zlib1g-dev libcli11-dev libfmt-dev nlohmann-json3-dev")
endif()
find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir OUTPUT_VARIABLE nanobind_ROOT
                OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG REQUIRED)

set(package ${PROJECT_BINARY_DIR}/python/periastron)
nanobind_add_module(periastron_core NB_SUPPRESS_WARNINGS src/module.cpp)
set_target_properties(periastron_core PROPERTIES OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY ${package})
target_link_libraries(periastron_core PRIVATE periastron::compiled)
periastron_set_warnings(periastron_core)
periastron_link_hdf5_statically(periastron_core)

file(GLOB sources CONFIGURE_DEPENDS periastron/*.py*)
add_custom_target(periastron_python ALL COMMAND ${CMAKE_COMMAND} -E copy_if_different ${sources} ${package}
                  DEPENDS periastron_core periastron_command)

if(SKBUILD)
  install(TARGETS periastron_core LIBRARY DESTINATION periastron COMPONENT python)
  install(TARGETS periastron_command RUNTIME DESTINATION ${SKBUILD_SCRIPTS_DIR} COMPONENT python)
  include(../cmake/licences.cmake)
endif()

if(BUILD_TESTING)
  function(add_python_test name)
    add_test(NAME python/${name} COMMAND ${Python_EXECUTABLE} -m ${name} ${ARGN} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
    set_tests_properties(python/${name} PROPERTIES ENVIRONMENT
                         "PYTHONPATH=${PROJECT_BINARY_DIR}/python;PERIASTRON_BUILD_DIR=${PROJECT_BINARY_DIR}")
  endfunction()
  add_python_test(pytest -rs)
  add_python_test(mypy)
  add_python_test(ruff check .)
endif()
