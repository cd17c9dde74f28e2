#pragma once

#include <algorithm>
#include <cmath>

#include "periastron/compare/self_force_second_order.hpp"
#include "periastron/core/detail/config.hpp"

namespace periastron {
namespace detail {

/// W_SB removes a spin this small, but for a part in 1e4 of W_1.
inline constexpr double negligible_spin = 2e-3;

}  // namespace detail

PERIASTRON_INLINE SecondOrderTerm second_order_term(const SelfForceCurve& curve) {
  SecondOrderTerm term;
  if (std::max(std::abs(curve.binary.chi1()), std::abs(curve.binary.chi2())) > detail::negligible_spin) {
    term.reason = "There is no W_2, since W_1 is known exactly only without spin.";
    return term;
  }
  if (curve.source != SelfForceSource::K_conservative) {
    term.reason =
        "There is no W_2 without K_conservative: eccentricity and radiation reaction would change it by "
        "as much as its own size.";
    return term;
  }
  const double nu = curve.binary.symmetric_mass_ratio();
  for (const SelfForcePoint& point : curve.points) {
    if (point.m_omega > detail::schwarzschild_isco<double>()) continue;
    const auto frequency = Frequency<>::from_m_omega(point.m_omega);
    const double rho = SchwarzschildW1<>()(frequency), rho_error = detail::rho_error(frequency.x());
    const double total = point.W1.error, shared = std::min(point.shared_error, total);
    term.points.push_back({point.m_omega,
                           {(point.W1.value - rho) / nu, std::hypot(total, rho_error) / nu},
                           std::sqrt(total * total - shared * shared) / nu,
                           shared / nu,
                           rho_error / nu,
                           pn_second_order(curve.binary, frequency)});
  }
  if (term.points.empty()) term.reason = "There is no W_2, since no point lies where rho(x) is known.";
  return term;
}

}  // namespace periastron
