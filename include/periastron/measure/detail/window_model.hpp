// The seven-parameter model of a window, and its least-squares solution by variable projection.
#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <vector>

#include "periastron/measure/detail/window_nodes.hpp"

namespace periastron::detail {

/// Le Tiec et al. (2013), section II A, with s = (t - T)/h on a window of half width h:
///
///     Omega = mean (1 - bend s)^(-slope/bend) + cosine cos(l) + sine sin(l),   l = rate s + chirp s^2
///
/// In the paper's letters mean = p0 p1^p2, bend = h/p1, slope = -p2 bend, rate = p5 h and chirp = p6 h^2.
/// These stay finite and well conditioned as p1, the time to merger, goes to infinity.
struct WindowModel {
  double mean = 0;
  double cosine = 0;
  double sine = 0;
  double slope = 0;
  double bend = 0;
  double rate = 0;
  double chirp = 0;
};

/// Keeps the singularity of the power law outside the window.
inline constexpr double largest_bend = 0.9;

/// -ln(1 - bend s)/bend, and its derivative with respect to bend.
struct TrendExponent {
  double value;
  double by_bend;

  TrendExponent(double bend, double s) {
    const double z = bend * s;
    if (std::abs(z) < 1e-3) {
      value = s * (1 + z * (1.0 / 2 + z * (1.0 / 3 + z * (1.0 / 4 + z / 5))));
      by_bend = s * s * (1.0 / 2 + z * (2.0 / 3 + z * (3.0 / 4 + z * 4 / 5)));
    } else {
      value = -std::log(1 - z) / bend;
      by_bend = (s / (1 - z) - value) / bend;
    }
  }
};

/// L D L^T of a positive matrix. Eigen's is no faster at this size, and takes a tenth of a consumer's
/// parsing.
class WindowFactors {
 public:
  using Vector = Eigen::Matrix<double, 7, 1>;
  using Matrix = Eigen::Matrix<double, 7, 7>;

  explicit WindowFactors(const Matrix& matrix) {
    for (Eigen::Index j = 0; j < 7; ++j) {
      for (Eigen::Index i = j; i < 7; ++i) {
        double rest = matrix(i, j);
        for (Eigen::Index k = 0; k < j; ++k) rest -= L_(i, k) * L_(j, k) * L_(k, k);
        L_(i, j) = i == j ? rest : rest / L_(j, j);
      }
    }
  }

  Vector solve(Vector x) const {
    for (Eigen::Index i = 1; i < 7; ++i) {
      for (Eigen::Index k = 0; k < i; ++k) x[i] -= L_(i, k) * x[k];
    }
    for (Eigen::Index i = 6; i >= 0; --i) {
      x[i] /= L_(i, i);
      for (Eigen::Index k = i + 1; k < 7; ++k) x[i] -= L_(k, i) * x[k];
    }
    return x;
  }

 private:
  Matrix L_ = Matrix::Zero();  // With D on its diagonal.
};

/// Levenberg-Marquardt on the four nonlinear parameters, with the three linear ones solved at every trial.
/// The gradient comes from explicit residuals, so the normal matrix sets only the path, not the minimum.
class WindowSolver {
 public:
  using Vector = WindowFactors::Vector;  ///< In the order of WindowModel's members.
  using Matrix = WindowFactors::Matrix;

  explicit WindowSolver(const std::vector<WindowNode>& nodes)
      : nodes_(nodes), terms_(nodes.size()), columns_(static_cast<Eigen::Index>(nodes.size()), 8) {}

  /// Stops when a further step would lower the sum of squares by less than the fraction `tolerance`.
  bool solve(const WindowModel& guess, double tolerance) {
    model_ = guess;
    cost_ = project(model_);
    linearise();
    double weight = 0;
    for (const WindowNode& node : nodes_) weight += node.weight;
    const double rounding = 1e-30 * model_.mean * model_.mean * weight;
    double damping = 0;
    for (int trial = 0; trial < 60 && std::isfinite(cost_); ++trial) {
      const Vector step = damped_step(damping);
      const double expected = step.dot(gradient_);
      if (expected <= tolerance * cost_ + rounding) return true;
      WindowModel next = model_;
      next.slope += step[3];
      next.bend = std::clamp(next.bend + step[4], -largest_bend, largest_bend);
      next.rate += step[5];
      next.chirp += step[6];
      const double cost = project(next);
      const double gain = (cost_ - cost) / expected;
      damping = gain > 0.25 ? damping / 5 : std::max(8 * damping, 1e-4);
      if (gain > 0) {
        model_ = next;
        cost_ = cost;
        linearise();
      }
    }
    return false;
  }

  const WindowModel& model() const { return model_; }
  double sum_of_squares() const { return cost_; }

  /// The variance of white noise that would disturb the fit as much as the residuals do. Neighbouring
  /// residuals that are alike count as one, down to a single degree of freedom.
  double noise_variance() const {
    const double freedom = static_cast<double>(nodes_.size()) - 7;
    const Eigen::Index pairs = columns_.rows() - 1;
    const double lagged = columns_.col(7).head(pairs).dot(columns_.col(7).tail(pairs));
    const double alike = cost_ > 0 ? std::clamp(lagged / cost_, 0.0, 0.999) : 0.0;
    return cost_ / std::max(1.0, freedom * (1 - alike) / (1 + alike));
  }

