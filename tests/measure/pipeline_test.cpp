// What K and e share: the signals of a run, its resolutions, and the diagnostics.
#include <algorithm>
#include <cmath>
#include <fstream>
#include <sstream>
#include <string>
#include <variant>
#include <vector>

#include "periastron/core/frequency_grid.hpp"
#include "periastron/io/measurement_csv.hpp"
#include "periastron/measure/detail/combine/envelope.hpp"
#include "periastron/measure/eccentricity.hpp"
#include "periastron/measure/fit_option_names.hpp"
#include "periastron/measure/measure.hpp"
#include "periastron/simulate/simulate.hpp"
#include "periastron/theory/best.hpp"
#include "support/catch.hpp"
#include "support/tables.hpp"

namespace pipeline_test {

using namespace periastron;

const auto frequency = Frequency<>::from_m_omega(0.021);
const MeasureOptions at_one = {Method::inspiral, {frequency}, {}};

SimulationOptions usual(double e = 0.02, std::optional<WaveKind> wave = {}) {
  SimulationOptions options;
  options.start = Frequency<>::from_m_omega(0.016);
  options.step = 5;
  options.eccentricity = e;
  options.waveform = wave;
  return options;
}

TEST_CASE("A malformed waveform beside the orbit is a warning for e, as for K", "[measure]") {
  Run run = simulate(usual());
  const double alone = measure_eccentricity(run).e.value().value;
  run.waveforms.emplace_back().motion = PhaseSeries{{0, 2, 1}, {0, 0, 0}};
  const EccentricityResult result = measure_eccentricity(run);
  CHECK(result.e.value().value == alone);
  for (const Diagnostics& said : {result.diagnostics, measure(run, at_one).diagnostics})
    CHECK(said.only(Severity::warning).find(Code::signal_not_used) != nullptr);
}

TEST_CASE("Times are in the run's unit, whichever unit its waveform has", "[measure]") {
  Run run = simulate(usual());
  run.total_mass = 2;
  for (Track* track : {&std::get<Trajectory>(run.motion).body1, &std::get<Trajectory>(run.motion).body2}) {
    for (double& t : track->t) t *= 2;
    for (Vector3& position : track->position) position = {2 * position[0], 2 * position[1], 0};
  }
  run.waveforms = {simulate(usual(0.02, WaveKind::strain))};
  EccentricityOptions options;
  options.inspiral.from = 2000;
  options.inspiral.to = 6000;
  options.at_time = 3000;
  const EccentricityResult orbit = measure_eccentricity(run, options);
  options.source = Source::waveform;
  const EccentricityResult wave = measure_eccentricity(run, options);
  CHECK(wave.t == 3000.0);
  CHECK_THAT(wave.m_omega.value(), WithinRel(orbit.m_omega.value(), 0.01));
  CHECK_THAT(wave.samples.front().t, WithinAbs(1000, 30));
  CHECK_THAT(wave.samples.back().t, WithinAbs(3000, 30));
  CHECK_THAT(orbit.e_gw.value().value, WithinRel(wave.e_gw.value().value, 0.01));
}

TEST_CASE("The envelope covers each difference, and stays up at a crossing and past the end", "[measure]") {
  const auto crossing = [](double m_omega) { return std::log(m_omega / 0.021); };
  detail::Envelope envelope;
  CHECK_FALSE(envelope(0.02));
  const std::vector<double> nodes = detail::Envelope::nodes(0.015, 0.03);
  for (const double m_omega : nodes) envelope.add(m_omega, crossing(m_omega));
  for (const double m_omega : nodes) CHECK(envelope(m_omega).value() >= std::abs(crossing(m_omega)));
  CHECK(envelope(0.021).value() > crossing(0.03) / 2);
  CHECK_THAT(envelope(0.06).value(), WithinRel(crossing(nodes.back()), 0.03));
}

TEST_CASE("The error from the resolution goes on where the lower one ends", "[measure]") {
  SimulationOptions lower = usual();
  lower.binary = Binary<>::from_mass_ratio(1, 0.03);
  lower.duration = 2800;
  Run run = simulate(usual());
  run.lower_resolutions = {simulate(lower)};
  run.lower_resolutions[0].chi1 = 0;
  const Analysis analysis = analyse(run, {Method::inspiral, even_frequencies(0.018, 0.03, 13), {}});
  const std::vector<Measurement> levels = report_resolutions(analysis, frequencies_of(analysis.measurement));
  REQUIRE((levels.at(1).points.front().K && !levels[1].points.back().K));
  double before = 0;
  for (const MeasuredPoint& point : analysis.measurement.points) {
    const auto at = Frequency<>::from_m_omega(point.m_omega);
    const double shift = Eob<>(usual().binary).K(at) - Eob<>(lower.binary).K(at);
    CHECK(point.resolution_err.value() > std::max(before, 0.95 * shift));
    CHECK(point.resolution_err.value() < 1.7 * shift);
    before = *point.resolution_err;
  }
}

TEST_CASE("The resolutions enter the error of e", "[measure]") {
  Run run = simulate(usual(0.01));
  EccentricityOptions options;
  options.times = {0, 1000, 3000};
  CHECK(measure_eccentricity(run, options).diagnostics.find(Code::one_resolution) != nullptr);
  SimulationOptions lower = usual(0.012);
  lower.duration = 2500;
  run.lower_resolutions = {simulate(lower)};
  for (const EccentricityPoint& point : measure_eccentricity(run, options).points) {
    CHECK_THAT(point.resolution_err.value(), WithinRel(0.2 * point.e.value().value, 0.1));
    CHECK(point.e->error >= *point.resolution_err);
  }
}

TEST_CASE("An unfinished highest resolution is passed over", "[measure]") {
  SimulationOptions begun = usual();
  begun.orbits = GENERATE(1.5, 9.0);
  const Run finished = simulate(usual());
  Run run = simulate(begun);
  run.lower_resolutions = {finished};
  const Measurement result = measure(run, {Method::inspiral, {Frequency<>::from_m_omega(0.028)}, {}});
  CHECK(result.points.at(0).K.value().value ==
        report(analyse(finished), frequencies_of(result)).points.at(0).K.value().value);
  CHECK(result.points[0].resolution_err.has_value() == (begun.orbits > 5.0));
  for (const Diagnostics& said : {result.diagnostics, measure_eccentricity(run).diagnostics})
    CHECK(said.only(Severity::warning).find(Code::unfinished_resolution) != nullptr);
}

TEST_CASE("Lengths in another unit stay a warning when K confirms the mass", "[measure]") {
  Run run = simulate(usual());
  for (Track* track : {&std::get<Trajectory>(run.motion).body1, &std::get<Trajectory>(run.motion).body2}) {
    for (Vector3& position : track->position) position = {2 * position[0], 2 * position[1], 0};
  }
  run.warnings = {"Mine."};
  const Measurement result = measure(run, at_one);
  const Diagnostic* const kepler = result.diagnostics.find(Code::kepler_against_mass);
  REQUIRE(kepler != nullptr);
  CHECK_THAT(kepler->number("ratio").value(), WithinAbs(8, 0.5));
  CHECK(result.warnings == std::vector<std::string>{"Mine.", kepler->message()});
  CHECK_THAT(kepler->advice, Mentions("lengths"));

  std::stringstream stored(measurement_csv({result}));
  CHECK_THAT(stored.str(), Mentions(",uncoded kepler_against_mass,"));
  CHECK(read_measurements(stored, "stored").at(0).diagnostics.find(Code::kepler_against_mass) != nullptr);
}

TEST_CASE("A measured e goes into a model with its kind", "[measure]") {
  const Predictor truth(Model::eob, usual().binary);
  const MeasuredPoint orbit = measure(simulate(usual(0.1)), at_one).points.at(0);
  const double growth = truth.K(frequency, orbit.eccentricity()) - truth.K(frequency);
  CHECK(orbit.radial_phase == orbit.mean_anomaly);
  for (const WaveKind kind : {WaveKind::strain, WaveKind::psi4}) {
    const MeasuredPoint wave = measure(simulate(usual(0.1, kind)), at_one).points.at(0);
    CHECK_THAT(truth.K(frequency, wave.eccentricity()) - truth.K(frequency), WithinRel(growth, 0.05));
    CHECK(std::abs(truth.K(frequency, wave.e.value()) - truth.K(frequency) - growth) > 0.2 * growth);
  }
  CHECK_THROWS_AS(MeasuredPoint().eccentricity(), DomainError);
}

TEST_CASE("A series of e is what each time gives alone", "[measure]") {
  SimulationOptions simulation = usual(0.02, WaveKind::strain);
  if (GENERATE(false, true)) simulation.orbits = 4;
  const Run run = simulate(simulation);
  EccentricityOptions options;
  options.times = {900, 300, 1e5};
  const EccentricityResult series = measure_eccentricity(run, options);
  REQUIRE(series.points.size() == 3);
  CHECK((series.t == 900.0 && series.points[2].status == Status::outside_range));
  EccentricityOptions one;
  one.at_time = 300;
  const EccentricityResult alone = measure_eccentricity(run, one);
  CHECK(series.points[1].e.value().value == alone.e.value().value);
  CHECK(series.points[1].e_gw.value().value == alone.e_gw.value().value);
}

TEST_CASE("An option of the fit is set by its name", "[measure]") {
  FitOptions options;
  set_fit_option(options, "most_harmonics", 3);
  set_fit_option(options, "fit_gauge", 0);
  CHECK((options.most_harmonics == 3 && !options.fit_gauge));
  CHECK_THROWS_WITH(set_fit_option(options, "most_harmonics", 2.5), Mentions("whole number"));
  CHECK_THROWS_WITH(set_fit_option(options, "width", 1), Mentions("prior_width"));
}

TEST_CASE("The manual has a line for each code", "[measure]") {
  const std::string page = support::load_text(PERIASTRON_SOURCE_DIR "/docs/checks.md");
  for (const std::string_view name : detail::code_names) {
    CHECK_THAT(page, Mentions("`" + std::string(name) + "`"));
    CHECK(to_string(code_from_string(name).value()) == name);
  }
}

}  // namespace pipeline_test
