#pragma once

#include <cmath>

#include "periastron/core/detail/config.hpp"
#include "periastron/measure/covariance.hpp"
#include "periastron/measure/detail/combine/error_parts.hpp"

namespace periastron {

PERIASTRON_INLINE Covariance covariance(const Measurement& measurement) {
  const std::vector<MeasuredPoint>& points = measurement.points;
  const std::vector<detail::ErrorParts> parts(points.begin(), points.end());
  const std::vector<std::vector<double>> unknown(points.size(), std::vector<double>(points.size(), NAN));
  Covariance result{unknown, unknown};
  for (std::size_t i = 0; i < points.size(); ++i) {
    for (std::size_t k = 0; k <= i; ++k) {
      if (!points[i].K_conservative || !points[k].K_conservative) continue;
      result.total[i][k] = result.total[k][i] = parts[i].covariance(parts[k]);
      result.shared[i][k] = result.shared[k][i] = parts[i].shared_covariance(parts[k]);
    }
  }
  return result;
}

}  // namespace periastron
