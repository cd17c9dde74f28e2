#include "periastron/simulate/simulate.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <vector>

#include "periastron/theory/kerr_eccentric.hpp"
#include "support/catch.hpp"

using namespace periastron;

namespace {

constexpr double turn = 6.283185307179586;

struct Polar {
  std::vector<double> t, r, phase;

  double omega(std::size_t i) const { return (phase[i + 1] - phase[i - 1]) / (t[i + 1] - t[i - 1]); }
};

Polar polar(const SimulationOptions& options) {
  const auto trajectory = std::get<Trajectory>(simulate(options).motion);
  Polar orbit{trajectory.body1.t, {}, {}};
  for (std::size_t i = 0; i < orbit.t.size(); ++i) {
    const double x = trajectory.body1.position[i][0] - trajectory.body2.position[i][0];
    const double y = trajectory.body1.position[i][1] - trajectory.body2.position[i][1];
    const double before = i == 0 ? 0 : orbit.phase.back();
    orbit.r.push_back(std::hypot(x, y));
    orbit.phase.push_back(before + std::remainder(std::atan2(y, x) - before, turn));
  }
  return orbit;
}

struct RadialPeriod {
  double time, angle, e, smallest_r;
};

/// From the start to the next apastron of a conservative orbit.
RadialPeriod first_period(const Polar& orbit) {
  const auto& r = orbit.r;
  std::size_t n = 2;
  while (!(r.at(n) >= r.at(n - 1) && r.at(n) > r.at(n + 1))) ++n;
  const double step = orbit.t[1];
  const double past = step * (r[n + 1] - r[n - 1]) / (2 * (2 * r[n] - r[n + 1] - r[n - 1]));
  RadialPeriod period{orbit.t[n] + past, orbit.phase[n] + past * orbit.omega(n), 0,
                      *std::min_element(r.begin(), r.end())};
  for (std::size_t i = 1; i <= n; ++i) {
    const double wave = std::cos(turn * orbit.t[i] / period.time);
    period.e -= std::log(orbit.omega(i) / orbit.omega(n)) * wave * step / period.time;
  }
  return period;
}

SimulationOptions conservative_orbit(const Binary<>& binary, double e) {
  SimulationOptions options;
  options.binary = binary;
  options.eccentricity = e;
  options.radiation_reaction = 0;
  options.step = 0.25;
  options.duration = 1000;
  return options;
}

}  // namespace

TEST_CASE("An orbit has the mean frequency and e that were asked for", "[simulate]") {
  const double e = GENERATE(1e-4, 0.02, 0.3, 0.5);
  const auto options = conservative_orbit(Binary<>::from_mass_ratio(2, 0.6, -0.3), e);
  const RadialPeriod period = first_period(polar(options));
  CHECK_THAT(period.angle / period.time, WithinRel(options.start.m_omega(), 1e-5));
  CHECK_THAT(period.e, WithinRel(e, 2e-4));
}

TEST_CASE("A nearly circular orbit advances by its Hamiltonian's K", "[simulate]") {
  auto options = conservative_orbit(Binary<>::from_mass_ratio(1.5, -0.7, 0.4), 1e-3);
  options.hamiltonian = GENERATE(EobVariant::calibrated, EobVariant::uncalibrated, EobVariant::three_pn);
  options.start = Frequency<>::from_m_omega(0.025);
  CHECK_THAT(first_period(polar(options)).angle / turn,
             WithinAbs(Eob(options.binary, options.hamiltonian).K(options.start), 3e-6));
}

