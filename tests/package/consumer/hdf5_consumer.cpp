// Checks that periastron::hdf5 brings the definition, the headers and the library.
#include <hdf5.h>

#include <periastron/core/version.hpp>

#ifndef PERIASTRON_WITH_HDF5
#error "periastron::hdf5 must define PERIASTRON_WITH_HDF5"
#endif

int main() { return H5open() < 0 ? 1 : 0; }
