#pragma once

#include <cmath>
#include <optional>
#include <string>
#include <tuple>
#include <vector>

#include "periastron/core/detail/config.hpp"
#include "periastron/measure/detail/eccentricity/next_run.hpp"
#include "periastron/measure/detail/eccentricity/standard_definition.hpp"
#include "periastron/measure/detail/pipeline/eccentricity_estimator.hpp"
#include "periastron/measure/eccentricity.hpp"

namespace periastron {

namespace detail::eccentricity_fit {

using FittedCurve = FittedSignal<EccentricityCurve>;

/// The options, with a single time or frequency as a list of one.
inline EccentricityOptions checked(EccentricityOptions options) {
  if (options.at_time) options.times.insert(options.times.begin(), *options.at_time);
  if (options.at) options.frequencies.insert(options.frequencies.begin(), *options.at);
  if (!options.times.empty() && !options.frequencies.empty())
    throw DomainError("both a time and a frequency are given, and e is reported at one");
  for (const double time : options.times) {
    if (!std::isfinite(time)) throw_domain_error("the time", time, "finite");
  }
  if (options.source == Source::both)
    throw DomainError("e is read from one source, the orbit or the waveform");
  if (options.initial_data) require_valid(*options.initial_data);
  require_valid(options.target, "the target's e", "the target's mean anomaly");
  options.inspiral.least_orbits = rule::least_orbits;
  return options;
}

/// The signal's total mass, in the unit of the user's run.
inline double mass_in_run_unit(const Stretch& stretch) {
  return stretch.signal.run->total_mass.value_or(1) / stretch.signal.scale;
}

/// Where the options ask, or else at the run's reference time, or else at the start of the fit.
inline std::vector<Moment> moments_of(FittedCurve& fitted, const EccentricityOptions& options,
                                      Diagnostics& said) {
  std::vector<Moment> moments;
  moments.reserve(options.times.size() + options.frequencies.size());
  for (const double time : options.times) moments.push_back({time / mass_in_run_unit(fitted)});
  for (const Frequency<>& frequency : options.frequencies) moments.push_back({0, frequency.m_omega()});
  if (!moments.empty()) return moments;
  if (!fitted.outcome.is_ok()) return {{}};
  if (const std::optional<double> time = fitted.signal.run->reference_time) {
    const Moment reference{*time / fitted.inspiral.total_mass};
    if (fitted.fit->read(reference).status != Status::outside_range) {
      said.note(Code::moment, "The values are for the run's reference time.");
      return {reference};
    }
    said.note(Code::moment, "The run's reference time, " + to_text(*time) + ", is out of the fit's reach.");
  }
  said.note(Code::moment, "The values are for the start of the fit.");
  return {{fitted.inspiral.frequency.t.front()}};
}

/// The values of one signal alone.
inline EccentricityPoint point_of(const Answer& answer, double mass) {
  EccentricityPoint point{answer.status, answer.reason};
  if (!answer.state) return point;
  const RadialState& state = *answer.state;
  point.t = state.t * mass;
  point.m_omega = state.m_omega;
  if (std::isfinite(state.K.error)) point.K = state.K;
  if (answer.status == Status::no_oscillation) {
    point.e_bound = answer.e_bound;
  } else {
    point.e = state.e;
    point.mean_anomaly = point.radial_phase = {wrapped_positive(state.l.value), state.l.error};
  }
  return point;
}

/// e_gw is that of the wave at the same mean frequency. `wave` may be the point's own signal.
inline void add_standard_values(EccentricityPoint& point, EccentricityCurve& wave, const Answer& own,
                                bool is_own, Diagnostics& said) {
  const Answer answer = is_own ? own : wave.read({0, point.m_omega});
  if (answer.status != Status::ok) {
    if (said.find(Code::no_e_gw) == nullptr)
      said.note(Code::no_e_gw, "The waveform gives no e_gw. " + answer.reason);
    return;
  }
  point.e_gw = standard_eccentricity(wave.samples(), *answer.state, wave.expected());
  if (is_own) point.mean_anomaly = standard_mean_anomaly(*answer.state, wave.expected());
  if (wave.expected().wave() == WaveKind::psi4 && said.find(Code::e_gw) == nullptr)
    said.note(Code::e_gw,
              "e_gw is defined on the strain. It was converted from Psi4, and its error includes that.");
}

/// Adds the difference from another resolution to the errors. `other` is its answer at the same moment.
inline void add_resolution_error(EccentricityPoint& point, const Envelope& envelope, const Answer& other) {
  std::optional<double> share = envelope(point.m_omega.value());
  // Where the fits are carried back, the envelope has no node.
  if (other.state) share = std::max(share.value_or(0), std::abs(other.state->e.value / point.e->value - 1));
  if (!share) return;
  point.resolution_err = *share * point.e->value;
  for (std::optional<Estimate>* e : {&point.e, &point.e_gw}) {
    if (*e) (*e)->error = std::hypot((*e)->error, *share * (*e)->value);
  }
  // The oscillation is a vector, which may as well be off across itself.
  const double turn = std::max(
      std::atan(*share),
      other.status == Status::ok ? std::abs(wrapped(other.state->l.value - point.radial_phase->value)) : 0);
  for (Estimate* phase : {&*point.mean_anomaly, &*point.radial_phase})
    phase->error = std::hypot(phase->error, turn);
}

inline void describe_points(EccentricityResult& result) {
  double earliest = HUGE_VAL, widest = 0;
  for (const EccentricityPoint& point : result.points) {
    earliest = std::min(earliest, point.t.value_or(HUGE_VAL));
    widest = std::max(widest, point.radial_phase.value_or(Estimate{}).error);
  }
  const double start = result.samples.empty() ? -HUGE_VAL : result.samples.front().t * result.total_mass;
  if (earliest < start) {
    result.diagnostics.note(
        Code::moment,
        "The fit starts at t = " + to_text(start) +
            ", and was carried back with the known decay and advance. The errors include that.",
        {{"t", start}});
  }
  if (widest > 1) {
    result.diagnostics.warn(
        Code::anomaly_undetermined,
        "The mean anomaly is not determined: its error is " + to_text(widest, 2) + " rad.",
        {{"error", widest}});
  }
  const EccentricityPoint& p = result.points.front();
  std::tie(result.status, result.reason, result.t, result.m_omega, result.e, result.mean_anomaly,
           result.radial_phase, result.e_bound, result.K, result.e_gw, result.resolution_err) =
      std::tie(p.status, p.reason, p.t, p.m_omega, p.e, p.mean_anomaly, p.radial_phase, p.e_bound, p.K,
               p.e_gw, p.resolution_err);
}

}  // namespace detail::eccentricity_fit

PERIASTRON_INLINE EccentricityResult measure_eccentricity(const Run& run, const EccentricityOptions& given) {
  using namespace detail::eccentricity_fit;
  const EccentricityOptions options = checked(given);
  EccentricityResult result;
  result.run = run.name;
  result.source = options.source.value_or(run.from_waveform ? Source::waveform : Source::orbit);
  result.initial_data = options.initial_data ? options.initial_data : run.initial_data;
  if (result.initial_data) result.initial_data = in_convention_of(run, *result.initial_data);
  auto resolutions = estimate_signals(signals_for_e(run, result.source, result.initial_data.has_value()),
                                      options.inspiral, EccentricityEstimator{options.fit});
  // The second signal, if there is one, is of the other kind.
  FittedCurve &own = resolutions.front().front(), &other = resolutions.front().back();
  const bool of_wave = result.source == Source::waveform;
  result.diagnostics = own.outcome.diagnostics;
  result.total_mass = mass_in_run_unit(own);
  result.e_kind = eccentricity_kind(of_wave ? std::optional(own.signal.run->wave_kind) : std::nullopt);

  std::optional<detail::Envelope> envelope;
  for (const Moment& moment : moments_of(own, options, result.diagnostics)) {
    const Answer answer =
        own.outcome.is_ok() ? own.fit->read(moment) : Answer{own.outcome.status, own.outcome.reason};
    EccentricityPoint& point = result.points.emplace_back(point_of(answer, result.total_mass));
    if (!point.e) continue;
    if (of_wave || &other != &own)
      add_standard_values(point, *(of_wave ? own : other).fit, answer, of_wave, result.diagnostics);
    if (resolutions.size() < 2) continue;
    EccentricityCurve& lower = *resolutions[1].front().fit;
    const Answer at_lower = lower.read(moment);
    add_resolution_error(point, envelope ? *envelope : envelope.emplace(change_of_e(*own.fit, lower)),
                         at_lower);
  }
  if (own.outcome.is_ok()) {
    result.method = own.fit->method();
    result.samples = own.fit->samples();
  }
  describe_points(result);
  if (result.e && resolutions.size() > 1 && !result.resolution_err)
    result.diagnostics.note(
        Code::one_resolution,
        "The other resolution has no e there, so the simulation's own error is missing from the errors.");

  // Initial data are the orbit's, so the orbit is read for them wherever there is one.
  if (result.initial_data && result.method)
    add_next(result, run, *(of_wave ? other : own).fit, options.target);
  if (options.target.e > 0 && !result.initial_data)
    result.diagnostics.warn(Code::no_next_data,
                            "There is a target, but the present initial data are not known.");
  if (own.fit) result.diagnostics.merge(own.fit->diagnostics());
  if (&other != &own) result.diagnostics.merge(other.fit->diagnostics(), other.signal.name());
  return detail::rendered(std::move(result));
}

}  // namespace periastron
