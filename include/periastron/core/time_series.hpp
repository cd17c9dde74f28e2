/// @file
/// The forms in which an orbit or its wave can be given. In each, times increase strictly and all values are
/// finite; steps may be uneven and there may be gaps.
#pragma once

#include <array>
#include <complex>
#include <cstddef>
#include <vector>

namespace periastron {

/// x, y and z.
using Vector3 = std::array<double, 3>;

/// The coordinate centre of one body.
struct Track {
  std::vector<double> t;          ///< The times.
  std::vector<Vector3> position;  ///< One for each time.
};

/// Both bodies, in one inertial frame. They need not share their times.
struct Trajectory {
  Track body1;  ///< The body of m1 and chi1.
  Track body2;  ///< The body of m2 and chi2.
};

/// Both bodies' dimensionless spins, in the frame of the positions or of the wave's modes.
struct SpinSeries {
  std::vector<double> t;      ///< The times.
  std::vector<Vector3> chi1;  ///< Body 1's, one for each time.
  std::vector<Vector3> chi2;  ///< Body 2's.
};

/// The orbital phase in radians, wrapped or not, in either sense.
struct PhaseSeries {
  std::vector<double> t;      ///< The times.
  std::vector<double> phase;  ///< One for each time.
};

/// The instantaneous orbital frequency, in radians per unit of t.
struct FrequencySeries {
  std::vector<double> t;      ///< The times.
  std::vector<double> omega;  ///< One for each time.
};

/// The l = 2 modes of a wave in an inertial frame, in any one normalisation.
struct WaveModes {
  std::vector<double> t;  ///< The times.
  /// m = -2 to 2. Each has a value for each time, or is empty if it is not at hand. m = 2 is never empty.
  std::array<std::vector<std::complex<double>>, 5> by_m = {};

  /// The mode (2, m).
  std::vector<std::complex<double>>& mode(int m) { return by_m.at(static_cast<std::size_t>(m) + 2); }
  /// The mode (2, m).
  const std::vector<std::complex<double>>& mode(int m) const {
    return by_m.at(static_cast<std::size_t>(m) + 2);
  }
};

}  // namespace periastron
