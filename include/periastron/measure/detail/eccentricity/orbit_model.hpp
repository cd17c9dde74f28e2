// A few orbits of an inspiral, as known physics with free terms whose sizes are known too.
//
// clang-format off
//   ln Omega   = ln Omega_ref + u + ln kepler(e, l) + harmonics
//   harmonics  = sum over n >= 2 of e^n ((a_n + c_n u) cos n l + b_n sin n l)
//   du/dt      = Omega_phi chirp
//   chirp      = chirp_0 exp(5 u/3 + polynomial in u) peters(e)/peters(e_0)
//   d ln e/du  = -(Peters' decay + d_0 + d_1 u)
//   dl/dt      = Omega_phi sqrt(W),  W = expected W + its prior width (w_0 + 2 w_1 u)
// clang-format on
//
// Omega_phi = Omega_ref exp(u) is the mean frequency. The unknowns e cos l and e sin l at t_ref enter
// smoothly, so e = 0 is no special case, and e cannot be negative.
#pragma once

#include <algorithm>
#include <cmath>
#include <complex>
#include <optional>
#include <vector>

#include "periastron/core/detail/linear_algebra.hpp"
#include "periastron/measure/detail/eccentricity/expected_advance.hpp"

namespace periastron::detail::eccentricity_fit {

using Index = Eigen::Index;

/// The places of the parameters. Each is in units of its prior's width, about its prior's mean.
namespace place {
enum : Index {
  level,
  chirp,
  e_cos,
  e_sin,
  chirp_shape,
  decay = chirp_shape + 4,
  advance = decay + 2,
  harmonics = advance + 2
};
/// a_n, b_n and c_n.
inline constexpr Index per_harmonic = 3;
}  // namespace place

/// The slow variables at one time, in units of m.
struct MeanOrbit {
  double t = 0, m_omega = 0, e = 0, l = 0, K = 0, chirp = 0;
};

class OrbitModel {
 public:
  /// The priors are set for an orbit that has `omega_ref` and about `e` at `t_ref`, and spans `first_u` to
  /// `last_u`.
  OrbitModel(const ExpectedAdvance& expected, double t_ref, double omega_ref, double e, double first_u,
             double last_u)
      : table_(expected, omega_ref, e, first_u, last_u),
        t_ref_(t_ref),
        omega_ref_(omega_ref),
        gain_(expected.gain(omega_ref)),
        x_(std::cbrt(omega_ref * omega_ref)),
        K2_(1 / table_.W(0).value),
        decay_width_(std::hypot(rule::decay_freedom * x_ * K2_, rule::other_decay)),
        chirp_scale_(leading_chirp(expected.nu(), omega_ref) * chirp_enhancement(orbit_E(e))) {
    const double freedom = rule::shape_freedom * (expected.wave() ? 1 : std::sqrt(K2_) - 1);
    for (int n = 2; n <= rule::most_harmonics; ++n) {
      // Kepler's harmonics are 3/2, 17/12, 71/48, ... times e^n.
      const double width = 1.5 * std::pow(1.1, n - 2) * (std::pow(1 + freedom, n - 1) - 1);
      if (width * std::pow(e, n) < rule::negligible_harmonic) break;
      harmonic_widths_.push_back(width);
    }
  }

  Index size() const {
    return place::harmonics + place::per_harmonic * static_cast<Index>(harmonic_widths_.size());
  }
  const AdvanceTable& table() const { return table_; }
  /// The chirp at t_ref is this times 1 + its parameter.
  double chirp_scale() const { return chirp_scale_; }

  /// A step for derivatives. The first four parameters have priors far wider than their errors.
  static double step(Index parameter) { return parameter < place::chirp_shape ? 1e-7 : 1e-3; }

  /// The slow variables at increasing times.
  std::vector<MeanOrbit> along(const Vector& p, const std::vector<double>& times) const {
    std::vector<MeanOrbit> orbits(times.size());
    const auto first_after =
        static_cast<std::size_t>(std::lower_bound(times.begin(), times.end(), t_ref_) - times.begin());
    State state = start(p);
    for (std::size_t i = first_after; i < times.size(); ++i) orbits[i] = advance(p, state, times[i]);
    state = start(p);
    for (std::size_t i = first_after; i-- > 0;) orbits[i] = advance(p, state, times[i]);
    return orbits;
  }

  MeanOrbit at_time(const Vector& p, double t) const { return along(p, {t}).front(); }

  /// Not finite unless the frequency rises.
  MeanOrbit at_frequency(const Vector& p, double m_omega) const {
    MeanOrbit orbit = at_time(p, t_ref_);
    for (int step = 0; step < 8; ++step) {
      // Newton's method in Omega^(-8/3), which is nearly linear in time.
      const double wait =
          3 * (1 - std::pow(orbit.m_omega / m_omega, 8.0 / 3)) / (8 * orbit.chirp * orbit.m_omega);
      orbit = at_time(p, orbit.chirp > 0 ? orbit.t + wait : NAN);
    }
    return orbit;
  }

  /// ln(Omega/Omega_ref) on those orbits.
  Vector ln_omega(const Vector& p, const std::vector<MeanOrbit>& orbits) const {
    const double e_ref = std::hypot(p(place::e_cos), p(place::e_sin));
    const double offset = mean_departure(p, e_ref);
    Vector values(static_cast<Index>(orbits.size()));
    Index i = 0;
    for (const MeanOrbit& orbit : orbits) {
      const double u = std::log(orbit.m_omega / omega_ref_), E = kepler_eccentricity(orbit.e);
      values(i++) = u + std::log(kepler_frequency(E, eccentric_anomaly(E, orbit.l))) +
                    departure(p, orbit.e, orbit.l, u) -
                    (e_ref > 0 ? offset * std::pow(orbit.e / e_ref, 4) : 0);
    }
    return values;
  }

