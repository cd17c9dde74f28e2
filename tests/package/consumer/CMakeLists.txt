# An outside project that uses periastron. consume.sh builds it.
cmake_minimum_required(VERSION 3.22)
project(consumer LANGUAGES CXX)

if(FETCH_FROM)
  include(FetchContent)
  FetchContent_Declare(periastron GIT_REPOSITORY ${FETCH_FROM} GIT_TAG main)
  FetchContent_MakeAvailable(periastron)
elseif(WITH_HDF5)
  find_package(periastron 1.0 REQUIRED COMPONENTS hdf5)
  add_executable(hdf5_consumer hdf5_consumer.cpp)
  target_link_libraries(hdf5_consumer PRIVATE periastron::hdf5)
else()
  find_package(periastron 1.0 REQUIRED)
endif()

add_executable(consumer consumer.cpp)
target_link_libraries(consumer PRIVATE periastron::periastron)
