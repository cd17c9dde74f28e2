/// @file
/// A run from a waveform or from horizons that are in memory, treated as read_run treats those of a file.
///
/// ```cpp
/// WaveModes modes;
/// for (int t = 0; t < 1000; ++t) {
///   modes.t.push_back(t);
///   modes.mode(2).push_back(std::polar(0.1, -0.04 * t));
/// }
/// const Run run = run_from_modes(modes);
/// ```
#pragma once

#include <vector>

#include "periastron/core/errors.hpp"
#include "periastron/core/run.hpp"

namespace periastron {

/// One apparent horizon. Its mass and its spin each have a value for every time of the track, or none.
struct HorizonSeries {
  Track track;                                  ///< Its centre.
  std::vector<double> christodoulou_mass = {};  ///< In the unit of the track.
  std::vector<Vector3> chi = {};                ///< The dimensionless spin, in the frame of the track.
};

/// A run whose motion is half the phase of the (2,2) mode, taken as a strain until `wave_kind` is set. Rows
/// that are not finite, zero padding and the end of the ringdown are left out, with notes. Throws InputError.
Run run_from_modes(WaveModes modes);

/// The orbit of two horizons, with the masses and spins that they have a quarter of the way through it. Rows
/// are repaired as those of a file are. Throws InputError.
Run run_from_horizons(const HorizonSeries& a, const HorizonSeries& b);

/// The run with these spins in time, whose rows are repaired as those of a file are. They also give the spins
/// along the axis, if the run has none. Without positions, that axis is taken as +z. Throws InputError.
Run with_spins(Run run, const SpinSeries& spins);

}  // namespace periastron

#ifndef PERIASTRON_COMPILED
#include "periastron/io/impl/from_arrays.ipp"
#endif
