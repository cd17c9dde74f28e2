/// @file
/// The eccentricity and the mean anomaly of a run at one time or frequency, and the initial data for the next
/// run. Two orbits after the junk radiation are enough. docs/method/eccentricity.md has the method and the
/// signs.
///
/// ```cpp
/// SimulationOptions simulation;
/// simulation.duration = 1200;
/// EccentricityOptions options;
/// options.at_time = 0;
/// const EccentricityResult result = measure_eccentricity(simulate(simulation), options);
/// if (result.e) std::cout << result.e->value << " +- " << result.e->error << '\n';
/// ```
///
/// e is half the first harmonic of ln Omega, and the mean anomaly is 0 at its peaks. The errors cover
/// the noise, the model and, where the run has several resolutions, their difference. An orbit's e depends on
/// its coordinates.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "periastron/core/errors.hpp"
#include "periastron/core/estimate.hpp"
#include "periastron/core/frequency.hpp"
#include "periastron/core/run.hpp"
#include "periastron/measure/advance_curve.hpp"
#include "periastron/measure/fit_options.hpp"
#include "periastron/measure/inspiral.hpp"
#include "periastron/measure/measurement.hpp"
#include "periastron/measure/next_initial_data.hpp"
#include "periastron/measure/status.hpp"

namespace periastron {

/// Where to report, what to read, and what the next run is to be.
struct EccentricityOptions {
  /// The time, in the run's own unit. With neither this nor `at`: the run's reference time, or else the start
  /// of the fit.
  std::optional<double> at_time = {};
  /// The mean orbital frequency, in place of a time.
  std::optional<Frequency<>> at = {};
  /// The span of time to use, and whether to allow precession.
  InspiralOptions inspiral = {};
  /// Whose e to give: the orbit's or the waveform's. If absent, the orbit's where the run has one.
  std::optional<Source> source = {};
  /// What the run was started from, in place of Run::initial_data.
  std::optional<InitialData> initial_data = {};
  /// What the next run is to have at t = 0.
  RadialMotion target = {};
  /// For the whole-inspiral fit.
  FitOptions fit = {};
  /// Several times, in place of `at_time`. They are all read from one fit.
  std::vector<double> times = {};
  /// Several frequencies, in place of `at`.
  std::vector<Frequency<>> frequencies = {};
};

/// Which fit gave a result.
enum class EccentricityMethod {
  inspiral,   ///< The whole-inspiral fit, which measures K itself.
  short_run,  ///< A fit to eight orbits or fewer, with the K of `best` as a prior.
};

/// The values at one time or frequency. Each means what it does in EccentricityResult.
struct EccentricityPoint {
  Status status = Status::no_convergence;     ///< Whether there is an e, or a bound.
  std::string reason = {};                    ///< Why the status is not `ok`.
  std::optional<double> t = {};               ///< In the run's own unit.
  std::optional<double> m_omega = {};         ///< The mean orbital frequency.
  std::optional<Estimate> e = {};             ///< Half the first harmonic of ln Omega.
  std::optional<Estimate> mean_anomaly = {};  ///< 0 at periastron.
  std::optional<Estimate> radial_phase = {};  ///< The phase of that harmonic.
  std::optional<double> e_bound = {};         ///< Where no oscillation stands out.
  std::optional<Estimate> K = {};             ///< That of the fit.
  std::optional<Estimate> e_gw = {};          ///< The standard eccentricity of the waveform.
  std::optional<double> resolution_err = {};  ///< The part of e's error that is from the resolution.
};

/// What measure_eccentricity gives. Each error is one standard deviation. If several times or frequencies
/// were asked for, the values here are the first's, and `points` has them all.
struct EccentricityResult {
  std::string run;  ///< The run's name.
  /// `ok` if there is an e, and `no_oscillation` if there is only a bound.
  Status status = Status::no_convergence;
  std::string reason;             ///< Why the status is not `ok`.
  Source source = Source::orbit;  ///< What `e` and `mean_anomaly` were read from.
  /// Absent if there was no fit.
  std::optional<EccentricityMethod> method;

  std::optional<double> t;        ///< The time of the values below, in the run's own unit.
  std::optional<double> m_omega;  ///< The mean orbital frequency there.
  std::optional<Estimate> e;      ///< Half the first harmonic of ln Omega.
  /// 0 at periastron, and in [0, 2 pi). An orbit's is `radial_phase`. A waveform's is the standard one that
  /// goes with `e_gw`: linear in time between periastra, and so ahead of `radial_phase` by up to 0.1 rad.
  std::optional<Estimate> mean_anomaly;
  /// The phase of that harmonic, which speeds up smoothly, in [0, 2 pi).
  std::optional<Estimate> radial_phase;
  /// If no oscillation stands out: e is below this, by three errors.
  std::optional<double> e_bound;
  /// The K that the fit used there.
  std::optional<Estimate> K;

  /// The standard eccentricity of a waveform (Shaikh et al., arXiv:2302.11257), from the (2,2) frequency at
  /// periastron and apastron. Beside an orbit, it is that of the run's waveform at the same mean frequency.
  std::optional<Estimate> e_gw;

  /// What the run was started from, where that is known.
  std::optional<InitialData> initial_data;
  /// What to start the next run from. A note or a warning says why it is absent though `initial_data` is not.
  std::optional<InitialData> next;

  /// The data that were fitted, with the fit. Times are in units of `total_mass`.
  std::vector<InspiralSample> samples;
  double total_mass = 1;  ///< In the run's own unit.

  std::vector<std::string> notes;     ///< Each choice and assumption, one sentence each.
  std::vector<std::string> warnings;  ///< What may make the result wrong, one sentence each.
  Diagnostics diagnostics = {};       ///< What `notes` and `warnings` are rendered from.

  /// How far e lies from the next resolution's, as a smooth envelope over frequency. It is part of e's error.
  std::optional<double> resolution_err = {};
  EccentricityKind e_kind = EccentricityKind::orbit;  ///< Which eccentricity `e` is.
  std::vector<EccentricityPoint> points = {};         ///< One for each time or frequency, in their order.

  /// e with its kind, as best() and predict() take it. Throws DomainError if there is no e.
  Eccentricity eccentricity() const {
    if (!e) throw DomainError("there is no e: " + reason);
    return {e->value, e_kind};
  }
};

/// A run that gives no e comes back with a status and a reason. Throws DomainError for options out of range,
/// and InputError for a source that the run lacks or arrays that break the contract of core/time_series.hpp.
EccentricityResult measure_eccentricity(const Run& run, const EccentricityOptions& options = {});

/// "inspiral" or "short_run".
inline std::string to_string(EccentricityMethod method) {
  return method == EccentricityMethod::inspiral ? "inspiral" : "short_run";
}

}  // namespace periastron

#ifndef PERIASTRON_COMPILED
#include "periastron/measure/impl/eccentricity.ipp"
#endif
