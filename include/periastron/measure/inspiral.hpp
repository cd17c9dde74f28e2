/// @file
/// The stretch of a run that both methods fit: Omega(t) in units of m, between junk radiation and plunge.
#pragma once

#include <complex>
#include <optional>
#include <string>
#include <vector>

#include "periastron/core/diagnostic.hpp"
#include "periastron/core/time_series.hpp"
#include "periastron/measure/orbital_plane.hpp"
#include "periastron/measure/radial_cycle.hpp"
#include "periastron/measure/spin_imprint.hpp"
#include "periastron/measure/status.hpp"

namespace periastron {

/// What find_inspiral would otherwise decide.
struct InspiralOptions {
  /// The first time to use, in the run's own unit. If absent, the end of the junk radiation.
  std::optional<double> from;
  /// The last time to use. If absent, the start of the plunge.
  std::optional<double> to;
  /// Go on although the orbital plane moves. The ratio of frequencies then depends on the frame.
  bool allow_precession = false;
  /// A run with fewer orbits between junk and plunge is too short. K needs three; e can do with fewer.
  double least_orbits = 3;
};

/// What find_inspiral gives. The series are empty unless the status is ok.
struct Inspiral {
  Status status = Status::no_orbit;  ///< Whether there is an inspiral to fit.
  std::string reason;                ///< Why not.
  /// t/m and m Omega, thinned to a few dozen samples an orbit. A gap in the run stays a gap.
  FrequencySeries frequency;
  /// The orbital phase at the same times, increasing.
  std::vector<double> phase;
  /// The total mass in the run's own unit: times here, multiplied by it, are the run's.
  double total_mass = 1;
  bool start_is_fixed = false;  ///< Whether the user set the start.
  bool end_is_fixed = false;    ///< The same for the end.
  /// True only if InspiralOptions::allow_precession let a precessing run through.
  bool is_precessing = false;
  std::vector<std::string> notes;  ///< What was assumed, cut or left out, one sentence each.
  /// What may make a result wrong, such as a jump of the clock, one sentence each.
  std::vector<std::string> warnings = {};
  /// The bodies' coordinate separation over m, at the times of `frequency`. Empty if the run has no
  /// positions.
  std::vector<double> separation = {};
  /// t/m where the plunge begins, if the run gets so far. The series go beyond it only if the user asked.
  std::optional<double> plunge_time = {};
  Diagnostics diagnostics = {};  ///< What `notes` and `warnings` are rendered from.
  /// If it precesses: its plane and its spins, about twice an orbit.
  std::vector<PlaneSample> plane = {};
  /// If it precesses: what the spins within the plane do to the frequency.
  SpinImprint spin_imprint = {};
  /// ln h of the (2,2) mode at the times of `frequency`: ln|h| - 2 i phase. Empty unless the run is a wave
  /// with an amplitude.
  std::vector<std::complex<double>> log_mode = {};
  /// Its radial periods, one after the other, for as long as e is above about 0.13.
  std::vector<RadialCycle> cycles = {};
};

}  // namespace periastron
