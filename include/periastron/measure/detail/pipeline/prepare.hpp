// A signal -> its inspiral in units of m: in the orbit's frame, cut, and checked against what was stated.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <utility>

#include "periastron/measure/checks.hpp"
#include "periastron/measure/detail/pipeline/split.hpp"
#include "periastron/measure/find_inspiral.hpp"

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
    outcome.reason = inspiral.reason = frame.reason;
    return stretch;
  }

  inspiral = cut_inspiral(run, options);
  inspiral.is_precessing = inspiral.is_precessing || frame.is_precessing;
  if (!outcome.take(inspiral)) return stretch;
  const RunCheck check = check_run(run, inspiral, options);
  outcome.take_check(check);
  inspiral.is_precessing = inspiral.is_precessing || check.is_precessing;
  return stretch;
}

}  // namespace periastron::detail
