// What the self-force models share: their ranges, and the step between W_1 and W_GSF.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>

#include "periastron/core/scalar.hpp"

namespace periastron::detail {

/// Whether lowest <= m Omega <= highest, to within the rounding of a frequency that was made from x.
template <class T>
inline bool in_range(const T& m_omega, const T& lowest, const T& highest) {
  const Real<T> slack = 8 * epsilon<T>() + fitted<Real<T>>(1e-15);
  return value_of(m_omega) * (1 + slack) >= value_of(lowest) &&
         value_of(m_omega) * (1 - slack) <= value_of(highest);
}

template <class T>
[[noreturn]] void throw_out_of_range(const T& m_omega, const T& lowest, const T& highest, const char* what) {
  throw_domain_error("m Omega", m_omega,
                     to_text(to_double(lowest)) + " to " + to_text(to_double(highest)) + ", " + what);
}

/// 6^(-3/2), the last stable orbit of Schwarzschild.
template <class T>
inline T schwarzschild_isco() {
  using std::sqrt;
  return T(Real<T>(1 / sqrt(Real<T>(216))));
}

/// rho(x) at v = sqrt(x), with no limit on its range: see SchwarzschildW1.
template <class T>
inline T rho(const T& v, const T& log_x) {
  const auto c = [](double value) { return fitted<T>(value); };
  const T x = v * v;
  const std::array<T, 4> from_x2 = {T(14), c(122.62741616662556), c(64.64056475711938),
                                    c(-4639.315057999381)};
  const T logarithms = (ratio<T>(2512, 15) - ratio<T>(11336, 7) * x) * x * x * log_x;
  // The exact term in x^5.5, then five by least squares on the rows r = 14, 12, 10, 8.5, 7.5 and 6.5 of
  // tests/data/numerical_rho.csv and the rows r >= 20 of schwarzschild_rho.csv.
  const std::array<T, 6> from_v11 = {c(1993.4253118378207), c(15427.88695055), c(-5750.740927456),
                                     c(-71786.708256),      c(118279.487178),  c(-31146.78881183)};
  return x * x * (polynomial(from_x2, x) + logarithms + x * x * x * v * polynomial(from_v11, v));
}

/// Power laws through the errors that SchwarzschildW1 states: 1e-6 at x = 0.05, at most 4e-5 up to 1/7.5, and
/// 3e-4 at 1/6.5.
inline double rho_error(double x) {
  return std::max(std::min(4e-5, 1e-6 * std::pow(x / 0.05, 6)), 3e-4 * std::pow(6.5 * x, 14));
}

/// W_GSF - W_1: what the background gains over Kerr at first order in the mass ratio.
/// Le Tiec et al. 2013, Eq. (41).
template <class T>
inline T gsf_offset(const T& chi, const T& v, const T& gamma) {
  const T chi_v = chi * v;
  return chi_v * v * v * (-10 + 6 * chi_v + v * v * (-27 + chi_v * (25 + (gamma - 4) * chi_v)));
}

}  // namespace periastron::detail
