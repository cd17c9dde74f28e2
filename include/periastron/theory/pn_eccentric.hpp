// The post-Newtonian advance of an orbit of any eccentricity: from its energy and angular momentum
// (Le Tiec et al. 2013, section III A), or from the elements that pulsar timing measures.
#pragma once

#include <cmath>

#include "periastron/core/binary.hpp"
#include "periastron/core/errors.hpp"
#include "periastron/core/frequency.hpp"
#include "periastron/core/scalar.hpp"

namespace periastron {

/// The two constants of the motion.
template <class T = double>
struct PnOrbit {
  T binding_energy;    ///< eps = |E|/(m nu).
  T angular_momentum;  ///< h = L/(m^2 nu).
};

/// eps(x) and h(x) on a circular orbit, to relative 2.5PN, which is what K needs at 3.5PN.
template <class T>
PnOrbit<T> pn_circular_orbit(const Binary<T>& binary, const Frequency<T>& frequency) {
  const auto r = [](long long p, long long q) { return detail::ratio<T>(p, q); };
  const T nu = binary.symmetric_mass_ratio();
  const T x = frequency.x();
  const T& x3_2 = frequency.m_omega();
  // The paper's "1 <-> 2" doubles the cross term, which makes the spin-spin terms a square of chi_0.
  const T second_order = (r(27, 8) - r(19, 8) * nu + nu * nu / 24 + binary.chi_0() * binary.chi_0()) * x * x;
  T eps = 1 - (r(3, 4) + nu / 12) * x - second_order;
  T h = 1 + (r(3, 2) + nu / 6) * x + second_order;
  const auto add_spin_orbit = [&](const T& D, const T& chi) {
    const T leading = (2 + 2 * D - nu) * chi * x3_2;
    const T next = (4 + 4 * D - r(121, 18) * nu - r(31, 18) * D * nu + nu * nu / 9) * chi * x3_2 * x;
    eps += r(2, 3) * leading + next;
    h -= r(5, 6) * leading + r(7, 8) * next;
  };
  add_spin_orbit(binary.mass_difference(), binary.chi1());
  add_spin_orbit(T(-binary.mass_difference()), binary.chi2());
  return {T(eps * x / 2), T(h / frequency.sqrt_x())};
}

/// K(eps, h) - 1 to 3.5PN and second order in spin, with the chi1 chi2 terms that the paper omits.
/// For a bound orbit in a weak field: 1/h^2 must be small.
template <class T>
T pn_eccentric_K_minus_1(const Binary<T>& binary, const PnOrbit<T>& orbit) {
  const auto r = [](long long p, long long q) { return detail::ratio<T>(p, q); };
  const T& eps = orbit.binding_energy;
  if (!(eps >= 0 && eps < 1)) detail::throw_domain_error("eps", eps, "0 to 1");
  detail::require_positive("h", orbit.angular_momentum);
  const T nu = binary.symmetric_mass_ratio();
  const T nu2 = nu * nu;
  const T nu3 = nu2 * nu;
  const T pi2 = detail::pi<T>() * detail::pi<T>();
  const T j = 1 / (orbit.angular_momentum * orbit.angular_momentum);

  // clang-format off
  const T non_spinning = 3
      + (r(-15, 2) + 3 * nu) * eps
      + (r(105, 4) - r(15, 2) * nu) * j
      + (r(1155, 4) - (r(625, 2) - r(615, 128) * pi2) * nu + r(105, 8) * nu2) * j * j
      + (r(-315, 2) + (218 - r(123, 64) * pi2) * nu - r(45, 2) * nu2) * eps * j
      + (r(15, 4) - r(15, 4) * nu + 3 * nu2) * eps * eps;
  const auto one_body = [&](const T& D, const T& chi) -> T {
    const T spin_orbit = -(2 + 2 * D - nu)
        + (12 + 12 * D - 16 * nu - 4 * D * nu + 2 * nu2) * eps
        + (-42 - 42 * D + r(147, 4) * nu + r(21, 4) * D * nu - r(3, 2) * nu2) * j
        + (r(-1485, 2) * (1 + D) + r(15165, 16) * nu + r(5265, 16) * D * nu - r(345, 2) * nu2
           - r(75, 8) * D * nu2 + r(15, 8) * nu3) * j * j
        + (420 + 420 * D - 717 * nu - 297 * D * nu + 207 * nu2 + 21 * D * nu2 - 6 * nu3) * eps * j
        + (-15 - 15 * D + 42 * nu + r(39, 2) * D * nu - 27 * nu2 - 6 * D * nu2 + 3 * nu3) * eps * eps;
    const T self_spin = r(3, 4) * (1 + D) - r(3, 2) * nu
        + (r(105, 2) * (1 + D) - 135 * nu - 30 * D * nu + r(45, 4) * nu2) * j
        + (r(-33, 2) * (1 + D) + r(93, 2) * nu + r(27, 2) * D * nu - r(15, 2) * nu2) * eps;
    return spin_orbit * chi / orbit.angular_momentum + self_spin * chi * chi * j;
  };
  const T cross_spin = nu * (3 + (r(315, 2) + r(15, 2) * nu) * j + (-45 + 3 * nu) * eps);
  // clang-format on

  return j * (non_spinning + one_body(binary.mass_difference(), binary.chi1()) +
              one_body(T(-binary.mass_difference()), binary.chi2()) +
              cross_spin * binary.chi1() * binary.chi2() * j);
}

template <class T>
T pn_eccentric_K(const Binary<T>& binary, const PnOrbit<T>& orbit) {
  return 1 + pn_eccentric_K_minus_1(binary, orbit);
}

/// An orbit as an astronomer gives it. The period and the masses (G m/c^3) share one unit of time.
template <class T = double>
struct TimedOrbit {
  T period;        ///< From one periastron to the next.
  T eccentricity;  ///< As found by timing the first body.
  T mass;          ///< Of the body that is timed.
  T companion_mass;
  T chi = T(0);  ///< The timed body's spin, along the orbital angular momentum.
};

/// The terms of K - 1, in turns for each period.
template <class T = double>
struct TimedAdvance {
  T first_order;
  T second_order;
  T spin_orbit;

