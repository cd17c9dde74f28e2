// The choice of orders, and the errors of the fit that is chosen.
//
// The model is linearised once, with more terms in every series than it will keep. Any smaller model, and any
// shorter range, then costs one small factorisation.
#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <utility>

#include "periastron/measure/detail/inspiral_guess.hpp"
#include "periastron/measure/detail/inspiral_model.hpp"
#include "periastron/measure/detail/inspiral_noise.hpp"

namespace periastron::detail {

/// Residuals below this share of the oscillation move K by less than 1e-6, and buy no further terms.
inline constexpr double harmless_residual = 1e-5;

inline double radial_periods(const ModelValues& values) {
  return (values.l(values.l.size() - 1) - values.l(0)) / turn;
}

/// The most terms that so many radial periods can bear, with the harmonics that could rise above the noise.
inline Orders largest_orders(double periods, double e, double noise) {
  Orders orders;
  orders[series::trend] = clamped(6 + 0.8 * periods, 7, 24);
  orders[series::advance] = clamped(2.5 + periods / 2.5, 3, 11);
  orders[series::phase] = 1;
  orders[series::harmonic(1)] = clamped(2.5 + periods / 2.5, 3, 11);
  for (int m = 1; m <= series::gauge_multiples; ++m)
    orders[series::gauge(m)] = m > 2 ? 1 : clamped(periods / 3, 1, 4);
  for (int n = 2; n <= series::most_harmonics; ++n) {
    // Kepler's harmonics fall by about 1.3 e each, and a further term of one by about 10.
    const double above_noise = std::log10(5 * std::pow(1.3 * e, n) / noise);
    if (above_noise > 0)
      orders[series::harmonic(n)] = clamped(1.5 + above_noise, 1, orders[series::harmonic(1)] - 1);
  }
  return orders;
}

class LinearisedFit {
 public:
  LinearisedFit(const InspiralModel& model, const Stretch& data, const Orders& largest)
      : model_(model.with(largest)),
        values_(evaluate(model_, data, true)),
        residual_(values_.residual * data.root_weight),
        equations_(values_.jacobian, residual_),
        band_(data, values_.jacobian, residual_) {}

  const Orders& largest() const { return model_.orders; }

  /// The model of these orders that fits best, and has the other terms at zero.
  InspiralModel best(const Orders& orders) const { return best(orders, equations_); }

  /// The same, without the first or the last nodes.
  InspiralModel best_without(const Orders& orders, Eigen::Index first, Eigen::Index count) const {
    const NormalEquations part(values_.jacobian.middleRows(first, count), residual_.segment(first, count));
    return best(orders, equations_.without(part));
  }

  /// The sum of squares that the best model of these orders leaves.
  double cost(const Orders& orders) const {
    const Eigen::VectorXd dropped = dropped_terms(orders);
    const Eigen::VectorXd gradient = gradient_without(dropped, equations_);
    return residual_.squaredNorm() + dropped.dot(gradient + equations_.gradient) -
           solver(orders).whiten(gradient).squaredNorm();
  }

  /// The noise that a model leaves. It must have every term that the linearised one uses.
  BandNoise::Level noise(const Orders& orders) const { return band_.after(solver(orders), equations_); }

  /// The covariance of one series' coefficients for noise of unit variance, padded to the largest order.
  Eigen::MatrixXd unit_covariance(const Orders& orders, int s) const {
    const Eigen::Index first = largest().offset(s);
    Eigen::MatrixXd unit = Eigen::MatrixXd::Zero(largest().parameters(), largest().length(s));
    for (Eigen::Index k = 0; k < unit.cols(); ++k) unit(first + k, k) = 1;
    return solver(orders).solve(unit).middleRows(first, unit.cols());
  }

 private:
  SubsetSolver solver(const Orders& orders) const { return {equations_, orders.columns_in(largest())}; }

  Eigen::VectorXd dropped_terms(const Orders& orders) const {
    return model_.parameters - model_.with(orders).with(largest()).parameters;
  }

  static Eigen::VectorXd gradient_without(const Eigen::VectorXd& dropped, const NormalEquations& equations) {
    return equations.gradient + equations.gram.selfadjointView<Eigen::Lower>() * dropped;
  }

  InspiralModel best(const Orders& orders, const NormalEquations& equations) const {
    const Eigen::VectorXd dropped = dropped_terms(orders);
    InspiralModel result = model_;
    result.parameters +=
        SubsetSolver(equations, orders.columns_in(largest())).solve(gradient_without(dropped, equations)) -
        dropped;
    return result;
  }

