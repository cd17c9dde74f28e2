#include "periastron/theory/detail/mode.hpp"

#include <boost/math/differentiation/autodiff.hpp>
#include <cmath>
#include <complex>
#include <limits>

#include "periastron/theory/detail/slow_inspiral.hpp"
#include "periastron/theory/detail/wave_filter.hpp"
#include "periastron/theory/eob.hpp"
#include "support/catch.hpp"
#include "support/reference_table.hpp"

namespace mode_test {

using namespace periastron;
using detail::Complex;

constexpr double pi = 3.141592653589793;
constexpr double infinity = std::numeric_limits<double>::infinity();

TEST_CASE("The mode of a circular orbit is the known series in x, with both spins", "[theory]") {
  const auto binary = Binary<>::from_mass_ratio(GENERATE(1.0, 3.0), GENERATE(0.0, 0.8), GENERATE(0.0, -0.5));
  const double x = 2e-6;
  const auto [r, L] = Eob(binary).circular_orbit(Frequency<>::from_x(x));
  const detail::ConservativeDynamics dynamics(binary, EobVariant::calibrated);
  const Complex H = detail::InstantaneousMode(binary)({r, 0, L}, dynamics.rates(dynamics.at(r), 0, L));

  const double nu = binary.symmetric_mass_ratio();
  const double a = binary.chi_0();
  const double lower = 1 + (55 * nu - 107) / 42 * x - 4 * (a - nu * binary.chi_s()) / 3 * std::pow(x, 1.5);
  CHECK_THAT((H.real() / (2 * x) - lower) / (x * x),
             WithinAbs(-2173.0 / 1512 - 1069 * nu / 216 + 2047 * nu * nu / 1512 + a * a, 0.01));
}

/// Without spin, in harmonic coordinates. As in Kidder, Phys. Rev. D 52, 821 (1995), recalled.
template <class T>
std::complex<T> acceleration_2pn(T nu, const std::complex<T>& x, const std::complex<T>& v) {
  const T u = 1 / std::abs(x), N = (v * std::conj(x)).real() * u, v2 = std::norm(v);
  const T A1 = (1 + 3 * nu) * v2 - 2 * (2 + nu) * u - 3 * nu * N * N / 2;
  const T A2 = 3 * (12 + 29 * nu) * u * u / 4 + nu * (3 - 4 * nu) * v2 * (v2 - 3 * N * N / 2) +
               15 * nu * (1 - 3 * nu) * N * N * N * N / 8 - nu * (13 - 4 * nu) * v2 * u / 2 -
               (2 + 25 * nu + 2 * nu * nu) * N * N * u;
  const T B =
      -2 * (2 - nu) * N -
      N * (nu * (15 + 4 * nu) * v2 - (4 + 41 * nu + 8 * nu * nu) * u - 3 * nu * (3 + 2 * nu) * N * N) / 2;
  return -u * u * ((1 + A1 + A2) * u * x + B * v);
}

TEST_CASE("Through 2PN the mode is the second derivative of the mass quadrupole", "[theory]") {
  using Real = long double;
  using Plane = std::complex<Real>;
  const Real nu = GENERATE(0.0, 0.1, 0.25);
  const auto in_nu = [&](int a, int b, int c) { return a + nu * (b + nu * c); };
  // As in Blanchet, Living Rev. Relativ. 17, 2 (2014), recalled.
  const auto quadrupole = [&](const Plane& x, const Plane& v) {
    const Real r = std::abs(x), u = 1 / r, N = (v * std::conj(x)).real() * u, v2 = std::norm(v);
    const Real A = 1 + 29 * (1 - 3 * nu) * v2 / 42 + (8 * nu - 5) * u / 7 +
                   u * (in_nu(2021, -5947, -4883) * v2 + in_nu(-131, 907, -1273) * N * N) / 756 +
                   in_nu(-355, -1906, 337) * u * u / 252 + in_nu(253, -1835, 3545) * v2 * v2 / 504;
    const Real B = 11 * (1 - 3 * nu) / 21 + in_nu(742, -335, -985) * u / 189 +
                   in_nu(41, -337, 733) * v2 / 126 + in_nu(5, -25, 25) * N * N / 63;
    const Real C =
        2 * (3 * nu - 1) / 7 + in_nu(-13, 101, -209) * v2 / 63 + in_nu(-1085, 4057, 1463) * u / 756;
    return std::conj(A * x * x + B * r * r * v * v + 2 * C * r * N * x * v);
  };
  const auto rate_of = [&](const auto& f) {
    return [&, f](const Plane& x, const Plane& v) {
      const Real dt = 0.5;
      const Plane a = acceleration_2pn(nu, x, v);
      return (f(x + dt * v, v + dt * a) - f(x - dt * v, v - dt * a)) / (2 * dt);
    };
  };
  const double u = 1e-3, T = 0.025, N = GENERATE(0.01, -0.03);
  const Complex expected(rate_of(rate_of(quadrupole))(1 / u, Plane(N, T)) / Real(-2));
  const detail::InstantaneousMode mode(Binary<>::from_symmetric_mass_ratio(static_cast<double>(nu)),
                                       detail::WaveTerm::reaction);
  // The 2PN terms are about 10 u^3.
  CHECK(std::abs(mode.in_harmonic_coordinates(u, T, N) - expected) < 0.1 * u * u * u);
}

/// The spin-orbit acceleration with the covariant spin condition, at the position x: Eq. (2.2c) of Kidder,
/// Phys. Rev. D 52, 821 (1995), recalled. A vector a x z is -i a.
Complex spin_orbit_acceleration(const Binary<>& binary, const Complex& x, const Complex& v) {
  const double m1 = binary.mass1(), m2 = binary.mass2(), r = std::abs(x);
  const double S = m1 * m1 * binary.chi1() + m2 * m2 * binary.chi2();
  const double Delta = (m1 - m2) * (m2 * binary.chi2() - m1 * binary.chi1());
  const Complex i(0, 1), n = x / r, local = v / n;
  return (6 * local.imag() * (2 * S + Delta) * n + i * v * (7 * S + 3 * Delta) -
          3 * local.real() * (3 * S + Delta) * i * n) /
         (r * r * r);
}

TEST_CASE("The mode's spin-orbit term is that of the spinning quadrupole", "[theory]") {
  // The quadrupole is conj(x)^2 + (4/3) i nu (chi1 + chi2) conj(x v): Eq. (3.3a) of Kidder, recalled.
  const auto binary = Binary<>::from_mass_ratio(2.3, 0.7, 0.4);
  const double u = 0.1, T = 0.35, N = 0.12;
  const Complex i(0, 1), v(N, -T), jerk = -u * u * u * (v - 3 * N);  // Conjugates, where x = 1/u.
  const Complex second_derivative =
      2 / u * std::conj(spin_orbit_acceleration(binary, 1 / u, {N, T})) +
      4.0 / 3 * binary.symmetric_mass_ratio() * 1.1 * i * (-3 * u * u * v + jerk / u);
  const Complex term =
      detail::InstantaneousMode(binary).in_harmonic_coordinates(u, T, N) -
      detail::InstantaneousMode(binary, detail::WaveTerm::spin_orbit).in_harmonic_coordinates(u, T, N);
  CHECK(std::abs(term + second_derivative / 2.0) < 1e-15);
}

TEST_CASE("The mode's 2.5PN term is that of the radiative quadrupole", "[theory]") {
  // The instantaneous terms of U_ij in Arun et al., gr-qc/0404085, recalled, differentiated on a Kepler
  // ellipse.
  const double nu = 0.2, e = 0.4, anomaly = 1.1;
  const auto t = boost::math::differentiation::make_fvar<double, 5>(anomaly - e * std::sin(anomaly));
  auto E = 0 * t + anomaly;
  for (int step = 0; step < 4; ++step) E -= (E - e * sin(E) - t) / (1 - e * cos(E));
  const auto x = cos(E) - e, y = std::sqrt(1 - e * e) * sin(E), r = 1 - e * cos(E);
  const auto Q = [&](unsigned n) {
    return Complex((x * x - y * y).derivative(n), -2 * (x * y).derivative(n));
  };
  const auto R = [&](unsigned n) { return (r * r).derivative(n) / 3; };  // The tensor's trace in the plane.
  const auto product = [&](unsigned m, unsigned n) { return (R(m) * Q(n) + R(n) * Q(m)) / 2.0; };
  const Complex position(x.derivative(0), y.derivative(0)), velocity(x.derivative(1), y.derivative(1));
  const double u = 1 / std::abs(position), v2 = std::norm(velocity);
  const Complex i(0, 1), n = u * position, local = velocity / n;
  const Complex force =
      1.6 * u * u * u * ((3 * v2 + 17 * u / 3) * local.real() * n - (v2 + 3 * u) * velocity);

  const Complex by_force = 2.0 * std::conj(position * force);
  const Complex by_source =
      24.0 / 7 * Complex(((x * x - y * y) / r).derivative(3), -2 * (x * y / r).derivative(3));
  const Complex by_gauge = 2.0 * (R(5) * Q(0) + R(4) * Q(1) - R(3) * Q(2) - R(2) * Q(3));
  const Complex by_interaction =
      (product(5, 0) - 5.0 * product(4, 1) - 2.0 * product(3, 2)) / 7.0 + i * Q(4) * local.imag() / (3 * u);
  const auto mode = [&](detail::WaveTerm left_out) {
    return detail::InstantaneousMode(Binary<>::from_symmetric_mass_ratio(nu), left_out)
        .in_harmonic_coordinates(u, local.imag(), local.real());
  };
  const Complex term = mode(detail::WaveTerm::none) - mode(detail::WaveTerm::reaction);
  const Complex expected = -nu / 2 * (by_force + by_source + by_gauge + by_interaction) * n * n;
  CAPTURE(term, expected);
  CHECK(std::abs(term - expected) < 1e-10);
}

TEST_CASE("The mode of an inspiral has the published terms at 2.5PN", "[theory]") {
  // -107 pi/21 + 34 pi nu/21 - 24 i nu: Kidder, arXiv:0710.0614, recalled.
  const auto binary = Binary<>::from_mass_ratio(2);
  const double nu = binary.symmetric_mass_ratio();
  const auto f = Frequency<>::from_x(2e-3);
  const auto [r, L] = Eob(binary).circular_orbit(f);
  const detail::RadiatingDynamics dynamics({binary, EobVariant::calibrated}, binary, Flux::quadrupole,
                                           ReactionForce::harmonic);
  detail::SlowInspiral inspiral(dynamics, {r, 0, L}, 1);
  inspiral.radiate(1);
  CHECK_THAT(std::arg(inspiral.value(detail::SlowInspiral::middle, detail::InstantaneousMode(binary))),
             WithinRel(-24 * nu * std::pow(f.x(), 2.5), 0.02));
  // Of the real part, 2 pi (55 nu - 107)/42 is the tail of the 1PN term. The binding energy gives the rest.
  const auto size = [&](const Binary<>& of) {
    return std::abs(detail::WaveFilter({WaveKind::strain, infinity}, of, f)(2 * f.m_omega()));
  };
  CHECK_THAT(size(binary) / size(Binary<>::from_symmetric_mass_ratio(0)) - 1,
             WithinRel((34.0 / 21 - 55.0 / 21) * pi * nu * std::pow(f.x(), 2.5), 1e-3));
}

TEST_CASE("The circular mode of a test mass is that of the Teukolsky equation, for every spin", "[theory]") {
  for (const auto& row : support::reference_table("teukolsky_mode.csv")) {
    const auto binary = Binary<>::from_symmetric_mass_ratio(0, row.get("chi"));
    const auto f = Frequency<>::from_m_omega(row.get("m_omega"));
    CAPTURE(binary.chi1(), f.m_omega());
    const auto [r, L] = Eob(binary).circular_orbit(f);
    const detail::ConservativeDynamics dynamics(binary, EobVariant::calibrated);
    const Complex H = detail::InstantaneousMode(binary)({r, 0, L}, dynamics.rates(dynamics.at(r), 0, L)) *
                      detail::WaveFilter({WaveKind::strain, infinity}, binary, f)(2 * f.m_omega());
    // The table's origin of time is 7/6 later. The phase lacks a term in x^5.
    CHECK_THAT(std::arg(H) + 7 * f.m_omega() / 3,
               WithinAbs(row.get("phase"), 1e-6 + 40 * std::pow(f.x(), 5)));
    const double lacking = std::pow(f.x(), 2.5) * (3 * std::abs(binary.chi1()) + 80 * f.sqrt_x());
    CHECK_THAT(4 * std::sqrt(pi / 5) * std::abs(H), WithinRel(row.get("amplitude"), lacking));
  }
}

TEST_CASE("In harmonic coordinates an eccentric orbit obeys the 2PN equations of motion", "[theory]") {
  const double chi = GENERATE(0.0, 0.8);
  const auto binary = Binary<>::from_mass_ratio(GENERATE(1.0, 4.0), chi, chi / 2);
  const detail::ConservativeDynamics dynamics(binary, EobVariant::calibrated);
  const detail::InstantaneousMode mode(binary);
  const auto rates_at = [&](const detail::OrbitState& s) {
    return dynamics.rates(dynamics.at(s.r), s.p_r, s.L);
  };
  const detail::OrbitState state = {4000, GENERATE(0.004, -0.012), 60};
  const detail::OrbitRates rates = rates_at(state);
  const auto velocity_after = [&](double dt) {
    const detail::OrbitState moved = {state.r + dt * rates.r, state.p_r + dt * rates.p_r, state.L};
    return mode.harmonic_motion(moved, rates_at(moved)).velocity;
  };
  const auto [x, v] = mode.harmonic_motion(state, rates);
  const Complex acceleration = (velocity_after(2) - velocity_after(-2)) / 4.0 + Complex(0, rates.omega) * v;

  const double u = 1 / std::abs(x);
  // The 2PN terms are about 10 u^2. Of the spin terms, the next is about 10 chi u^(5/2).
  const Complex by_spins =
      spin_orbit_acceleration(binary, x, v) - 1.5 * std::pow(binary.chi_0(), 2) * std::pow(u, 5) * x;
  CHECK(std::abs(acceleration - by_spins - acceleration_2pn(binary.symmetric_mass_ratio(), x, v)) / (u * u) <
        (0.03 + 20 * chi * std::sqrt(u)) * u * u);
}

TEST_CASE("The tail has the Coulomb factor's size, and delays higher frequencies more", "[theory]") {
  const auto test_mass = Binary<>::from_symmetric_mass_ratio(0);
  const auto frequency = Frequency<>::from_m_omega(0.02);
  const detail::WaveFilter tail({WaveKind::strain, infinity}, test_mass, frequency);
  const double k = GENERATE(0.01, 0.3);
  const double coulomb = 4 * pi * k / -std::expm1(-4 * pi * k) * (1 + 4 * k * k) * (1 + k * k);
  CHECK_THAT(std::norm(tail(k)), WithinRel(coulomb, 2e-6));
  CHECK(tail(-k) == std::conj(tail(k)));
  // The phase 2 omega ln(omega), less any shift of time.
  CHECK_THAT(std::arg(tail(2e-4)) - 2 * std::arg(tail(1e-4)), WithinRel(4e-4 * std::log(2), 1e-3));
}

TEST_CASE("The near field solves the radial equations of flat space", "[theory]") {
  const double omega = 0.04;
  const bool zerilli = GENERATE(false, true);
  const auto solution = [&](double r) {
    const auto filter = [&](double radius) {
      return detail::WaveFilter({WaveKind::strain, radius, zerilli}, Binary<>::from_mass_ratio(1),
                                Frequency<>::from_m_omega(1e-3))(omega);
    };
    return filter(r) / filter(infinity) * std::polar(zerilli ? 1 : r * r * r, omega * r);
  };
  const double r = 40;
  const double h = 0.01;
  const Complex f = solution(r);
  const Complex slope = (solution(r + h) - solution(r - h)) / (2 * h);
  const Complex curvature = (solution(r + h) - 2.0 * f + solution(r - h)) / (h * h);
  const Complex rest = zerilli ? -6.0 * f : -2 * r * slope - Complex(4, 4 * omega * r) * f;
  CHECK(std::abs((r * r * (curvature + omega * omega * f) + rest) / f) < 1e-5);
}

}  // namespace mode_test
