// From a run to K in one call.
//
//   const Measurement result = measure(read_run("my_run"));
//   for (const MeasuredPoint& point : result.points)
//     if (point.K) std::cout << point.m_omega << ' ' << point.K->value << ' ' << point.K->error << '\n';
//
// A run that has no K gives a status and a reason. Only arrays that break the contract of
// core/time_series.hpp (InputError) and impossible masses, spins or options (DomainError) throw.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "periastron/core/run.hpp"
#include "periastron/measure/circular_limit.hpp"
#include "periastron/measure/conservative.hpp"
#include "periastron/measure/detail/frequency_grid.hpp"
#include "periastron/measure/detail/inspiral_rates.hpp"
#include "periastron/measure/find_inspiral.hpp"
#include "periastron/measure/inspiral_fit.hpp"
#include "periastron/measure/measurement.hpp"
#include "periastron/measure/refined_procedure.hpp"

namespace periastron {

struct MeasureOptions {
  Method method = Method::inspiral;
  /// Where to report K. If empty, at round frequencies over the range in which it holds.
  std::vector<Frequency<>> at;
  InspiralOptions inspiral;
};

/// A measurement with the stages that led to it.
struct Analysis {
  Measurement measurement;
  Inspiral inspiral;
  std::optional<InspiralFit> fit;        ///< For Method::inspiral.
  std::optional<RefinedResult> refined;  ///< For Method::window.
};

namespace detail {

inline void append_notes(std::vector<std::string>& notes, const std::vector<std::string>& more,
                         const std::string& prefix = {}) {
  for (const std::string& note : more) notes.push_back(prefix + note);
}

/// A run has a binary only if q and both spins are known: a spin is never assumed to be zero.
inline std::optional<Binary<>> binary_of(const Run& run, const Inspiral& inspiral) {
  if (!run.mass_ratio || !run.chi1 || !run.chi2) return std::nullopt;
  const auto binary = Binary<>::from_mass_ratio(*run.mass_ratio, *run.chi1, *run.chi2);
  return inspiral.is_precessing ? std::nullopt : std::optional(binary);
}

inline void set_failure(Measurement& result, Status status, const std::string& reason,
                        const MeasureOptions& options) {
  result.status = status;
  result.reason = reason;
  for (const Frequency<>& frequency : options.at) {
    result.points.emplace_back();
    result.points.back().m_omega = frequency.m_omega();
    result.points.back().status = status;
  }
}

/// Fills in the points of a method that holds from `lowest` to `highest`, with their corrections.
template <class PointAt, class RatesAt>
void set_points(Measurement& result, double lowest, double highest, const MeasureOptions& options,
                bool from_waveform, const PointAt& point_at, const RatesAt& rates_at) {
  std::optional<Corrections> corrections;
  if (result.binary) corrections.emplace(*result.binary, from_waveform);
  std::vector<double> uncorrected;
  result.status = Status::outside_range;
  for (const Frequency<>& frequency : options.at.empty() ? round_frequencies(lowest, highest) : options.at) {
    MeasuredPoint point = point_at(frequency);
    if (point.K) result.status = Status::ok;
    if (point.K && corrections && !corrections->apply(point, rates_at(frequency)))
      uncorrected.push_back(point.m_omega);
    result.points.push_back(point);
  }
  if (result.status != Status::ok) {
    result.reason = "No frequency asked for lies in the range where K holds, m Omega from " +
                    to_text(lowest, 4) + " to " + to_text(highest, 4) + ".";
  }
  if (!uncorrected.empty()) {
    result.notes.push_back("There is no K_conservative at " + std::to_string(uncorrected.size()) +
                           " of the frequencies, from m Omega = " +
                           to_text(*std::min_element(uncorrected.begin(), uncorrected.end())) +
                           ": the corrections do not hold so near the plunge, or above e = 0.5.");
  }
}

inline void report_fit(Measurement& result, const InspiralFit& fit, const MeasureOptions& options,
                       bool from_waveform) {
  append_notes(result.notes, fit.notes);
  if (!fit.curve) return set_failure(result, fit.status, fit.reason, options);
  const AdvanceCurve& curve = *fit.curve;
  const auto point_at = [&](const Frequency<>& frequency) {
    MeasuredPoint point;
    point.m_omega = frequency.m_omega();
    if (!curve.covers(frequency)) return point;
    point.status = Status::ok;
    point.K = curve.K(frequency);
    point.e = curve.eccentricity(frequency);
    return point;
  };
  set_points(result, curve.m_omega_min(), curve.m_omega_max(), options, from_waveform, point_at,
             [&](const Frequency<>& frequency) { return rates_of(curve, frequency); });
}

inline RefinedResult report_windows(Measurement& result, const std::vector<Inspiral>& inspirals,
                                    const MeasureOptions& options, bool from_waveform) {
  RefinedOptions refined_options;
  refined_options.binary = result.binary;
  RefinedResult refined = refined_procedure(inspirals, refined_options);
  append_notes(result.notes, refined.notes);
  if (!refined.row) {
    set_failure(result, refined.status, refined.reason, options);
    return refined;
  }
  const auto rates_at = [&](const Frequency<>& frequency) {
    const auto nearer = [&](const RefinedPoint& a, const RefinedPoint& b) {
      return std::abs(a.extrapolation.m_omega - frequency.m_omega()) <
             std::abs(b.extrapolation.m_omega - frequency.m_omega());
    };
    return rates_of(inspirals[std::min_element(refined.points.begin(), refined.points.end(), nearer)->run],
                    frequency);
  };
  set_points(
      result, refined.row->m_omega_min, refined.row->m_omega_max, options, from_waveform,
      [&](const Frequency<>& frequency) { return refined.at(frequency); }, rates_at);
  return refined;
}

}  // namespace detail

/// measure(), keeping the stages: for plots, residuals, and K at further frequencies.
inline Analysis analyse(const Run& run, const MeasureOptions& options = {}) {
  Analysis analysis;
  analysis.inspiral = find_inspiral(run, options.inspiral);
  Measurement& result = analysis.measurement;
  result.run = run.name;
  result.method = options.method;
  result.binary = detail::binary_of(run, analysis.inspiral);
  result.notes = run.notes;
  detail::append_notes(result.notes, analysis.inspiral.notes);
  if (result.binary && *run.mass_ratio < 0.999) {
    result.notes.emplace_back(
        "Body 2 is the heavier, so q and the spins are reported with the bodies exchanged.");
  }
  if (analysis.inspiral.status != Status::ok) {
    detail::set_failure(result, analysis.inspiral.status, analysis.inspiral.reason, options);
  } else if (options.method == Method::inspiral) {
    analysis.fit = fit_inspiral(analysis.inspiral);
    detail::report_fit(result, *analysis.fit, options, run.from_waveform);
  } else {
    analysis.refined = detail::report_windows(result, {analysis.inspiral}, options, run.from_waveform);
  }
  return analysis;
}

/// K of one run at each frequency, and K_conservative too if the run has its mass ratio and both spins.
inline Measurement measure(const Run& run, const MeasureOptions& options = {}) {
  return analyse(run, options).measurement;
}

/// One result from several runs of one binary. Method::inspiral extrapolates to e = 0 (see circular_limit),
/// and Method::window takes the best run at each of its three frequencies. A run without a K is left out with
/// a note. Throws InputError if there are no runs, or if they state different binaries.
inline Measurement measure_together(const std::vector<Run>& runs, const MeasureOptions& options = {}) {
  if (runs.empty()) throw InputError("there are no runs to measure together");
  if (options.method == Method::inspiral) {
    std::vector<Measurement> each;
    std::vector<std::string> notes;
    for (const Run& run : runs) {
      each.push_back(measure(run, options));
      detail::append_notes(notes, each.back().notes, run.name + ": ");
    }
    Measurement result = circular_limit(each);
    result.notes.insert(result.notes.begin(), notes.begin(), notes.end());
    return result;
  }

  Measurement result;
  result.method = Method::window;
  std::vector<Inspiral> inspirals;
  std::string first_known;
  for (const Run& run : runs) {
    if (run.from_waveform != runs.front().from_waveform) {
      throw InputError(run.name + " and " + runs.front().name +
                       " cannot be measured together: one is a waveform, and one an orbit");
    }
    inspirals.push_back(find_inspiral(run, options.inspiral));
    result.run += (inspirals.size() > 1 ? " + " : "") + run.name;
    detail::append_notes(result.notes, run.notes, run.name + ": ");
    detail::append_notes(result.notes, inspirals.back().notes, run.name + ": ");
    const std::optional<Binary<>> binary = detail::binary_of(run, inspirals.back());
    if (binary && !result.binary) {
      result.binary = binary;
      first_known = run.name;
    } else if (binary && !same_binary(*result.binary, *binary)) {
      throw InputError(run.name + " and " + first_known + " are of different binaries");
    }
  }
  detail::report_windows(result, inspirals, options, runs.front().from_waveform);
  return result;
}

}  // namespace periastron
