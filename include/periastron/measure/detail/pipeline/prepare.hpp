// A signal -> its inspiral in units of m: in the orbit's frame, cut, and checked against what was stated.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <utility>

#include "periastron/measure/checks.hpp"
#include "periastron/measure/detail/pipeline/split.hpp"
#include "periastron/measure/detail/precession/interpolate.hpp"
#include "periastron/measure/find_inspiral.hpp"
#include "periastron/measure/precession.hpp"

namespace periastron::detail {

/// How a signal has fared so far.
struct Outcome {
  Status status = Status::ok;
  std::string reason = {};
  LikelyCause cause = LikelyCause::none;
  Diagnostics diagnostics = {};

  bool is_ok() const { return status == Status::ok; }

  /// Whether it has failed only because it holds too little, and not because something is wrong with it.
  bool holds_too_little() const {
    return status == Status::too_short || status == Status::no_oscillation ||
           status == Status::undersampled || status == Status::no_convergence;
  }

  /// Takes over what a stage says, and returns whether to go on.
  template <class Stage>
  bool take(const Stage& stage) {
    status = stage.status;
    reason = stage.reason;
    diagnostics.merge(stage.diagnostics);
    return is_ok();
  }

  bool take_check(const RunCheck& check) {
    if (cause == LikelyCause::none) cause = check.cause;
    return take(check);
  }
};

/// What an estimator takes.
struct Stretch {
  Signal signal;  ///< In the orbit's frame.
  Inspiral inspiral = {};
  Outcome outcome = {};
  /// The error of m/R, if the radius of a wave was estimated.
  std::optional<double> inverse_radius_err = {};
};

/// Spins that cancel in the plane leave it at rest, but still put their lines into the frequency.
inline bool has_tilted_spins(const Run& run) {
  constexpr double most_tilted_spin =
      0.04;  // For equal masses, as much as a run may have in all and be aligned.
  if (!run.spin_vectors || !run.mass_ratio) return false;
  const auto& [chi1, chi2] = *run.spin_vectors;
  return *run.mass_ratio * std::hypot(chi1[0], chi1[1]) + std::hypot(chi2[0], chi2[1]) >
         (1 + *run.mass_ratio) * most_tilted_spin;
}

/// The run with the spin in the plane that its axis's motion shows, as if that were all the heavier body's.
/// The K that is expected of it then allows for that spin.
inline Run with_spin_by_motion(Run run, const std::vector<PlaneSample>& plane) {
  const double q = run.mass_ratio.value_or(1);
  run.in_plane_spin =
      std::max(q, 1.0) / (1 + q) * std::abs(precession::spin_by_motion(plane[plane.size() / 4]));
  return run;
}

inline constexpr const char* what_precession_gives =
    " If precession is allowed, K and e are measured in the moving plane, with the precession frequency.";

/// The times in `options` are in the unit of the user's run.
inline Stretch prepare(const Signal& signal, InspiralOptions options) {
  for (std::optional<double>* time : {&options.from, &options.to}) {
    if (*time) **time = **time * signal.scale + signal.delay;
  }
  Stretch stretch{signal};
  Inspiral& inspiral = stretch.inspiral;
  Outcome& outcome = stretch.outcome;

  WaveFrame frame = wave_frame(*signal.run);
  const bool is_refused = frame.is_precessing && !options.allow_precession;
  if (frame.run && !is_refused) stretch.signal.run = std::make_shared<const Run>(std::move(*frame.run));
  const Run& run = *stretch.signal.run;
  outcome.diagnostics = diagnostics_of(*signal.resolution);
  outcome.diagnostics.merge(diagnostics_of(run));
  if (is_refused) {
    outcome.status = inspiral.status = Status::precessing;
    outcome.reason = inspiral.reason = frame.reason + what_precession_gives;
    return stretch;
  }

  if (is_clock_unit(run.time_unit) && !run.total_mass) {
    outcome.status = inspiral.status = Status::bad_units;
    outcome.reason = inspiral.reason =
        "The times are in seconds or milliseconds, so the total mass is needed, such as 60Msun.";
    return stretch;
  }

  inspiral = cut_inspiral(run, options);
  if (inspiral.status == Status::bad_units && is_clock_unit(run.time_unit))
    inspiral.reason +=
        " In that unit, the mass given is " + mass_text(inspiral.total_mass, run.time_unit, 4) + '.';
  if (inspiral.status == Status::precessing) inspiral.reason += what_precession_gives;
  inspiral.is_precessing =
      inspiral.is_precessing || frame.is_precessing || (options.allow_precession && has_tilted_spins(run));
  if (!outcome.take(inspiral)) return stretch;
  const RunCheck check = check_run(run, inspiral, options);
  outcome.take_check(check);
  inspiral.is_precessing = inspiral.is_precessing || check.is_precessing;
  if (outcome.is_ok() && inspiral.is_precessing) {
    inspiral = follow_precession(*signal.run, std::move(inspiral));
    outcome.take(inspiral);
    if (!run.in_plane_spin && inspiral.plane.front().has_axis())
      stretch.signal.run = std::make_shared<const Run>(with_spin_by_motion(run, inspiral.plane));
  } else if (outcome.is_ok() && has_tilted_spins(run)) {
    outcome.diagnostics.note(Code::plane_moves,
                             "The spins are tilted, but the plane stays put, so the run is taken as aligned. "
                             "If precession is allowed, the fit follows the spins too.");
  }
  return stretch;
}

}  // namespace periastron::detail