 private:
  struct State {
    double t, u, e, l;
    State moved(const State& rate, double h) const {
      return {t + h, u + h * rate.u, e + h * rate.e, l + h * rate.l};
    }
  };

  double orbit_E(double e) const { return kepler_eccentricity(std::min(e / gain_, 0.6)); }

  State start(const Vector& p) const {
    return {t_ref_, p(place::level), std::hypot(p(place::e_cos), p(place::e_sin)),
            std::atan2(p(place::e_sin), p(place::e_cos))};
  }

  State rates(const Vector& p, const State& state, double chirp_0) const {
    const double u = state.u, E = orbit_E(state.e), omega = omega_ref_ * std::exp(u);
    double shape = 0;
    for (Index k = place::decay; k-- > place::chirp_shape;) shape = (shape + p(k)) * K2_ * u;
    const double du =
        omega * chirp_0 * chirp_enhancement(E) * std::exp(5 * u / 3 + rule::chirp_freedom * x_ * shape);
    const double decay = leading_decay(E) + rule::decay_excess * x_ +
                         decay_width_ * (p(place::decay) + p(place::decay + 1) * K2_ * u);
    const Estimate W = table_.W(u);
    return {1, du, -decay * state.e * du,
            omega * std::sqrt(W.value + W.error * (p(place::advance) + 2 * u * p(place::advance + 1)))};
  }

  /// By the classical Runge-Kutta rule in equal steps, so that the result is smooth in the parameters and the
  /// time.
  MeanOrbit advance(const Vector& p, State& state, double t) const {
    constexpr double step_in_u = 0.01, most_steps = 400;
    const double chirp_0 = chirp_scale_ * (1 + p(place::chirp)) / chirp_enhancement(orbit_E(start(p).e));
    const int steps = 1 + static_cast<int>(std::fmin(
                              std::abs(t - state.t) * omega_ref_ * chirp_scale_ / step_in_u, most_steps));
    const double h = (t - state.t) / steps;
    State last{};
    for (int step = 0; step < steps; ++step) {
      const State a = rates(p, state, chirp_0), b = rates(p, state.moved(a, h / 2), chirp_0),
                  c = rates(p, state.moved(b, h / 2), chirp_0);
      last = rates(p, state.moved(c, h), chirp_0);
      state = state.moved(a, h / 6).moved(b, h / 3).moved(c, h / 3).moved(last, h / 6);
    }
    const double omega = omega_ref_ * std::exp(state.u);
    return {t, omega, state.e, state.l, omega / last.l, last.u / omega};
  }

  /// The harmonics' departure from Kepler's.
  double departure(const Vector& p, double e, double l, double u) const {
    const std::complex<double> z(e * std::cos(l), e * std::sin(l));
    std::complex<double> power = z;
    double sum = 0;
    Index k = place::harmonics;
    for (const double width : harmonic_widths_) {
      power *= z;
      sum += width * ((p(k) + p(k + 2) * u) * power.real() + p(k + 1) * power.imag() * sine_share);
      k += place::per_harmonic;
    }
    return sum;
  }

  /// What that departure adds to the logarithm of the mean frequency. It grows as e^4.
  double mean_departure(const Vector& p, double e) const {
    constexpr int points = 32;
    const double E = kepler_eccentricity(e);
    double sum = 0;
    for (int k = 0; k < points; ++k) {
      const double u = two_pi * k / points;
      sum += std::expm1(departure(p, e, u - E * std::sin(u), 0)) * kepler_frequency(E, u) *
             (1 - E * std::cos(u));
    }
    return std::log1p(sum / points);
  }

  /// A conservative orbit is symmetric about periastron, so only the radiation gives sines. A wave's tail
  /// gives most.
  static constexpr double sine_share = 0.2;

  AdvanceTable table_;
  double t_ref_, omega_ref_, gain_, x_, K2_, decay_width_, chirp_scale_;
  std::vector<double> harmonic_widths_;
};

/// Where a result is wanted, in units of m: at the frequency if there is one, and else at the time.
struct Moment {
  double t = 0;
  std::optional<double> m_omega = {};
};

/// The slow variables where they were wanted. `l` is not wrapped.
struct RadialState {
  double t = 0, m_omega = 0, chirp = 0;
  Estimate e, l, K;
  double periastron_phase = 0;  ///< See InspiralSample.
};

/// A model with its parameters and their errors.
struct FittedOrbit {
  OrbitModel model;
  Vector parameters;
  Matrix covariance;

  RadialState read(const Moment& moment) const {
    const auto at = [&](const Vector& p) {
      return moment.m_omega ? model.at_frequency(p, *moment.m_omega) : model.at_time(p, moment.t);
    };
    const MeanOrbit orbit = at(parameters);
    Matrix gradient = Matrix::Zero(parameters.size(), 3);
    for (Index k = 0; k < place::harmonics; ++k) {
      Vector p = parameters;
      p(k) += OrbitModel::step(k);
      const MeanOrbit moved = at(p);
      gradient(k, 0) = (moved.e - orbit.e) / OrbitModel::step(k);
      gradient(k, 1) = wrapped(moved.l - orbit.l) / OrbitModel::step(k);
      gradient(k, 2) = (moved.K - orbit.K) / OrbitModel::step(k);
    }
    const Matrix variance = transposed_times(gradient, times(covariance, gradient));
    return {orbit.t,
            moment.m_omega.value_or(orbit.m_omega),
            orbit.chirp,
            {orbit.e, std::sqrt(variance(0, 0))},
            {orbit.l, std::sqrt(variance(1, 1))},
            {orbit.K, std::sqrt(variance(2, 2))}};
  }
};

}  // namespace periastron::detail::eccentricity_fit
