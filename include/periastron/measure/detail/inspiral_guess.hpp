// A first guess that has slipped no radial cycle.
//
// The radial frequency is searched for in the opening orbits, where the oscillation is largest and changes
// least. The fit is then extended in steps, each short enough for the last one's W to predict its phase.
#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "periastron/measure/detail/inspiral_model.hpp"
#include "periastron/measure/detail/inspiral_noise.hpp"

namespace periastron::detail {

/// Fewer radial periods than this cannot tell the oscillation from the trend.
inline constexpr double least_radial_periods = 3;

/// A model with the nodes that it describes.
struct Trial {
  Stretch data;
  InspiralModel model;
};

/// How many nodes lie within some orbits of the first.
inline Eigen::Index nodes_within(const Inspiral& inspiral, double orbits) {
  const auto end = std::partition_point(inspiral.phase.begin(), inspiral.phase.end(), [&](double phi) {
    return phi <= inspiral.phase.front() + orbits * turn;
  });
  return end - inspiral.phase.begin();
}

/// The mean frequency alone, as a series for its logarithm. It is Omega that is fitted, against time: the
/// mean of ln Omega is lower by e^2, which would cost whole cycles.
inline Eigen::VectorXd pilot_trend(const Stretch& data, Eigen::Index terms) {
  const Eigen::ArrayXd root_weight = data.root_weight * ((data.ln_omega(0) - data.ln_omega) / 2).exp();
  const Eigen::MatrixXd J = data.columns.leftCols(terms).array().colwise() * root_weight;
  const NormalEquations equations(J, (data.ln_omega * root_weight).matrix());
  const SubsetSolver solver(equations, equations.all_columns());
  Eigen::VectorXd trend = solver.solve(equations.gradient);
  for (int step = 0; step < 2; ++step) {
    const Eigen::VectorXd excess = ((data.ln_omega - data.values(trend)).exp() - 1) * root_weight;
    const Eigen::VectorXd gradient = J.transpose() * excess;
    trend += solver.solve(gradient);
  }
  return trend;
}

/// t_c - t at the last node, for a frequency that rises there as (t_c - t)^(-3/8).
inline double time_left(const Eigen::VectorXd& trend, const Stretch& data, Eigen::Index last) {
  const double rate = chirp(trend, data)(last) * std::exp(data.values(trend)(last));
  return 0.375 / std::max(rate, 0.01 / (data.t(last) - data.t(0)));
}

inline Stretch weighted_stretch(const Inspiral& inspiral, Eigen::Index size, double time_left) {
  Stretch data(inspiral, size, time_left);
  data.root_weight = coverage_weights(data.phi, inspiral.start_is_fixed ? 0 : 1 * turn).sqrt();
  return data;
}

/// The first nodes, with t_c found from the nodes themselves.
inline Stretch rough_stretch(const Inspiral& inspiral, Eigen::Index size) {
  const double duration = inspiral.frequency.t[static_cast<std::size_t>(size - 1)] - inspiral.frequency.t[0];
  const Stretch first = weighted_stretch(inspiral, size, duration / 8);
  return weighted_stretch(inspiral, size, time_left(pilot_trend(first, 3), first, size - 1));
}

inline int clamped(double value, int least, int most) {
  return std::clamp(static_cast<int>(value), least, most);
}

/// Orders that are enough to keep count of the cycles.
inline Orders rough_orders(const Stretch& data, double e) {
  const double orbits = data.orbits();
  const double growth =
      data.ln_omega.tail(data.size() / 8).mean() - data.ln_omega.head(data.size() / 8).mean();
  Orders orders;
  orders[series::trend] = clamped(std::min(4.5 + 9 * growth, 3.5 + orbits / 2), 4, 13);
  orders[series::advance] = clamped(std::min(1.7 + 3 * growth, 1 + orbits / 7), 1, 4);
  orders[series::phase] = 1;
  orders[series::gauge(1)] = orbits > 9 ? 1 : 0;
  orders[series::gauge(2)] = 1;
  orders[series::harmonic(1)] = clamped(1 + orbits / 8, 1, 3);
  for (int n = 2; n <= 6 && std::pow(1.3 * e, n - 1) > 0.003; ++n)
    orders[series::harmonic(n)] = n < 4 ? 2 : 1;
  return orders;
}

/// The values of P = (1 - W)/x that a search covers.
struct SearchBand {
  double lowest = 0;
  double highest = 0;

