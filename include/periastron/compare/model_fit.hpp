/// @file
/// Any model ranked against measurements, or fitted to them, with their covariance.
///
/// ```cpp
/// const auto model = [](const Frequency<>& f, const Binary<>& binary, const std::vector<double>& c) {
///   return Predictor(Model::pn_4_5, binary).K(f) + c[0] * std::pow(f.x(), 5);
/// };
/// const ModelFit fit = fit_model(model, {measure(read_run("my_run"))}, {0});
/// if (fit.status == Status::ok) std::cout << fit.parameters[0] << " +- " << fit.errors[0] << '\n';
/// ```
///
/// A run holds only a handful of independent values, however many points it has. So only the points that the
/// others do not predict enter a fit, and a finer grid over the same range gains nothing.
#pragma once

#include <string>
#include <vector>

#include "periastron/compare/named_model.hpp"
#include "periastron/measure/measurement.hpp"
#include "periastron/measure/table_row.hpp"

namespace periastron {

/// What fit_model() gives. The vectors are empty unless the status is ok.
struct ModelFit {
  Status status = Status::no_convergence;  ///< Whether there are parameters.
  std::string reason = {};                 ///< Why not.
  std::vector<double> parameters = {};     ///< Those that fit best.
  std::vector<double> errors = {};         ///< One standard deviation. A poor fit does not widen them.
  std::vector<std::vector<double>> covariance = {};  ///< Of the parameters.
  double chi_squared = 0;                            ///< At the best parameters.
  int degrees_of_freedom = 0;                        ///< The independent values, less the parameters.
  /// What was left out, the measurements' own warnings, and a warning if the model does not fit.
  Diagnostics diagnostics = {};
};

/// Least squares against K_conservative, from `start`. Runs without it, or without aligned spins, are left
/// out with a warning. Throws DomainError if `start` is not finite, and passes on any other exception of the
/// model.
ModelFit fit_model(const KFamily& model, const std::vector<Measurement>& measurements,
                   const std::vector<double>& start);

/// How well one model agrees with measurements. The model's own uncertainty is not counted.
struct RankedModel {
  std::string name;            ///< The model's.
  double chi_squared = 0;      ///< With the measurements' covariance.
  int degrees_of_freedom = 0;  ///< The independent values at which the model has a K.
  int points = 0;              ///< All the points at which it has one.
  int refused = 0;             ///< Those at which it has none.
  double rms = 0;              ///< The root mean square of K_model/K_conservative - 1.
  double worst = 0;            ///< Its largest size.
};

/// What rank() gives.
struct Ranking {
  std::vector<RankedModel> models;  ///< By chi squared for each degree of freedom, the best first.
  Diagnostics diagnostics = {};     ///< The runs that were left out, and the others' warnings.
};

/// Sets each model against K_conservative of all the runs.
Ranking rank(const std::vector<NamedModel>& models, const std::vector<Measurement>& measurements);

/// Rows such as Table I's as measurements: K at the ends and the middle of each range, with half the band's
/// width as its error. That is far larger than the corrections, so K_conservative is taken to be K.
std::vector<Measurement> as_measurements(const std::vector<TableRow>& rows);

}  // namespace periastron

#ifndef PERIASTRON_COMPILED
#include "periastron/compare/impl/model_fit.ipp"
#endif
