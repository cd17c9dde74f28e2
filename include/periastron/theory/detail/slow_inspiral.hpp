// The inspiral without eccentricity, and the frequency of small oscillations about it, as series in the rate
// of inspiral: the post-adiabatic and WKB approximations, both to fourth order.
//
// Each order needs one more derivative along the inspiral. They are taken on a few radii about the one
// wanted, so nothing is integrated in time. The series are asymptotic, and fail near the last stable orbit.
#pragma once

#include <array>
#include <cmath>
#include <complex>
#include <cstddef>

#include "periastron/theory/detail/radiating_dynamics.hpp"

namespace periastron::detail {

class SlowInspiral {
 public:
  static constexpr std::size_t size = 7;
  static constexpr std::size_t middle = size / 2;  ///< The radius that was asked for.
  /// A value at each radius.
  template <class V>
  using Along = std::array<V, size>;
  using Series = Along<std::complex<double>>;

  /// Starts on the circular orbits about `circular`, whose 1/K^2 is W. `dynamics` must outlive this.
  SlowInspiral(const RadiatingDynamics& dynamics, const OrbitState& circular, double W)
      : dynamics_(&dynamics), spacing_(relative_spacing * W * circular.r) {
    for (std::size_t j = 0; j < size; ++j) {
      r_[j] = circular.r + spacing_ * (static_cast<double>(j) - middle);
      at_[j] = dynamics_->conservative().at(r_[j]);
      L_[j] = circular.L;
      balance(j, 0);
    }
  }

  /// A copy for another radiation reaction on the same Hamiltonian, before any has been added.
  SlowInspiral with(const RadiatingDynamics& dynamics) const {
    SlowInspiral copy = *this;
    copy.dynamics_ = &dynamics;
    return copy;
  }

  /// Adds radiation reaction, multiplied by `factor`.
  void radiate(double factor) {
    factor_.fill(factor);
    for (int round = 0; round < rounds; ++round) {
      update_rates();
      improve();
    }
    update_rates();
  }

  /// Adds as much radiation reaction as makes (dOmega/dt)/Omega^2 equal to `wanted`. The force is also
  /// made linear in r, with logarithmic slope `tilt`, which changes how fast that rate grows.
  void radiate_at(double wanted, double tilt) {
    tilt_ = tilt;
    for (std::size_t j = 0; j < size; ++j) factor_[j] = 1 + tilt * (r_[j] / r_[middle] - 1);
    for (int round = 0; round < rounds; ++round) {
      update_rates();
      const double scale =
          wanted * m_omega() * m_omega() * slope(L_, middle) / (slope(omega_, middle) * torque_[middle]);
      for (std::size_t j = 0; j < size; ++j) {
        factor_[j] *= scale;
        torque_[j] *= scale;
      }
      improve();
    }
    update_rates();
  }

  OrbitState state() const { return {r_[middle], p_r_[middle], L_[middle]}; }
  double m_omega() const { return omega_[middle]; }
  double chirp_rate() const { return rate(omega_, middle) / (m_omega() * m_omega()); }

  /// d/dt along the inspiral, at radius j.
  template <class V>
  V rate(const Along<V>& values, std::size_t j) const {
    return slope(values, j) * speed_[j];
  }

  /// A small perturbation: r changes by Re z, with dz/dt = lambda z, and each other quantity by Re(its entry
  /// z).
  struct Oscillation {
    Series lambda, p_r, L, omega;
  };

  /// With a and b for the entries of p_r and L, the linearised equations give a, b and lambda from the rates
  /// of change of a and b. So each pass gains an order.
  Oscillation oscillation() const {
    using Complex = std::complex<double>;
    std::array<std::array<OrbitRates, 3>, size> by{};
    std::array<Complex, size> a{};
    std::array<Complex, size> b{};
    for (std::size_t j = 0; j < size; ++j) {
      by[j] = jacobian(j);
      a[j] = {0, std::sqrt(-by[j][0].p_r / by[j][1].r)};
    }
    const auto over = [](const Complex& z) { return std::conj(z) / std::norm(z); };
    const auto lambda = [&](std::size_t j) { return by[j][0].r + by[j][1].r * a[j] + by[j][2].r * b[j]; };
    for (int pass = 0; pass < 2 * rounds; ++pass) {
      const auto old_a = a;
      const auto old_b = b;
      for (std::size_t j = 0; j < size; ++j) {
        const auto& [r, p, L] = by[j];
        const Complex a_rate = rate(old_a, j);
        const Complex b_rate = rate(old_b, j);
        for (int i = 0; i < 2; ++i) {
          b[j] = (r.L + p.L * a[j] - b_rate) * over(lambda(j) - L.L);
          const Complex defect = (lambda(j) - p.p_r) * a[j] + a_rate - r.p_r - L.p_r * b[j];
          a[j] -= defect * over(lambda(j) - p.p_r + p.r * a[j]);
        }
      }
    }
    Oscillation result = {{}, a, b, {}};
    for (std::size_t j = 0; j < size; ++j) {
      result.lambda[j] = lambda(j);
      result.omega[j] = by[j][0].omega + by[j][1].omega * a[j] + by[j][2].omega * b[j];
    }
    return result;
  }

  const Along<double>& frequencies() const { return omega_; }

