// The three forms in which an orbit can be given. In each, times increase strictly and all values are
// finite; steps may be uneven and there may be gaps.
#pragma once

#include <array>
#include <vector>

namespace periastron {

using Vector3 = std::array<double, 3>;

/// The coordinate centre of one body.
struct Track {
  std::vector<double> t;
  std::vector<Vector3> position;
};

/// Both bodies, in one inertial frame. They need not share their times.
struct Trajectory {
  Track body1;
  Track body2;
};

/// The orbital phase in radians, wrapped or not, in either sense.
struct PhaseSeries {
  std::vector<double> t;
  std::vector<double> phase;
};

/// The instantaneous orbital frequency, in radians per unit of t.
struct FrequencySeries {
  std::vector<double> t;
  std::vector<double> omega;
};

}  // namespace periastron
