#include "periastron/measure/eccentricity.hpp"

#include <cmath>
#include <limits>

#include "periastron/measure/detail/eccentricity/kepler.hpp"
#include "periastron/measure/detail/eccentricity/standard_definition.hpp"
#include "support/catch.hpp"
#include "support/misread.hpp"
#include "support/short_runs.hpp"
#include "support/tables.hpp"

namespace eccentricity_test {

using namespace periastron;
using detail::two_pi;
using detail::wrapped;
using support::joined_notes;

/// It starts at apastron, with this e to about 0.1%.
SimulationOptions orbit(double e, double orbits) {
  SimulationOptions options;
  options.binary = Binary<>::from_mass_ratio(2, 0.4, -0.2);
  options.eccentricity = e;
  options.start = Frequency<>::from_m_omega(0.013);
  options.orbits = orbits;
  return options;
}

EccentricityOptions at_time(double t) {
  EccentricityOptions options;
  options.at_time = t;
  return options;
}

EccentricityOptions at_frequency(double m_omega) {
  EccentricityOptions options;
  options.at = Frequency<>::from_m_omega(m_omega);
  return options;
}

TEST_CASE("Kepler's eccentricity is that whose ln Omega has the given first harmonic") {
  for (const double e : {1e-3, 0.1, 0.3}) {
    const double E = detail::eccentricity_fit::kepler_eccentricity(e);
    double harmonic = 0;
    for (int k = 0; k < 64; ++k) {
      const double u = two_pi * k / 64, r = 1 - E * std::cos(u);
      harmonic -= 4 * std::log(r) * std::cos(u - E * std::sin(u)) * r / 64;
    }
    CHECK_THAT(harmonic / 2, WithinRel(e, 1e-5));
  }
}

TEST_CASE("Two orbits give e and the mean anomaly, from 1e-5 to 0.3") {
  for (const double e : {1e-5, 1e-3, 0.05, 0.3}) {
    INFO(e);
    const EccentricityResult result = measure_eccentricity(simulate(orbit(e, 2)), at_time(0));
    REQUIRE(result.status == Status::ok);
    CHECK(result.method == EccentricityMethod::short_run);
    CHECK_THAT(joined_notes(result.notes), Mentions("from the model best, as a prior"));
    CHECK(result.warnings.empty());
    CHECK_THAT(result.e->value, WithinRel(e, 0.01));
    CHECK_THAT(result.mean_anomaly->value, WithinAbs(two_pi / 2, 0.04));
    CHECK_THAT(*result.m_omega, WithinRel(0.013, 0.005));
  }
}

TEST_CASE("The mean anomaly is 0 where the bodies are nearest, and grows") {
  const Run run = simulate(orbit(0.05, 3));
  const Track& body = std::get<Trajectory>(run.motion).body1;
  const auto radius = [&](std::size_t i) { return std::hypot(body.position[i][0], body.position[i][1]); };
  std::size_t nearest = 1;
  while (radius(nearest + 1) < radius(nearest)) ++nearest;
  // The shrinking of the orbit delays the least separation by 0.04 rad.
  CHECK(std::abs(wrapped(measure_eccentricity(run, at_time(body.t[nearest])).mean_anomaly->value)) < 0.08);
  CHECK_THAT(measure_eccentricity(run, at_time(body.t[nearest] + 100)).mean_anomaly->value,
             WithinAbs(1.1, 0.1));
}

TEST_CASE("A long run gets the whole-inspiral fit, which the short fit agrees with") {
  const Run run = simulate(orbit(0.03, 16));
  const InspiralFit whole = fit_inspiral(find_inspiral(run));
  const InspiralSample sample = whole.curve.value().at(Frequency<>::from_m_omega(0.0137));
  for (const EccentricityOptions& options : {at_time(sample.t), at_frequency(0.0137)}) {
    const EccentricityResult result = measure_eccentricity(run, options);
    CHECK(result.method == EccentricityMethod::inspiral);
    CHECK_THAT(result.e.value().value, WithinRel(sample.e, 1e-5));
    CHECK(std::abs(wrapped(result.mean_anomaly->value - sample.radial_phase)) < 1e-3);

    const EccentricityResult brief = measure_eccentricity(simulate(orbit(0.03, 4)), options);
    CHECK_THAT(brief.e.value().value, WithinRel(sample.e, 1e-3));
    CHECK(std::abs(wrapped(brief.mean_anomaly->value - sample.radial_phase)) <
          3 * brief.mean_anomaly->error + 1e-3);
    CHECK_THAT(*brief.t, WithinAbs(sample.t, 1));
  }
}

TEST_CASE("A time before the fit is reached, with a larger error") {
  for (const double orbits : {6.0, 16.0}) {
    const Run run = simulate(orbit(0.02, orbits));
    EccentricityOptions options = at_time(0);
    options.inspiral.from = 1400;
    const EccentricityResult early = measure_eccentricity(run, options);
    options.at_time = 2000;
    const EccentricityResult inside = measure_eccentricity(run, options);
    CHECK_THAT(early.e.value().value, WithinRel(0.02, 0.005));
    CHECK_THAT(early.mean_anomaly->value, WithinAbs(two_pi / 2, 0.02));
    CHECK(early.e->error > 3 * inside.e.value().error);
    CHECK(early.mean_anomaly->error > 3 * inside.mean_anomaly->error);
    CHECK_THAT(joined_notes(early.notes), Mentions("carried back"));

    for (const EccentricityOptions& beyond :
         {at_time(1e5), at_time(-1e6), at_time(-1e300), at_frequency(0.004), at_frequency(0.1)}) {
      const EccentricityResult result = measure_eccentricity(run, beyond);
      CHECK((result.status == Status::outside_range && !result.e && !result.reason.empty()));
    }
  }
}

TEST_CASE("By default the values are for the reference time, or else the start of the fit") {
  Run run = simulate(orbit(0.01, 3));
  EccentricityResult result = measure_eccentricity(run);
  CHECK(result.t == result.samples.at(0).t);
  run.reference_time = 340;
  CHECK(measure_eccentricity(run).t == 340.0);
  run.reference_time = 9000;
  result = measure_eccentricity(run);
  CHECK(result.t == result.samples.at(0).t);
  CHECK_THAT(joined_notes(result.notes), Mentions("9000, is out of the fit's reach"));
}

TEST_CASE("Where nothing stands out there is a bound, and it holds") {
  for (const double orbits : {3.0, 14.0}) {
    SimulationOptions options = orbit(2e-6, orbits);
    options.noise.correlated = 1e-3;
    const EccentricityResult result = measure_eccentricity(simulate(options), at_time(400 * orbits));
    CHECK((result.status == Status::no_oscillation && !result.e && !result.mean_anomaly));
    CHECK(result.e_bound.value() > 2e-6);
    CHECK(result.e_bound.value() < 1e-3);
  }
  CHECK(measure_eccentricity(simulate(orbit(0.01, 1.5))).status == Status::too_short);
}

TEST_CASE("A wrong or unknown binary does not pull e with it") {
  Run run = simulate(orbit(0.01, 3));
  run.chi1 = -0.8;
  EccentricityResult result = measure_eccentricity(run, at_time(0));
  CHECK_THAT(joined_notes(result.warnings), Mentions("where its masses and spins give"));
  CHECK_THAT(result.e.value().value, WithinRel(0.01, 0.005));
  CHECK_THAT(result.mean_anomaly->value, WithinAbs(two_pi / 2, 0.02));

  run.mass_ratio = run.chi1 = run.chi2 = std::nullopt;
  result = measure_eccentricity(run, at_time(0));
  CHECK_THAT(joined_notes(result.notes), Mentions("allows for any masses and spins"));
  CHECK_THAT(result.e.value().value, WithinRel(0.01, 0.005));
}

TEST_CASE("Junk at the start of a short run does not spoil e") {
  Run run = simulate(orbit(1e-3, 3));
  Track& body = std::get<Trajectory>(run.motion).body1;
  for (std::size_t i = 0; i < body.t.size(); ++i)
    body.position[i][1] += 0.3 * std::exp(-body.t[i] / 40) * std::sin(body.t[i] / 15);
  const EccentricityResult result = measure_eccentricity(run, at_time(0));
  CHECK_THAT(result.e.value().value, WithinRel(1e-3, 0.03));
}

TEST_CASE("The standard eccentricity is its published formula, and that of a wave's own extrema") {
  const double e_w = (std::sqrt(3.0) - 1) / (std::sqrt(3.0) + 1), psi = std::atan2(1 - e_w * e_w, 2 * e_w);
  CHECK_THAT(detail::eccentricity_fit::standard_eccentricity(std::log(3.0)),
             WithinRel(std::cos(psi / 3) - std::sqrt(3.0) * std::sin(psi / 3), 1e-13));

  // Without radiation reaction the extrema of the frequency stand still.
  for (const double orbits : {4.0, 12.0}) {
    SimulationOptions options = orbit(0.25, orbits);
    options.radiation_reaction = 0;
    options.duration = 1e4;
    options.step = 1;
    options.waveform = WaveKind::strain;
    const Run strain = simulate(options);
    const auto& [t, phase] = std::get<PhaseSeries>(strain.motion);
    double fastest = 0, slowest = 1;
    for (std::size_t i = 300; i + 300 < t.size(); ++i) {
      const double omega = std::abs(wrapped(2 * (phase[i + 1] - phase[i])));
      fastest = std::max(fastest, omega);
      slowest = std::min(slowest, omega);
    }
    const double expected = detail::eccentricity_fit::standard_eccentricity(std::log(fastest / slowest));
    CHECK_THAT(measure_eccentricity(strain, at_time(900)).e_gw.value().value, WithinRel(expected, 2e-3));
  }
}

TEST_CASE("Psi4 gives the strain's e_gw, and a wave beside an orbit is read too") {
  for (const double e : {0.01, 0.2}) {
    SimulationOptions options = orbit(e, 12);
    Run both = simulate(options);
    options.waveform = WaveKind::strain;
    both.waveforms = {simulate(options)};
    const EccentricityResult of_orbit = measure_eccentricity(both, at_time(2000));
    EccentricityOptions asked = at_time(2000);
    asked.source = Source::waveform;
    const EccentricityResult of_strain = measure_eccentricity(both, asked);
    CHECK_THAT(of_strain.e.value().value / of_orbit.e.value().value, WithinAbs(0.8, 0.03));
    CHECK_THAT(of_orbit.e_gw.value().value, WithinRel(of_strain.e_gw.value().value, 5e-3));
    CHECK(of_orbit.mean_anomaly->value == of_orbit.radial_phase->value);
    CHECK_THAT(of_strain.mean_anomaly->value - of_strain.radial_phase->value, WithinAbs(0.015, 0.015));

    options.waveform = WaveKind::psi4;
    for (const double radius : {std::numeric_limits<double>::infinity(), 100.0}) {
      options.extraction_radius = radius;
      const Estimate converted =
          measure_eccentricity(simulate(options), at_frequency(*of_strain.m_omega)).e_gw.value();
      INFO(e << " at radius " << radius << ": " << converted.value << " +- " << converted.error);
      CHECK(std::abs(converted.value - of_strain.e_gw->value) < 2 * converted.error);
    }
  }
}

TEST_CASE("Options that make no sense are refused") {
  const Run run = simulate(orbit(0.01, 2));
  EccentricityOptions options = at_time(0);
  options.at = Frequency<>::from_m_omega(0.02);
  CHECK_THROWS_WITH(measure_eccentricity(run, options), Mentions("both a time and a frequency"));
  CHECK_THROWS_AS(measure_eccentricity(run, at_time(NAN)), DomainError);
  options = {};
  options.source = Source::waveform;
  CHECK_THROWS_WITH(measure_eccentricity(run, options), Mentions("no waveform"));
}

TEST_CASE("In a slice of the study of short runs, the errors cover the truth", "[measure][many]") {
  support::ShortTally tally;
  for (std::uint64_t number = 600'000; number < 600'030; ++number) {
    if (const support::ShortRun run(number); run.truth) tally.add(run);
  }
  CHECK(tally.e.measured + tally.bounds >= 29);
  CHECK(tally.e.measured >= 22);
  CHECK(tally.bounds_held == tally.bounds);
  CHECK(tally.e.within_two_errors() >= 0.9);
  CHECK(tally.anomaly.within_two_errors() >= 0.8);
  CHECK(tally.e.median_error() < 0.02);
}

TEST_CASE("e is refused for a precessing wave, and for a wave's phase that is taken for the orbit's",
          "[measure]") {
  SimulationOptions options;
  options.eccentricity = 0.02;
  CHECK(measure_eccentricity(support::with_phase_times(simulate(options), 2)).status == Status::bad_units);
  options.waveform = WaveKind::strain;
  const Run aligned = simulate(options);
  const Run precessing = support::precessing(aligned, 0.3, true);
  CHECK(measure_eccentricity(precessing).status == Status::precessing);
  EccentricityOptions allowed;
  allowed.inspiral.allow_precession = true;
  allowed.at_time = 2000;
  CHECK_THAT(measure_eccentricity(precessing, allowed).e.value().value,
             WithinRel(measure_eccentricity(aligned, allowed).e.value().value, 0.01));
}

}  // namespace eccentricity_test
