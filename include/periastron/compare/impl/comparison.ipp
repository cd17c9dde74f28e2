#pragma once

#include <algorithm>
#include <cmath>
#include <set>

#include "periastron/compare/comparison.hpp"
#include "periastron/core/detail/config.hpp"
#include "periastron/theory/predict.hpp"

namespace periastron {

namespace detail {

inline ComparedPoint compared_point(const MeasuredPoint& point, std::optional<double> K,
                                    std::optional<double> K_err) {
  ComparedPoint result{point.m_omega, K, K_err};
  const std::optional<Estimate>& measured = point.K_conservative ? point.K_conservative : point.K;
  if (!K || !measured) return result;
  result.diff = *K / measured->value - 1;
  if (point.K_conservative)
    result.sigmas = (*K - measured->value) / std::hypot(measured->error, K_err.value_or(0));
  return result;
}

/// Each point of a precessing run has a binary of its own. One without a K has none, and gets no prediction.
inline std::vector<PredictedPoint> predicted_points(const Measurement& measurement, Model model) {
  if (measurement.binary) return predict(model, *measurement.binary, frequencies_of(measurement));
  std::vector<PredictedPoint> predicted;
  for (const MeasuredPoint& point : measurement.points) {
    predicted.push_back(
        point.binary ? predict(model, *point.binary, {Frequency<>::from_m_omega(point.m_omega)}).front()
                     : PredictedPoint());
  }
  return predicted;
}

}  // namespace detail

PERIASTRON_INLINE Comparison compare(const Measurement& measurement, Model model) {
  Comparison result{to_string(model), {}};
  for (const MeasuredPoint& point : measurement.points) result.points.push_back({point.m_omega});
  if (measurement.status != Status::ok) return result;
  const auto has_binary = [](const MeasuredPoint& point) { return point.binary.has_value(); };
  if (!measurement.binary && std::none_of(measurement.points.begin(), measurement.points.end(), has_binary)) {
    result.diagnostics.warn(Code::model_not_compared,
                            measurement.is_precessing
                                ? "the models need the spins as vectors: give q, spin1 and spin2"
                                : "the models need the binary: give q, chi1 and chi2");
    return result;
  }
  const std::vector<PredictedPoint> predicted = detail::predicted_points(measurement, model);
  std::set<PredictionStatus> reported = {PredictionStatus::ok};
  for (std::size_t i = 0; i < predicted.size(); ++i) {
    const PredictedPoint& p = predicted[i];
    result.points[i] = detail::compared_point(measurement.points[i], p.K, p.K_err);
    if (!reported.insert(p.status).second) continue;
    result.diagnostics.warn(p.K ? Code::model_extrapolates : Code::model_not_compared,
                            result.name +
                                (p.K ? " is extrapolating at " + detail::to_text(p.m_omega) : " has no K") +
                                ": " + p.reason,
                            {{"m_omega", p.m_omega}});
  }
  return result;
}

PERIASTRON_INLINE Comparison compare(const Measurement& measurement, const NamedModel& model) {
  Comparison result{model.name, {}};
  int refused = 0;
  for (const MeasuredPoint& point : measurement.points) {
    std::optional<double> K;
    if (measurement.binary) K = model(Frequency<>::from_m_omega(point.m_omega), *measurement.binary);
    refused += point.K && !K ? 1 : 0;
    result.points.push_back(detail::compared_point(point, K, std::nullopt));
  }
  if (refused > 0) {
    result.diagnostics.warn(
        Code::model_not_compared,
        model.name + (measurement.binary ? " has no K at " + std::to_string(refused) + " of the frequencies"
                                         : " needs q, and spins that are aligned"),
        {{"points", refused}});
  }
  return result;
}

}  // namespace periastron
