// The weights of the fit of W_1, and the errors that the curves give it.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <map>
#include <optional>
#include <vector>

#include "periastron/compare/detail/self_force_solver.hpp"
#include "periastron/compare/detail/spins.hpp"
#include "periastron/compare/self_force_fit.hpp"
#include "periastron/measure/detail/combine/error_parts.hpp"

namespace periastron::detail {

inline void require_same_spins(const std::vector<SelfForceCurve>& curves) {
  const auto groups = group_by_spins(curves);
  if (groups.size() <= 1) return;
  const auto describe = [](const SelfForceCurve& curve) {
    return curve.name + " has (" + to_text(curve.binary.chi1(), 3) + ", " + to_text(curve.binary.chi2(), 3) +
           ")";
  };
  throw DomainError("W_1 depends on the spins, but " + describe(groups[0][0]) + " and " +
                    describe(groups[1][0]) + ": fit each group of group_by_spins() alone, or set pool_spins");
}

/// Each curve has the same total weight, however many points it has.
inline std::vector<RationalSample> rational_samples(const std::vector<SelfForceCurve>& curves,
                                                    bool by_error) {
  std::vector<RationalSample> samples;
  for (const SelfForceCurve& curve : curves) {
    for (const SelfForcePoint& point : curve.points) {
      const double error = point.W1.error;
      if (!std::isfinite(point.W1.value)) throw_domain_error("(W - W_SB)/nu", point.W1.value, "finite");
      if (!(std::isfinite(error) && (by_error ? error > 0 : error >= 0))) {
        throw DomainError("the error of " + curve.name + " at m Omega = " + to_text(point.m_omega) + " is " +
                          to_text(error) + ": it must be positive, or 0 with equal weights");
      }
      samples.push_back({Frequency<>::from_m_omega(point.m_omega).x(), point.W1.value,
                         1 / (std::sqrt(static_cast<double>(curve.points.size())) * (by_error ? error : 1))});
    }
  }
  return samples;
}

/// The index of the first curve of the same run.
inline std::size_t first_of_run(const std::vector<SelfForceCurve>& curves, const SelfForceCurve& curve) {
  const auto first = std::find_if(curves.begin(), curves.end(), [&](const SelfForceCurve& other) {
    return other.name == curve.name &&
           std::abs(other.binary.mass_ratio() / curve.binary.mass_ratio() - 1) < 1e-3 &&
           have_same_spins(other.binary, curve.binary);
  });
  return static_cast<std::size_t>(first - curves.begin());
}

/// What one standard deviation of one point does to the coefficients.
struct CoefficientShift {
  double m_omega;
  Coefficients shift;
};

/// The covariance from errors that are smooth functions of frequency.
inline FixedMatrix<3, 3> smooth_covariance(const std::vector<CoefficientShift>& shifts) {
  FixedMatrix<3, 3> covariance = FixedMatrix<3, 3>::Zero();
  for (const CoefficientShift& a : shifts) {
    Coefficients sum = Coefficients::Zero();
    for (const CoefficientShift& b : shifts) sum += smooth_correlation(a.m_omega, b.m_omega) * b.shift;
    covariance += a.shift * sum.transpose();
  }
  return covariance;
}

/// Carries the errors through the fit, and returns the misfit.
inline double propagate_errors(const std::vector<SelfForceCurve>& curves,
                               const std::vector<RationalSample>& samples, FittedW1& fitted) {
  const Coefficients c = coefficients_of(fitted.curve);
  const Matrix inverse_normal = rational_step(samples, c, rational::least_damping).covariance();
  std::map<std::size_t, std::vector<CoefficientShift>> own;
  std::map<std::size_t, std::vector<Coefficients>> by_fit_term;
  std::vector<CoefficientShift> shared;
  Coefficients second_order = Coefficients::Zero();
  double misfit = 0;
  auto sample = samples.begin();
  for (const SelfForceCurve& curve : curves) {
    auto& of_run = own[first_of_run(curves, curve)];
    auto& of_terms = by_fit_term[first_of_run(curves, curve)];
    for (const SelfForcePoint& point : curve.points) {
      const auto [x, W1, weight] = *sample++;
      const Coefficients influence = weight * weight * times(inverse_normal, rational_gradient(c, x));
      const double residual = W1 - rational_value(c, x), error = std::max(point.W1.error, std::abs(residual));
      const double in_common = std::min(point.shared_error, error);
      const double rest =
          error * error - in_common * in_common - inner_product(point.fit_terms, point.fit_terms);
      of_run.push_back({point.m_omega, std::sqrt(std::max(rest, 0.0)) * influence});
      if (in_common > 0) shared.push_back({point.m_omega, in_common * influence});
      of_terms.resize(std::max(of_terms.size(), point.fit_terms.size()), Coefficients::Zero());
      for (std::size_t k = 0; k < point.fit_terms.size(); ++k) of_terms[k] += point.fit_terms[k] * influence;
      second_order += curve.binary.symmetric_mass_ratio() *
                      pn_second_order(curve.binary, Frequency<>::from_x(x)) * influence;
      if (point.W1.error > 0) misfit += std::pow(residual / point.W1.error, 2);
    }
  }
  FixedMatrix<3, 3> covariance = smooth_covariance(shared);
  for (const auto& run : own) covariance += smooth_covariance(run.second);
  for (const auto& run : by_fit_term) {
    for (const Coefficients& shift : run.second) covariance += shift * shift.transpose();
  }
  for (std::size_t i = 0; i < 3; ++i) {
    const auto row = static_cast<Eigen::Index>(i);
    fitted.covariance[i] = {covariance(row, 0), covariance(row, 1), covariance(row, 2)};
    fitted.second_order_shift[i] = second_order[row];
  }
  return std::sqrt(misfit / static_cast<double>(samples.size()));
}

/// The mean spin of the large hole, if the curves agree on it and the small hole has none.
inline std::optional<double> central_spin(const std::vector<SelfForceCurve>& curves) {
  double sum = 0;
  for (const SelfForceCurve& curve : curves) {
    const auto [chi1, chi2] = labelled_spins(curve.binary);
    if (std::abs(chi2) > same_spin || !have_same_spins(curve.binary, curves[0].binary)) return std::nullopt;
    sum += chi1;
  }
  return sum / static_cast<double>(curves.size());
}

}  // namespace periastron::detail