  /// Schwarzschild's 6, with room to spare for any spins, mass ratio and eccentricity.
  static SearchBand physical(double sqrt_x) { return {std::max(2.0, 5 - 11 * sqrt_x), 7.5 + 11 * sqrt_x}; }
  /// Every K that a wrong total mass could suggest.
  static SearchBand any() { return {1, HUGE_VAL}; }
};

struct Oscillation {
  double P = 6;
  /// The amplitude that fits best, as an eccentricity at the first node.
  double e = 0;
};

/// The constant P whose oscillation explains most of what a trend and gauge oscillations leave.
inline Oscillation search_oscillation(const Stretch& data, bool physical_only) {
  const Eigen::Index trend_terms = rough_orders(data, 0)[series::trend];
  const Eigen::ArrayXd sqrt_x = (on_grid(pilot_trend(data, 4)) / 3).exp();
  const double middle = sqrt_x(sqrt_x.size() / 2);
  const SearchBand band = physical_only ? SearchBand::physical(middle) : SearchBand::any();

  const Eigen::Index gauge_terms = data.orbits() > 9 ? 2 : 1;
  Eigen::MatrixXd nuisance(data.size(), trend_terms + 2 * gauge_terms);
  nuisance.leftCols(trend_terms) = data.columns.leftCols(trend_terms);
  for (Eigen::Index k = 0; k < gauge_terms; ++k) {
    nuisance.col(trend_terms + 2 * k) = data.cos_phi * data.columns.col(k).array();
    nuisance.col(trend_terms + 2 * k + 1) = data.sin_phi * data.columns.col(k).array();
  }
  nuisance.array().colwise() *= data.root_weight;
  Eigen::VectorXd y = data.ln_omega * data.root_weight;
  const NormalEquations equations(nuisance, y);
  const SubsetSolver solver(equations, equations.all_columns());
  y -= nuisance * solver.solve(equations.gradient).col(0);

  // Neighbouring trials differ by less than a radian at the ends of the stretch.
  const auto frequency_ratio = [&](double P) { return std::sqrt(std::max(0.1, 1 - P * middle * middle)); };
  const double lowest = frequency_ratio(band.highest);
  const double highest = frequency_ratio(band.lowest);
  const int trials = 3 + static_cast<int>((highest - lowest) * data.orbits() * turn / 0.7);
  Oscillation best;
  double best_gain = -1;
  Eigen::MatrixXd wave(data.size(), 2);
  for (int trial = 0; trial < trials; ++trial) {
    const double ratio = lowest + (highest - lowest) * trial / (trials - 1);
    const double P = (1 - ratio * ratio) / (middle * middle);
    const Eigen::MatrixXd omega_r = sqrt_x.cube() * (1 - P * sqrt_x.square()).max(0.05).sqrt();
    const Eigen::MatrixXd l = data.integral(omega_r);
    for (Eigen::Index i = 0; i < data.size(); ++i) {
      const double cos = std::cos(l(i, 0));
      const double sin = std::sin(l(i, 0));
      wave(i, 0) = data.decay(i) * data.root_weight(i) * cos;
      wave(i, 1) = data.decay(i) * data.root_weight(i) * sin;
    }
    const Eigen::MatrixXd overlap = nuisance.transpose() * wave;
    const Eigen::MatrixXd absorbed = solver.whiten(overlap);
    const auto gram = [&](Eigen::Index i, Eigen::Index j) {
      return wave.col(i).dot(wave.col(j)) - absorbed.col(i).dot(absorbed.col(j));
    };
    const Eigen::Matrix2d normal{{gram(0, 0), gram(0, 1)}, {gram(0, 1), gram(1, 1)}};
    const Eigen::Vector2d gradient(wave.col(0).dot(y), wave.col(1).dot(y));
    const Eigen::Vector2d amplitude = normal.inverse() * gradient;
    if (const double gain = amplitude.dot(gradient); gain > best_gain) {
      best_gain = gain;
      best = {P, amplitude.norm() / 2};
    }
  }
  return best;
}

/// A model with this trend and W, and the phase and amplitude that the data then have.
inline InspiralModel starting_model(const Stretch& data, const Orders& orders, const Eigen::VectorXd& trend,
                                    const AdvanceSeries& advance) {
  const Eigen::ArrayXd sqrt_x = (on_grid(trend) / 3).exp();
  InspiralModel model{orders, Eigen::VectorXd::Zero(orders.parameters()),
                      (sqrt_x.maxCoeff() + sqrt_x.minCoeff()) / 2,
                      std::max((sqrt_x.maxCoeff() - sqrt_x.minCoeff()) / 2, 1e-3 * sqrt_x(0))};
  const Eigen::Index pilot_terms = std::min<Eigen::Index>(trend.size(), orders[series::trend]);
  model.block(series::trend).head(pilot_terms) = trend.head(pilot_terms);

  // P goes on along its tangent beyond the range that it came from.
  const Eigen::ArrayXd inside =
      sqrt_x.max(advance.centre - advance.half_width).min(advance.centre + advance.half_width);
  const Eigen::ArrayXd slope =
      advance.columns(inside) * chebyshev_derivative(advance.coefficients) / advance.half_width;
  model.block(series::advance) =
      linear_fit(model.advance().columns(sqrt_x), advance.P(inside) + slope * (sqrt_x - inside));

  const Eigen::ArrayXd l = evaluate(model, data, false).l;
  const Eigen::Index trend_terms = orders[series::trend];
  Eigen::MatrixXd J(data.size(), trend_terms + 2);
  J.leftCols(trend_terms) = data.columns.leftCols(trend_terms);
  J.col(trend_terms) = data.decay * l.cos();
  J.col(trend_terms + 1) = data.decay * l.sin();
  J.array().colwise() *= data.root_weight;
  const Eigen::VectorXd linear = linear_fit(J, data.ln_omega * data.root_weight);
  model.block(series::phase)(0) = -std::atan2(linear(trend_terms + 1), linear(trend_terms));
  model.block(series::harmonic(1))(0) = linear.tail(2).norm();
  return model;
}

/// How many nodes come before the orbit changes too fast to have a radial frequency: before ln(Omega_phi/W)
/// grows by `limit` in one radian of l, or K reaches 4.
inline Eigen::Index adiabatic_nodes(const InspiralModel& model, const Stretch& data, double limit) {
  const Eigen::VectorXd trend = model.coefficients(series::trend);
  const Eigen::ArrayXd sqrt_x = (data.values(trend) / 3).exp();
  const Eigen::ArrayXd W = model.advance().W(sqrt_x);
  const Eigen::ArrayXd change = chirp(trend, data) * (1 - model.advance().W_slope(sqrt_x) / W) / W.sqrt();
  Eigen::Index end = data.size() / 3;
  while (end < data.size() && W(end) > 1.0 / 16 && change(end) < limit) ++end;
  return end;
}

/// The same fit on its first nodes, with t_c set by its own trend.
inline Trial shortened(const Inspiral& inspiral, const Trial& trial, Eigen::Index size) {
  const Eigen::VectorXd old_trend = trial.model.coefficients(series::trend);
  Stretch data = weighted_stretch(inspiral, size, 1 * time_left(old_trend, trial.data, size - 1));
  const Orders orders = rough_orders(data, std::abs(eccentricity(trial.model, trial.data)(0)));
  const Eigen::VectorXd trend =
      linear_fit(data.columns.leftCols(orders[series::trend]), trial.data.values(old_trend).head(size));
  InspiralModel model = starting_model(data, orders, trend, trial.model.advance());
  return {std::move(data), std::move(model)};
}

/// Extends a fit from the stretch that was searched to the end of the adiabatic inspiral.
inline Trial follow_oscillation(const Inspiral& inspiral, Stretch data, const Oscillation& found) {
  const double adiabatic_limit = 0.1;
  constexpr double growth = 1.8;
  const auto all = static_cast<Eigen::Index>(inspiral.phase.size());
  AdvanceSeries advance{0, 1, Eigen::VectorXd::Constant(1, found.P)};
  for (;;) {
    const Orders orders = rough_orders(data, found.e);
    // A large oscillation would bend a long series.
    const int pilot_terms = clamped(2 + data.orbits() / 5, 3, orders[series::trend]);
    Trial trial{data, starting_model(data, orders, pilot_trend(data, pilot_terms), advance)};
    Eigen::Index end =
        inspiral.end_is_fixed ? data.size() : adiabatic_nodes(trial.model, data, 3 * adiabatic_limit);
    if (end < data.size()) trial = shortened(inspiral, trial, end);
    minimise(trial.model, trial.data, 3, 12);
    if (!inspiral.end_is_fixed) end = adiabatic_nodes(trial.model, trial.data, adiabatic_limit);
    if (end < data.size() || end == all) {
      trial = shortened(inspiral, trial, end);
      minimise(trial.model, trial.data, 3, 12);
      return trial;
    }
    advance = trial.model.advance();
    // Steps shrink towards the plunge, where a frequency gained is most of the way to it.
    const double orbits_to_double =
        std::log(2.0) /
        (turn * std::max(1e-9, chirp(trial.model.coefficients(series::trend), data)(end - 1)));
    const Eigen::Index next = nodes_within(
        inspiral,
        data.orbits() + std::clamp(0.8 * orbits_to_double, 4.0, std::max(4.0, (growth - 1) * data.orbits())));
    data = rough_stretch(inspiral,
                         all - next < 2 * nodes_per_orbit ? all : std::max(next, end + nodes_per_orbit));
  }
}

}  // namespace periastron::detail