TEST_CASE("A test mass follows an eccentric Kerr geodesic", "[simulate]") {
  const double chi = GENERATE(-0.8, 0.9);
  const Polar orbit = polar(conservative_orbit(Binary<>::from_mass_ratio(1e12, chi), 0.3));
  const RadialPeriod period = first_period(orbit);
  const double sum = orbit.r[0] + period.smallest_r;
  const auto kerr = kerr_frequencies(
      KerrOrbit<>{chi, 2 * orbit.r[0] * period.smallest_r / sum, (orbit.r[0] - period.smallest_r) / sum});
  CHECK_THAT(period.angle / turn, WithinRel(kerr.K(), 2e-6));
  CHECK_THAT(turn / period.time, WithinRel(kerr.radial, 2e-6));
}

TEST_CASE("A wide binary chirps as the quadrupole formula says, times the factor", "[simulate]") {
  SimulationOptions options;
  options.eccentricity = 0;
  options.start = Frequency<>::from_x(0.002);
  options.step = 1000;
  options.duration = 1e5;
  options.radiation_reaction = 3;
  options.flux = GENERATE(Flux::post_newtonian, Flux::quadrupole);
  options.force =
      GENERATE(ReactionForce::harmonic, ReactionForce::burke_thorne, ReactionForce::quasi_circular);
  const Polar orbit = polar(options);
  const double growth = (orbit.omega(91) - orbit.omega(1)) / 9e4;
  // The 1PN term of the chirp is -(743/336 + 11 nu/4) x, of which the binding energy gives (3/2 + nu/6) x.
  const double first_order = options.flux == Flux::post_newtonian ? -2.899 : 1.542;
  CHECK_THAT(growth, WithinRel(3 * 4.8 * std::pow(0.002, 5.5) * (1 + first_order * 0.002), 2e-3));
}

TEST_CASE("With e = 0 the inspiral does not oscillate", "[simulate]") {
  SimulationOptions options;
  options.eccentricity = 0;
  options.step = 20;
  options.duration = 1000;
  options.force = GENERATE(ReactionForce::harmonic, ReactionForce::quasi_circular);
  const std::vector<double> r = polar(options).r;
  // A sixth difference over half periods multiplies an oscillation by 64 and removes the trend.
  for (const std::size_t half_period : {std::size_t{7}, std::size_t{8}}) {
    double difference = 0;
    std::size_t i = 0;
    for (const double weight : {1, -6, 15, -20, 15, -6, 1}) difference += weight * r.at(half_period * i++);
    CHECK(std::abs(difference) / r[0] < 1e-6);
  }
}

TEST_CASE("Every kind of binary runs into the plunge", "[simulate]") {
  SimulationOptions options;
  const double chi = GENERATE(-0.998, 0.5, 0.998);
  options.binary = Binary<>::from_mass_ratio(GENERATE(1.0, 30.0), chi, chi);
  options.hamiltonian = GENERATE(EobVariant::calibrated, EobVariant::three_pn);
  options.force =
      GENERATE(ReactionForce::harmonic, ReactionForce::burke_thorne, ReactionForce::quasi_circular);
  options.start = Frequency<>::from_m_omega(chi < 0 ? 0.024 : 0.05);
  options.eccentricity = 0.1;
  options.step = 1;
  const Polar orbit = polar(options);
  CHECK(orbit.r.back() < 5);
  CHECK(orbit.omega(orbit.t.size() - 2) > 0.07);
}

TEST_CASE("A run ends at the frequency or the duration given, and says what it is", "[simulate]") {
  SimulationOptions options;
  options.binary = Binary<>::from_mass_ratio(0.5, 0.1, 0.7);
  options.end = Frequency<>::from_m_omega(0.016);
  const Polar orbit = polar(options);
  CHECK_THAT(orbit.omega(orbit.t.size() - 2), WithinRel(0.016, 2e-3));

  options.duration = 100;
  const Run run = simulate(options);
  CHECK(std::get<Trajectory>(run.motion).body2.t.back() == 100);
  CHECK(run.total_mass == 1);
  CHECK_THAT(run.mass_ratio.value(), WithinRel(2, 1e-15));
  CHECK(run.chi1 == 0.7);
  CHECK(run.chi2 == 0.1);
}

