// Least squares for W_1 = 14 x^2 (1 + c1 x)/(1 + c2 x + c3 x^2), and the covariance of correlated errors.
#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <vector>

#include "periastron/measure/detail/givens.hpp"

namespace periastron::detail {

struct RationalSample {
  double x = 0;
  double W1 = 0;
  /// The factor on the residual.
  double weight = 1;
};

inline double rational_denominator(const Eigen::Vector3d& c, double x) { return 1 + x * (c[1] + c[2] * x); }

inline double rational_value(const Eigen::Vector3d& c, double x) {
  return 14 * x * x * (1 + c[0] * x) / rational_denominator(c, x);
}

inline Eigen::Vector3d rational_gradient(const Eigen::Vector3d& c, double x) {
  const double value = rational_value(c, x);
  return Eigen::Vector3d(14 * x * x, -value, -value * x) * (x / rational_denominator(c, x));
}

/// Linear least squares in three unknowns by Givens rotations, a row at a time. The coefficients are too
/// nearly degenerate for the normal equations, and damping rows can be added to a copy.
class ThreeColumnQr {
 public:
  void add_row(const Eigen::Vector3d& row, double right) {
    rotate_into(R_, Eigen::RowVector4d(row[0], row[1], row[2], right));
  }

  void damp(double factor) {
    const Eigen::Vector3d sizes = R_.leftCols<3>().colwise().norm();
    for (Eigen::Index k = 0; k < 3; ++k) add_row(factor * sizes[k] * Eigen::Vector3d::Unit(k), 0);
  }

  Eigen::Vector3d solution() const { return back_substitute(R_(0, 3), R_(1, 3), R_(2, 3)); }

  /// (A^T A)^-1 vector.
  Eigen::Vector3d inverse_normal_times(const Eigen::Vector3d& vector) const {
    const double a = vector[0] / R_(0, 0), b = (vector[1] - R_(0, 1) * a) / R_(1, 1);
    return back_substitute(a, b, (vector[2] - R_(0, 2) * a - R_(1, 2) * b) / R_(2, 2));
  }

 private:
  Eigen::Vector3d back_substitute(double a, double b, double c) const {
    const double z = c / R_(2, 2), y = (b - R_(1, 2) * z) / R_(1, 1);
    return {(a - R_(0, 1) * y - R_(0, 2) * z) / R_(0, 0), y, z};
  }

  Eigen::Matrix<double, 3, 4> R_ = Eigen::Matrix<double, 3, 4>::Zero();
};

inline ThreeColumnQr linearised_rational(const std::vector<RationalSample>& samples,
                                         const Eigen::Vector3d& c) {
  ThreeColumnQr qr;
  for (const auto& [x, W1, weight] : samples) {
    qr.add_row(weight * rational_gradient(c, x), weight * (W1 - rational_value(c, x)));
  }
  return qr;
}

/// The sum of squares. Infinite if the curve has a pole, or nearly one, up to the last sample.
inline double rational_cost(const std::vector<RationalSample>& samples, const Eigen::Vector3d& c) {
  double cost = 0, last = 0;
  for (const auto& [x, W1, weight] : samples) {
    cost += std::pow(weight * (W1 - rational_value(c, x)), 2);
    last = std::max(last, x);
  }
  const double lowest_at = c[2] > 0 ? std::clamp(-c[1] / (2 * c[2]), 0.0, last) : last;
  return rational_denominator(c, lowest_at) > 0.05 && std::isfinite(cost)
             ? cost
             : std::numeric_limits<double>::infinity();
}

/// Levenberg-Marquardt. The valley is long and curved, so a step is taken to second order: the model is
/// linear in c but for its denominator, and one more step at the trial point returns to the valley's floor.
inline Eigen::Vector3d descend_rational(const std::vector<RationalSample>& samples, Eigen::Vector3d c) {
  double cost = rational_cost(samples, c), damping = 1e-3;
  for (int trial = 0; trial < 300 && damping < 1e3 && std::isfinite(cost); ++trial) {
    Eigen::Vector3d next = c;
    for (const double factor : {damping, std::max(damping, 1e-3)}) {
      ThreeColumnQr qr = linearised_rational(samples, next);
      qr.damp(factor);
      next += qr.solution();
    }
    const double next_cost = rational_cost(samples, next);
    // Noisy data can push the coefficients out along the valley for ever, with no change in the curve.
    if (!(next_cost < cost) || next.cwiseAbs().maxCoeff() > 1e4) {
      damping *= 4;
      continue;
    }
    const bool settled = cost - next_cost < 1e-12 * cost;
    c = next, cost = next_cost, damping = std::max(damping / 4, 1e-12);
    if (settled) break;
  }
  return c;
}

/// The best minimum from four starts: the linear problem that clearing the denominator gives, and three
/// plain curves, since a pole can cross the range only by cancelling against the zero.
inline Eigen::Vector3d fit_rational(const std::vector<RationalSample>& samples) {
  ThreeColumnQr cleared;
  for (const auto& [x, W1, weight] : samples) {
    cleared.add_row(weight * x * Eigen::Vector3d(14 * x * x, -W1, -W1 * x), weight * (W1 - 14 * x * x));
  }
  const std::array<Eigen::Vector3d, 4> starts = {Eigen::Vector3d(5, 0, 0), Eigen::Vector3d(-3, -10, 40),
                                                 Eigen::Vector3d(30, 20, 0), cleared.solution()};
  Eigen::Vector3d best = starts[0];
  for (const Eigen::Vector3d& start : starts) {
    const Eigen::Vector3d c = descend_rational(samples, start);
    if (rational_cost(samples, c) < rational_cost(samples, best)) best = c;
  }
  return best;
}

/// What one standard deviation of one point does to the coefficients.
struct CoefficientShift {
  double m_omega;
  Eigen::Vector3d shift;
};

/// The covariance from errors whose correlation is the ratio of the lower frequency to the higher.
inline Eigen::Matrix3d correlated_covariance(std::vector<CoefficientShift> shifts) {
  std::sort(shifts.begin(), shifts.end(), [](const auto& a, const auto& b) { return a.m_omega < b.m_omega; });
  Eigen::Matrix3d covariance = Eigen::Matrix3d::Zero();
  Eigen::Vector3d earlier = Eigen::Vector3d::Zero();
  for (const auto& [m_omega, shift] : shifts) {
    const Eigen::Matrix3d half = shift * (earlier / m_omega + shift / 2).transpose();
    covariance += half + half.transpose();
    earlier += m_omega * shift;
  }
  return covariance;
}

}  // namespace periastron::detail
