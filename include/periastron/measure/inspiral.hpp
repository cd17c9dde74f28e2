// The stretch of a run that both methods fit: Omega(t) in units of m, between junk radiation and plunge.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "periastron/core/time_series.hpp"
#include "periastron/measure/status.hpp"

namespace periastron {

struct InspiralOptions {
  /// The first and last time to use, in the run's own unit. Found from the data where absent.
  std::optional<double> from;
  std::optional<double> to;
  /// Go on although the orbital plane moves. The ratio of frequencies then depends on the frame.
  bool allow_precession = false;
};

struct Inspiral {
  Status status = Status::no_orbit;
  std::string reason;
  /// t/m and m Omega, thinned to a few dozen samples an orbit. A gap in the run stays a gap.
  FrequencySeries frequency;
  /// The orbital phase at the same times, increasing.
  std::vector<double> phase;
  /// The total mass in the run's own unit: times here, multiplied by it, are the run's.
  double total_mass = 1;
  /// Whether the user set that end, so that a fit must not move it.
  bool start_is_fixed = false;
  bool end_is_fixed = false;
  /// True only if InspiralOptions::allow_precession let a precessing run through.
  bool is_precessing = false;
  std::vector<std::string> notes;
};

}  // namespace periastron
