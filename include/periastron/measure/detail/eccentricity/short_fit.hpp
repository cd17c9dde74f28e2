// The fit of OrbitModel to a few orbits of an inspiral, by generalised least squares with priors.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "periastron/core/detail/levenberg_marquardt.hpp"
#include "periastron/measure/advance_curve.hpp"
#include "periastron/measure/detail/eccentricity/noise_model.hpp"
#include "periastron/measure/detail/eccentricity/orbit_model.hpp"
#include "periastron/measure/inspiral.hpp"

namespace periastron::detail::eccentricity_fit {

/// The mean of Omega over about one radial period, as nearly centred on a node as `within` allows.
inline double rough_mean_frequency(const Inspiral& inspiral, IndexRange within, std::size_t node) {
  constexpr double period = 1.3 * two_pi;
  const std::vector<double>&phase = inspiral.phase, &t = inspiral.frequency.t;
  IndexRange span{node, node + 1};
  while (span.size() < within.size() && phase[span.end - 1] - phase[span.begin] < period) {
    if (span.begin > within.begin) --span.begin;
    if (span.end < within.end) ++span.end;
  }
  return (phase[span.end - 1] - phase[span.begin]) / (t[span.end - 1] - t[span.begin]);
}

/// The problem that levenberg_marquardt solves, and its solution.
class ShortFit {
 public:
  /// Throws DomainError if the binary has no stable orbit there.
  ShortFit(const Inspiral& inspiral, IndexRange nodes, const ExpectedAdvance& expected)
      : t_(part(inspiral.frequency.t, nodes)),
        omega_(part(inspiral.frequency.omega, nodes)),
        noise_(part(inspiral.phase, nodes), nodes.begin == 0),
        t_ref_((t_.front() + t_.back()) / 2),
        omega_ref_((inspiral.phase[nodes.end - 1] - inspiral.phase[nodes.begin]) / (t_.back() - t_.front())),
        model_(expected, t_ref_, omega_ref_, 0, 0,
               std::max(0.01, std::log(rough_mean_frequency(inspiral, nodes, nodes.end - 1) / omega_ref_))),
        p_(Vector::Zero(model_.size())),
        noise_factor_(noise_.white(first_noise)) {
    // With e = 0 for a start, the first step is the linear fit at the expected K. So there is no guess to
    // fall back on.
    linearise();
    descend();
    refit(expected, 3);
  }

  /// Sets the priors for the orbit found so far, finds the noise, and fits again, some times over.
  void refit(const ExpectedAdvance& expected, int passes) {
    for (int pass = 0; pass < passes; ++pass) {
      is_settled_ = false;
      const MeanOrbit middle = model_.at_time(p_, t_ref_);
      const std::vector<MeanOrbit> ends = model_.along(p_, {t_.front(), t_.back()});
      const double first_u = std::log(ends[0].m_omega / middle.m_omega),
                   last_u = std::log(ends[1].m_omega / middle.m_omega);
      if (!std::isfinite(first_u + last_u + middle.K)) return;
      omega_ref_ = middle.m_omega;
      model_ =
          OrbitModel(expected, t_ref_, omega_ref_, middle.e, std::min(first_u, 0.0), std::max(last_u, 0.01));
      const Vector before = std::exchange(p_, Vector::Zero(model_.size()));
      std::copy_n(before.data(), std::min(before.size(), p_.size()), p_.data());
      p_(place::level) = 0;
      p_(place::chirp) = middle.chirp / model_.chirp_scale() - 1;
      p_(place::advance) =
          (1 / (middle.K * middle.K) - model_.table().W(0).value) / model_.table().W(0).error;
      linearise();
      descend();
      const double rms = residual_.norm() / std::sqrt(static_cast<double>(residual_.size()));
      const Vector data = residual_ + times(jacobian_, p_);
      const std::optional<Matrix> factor = noise_.estimate(jacobian_, data, rms + rule::least_noise);
      if (!factor) return;
      noise_factor_ = *factor;
      is_settled_ = descend();
    }
  }

  bool is_settled() const { return is_settled_; }
  double t_ref() const { return t_ref_; }
  MeanOrbit middle() const { return model_.at_time(p_, t_ref_); }
  FittedOrbit orbit() const { return {model_, p_, solve(0).covariance()}; }

