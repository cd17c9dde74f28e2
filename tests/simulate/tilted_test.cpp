// The simulator with tilted spins, against conservation laws, symmetries and the quadrupole formula.
#include <complex>

#include "periastron/core/detail/vectors.hpp"
#include "periastron/simulate/simulate.hpp"
#include "support/catch.hpp"

using namespace periastron;

namespace {

SimulationOptions tilted_options(double q, const Vector3& spin1, const Vector3& spin2, double start) {
  SimulationOptions options;
  options.tilted_binary = TiltedBinary::from_mass_ratio(q, spin1, spin2);
  options.start = Frequency<>::from_m_omega(start);
  options.step = 0.1 / start;
  options.eccentricity = 0;
  options.orbits = 3;
  return options;
}

Vector3 tilted_separation(const Run& run, std::size_t i) {
  const auto& [a, b] = std::get<Trajectory>(run.motion);
  return detail::added(a.position[i], -1, b.position[i]);
}

}  // namespace

TEST_CASE("tilted spins keep their sizes, and the total angular momentum its direction", "[simulate]") {
  using namespace detail;
  SimulationOptions options = tilted_options(3, {0.7, 0, 0.2}, {0, 0.6, -0.3}, 0.001);
  options.radiation_reaction = 0;
  options.orbits = 60;
  const Run run = simulate(options);
  const SpinSeries& spins = run.spins.value();
  const auto L = [&](std::size_t i) {
    const Vector3 axis = direction_of(cross(tilted_separation(run, i), tilted_separation(run, i + 1)));
    return scaled(
        axis,
        3.0 / 16 * Eob(options.tilted_binary->aligned()).circular_orbit(options.start).angular_momentum);
  };
  const auto J = [&](std::size_t i) {
    return added(added(L(i), 9.0 / 16, spins.chi1[i]), 1.0 / 16, spins.chi2[i]);
  };
  const std::size_t last = spins.t.size() - 2;
  CHECK(length(added(L(last), -1, L(0))) > 0.5);
  // The angular momentum is along the axis only at leading order, and x is 0.01.
  CHECK(length(added(J(last), -1, J(0))) < 0.02);
  CHECK_THAT(length(spins.chi1[last]), Catch::Matchers::WithinAbs(std::hypot(0.7, 0.2), 1e-9));
  CHECK_THAT(length(spins.chi2[last]), Catch::Matchers::WithinAbs(std::hypot(0.6, 0.3), 1e-9));
}

TEST_CASE("a vanishing tilt gives the aligned run and its wave", "[simulate]") {
  SimulationOptions options = tilted_options(2, {1e-9, 0, 0.4}, {0, 0, -0.2}, 0.02);
  options.eccentricity = 0.05;
  options.waveform = WaveKind::psi4;
  options.extraction_radius = 200;
  options.noise.white = 1e-3;
  const WaveModes tilted = simulate(options).modes.value();
  options.binary = options.tilted_binary->aligned();
  options.tilted_binary.reset();
  const WaveModes aligned = simulate(options).modes.value();
  REQUIRE(tilted.t == aligned.t);
  for (std::size_t i = 0; i < aligned.t.size(); i += 37) {
    CHECK(std::abs(tilted.mode(2)[i] / aligned.mode(2)[i] - 1.0) < 1e-6);
    CHECK(std::abs(std::conj(tilted.mode(-2)[i]) / aligned.mode(2)[i] - 1.0) < 1e-6);
    // The leading term of the circular (2,1) mode is (m1 - m2)/m sqrt(x)/3 of (2,2), less x (X1 chi1 - X2
    // chi2)/2. Psi4 has a quarter of that.
    const double ratio = std::abs(tilted.mode(1)[i] / tilted.mode(2)[i]);
    CHECK_THAT(ratio, Catch::Matchers::WithinRel((0.2714 / 9 - 0.0737 / 6) / 4, 0.35));
  }
}

TEST_CASE("the five modes of a wide tilted orbit are those of the quadrupole formula", "[simulate]") {
  SimulationOptions options = tilted_options(1, {0.9, 0, 0}, {0.9, 0, 0}, 3e-4);
  options.orbits = 100;
  options.step = 0.4 / 3e-4;
  const Run orbit = simulate(options);
  options.waveform = WaveKind::strain;
  const WaveModes modes = simulate(options).modes.value();
  // Each mode is the second derivative of nu r^2 conj(Y_2m(n)), times 16 pi/(5 sqrt 6), on a circular orbit.
  const std::size_t i = modes.t.size() - 20;
  const auto moment = [&](int m, std::size_t j) {
    const Vector3 r = tilted_separation(orbit, j);
    const std::complex<double> w(r[0], m > 0 ? -r[1] : r[1]);
    if (m == 0) return std::complex<double>(std::sqrt(2.0 / 3) * (2 * r[2] * r[2] - std::norm(w)));
    return std::abs(m) == 2 ? w * w : -2.0 * m * w * r[2];
  };
  for (int m = -2; m <= 2; ++m) {
    const auto derivative = (16.0 * (moment(m, i - 1) + moment(m, i + 1)) - 30.0 * moment(m, i) -
                             moment(m, i - 2) - moment(m, i + 2)) /
                            (12 * options.step * options.step);
    const std::complex<double> expected = std::sqrt(std::acos(-1.0) / 5) / 2 * derivative;
    INFO("m = " << m << ": " << modes.mode(m)[i] << " for " << expected);
    CHECK(std::abs(modes.mode(m)[i] - expected) < 0.05 * std::abs(expected));
  }
}
