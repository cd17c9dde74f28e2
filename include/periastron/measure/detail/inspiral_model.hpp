// The model of a whole inspiral, and its derivatives.
//
//   ln Omega = ln Omega_phi - ln <exp(wave)> + wave + gauge
//   wave     = A_1 cos l + sum over n >= 2 of (A_n cos n l + B_n sin n l)
//   gauge    = sum over m of (C_m cos m phi + D_m sin m phi)
//   dl/dt    = Omega_phi sqrt(W),    W = 1/K^2 = 1 - x P(sqrt x)
//
// <...> is the mean over l, so Omega_phi is the mean of Omega. ln Omega_phi and the amplitudes are Chebyshev
// series in ln(t_c - t), and P is one in sqrt(x). Schwarzschild has P = 6. Unlike K/K_Schwarzschild, P is
// smooth at every last stable orbit. The first harmonic has no sine, which would take over part of the phase.
#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include "periastron/measure/detail/chebyshev.hpp"
#include "periastron/measure/detail/inspiral_orders.hpp"
#include "periastron/measure/detail/raw_orbit.hpp"
#include "periastron/measure/inspiral.hpp"

namespace periastron::detail {

/// W as a function of the frequency.
struct AdvanceSeries {
  double centre = 0;  ///< Of sqrt(x).
  double half_width = 1;
  Eigen::VectorXd coefficients;  ///< Of P.

  Eigen::MatrixXd columns(const Eigen::ArrayXd& sqrt_x) const {
    return chebyshev_columns((sqrt_x - centre) / half_width, coefficients.size());
  }
  Eigen::ArrayXd P(const Eigen::ArrayXd& sqrt_x) const { return columns(sqrt_x) * coefficients; }
  Eigen::ArrayXd W(const Eigen::ArrayXd& sqrt_x) const { return 1 - sqrt_x.square() * P(sqrt_x); }
  /// dW/d(ln Omega_phi).
  Eigen::ArrayXd W_slope(const Eigen::ArrayXd& sqrt_x) const {
    const Eigen::ArrayXd P_slope = columns(sqrt_x) * chebyshev_derivative(coefficients) / half_width;
    return -sqrt_x.square() * (2 * P(sqrt_x) + sqrt_x * P_slope) / 3;
  }
};

/// The first nodes of an inspiral, with everything about them that no parameter changes.
struct Stretch {
  Eigen::ArrayXd t, ln_omega, phi;
  /// The square root of each node's weight in the fit.
  Eigen::ArrayXd root_weight;
  /// T_k(s) at the nodes, where s is linear in ln(t_c - t) and runs from -1 to 1.
  Eigen::MatrixXd columns;
  /// dt/ds, and the leading-order decay of e, at the nodes and on the Chebyshev grid.
  Eigen::ArrayXd dt_ds, decay, grid_dt_ds, grid_decay;
  Eigen::ArrayXd cos_phi, sin_phi;

  /// t_c is `time_left` after the last node.
  Stretch(const Inspiral& inspiral, Eigen::Index size, double time_left)
      : t(Eigen::Map<const Eigen::ArrayXd>(inspiral.frequency.t.data(), size)),
        ln_omega(Eigen::Map<const Eigen::ArrayXd>(inspiral.frequency.omega.data(), size).log()),
        phi(Eigen::Map<const Eigen::ArrayXd>(inspiral.phase.data(), size)),
        root_weight(Eigen::ArrayXd::Ones(size)),
        cos_phi(phi.cos()),
        sin_phi(phi.sin()) {
    // e falls as Omega^(-19/18), and Omega rises as (t_c - t)^(-3/8).
    constexpr double decay_exponent = 19.0 / 48;
    const Eigen::ArrayXd tau = t(size - 1) + time_left - t;
    const Eigen::ArrayXd ln_tau = (tau / tau(0)).log();
    const double half_span = -ln_tau(size - 1) / 2;
    columns = chebyshev_columns(-ln_tau / half_span - 1, ChebyshevGrid::size);
    dt_ds = half_span * tau;
    decay = (decay_exponent * ln_tau).exp();
    const Eigen::ArrayXd grid_ln_tau = -half_span * (ChebyshevGrid::get().points + 1);
    grid_dt_ds = half_span * tau(0) * grid_ln_tau.exp();
    grid_decay = (decay_exponent * grid_ln_tau).exp();
  }

