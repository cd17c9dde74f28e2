#pragma once

#include <algorithm>
#include <cmath>
#include <set>

#include "periastron/compare/comparison.hpp"
#include "periastron/core/detail/config.hpp"
#include "periastron/theory/predict.hpp"

namespace periastron {

namespace detail {

/// From this e on, a model is also given at the run's own: it then raises K by 1e-4 or so.
inline constexpr double visible_e = 0.02;
/// From this one on, a strain's first harmonic levels off, and e_gw names its orbit better.
inline constexpr double levelling_e = 0.3;

inline ComparedPoint compared_point(const MeasuredPoint& point, std::optional<double> K,
                                    std::optional<double> K_err) {
  ComparedPoint result{point.m_omega, K, K_err};
  const std::optional<Estimate>& measured = point.K_conservative ? point.K_conservative : point.K;
  // A circular model says nothing of the K of a very eccentric orbit.
  if (!K || !measured || (!point.K_conservative && point.e > levelling_e)) return result;
  result.diff = *K / measured->value - 1;
  if (point.K_conservative)
    result.sigmas = (*K - measured->value) / std::hypot(measured->error, K_err.value_or(0));
  return result;
}

/// Sets the model at the point's own e beside it, and returns that prediction.
inline PredictedPoint compare_at_own_e(ComparedPoint& compared, const MeasuredPoint& point, Model model,
                                       const TiltedBinary& binary) {
  const bool by_e_gw = point.e_kind == EccentricityKind::waveform && point.e > levelling_e && point.e_gw;
  const Estimate e = by_e_gw ? *point.e_gw : Estimate{point.e.value(), point.e_err.value_or(0)};
  if (!(e.value < 1))
    return {point.m_omega, PredictionStatus::outside_range, {}, {}, {}, {}, "no orbit has so large an e"};
  PredictedPoint predicted = predict(model, binary, {Frequency<>::from_m_omega(point.m_omega)},
                                     {e.value, by_e_gw ? EccentricityKind::gw : point.e_kind})
                                 .front();
  if (!predicted.K) return predicted;
  compared.K_at_e = predicted.K;
  // The rise above the circular K goes about as e^2/(1 - e^2).
  const double by_e =
      2 * (*predicted.K - compared.K.value_or(1)) * e.error / (e.value * (1 - e.value * e.value));
  if (predicted.K_err) compared.K_at_e_err = std::hypot(*predicted.K_err, by_e);

  // A model without an uncertainty still has that of what e means, which the correction's error is.
  const std::optional<Estimate> measured = point.K_eccentric();
  if (measured && (predicted.K_err || point.eccentricity_correction)) {
    const double of_model = predicted.K_err ? *predicted.K_err : point.eccentricity_correction->error;
    compared.sigmas_at_e = (*predicted.K - measured->value) / std::hypot(measured->error, of_model, by_e);
  }
  if (point.K_conservative) return predicted;
  compared.diff = *predicted.K / measured.value_or(point.K.value()).value - 1;
  compared.sigmas = compared.sigmas_at_e;
  return predicted;
}

/// Each point of a precessing run has a binary of its own. One without a K has none, and gets no prediction.
inline std::vector<PredictedPoint> predicted_points(const Measurement& measurement, Model model) {
  if (measurement.binary)
    return predict(model, TiltedBinary(*measurement.binary).with_stars(measurement.stars),
                   frequencies_of(measurement));
  std::vector<PredictedPoint> predicted;
  predicted.reserve(measurement.points.size());
  for (const MeasuredPoint& point : measurement.points) {
    predicted.push_back(point.binary ? predict(model, point.binary->with_stars(measurement.stars),
                                               {Frequency<>::from_m_omega(point.m_omega)})
                                           .front()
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
  if (measurement.stars.has_unstated && !measurement.stars.any()) {
    result.diagnostics.warn(
        Code::model_extrapolates,
        result.name + " is given for black holes, without this run's tides: give lambda1 and lambda2");
  }
  const std::vector<PredictedPoint> predicted = detail::predicted_points(measurement, model);
  std::set<PredictionStatus> reported = {PredictionStatus::ok};
  const auto report = [&](const PredictedPoint& p, const std::string& name) {
    if (!reported.insert(p.status).second) return;
    result.diagnostics.warn(
        p.K ? Code::model_extrapolates : Code::model_not_compared,
        name + (p.K ? " is extrapolating at " + detail::to_text(p.m_omega) : " has no K") + ": " + p.reason,
        {{"m_omega", p.m_omega}});
  };
  for (std::size_t i = 0; i < predicted.size(); ++i) {
    const MeasuredPoint& point = measurement.points[i];
    result.points[i] = detail::compared_point(point, predicted[i].K, predicted[i].K_err);
    report(predicted[i], result.name);
    if (!point.K || !(point.e >= detail::visible_e) || !(point.binary || measurement.binary)) continue;
    const PredictedPoint at_e = detail::compare_at_own_e(
        result.points[i], point, model,
        (point.binary ? *point.binary : *measurement.binary).with_stars(measurement.stars));
    // Beside a K_conservative, the circular model has said enough.
    if (!point.K_conservative && point.e > detail::levelling_e) report(at_e, result.name + " at the run's e");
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