  T total() const { return first_order + second_order + spin_orbit; }
};

/// The 2PN formula of pulsar timing, with the leading spin-orbit term. docs/models.md gives its checks.
template <class T>
TimedAdvance<T> timed_advance(const TimedOrbit<T>& orbit) {
  using std::sqrt;
  const auto r = [](long long p, long long q) { return detail::ratio<T>(p, q); };
  const T& e = orbit.eccentricity;
  detail::require_positive("the period", orbit.period);
  if (!(e >= 0 && e < 1)) detail::throw_domain_error("e", e, "0 or more, and below 1");
  if (!(orbit.mass >= 0)) detail::throw_domain_error("the mass", orbit.mass, "0 or more");
  detail::require_positive("the companion's mass", orbit.companion_mass);
  const T m = orbit.mass + orbit.companion_mass;
  const T X = orbit.mass / m;
  const T b = detail::cube_root(T(2 * detail::pi<T>() * m / orbit.period));
  const T g = 1 / ((1 - e) * (1 + e));
  if (!(6 * b * b * g < 1)) {
    detail::throw_domain_error("m/p", T(b * b * g), "below 1/6 (are the masses in the period's unit?)");
  }
  const T f = (r(3, 2) * X * X + r(3, 2) * X + r(27, 4)) * g + r(5, 6) * X * X - r(23, 6) * X - r(1, 4);
  const T first = 3 * b * b * g;
  return {first, T(first * f * b * b), T(-b * b * b * X * (3 + X) * orbit.chi * g * sqrt(g))};
}

}  // namespace periastron