  Eigen::Index size() const { return t.size(); }
  double orbits() const { return (phi(size() - 1) - phi(0)) / turn; }
  Eigen::ArrayXd values(const Eigen::VectorXd& series) const {
    return columns.leftCols(series.size()) * series;
  }
  /// The integral over time, from the first node, of functions given on the Chebyshev grid.
  Eigen::MatrixXd integral(const Eigen::MatrixXd& rates) const {
    const Eigen::MatrixXd per_s = rates.array().colwise() * grid_dt_ds;
    const Eigen::MatrixXd series = ChebyshevGrid::get().to_integral * per_s;
    return columns * series;
  }
};

inline Eigen::ArrayXd on_grid(const Eigen::VectorXd& series) {
  return ChebyshevGrid::get().columns.leftCols(series.size()) * series;
}

struct InspiralModel {
  Orders orders;
  Eigen::VectorXd parameters;
  double centre = 0;  ///< See AdvanceSeries.
  double half_width = 1;

  auto block(int s) { return parameters.segment(orders.offset(s), orders.length(s)); }
  /// The coefficients of a series; of its cosine (0) or sine (1) if it has both.
  Eigen::VectorXd coefficients(int s, int part = 0) const {
    Eigen::VectorXd result = Eigen::VectorXd::Zero(orders[s]);
    if (part >= series::width(s)) return result;
    const Eigen::Index first = orders.offset(s) + part;
    for (Eigen::Index k = 0; k < result.size(); ++k) result(k) = parameters(first + k * series::width(s));
    return result;
  }
  AdvanceSeries advance() const { return {centre, half_width, coefficients(series::advance)}; }