  /// The covariance of three functions of the parameters, from their gradients.
  std::array<std::array<double, 3>, 3> covariance(const std::array<Vector, 3>& gradients) const {
    const WindowFactors factors(normal_);
    const double variance = noise_variance();
    std::array<std::array<double, 3>, 3> C{};
    for (std::size_t i = 0; i < 3; ++i) {
      const Vector column = factors.solve(gradients[i]);
      for (std::size_t j = 0; j <= i; ++j) C[i][j] = C[j][i] = variance * column.dot(gradients[j]);
    }
    return C;
  }

 private:
  struct Terms {
    double exponent, by_bend, trend, cos, sin;
  };

  /// Sets the linear parameters to their best values, and returns the sum of squares.
  double project(WindowModel& model) {
    double tt = 0, tc = 0, ts = 0, cc = 0, cs = 0, ss = 0, ty = 0, cy = 0, sy = 0;
    for (std::size_t i = 0; i < nodes_.size(); ++i) {
      const double s = nodes_[i].s, phase = (model.rate + model.chirp * s) * s;
      const TrendExponent exponent(model.bend, s);
      terms_[i] = {exponent.value, exponent.by_bend, std::exp(model.slope * exponent.value), std::cos(phase),
                   std::sin(phase)};
    }
    // Solving for the change in `mean` keeps the digits of a faint oscillation.
    for (std::size_t i = 0; i < nodes_.size(); ++i) {
      const Terms& at = terms_[i];
      const double w = nodes_[i].weight, y = nodes_[i].omega - model.mean * at.trend;
      const double wt = w * at.trend, wc = w * at.cos, ws = w * at.sin;
      tt += wt * at.trend, tc += wt * at.cos, ts += wt * at.sin, ty += wt * y;
      cc += wc * at.cos, cs += wc * at.sin, cy += wc * y;
      ss += ws * at.sin, sy += ws * y;
    }
    cc -= tc * tc / tt, cs -= tc * ts / tt, ss -= ts * ts / tt, cy -= tc * ty / tt, sy -= ts * ty / tt;
    model.cosine = (cy * ss - sy * cs) / (cc * ss - cs * cs);
    model.sine = (sy - cs * model.cosine) / ss;
    model.mean += (ty - tc * model.cosine - ts * model.sine) / tt;

    double cost = 0;
    for (std::size_t i = 0; i < nodes_.size(); ++i) {
      const double r = residual(model, i);
      cost += nodes_[i].weight * r * r;
    }
    return cost;
  }

  double residual(const WindowModel& model, std::size_t i) const {
    const Terms& at = terms_[i];
    return nodes_[i].omega - model.mean * at.trend - model.cosine * at.cos - model.sine * at.sin;
  }

  /// Needs the terms of model_, so it follows project(model_).
  void linearise() {
    for (std::size_t i = 0; i < nodes_.size(); ++i) {
      const Terms& at = terms_[i];
      const double s = nodes_[i].s, trend = model_.mean * at.trend;
      const double by_phase = model_.sine * at.cos - model_.cosine * at.sin;
      const std::array<double, 8> row = {at.trend,
                                         at.cos,
                                         at.sin,
                                         trend * at.exponent,
                                         trend * model_.slope * at.by_bend,
                                         by_phase * s,
                                         by_phase * s * s,
                                         residual(model_, i)};
      const double root = std::sqrt(nodes_[i].weight);
      for (std::size_t k = 0; k < 8; ++k) {
        columns_(static_cast<Eigen::Index>(i), static_cast<Eigen::Index>(k)) = root * row[k];
      }
    }
    for (Eigen::Index j = 0; j < 7; ++j) {
      for (Eigen::Index k = 0; k <= j; ++k)
        normal_(j, k) = normal_(k, j) = columns_.col(j).dot(columns_.col(k));
      gradient_[j] = columns_.col(j).dot(columns_.col(7));
    }
    // Without radiation reaction the slope is 0 and the bend has no effect.
    normal_(4, 4) += 1e-24 * normal_(3, 3);
    normal_.diagonal() *= 1 + 1e-13;
  }

  Vector damped_step(double damping) const {
    Matrix matrix = normal_;
    matrix.diagonal().tail<4>() *= 1 + damping;
    Vector step = WindowFactors(matrix).solve(gradient_);
    if (std::abs(model_.bend + step[4]) <= largest_bend) return step;

    // The bend goes as far as its bound, and the others do their best with that.
    const double allowed = std::copysign(largest_bend, step[4]) - model_.bend;
    Vector right = gradient_ - allowed * matrix.col(4);
    matrix.row(4).setZero();
    matrix.col(4).setZero();
    matrix(4, 4) = 1;
    right[4] = allowed;
    return WindowFactors(matrix).solve(right);
  }

  const std::vector<WindowNode>& nodes_;
  std::vector<Terms> terms_;
  Eigen::Matrix<double, Eigen::Dynamic, 8> columns_;  // The weighted Jacobian, then the weighted residuals.
  WindowModel model_;
  double cost_ = 0;

  Matrix normal_;
  Vector gradient_;
};

}  // namespace periastron::detail