  std::vector<InspiralSample> samples() const {
    const std::vector<MeanOrbit> orbits = model_.along(p_, t_);
    const Vector left = residual_at_nodes(p_);
    const auto at_phase = [&](double l) {
      std::vector<MeanOrbit> turned = orbits;
      for (MeanOrbit& orbit : turned) orbit.l = l;
      return model_.ln_omega(p_, turned);
    };
    constexpr double step = 0.05;  // In l, for a parabola through the peak.
    const Vector before = at_phase(-step), peak = at_phase(0), after = at_phase(step),
                 apastron = at_phase(two_pi / 2);
    std::vector<InspiralSample> samples;
    for (std::size_t i = 0; i < t_.size(); ++i) {
      const MeanOrbit& orbit = orbits[i];
      samples.push_back({orbit.t, orbit.m_omega, orbit.m_omega / orbit.K, orbit.l, orbit.e, orbit.chirp,
                         std::log(omega_[i] / orbit.m_omega), left(static_cast<Index>(i)), 1});
      const auto k = static_cast<Index>(i);
      const double curvature = 2 * peak(k) - before(k) - after(k);
      samples.back().swing = peak(k) - apastron(k);
      samples.back().periastron_phase = curvature > 0 ? step * (after(k) - before(k)) / (2 * curvature) : 0;
    }
    return samples;
  }

  // For levenberg_marquardt.
  double cost() const { return cost_of(residual_, p_); }
  double propose(double damping) {
    const LeastSquares step = solve(damping);
    trial_ = p_ + step.solution;
    return cost() - cost_of(residual_ - times(jacobian_, step.solution), trial_);
  }
  double trial_cost() const {
    const bool is_bound = std::hypot(trial_(place::e_cos), trial_(place::e_sin)) < rule::wall_e;
    const double value = is_bound ? cost_of(noise_.in_band(residual_at_nodes(trial_)), trial_) : HUGE_VAL;
    return std::isfinite(value) ? value : HUGE_VAL;
  }
  void accept() {
    p_ = trial_;
    linearise();
  }

 private:
  /// Until the noise is known. It is large enough that the priors hold the trend while the oscillation is
  /// found.
  static constexpr double first_noise = 1e-2;

  static std::vector<double> part(const std::vector<double>& values, IndexRange nodes) {
    return {values.data() + nodes.begin, values.data() + nodes.end};
  }

  bool descend() {
    DescentSettings settings;
    settings.tolerance = 1e-6;   // The cost is about the number of data, so this matters only in a poor fit.
    settings.negligible = 0.01;  // A step of a tenth of an error.
    settings.damping_after_failure = 1e-6;  // The priors already keep the steps short.
    return levenberg_marquardt(*this, settings);
  }

  Vector residual_at_nodes(const Vector& p) const { return residual_at_nodes(p, model_.along(p, t_)); }
  Vector residual_at_nodes(const Vector& p, const std::vector<MeanOrbit>& orbits) const {
    Vector left = model_.ln_omega(p, orbits);
    for (Index i = 0; i < left.size(); ++i) left(i) = std::log(omega_.begin()[i] / omega_ref_) - left(i);
    return left;
  }

  double cost_of(const Matrix& residual, const Vector& p) const {
    return solve_lower(noise_factor_, residual).squaredNorm() + p.squaredNorm();
  }

  void linearise() {
    const std::vector<MeanOrbit> orbits = model_.along(p_, t_);
    const Vector left = residual_at_nodes(p_, orbits);
    Matrix slopes(left.size(), p_.size());
    for (Index k = 0; k < p_.size(); ++k) {
      Vector p = p_;
      p(k) += OrbitModel::step(k);
      const Vector moved = k < place::harmonics ? residual_at_nodes(p) : residual_at_nodes(p, orbits);
      for (Index i = 0; i < left.size(); ++i) slopes(i, k) = (left(i) - moved(i)) / OrbitModel::step(k);
    }
    residual_ = noise_.in_band(left);
    jacobian_ = noise_.in_band(slopes);
  }

  /// The step. A prior and a damping on one parameter are together one row.
  LeastSquares solve(double damping) const {
    Matrix A = with_priors(solve_lower(noise_factor_, jacobian_));
    Vector b(A.rows());
    const Matrix whitened = solve_lower(noise_factor_, residual_);
    std::copy_n(whitened.data(), whitened.size(), b.data());
    for (Index k = 0, row = whitened.size(); k < p_.size(); ++k, ++row) {
      A(row, k) = std::sqrt(1 + damping * A.col(k).squaredNorm());
      b(row) = -p_(k) / A(row, k);
    }
    return least_squares(A, b);
  }

  std::vector<double> t_, omega_;
  NoiseModel noise_;
  double t_ref_, omega_ref_;
  OrbitModel model_;
  Vector p_, trial_;
  Matrix noise_factor_, residual_, jacobian_;
  bool is_settled_ = false;
};

}  // namespace periastron::detail::eccentricity_fit
