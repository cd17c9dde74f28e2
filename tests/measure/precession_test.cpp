// Precessing runs: exact Kerr geodesics, simulated inspirals, and what a user may and may not do with them.
#include "periastron/measure/precession.hpp"

#include <array>
#include <boost/numeric/odeint/stepper/runge_kutta4.hpp>
#include <cmath>
#include <complex>

#include "periastron/compare/comparison.hpp"
#include "periastron/measure/eccentricity.hpp"
#include "periastron/measure/stated_binary.hpp"
#include "periastron/theory/kerr_inclined.hpp"
#include "support/catch.hpp"
#include "support/tilted_runs.hpp"

namespace precession_test {

using namespace periastron;
using support::with_precession;

/// The geodesic equations in Mino's time, with z = cos(theta), in Boyer-Lindquist coordinates.
Run geodesic(const InclinedKerrOrbit& orbit, double orbits) {
  const double a = orbit.chi, x = orbit.cos_inclination, z2 = 1 - x * x;
  const double inner = orbit.semilatus / (1 + orbit.eccentricity),
               outer = orbit.semilatus / (1 - orbit.eccentricity);
  const auto carter = [&](double E, double L) { return z2 * (a * a * (1 - E * E) + L * L / (x * x)); };
  const auto R = [&](double r, double E, double L) {
    return std::pow(E * (r * r + a * a) - a * L, 2) -
           (r * r - 2 * r + a * a) * (r * r + std::pow(L - a * E, 2) + carter(E, L));
  };
  double E = 1 - 0.45 / orbit.semilatus, L = 1.1 * x * std::sqrt(orbit.semilatus);
  for (int step = 0; step < 30; ++step) {
    const auto row = [&](double r) {
      return Vector3{R(r, E + 1e-3, L) - R(r, E - 1e-3, L), R(r, E, L + 1e-3) - R(r, E, L - 1e-3),
                     2e-3 * R(r, E, L)};
    };
    const Vector3 change = detail::cross(row(inner), row(outer));
    E += change[0] / change[2], L += change[1] / change[2];
  }
  const double Q = carter(E, L), binding = a * a * (1 - E * E);
  using State = std::array<double, 6>;  // t, r, r', z, z' and the azimuth.
  const auto equations = [&](const State& y, State& dy, double) {
    const double r = y[1], z = y[3], P = E * (r * r + a * a) - a * L, Delta = r * r - 2 * r + a * a;
    dy = {(r * r + a * a) * P / Delta - a * (a * E * (1 - z * z) - L),
          y[2],
          2 * E * r * P - (r - 1) * (r * r + std::pow(L - a * E, 2) + Q) - r * Delta,
          y[4],
          -(Q + L * L + binding) * z + 2 * binding * z * z * z,
          a * P / Delta - a * E + L / (1 - z * z)};
  };
  boost::numeric::odeint::runge_kutta4<State> stepper;
  Trajectory bodies;
  State y = {0, inner, 0, std::sqrt(z2), 0, 0};
  for (int i = 0; std::abs(y[5]) < orbits * detail::two_pi; ++i, stepper.do_step(equations, y, 0.0, 0.002)) {
    if (i % 8 != 0) continue;
    const std::complex<double> across = std::polar(y[1] * std::sqrt(1 - y[3] * y[3]), y[5]);
    bodies.body2.t.push_back(y[0]);
    bodies.body2.position.push_back({across.real(), across.imag(), y[1] * y[3]});
  }
  const std::size_t size = bodies.body2.t.size();
  bodies.body1 = {bodies.body2.t, std::vector<Vector3>(size)};
  Run run;
  run.spins = {bodies.body1.t, std::vector<Vector3>(size, {0, 0, a}), std::vector<Vector3>(size)};
  run.motion = std::move(bodies);
  run.total_mass = 1;
  run.mass_ratio = 1e12;
  return run;
}

SimulationOptions tilted(std::optional<WaveKind> wave = {}) {
  SimulationOptions options;
  options.tilted_binary = TiltedBinary::from_mass_ratio(2, {0.7, 0, 0.2}, {0, 0.5, -0.3});
  options.eccentricity = 5e-4;
  options.start = Frequency<>::from_m_omega(0.0155);
  options.step = 4;
  options.waveform = wave;
  return options;
}

const Run& tilted_orbit() {
  static const Run run = simulate(tilted());
  return run;
}

const Run& tilted_strain() {
  static const Run run = simulate(tilted(WaveKind::strain));
  return run;
}

Measurement at_one_frequency(const Run& run) {
  MeasureOptions options = with_precession();
  options.at = {Frequency<>::from_m_omega(0.021)};
  return measure(run, options);
}

TEST_CASE("inclined Kerr geodesics give their exact K and precession frequency", "[measure]") {
  const auto orbit = GENERATE(InclinedKerrOrbit{0.9, 14, 1e-4, 0.5}, InclinedKerrOrbit{0.7, 16, 1e-3, -0.6},
                              InclinedKerrOrbit{0.5, 12, 0.01, 0.9}, InclinedKerrOrbit{0.9, 18, 0.1, 0.7});
  CAPTURE(orbit.chi, orbit.semilatus, orbit.eccentricity);
  const InclinedKerrFrequencies exact = inclined_kerr_frequencies(orbit);
  const Measurement result = measure(geodesic(orbit, 24), with_precession());
  REQUIRE(result.status == Status::ok);
  CHECK(result.warnings.empty());
  const MeasuredPoint& point = result.points.at(result.points.size() / 2);
  CHECK_THAT(point.m_omega, WithinRel(exact.in_plane, 1e-5));
  CHECK_THAT(point.K.value().value, WithinAbs(exact.K(), 1e-5));
  const Estimate precession = point.m_omega_precession.value();
  CHECK_THAT(precession.value, WithinAbs(exact.nodal, 2 * precession.error));
  if (orbit.eccentricity < 0.1) CHECK_THAT(precession.value, WithinRel(exact.nodal, 1e-4));
  CHECK_THAT(point.binary.value().aligned().chi1(), WithinAbs(orbit.chi * orbit.cos_inclination, 1e-3));
}

TEST_CASE("a tilted inspiral gives its K and precession frequency from the orbit, the strain and Psi4",
          "[measure]") {
  const auto wave =
      GENERATE(std::optional<WaveKind>(), std::optional(WaveKind::strain), std::optional(WaveKind::psi4));
  const Run run = !wave                      ? tilted_orbit()
                  : wave == WaveKind::strain ? tilted_strain()
                                             : simulate(tilted(wave));
  const Measurement refused = measure(run);
  CHECK(refused.status == Status::precessing);
  CHECK_THAT(refused.reason, Mentions("precession frequency"));

  MeasureOptions options = with_precession();
  for (const double m_omega : {0.018, 0.021, 0.024}) options.at.push_back(Frequency<>::from_m_omega(m_omega));
  const Analysis analysis = analyse(run, options);
  CAPTURE(wave.has_value(), wave == WaveKind::psi4);
  CHECK((analysis.measurement.is_precessing && !analysis.measurement.binary));
  CHECK(analysis.measurement.warnings.empty());
  const auto [K, precession] = support::TiltedTruth(tilted()).compare(analysis);
  REQUIRE((K.size() == 3 && precession.size() == 3));
  // The tail makes a wave's axis lean further than the quadrupole formula says, by a tenth or less.
  for (std::size_t i = 0; i < K.size(); ++i) {
    const Estimate found = analysis.measurement.points[i].K_conservative.value();
    CHECK(std::abs(K[i].miss) < (wave ? std::min(1e-4, found.error) / found.value : 3e-5));
  }
  for (const support::Comparison& value : precession) CHECK(std::abs(value.miss) < (wave ? 6e-3 : 3e-3));
  // The comparison takes each row's own spins, without which it would be off by 2e-3.
  for (const ComparedPoint& point : compare(analysis.measurement, Model::eob).points)
    CHECK(std::abs(point.diff.value()) < (wave ? 2e-4 : 3e-5));
}

TEST_CASE("a precessing run's results depend on neither the frame nor the bodies' order", "[measure]") {
  Run turned = tilted_orbit();
  auto& [a, b] = std::get<Trajectory>(turned.motion);
  for (std::vector<Vector3>* series : {&a.position, &b.position, &turned.spins->chi1, &turned.spins->chi2}) {
    for (Vector3& v : *series) v = {v[2], 0.6 * v[1] - 0.8 * v[0], -0.6 * v[0] - 0.8 * v[1]};
  }
  std::swap(a, b);
  std::swap(turned.spins->chi1, turned.spins->chi2);
  std::swap(turned.chi1, turned.chi2);
  turned.mass_ratio = 0.5;
  const MeasuredPoint first = at_one_frequency(tilted_orbit()).points.at(0),
                      second = at_one_frequency(turned).points.at(0);
  CHECK_THAT(second.K_conservative.value().value, WithinAbs(first.K_conservative.value().value, 1e-7));
  CHECK_THAT(second.m_omega_precession.value().value,
             WithinRel(first.m_omega_precession.value().value, 1e-6));
  CHECK_THAT(second.binary.value().aligned().chi1(), WithinAbs(first.binary.value().aligned().chi1(), 1e-7));
}

TEST_CASE("a precessing run's spins may be in time, stated at one moment, or only along the axis",
          "[measure]") {
  const MeasuredPoint own = at_one_frequency(tilted_strain()).points.at(0);
  Run bare = tilted_strain();
  bare.spins.reset(), bare.spin_vectors.reset(), bare.chi1.reset(), bare.chi2.reset();

  StatedBinary stated;
  stated.spin1 = {0.7, 0, 0.2};
  stated.spin2 = {0, 0.5, -0.3};
  const Measurement evolved = at_one_frequency(with_stated_binary(bare, stated));
  CHECK(evolved.warnings.empty());
  CHECK_THAT(evolved.points.at(0).chi_in_plane.value(), WithinAbs(own.chi_in_plane.value(), 5e-3));
  CHECK_THAT(evolved.points.at(0).binary.value().aligned().chi2(),
             WithinAbs(own.binary.value().aligned().chi2(), 0.01));

  stated.spin1 = {0.1, 0, 0.2};
  CHECK(at_one_frequency(with_stated_binary(bare, stated)).diagnostics.find(Code::spins_against_plane) !=
        nullptr);
  stated.chi1 = 0.2;
  CHECK_THROWS_WITH(with_stated_binary(bare, stated), Mentions("chi1 and spin1"));

  const Measurement along = at_one_frequency(with_stated_binary(bare, {{}, {}, 0.2, -0.3}));
  CHECK(!along.points.at(0).chi_in_plane);
  CHECK_THAT(along.points.at(0).K_conservative.value().value,
             WithinAbs(own.K_conservative.value().value, 1e-5));
  CHECK_THAT(compare(along, Model::best).diagnostics.messages(Severity::warning).at(0), Mentions("spin1"));

  // Spins in another frame than the wave's are not believed.
  bare.spins = tilted_strain().spins;
  for (Vector3& chi : bare.spins->chi1) chi = {-chi[0], -chi[1], chi[2]};
  const Measurement amiss = at_one_frequency(bare);
  CHECK((!amiss.points.at(0).binary &&
         amiss.diagnostics.only(Severity::warning).find(Code::spins_against_plane) != nullptr));
}

TEST_CASE("a lone mode of a precessing run has a warning and no K_conservative", "[measure]") {
  SimulationOptions options = tilted(WaveKind::strain);
  options.tilted_binary = TiltedBinary::from_mass_ratio(2, {0.2, 0, 0.2}, {0, 0, 0});
  options.eccentricity = 0.01;
  Run lone = simulate(options);
  for (int m = -2; m < 2; ++m) lone.modes->mode(m).clear();
  const Measurement result = at_one_frequency(lone);
  CHECK(result.diagnostics.only(Severity::warning).find(Code::lone_mode_tilted) != nullptr);
  const MeasuredPoint& point = result.points.at(0);
  CHECK((point.K && !point.K_conservative && !point.m_omega_precession));
}

TEST_CASE("(2,2) and (2,-2) are combined where the plane stays put", "[measure]") {
  SimulationOptions options;
  options.eccentricity = 1e-3;
  options.waveform = WaveKind::strain;
  const Run aligned = simulate(options);
  // Opposite spins in the plane modulate the two oppositely, a little more slowly than the orbit turns.
  Run run = aligned;
  auto& [t, phase] = std::get<PhaseSeries>(run.motion);
  for (std::size_t i = 0; i < t.size(); ++i) {
    const std::complex<double> share = std::polar(0.03, -0.96 * phase[i]);
    run.modes->mode(-2).push_back(std::conj(run.modes->mode(2)[i] * (1.0 - share)));
    run.modes->mode(2)[i] *= 1.0 + share;
    phase[i] -= std::arg(1.0 + share) / 2;
  }
  const double K = at_one_frequency(aligned).points.at(0).K_conservative.value().value;
  for (const bool has_all_modes : {false, true}) {
    if (has_all_modes) run.modes->mode(1) = run.modes->mode(-1) = std::vector<std::complex<double>>(t.size());
    const MeasuredPoint point = at_one_frequency(run).points.at(0);
    CHECK_THAT(point.K_conservative.value().value, WithinAbs(K, 1e-7));
    CHECK(!point.m_omega_precession);
  }
}

TEST_CASE("spins that cancel in the plane give K, and no precession frequency", "[measure]") {
  SimulationOptions options = tilted();
  options.tilted_binary = TiltedBinary::from_mass_ratio(1, {0.8, 0, 0}, {-0.8, 0, 0});
  options.noise.white = 1e-6;
  const MeasuredPoint point = at_one_frequency(simulate(options)).points.at(0);
  CHECK(!point.m_omega_precession);
  CHECK_THAT(point.binary.value().in_plane_chi1(), WithinAbs(0.8, 1e-3));
  CHECK_THAT(point.K_conservative.value().value,
             WithinAbs(Eob(Binary<>::from_mass_ratio(1)).K(Frequency<>::from_m_omega(0.021)), 3e-5));
}

TEST_CASE("a large spin in the plane is not taken for a wrong mass", "[measure]") {
  SimulationOptions options = tilted();
  options.tilted_binary = TiltedBinary::from_mass_ratio(30, {0.9, 0, -0.3}, {0, 0, 0});
  options.start = Frequency<>::from_m_omega(0.02);
  Run run = simulate(options);
  CHECK(measure(run, with_precession()).warnings.empty());
  run.spins.reset(), run.spin_vectors.reset();
  CHECK(measure(run, with_precession()).warnings.empty());
}

TEST_CASE("precessing runs give their e, and are not combined", "[measure]") {
  EccentricityOptions options;
  options.inspiral.allow_precession = true;
  options.at_time = 0;
  for (const double to : {1500.0, 1e5}) {
    options.inspiral.to = to;
    const EccentricityResult result = measure_eccentricity(tilted_orbit(), options);
    CHECK(result.warnings.empty());
    CHECK_THAT(result.e.value().value, WithinRel(5e-4, 0.07));
  }
  // A wave that states only its spins along the axis is not held to the K of an aligned binary.
  Run wave = tilted_strain();
  wave.spins.reset(), wave.spin_vectors.reset(), wave.in_plane_spin.reset();
  CHECK(measure_eccentricity(wave, options).warnings.empty());
  CHECK_THROWS_WITH(measure_together({tilted_orbit(), tilted_orbit()}, with_precession()),
                    Mentions("precesses"));
}

}  // namespace precession_test
