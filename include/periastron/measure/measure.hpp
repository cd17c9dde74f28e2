/// @file
/// From a run to K in one call.
///
/// ```cpp
/// const Measurement result = measure(read_run("my_run"));
/// for (const MeasuredPoint& point : result.points)
///   if (point.K) std::cout << point.m_omega << ' ' << point.K->value << ' ' << point.K->error << '\n';
/// ```
///
/// A run that has no K gives a status and a reason. Only arrays that break the contract of
/// core/time_series.hpp (InputError) and impossible masses, spins or options (DomainError) throw.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "periastron/core/run.hpp"
#include "periastron/measure/circular_limit.hpp"
#include "periastron/measure/conservative.hpp"
#include "periastron/measure/find_inspiral.hpp"
#include "periastron/measure/inspiral_fit.hpp"
#include "periastron/measure/measurement.hpp"
#include "periastron/measure/reading.hpp"
#include "periastron/measure/refined_procedure.hpp"

namespace periastron {

/// How to measure. The defaults need no knowledge of the run.
struct MeasureOptions {
  Method method = Method::inspiral;  ///< One fit to the whole inspiral, or the paper's windows.
  /// Where to report K. If empty, at round frequencies over the range in which it holds.
  std::vector<Frequency<>> at;
  InspiralOptions inspiral;  ///< The span of time to use, and whether to allow precession.
  FitOptions fit = {};       ///< For Method::inspiral.
};

/// A measurement with the stages that led to it.
struct Analysis {
  Measurement measurement;               ///< At the frequencies that were asked for.
  Inspiral inspiral;                     ///< The stretch of Omega(t) that was fitted.
  std::optional<InspiralFit> fit;        ///< For Method::inspiral.
  std::optional<RefinedResult> refined;  ///< For Method::window.

  /// The measurement without its points: all that holds at every frequency. report() starts from it.
  Measurement summary = {};
  Reading reading = {};  ///< Whether `inspiral` is an orbit's or a wave's, and at what radius.
  /// The run's further waveforms that have a K. Their `measurement` is empty: report() gives it.
  std::vector<Analysis> waveforms = {};
  /// The other resolutions that have a K, in the same form. The first gives `resolution_err`.
  std::vector<Analysis> lower_resolutions = {};
  /// If the run precesses: the binary with its mean spins along the axis, whose corrections are used.
  std::optional<Binary<>> aligned_part = {};
};

/// K of one run at each frequency, and K_conservative too if the run has its mass ratio and both spins.
///
/// K and e are those of `run.motion`. K_conservative also draws on `run.waveforms`, and its error on
/// `run.lower_resolutions`. The run is cross-checked (see checks.hpp): read Measurement::warnings.
Measurement measure(const Run& run, const MeasureOptions& options = {});

/// K from plain arrays: the times t/m, and the instantaneous orbital frequency m Omega at each.
Measurement measure(const std::vector<double>& t, const std::vector<double>& omega,
                    const MeasureOptions& options = {});

/// measure(), keeping the stages: for plots, residuals, and K at further frequencies.
Analysis analyse(const Run& run, const MeasureOptions& options = {});

/// The result of analyse() at other frequencies, with no new fit. An empty list means what it does in
/// MeasureOptions.
Measurement report(const Analysis& analysis, const std::vector<Frequency<>>& at = {});

/// The result of each resolution by itself, without `resolution_err`: first that of report(), and then the
/// others that have a K. All are at the same frequencies, and Measurement::resolution names each.
std::vector<Measurement> report_resolutions(const Analysis& analysis,
                                            const std::vector<Frequency<>>& at = {});

/// One result from several runs of one binary. Method::inspiral extrapolates to e = 0 (see circular_limit),
/// and Method::window takes the best run at each of its three frequencies. A run without a K is left out with
/// a note. Throws InputError if there are no runs, if they state different binaries, or if one precesses.
Measurement measure_together(const std::vector<Run>& runs, const MeasureOptions& options = {});

/// measure_together() for runs that were analysed already, all by one method.
Measurement report_together(const std::vector<Analysis>& analyses, const std::vector<Frequency<>>& at = {});

/// The rows of a run that has no K, such as one that could not be read: one for each of `options.at`.
Measurement failed_measurement(const std::string& run, Status status, const std::string& reason,
                               const MeasureOptions& options = {});

}  // namespace periastron

#ifndef PERIASTRON_COMPILED
#include "periastron/measure/impl/measure.ipp"
#endif
