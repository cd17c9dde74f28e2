#include "periastron/measure/inspiral_fit.hpp"

#include <array>
#include <cmath>
#include <random>

#include "periastron/core/detail/angles.hpp"
#include "periastron/measure/measure.hpp"
#include "support/catch.hpp"
#include "support/model_orbit.hpp"
#include "support/study.hpp"

using namespace periastron;

namespace {

Frequency<> at_m_omega(double m_omega) { return Frequency<>::from_m_omega(m_omega); }

/// The model orbit's frequency with ln Omega = ln Omega_phi + 2 e cos l - ln I_0(2e): its K is exactly
/// ModelOrbit::K.
Run single_harmonic_run(double e0) {
  const support::ModelOrbit orbit{e0};
  FrequencySeries series{support::even_times(0, 11890, 2), {}};
  for (const double t : series.t) {
    const double e = orbit.e(orbit.mean_omega(t));
    const double bessel = 1 + e * e + std::pow(e, 4) / 4 + std::pow(e, 6) / 36;
    series.omega.push_back(orbit.mean_omega(t) * std::exp(2 * e * std::cos(orbit.radial_phase(t))) / bessel);
  }
  Run run;
  run.motion = series;
  return run;
}

/// Every value is within three errors of the truth, and the best is within `accuracy` of it.
Analysis check_simulation(const SimulationOptions& options, double accuracy) {
  Analysis analysis = analyse(simulate(options));
  INFO(analysis.measurement.reason);
  REQUIRE(analysis.measurement.status == Status::ok);
  support::Tally tally;
  tally.add(support::compare_with_truth({options}, analysis.measurement));
  CHECK(tally.worst_pull() < 3);
  CHECK(tally.median_miss() < accuracy);
  return analysis;
}

}  // namespace

TEST_CASE("the whole-inspiral fit returns the K, e and phase of a known signal", "[measure]") {
  const double e0 = GENERATE(1e-4, 0.01, 0.15);
  const support::ModelOrbit orbit{e0};
  const InspiralFit fit = fit_inspiral(find_inspiral(single_harmonic_run(e0)));
  REQUIRE(fit.status == Status::ok);
  for (const double m_omega : {0.013, 0.018, 0.026}) {
    CAPTURE(e0, m_omega);
    const InspiralSample sample = fit.curve->at(at_m_omega(m_omega));
    CHECK_THAT(fit.curve->K(at_m_omega(m_omega)).value, WithinAbs(support::ModelOrbit::K(m_omega), 3e-6));
    CHECK_THAT(sample.omega_r, WithinRel(m_omega / support::ModelOrbit::K(m_omega), 3e-6));
    CHECK_THAT(sample.e, WithinRel(orbit.e(m_omega), 1e-3));
    CHECK_THAT(orbit.mean_omega(sample.t), WithinRel(m_omega, 1e-5));
    CHECK_THAT(sample.chirp_rate, WithinRel(4.8 * std::pow(m_omega, 5.0 / 3), 1e-3));
    CHECK_THAT(std::remainder(sample.radial_phase - orbit.radial_phase(sample.t), detail::two_pi),
               WithinAbs(0, 1e-3));
  }
  CHECK_THROWS_WITH(fit.curve->K(at_m_omega(0.06)), Mentions("m Omega = 0.06"));
}

TEST_CASE("the fit's errors match its scatter under white noise", "[measure][many]") {
  std::mt19937_64 engine(11);
  const Run clean = single_harmonic_run(0.002);
  const support::ModelOrbit orbit{0.002};
  std::array<double, 3> squared_pulls{};  // Of K, e and the radial phase.
  constexpr int trials = 12;
  for (int trial = 0; trial < trials; ++trial) {
    Run run = clean;
    for (double& omega : std::get<FrequencySeries>(run.motion).omega) {
      omega *= 1 + 1e-3 * (std::ldexp(static_cast<double>(engine() >> 11U), -53) - 0.5);
    }
    const InspiralFit fit = fit_inspiral(find_inspiral(run));
    REQUIRE(fit.curve);
    const Estimate K = fit.curve->K(at_m_omega(0.016));
    const InspiralSample sample = fit.curve->at(at_m_omega(0.016));
    const double phase_miss = detail::wrapped(sample.radial_phase - orbit.radial_phase(sample.t));
    squared_pulls[0] += std::pow((K.value - support::ModelOrbit::K(0.016)) / K.error, 2);
    squared_pulls[1] += std::pow((sample.e - orbit.e(orbit.mean_omega(sample.t))) / sample.e_err, 2);
    squared_pulls[2] += std::pow(phase_miss / sample.radial_phase_err, 2);
  }
  for (const double sum : squared_pulls) {
    CHECK(std::sqrt(sum / trials) < 1.3);
    CHECK(std::sqrt(sum / trials) > 0.25);
  }
}

TEST_CASE("the whole-inspiral fit covers the corners of its domain", "[measure][many]") {
  SimulationOptions options;
  options.hamiltonian = EobVariant::three_pn;
  options.flux = Flux::quadrupole;
  SECTION("e = 0.3") {
    options.eccentricity = 0.3;
    options.start = at_m_omega(0.009);
    CHECK(check_simulation(options, 1e-3).fit->orders.harmonics > 6);
  }
  SECTION("five radial periods") {
    options.duration = 2700;
    CHECK(check_simulation(options, 1e-4).fit->radial_periods < 5.5);
  }
  SECTION("hundreds of radial periods") {
    options.binary = Binary<>::from_mass_ratio(100);
    options.step = 5;
    CHECK(check_simulation(options, 1e-5).fit->radial_periods > 250);
  }
  SECTION("past the Schwarzschild last stable orbit") {
    options.binary = Binary<>::from_mass_ratio(20, 0.9, 0);
    options.start = at_m_omega(0.04);
    options.hamiltonian = EobVariant::calibrated;
    CHECK(check_simulation(options, 1e-4).fit->curve->m_omega_max() > 0.09);
  }
  SECTION("gauge oscillations larger than the signal") {
    options.eccentricity = 2e-4;
    options.noise.once_an_orbit = options.noise.twice_an_orbit = 0.01;
    const std::vector<int> multiples = check_simulation(options, 1e-3).fit->orders.gauge_multiples;
    REQUIRE(multiples.size() >= 2);
    CHECK(multiples[0] == 1);
    CHECK(multiples[1] == 2);
  }
}

