#!/usr/bin/env bash
# Uses the library as an outside project would. Usage: consume.sh installed|fetched|bare SOURCE BUILD
set -euo pipefail
way=$1 source=$(realpath "$2") build=$(realpath "$3")
consumer=$source/tests/package/consumer
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

only_eigen_and_boost=(--no-warn-unused-cli)
for package in HDF5 Catch2 CLI11 fmt nlohmann_json; do
  only_eigen_and_boost+=("-DCMAKE_DISABLE_FIND_PACKAGE_$package=ON")
done

build_and_run_consumer() {
  cmake -S "$consumer" -B consumer "${only_eigen_and_boost[@]}" "$@"
  cmake --build consumer
  consumer/consumer
}

case $way in
  installed)
    # The headers alone, with no tests configured, installed and then moved.
    cmake -S "$source" -B library "${only_eigen_and_boost[@]}" -DBUILD_TESTING=OFF \
      -DPERIASTRON_BUILD_EXAMPLES=OFF -DPERIASTRON_WITH_HDF5=OFF
    test ! -e library/tests
    cmake --install library --prefix "$scratch/first" >/dev/null
    mv first "moved install"
    rm -r library
    build_and_run_consumer -DCMAKE_PREFIX_PATH="$scratch/moved install"

    # The CPack archive of the full build has the command, and the component hdf5.
    cpack --config "$build/CPackConfig.cmake" -B archive
    mkdir unpacked
    tar -xf archive/periastron-*.tar.gz -C unpacked --strip-components=1
    unpacked/bin/periastron predict --q 1 --at 0.02
    diff -r unpacked/include "moved install/include"
    cmake -S "$consumer" -B with_hdf5 -DCMAKE_PREFIX_PATH="$scratch/unpacked" -DWITH_HDF5=ON
    cmake --build with_hdf5 --target hdf5_consumer
    with_hdf5/hdf5_consumer
    ;;
  fetched)
    mkdir repository
    cp -r "$source"/{CMakeLists.txt,cmake,include,examples,tests} repository
    git -C repository init --quiet --initial-branch=main
    git -C repository add .
    git -C repository -c user.name=test -c user.email=test@example.invalid -c commit.gpgsign=false \
      commit --quiet --message=Test
    build_and_run_consumer -DFETCH_FROM="file://$scratch/repository"
    test ! -e consumer/_deps/periastron-build/tests
    test ! -e consumer/_deps/periastron-build/examples
    ;;
  bare)
    eigen=$(sed -n 's|^Eigen3_DIR:PATH=\(.*\)/share/.*|\1/include/eigen3|p' "$build/CMakeCache.txt")
    "${CXX:-c++}" -std=c++17 -I "$source/include" -I "$eigen" "$consumer/consumer.cpp" -o consumer
    ./consumer
    ;;
  *) exit 2 ;;
esac
