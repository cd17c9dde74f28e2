/// @file
/// The post-Newtonian advance of an orbit of any eccentricity: from its energy and angular momentum
/// (Le Tiec et al. 2013, section III A), or from the elements that pulsar timing measures.
///
/// ```cpp
/// const auto binary = Binary<>::from_mass_ratio(3, 0.5, 0);
/// const double K = pn_eccentric_K(binary, {0.004, 10});                  // eps, h
/// const double turns = timed_advance({8834.5, 0.088, 6.6e-6, 6.2e-6}).total();  // In seconds.
/// ```
#pragma once

#include <cmath>

#include "periastron/core/binary.hpp"
#include "periastron/core/errors.hpp"
#include "periastron/core/frequency.hpp"
#include "periastron/core/scalar.hpp"
#include "periastron/theory/detail/spin_terms.hpp"

namespace periastron {

/// The two constants of the motion.
template <class T = double>
struct PnOrbit {
  T binding_energy;    ///< eps = |E|/(m nu).
  T angular_momentum;  ///< h = L/(m^2 nu).
};

namespace detail {

/// Throws DomainError unless a bound orbit has this energy and angular momentum, to within `rounding`.
void require_bound_orbit(const Binary<>& binary, double eps, double h, double rounding);

}  // namespace detail

/// eps(x) and h(x) on a circular orbit, Eq. (7), to relative 2.5PN, which is what K needs at 3.5PN.
template <class T>
PnOrbit<T> pn_circular_orbit(const Binary<T>& binary, const Frequency<T>& frequency) {
  const auto r = [](long long p, long long q) { return detail::ratio<T>(p, q); };
  const T nu = binary.symmetric_mass_ratio();
  const T x = frequency.x();
  const T& x3_2 = frequency.m_omega();
  // The paper's "1 <-> 2" doubles the cross term, which makes the spin-spin terms a square of chi_0.
  const T second_order = (r(27, 8) - r(19, 8) * nu + nu * nu / 24 + binary.chi_0() * binary.chi_0()) * x * x;
  const T sum = 2 * binary.chi_s();  // Over both bodies: of chi, and of Delta chi.
  const T D_sum = 2 * binary.mass_difference() * binary.chi_a();
  const T leading = ((2 - nu) * sum + 2 * D_sum) * x3_2;
  const T next = ((4 - r(121, 18) * nu + nu * nu / 9) * sum + (4 - r(31, 18) * nu) * D_sum) * x3_2 * x;
  const T eps = 1 - (r(3, 4) + nu / 12) * x - second_order + r(2, 3) * leading + next;
  const T h = 1 + (r(3, 2) + nu / 6) * x + second_order - r(5, 6) * leading - r(7, 8) * next;
  return {T(eps * x / 2), T(h / frequency.sqrt_x())};
}

/// K(eps, h) - 1 by Eq. (6), to 3.5PN and second order in spin, with the chi1 chi2 terms that it omits.
/// It is accurate where 1/h^2 is small. Throws DomainError if no bound orbit has this eps and h.
template <class T>
T pn_eccentric_K_minus_1(const Binary<T>& binary, const PnOrbit<T>& orbit) {
  const auto r = [](long long p, long long q) { return detail::ratio<T>(p, q); };
  const T& eps = orbit.binding_energy;
  if (!(eps >= 0 && eps < 1)) detail::throw_domain_error("eps", eps, "0 to 1");
  detail::require_positive("h", orbit.angular_momentum);
  detail::require_bound_orbit(detail::in_double(binary), detail::to_double(eps),
                              detail::to_double(orbit.angular_momentum),
                              detail::to_double(detail::epsilon<T>()));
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
  // The terms of one body, without Delta and with it. The other body's have -Delta.
  const T spin_orbit = -(2 - nu)
      + (12 - 16 * nu + 2 * nu2) * eps
      + (-42 + r(147, 4) * nu - r(3, 2) * nu2) * j
      + (r(-1485, 2) + r(15165, 16) * nu - r(345, 2) * nu2 + r(15, 8) * nu3) * j * j
      + (420 - 717 * nu + 207 * nu2 - 6 * nu3) * eps * j
      + (-15 + 42 * nu - 27 * nu2 + 3 * nu3) * eps * eps;
  const T spin_orbit_D = -2
      + (12 - 4 * nu) * eps
      + (-42 + r(21, 4) * nu) * j
      + (r(-1485, 2) + r(5265, 16) * nu - r(75, 8) * nu2) * j * j
      + (420 - 297 * nu + 21 * nu2) * eps * j
      + (-15 + r(39, 2) * nu - 6 * nu2) * eps * eps;
  const T self_spin = r(3, 4) - r(3, 2) * nu
      + (r(105, 2) - 135 * nu + r(45, 4) * nu2) * j
      + (r(-33, 2) + r(93, 2) * nu - r(15, 2) * nu2) * eps;
  const T self_spin_D = r(3, 4) + (r(105, 2) - 30 * nu) * j + (r(-33, 2) + r(27, 2) * nu) * eps;
  const T cross_spin = nu * (3 + (r(315, 2) + r(15, 2) * nu) * j + (-45 + 3 * nu) * eps);
  // clang-format on

  const T& chi1 = binary.chi1();
  const T& chi2 = binary.chi2();
  const T D_chi = binary.mass_difference() * (chi1 - chi2);
  const T linear = spin_orbit * (chi1 + chi2) + spin_orbit_D * D_chi;
  const T quadratic = self_spin * (chi1 * chi1 + chi2 * chi2) + self_spin_D * D_chi * (chi1 + chi2) +
                      cross_spin * chi1 * chi2;
  return j * (non_spinning + linear / orbit.angular_momentum + quadratic * j);
}

/// 1 + pn_eccentric_K_minus_1.
template <class T>
T pn_eccentric_K(const Binary<T>& binary, const PnOrbit<T>& orbit) {
  return 1 + pn_eccentric_K_minus_1(binary, orbit);
}

/// An orbit as an astronomer gives it. The period and the masses (G m/c^3) share one unit of time.
template <class T = double>
struct TimedOrbit {
  T period;          ///< From one periastron to the next.
  T eccentricity;    ///< As found by timing the first body.
  T mass;            ///< Of the body that is timed.
  T companion_mass;  ///< Of the other.
  T chi = T(0);      ///< The timed body's spin, along the orbital angular momentum.
};

/// The terms of K - 1, in turns for each period.
template <class T = double>
struct TimedAdvance {
  T first_order;   ///< 1PN.
  T second_order;  ///< 2PN.
  T spin_orbit;    ///< Of the timed body, at 1.5PN.

  /// K - 1.
  T total() const { return first_order + second_order + spin_orbit; }
};

/// The 2PN formula of pulsar timing with the leading spin-orbit term, recalled as that of Damour and Schaefer
/// 1988. docs/method/formulae.md gives its checks.
template <class T = double>
TimedAdvance<T> timed_advance(const TimedOrbit<T>& orbit) {
  using std::sqrt;
  const auto r = [](long long p, long long q) { return detail::ratio<T>(p, q); };
  const T& e = orbit.eccentricity;
  detail::require_positive("the period", orbit.period);
  detail::require_eccentricity(e);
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

#ifndef PERIASTRON_COMPILED
#include "periastron/theory/impl/pn_eccentric.ipp"
#endif
