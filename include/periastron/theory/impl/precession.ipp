// The orbit-averaged equations of SEOBNRv5PHM (Khalil et al., arXiv:2305.18143), as read in pyseobnr's
// prec_eqns_20102022 (eob/dynamics/pn_evolution_opt.py). Here they are written for one body, of mass fraction
// X and a = X chi, whose companion has Y = 1 - X and b. The powers of nu are divided out, so that they hold
// for a test mass. v = (m Omega)^(1/3), and l is the axis.
#pragma once

#include <algorithm>
#include <array>
#include <boost/numeric/odeint/stepper/runge_kutta4.hpp>
#include <cmath>
#include <cstddef>

#include "periastron/core/detail/config.hpp"
#include "periastron/core/scalar.hpp"
#include "periastron/theory/precession.hpp"

namespace periastron {
namespace detail::spin_precession {

inline double dot(const Vector3& a, const Vector3& b) { return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]; }

inline Vector3 cross(const Vector3& a, const Vector3& b) {
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

/// A a + B b.
inline Vector3 sum(double A, const Vector3& a, double B, const Vector3& b) {
  return {A * a[0] + B * b[0], A * a[1] + B * b[1], A * a[2] + B * b[2]};
}

/// One body. `a` and `b` are the parts along the axis.
struct Body {
  double X, Y, a, b;

  /// Its spin turns at this rate about the axis,
  double about_axis(double v) const {
    const double nu = X * Y, d = X - Y;
    const double S = X * a, other = Y * b;
    // clang-format off
    const std::array<double, 6> from_v5 = {
        Y * (3 + X) / 2,
        -1.5 * Y * (a + b),
        9.0 / 8 * Y + nu * (5.0 / 4 + 5.0 / 8 * d - nu / 24),
        (nu / 12 - 0.5) * other + 9.0 / 4 * Y * a - (17.0 / 12 * nu + 15.0 / 4 * Y) * S,
        27.0 / 16 * Y + nu * (3.0 / 16 + 39.0 / 8 * d - nu * (105.0 / 32 + 5.0 / 32 * d + nu / 48)),
        (-9.0 / 4 + nu * (139.0 / 48 + 103.0 / 144 * nu)) * other + 27.0 / 16 * Y * a
            + (nu * (121.0 / 144 * nu - 91.0 / 16) + (385.0 / 48 * nu - 97.0 / 16) * Y) * S};
    // clang-format on
    return std::pow(v, 5) * polynomial(from_v5, v);
  }

  /// and at this, times the companion's chi, about that.
  double about_companion(double v) const {
    const double nu = X * Y, x = v * v;
    return Y * Y * x * x * x * (0.5 - nu / 4 * x + (3.0 / 8 + nu * (49.0 / 16 + nu / 48)) * x * x);
  }

  /// The axis turns at this rate, times the body's own chi, about that.
  double of_axis(double v) const {
    const double nu = X * Y, d = X - Y;
    // clang-format off
    const std::array<double, 6> from_v6 = {
        (3 + X) / 2,
        -1.5 * (a + b),
        -Y * (9 + X * (9 + X)) / 4,
        (9 - X * (3 + 2 * X)) * a + (99 - 15 * d + 20 * nu) / 16 * b,
        -(162 + X * (27 - 189 * d + nu * (423 + 63 * d - 2 * nu))) / 96,
        -(558 + X * (384 + X * (439 * d - 1381 - 138 * nu))) / 96 * a
            - (207 - 27 * d + nu * (1413 - 213 * d - 32 * nu)) / 192 * b};
    // clang-format on
    return X * std::pow(v, 6) * polynomial(from_v6, v);
  }
};

/// The nine components, as Boost's stepper takes them.
using Components = std::array<double, 9>;

inline Components components(const SpinState& s) {
  return {s.axis[0],  s.axis[1],  s.axis[2],  s.spin1[0], s.spin1[1],
          s.spin1[2], s.spin2[0], s.spin2[1], s.spin2[2]};
}

inline SpinState vectors(const Components& y) {
  return {{y[0], y[1], y[2]}, {y[3], y[4], y[5]}, {y[6], y[7], y[8]}};
}

/// A bound on every rate of turning.
inline double fastest_rate(double m_omega) { return 2 * std::pow(m_omega, 5.0 / 3); }

}  // namespace detail::spin_precession

PERIASTRON_INLINE Precession::Precession(double q) : X1_(q / (1 + q)), X2_(1 / (1 + q)) {
  detail::require_positive("q", q);
}

PERIASTRON_INLINE SpinState Precession::rates(const SpinState& state, const Frequency<>& frequency) const {
  namespace p = detail::spin_precession;
  const auto& [l, chi1, chi2] = state;
  const double v = frequency.sqrt_x(), nu = X1_ * X2_;
  const double a1 = X1_ * p::dot(l, chi1), a2 = X2_ * p::dot(l, chi2);
  const p::Body first{X1_, X2_, a1, a2}, second{X2_, X1_, a2, a1};
  const double of_both = nu * (X1_ - X2_) * std::pow(v, 9) * (3.0 / 8 - 9.0 / 32 * (1 + 2 * nu) * v * v);
  const Vector3 axis_turn = p::sum(1, p::sum(first.of_axis(v), chi1, second.of_axis(v), chi2), of_both,
                                   p::cross(l, p::cross(chi1, chi2)));
  return {p::cross(axis_turn, l),
          p::cross(p::sum(first.about_axis(v), l, first.about_companion(v), chi2), chi1),
          p::cross(p::sum(second.about_axis(v), l, second.about_companion(v), chi1), chi2)};
}

// With dl/dt = w exp(i beta) in the frame that does not turn about l, Omega_prec^2 = w^2 + (d beta/dt)^2.
PERIASTRON_INLINE std::optional<double> Precession::frequency(const SpinState& state,
                                                              const Frequency<>& frequency) const {
  namespace p = detail::spin_precession;
  constexpr double turn = 1e-4;     // Radians, for the central difference.
  constexpr double at_rest = 1e-9;  // Of the spin that moves the axis. Rounding hides the direction of less.
  const SpinState rate = rates(state, frequency);
  const double w = std::sqrt(p::dot(rate.axis, rate.axis));
  if (!(w > at_rest * frequency.m_omega() * frequency.m_omega())) return std::nullopt;
  const auto axis_rate_after = [&](double dt) {
    const SpinState moved = {p::sum(1, state.axis, dt, rate.axis), p::sum(1, state.spin1, dt, rate.spin1),
                             p::sum(1, state.spin2, dt, rate.spin2)};
    return rates(moved, frequency).axis;
  };
  const double dt = turn / p::fastest_rate(frequency.m_omega());
  const Vector3 acceleration = p::sum(0.5 / dt, axis_rate_after(dt), -0.5 / dt, axis_rate_after(-dt));
  return std::hypot(w, p::dot(state.axis, p::cross(rate.axis, acceleration)) / (w * w));
}

PERIASTRON_INLINE SpinState Precession::evolve(const SpinState& start, double from, double to,
                                               const std::function<double(double)>& m_omega) const {
  namespace p = detail::spin_precession;
  constexpr double turn = 0.05;  // Radians in a step, at most. A whole cycle is then good to 1e-7.
  if (!detail::is_number(to - from)) detail::throw_domain_error("the span of time", to - from, "finite");
  const auto equations = [&](const p::Components& y, p::Components& slope, double t) {
    slope = p::components(rates(p::vectors(y), Frequency<>::from_m_omega(m_omega(t))));
  };
  const double highest = Frequency<>::from_m_omega(std::max(m_omega(from), m_omega(to))).m_omega();
  const auto steps = static_cast<std::size_t>(std::abs(to - from) * p::fastest_rate(highest) / turn) + 1;
  const double dt = (to - from) / static_cast<double>(steps);
  boost::numeric::odeint::runge_kutta4<p::Components> stepper;
  p::Components y = p::components(start);
  for (std::size_t i = 0; i < steps; ++i)
    stepper.do_step(equations, y, from + static_cast<double>(i) * dt, dt);
  return p::vectors(y);
}

}  // namespace periastron
