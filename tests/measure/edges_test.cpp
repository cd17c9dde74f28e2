// Runs that are long, wide, very eccentric, kicked or padded, and fits that must know that they have failed.
#include <algorithm>
#include <cmath>
#include <complex>
#include <random>
#include <vector>

#include "periastron/compare/comparison.hpp"
#include "periastron/core/detail/angles.hpp"
#include "periastron/io/from_arrays.hpp"
#include "periastron/measure/detail/segments/verdict.hpp"
#include "support/catch.hpp"
#include "support/edge_study.hpp"
#include "support/model_orbit.hpp"

namespace edges_test {

using namespace periastron;
using detail::two_pi;

Frequency<> at(double m_omega) { return Frequency<>::from_m_omega(m_omega); }

Run run_of(FrequencySeries series) {
  Run run;
  run.motion = std::move(series);
  run.total_mass = 1;
  return run;
}

/// The model orbit's mean motion, with ln Omega = ln Omega_phi + oscillation(t, e, l).
template <class Oscillation>
Run model_run(const support::ModelOrbit& orbit, double end, double step, const Oscillation& oscillation) {
  FrequencySeries series{support::even_times(0, end, step), {}};
  for (const double t : series.t) {
    const double omega = orbit.mean_omega(t);
    series.omega.push_back(omega * std::exp(oscillation(t, orbit.e(omega), orbit.radial_phase(t))));
  }
  return run_of(series);
}

double plain_wave(double /*t*/, double e, double l) { return 2 * e * std::cos(l) - e * e; }

TEST_CASE("a geodesic gives its K, e and mean anomaly up to an eccentricity of 0.9", "[measure]") {
  const auto [p, E] = GENERATE(table<double, double>({{12, 0.4}, {14, 0.62}, {22, 0.8}, {40, 0.9}}));
  CAPTURE(p, E);
  const support::Geodesic geodesic(p, E);
  const Run run = geodesic.run(9, 24);
  MeasureOptions options;
  options.at = {at(geodesic.m_omega())};
  const Measurement result = measure(run, options);
  REQUIRE(result.status == Status::ok);
  CHECK(result.warnings.empty());
  const Estimate K = result.points[0].K.value();
  CHECK(K.error < 1e-4);
  CHECK_THAT(K.value, WithinAbs(geodesic.K(), 3 * K.error));

  EccentricityOptions when;
  when.at_time = 2.25 * geodesic.period();  // From apastron.
  const EccentricityResult found = measure_eccentricity(run, when);
  REQUIRE(found.e);
  CHECK(found.warnings.empty());
  CHECK_THAT(found.e->value, WithinAbs(geodesic.e(), std::min(3 * found.e->error, 1e-3)));
  CHECK_THAT(found.mean_anomaly->value, WithinAbs(0.75 * two_pi, 1e-3));
}

TEST_CASE("a geodesic's wave gives its K and e_gw, even if it turns back at apastron", "[measure]") {
  const support::Geodesic geodesic(20, 0.7);
  // Any function of the radial phase may be added to a wave's phase, and leaves K as it is.
  Run turning = geodesic.run(9, 40, WaveKind::strain);
  turning.modes.reset();
  auto& [t, phase] = std::get<PhaseSeries>(turning.motion);
  for (std::size_t i = 0; i < t.size(); ++i) phase[i] -= 0.7 * std::sin(two_pi * t[i] / geodesic.period());
  REQUIRE_FALSE(std::is_sorted(phase.begin(), phase.end()));
  const MeasuredPoint point = measure(turning).points.at(0);
  CHECK_THAT(point.K.value().value, WithinAbs(geodesic.K(), 1e-6));
  CHECK(point.e);
  CHECK_FALSE(point.e_gw);

  // Shaikh et al., arXiv:2302.11257, in the form in which they give it.
  const double high = std::sqrt(geodesic.wave_omega(0)), low = std::sqrt(geodesic.wave_omega(two_pi / 2));
  const double e_omega = (high - low) / (high + low), psi = std::atan2(1 - e_omega * e_omega, 2 * e_omega);
  const EccentricityResult strain = measure_eccentricity(geodesic.run(9, 40, WaveKind::strain));
  REQUIRE(strain.e_gw);
  CHECK_THAT(strain.e_gw->value, WithinRel(std::cos(psi / 3) - std::sqrt(3) * std::sin(psi / 3), 1e-3));
}

TEST_CASE("a very eccentric orbit is set against the model at its own e", "[measure]") {
  const support::Geodesic geodesic(20, 0.7);
  const Measurement result = measure(geodesic.run(8, 24));
  const MeasuredPoint& point = result.points.at(0);
  CHECK_FALSE(point.K_conservative);
  CHECK(result.diagnostics.find(Code::no_circular_limit));
  CHECK_THAT(point.K_eccentric().value().value, WithinAbs(geodesic.K(), 1e-6));
  const ComparedPoint best = compare(result, Model::best).points.at(0);
  CHECK(best.K.value() < geodesic.K() - 0.08);
  CHECK_THAT(best.K_at_e.value(), WithinAbs(geodesic.K(), 1e-4));
  CHECK(std::abs(best.diff.value()) < 1e-4);
  CHECK(std::abs(best.sigmas.value()) < 2);
  // A model of circular orbits has nothing to say of it.
  CHECK_FALSE(compare(result, Model::background_gsf).points.at(0).diff);
}

TEST_CASE("what is too eccentric to read is refused as such, and never bounded", "[measure]") {
  const auto refusal = [](const Run& run, Status status, const char* cause) {
    const Measurement result = measure(run);
    CHECK(result.status == status);
    CHECK_THAT(result.reason, Mentions(cause));
    const EccentricityResult alone = measure_eccentricity(run);
    CHECK_FALSE(alone.e_bound);
    CHECK(alone.status == (status == Status::too_short ? Status::too_eccentric : status));
  };
  MeasureOptions windows;
  windows.method = Method::window;
  CHECK(measure(support::Geodesic(20, 0.6).run(7, 20), windows).status == Status::too_eccentric);
  refusal(support::Geodesic(30, 0.96).run(5, 12), Status::too_eccentric, "above 0.95");
  refusal(support::Geodesic(20, 0.75).run(14, 5), Status::undersampled, "at periastron");
  refusal(support::Geodesic(12, 0.8).run(3.9, 30), Status::too_short, "three periastra");
}

TEST_CASE("a long run slips no cycle, and its segments have errors of their own", "[measure]") {
  const support::ModelOrbit orbit{1e-3, 1e6};  // 550 orbits, from m Omega = 0.002.
  const InspiralFit fit = fit_inspiral(find_inspiral(model_run(orbit, 0.9995e6, 25, plain_wave)));
  REQUIRE(fit.curve);
  REQUIRE(fit.diagnostics.find(Code::segments));
  CHECK(fit.radial_periods > 450);
  for (const double m_omega : {0.0022, 0.0027, 0.003, 0.004, 0.008, 0.02}) {
    CAPTURE(m_omega);
    const Estimate K = fit.curve->K(at(m_omega));
    CHECK_THAT(K.value, WithinAbs(support::ModelOrbit::K(m_omega), std::min(4 * K.error, 1e-5)));
    CHECK_THAT(fit.curve->covariance(at(m_omega), at(m_omega)), WithinRel(K.error * K.error, 1e-4));
  }
  const InspiralSample &first = fit.samples.front(), &last = fit.samples.back();
  CHECK_THAT(last.radial_phase - first.radial_phase,
             WithinAbs(orbit.radial_phase(last.t) - orbit.radial_phase(first.t), 0.01));
  CHECK(fit.curve->covariance(at(0.0022), at(0.008)) == 0);
  CHECK(fit.curve->covariance(at(0.008), at(0.0081)) >
        0.9 * fit.curve->K(at(0.008)).error * fit.curve->K(at(0.0081)).error);
}

TEST_CASE("wide orbits, and those that hardly evolve, are right and draw no warning", "[measure]") {
  struct Case {
    double q, chi1, e, start, orbits, step;
  };
  const Case c = GENERATE(Case{1e6, 0, 0.1, 0.02, 20, 4}, Case{1e6, 0, 0.3, 0.02, 20, 4},
                          Case{1000, 0, 0.5, 0.014, 7, 2}, Case{1, 0, 0.05, 3e-4, 8, 200},
                          Case{8, -0.6, 0.4, 0.002, 7, 52.36}, Case{2, 0.3, 0.25, 1e-4, 6.4, 700});
  CAPTURE(c.q, c.e, c.start);
  support::EdgeCase edge;
  edge.options.binary = Binary<>::from_mass_ratio(c.q, c.chi1, 0);
  edge.options.eccentricity = c.e;
  edge.options.start = at(c.start);
  edge.options.orbits = c.orbits;
  edge.options.step = c.step;
  const support::EdgeOutcome outcome = support::edge_outcome(edge);
  CHECK(outcome.status == Status::ok);
  CHECK(outcome.false_statement.empty());
  CHECK(outcome.values > 0);
  CHECK(outcome.worst_pull < 3);
  CHECK_THAT(measure_eccentricity(edge.run()).e.value().value, WithinRel(c.e, 0.01));
}

TEST_CASE("the verdict finds a slipped cycle, a missed oscillation and a halved frequency", "[measure]") {
  using namespace detail::whole_inspiral;
  const Inspiral inspiral = find_inspiral(model_run({0.003, 40000}, 38000, 5, plain_wave));
  const FitData opening = opening_data(inspiral, nodes_within(inspiral, 14));
  FinalFit fit = refine(follow_oscillation(inspiral, opening, search_oscillation(opening, true), {}), {});
  REQUIRE_FALSE(flaw_of(fit, 1));
  SECTION("slipped") {
    fit.model.parameters(fit.model.orders.offset(series::advance)) += 0.5;
    fit.values = evaluate(fit.model, fit.data);
    CHECK_THAT(flaw_of(fit, 1).value(), Mentions("leaves an oscillation"));
  }
  SECTION("missed") {
    fit.model.set(series::harmonic(1), detail::Vector::Zero(fit.model.orders[series::harmonic(1)]));
    fit.values = evaluate(fit.model, fit.data);
    CHECK_THAT(flaw_of(fit, 1).value(), Mentions("leaves an oscillation"));
    CHECK_THAT(plain_eccentricity(fit), WithinRel(0.003, 0.15));
  }
  SECTION("halved") {
    fit.values.l /= 2;
    CHECK_THAT(flaw_of(fit, 1).value(), Mentions("as many radial periods"));
  }
}

TEST_CASE("a run whose radial phase breaks is mended, and a false oscillation is refused", "[measure]") {
  const support::ModelOrbit orbit{1e-3, 5e4};
  const InspiralFit broken =
      fit_inspiral(find_inspiral(model_run(orbit, 47000, 8, [](double t, double e, double l) {
        return plain_wave(t, e, l + 1.5 * (1 + std::tanh((t - 38000) / 300)));
      })));
  REQUIRE(broken.curve);
  for (const InspiralSample& sample : broken.samples) {
    if (!broken.curve->covers(at(sample.omega_phi))) continue;
    const Estimate K = broken.curve->K(at(sample.omega_phi));
    if (std::abs(K.value - support::ModelOrbit::K(sample.omega_phi)) > 5 * K.error)
      FAIL("at t = " << sample.t);
  }

  // Three lines, none of which a radial motion would have.
  const Run wild = model_run({0, 30000}, 8000, 5, [](double t, double, double) {
    return 0.05 * (std::cos(0.0031 * t) + std::cos(0.0052 * t + 1e-7 * t * t) + std::cos(0.0123 * t));
  });
  const InspiralFit refused = fit_inspiral(find_inspiral(wild));
  CHECK(refused.status == Status::no_convergence);
  CHECK_FALSE(refused.eccentricity_bound);
  CHECK(measure_eccentricity(wild).status == Status::no_convergence);
}

TEST_CASE("the errors cover an oscillation that noise has kicked", "[measure]") {
  const support::ModelOrbit orbit{3e-5, 60000};
  const double kick = GENERATE(0.0, 1.5e-7);
  std::mt19937_64 engine(3);
  const auto random = [&] { return std::ldexp(static_cast<double>(engine() >> 11U), -53) - 0.5; };
  constexpr int trials = 4;
  int seen = 0;
  double squared_pulls = 0;
  for (int trial = 0; trial < trials; ++trial) {
    std::complex<double> walk;
    const InspiralFit fit =
        fit_inspiral(find_inspiral(model_run(orbit, 56000, 10, [&](double, double e, double l) {
          const double along = random();
          walk += kick * std::complex(along, random());
          return ((2 * e + walk) * std::polar(1.0, l)).real() + 1e-5 * random();
        })));
    REQUIRE(fit.curve);
    seen += fit.diagnostics.find(Code::kicked_oscillation) != nullptr ? 1 : 0;
    for (const double m_omega : {0.007, 0.009, 0.012}) {
      const Estimate K = fit.curve->K(at(m_omega));
      squared_pulls += std::pow((K.value - support::ModelOrbit::K(m_omega)) / K.error, 2) / (3 * trials);
    }
  }
  CHECK(seen == (kick > 0 ? trials : 0));
  CHECK(std::sqrt(squared_pulls) < 2);  // Without the walk, the errors are ten times too small.
}

TEST_CASE("the inspiral is found in a series that is padded, tapered or wrapped round", "[measure]") {
  SimulationOptions simulation;
  simulation.eccentricity = 0.02;
  simulation.waveform = WaveKind::strain;
  std::vector<std::complex<double>> h = simulate(simulation).modes.value().mode(2);
  const auto size = static_cast<std::ptrdiff_t>(h.size());
  const auto fade_in = [&](double samples) {
    for (std::size_t i = 0; i < h.size(); ++i)
      h[i] *= std::pow(std::sin(two_pi / 4 * std::min(static_cast<double>(i) / samples, 1.0)), 2);
  };
  const auto measured = [&](std::optional<double> from = {}) {
    WaveModes modes{support::even_times(0, 2 * static_cast<double>(h.size() - 1), 2)};
    modes.mode(2) = h;
    Run run = run_from_modes(modes);
    run.total_mass = run.mass_ratio = 1;
    run.chi1 = run.chi2 = 0;
    MeasureOptions options;
    options.at = {at(0.021)};
    options.inspiral.from = from;
    return measure(run, options);
  };
  const auto check_K = [&](const Measurement& result) {
    INFO(result.reason);
    REQUIRE(result.status == Status::ok);
    CHECK_THAT(result.points[0].K_conservative.value().value,
               WithinAbs(Eob<>(simulation.binary).K(at(0.021)), 5e-5));
  };
  SECTION("a constant lead-in, or one of noise") {
    const double noise = GENERATE(0.0, 1e-4);
    fade_in(150);
    std::mt19937_64 engine(5);
    h.insert(h.begin(), 3 * h.size(), 0);
    for (std::ptrdiff_t i = 0; i < 3 * size; ++i)
      h.begin()[i] = std::polar(noise, static_cast<double>(engine() % 1000));
    for (std::complex<double>& value : h) value += 1e-5;
    const Measurement result = measured();
    check_K(result);
    CHECK_THAT(result.diagnostics.find(Code::padding)->number("t_to").value(),
               WithinAbs(6.0 * static_cast<double>(size), 200));
    check_K(measured(6.0 * static_cast<double>(size) + 600));
  }
  SECTION("a long taper") {
    fade_in(1200);
    const Measurement result = measured();
    check_K(result);
    CHECK(result.diagnostics.find(Code::span)->number("t_from").value() > 700);
  }
  SECTION("the last orbits first") {
    fade_in(150);
    h.insert(h.begin(), 2000, 0);
    std::rotate(h.begin(), h.end() - 300, h.end());
    const Measurement result = measured();
    check_K(result);
    CHECK(result.diagnostics.find(Code::padding)->number("orbits").value() > 2);
  }
  SECTION("one polarisation") {
    for (std::complex<double>& value : h) value = value.real();
    CHECK_THAT(measured().reason, Mentions("real-valued"));
  }
  SECTION("a co-orbital mode") {
    for (std::complex<double>& value : h) value = std::polar(std::abs(value), std::abs(value));
    CHECK_THAT(measured().reason, Mentions("co-orbital"));
  }
}

TEST_CASE("a slice of the study of the edges meets its targets", "[measure][many]") {
  for (std::uint64_t seed = 70000; seed < 70006; ++seed) {
    CAPTURE(seed);
    const support::EdgeCase edge = support::edge_case(seed, 15);
    const support::EdgeOutcome outcome = support::edge_outcome(edge);
    CHECK(outcome.false_statement.empty());
    CHECK(outcome.worst_pull < 5);
    if (edge.is_in_range() && outcome.periods >= 5) CHECK(outcome.status == Status::ok);
  }
}

}  // namespace edges_test
