#pragma once

#include <algorithm>
#include <cmath>

#include "periastron/compare/detail/independent_values.hpp"
#include "periastron/compare/model_fit.hpp"
#include "periastron/compare/ranking.hpp"
#include "periastron/core/detail/config.hpp"
#include "periastron/core/detail/levenberg_marquardt.hpp"

namespace periastron {

namespace detail {

/// The independent values at which a model has a K. `tally` gets the plain differences at all the points.
inline std::vector<FittedValue> values_for(const NamedModel& model,
                                           const std::vector<const Measurement*>& runs, RankedModel& tally) {
  std::vector<FittedValue> values;
  double squares = 0;
  for (const Measurement* run : runs) {
    std::vector<FittedValue> all;
    for (const MeasuredPoint& point : run->points) {
      if (!point.K_conservative || !(point.K_conservative->error > 0)) continue;
      const auto frequency = Frequency<>::from_m_omega(point.m_omega);
      const std::optional<double> K = model(frequency, *run->binary);
      ++(K ? tally.points : tally.refused);
      if (!K) continue;
      const double difference = std::abs(*K / point.K_conservative->value - 1);
      squares += difference * difference;
      tally.worst = std::max(tally.worst, difference);
      all.push_back({run, frequency, point.K_conservative->value, ErrorParts(point)});
    }
    for (FittedValue& value : independent_values(all)) values.push_back(std::move(value));
  }
  tally.rms = std::sqrt(squares / std::max(tally.points, 1));
  tally.degrees_of_freedom = static_cast<int>(values.size());
  return values;
}

/// Data less model, made independent and of unit variance. Not finite where the model has no K.
inline Vector whitened_residuals(const NamedModel& model, const std::vector<FittedValue>& values,
                                 const Matrix& factor) {
  Vector residuals(factor.rows());
  for (Eigen::Index i = 0; i < residuals.size(); ++i) {
    const FittedValue& value = values.begin()[i];
    residuals(i) = value.K - model(value.frequency, *value.run->binary).value_or(NAN);
  }
  return solve_lower(factor, residuals);
}

inline NamedModel with_parameters(const KFamily& family, const std::vector<double>& parameters) {
  return {"the model", [&family, parameters](const Frequency<>& frequency, const Binary<>& binary) {
            return family(frequency, binary, parameters);
          }};
}

/// The problem that levenberg_marquardt() solves.
class FamilyDescent {
 public:
  FamilyDescent(const KFamily& family, const std::vector<FittedValue>& values,
                const std::vector<double>& start)
      : family_(family), values_(values), factor_(covariance_factor(values)), trial_(start) {
    constexpr double first_step = 1e-6;
    for (const double value : start) steps_.push_back(first_step * (value == 0 ? 1 : std::abs(value)));
    accept();
  }

  const std::vector<double>& parameters() const { return parameters_; }
  LeastSquares step(double damping) const {
    Matrix rows = Matrix::Zero(jacobian_.rows() + jacobian_.cols(), jacobian_.cols() + 1);
    for (Eigen::Index k = 0; k <= jacobian_.cols(); ++k) {
      for (Eigen::Index i = 0; i < jacobian_.rows(); ++i)
        rows(i, k) = k < jacobian_.cols() ? jacobian_(i, k) : residuals_(i);
      if (k < jacobian_.cols()) rows(jacobian_.rows() + k, k) = std::sqrt(damping) * rows.col(k).norm();
    }
    return least_squares(rows.leftCols(jacobian_.cols()), rows.rightCols(1));
  }
  /// Whether the data tell parameter k from the others, to more than the derivatives' own rounding.
  bool is_determined(const Matrix& covariance, Eigen::Index k) const {
    constexpr double most_degenerate = 1e12;
    return covariance(k, k) > 0 && covariance(k, k) * jacobian_.col(k).squaredNorm() < most_degenerate;
  }

  double cost() const { return residuals_.squaredNorm(); }
  double trial_cost() const { return residuals_at(trial_).squaredNorm(); }
  double propose(double damping) {
    const LeastSquares found = step(damping);
    for (std::size_t k = 0; k < trial_.size(); ++k) trial_[k] = parameters_[k] + found.solution.data()[k];
    const double promised = cost() - found.residual_norm * found.residual_norm;
    return std::isfinite(promised + found.solution.sum()) ? promised : 0;
  }
  void accept() {
    parameters_ = trial_;
    residuals_ = residuals_at(parameters_);
    jacobian_.resize(residuals_.size(), static_cast<Eigen::Index>(parameters_.size()));
    for (std::size_t k = 0; k < parameters_.size(); ++k)
      jacobian_.col(static_cast<Eigen::Index>(k)) = slope(k);
  }

 private:
  Vector residuals_at(const std::vector<double>& parameters) const {
    return whitened_residuals(with_parameters(family_, parameters), values_, factor_);
  }

  /// A parameter may have any scale, so its step is sought: one that moves the model by a tenth of an error.
  Vector slope(std::size_t k) {
    constexpr double wanted = 0.1, most_change = 1e4;
    for (int round = 0;; ++round) {
      std::vector<double> above = parameters_, below = parameters_;
      above[k] += steps_[k];
      below[k] -= steps_[k];
      Vector change = residuals_at(below);
      change -= residuals_at(above);
      const double size = change.norm() / 2;
      change /= 2 * steps_[k];
      if (round == 5 || (size > wanted / 10 && size < wanted * 10)) return change;
      steps_[k] *= std::isfinite(size) ? std::min(wanted / size, most_change) : 1 / most_change;
    }
  }

