// One point from several readings of one simulation, at one frequency.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "periastron/core/detail/statistics.hpp"
#include "periastron/measure/measurement.hpp"

namespace periastron::detail {

inline bool is_corrected(const MeasuredPoint& point) {
  return point.K && point.eccentricity_correction && point.radiation_correction && point.gauge_correction &&
         point.K_conservative;
}

/// `point` with another K_conservative. The gauge correction takes up the change.
inline MeasuredPoint shifted_to(MeasuredPoint point, const Estimate& K_conservative, double gauge_error) {
  const double change = point.K_conservative.value().value - K_conservative.value;
  point.gauge_correction = Estimate{point.gauge_correction.value().value + change, gauge_error};
  point.K_conservative = K_conservative;
  return point;
}

/// From the wave at each radius, of which there is at least one. K and e stay those of the first that is
/// corrected.
///
/// What the correction for the radius leaves is some multiple of its error, the same at every radius. So a
/// line is fitted to K_conservative against that error, and followed to zero. The multiple has the prior 0 +-
/// 1, and noisy radii therefore give no less than the best one alone.
inline MeasuredPoint join_radii(const std::vector<MeasuredPoint>& points) {
  struct Value {
    double x, K, weight;
  };
  std::vector<Value> values;
  const MeasuredPoint* best = &points.at(0);
  for (const MeasuredPoint& point : points) {
    if (!best->K && point.K) best = &point;
    if (!is_corrected(point)) continue;
    if (!is_corrected(*best) || point.K_conservative.value().error < best->K_conservative.value().error)
      best = &point;
    // Each radius has its own e, whose correction may be off by its own amount.
    const double noise = std::hypot(point.K.value().error, point.eccentricity_correction.value().error);
    values.push_back({point.gauge_correction.value().error, point.K_conservative.value().value,
                      1 / std::max(noise * noise, 1e-24)});
  }
  if (values.size() < 2) return *best;

  LineFit line;
  for (const Value& value : values) line.add(value.x, value.K, value.weight);
  const double slope_variance = 1 / (1 + 1 / line.slope_variance());
  const double slope = line.slope() * (1 - slope_variance);
  const double at_infinity = line.mean_y() - slope * line.mean_x();
  double chi_squared = slope * slope;
  for (const Value& value : values)
    chi_squared += value.weight * std::pow(value.K - at_infinity - slope * value.x, 2);
  const double scatter = std::sqrt(std::max(1.0, chi_squared / static_cast<double>(values.size() - 1)));

  // What is left: the slope's own error, and the last step of the extrapolation.
  const double gauge_error = std::hypot(scatter * std::sqrt(slope_variance) * line.mean_x(),
                                        slope * best->gauge_correction.value().error);
  const double rest = std::hypot(scatter * best->K.value().error, best->eccentricity_correction.value().error,
                                 best->radiation_correction.value().error);
  return shifted_to(*std::find_if(points.begin(), points.end(), is_corrected),
                    {at_infinity, std::hypot(rest, gauge_error)}, gauge_error);
}

struct JoinedPoint {
  MeasuredPoint point;
  bool used_waveform = false;
  /// The two are too far apart for both to be right, and `point` is the orbit's.
  bool disagree = false;
};

/// The orbit's point, with the mean of both K_conservative. The error is never larger than either's.
inline JoinedPoint join_sources(const MeasuredPoint& orbit, const MeasuredPoint& waveform) {
  constexpr double most_errors_apart =
      4;  // The worst of thousands of seeded values is about so far from the truth.
  if (!is_corrected(orbit) || !is_corrected(waveform)) return {orbit};
  // Both take the same Hamiltonian and the same radiation reaction for true. The lesser of each error is
  // common.
  double common = 0;
  for (const auto member : {&MeasuredPoint::eccentricity_correction, &MeasuredPoint::radiation_correction}) {
    common += std::pow(std::min((orbit.*member).value().error, (waveform.*member).value().error), 2);
  }
  const Estimate first = orbit.K_conservative.value();
  const Estimate second = waveform.K_conservative.value();
  const double own_first = first.error * first.error - common;
  const double own_second = second.error * second.error - common;
  const double variance = own_first + own_second;  // Of their difference.
  if (!(own_first > 0 && own_second >= 0 && std::isfinite(variance + second.value))) return {orbit};
  const double difference = second.value - first.value;
  if (std::abs(difference) > most_errors_apart * std::sqrt(variance)) return {orbit, false, true};

  const double share = own_first / variance;
  const double gauge = orbit.gauge_correction.value().error;
  const double gauge_left = gauge * std::sqrt(std::max(0.0, 1 - gauge * gauge / variance));
  MeasuredPoint mean = shifted_to(
      orbit, {first.value + share * difference, std::sqrt(common + share * own_second)}, gauge_left);
  mean.coordinates_err = (1 - share) * gauge;
  return {mean, true};
}

}  // namespace periastron::detail
