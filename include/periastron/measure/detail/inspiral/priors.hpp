// How large each term of the model may be.
//
// Over a few radial periods, the later terms of the series can stand in for each other and for K. Left free,
// they follow the noise; left out, they bias K; and a choice between the two flips from one cut of a run to
// the next. So every term is kept, under a Gaussian prior about zero. That assumes only that the orbit
// changes as smoothly as some templates do: the prior's width is the same term of the templates, times a
// margin.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>

#include "periastron/measure/detail/inspiral/model.hpp"
#include "periastron/measure/fit_options.hpp"

namespace periastron::detail::whole_inspiral {

/// How many terms of a series have no prior.
inline int free_terms(int s, const FitOptions& options) {
  if (s == series::trend) return options.free_trend_terms;
  if (s == series::advance) return options.free_advance_terms;
  return s == series::harmonic(1) ? options.free_amplitude_terms : 0;
}

/// The first Chebyshev coefficients of values that are given at any points from -1 to 1, in rising order.
inline Vector series_through(const Vector& points, const Vector& values, Index terms) {
  const ChebyshevGrid& grid = ChebyshevGrid::get();
  const Vector on_grid = tabulate(ChebyshevGrid::size, [&](Index i) {
    const Index next =
        std::lower_bound(points.data() + 1, points.data() + points.size() - 1, grid.points(i)) -
        points.data();
    const double share =
        (grid.points(i) - points(next - 1)) / std::max(points(next) - points(next - 1), 1e-12);
    return values(next - 1) + std::clamp(share, 0.0, 1.0) * (values(next) - values(next - 1));
  });
  return times(grid.to_series.topRows(terms), on_grid);
}

/// The terms of P for the swing that two spins give it. Zero if none is known.
inline Vector swing_of_P(const InspiralModel& model, const FitData& data, Index terms) {
  if (data.spin_spin_term.size() == 0) return Vector::Zero(terms);
  const Vector sqrt_x = sqrt_x_of(data.values(model.coefficients(series::trend)));
  return series_through(
      tabulate(data.size(), [&](Index i) { return (sqrt_x(i) - model.centre) / model.half_width; }),
      tabulate(data.size(), [&](Index i) { return data.spin_spin_term(i) / square(sqrt_x(i)); }), terms);
}

class Priors {
 public:
  /// `e` is the eccentricity at the first node.
  Priors(const InspiralModel& model, const FitData& data, double e, const FitOptions& options)
      : e_(e), options_(options), nodes_(data.root_weight.squaredNorm()) {
    // A leading-order inspiral through the run's own frequencies, which the noise does not ripple.
    const Vector trend = model.coefficients(series::trend);
    const Vector sqrt_x = sqrt_x_of(on_grid(tabulate(3, [&](Index k) { return trend(k); })));
    const Index last = sqrt_x.size() - 1;
    const double last_W = std::clamp(model.advance().W(sqrt_x(last)), 1 / square(rule::most_K), 1.0);
    const double half_span = std::log(data.dt_ds(0) / data.dt_ds(data.size() - 1)) / 2;
    const double pole = std::max(rule::series_pole, rule::pole_clearance * sqrt_x(last));
    // The templates: the strong field, eccentricity, radiation reaction and, in time, a shift of t_c.
    Matrix in_time(sqrt_x.size(), 4), in_frequency(sqrt_x.size(), 3);
    for (Index i = 0; i <= last; ++i) {
      const double x = square(sqrt_x(i));
      const double W = std::max(1 - (1 - last_W) * x / square(sqrt_x(last)), rule::least_W);
      const double chirp = chirp_exponent * half_span / (data.grid_dt_ds(i) * x * sqrt_x(i));
      // The square of the change that adiabatic_nodes() bounds, for a constant P.
      const double radiation = square(chirp * (1 + 2 * (1 - W) / (3 * W))) / W;
      const double eccentric = rule::eccentric_effect * square(e * data.grid_decay(i));
      in_time(i, 0) = 1 / W;
      in_time(i, 1) = eccentric;
      in_time(i, 2) = radiation;
      in_time(i, 3) = rule::time_left_error * data.grid_dt_ds(last) / data.grid_dt_ds(i);
      in_frequency(i, 0) = 1 / (1 - sqrt_x(i) / pole);
      in_frequency(i, 1) = eccentric;
      in_frequency(i, 2) = radiation * W / x;
    }
    in_time_ = envelope(times(ChebyshevGrid::get().to_series, in_time));
    in_frequency_ = envelope(linear_fit(model.advance_columns(sqrt_x), in_frequency));
    // If the orbit hardly evolves, the templates fill too little of the series' span to fix its terms.
    if (std::abs(sqrt_x(last) - sqrt_x(0)) < 1.5 * model.half_width &&
        model.half_width < 2 * rule::least_half_width * model.centre) {
      const double ratio = rule::steepest_P * model.half_width / (model.centre * last_W);
      in_frequency_ =
          tabulate(in_frequency_.size(), [&](Index k) { return std::pow(ratio, static_cast<double>(k)); });
    }
    for (const Line& line : data.lines) {
      const Phasors sum = sum_of_lines(model, data, line.multiple);
      const double power = (sum.cos.squaredNorm() + sum.sin.squaredNorm()) / static_cast<double>(data.size());
      lines_.begin()[line.series()] = {std::sqrt(power), line.share};
    }
    swing_of_P_ = swing_of_trend_ = Vector::Zero(ChebyshevGrid::size);
    if (data.spin_spin_term.size() == 0) return;
    swing_of_P_ = envelope(swing_of_P(model, data, ChebyshevGrid::size));
    swing_of_trend_ = envelope(series_through(data.columns.col(1), data.spin_spin_term, ChebyshevGrid::size));
  }

