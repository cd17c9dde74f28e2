#pragma once

#include "periastron/core/detail/config.hpp"
#include "periastron/measure/detail/combine/runs.hpp"
#include "periastron/measure/detail/combine/signals.hpp"
#include "periastron/measure/detail/pipeline/advance_estimator.hpp"
#include "periastron/measure/measure.hpp"
#include "periastron/measure/stored.hpp"

namespace periastron {
namespace detail {

inline Measurement report_windows_together(const std::vector<Analysis>& analyses, const Frequencies& at) {
  std::vector<Measurement> summaries;
  std::vector<Inspiral> inspirals;
  for (const Analysis& analysis : analyses) {
    const Measurement& first = analyses.front().summary;
    if (analysis.summary.wave_kind != first.wave_kind) {
      throw InputError(
          analysis.summary.run + " and " + first.run +
          " cannot be measured together by windows: one is a waveform, and one an orbit or another "
          "kind of waveform");
    }
    summaries.push_back(analysis.summary);
    inspirals.push_back(analysis.inspiral);
  }
  Measurement result = describe_together(summaries);
  const RefinedResult refined = fit_windows(result, inspirals);
  result.status = refined.status;
  result.reason = refined.reason;
  result.diagnostics.merge(refined.diagnostics);
  if (!refined.row) return without_K(result, at);
  // Runs that were read at different radii have no one radius.
  Reading reading = analyses[refined.points.front().run].reading;
  for (const RefinedPoint& point : refined.points) {
    if (analyses[point.run].reading.radius != reading.radius) reading.radius.reset();
  }
  reading.wave = result.wave_kind;
  return with_points(result, reading, fitted_range(refined, inspirals.data()), at);
}

/// Those of a stored result's points that are asked for.
inline Measurement stored_points(const Measurement& stored, const Frequencies& at) {
  Measurement result = stored;
  result.diagnostics = diagnostics_of(stored);
  if (at.empty()) return result;
  result.points.clear();
  result = without_K(std::move(result), at);
  if (stored.status != Status::ok) return result;
  result.status = Status::outside_range;
  for (MeasuredPoint& point : result.points) {
    const MeasuredPoint* const found = point_at(stored, point.m_omega);
    point =
        found != nullptr ? *found : MeasuredPoint{point.m_omega, Status::outside_range, {}, {}, {}, {}, {}};
    if (point.K) result.status = Status::ok;
  }
  if (result.status != Status::ok)
    result.reason =
        "A stored result has K only at the frequencies that it was stored with, and none of those is asked "
        "for.";
  return result;
}

}  // namespace detail

PERIASTRON_INLINE Measurement report(const Analysis& analysis, const std::vector<Frequency<>>& at) {
  return detail::rendered(is_stored(analysis) ? detail::stored_points(analysis.summary, at)
                                              : detail::combined(analysis, at));
}

PERIASTRON_INLINE std::vector<Measurement> report_resolutions(const Analysis& analysis,
                                                              const std::vector<Frequency<>>& at) {
  if (is_stored(analysis)) return {report(analysis, at)};
  std::vector<Measurement> results = {detail::rendered(detail::joined(analysis, at))};
  for (const Analysis& lower : analysis.lower_resolutions) {
    Measurement& result =
        results.emplace_back(detail::rendered(detail::joined(lower, frequencies_of(results.front()))));
    if (result.resolution.empty()) result.resolution = result.run;
    result.run = analysis.summary.run;
  }
  return results;
}

PERIASTRON_INLINE Analysis analyse(const Run& run, const MeasureOptions& options) {
  Analysis analysis = detail::fit_run(run, options);
  analysis.measurement = report(analysis, options.at);
  return analysis;
}

PERIASTRON_INLINE Measurement measure(const Run& run, const MeasureOptions& options) {
  return analyse(run, options).measurement;
}

PERIASTRON_INLINE Measurement measure(const std::vector<double>& t, const std::vector<double>& omega,
                                      const MeasureOptions& options) {
  Run run;
  run.motion = FrequencySeries{t, omega};
  run.total_mass = 1;
  return measure(run, options);
}

PERIASTRON_INLINE Measurement report_together(const std::vector<Analysis>& analyses,
                                              const std::vector<Frequency<>>& at) {
  if (analyses.empty()) throw InputError("there are no runs to measure together");
  std::vector<Measurement> each;
  Diagnostics said;
  const bool by_windows = analyses.front().summary.method == Method::window &&
                          std::none_of(analyses.begin(), analyses.end(), is_stored);
  for (const Analysis& analysis : analyses) {
    each.push_back(by_windows ? analysis.summary : report(analysis, at));
    said.merge(each.back().diagnostics.only(Severity::note), each.back().run);
  }
  Measurement result = by_windows ? detail::report_windows_together(analyses, at) : circular_limit(each);
  said.merge(result.diagnostics);
  result.diagnostics = said;
  return detail::rendered(std::move(result));
}

PERIASTRON_INLINE Measurement measure_together(const std::vector<Run>& runs, const MeasureOptions& options) {
  std::vector<Analysis> analyses;
  analyses.reserve(runs.size());
  for (const Run& run : runs) analyses.push_back(detail::fit_run(run, options));
  return report_together(analyses, options.at);
}

PERIASTRON_INLINE Measurement failed_measurement(const std::string& run, Status status,
                                                 const std::string& reason, const MeasureOptions& options) {
  return detail::without_K({run, options.method, status, reason, {}, {}, {}}, options.at);
}

}  // namespace periastron
