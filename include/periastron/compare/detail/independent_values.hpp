// The values of several runs that are independent enough to be fitted, and their covariance.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <vector>

#include "periastron/core/detail/linear_algebra.hpp"
#include "periastron/measure/detail/combine/error_parts.hpp"

namespace periastron::detail {

/// A point adds nothing if others predict it to this share of its variance, 3% of its error. The errors'
/// shapes are not known better than that, so each chosen point also gets so much variance of its own.
inline constexpr double least_new_variance = 1e-3;

struct FittedValue {
  const Measurement* run;
  Frequency<> frequency;
  double K;
  ErrorParts error;
};

/// The runs that can be set against a model. One that is given twice counts once.
inline std::vector<const Measurement*> comparable_runs(const std::vector<Measurement>& runs,
                                                       Diagnostics& said) {
  std::vector<const Measurement*> usable;
  std::vector<double> first_values;
  for (const Measurement& run : runs) {
    const std::string name = run.run.empty() ? "Run " + std::to_string(&run - runs.data() + 1) : run.run;
    const auto first = std::find_if(run.points.begin(), run.points.end(), [](const MeasuredPoint& point) {
      return point.K_conservative && point.K_conservative->error > 0;
    });
    if (first == run.points.end() || !run.binary) {
      said.warn(Code::run_left_out,
                name + " is left out. " +
                    (run.status != Status::ok ? run.reason
                     : run.binary             ? "It has no K_conservative."
                                              : "A model needs its mass ratio, and spins that are aligned."));
    } else if (std::count(first_values.begin(), first_values.end(), first->K_conservative->value) > 0) {
      said.note(Code::run_left_out, name + " has the values of an earlier run, and counts once.");
    } else {
      usable.push_back(&run);
      first_values.push_back(first->K_conservative->value);
      said.merge(diagnostics_of(run).only(Severity::warning), name);
    }
  }
  return usable;
}

/// From the sharpest point on, each time the one that those before it predict least: a Cholesky factorisation
/// with pivots, which is stopped early.
inline std::vector<FittedValue> independent_values(const std::vector<FittedValue>& all) {
  std::vector<FittedValue> chosen;
  std::vector<double> variance, left;
  variance.reserve(all.size());
  for (const FittedValue& value : all) variance.push_back(value.error.covariance(value.error));
  left.assign(all.size(), 1);
  std::vector<std::vector<double>> factor(all.size());
  auto next = static_cast<std::size_t>(std::min_element(variance.begin(), variance.end()) - variance.begin());
  while (next < all.size() && left[next] > least_new_variance) {
    chosen.push_back(all[next]);
    const std::vector<double> pivot = factor[next];
    const double size = std::sqrt(left[next]);
    for (std::size_t i = 0; i < all.size(); ++i) {
      const double correlation =
          all[i].error.covariance(all[next].error) / std::sqrt(variance[i] * variance[next]);
      factor[i].push_back((correlation - inner_product(factor[i], pivot)) / size);
      left[i] -= factor[i].back() * factor[i].back();
    }
    next = static_cast<std::size_t>(std::max_element(left.begin(), left.end()) - left.begin());
  }
  return chosen;
}

/// Whether two runs need the same corrections. A result from both sources is mostly its wave's.
inline bool is_read_alike(const Measurement& a, const Measurement& b) {
  const auto is_orbit = [](const Measurement& run) {
    return run.source.value_or(Source::orbit) == Source::orbit;
  };
  return is_orbit(a) == is_orbit(b) &&
         a.wave_kind.value_or(WaveKind::strain) == b.wave_kind.value_or(WaveKind::strain);
}

/// The correlation of the shared errors of two different runs. They change smoothly from one binary to
/// another.
inline double correlation_of_runs(const Measurement& a, const Measurement& b) {
  constexpr double nu_reach = 0.15, spin_reach = 0.7;  // Each is about half its range.
  double distance = 0;
  if (a.binary && b.binary) {
    distance = std::hypot((a.binary->symmetric_mass_ratio() - b.binary->symmetric_mass_ratio()) / nu_reach,
                          (a.binary->chi_0() - b.binary->chi_0()) / spin_reach);
  }
  return (1 - own_part_of_shared) * std::exp(-distance * distance / 2);
}

/// The lower triangular L with L L^T the covariance, so that L^-1 makes the residuals independent.
inline Matrix covariance_factor(const std::vector<FittedValue>& values) {
  const auto size = static_cast<Eigen::Index>(values.size());
  Matrix covariance = Matrix::Zero(size, size);
  for (Eigen::Index i = 0; i < size; ++i) {
    for (Eigen::Index k = 0; k <= i; ++k) {
      const FittedValue &a = values.begin()[i], &b = values.begin()[k];
      covariance(i, k) = a.run == b.run
                             ? a.error.covariance(b.error)
                             : correlation_of_runs(*a.run, *b.run) *
                                   a.error.shared_covariance(b.error, is_read_alike(*a.run, *b.run));
    }
    covariance(i, i) *= 1 + least_new_variance;
  }
  return cholesky_factor(covariance).value();
}

}  // namespace periastron::detail
