// Prepares and fits each signal once, and decides which of them a result draws on.
//
// An estimator has:
//
//   using Fit = ...;
//   static constexpr const char* quantity;  // "K" or "e", for messages
//   Fit fit(Stretch& stretch);              // of a stretch that is ok; it may refuse it in stretch.outcome
//   Role role(Stretch& first, const Signal& further, bool is_highest);  // of a resolution's further signal
#pragma once

#include <algorithm>
#include <iterator>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "periastron/measure/detail/pipeline/prepare.hpp"

namespace periastron::detail {

/// What becomes of a signal beside the first of its resolution.
enum class Role { unused, companion, replacement };

template <class Fit>
struct FittedSignal : Stretch {
  std::optional<Fit> fit = {};  ///< Present if the stretch could be prepared.
};

/// The signal whose values are reported, and then its companions. The first has the diagnostics of them all.
template <class Fit>
using FittedResolution = std::vector<FittedSignal<Fit>>;

/// Only the run's very first signal may throw. If another's arrays or masses are bad, it has that status.
template <class Estimator>
FittedSignal<typename Estimator::Fit> estimate_signal(const Signal& signal, const InspiralOptions& options,
                                                      const Estimator& estimator, bool may_throw) {
  const auto unreadable = [&](const std::exception& cause) {
    return FittedSignal<typename Estimator::Fit>{{signal, {}, {Status::unreadable, cause.what()}}};
  };
  try {
    FittedSignal<typename Estimator::Fit> fitted{prepare(signal, options)};
    if (fitted.outcome.is_ok()) fitted.fit.emplace(estimator.fit(fitted));
    return fitted;
  } catch (const InputError& cause) {
    if (may_throw) throw;
    return unreadable(cause);
  } catch (const DomainError& cause) {
    if (may_throw) throw;
    return unreadable(cause);
  }
}

template <class Estimator>
FittedResolution<typename Estimator::Fit> estimate_resolution(const Signal* begin, const Signal* end,
                                                              const InspiralOptions& options,
                                                              const Estimator& estimator, bool is_highest,
                                                              bool may_throw) {
  FittedResolution<typename Estimator::Fit> used;
  used.push_back(estimate_signal(*begin, options, estimator, may_throw));
  for (const Signal* signal = begin + 1; signal != end; ++signal) {
    const Role role = estimator.role(used.front(), *signal, is_highest);
    if (role == Role::unused) continue;
    auto further = estimate_signal(*signal, options, estimator, false);
    Outcome& first = used.front().outcome;
    Outcome& found = further.outcome;
    if (!found.is_ok()) {
      first.diagnostics.add({Code::signal_not_used,
                             found.holds_too_little() ? Severity::note : Severity::warning,
                             signal->name() + " is not used. " + found.reason});
    } else if (role == Role::companion) {
      first.diagnostics.merge(found.diagnostics, signal->name());
      used.push_back(std::move(further));
    } else {
      found.diagnostics.note(Code::signal_replaced, begin->name() + " gives no " + Estimator::quantity +
                                                        ". " + first.reason + ' ' + signal->name() +
                                                        " is measured in its place.");
      used.front() = std::move(further);
    }
  }
  return used;
}

/// The time that a signal covers, up to the user's last, in the unit of the user's run.
inline double duration_of(const Signal& signal, const InspiralOptions& options) {
  const auto& motion = signal.run->motion;
  const std::vector<double>& t = motion.index() == 0   ? std::get<Trajectory>(motion).body1.t
                                 : motion.index() == 1 ? std::get<PhaseSeries>(motion).t
                                                       : std::get<FrequencySeries>(motion).t;
  return t.empty()
             ? 0
             : std::min(t.back() / signal.scale, options.to.value_or(HUGE_VAL)) - t.front() / signal.scale;
}

/// The resolution whose values are reported, and then the others that have values, highest first. The first
/// signal of all has every diagnostic.
template <class Estimator>
std::vector<FittedResolution<typename Estimator::Fit>> estimate_signals(const std::vector<Signal>& signals,
                                                                        const InspiralOptions& options,
                                                                        const Estimator& estimator) {
  // The merger times of two resolutions differ by a few per cent.
  constexpr double least_share = 0.8;
  std::vector<FittedResolution<typename Estimator::Fit>> used, unfinished;
  Diagnostics said;
  const Signal* const last = signals.data() + signals.size();
  for (const Signal *begin = signals.data(), *end = begin; begin != last; begin = end) {
    while (end != last && end->resolution == begin->resolution) ++end;
    auto fitted = estimate_resolution(begin, end, options, estimator, used.empty(), begin == signals.data());
    const Stretch& first = fitted.front();
    const std::string& name =
        begin == signals.data() ? begin->resolution->resolution : begin->resolution->name;
    const auto is_longer = [&](const Signal& lower) {
      return lower.run->from_waveform == begin->run->from_waveform &&
             duration_of(*begin, options) < least_share * duration_of(lower, options);
    };
    if (used.empty() && !first.inspiral.plunge_time && std::any_of(end, last, is_longer)) {
      const double duration = duration_of(*begin, options);
      said.warn(Code::unfinished_resolution,
                (name.empty() ? "The highest resolution" : "The resolution " + name) +
                    " ends after a time of " + to_text(duration) +
                    ", well before a lower one. It is passed over as unfinished.",
                {{"duration", duration}});
      if (first.outcome.is_ok()) unfinished.push_back(std::move(fitted));
    } else if (used.empty() || first.outcome.is_ok()) {
      used.push_back(std::move(fitted));
      if (!used.front().front().outcome.is_ok()) break;
    } else {
      said.note(Code::resolutions, "The lower resolution " + name + " gives no " + Estimator::quantity +
                                       ". " + first.outcome.reason);
    }
  }
  // An unfinished resolution still shows the error of the next one.
  std::move(unfinished.rbegin(), unfinished.rend(), std::inserter(used, used.begin() + 1));

  Outcome& outcome = used.front().front().outcome;
  outcome.diagnostics.merge(said);
  if (outcome.is_ok() && used.size() == 1) {
    outcome.diagnostics.note(
        Code::one_resolution,
        std::string("There is ") + Estimator::quantity +
            " at one resolution only, so the simulation's own error is missing from the errors.");
  } else if (outcome.is_ok()) {
    const Run& other = *used[1].front().signal.resolution;
    outcome.diagnostics.note(Code::resolutions,
                             "resolution_err is the envelope of the difference from " +
                                 (other.resolution.empty() ? other.name : other.resolution) + ".",
                             {{"resolutions", used.size()}});
  }
  return used;
}

}  // namespace periastron::detail
