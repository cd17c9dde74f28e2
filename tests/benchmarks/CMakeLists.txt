find_package(benchmark REQUIRED)
find_package(Ceres REQUIRED)
find_package(fmt REQUIRED)

periastron_add_program(benchmarks *.cpp ON_REQUEST)
periastron_use_test_support(benchmarks)
periastron_use_command(benchmarks)
target_link_libraries(benchmarks PRIVATE benchmark::benchmark Ceres::ceres fmt::fmt)
get_target_property(eigen_folder Eigen3::Eigen INTERFACE_INCLUDE_DIRECTORIES)
target_compile_definitions(benchmarks PRIVATE PERIASTRON_COMPILER="${CMAKE_CXX_COMPILER}"
                                              PERIASTRON_EIGEN_DIR="${eigen_folder}")
