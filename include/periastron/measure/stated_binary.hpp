/// @file
/// A run with the masses and spins that a user states, in place of its own.
///
/// ```cpp
/// StatedBinary stated;
/// stated.mass_ratio = 7;
/// stated.chi2 = 0.8;
/// const Measurement result = measure(with_stated_binary(read_run("my_run"), stated));
/// ```
#pragma once

#include <string>

#include "periastron/core/run.hpp"

namespace periastron {

/// The run, at each of its resolutions, with every stated value in place of its own. If q or a spin is stated
/// and q is known, a spin that is still unknown is taken as 0. A note tells each such step; it calls the
/// values mass, q, chi1 and chi2, with `prefix` in front. A stated vector replaces the spins in time, and a
/// stated chi only the part along the axis. Throws for a spin that is stated both ways, or is above 1.
Run with_stated_binary(Run run, const StatedBinary& stated, const std::string& prefix = "");

}  // namespace periastron

#ifndef PERIASTRON_COMPILED
#include "periastron/measure/impl/stated_binary.ipp"
#endif
