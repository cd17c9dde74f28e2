// One simulation in memory: what a reader or the simulator gives, and what a measurement takes.
#pragma once

#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "periastron/core/time_series.hpp"

namespace periastron {

/// Times, lengths and masses share one unit, with G = c = 1. Only `motion` is required.
struct Run {
  std::string name;
  std::variant<Trajectory, PhaseSeries, FrequencySeries> motion;
  /// True if `motion` is half the phase or frequency of a (2,2) waveform.
  bool from_waveform = false;

  /// The sum of the Christodoulou masses. Taken as 1, with a note, where it is unknown.
  std::optional<double> total_mass;
  /// q = m1/m2, which may be below 1.
  std::optional<double> mass_ratio;
  /// The dimensionless spins' components along the orbital angular momentum.
  std::optional<double> chi1;
  std::optional<double> chi2;
  /// The size of (S1 + S2)/m^2 within the orbital plane, where the spin vectors are known.
  std::optional<double> in_plane_spin;
  /// The time by which junk radiation has gone, where the run's own files state it.
  std::optional<double> relaxation_time;

  /// What was assumed, repaired or left out in making this run, one sentence each.
  std::vector<std::string> notes;
};

}  // namespace periastron
