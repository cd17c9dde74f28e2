/// @file
/// K through 3PN at any eccentricity, with aligned spins, as a series in x and the time eccentricity e_t of
/// harmonic coordinates. Its coefficients are as read in pyEFPE (gmorras/pyEFPE,
/// Tests/test_theory/correct_PN_derivatives.py), and each is marked with its name there. At e_t = 0 the
/// series is Eqs. (8) and (9) of Le Tiec et al. 2013. The tests hold its terms in e_t against orbits of the
/// Hamiltonian, integrated exactly.
///
/// ```cpp
/// const double K = pn_elliptic_K(Binary<>::from_mass_ratio(2, 0.5), Frequency<>::from_x(0.01), 0.6);
/// ```
///
/// The series runs in y^2 = x/(1 - e_t^2), about m/p, and lacks about 300 y^8. In a strong field use `best`.
#pragma once

#include <array>
#include <cmath>

#include "periastron/core/binary.hpp"
#include "periastron/core/frequency.hpp"
#include "periastron/core/scalar.hpp"
#include "periastron/theory/detail/spin_terms.hpp"

namespace periastron {

/// K - 1, to full relative precision. Throws DomainError unless 0 <= e_t < 1 and y^2 < 1/6.
template <class T>
T pn_elliptic_K_minus_1(const Binary<T>& binary, const Frequency<T>& frequency, const detail::Same<T>& e_t) {
  using std::sqrt;
  const auto r = [](long long p, long long q) { return detail::ratio<T>(p, q); };
  detail::require_eccentricity(e_t);
  const auto [nu, ap, dm, am2] = detail::spin_terms(binary);
  const T e2 = e_t * e_t;
  const T s = sqrt(T((1 - e_t) * (1 + e_t)));
  const T y = frequency.sqrt_x() / s;
  if (!(6 * y * y < 1))
    detail::throw_domain_error("x/(1 - e_t^2)", T(y * y), "below 1/6, for a stable orbit");
  const T pi2 = detail::pi<T>() * detail::pi<T>();

  // clang-format off
  // k1SO
  const T k3 = -(7 * ap + dm) / 2;
  // k2NS and k2SS
  const T k4 = r(27, 2) - 7 * nu + (r(51, 4) - r(13, 2) * nu) * e2 + r(3, 2) * ap * ap;
  // k3SO
  const T k5 = (-26 + 8 * nu + (49 * nu - 105) * e2 / 4) * ap + (-8 + nu / 2 + (7 * nu - 15) * e2 / 4) * dm;
  // k4NS
  const T k6 = r(105, 2) + (r(123, 32) * pi2 - r(625, 4)) * nu + 7 * nu * nu
      + (r(573, 4) + (r(123, 128) * pi2 - r(357, 2)) * nu + 40 * nu * nu) * e2
      + (r(39, 2) - r(55, 4) * nu + r(65, 8) * nu * nu) * e2 * e2
      + (15 - 6 * nu) * (1 + 2 * e2) * s;
  // k4SS
  const T k6_spin = (r(181, 8) - r(5, 2) * nu + (r(369, 16) - r(29, 4) * nu) * e2) * ap * ap
      + (r(43, 4) + r(21, 8) * e2) * ap * dm
      + (r(1, 8) - r(7, 2) * nu - r(3, 16) * e2) * am2;
  // clang-format on
  return y * y * detail::polynomial(std::array<T, 5>{T(3), k3, k4, k5, T(k6 + k6_spin)}, y);
}

/// 1 + pn_elliptic_K_minus_1.
template <class T>
T pn_elliptic_K(const Binary<T>& binary, const Frequency<T>& frequency, const detail::Same<T>& e_t) {
  return 1 + pn_elliptic_K_minus_1(binary, frequency, e_t);
}

}  // namespace periastron
