// From a fit to the points of a Measurement, with their corrections.
#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "periastron/core/detail/angles.hpp"
#include "periastron/core/frequency_grid.hpp"
#include "periastron/measure/conservative.hpp"
#include "periastron/measure/detail/corrections/large_e.hpp"
#include "periastron/measure/detail/inspiral_rates.hpp"
#include "periastron/measure/detail/precession/rows.hpp"
#include "periastron/measure/measure.hpp"

namespace periastron::detail {

using Frequencies = std::vector<Frequency<>>;

/// Gives each frequency a point with the measurement's own status.
inline Measurement without_K(Measurement result, const Frequencies& at) {
  for (const Frequency<>& frequency : at) {
    MeasuredPoint& point = result.points.emplace_back();
    point.m_omega = frequency.m_omega();
    point.status = result.status;
  }
  return result;
}

/// What either method gives: K from `lowest` to `highest`, and how fast the run evolves there.
struct FittedRange {
  double lowest;
  double highest;
  std::function<MeasuredPoint(const Frequency<>&)> point_at;
  std::function<InspiralRates(const Frequency<>&)> rates_at;
};

inline FittedRange fitted_range(const AdvanceCurve& curve) {
  const auto point_at = [&curve](const Frequency<>& frequency) {
    MeasuredPoint point;
    point.m_omega = frequency.m_omega();
    if (!curve.covers(frequency)) return point;
    point.status = Status::ok;
    point.K = curve.K(frequency);
    point.fit_terms = curve.error_terms(frequency);
    const InspiralSample sample = curve.at(frequency);
    point.e = sample.e;
    point.e_err = sample.e_err;
    point.mean_anomaly = point.radial_phase = wrapped_positive(sample.radial_phase);
    return point;
  };
  return {curve.m_omega_min(), curve.m_omega_max(), point_at,
          [&curve](const Frequency<>& frequency) { return rates_of(curve, frequency); }};
}

/// `inspirals` points to those that the windows were fitted to.
inline FittedRange fitted_range(const RefinedResult& refined, const Inspiral* inspirals) {
  const auto rates_at = [&refined, inspirals](const Frequency<>& frequency) {
    const auto nearer = [&](const RefinedPoint& a, const RefinedPoint& b) {
      return std::abs(a.extrapolation.m_omega - frequency.m_omega()) <
             std::abs(b.extrapolation.m_omega - frequency.m_omega());
    };
    return rates_of(inspirals[std::min_element(refined.points.begin(), refined.points.end(), nearer)->run],
                    frequency);
  };
  return {refined.row->m_omega_min, refined.row->m_omega_max,
          [&refined](const Frequency<>& frequency) { return refined.at(frequency); }, rates_at};
}

inline Measurement with_points(Measurement result, const Reading& reading, const FittedRange& range,
                               const Frequencies& at) {
  std::optional<Corrections> corrections;
  if (result.binary) corrections.emplace(*result.binary, reading);
  std::vector<double> uncorrected, without_limit;
  result.status = Status::outside_range;
  for (const Frequency<>& frequency : at.empty() ? round_frequencies(range.lowest, range.highest) : at) {
    MeasuredPoint point = range.point_at(frequency);
    point.e_kind = eccentricity_kind(reading.wave);
    if (point.K) result.status = Status::ok;
    if (point.K && corrections) {
      const InspiralRates rates = range.rates_at(frequency);
      if (!corrections->apply(point, rates))
        (correct_for_radiation_alone(point, reading, rates.chirp_rate) ? without_limit : uncorrected)
            .push_back(point.m_omega);
    }
    if (point.K_conservative && !reading.wave) point.coordinates_err = point.gauge_correction.value().error;
    result.points.push_back(point);
  }
  if (result.status != Status::ok) {
    result.reason = "No frequency asked for lies in the range where K holds, m Omega from " +
                    to_text(range.lowest, 4) + " to " + to_text(range.highest, 4) + ".";
  }
  if (!without_limit.empty()) {
    result.diagnostics.note(
        Code::no_circular_limit,
        "Up to m Omega = " + to_text(*std::max_element(without_limit.begin(), without_limit.end())) +
            " the orbit is too eccentric for a circular limit, so there is no K_conservative. K_eccentric is "
            "corrected for radiation alone: set it against a model at the run's own e.",
        {{"frequencies", without_limit.size()}});
  }
  if (!uncorrected.empty()) {
    result.diagnostics.note(Code::not_corrected,
                            "There is no K_conservative at " + std::to_string(uncorrected.size()) +
                                " of the frequencies, from m Omega = " +
                                to_text(*std::min_element(uncorrected.begin(), uncorrected.end())) +
                                ": the corrections do not hold so near the plunge, or in the near zone.",
                            {{"frequencies", uncorrected.size()}});
  }
  return result;
}

inline FittedRange fitted_range(const Analysis& analysis) {
  return analysis.fit ? fitted_range(analysis.fit->curve.value())
                      : fitted_range(analysis.refined.value(), &analysis.inspiral);
}

/// The binary whose corrections a signal gets. A precessing one gets none unless it shows its plane.
inline std::optional<Binary<>> correcting_binary(const Analysis& signal) {
  if (!signal.summary.is_precessing) return signal.summary.binary;
  return !signal.inspiral.plane.empty() && signal.inspiral.plane.front().has_axis() ? signal.aligned_part
                                                                                    : std::nullopt;
}

/// The points of one signal alone.
inline Measurement corrected(const Analysis& signal, const Frequencies& at) {
  Measurement summary = signal.summary;
  summary.diagnostics = diagnostics_of(summary);
  if (summary.status != Status::ok) return without_K(summary, at);
  summary.binary = correcting_binary(signal);
  Measurement result = with_points(summary, signal.reading, fitted_range(signal), at);
  if (!result.is_precessing) return result;
  result.binary.reset();
  for (MeasuredPoint& point : result.points) {
    if (point.K) precession::describe_precession(point, signal);
  }
  return result;
}

inline RefinedResult fit_windows(const Measurement& summary, const std::vector<Inspiral>& inspirals) {
  RefinedOptions options;
  options.binary = summary.binary;
  return refined_procedure(inspirals, options);
}

}  // namespace periastron::detail