  /// What each parameter's square adds to the sum of squares, for noise of this variance.
  Vector penalties(const InspiralModel& model, double variance) const {
    Vector result(model.parameters.size());
    const double noise = std::sqrt(variance / nodes_);
    for (int s = 0, next = 0; s < series::count; ++s) {
      if (model.orders[s] == 0) continue;
      const double amplitude = model.amplitude(s);
      for (int k = 0; k < model.orders[s]; ++k) {
        const double penalty = variance / square(options_.prior_width * width(s, k, amplitude, noise));
        for (int part = 0; part < series::width(s); ++part) result(next++) = penalty;
      }
    }
    return result;
  }

 private:
  /// Two lines that are alike may each have a large amplitude, and cancel. So their sum sets a limit.
  struct LineLimit {
    double sum = HUGE_VAL;
    double share = 1;
  };

  /// The size of each term over all templates, made to fall from term to term.
  static Vector envelope(const Matrix& terms) {
    Vector sizes = Vector::Zero(terms.rows());
    for (Index k = terms.rows() - 1; k >= 0; --k) {
      double sum = 0;
      for (Index j = 0; j < terms.cols(); ++j) sum += square(terms(k, j));
      sizes(k) = std::max(std::sqrt(sum), k + 1 < terms.rows() ? sizes(k + 1) : 1e-14);
    }
    return sizes;
  }

  /// Of term k of series s. `noise` is the error of a mean over all nodes.
  double width(int s, int k, double amplitude, double noise) const {
    using namespace rule;
    if (s == series::phase || k < free_terms(s, options_)) return HUGE_VAL;
    if (s == series::advance) return advance_margin * in_frequency_(k) + swing_margin * swing_of_P_(k);
    if (s == series::trend)
      return trend_margin * in_time_(k) + swing_margin * swing_of_trend_(k) + slow_floor * noise;
    if (s < series::harmonic(1)) {
      const auto [sum, share] = lines_.begin()[s];
      return std::hypot(std::min(amplitude, share * sum), share * gauge_floor * noise) *
             std::pow(gauge_decay, k);
    }
    const int n = s - series::harmonic(0);
    const double size = n == 1 ? 2 * e_ : std::max(amplitude, std::pow(harmonic_ratio * e_, n));
    return amplitude_margin * n * size * in_time_(k) + slow_floor * noise;
  }

  double e_;
  FitOptions options_;
  double nodes_;
  std::array<LineLimit, series::count> lines_{};
  Vector in_time_, in_frequency_, swing_of_trend_, swing_of_P_;
};

}  // namespace periastron::detail::whole_inspiral
