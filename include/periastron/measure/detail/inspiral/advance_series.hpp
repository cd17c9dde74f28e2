// W = 1/K^2 = 1 - x P(sqrt x), with P a Chebyshev series. Schwarzschild has P = 6. Unlike K/K_Schwarzschild,
// P is smooth at every last stable orbit.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

namespace periastron::detail {

struct AdvanceSeries {
  double centre = 0;  ///< Of sqrt(x).
  double half_width = 1;
  std::vector<double> coefficients;
  /// Of the coefficients, with those that only the error uses. Empty until a fit is final.
  std::vector<std::vector<double>> covariance = {};
  /// Above this frequency, the next segment of a long run takes over.
  double last_m_omega = HUGE_VAL;

  double P(double sqrt_x) const { return value_and_slope(coefficients, sqrt_x).first; }
  /// dP/d(sqrt x).
  double P_slope(double sqrt_x) const { return value_and_slope(coefficients, sqrt_x).second; }
  double W(double sqrt_x) const { return 1 - sqrt_x * sqrt_x * P(sqrt_x); }
  /// dW/d(ln Omega_phi).
  double W_slope(double sqrt_x) const {
    return -sqrt_x * sqrt_x * (2 * P(sqrt_x) + sqrt_x * P_slope(sqrt_x)) / 3;
  }

  /// The error of ln K.
  double relative_error(double sqrt_x) const {
    std::vector<double> rows(covariance.size());
    for (std::size_t k = 0; k < rows.size(); ++k) rows[k] = value_and_slope(covariance[k], sqrt_x).first;
    return sqrt_x * sqrt_x * std::sqrt(std::max(value_and_slope(rows, sqrt_x).first, 0.0)) / (2 * W(sqrt_x));
  }

  /// What P gains under each of as many independent errors as it has terms: the columns of the covariance's
  /// Cholesky factor. A term that the earlier ones fix, to rounding, has none.
  std::vector<double> error_terms(double sqrt_x) const {
    std::vector<std::vector<double>> left = covariance;
    std::vector<double> terms(left.size());
    for (std::size_t k = 0; k < left.size(); ++k) {
      if (!(left[k][k] > 1e-14 * covariance[k][k])) continue;
      std::vector<double> column(left.size());
      for (std::size_t i = k; i < left.size(); ++i) column[i] = left[k][i] / std::sqrt(left[k][k]);
      for (std::size_t j = k + 1; j < left.size(); ++j) {
        for (std::size_t i = j; i < left.size(); ++i) left[j][i] -= column[j] * column[i];
      }
      terms[k] = value_and_slope(column, sqrt_x).first;
    }
    return terms;
  }

 private:
  /// Clenshaw's recurrence, and its derivative, which Boost.Math's lacks.
  std::pair<double, double> value_and_slope(const std::vector<double>& series, double sqrt_x) const {
    const double u = (sqrt_x - centre) / half_width;
    double b1 = 0, b2 = 0, slope1 = 0, slope2 = 0;
    for (std::size_t k = series.size() - 1; k > 0; --k) {
      slope2 = std::exchange(slope1, 2 * b1 + 2 * u * slope1 - slope2);
      b2 = std::exchange(b1, series[k] + 2 * u * b1 - b2);
    }
    return {series[0] + u * b1 - b2, (b1 + u * slope1 - slope2) / half_width};
  }
};

}  // namespace periastron::detail
