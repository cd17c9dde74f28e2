// The residuals of the whole-inspiral model, their derivatives, and their minimum.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "periastron/core/detail/levenberg_marquardt.hpp"
#include "periastron/measure/detail/inspiral/model.hpp"

namespace periastron::detail::whole_inspiral {

/// ln <exp(wave)> at the nodes, which is of order e^2. The mean is over evenly spaced values of l.
inline Vector wave_offset(const InspiralModel& model, const FitData& data) {
  const int harmonics = model.orders.harmonics();
  const Index angles = 2 * harmonics + 4;
  const Phasors circle = Phasors::of(tabulate(
      angles, [&](Index j) { return two_pi * static_cast<double>(j) / static_cast<double>(angles); }));
  Matrix amplitudes(ChebyshevGrid::size, 2 * harmonics);
  Vector decay = data.grid_decay;
  for (int n = 1; n <= harmonics; ++n, decay = product(decay, data.grid_decay)) {
    for (int part = 0; part < 2; ++part)
      amplitudes.col(2 * n - 2 + part) =
          product(decay, on_grid(model.coefficients(series::harmonic(n), part)));
  }
  const Matrix wave = times(amplitudes, tabulate(amplitudes.cols(), angles, [&](Index k, Index j) {
                              return (k % 2 == 0 ? circle.cos : circle.sin)((k / 2 + 1) * j % angles);
                            }));
  const Vector offset = tabulate(wave.rows(), [&](Index i) {
    double sum = 0;
    for (Index j = 0; j < angles; ++j) sum += std::exp(wave(i, j));
    return std::log(sum / static_cast<double>(angles));
  });
  return data.values(times(ChebyshevGrid::get().to_series, offset));
}

/// The radial phase gained since the first node, for sqrt(x) on the Chebyshev grid.
inline Vector radial_phase(const AdvanceSeries& advance, const Vector& sqrt_x, const FitData& data,
                           double least_W) {
  return data.values(data.integral(tabulate(sqrt_x.size(), 1, [&](Index i, Index) {
    return square(sqrt_x(i)) * sqrt_x(i) * std::sqrt(std::max(advance.W(sqrt_x(i)), least_W));
  })));
}

/// The model at the nodes.
struct ModelValues {
  Vector ln_omega_phi;
  Vector l;
  Vector residual;  ///< Data minus model, in ln Omega.
  /// The derivatives of the model, each row times its node's root weight. Only if asked for.
  Matrix jacobian;
};

/// The derivatives of the radial phase, as Chebyshev series in time, by the coefficients of the trend and
/// then of P.
inline Matrix phase_derivatives(const InspiralModel& model, const FitData& data) {
  const Vector sqrt_x = sqrt_x_of(on_grid(model.coefficients(series::trend)));
  const Index trend_terms = model.orders[series::trend];
  const AdvanceSeries advance = model.advance();
  const Matrix advance_columns = model.advance_columns(sqrt_x);
  Matrix rates(sqrt_x.size(), trend_terms + advance_columns.cols());  // The derivatives of dl/dt.
  for (Index i = 0; i < rates.rows(); ++i) {
    const double x = square(sqrt_x(i));
    const double W = std::max(advance.W(sqrt_x(i)), rule::least_W);
    const double omega_r = x * sqrt_x(i) * std::sqrt(W);
    const double by_W = W > rule::least_W ? omega_r / (2 * W) : 0;
    const double by_trend = omega_r + by_W * advance.W_slope(sqrt_x(i));
    for (Index k = 0; k < rates.cols(); ++k) {
      rates(i, k) = k < trend_terms ? by_trend * ChebyshevGrid::get().columns(i, k)
                                    : -by_W * x * advance_columns(i, k - trend_terms);
    }
  }
  return data.integral(std::move(rates));
}

/// The columns of the Jacobian for the trend, for P and for the first phase, which act through l. `slope` is
/// the wave's derivative by l, times the root weight.
inline void set_phase_columns(const InspiralModel& model, const FitData& data, const Vector& slope,
                              Matrix& jacobian) {
  const Matrix phases = times(data.columns, phase_derivatives(model, data));
  for (Index k = 0; k < phases.cols(); ++k) {
    set_column(jacobian, k, slope, phases, k);
    if (k < model.orders[series::trend])
      jacobian.col(k) += data.root_weight.cwiseProduct(data.columns.col(k));
  }
  jacobian.col(model.orders.offset(series::phase)) = slope;
}

inline ModelValues evaluate(const InspiralModel& model, const FitData& data, bool with_jacobian = false) {
  const Orders& orders = model.orders;
  const Index size = data.size();
  const Vector trend = model.coefficients(series::trend);
  const Vector sqrt_x = sqrt_x_of(on_grid(trend));
  ModelValues result{data.values(trend),
                     radial_phase(model.advance(), sqrt_x, data, rule::least_W),
                     wave_offset(model, data),
                     {}};
  Vector& residual = result.residual;
  const double first_phase = model.parameters(orders.offset(series::phase));
  for (Index i = 0; i < size; ++i) {
    result.l(i) += first_phase;
    residual(i) += data.ln_omega(i) - result.ln_omega_phi(i);
  }
  if (with_jacobian) result.jacobian.resize(size, orders.parameters());
  const auto set_columns = [&](int s, const Phasors& shape) {
    for (int part = 0; with_jacobian && part < series::width(s); ++part) {
      const Vector weighted = product(data.root_weight, part == 0 ? shape.cos : shape.sin);
      const Index first = orders.offset(s) + part;
      for (Index k = 0; k < orders[s]; ++k)
        set_column(result.jacobian, first + k * series::width(s), weighted, data.columns, k);
    }
  };
  const auto amplitude = [&](int s, int part) { return data.values(model.coefficients(s, part)); };

  // Harmonic n carries the n-th power of the decay.
  const Phasors radial = Phasors::of(result.l, data.decay);
  const auto add_gauge = [&](int s, const Phasors& wave) {
    const Vector C = amplitude(s, 0), D = amplitude(s, 1);
    for (Index i = 0; i < size; ++i) {
      // The last term keeps Omega_phi the mean of Omega, to second order in the gauge oscillation.
      residual(i) -= C(i) * wave.cos(i) + D(i) * wave.sin(i) +
                     (square(C(i)) + square(D(i))) * (square(wave.cos(i)) + square(wave.sin(i))) / 4;
    }
    set_columns(s, wave);
  };
  Phasors wave = data.orbit;
  for (int m = 1; m <= series::gauge_multiples; ++m, wave = wave.turned(data.orbit)) {
    const Line* line = data.first_line(m);
    if (line) {
      // Lines so close in frequency change the mean of Omega by the square of their sum.
      const Phasors sum = sum_of_lines(model, data, m);
      for (Index i = 0; i < size; ++i)
        residual(i) -= sum.cos(i) + (square(sum.cos(i)) + square(sum.sin(i))) / 4;
    } else if (orders[series::gauge(m)] > 0) {
      const Line* root = m == 4 ? data.first_line(2) : nullptr;
      add_gauge(series::gauge(m), root ? root->wave.turned(root->wave) : wave);
    }
    for (int side = 0; side < 2 && m <= series::modulated_multiples; ++side) {
      if (orders[series::sideband(m, side)] > 0)
        add_gauge(series::sideband(m, side), (line ? line->wave : wave).turned(radial, 2 * side - 1));
    }
  }
  for (const Line& line : data.lines) set_columns(line.series(), line.wave);

  wave = radial;
  Vector slope = Vector::Zero(size);
  for (int n = 1; n <= orders.harmonics(); ++n, wave = wave.turned(radial)) {
    const Vector A = amplitude(series::harmonic(n), 0), B = amplitude(series::harmonic(n), 1);
    for (Index i = 0; i < size; ++i) residual(i) -= A(i) * wave.cos(i) + B(i) * wave.sin(i);
    if (!with_jacobian) continue;
    Phasors shape = wave;
    for (Index i = 0; i < size; ++i) {
      slope(i) += n * (B(i) * wave.cos(i) - A(i) * wave.sin(i));
      // The offset's share is kept to leading order, which slows convergence a little and moves no minimum.
      const double half_decay_squared = (square(wave.cos(i)) + square(wave.sin(i))) / 2;
      shape.cos(i) -= half_decay_squared * A(i);
      shape.sin(i) -= half_decay_squared * B(i);
    }
    set_columns(series::harmonic(n), shape);
  }
  if (with_jacobian) set_phase_columns(model, data, product(slope, data.root_weight), result.jacobian);
  return result;
}

inline double sum_of_squares(const ModelValues& values, const FitData& data) {
  return product(values.residual, data.root_weight).squaredNorm();
}

/// The priors' part of the cost. There are none if `penalties` is empty.
inline double penalty_of(const InspiralModel& model, const Vector& penalties) {
  return penalties.size() == 0 ? 0 : product(penalties, model.parameters).dot(model.parameters);
}

/// The problem that levenberg_marquardt() solves. It is linearised only when a further step is wanted.
struct Descent {
  InspiralModel& model;
  const FitData& data;
  const Vector& penalties;
  DescentSettings settings;
  InspiralModel trial = {};
  std::optional<NormalEquations> equations = {};
  double present_cost = 0, next_cost = 0, promised = 0;
  bool is_full_step = false, has_landed = false;

