#include "periastron/theory/precession.hpp"

#include <cmath>
#include <cstddef>
#include <utility>

#include "periastron/theory/kerr_inclined.hpp"
#include "support/catch.hpp"

namespace precession_test {

using namespace periastron;

Frequency<> at(double m_omega) { return Frequency<>::from_m_omega(m_omega); }

double dot(const Vector3& a, const Vector3& b) { return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]; }

const SpinState generic = {{0, 0, 1}, {0.6, -0.2, 0.3}, {0.1, 0.7, -0.5}};

TEST_CASE("The plane of a test mass precesses as a Kerr geodesic's does", "[theory]") {
  for (const double x : {-0.6, 0.01, 0.5, 0.85}) {
    for (const auto& [p, tolerance] : {std::pair{12.0, 0.012}, {1000.0, 2e-6}}) {
      CAPTURE(x, p);
      const auto geodesic = inclined_kerr_frequencies({0.9, p, 0, x});
      const SpinState state = {{0, 0, 1}, {0.9 * std::sqrt(1 - x * x), 0, 0.9 * x}, {}};
      CHECK_THAT(Precession(1e12).frequency(state, at(geodesic.in_plane)).value(),
                 WithinRel(geodesic.nodal, tolerance));
    }
  }
}

TEST_CASE("A test spin precesses at de Sitter's rate", "[theory]") {
  const auto f = Frequency<>::from_x(1e-3);
  const SpinState rate = Precession(1e12).rates({{0, 0, 1}, {}, {1, 0, 0}}, f);
  CHECK_THAT(rate.spin2[1], WithinRel(f.m_omega() * (1 - std::sqrt(1 - 3 * f.x())), 1e-8));
}

TEST_CASE("Precession keeps the total angular momentum, through next-to-leading order", "[theory]") {
  // L of Bohe et al., arXiv:1212.5520 (recalled): its part without spin, and the leading spin-orbit part.
  const double X1 = 0.7, X2 = 0.3, nu = X1 * X2;
  const auto f = Frequency<>::from_x(1e-3);
  const auto J = [&](const SpinState& s) {
    Vector3 sum{};
    for (std::size_t k = 0; k < 3; ++k) {
      sum[k] = nu / f.sqrt_x() * (1 + (1.5 + nu / 6) * f.x()) * s.axis[k];
      for (const auto& [X, chi] : {std::pair{X1, s.spin1}, {X2, s.spin2}})
        sum[k] += X * X * chi[k] -
                  nu * f.x() * X * (3 + X) * (chi[k] / 4 + 7.0 / 12 * dot(s.axis, chi) * s.axis[k]);
    }
    return sum;
  };
  const SpinState later = Precession(X1 / X2).evolve(generic, 0, 5e7, [&](double) { return f.m_omega(); });
  CHECK(dot(later.spin1, generic.spin1) < 0.8 * dot(generic.spin1, generic.spin1));
  CHECK_THAT(dot(later.spin2, later.spin2), WithinRel(dot(generic.spin2, generic.spin2), 1e-7));
  for (std::size_t k = 0; k < 3; ++k) CHECK_THAT(J(later)[k], WithinAbs(J(generic)[k], 3e-5));
}

TEST_CASE("Precession relabels with the bodies, runs backwards, and stops for aligned spins", "[theory]") {
  CHECK_THAT(
      Precession(3).frequency(generic, at(0.02)).value(),
      WithinRel(Precession(1.0 / 3).frequency({generic.axis, generic.spin2, generic.spin1}, at(0.02)).value(),
                1e-9));
  const auto m_omega = [](double t) { return 0.015 + 2e-6 * t; };
  const SpinState back =
      Precession(3).evolve(Precession(3).evolve(generic, 0, 5e3, m_omega), 5e3, 0, m_omega);
  for (std::size_t k = 0; k < 3; ++k) CHECK_THAT(back.spin1[k], WithinAbs(generic.spin1[k], 1e-7));
  CHECK(!Precession(3).frequency({{0, 0, 1}, {0, 0, 0.5}, {0, 0, -0.3}}, at(0.02)));
  CHECK_THROWS_WITH(Precession(-1), Mentions("q = -1"));
}

TEST_CASE("The precession equations are those of pyseobnr", "[theory]") {
  // The expressions of its prec_eqns_20102022 as they stand there, at q = 7/3 and m Omega = 0.03.
  const SpinState rate = Precession(7.0 / 3).rates(generic, at(0.03));
  const SpinState expected = {{5.23487416482e-05, -6.79845465332e-04, 0},
                              {3.60791765114e-04, 1.05540844625e-03, -1.79778993963e-05},
                              {-2.52212484500e-03, 4.30217602494e-04, 9.78796744911e-05}};
  for (std::size_t k = 0; k < 3; ++k) {
    CHECK_THAT(rate.axis[k], WithinAbs(expected.axis[k], 1e-13));
    CHECK_THAT(rate.spin1[k], WithinAbs(expected.spin1[k], 1e-13));
    CHECK_THAT(rate.spin2[k], WithinAbs(expected.spin2[k], 1e-13));
  }
}

}  // namespace precession_test