TEST_CASE("a circular run gives a bound on e and no K", "[measure]") {
  SimulationOptions options;
  options.eccentricity = GENERATE(0.0, 1e-6);
  options.noise.white = 1e-3;
  options.noise.once_an_orbit = GENERATE(0.0, 5e-3);
  MeasureOptions asked;
  asked.at = {at_m_omega(0.02)};
  const Analysis analysis = analyse(simulate(options), asked);
  CHECK(analysis.measurement.status == Status::no_oscillation);
  CHECK_THAT(analysis.measurement.reason, Mentions("e is below"));
  REQUIRE(analysis.measurement.points.size() == 1);
  CHECK(analysis.measurement.points[0].status == Status::no_oscillation);
  CHECK_FALSE(analysis.measurement.points[0].K);
  REQUIRE(analysis.fit->eccentricity_bound);
  CHECK(*analysis.fit->eccentricity_bound > options.eccentricity);
  CHECK(*analysis.fit->eccentricity_bound < 5e-5);
}

TEST_CASE("a K that no binary has at that frequency is blamed on the mass", "[measure]") {
  Run run = single_harmonic_run(0.01);
  run.total_mass = 0.4;
  const Measurement result = measure(run);
  CHECK(result.status == Status::bad_units);
  CHECK_THAT(result.reason, Mentions("total mass"));
}

TEST_CASE("measure reports each frequency asked for, and corrects only a known binary", "[measure]") {
  Run run = simulate({});
  MeasureOptions options;
  options.at = {at_m_omega(0.021), at_m_omega(0.005), at_m_omega(0.016)};
  const Measurement known = measure(run, options);
  REQUIRE(known.points.size() == 3);
  CHECK(known.points[1].status == Status::outside_range);
  CHECK_FALSE(known.points[1].K);
  const MeasuredPoint& point = known.points[0];
  REQUIRE(point.K_conservative);
  CHECK_THAT(point.K_conservative->value, WithinRel(Eob<>(*known.binary).K(options.at[0]), 5e-5));

  run.chi2.reset();
  const Measurement unknown = measure(run, options);
  CHECK(unknown.points[0].K->value == point.K->value);
  CHECK_FALSE(unknown.points[0].K_conservative);

  options.at = {at_m_omega(0.1)};
  CHECK(measure(run, options).status == Status::outside_range);
}

TEST_CASE("runs of one binary are measured together, and others are not", "[measure][many]") {
  SimulationOptions simulation;
  std::vector<Run> runs;
  for (const double e : {0.01, 0.04, 0.06}) {
    simulation.eccentricity = e;
    runs.push_back(simulate(simulation));
  }
  MeasureOptions options;
  options.at = {at_m_omega(0.02)};
  options.method = GENERATE(Method::inspiral, Method::window);
  const Estimate K = measure_together(runs, options).points.at(0).K_conservative.value();
  CHECK_THAT(K.value, WithinAbs(Eob<>(simulation.binary).K(options.at[0]), 2 * K.error));
  runs[1].mass_ratio = 2;
  CHECK_THROWS_AS(measure_together(runs, options), InputError);
}

TEST_CASE("a smooth misfit in a quiet wave is not taken off as a kicked oscillation", "[measure]") {
  // A fit with the walk in it put these long runs nine errors off.
  const auto [seed, radius] = GENERATE(std::pair{20225U, 167.178}, std::pair{20100U, 135.397});
  support::StudyCase study = support::study_case(seed);
  study.options.waveform = WaveKind::psi4;
  study.options.extraction_radius = radius;
  study.options.noise.seed += 1'000'000 * static_cast<std::uint64_t>(radius);
  support::Tally tally;
  tally.add(support::compare_with_truth(study, measure(simulate(study.options)), support::Errors::whole));
  REQUIRE(tally.measured == 1);
  CHECK(tally.worst_pull() < 3);
}

TEST_CASE("a slice of the study meets its targets", "[measure][many]") {
  support::Tally all;
  for (std::uint64_t seed = 20000; seed < 20030; ++seed) {
    const support::StudyCase study = support::study_case(seed);
    all.add(support::compare_with_truth(study, measure(simulate(study.options))));
  }
  CHECK(all.measured >= 28);
  CHECK(all.within_two_errors() >= 0.9);
  CHECK(all.worst_pull() < 5);
  CHECK(all.median_error() <= 4 * all.rms_miss());
}

TEST_CASE("the study's first favourable inspirals are right to 0.02%", "[measure][many]") {
  support::Tally favourable;
  for (std::uint64_t seed = 20000; favourable.runs < 5; ++seed) {
    const support::StudyCase study = support::study_case(seed);
    if (!study.is_favourable()) continue;
    support::add_if_favourable(favourable, study,
                               support::compare_with_truth(study, measure(simulate(study.options))));
  }
  CHECK(favourable.measured == 5);
  CHECK(favourable.worst_miss() < 2e-4);
}