  InspiralModel model_;
  ModelValues values_;
  Eigen::VectorXd residual_;
  NormalEquations equations_;
  BandNoise band_;
};

/// The series that compete with K for the oscillation. Each keeps two terms in reserve, for the error.
inline constexpr std::array<int, 3> slow_series = {series::trend, series::advance, series::harmonic(1)};
inline constexpr int reserve_terms = 2;

/// From the largest model down: drops the last term of each series in turn while the noise can explain it.
inline Orders choose_orders(const LinearisedFit& fit, const Stretch& data, double least_variance) {
  const double price = 4;  // Of a parameter, in chi^2.
  Orders orders = fit.largest();
  for (const int s : slow_series) orders[s] = std::max(1, orders[s] - reserve_terms);
  const double in_band = std::max(fit.noise(fit.largest()).variance, least_variance);
  double cost = fit.cost(orders);
  const double overall = std::max(cost / static_cast<double>(data.size()), in_band);
  const auto try_dropping = [&](int s, int least, double variance) {
    if (orders[s] <= least) return false;
    Orders fewer = orders;
    --fewer[s];
    const double higher = fit.cost(fewer);
    if (higher - cost > price * series::width(s) * variance) return false;
    orders = fewer;
    cost = higher;
    return true;
  };
  for (int s = series::count - 1; s > series::phase; --s) {
    while (s != series::harmonic(1) && try_dropping(s, 0, s == series::gauge(1) ? in_band : overall)) {
    }
  }
  for (bool dropped = true; dropped;) {
    dropped = try_dropping(series::trend, 2, in_band);
    dropped = try_dropping(series::harmonic(1), 1, in_band) || dropped;
    dropped = try_dropping(series::advance, 1, in_band) || dropped;
  }
  return orders;
}

/// `orders` with more terms in one series, as far as the linearised model has them.
inline Orders raised(Orders orders, int s, int terms, const Orders& largest) {
  orders[s] = std::min(orders[s] + terms, largest[s]);
  return orders;
}

struct FitErrors {
  double variance = 0;        ///< Of the noise near the radial frequency.
  Eigen::MatrixXd advance;    ///< The covariance of P's coefficients.
  Eigen::MatrixXd amplitude;  ///< That of the first harmonic's, from the noise alone.
};

/// The covariance has two parts. One is the noise, in a model with a further term in each slow series, since
/// a term too small to be seen can still bias K. The other is the shift of P under each other choice that
/// could have been made: higher orders, a gauge oscillation, an orbit less at either end.
inline FitErrors fit_errors(const LinearisedFit& fit, const Orders& orders, const Stretch& data) {
  Orders richer = orders;
  for (const int s : slow_series) richer = raised(richer, s, 1, fit.largest());
  const BandNoise::Level noise = fit.noise(richer);
  FitErrors errors;
  // The variance of Student's t, since the noise is itself measured.
  errors.variance = noise.variance * noise.freedom / std::max(noise.freedom - 2, 0.5);
  errors.advance = errors.variance * fit.unit_covariance(richer, series::advance);
  errors.amplitude = errors.variance * fit.unit_covariance(orders, series::harmonic(1));

  const Eigen::VectorXd chosen = fit.best(orders).coefficients(series::advance);
  const auto add_shift = [&](const InspiralModel& other, double share) {
    const Eigen::VectorXd shift = other.coefficients(series::advance) - chosen;
    for (Eigen::Index k = 0; k < shift.size(); ++k) errors.advance.col(k) += share * shift(k) * shift;
  };
  for (const int s : slow_series) {
    for (int terms = 1; terms <= reserve_terms; ++terms) {
      add_shift(fit.best(raised(orders, s, terms, fit.largest())), 1.0 / reserve_terms);
    }
  }
  add_shift(fit.best(raised(orders, series::gauge(1), 1, fit.largest())), 1);
  const auto orbit =
      static_cast<Eigen::Index>(static_cast<double>(data.size()) / std::max(data.orbits(), 8.0));
  add_shift(fit.best_without(orders, 0, 2 * orbit), 1);
  add_shift(fit.best_without(orders, data.size() - orbit, orbit), 1);
  return errors;
}

struct FinalFit {
  Stretch data;
  InspiralModel model;
  ModelValues values;
  /// How much of its weight each node kept; see quietness().
  Eigen::ArrayXd trust;
  FitErrors errors;
  bool converged = false;
};

/// Chooses the orders and the weights in turn, starting from a rough fit.
inline FinalFit refine(Trial trial) {
  const int passes = 3;
  Stretch& data = trial.data;
  InspiralModel& model = trial.model;
  const Eigen::ArrayXd coverage = data.root_weight;
  Eigen::ArrayXd trust;
  ModelValues values = evaluate(model, data, false);
  const auto largest_for = [&](double e, double noise) {
    Orders largest = largest_orders(radial_periods(values), e, noise);
    for (int s = 0; s < series::count; ++s) largest[s] = std::max(largest[s], model.orders[s]);
    return largest;
  };
  for (int pass = 0;; ++pass) {
    const Eigen::ArrayXd e = eccentricity(model, data).abs();
    const double harmless = harmless_residual * 2 * median(e);
    trust = quietness(values.residual, harmless);
    data.root_weight = coverage * trust.sqrt();
    // The rough fit's residuals say little about the noise.
    const double noise = std::max(harmless, median(values.residual.abs()) / (pass == 0 ? 30 : 3));
    const Orders largest = largest_for(std::min(e.head(e.size() / 4).mean(), 0.6), noise);
    const LinearisedFit fit(model, data, largest);
    const Orders orders = choose_orders(fit, data, harmless * harmless);
    const InspiralModel linear = fit.best(orders).with(orders);
    const InspiralModel truncated = model.with(orders);
    const auto cost = [&](const InspiralModel& m) {
      return (evaluate(m, data, false).residual * data.root_weight).square().sum();
    };
    model = cost(linear) < cost(truncated) ? linear : truncated;
    const bool converged = minimise(model, data, pass + 1 < passes ? 1 : 0.01, 20);
    values = evaluate(model, data, false);
    if (pass + 1 == passes) {
      FitErrors errors = fit_errors(LinearisedFit(model, data, largest), orders, data);
      return {std::move(data),  std::move(model),  std::move(values),
              std::move(trust), std::move(errors), converged};
    }
  }
}

}  // namespace periastron::detail
