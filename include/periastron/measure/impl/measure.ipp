#pragma once

#include "periastron/core/detail/config.hpp"
#include "periastron/measure/detail/combine/runs.hpp"
#include "periastron/measure/detail/combine/signals.hpp"
#include "periastron/measure/detail/pipeline/advance_estimator.hpp"
#include "periastron/measure/measure.hpp"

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

}  // namespace detail

PERIASTRON_INLINE Measurement report(const Analysis& analysis, const std::vector<Frequency<>>& at) {
  return detail::rendered(detail::combined(analysis, at));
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
  const bool by_windows = analyses.front().summary.method == Method::window;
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
