cmake_minimum_required(VERSION 3.22)

file(STRINGS include/periastron/core/version.hpp version_line REGEX "version = ")
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${version_line}")
project(periastron VERSION ${version} LANGUAGES CXX
        DESCRIPTION "The periastron advance of spinning black-hole binaries")

# Inside another project, the defaults add one INTERFACE target and nothing else.
option(PERIASTRON_BUILD_EXAMPLES "Build the command and the example programs" ${PROJECT_IS_TOP_LEVEL})
option(PERIASTRON_WITH_HDF5 "Look for HDF5, and offer periastron::hdf5" ${PROJECT_IS_TOP_LEVEL})
option(PERIASTRON_INSTALL "Add the install rules" ${PROJECT_IS_TOP_LEVEL})

include(GNUInstallDirs)
find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(Boost 1.74 REQUIRED)

add_library(periastron INTERFACE)
add_library(periastron::periastron ALIAS periastron)
target_include_directories(periastron INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
                                                $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_compile_features(periastron INTERFACE cxx_std_17)
target_link_libraries(periastron INTERFACE Eigen3::Eigen Boost::headers)

if(PERIASTRON_WITH_HDF5)
  include(cmake/periastron-hdf5.cmake)
  if(NOT TARGET periastron::hdf5)
    message(WARNING "HDF5 was not found (libhdf5-dev on Debian), so this build cannot read .h5 files.")
  endif()
endif()

if(PROJECT_IS_TOP_LEVEL)
  option(BUILD_TESTING "Build the tests" ON)
  option(PERIASTRON_BUILD_BENCHMARKS "Build the benchmarks" OFF)
  option(PERIASTRON_STRICT "Make warnings errors, and compile every source" OFF)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "The build type" FORCE)
  endif()
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
endif()

include(cmake/programs.cmake)
if(PERIASTRON_BUILD_EXAMPLES)
  add_subdirectory(examples)
endif()
if(PROJECT_IS_TOP_LEVEL AND BUILD_TESTING)
  enable_testing()
  add_subdirectory(tests)
endif()
if(PERIASTRON_BUILD_BENCHMARKS OR PERIASTRON_STRICT)
  add_subdirectory(tests/benchmarks)
endif()
if(PERIASTRON_INSTALL)
  include(cmake/install.cmake)
endif()