  /// f(state, rates) at radius j.
  template <class Function>
  auto value(std::size_t j, const Function& f) const {
    return f(OrbitState{r_[j], p_r_[j], L_[j]}, dynamics_->rates(at_[j], p_r_[j], L_[j], factor_[j]));
  }

  /// Its derivatives by r, p_r and L, from central differences. `quotient(f_up, f_down, span)` forms each.
  template <class Function, class Quotient>
  auto gradient(std::size_t j, const Function& f, const Quotient& quotient) const {
    const auto moved = [&](const Radius& at, double dr, double dp, double dL) {
      const OrbitState state = {r_[j] + dr, p_r_[j] + dp, L_[j] + dL};
      const double factor = factor_[j] + factor_[middle] * tilt_ * dr / r_[middle];
      return f(state, dynamics_->rates(at, state.p_r, state.L, factor));
    };
    const ConservativeDynamics& conservative = dynamics_->conservative();
    constexpr double relative_step = 1e-5;  // The cube root of the rounding error.
    const double dr = relative_step * r_[j];
    const double dL = relative_step * L_[j];
    const double dp = dL / r_[j];
    return std::array{quotient(moved(conservative.at(r_[j] + dr), dr, 0, 0),
                               moved(conservative.at(r_[j] - dr), -dr, 0, 0), 2 * dr),
                      quotient(moved(at_[j], 0, dp, 0), moved(at_[j], 0, -dp, 0), 2 * dp),
                      quotient(moved(at_[j], 0, 0, dL), moved(at_[j], 0, 0, -dL), 2 * dL)};
  }

 private:
  static constexpr int rounds = 2;  // Each gains two orders.
  /// Of the distance to the last stable orbit, which is about W r. Wide enough that rounding stays small in
  /// repeated derivatives, and narrow enough that the innermost radius keeps seven eighths of that distance.
  static constexpr double relative_spacing = 0.04;
  using Values = Along<double>;

  /// d/dr at node j of the polynomial through the values, in barycentric form. It serves complex
  /// values too, which stencil_derivative does not.
  template <class V>
  V slope(const std::array<V, size>& values, std::size_t j) const {
    static constexpr auto matrix = [] {
      constexpr Values weight = {1, -6, 15, -20, 15, -6, 1};
      std::array<Values, size> m{};
      for (std::size_t i = 0; i < size; ++i) {
        for (std::size_t k = 0; k < size; ++k) {
          if (k != i) m[i][k] = weight[k] / (weight[i] * (static_cast<double>(i) - static_cast<double>(k)));
        }
      }
      return m;
    }();
    V sum{};
    for (std::size_t k = 0; k < size; ++k) sum += matrix[j][k] * (values[k] - values[j]);
    return sum / spacing_;
  }

  /// Sets L so that dp_r/dt is `wanted`, by the secant method in L^2, in which the force is almost linear.
  /// It is the inner loop of the benchmark corrections_at_20_frequencies, and needs no bracket.
  void balance(std::size_t j, double wanted) {
    const auto defect = [&](double L2) {
      return dynamics_->rates(at_[j], p_r_[j], std::sqrt(L2), factor_[j]).p_r - wanted;
    };
    double L2 = L_[j] * L_[j];
    double before = defect(L2);
    double step = -before * r_[j] * r_[j] * r_[j];
    for (int i = 0; i < 12 && std::abs(step) > 1e-14 * L2; ++i) {
      L2 += step;
      const double now = defect(L2);
      step *= now / (before - now);
      before = now;
    }
    L_[j] = std::sqrt(L2);
  }

  void update_rates() {
    for (std::size_t j = 0; j < size; ++j) {
      const OrbitRates rates = dynamics_->rates(at_[j], p_r_[j], L_[j], factor_[j]);
      omega_[j] = rates.omega;
      torque_[j] = rates.L;
      speed_[j] = rates.r;
    }
  }

  /// dr/dt from the balance of angular momentum, then L from the radial equation.
  void improve() {
    for (std::size_t j = 0; j < size; ++j) {
      speed_[j] = torque_[j] / slope(L_, j);
      const double p = p_r_[j] == 0 ? -1e-9 : p_r_[j];
      p_r_[j] = speed_[j] * p / dynamics_->conservative().rates(at_[j], p, L_[j]).r;
    }
    for (std::size_t j = 0; j < size; ++j) balance(j, rate(p_r_, j));
  }

  /// The derivatives of the rates by r, p_r and L.
  std::array<OrbitRates, 3> jacobian(std::size_t j) const {
    const auto quotient = [](const OrbitRates& up, const OrbitRates& down, double span) {
      const double s = 1 / span;
      return OrbitRates{s * (up.r - down.r), s * (up.p_r - down.p_r), s * (up.L - down.L),
                        s * (up.omega - down.omega)};
    };
    return gradient(j, [](const OrbitState& /*state*/, const OrbitRates& rates) { return rates; }, quotient);
  }

  const RadiatingDynamics* dynamics_;
  double spacing_;
  double tilt_ = 0;
  std::array<Radius, size> at_{};
  Values r_{}, factor_{}, p_r_{}, L_{}, omega_{}, torque_{}, speed_{};
};

}  // namespace periastron::detail