  /// The same model with other orders: new terms are zero.
  InspiralModel with(const Orders& other) const {
    InspiralModel result{other, Eigen::VectorXd::Zero(other.parameters()), centre, half_width};
    for (int s = 0; s < series::count; ++s) {
      const Eigen::Index shared = std::min(orders.length(s), other.length(s));
      result.block(s).head(shared) = parameters.segment(orders.offset(s), shared);
    }
    return result;
  }
};

/// W is held above this, so that a trial step past the last stable orbit has a finite cost.
inline constexpr double least_W = 0.003;

/// Multiplies cos + i sin by another such phasor.
inline void rotate(Eigen::ArrayXd& cos, Eigen::ArrayXd& sin, const Eigen::ArrayXd& by_cos,
                   const Eigen::ArrayXd& by_sin) {
  for (Eigen::Index i = 0; i < cos.size(); ++i) {
    const double real = cos(i) * by_cos(i) - sin(i) * by_sin(i);
    sin(i) = sin(i) * by_cos(i) + cos(i) * by_sin(i);
    cos(i) = real;
  }
}

/// ln <exp(wave)> at the nodes, which is of order e^2.
inline Eigen::ArrayXd wave_offset(const InspiralModel& model, const Stretch& data) {
  const int harmonics = model.orders.harmonics();
  const int angles = 2 * harmonics + 4;
  const Eigen::ArrayXd l = Eigen::ArrayXd::LinSpaced(angles, 0, angles - 1) * (turn / angles);
  const Eigen::ArrayXd cos_l = l.cos();
  const Eigen::ArrayXd sin_l = l.sin();
  Eigen::ArrayXd cos = cos_l;
  Eigen::ArrayXd sin = sin_l;
  Eigen::ArrayXd decay = data.grid_decay;
  Eigen::ArrayXXd wave = Eigen::ArrayXXd::Zero(ChebyshevGrid::size, angles);
  for (int n = 1; n <= harmonics; ++n) {
    const Eigen::ArrayXd A = decay * on_grid(model.coefficients(series::harmonic(n), 0));
    const Eigen::ArrayXd B = decay * on_grid(model.coefficients(series::harmonic(n), 1));
    for (int j = 0; j < angles; ++j) wave.col(j) += cos(j) * A + sin(j) * B;
    rotate(cos, sin, cos_l, sin_l);
    decay *= data.grid_decay;
  }
  const Eigen::VectorXd offset = wave.exp().rowwise().mean().log();
  return data.values(ChebyshevGrid::get().to_series * offset);
}

/// The model at the nodes.
struct ModelValues {
  Eigen::ArrayXd ln_omega_phi;
  Eigen::ArrayXd l;
  Eigen::ArrayXd residual;  ///< Data minus model, in ln Omega.
  /// The derivatives of the model, each row times its node's root weight. Only if asked for.
  Eigen::MatrixXd jacobian;
};

/// The columns of the Jacobian for the trend and for W, which act through l.
inline void set_phase_columns(const InspiralModel& model, const Stretch& data,
                              const Eigen::ArrayXd& weighted_slope, Eigen::MatrixXd& jacobian) {
  const Eigen::Index trend_terms = model.orders[series::trend];
  const Eigen::Index advance_terms = model.orders[series::advance];
  const AdvanceSeries advance = model.advance();
  const Eigen::ArrayXd sqrt_x = (on_grid(model.coefficients(series::trend)) / 3).exp();
  const Eigen::ArrayXd W = advance.W(sqrt_x).max(least_W);
  const Eigen::ArrayXd by_W = (W > least_W).cast<double>() * sqrt_x.cube() / (2 * W.sqrt());
  const Eigen::ArrayXd by_trend = sqrt_x.cube() * W.sqrt() + by_W * advance.W_slope(sqrt_x);
  const Eigen::ArrayXd by_P = -by_W * sqrt_x.square();
  Eigen::MatrixXd rates(ChebyshevGrid::size, trend_terms + advance_terms);
  rates << ChebyshevGrid::get().columns.leftCols(trend_terms), advance.columns(sqrt_x);
  for (Eigen::Index k = 0; k < rates.cols(); ++k) rates.col(k).array() *= k < trend_terms ? by_trend : by_P;
  const Eigen::MatrixXd phases = data.integral(rates);
  for (Eigen::Index k = 0; k < rates.cols(); ++k) {
    jacobian.col(k) = weighted_slope * phases.col(k).array();
    if (k < trend_terms) jacobian.col(k).array() += data.root_weight * data.columns.col(k).array();
  }
  jacobian.col(model.orders.offset(series::phase)) = weighted_slope;
}

inline ModelValues evaluate(const InspiralModel& model, const Stretch& data, bool with_jacobian) {
  const Orders& orders = model.orders;
  const Eigen::VectorXd trend = model.coefficients(series::trend);
  const Eigen::ArrayXd sqrt_x = (on_grid(trend) / 3).exp();
  const Eigen::MatrixXd omega_r = sqrt_x.cube() * model.advance().W(sqrt_x).max(least_W).sqrt();

  ModelValues result;
  result.ln_omega_phi = data.values(trend);
  result.l = data.integral(omega_r).col(0).array() + model.parameters(orders.offset(series::phase));
  result.residual = data.ln_omega - result.ln_omega_phi + wave_offset(model, data);
  if (with_jacobian) result.jacobian.resize(data.size(), orders.parameters());
  const auto set_columns = [&](int s, int part, const Eigen::ArrayXd& shape) {
    const Eigen::Index first = orders.offset(s) + part;
    for (Eigen::Index k = 0; k < orders[s]; ++k) {
      result.jacobian.col(first + k * series::width(s)) =
          data.root_weight * shape * data.columns.col(k).array();
    }
  };

  Eigen::ArrayXd cos = data.cos_phi;
  Eigen::ArrayXd sin = data.sin_phi;
  for (int m = 1; m <= series::gauge_multiples; ++m) {
    if (const int s = series::gauge(m); orders[s] > 0) {
      result.residual -=
          cos * data.values(model.coefficients(s, 0)) + sin * data.values(model.coefficients(s, 1));
      if (with_jacobian) set_columns(s, 0, cos);
      if (with_jacobian) set_columns(s, 1, sin);
    }
    rotate(cos, sin, data.cos_phi, data.sin_phi);
  }

  // Harmonic n carries the n-th power of the decay.
  Eigen::ArrayXd cos_l(data.size());
  Eigen::ArrayXd sin_l(data.size());
  for (Eigen::Index i = 0; i < data.size(); ++i) {
    const double l = result.l(i);
    const double cos_of_l = std::cos(l);
    const double sin_of_l = std::sin(l);
    cos_l(i) = data.decay(i) * cos_of_l;
    sin_l(i) = data.decay(i) * sin_of_l;
  }
  cos = cos_l;
  sin = sin_l;
  Eigen::ArrayXd decay_squared = data.decay.square();
  Eigen::ArrayXd slope = Eigen::ArrayXd::Zero(data.size());
  for (int n = 1; n <= orders.harmonics(); ++n) {
    const int s = series::harmonic(n);
    const Eigen::ArrayXd A = data.values(model.coefficients(s, 0));
    const Eigen::ArrayXd B = data.values(model.coefficients(s, 1));
    result.residual -= A * cos + B * sin;
    if (with_jacobian) {
      slope += n * (B * cos - A * sin);
      // The offset's share is kept to leading order, which slows convergence a little and moves no minimum.
      set_columns(s, 0, cos - decay_squared * A / 2);
      if (n > 1) set_columns(s, 1, sin - decay_squared * B / 2);
      decay_squared *= data.decay.square();
    }
    rotate(cos, sin, cos_l, sin_l);
  }
  if (with_jacobian) set_phase_columns(model, data, slope * data.root_weight, result.jacobian);
  return result;
}

/// Half the first harmonic's amplitude at the nodes, with its sign.
inline Eigen::ArrayXd eccentricity(const InspiralModel& model, const Stretch& data) {
  return data.decay * data.values(model.coefficients(series::harmonic(1))) / 2;
}

/// (dOmega_phi/dt)/Omega_phi^2 at the nodes.
inline Eigen::ArrayXd chirp(const Eigen::VectorXd& trend, const Stretch& data) {
  return data.values(chebyshev_derivative(trend)) / (data.dt_ds * data.values(trend).exp());
}

/// Levenberg-Marquardt. Stops when a step would gain less than `tolerance` times the cost of one node, and
/// returns whether it got there.
inline bool minimise(InspiralModel& model, const Stretch& data, double tolerance, int most_steps) {
  const auto cost_of = [&](const ModelValues& values) {
    return (values.residual * data.root_weight).square().sum();
  };
  double damping = 0;
  for (int step = 0; step < most_steps; ++step) {
    const ModelValues values = evaluate(model, data, true);
    const double cost = cost_of(values);
    if (!std::isfinite(cost)) return false;
    const Eigen::VectorXd weighted = values.residual * data.root_weight;
    const NormalEquations equations(values.jacobian, weighted);
    const double negligible = tolerance * cost / static_cast<double>(data.size());
    for (;; damping = std::max(1e-9, 30 * damping)) {
      if (damping > 1) return true;
      InspiralModel trial = model;
      const Eigen::VectorXd change =
          SubsetSolver(equations, equations.all_columns(), damping).solve(equations.gradient);
      trial.parameters += change;
      const double expected = change.dot(equations.gradient);
      const double gained = cost - cost_of(evaluate(trial, data, false));
      if (gained > 0) model = trial;
      // A step that gains just what the linear model promised has landed on the minimum.
      if (damping == 0 && gained > 0 && std::abs(expected - gained) < negligible / 10) return true;
      if (expected < negligible) return true;
      if (gained > 0) break;
    }
    damping = damping > 1e-8 ? damping / 100 : 0;
  }
  return false;
}

}  // namespace periastron::detail
