// The extrapolation of K to e = 0 at one frequency.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "periastron/core/detail/linear_algebra.hpp"
#include "periastron/core/detail/statistics.hpp"
#include "periastron/measure/measurement.hpp"

namespace periastron::detail {

struct EccentricValue {
  double e;
  Estimate K;
};

struct Intercept {
  Estimate K;
  double scatter = 1;  ///< The factor by which the error was enlarged to match the residuals.
};

/// Least squares for K = K_0 + c_1 e^2 + c_2 e^4 + c_3 e^6, with each c_k held within about 2^(k-1) `slope`
/// of zero. So the data fix as many terms as they can, and the others go into the error.
inline Intercept fit_intercept(const std::vector<EccentricValue>& values, double slope) {
  constexpr Eigen::Index unknowns = 4;
  const double origin = values.front().K.value;
  // The unknowns are K_0 and each c_k over its allowance. The first rows hold each of those near 0.
  Matrix rows = Matrix::Zero(unknowns + static_cast<Eigen::Index>(values.size()), unknowns + 1);
  Eigen::Index row = 1;
  for (; row < unknowns; ++row) rows(row, row) = 1;
  for (const auto& [e, K] : values) {
    rows(row, 0) = 1 / K.error;
    for (Eigen::Index k = 1; k < unknowns; ++k)
      rows(row, k) = rows(row, k - 1) * e * e * (k == 1 ? slope : 2);
    rows(row++, unknowns) = (K.value - origin) / K.error;
  }
  const LeastSquares fit = least_squares(rows.leftCols(unknowns), rows.rightCols(1));

  // A term that the data fix takes a degree of freedom. One that they leave to its prior does not.
  double freedom = static_cast<double>(values.size()) - 1;
  for (Eigen::Index k = 1; k < unknowns; ++k) freedom -= 1 - std::pow(fit.factor(k, k), -2);
  const double scatter = std::max(1.0, fit.residual_norm / std::sqrt(std::max(1.0, freedom)));
  return {{origin + fit.solution(0), std::sqrt(fit.covariance()(0, 0)) * scatter}, scatter};
}

struct CircularPoint {
  MeasuredPoint point;
  bool used_model = false;
  double scatter = 1;
};

/// What radiation reaction and the place of reading add to a corrected point's K, with the errors of the
/// simulation's resolution and extrapolation. Runs of one binary share these, so they do not average down.
inline Estimate shared_shift(const MeasuredPoint& point) {
  const Estimate radiation = point.radiation_correction.value();
  const Estimate gauge = point.gauge_correction.value_or(Estimate{});
  const double simulation = std::hypot(point.resolution_err.value_or(0), point.extrapolation_err.value_or(0));
  return {radiation.value + gauge.value, std::hypot(radiation.error, gauge.error, simulation)};
}

/// `points` are at one frequency, and each has K, and e by one definition. The gauge correction of an orbit
/// holds that run's own waveform, so it is taken out of a waveform's K alone.
inline CircularPoint circular_point(const std::vector<MeasuredPoint>& points, bool are_waveforms) {
  const MeasuredPoint* reference = nullptr;
  bool all_corrected = true;
  for (const MeasuredPoint& point : points) {
    if (!point.radiation_correction || !point.eccentricity_correction) {
      all_corrected = false;
    } else if (reference == nullptr || shared_shift(point).error < shared_shift(*reference).error) {
      reference = &point;
    }
  }
  const auto shift_of = [&](const MeasuredPoint& point) {
    return are_waveforms ? shared_shift(point).value : point.radiation_correction->value;
  };

  std::vector<EccentricValue> measured;
  std::vector<EccentricValue> corrected;
  double model_slope = 0;
  for (const MeasuredPoint& point : points) {
    EccentricValue value = {*point.e, *point.K};
    if (all_corrected) value.K.value += shift_of(*reference) - shift_of(point);
    measured.push_back(value);
    if (!all_corrected) continue;
    value.K.value -= point.eccentricity_correction->value;
    corrected.push_back(value);
    if (value.e > 0)
      model_slope = std::max(model_slope, point.eccentricity_correction->error / (value.e * value.e));
  }

  // Twice the slope of a test mass in Schwarzschild, roughly: wide enough to leave it to the data.
  const double K = points.front().K->value;
  Intercept fit = fit_intercept(measured, K * std::abs(K * K - 1));
  CircularPoint result;
  if (all_corrected) {
    const Intercept aided = fit_intercept(corrected, model_slope);
    result.used_model = 2 * aided.K.error < fit.K.error;
    if (result.used_model) fit = aided;
  }
  result.scatter = fit.scatter;
  result.point.m_omega = points.front().m_omega;
  result.point.status = Status::ok;
  result.point.K = fit.K;
  result.point.e = 0;
  result.point.e_kind = points.front().e_kind;
  if (reference != nullptr) {
    const Estimate shared = shared_shift(*reference);
    result.point.eccentricity_correction = Estimate{};
    result.point.radiation_correction = reference->radiation_correction;
    result.point.gauge_correction = reference->gauge_correction;
    result.point.resolution_err = reference->resolution_err;
    result.point.extrapolation_err = reference->extrapolation_err;
    result.point.K_conservative = Estimate{fit.K.value - shared.value, std::hypot(fit.K.error, shared.error)};
  }
  return result;
}

/// The weighted mean of values whose errors are mostly common. It is no sharper than the sharpest of them,
/// and its error grows if they scatter by more than their errors.
inline Estimate correlated_mean(const std::vector<Estimate>& values) {
  LineFit mean;
  double least_error = HUGE_VAL;
  for (const auto& [value, error] : values) {
    mean.add(0, value, 1 / (error * error));
    least_error = std::min(least_error, error);
  }
  double chi_squared = 0;
  for (const auto& [value, error] : values) chi_squared += std::pow((value - mean.mean_y()) / error, 2);
  const double freedom = std::max(1.0, static_cast<double>(values.size()) - 1);
  return {mean.mean_y(), least_error * std::sqrt(std::max(1.0, chi_squared / freedom))};
}

}  // namespace periastron::detail
