// The error of one point, in the parts that are correlated in different ways.
//
// The fit's part is known exactly, as MeasuredPoint::fit_terms. The others are the sizes of effects that
// nobody has computed: each is taken to be a smooth function of frequency, of unknown shape.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <vector>

#include "periastron/measure/measurement.hpp"

namespace periastron::detail {

/// The correlation of such an effect between two frequencies. The corrections' errors are sums of a few
/// post-Newtonian terms, whose proportions change by about their own size when Omega grows by two thirds.
inline double smooth_correlation(double m_omega_a, double m_omega_b) {
  constexpr double reach = 0.5;
  return std::exp(-std::pow(std::log(m_omega_a / m_omega_b) / reach, 2) / 2);
}

/// Of an error that runs share, this part of the variance is still each run's own, since no two have quite
/// the same eccentricity and chirp.
inline constexpr double own_part_of_shared = 0.01;

inline double inner_product(const std::vector<double>& a, const std::vector<double>& b) {
  return std::inner_product(a.data(), a.data() + std::min(a.size(), b.size()), b.data(), 0.0);
}

struct ErrorParts {
  double m_omega = 0;
  std::vector<double> fit_terms = {};
  double own = 0;  ///< Smooth in frequency, and independent from run to run.
  // These two are smooth too, and the same in other runs. Where a result passes from a wave to the orbit, one
  // takes over from the other.
  double coordinates = 0;
  double models = 0;

  /// Of K_conservative, or of K if the point has none.
  explicit ErrorParts(const MeasuredPoint& point) : m_omega(point.m_omega), fit_terms(point.fit_terms) {
    const double total = std::pow(point.K_conservative.value_or(point.K.value_or(Estimate{})).error, 2);
    const double of_terms = inner_product(fit_terms, fit_terms);
    if (of_terms > total) {
      for (double& term : fit_terms) term *= std::sqrt(total / of_terms);
    }
    // The windows give no terms, nor does a file from before they were stored.
    const double of_fit = fit_terms.empty() ? std::pow(point.K.value_or(Estimate{}).error, 2) : 0;
    // Runs of one code have like truncation errors, but not the same ones.
    const double of_simulation =
        std::pow(point.resolution_err.value_or(0), 2) + std::pow(point.extrapolation_err.value_or(0), 2);
    const double rest = std::max(0.0, total - of_terms);
    const double of_own = std::min(rest, of_fit + of_simulation / 2);
    own = std::sqrt(of_own);
    coordinates = std::min(point.coordinates_err.value_or(0), std::sqrt(rest - of_own));
    models = std::sqrt(std::max(0.0, rest - of_own - coordinates * coordinates));
  }

  double shared() const { return std::hypot(coordinates, models); }

  /// Runs that were not read alike need other corrections, and share only the coordinates' error.
  double shared_covariance(const ErrorParts& other, bool is_read_alike = true) const {
    return (coordinates * other.coordinates + (is_read_alike ? models * other.models : 0)) *
           smooth_correlation(m_omega, other.m_omega);
  }
  /// With a point of the same run.
  double covariance(const ErrorParts& other) const {
    return inner_product(fit_terms, other.fit_terms) +
           own * other.own * smooth_correlation(m_omega, other.m_omega) + shared_covariance(other);
  }
};

/// Sets the fit_terms of a result that is a weighted mean of `parts`, whose fits are independent. Each part
/// keeps the same places in the list at every frequency. The weights are taken to be the inverse variances.
inline void blend_fit_terms(Measurement& result, const std::vector<Measurement>& parts,
                            std::optional<Estimate> MeasuredPoint::* weighed) {
  std::vector<std::size_t> places = {0};
  for (const Measurement& part : parts) {
    std::size_t width = 0;
    for (const MeasuredPoint& point : part.points) width = std::max(width, point.fit_terms.size());
    places.push_back(places.back() + width);
  }
  for (MeasuredPoint& mean : result.points) {
    std::vector<double> terms(places.back());
    double weights = 0;
    for (std::size_t k = 0; k < parts.size(); ++k) {
      const MeasuredPoint* point = point_at(parts[k], mean.m_omega);
      if (point == nullptr || !(point->*weighed)) continue;
      const double weight = std::pow((point->*weighed)->error, -2);
      weights += weight;
      for (std::size_t i = 0; i < point->fit_terms.size(); ++i)
        terms[places[k] + i] = weight * point->fit_terms[i];
    }
    if (!(mean.*weighed) || !(weights > 0 && inner_product(terms, terms) > 0)) continue;
    for (double& term : terms) term /= weights;
    mean.fit_terms = std::move(terms);
  }
}

}  // namespace periastron::detail