  void linearise() {
    const ModelValues values = evaluate(model, data, true);
    present_cost = sum_of_squares(values, data) + penalty_of(model, penalties);
    equations = NormalEquations(values.jacobian, product(values.residual, data.root_weight))
                    .penalised(penalties, model.parameters);
  }
  double cost() const { return present_cost; }
  double propose(double damping) {
    if (has_landed) return 0;
    if (!equations) linearise();
    const Vector step = GramSolver(equations->gram, damping).solve(equations->gradient);
    trial = model.moved(step);
    is_full_step = damping == 0;
    return promised = step.dot(equations->gradient);
  }
  double trial_cost() {
    return next_cost = sum_of_squares(evaluate(trial, data), data) + penalty_of(trial, penalties);
  }
  void accept() {
    // A full step that gains just what the linear model promised has landed on the minimum.
    const double enough =
        std::min(settings.tolerance * present_cost + settings.negligible, rule::rough_tolerance * next_cost);
    has_landed = is_full_step && std::abs(present_cost - next_cost - promised) < enough;
    model = trial;
    present_cost = next_cost;
    equations.reset();
  }
};

/// Improves a model until a step promises less than `negligible`, or than a small share of the cost if that
/// is zero. Returns whether it got there.
inline bool minimise(InspiralModel& model, const FitData& data, double negligible = 0,
                     const Vector& penalties = {}) {
  DescentSettings settings;
  settings.most_trials = 30;
  settings.tolerance = negligible > 0 ? 0 : rule::rough_tolerance;
  settings.negligible = negligible;
  settings.damping_after_failure = 1e-7;
  Descent descent{model, data, penalties, settings};
  descent.linearise();
  if (!levenberg_marquardt(descent, settings)) return false;
  if (!descent.has_landed && descent.trial_cost() < descent.cost()) descent.accept();
  return true;
}

}  // namespace periastron::detail::whole_inspiral
