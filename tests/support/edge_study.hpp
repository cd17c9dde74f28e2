// Seeded runs at the edges of the range: long, short, wide, very eccentric, and of extreme mass ratio.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <optional>
#include <random>
#include <string>

#include "periastron/measure/eccentricity.hpp"
#include "periastron/measure/measure.hpp"
#include "periastron/simulate/simulate.hpp"
#include "periastron/theory/eob.hpp"
#include "periastron/theory/predict.hpp"
#include "support/geodesic.hpp"

namespace support {

/// A run from the simulator or, if it has one, from a geodesic. None has noise.
struct EdgeCase {
  periastron::SimulationOptions options;
  std::optional<Geodesic> geodesic;
  double E = 0;  ///< The geodesic's.
  double per_turn = 0;

  /// Whether K is promised for its eccentricity.
  bool is_in_range() const {
    return geodesic ? E > 0 && E <= (options.waveform ? 0.7 : 0.8) : options.eccentricity > 0;
  }
  periastron::Run run() const {
    return geodesic ? geodesic->run(options.orbits.value(), per_turn, options.waveform)
                    : periastron::simulate(options);
  }
};

inline EdgeCase edge_case(std::uint64_t number, double most_orbits = 1e4) {
  using namespace periastron;
  std::mt19937_64 engine(number);
  const auto uniform = [&](double low, double high) {
    return low + (high - low) * std::ldexp(static_cast<double>(engine() >> 11U), -53);
  };
  const auto log_uniform = [&](double low, double high) { return low * std::pow(high / low, uniform(0, 1)); };

  EdgeCase result;
  SimulationOptions& options = result.options;
  const bool is_geodesic = number % 3 == 0;
  const double kind = uniform(0, 1), size = uniform(0, 1);
  const double e = size < 0.06  ? 0
                   : size < 0.4 ? log_uniform(1e-4, 0.1)
                                : uniform(0.1, is_geodesic ? 0.9 : 0.5);
  if (kind > 0.5) options.waveform = kind > 0.85 ? WaveKind::psi4 : WaveKind::strain;
  // Long runs take nearly all the time, so they are drawn less often.
  options.orbits = 3 * std::pow(most_orbits / 3, std::pow(uniform(0, 1), 2));
  result.per_turn = log_uniform(20, 60);
  if (is_geodesic) {
    result.E = e;
    result.geodesic.emplace(log_uniform(8 + 2 * e, 460 * (1 - e * e)), e);
    // At most a million samples.
    options.orbits = std::min(
        *options.orbits, 1e6 * result.geodesic->m_omega() / (result.per_turn * result.geodesic->omega(0)));
    options.start = Frequency<>::from_m_omega(result.geodesic->m_omega());
    return result;
  }
  const double q = std::pow(1e6, std::pow(uniform(0, 1), 1.5)), chi1 = uniform(-0.9, 0.9);
  options.binary = Binary<>::from_mass_ratio(q, chi1, uniform(-0.9, 0.9));
  options.eccentricity = e;
  const double highest = 0.02 * (1 - e),
               start = highest * std::pow(1e-4 / highest, std::pow(uniform(0, 1), 2));
  options.start = Frequency<>::from_m_omega(start);
  // Enough samples at periastron, at the frequency that the run will reach.
  const double left = std::pow(start, -5.0 / 3) - 64 * Geodesic::pi * options.binary.symmetric_mass_ratio() *
                                                      *options.orbits * (1 + 20 * e * e);
  const double fastest = std::max(start * std::exp(3 * e), left > 250 ? 1.2 * std::pow(left, -0.6) : 0.045);
  options.step = 2 * Geodesic::pi / (fastest * result.per_turn);
  options.orbits = std::min(*options.orbits, 1e6 * options.step * start / (2 * Geodesic::pi));
  return result;
}

/// What the library made of one case.
struct EdgeOutcome {
  periastron::Status status = periastron::Status::ok;
  double periods = 0;     ///< About how many radial periods the run has.
  double worst_pull = 0;  ///< Of K, and of a geodesic's e, in errors.
  int values = 0, within_two_errors = 0;
  /// A false bound, a false refusal or a false warning, in the library's own words.
  std::string false_statement = {};
  std::string reason = {};
};

/// For a simulated point with no circular limit: the model at an orbit's e, or for a wave its own orbit's
/// value.
inline std::optional<periastron::Estimate> eccentric_truth(periastron::SimulationOptions options,
                                                           const periastron::MeasuredPoint& point) {
  using namespace periastron;
  MeasureOptions asked;
  asked.at = {Frequency<>::from_m_omega(point.m_omega)};
  if (options.waveform) {
    options.waveform.reset();
    MeasuredPoint orbit = measure(simulate(options), asked).points.at(0);
    orbit.gauge_correction.reset();
    return orbit.K_eccentric();
  }
  const std::optional<double> K =
      predict(Model::eob, options.binary, asked.at, point.eccentricity()).front().K;
  return K ? std::optional(Estimate{*K, 4 * (*K - 1) * point.e_err.value()}) : std::nullopt;
}

inline EdgeOutcome edge_outcome(const EdgeCase& edge) {
  using namespace periastron;
  const Run run = edge.run();
  const Analysis analysis = analyse(run);
  const Measurement& result = analysis.measurement;
  EdgeOutcome outcome{result.status};
  outcome.reason = result.reason;
  const auto add = [&](const Estimate& found, double truth) {
    const double pull = std::abs(found.value - truth) / found.error;
    outcome.worst_pull = std::max(outcome.worst_pull, pull);
    ++outcome.values;
    outcome.within_two_errors += pull <= 2 ? 1 : 0;
  };
  const Eob<> model(edge.options.binary);
  for (const MeasuredPoint& point : result.points) {
    if (!point.K) continue;
    if (edge.geodesic) {
      add(*point.K, edge.geodesic->K());
      if (!edge.options.waveform) add({point.e.value(), point.e_err.value()}, edge.geodesic->e());
    } else if (point.K_conservative) {
      // The simulator's coordinates do not lag, so their error would hide a fault of the others.
      const double gauge = edge.options.waveform ? 0 : point.gauge_correction.value().error;
      add({point.K_conservative->value, std::sqrt(std::pow(point.K_conservative->error, 2) - gauge * gauge)},
          model.K(Frequency<>::from_m_omega(point.m_omega)));
    } else if (point.K_eccentric() && &point == &result.points[result.points.size() / 2]) {
      // One stands for all, since the truth is slow to find.
      if (const std::optional<Estimate> truth = eccentric_truth(edge.options, point))
        add({point.K_eccentric()->value, std::hypot(point.K_eccentric()->error, truth->error)}, truth->value);
    }
  }

  const std::vector<double>& omega = analysis.inspiral.frequency.omega;
  if (!omega.empty()) {
    // Of the orbits before the plunge, with the K that the run has half way.
    const double orbits =
        (analysis.inspiral.phase.back() - analysis.inspiral.phase.front()) / (2 * Geodesic::pi);
    const double mean = 2 * Geodesic::pi * orbits /
                        (analysis.inspiral.frequency.t.back() - analysis.inspiral.frequency.t.front());
    const double e = edge.options.eccentricity;
    outcome.periods =
        edge.geodesic
            ? orbits / edge.geodesic->K()
            : orbits *
                  std::sqrt(std::max(0.0, 1 - (1 - model.W(Frequency<>::from_m_omega(mean))) / (1 - e * e)));
  } else {
    outcome.periods = edge.options.orbits.value() / (edge.geodesic ? edge.geodesic->K() : 1.3);
  }

  // A strain shows 3/4 of its orbit's e.
  const double least_e = (edge.geodesic ? edge.geodesic->e() : edge.options.eccentricity) *
                             (edge.options.waveform ? 0.65 : 0.9) -
                         1e-12;
  if (analysis.fit && analysis.fit->eccentricity_bound.value_or(1) < least_e)
    outcome.false_statement = result.reason;
  for (const Status status :
       {Status::bad_units, Status::inconsistent, Status::precessing, Status::no_orbit}) {
    if (result.status == status) outcome.false_statement = result.reason;
  }
  if (!result.warnings.empty()) outcome.false_statement = result.warnings.front();

  const EccentricityResult alone = measure_eccentricity(run);
  if (alone.e_bound.value_or(1) < least_e || alone.status == Status::bad_units)
    outcome.false_statement = "e: " + alone.reason;
  if (alone.e && edge.geodesic && !edge.options.waveform) add(*alone.e, edge.geodesic->e());
  for (const std::string& warning : alone.warnings) {
    if (edge.is_in_range()) outcome.false_statement = "e: " + warning;
  }
  return outcome;
}

}  // namespace support