  const KFamily& family_;
  const std::vector<FittedValue>& values_;
  Matrix factor_, jacobian_;
  Vector residuals_;
  std::vector<double> parameters_, trial_, steps_;
};

}  // namespace detail

PERIASTRON_INLINE ModelFit fit_model(const KFamily& model, const std::vector<Measurement>& measurements,
                                     const std::vector<double>& start) {
  using namespace detail;
  for (const double value : start) {
    if (!std::isfinite(value)) throw_domain_error("a parameter's start", value, "finite");
  }
  ModelFit fit;
  const auto refuse = [&](Status status, const std::string& reason) {
    fit.status = status;
    fit.reason = reason;
    return fit;
  };
  RankedModel tally;
  const std::vector<FittedValue> values =
      values_for(with_parameters(model, start), comparable_runs(measurements, fit.diagnostics), tally);
  if (tally.refused > 0) {
    fit.diagnostics.warn(Code::model_not_compared,
                         "With the starting parameters the model has no K at " +
                             std::to_string(tally.refused) + " of the points, which are left out.",
                         {{"points", tally.refused}});
  }
  if (values.empty() || values.size() < start.size()) {
    return refuse(Status::too_short, "The data hold " + std::to_string(values.size()) +
                                         " independent values, and the model has " +
                                         std::to_string(start.size()) + " parameters.");
  }

  FamilyDescent descent(model, values, start);
  if (!start.empty()) {
    DescentSettings settings;
    settings.most_trials = 200;
    settings.tolerance = 1e-10;
    settings.negligible = 1e-8;  // A step of 1e-4 errors.
    if (!levenberg_marquardt(descent, settings))
      return refuse(Status::no_convergence, "The fit did not settle. Try another start.");
    const Matrix covariance = descent.step(0).covariance();
    for (Eigen::Index k = 0; k < covariance.rows(); ++k) {
      if (!descent.is_determined(covariance, k))
        return refuse(Status::no_convergence,
                      "The data do not determine the parameters: one has no effect on K, or the same effect "
                      "as the others.");
    }
    for (Eigen::Index k = 0; k < covariance.rows(); ++k) {
      fit.errors.push_back(std::sqrt(covariance(k, k)));
      fit.covariance.emplace_back(&covariance(0, k), &covariance(0, k) + covariance.rows());
    }
  }
  fit.status = Status::ok;
  fit.parameters = descent.parameters();
  fit.chi_squared = descent.cost();
  fit.degrees_of_freedom = static_cast<int>(values.size() - start.size());
  // This bound is passed by chance in fewer than one fit in a thousand.
  const double freedom = fit.degrees_of_freedom;
  if (fit.chi_squared > freedom + 4 * std::sqrt(2 * freedom) + 5) {
    fit.diagnostics.warn(Code::poor_fit,
                         "The model does not describe the data: chi squared is " +
                             to_text(fit.chi_squared, 3) + " for " + to_text(freedom) +
                             " degrees of freedom.",
                         {{"chi_squared", fit.chi_squared}, {"degrees_of_freedom", freedom}},
                         "The parameters' errors leave out what the model lacks.");
  }
  return fit;
}

PERIASTRON_INLINE Ranking rank(const std::vector<NamedModel>& models,
                               const std::vector<Measurement>& measurements) {
  Ranking ranking;
  const std::vector<const Measurement*> runs = detail::comparable_runs(measurements, ranking.diagnostics);
  const auto score = [](const RankedModel& model) {
    return model.points > 0 ? model.chi_squared / model.degrees_of_freedom : HUGE_VAL;
  };
  for (const NamedModel& model : models) {
    RankedModel ranked{model.name};
    const std::vector<detail::FittedValue> values = detail::values_for(model, runs, ranked);
    if (!values.empty())
      ranked.chi_squared =
          detail::whitened_residuals(model, values, detail::covariance_factor(values)).squaredNorm();
    const auto is_worse = [&](const RankedModel& other) { return score(other) > score(ranked); };
    ranking.models.insert(std::find_if(ranking.models.begin(), ranking.models.end(), is_worse), ranked);
  }
  return ranking;
}

PERIASTRON_INLINE std::vector<Measurement> as_measurements(const std::vector<TableRow>& rows) {
  std::vector<Measurement> measurements;
  for (const TableRow& row : rows) {
    Measurement& measurement =
        measurements.emplace_back(Measurement{"Table I, row " + std::to_string(measurements.size() + 1),
                                              Method::window,
                                              Status::ok,
                                              "",
                                              binary_of(row),
                                              {},
                                              {}});
    for (const double m_omega : {row.m_omega_min, (row.m_omega_min + row.m_omega_max) / 2, row.m_omega_max}) {
      const auto frequency = Frequency<>::from_m_omega(m_omega);
      const Estimate K{row.K(frequency), std::abs(row.K_upper(frequency) - row.K_lower(frequency)) / 2};
      MeasuredPoint point{m_omega, Status::ok, K, row.e, {}, {}, K};
      // The paper measures each of the three in windows of its own, and draws the row through them.
      point.fit_terms.assign(3, 0);
      point.fit_terms[measurement.points.size()] = K.error;
      measurement.points.push_back(point);
    }
  }
  return measurements;
}

}  // namespace periastron
