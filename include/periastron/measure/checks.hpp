/// @file
/// Cross-checks of what was read against what is stated of it. measure() makes them all; call them yourself
/// only if you call find_inspiral() and fit_inspiral() yourself. docs/checks.md says what each warning means.
///
/// ```cpp
/// const Run run = read_run("my_run");
/// const Inspiral inspiral = find_inspiral(run);
/// const RunCheck check = check_run(run, inspiral);
/// if (check.status != Status::ok) std::cout << check.reason << '\n';
/// for (const std::string& warning : check.warnings) std::cout << warning << '\n';
/// ```
///
/// Models enter here, but only to refuse or to warn: no check changes K.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "periastron/core/run.hpp"
#include "periastron/measure/inspiral.hpp"
#include "periastron/measure/likely_cause.hpp"
#include "periastron/measure/measurement.hpp"

namespace periastron {

/// The outcome of some checks.
struct RunCheck {
  Status status = Status::ok;             ///< Anything else is a refusal.
  std::string reason;                     ///< The evidence for a refusal, and its likely cause.
  LikelyCause cause = LikelyCause::none;  ///< Of the refusal, or else of the first warning that has one.
  std::vector<std::string> warnings;      ///< What speaks against the run, short of a refusal.
  std::vector<std::string> notes;         ///< What was confirmed.
  bool is_precessing = false;             ///< Whether a lone (2,2) mode shows that the orbit is tilted.
  /// Whether K is that of the stated binary, so sharply that the total mass is right to 2%.
  bool confirms_mass = false;
  Diagnostics diagnostics = {};  ///< What `notes` and `warnings` are rendered from.
  /// The measured chirp over the nearest that the stated binary allows: 1 if it is allowed.
  double chirp_excess = 1;
};

/// What the l = 2 modes of a wave say of the orbital plane.
struct WaveFrame {
  bool is_precessing = false;  ///< Whether the plane moves.
  std::string reason;          ///< By how much, if so, in a sentence.
  /// If the plane moves or is tilted, or if (2,2) and (2,-2) differ: the run with the mean of those two in
  /// the orbit's frame, and with a note. Measure this one.
  std::optional<Run> run;
};

/// Finds the orbit's axis from Run::modes. That needs the modes m = -2, -1, 1 and 2.
/// Throws InputError if a mode has other than one value for each time.
WaveFrame wave_frame(const Run& run);

/// The checks that do not depend on K: the chirp against the stated masses, Kepler's law, the ratio of the
/// bodies' speeds, and the modulation that a tilted orbit gives a lone (2,2) mode. What the run does not
/// state may take any value. `inspiral` is find_inspiral()'s for this run; unless it is ok, nothing is
/// checked.
RunCheck check_run(const Run& run, const Inspiral& inspiral, const InspiralOptions& options = {});

/// Warns if K lies more than five combined errors from best(), or if the total mass was assumed and nothing
/// confirms it. It never refuses, since a difference may be a discovery. `measurement` is of this run alone,
/// and should have a few points over the whole range of its fit.
RunCheck check_result(const Run& run, const Inspiral& inspiral, const Measurement& measurement);

}  // namespace periastron

#ifndef PERIASTRON_COMPILED
#include "periastron/measure/impl/checks.ipp"
#endif