TEST_CASE("Noise has the size and the correlation asked for", "[simulate]") {
  SimulationOptions options = conservative_orbit(Binary<>::from_mass_ratio(1), 0);
  options.duration = 5000;
  const auto covariance = [&](std::size_t lag) {
    const auto position = std::get<Trajectory>(simulate(options).motion).body1.position;
    double sum = 0;
    for (std::size_t i = lag; i < position.size(); ++i) sum += position[i][2] * position[i - lag][2];
    return sum / static_cast<double>(position.size() - lag);
  };
  options.noise.white = 1e-3;
  CHECK_THAT(covariance(0), WithinAbs(1e-6, 4e-8));
  CHECK_THAT(covariance(1), WithinAbs(0, 4e-8));

  options.noise = {0, 1e-3, 1};
  CHECK_THAT(covariance(0), WithinAbs(1e-6, 1e-7));
  CHECK_THAT(covariance(8), WithinAbs(3e-6 * std::exp(-2), 1e-7));
}

TEST_CASE("Gauge noise moves the frequency once or twice in an orbit", "[simulate]") {
  SimulationOptions options = conservative_orbit(Binary<>::from_mass_ratio(1), 0);
  const int harmonic = GENERATE(1, 2);
  (harmonic == 1 ? options.noise.once_an_orbit : options.noise.twice_an_orbit) = 1e-3;
  options.duration = 3 * turn / options.start.m_omega();
  const Polar orbit = polar(options);
  int crossings = 0;
  double largest = 0;
  for (std::size_t i = 2; i + 1 < orbit.t.size(); ++i) {
    const double now = orbit.omega(i) / options.start.m_omega() - 1;
    crossings += now > 0 && orbit.omega(i - 1) <= options.start.m_omega() ? 1 : 0;
    largest = std::max(largest, now);
  }
  CHECK(crossings == 3 * harmonic);
  CHECK_THAT(largest, WithinRel(harmonic * 2e-3 / orbit.r[0], 0.01));
}

TEST_CASE("A seed fixes the noise", "[simulate]") {
  SimulationOptions options;
  options.duration = 2;
  options.noise.white = 1;
  const auto first = [&] { return std::get<Trajectory>(simulate(options).motion).body1.position[0][2]; };
  const double drawn = first();
  CHECK_THAT(drawn,
             WithinAbs(1.1819209088, 1e-10));  // Pinned, so that a standard library that differs is caught.
  options.noise.seed = 2;
  CHECK(first() != drawn);
}

TEST_CASE("The simulator refuses what it cannot do, and says why", "[simulate]") {
  const auto with = [](auto change) {
    SimulationOptions options;
    change(options);
    return simulate(options);
  };
  using Options = SimulationOptions;
  const auto at = [](double m_omega) { return Frequency<>::from_m_omega(m_omega); };
  CHECK_THROWS_WITH(with([](Options& o) { o.eccentricity = 0.6; }), Mentions("eccentricity = 0.6"));
  CHECK_THROWS_WITH(with([](Options& o) { o.step = 0; }), Mentions("step = 0"));
  CHECK_THROWS_WITH(with([](Options& o) { o.noise.white = std::numeric_limits<double>::quiet_NaN(); }),
                    Mentions("white"));
  CHECK_THROWS_WITH(with([](Options& o) { o.radiation_reaction = 0; }), Mentions("duration"));
  CHECK_THROWS_WITH(with([&](Options& o) { o.start = at(1e-4); }), Mentions("samples"));
  CHECK_THROWS_WITH(with([&](Options& o) { o.start = at(0.07); }), Mentions("plunging"));
  CHECK_THROWS_WITH(with([&](Options& o) { o.start = at(0.2); }), Mentions("no stable orbit"));
  CHECK_THROWS_WITH(with([&](Options& o) { o.end = at(0.01); }), Mentions("above the starting"));
}
