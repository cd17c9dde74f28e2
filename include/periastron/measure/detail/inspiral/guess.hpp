// A first guess that has slipped no radial cycle.
//
// The radial frequency is searched for in the opening orbits, where the oscillation is largest and changes
// least. The fit is then extended in steps, each short enough for the last one's W to predict its phase.
#pragma once

#include <algorithm>
#include <cmath>
#include <utility>

#include "periastron/measure/detail/inspiral/oscillation_search.hpp"
#include "periastron/measure/fit_options.hpp"

namespace periastron::detail::whole_inspiral {

/// A model with the nodes that it describes.
struct Trial {
  FitData data;
  InspiralModel model;
};

/// A model with this trend and W, and the phase and amplitude that the data then have.
inline InspiralModel starting_model(const FitData& data, Orders orders, const Vector& trend,
                                    const AdvanceSeries& advance) {
  const Vector sqrt_x = sqrt_x_of(on_grid(trend));
  const auto [lowest, highest] = std::minmax_element(sqrt_x.data(), sqrt_x.data() + sqrt_x.size());
  // An orbit that does not evolve shows P at one frequency, and no slope of it.
  if (*highest - *lowest < rule::least_half_width * sqrt_x(0)) orders[series::advance] = 1;
  InspiralModel model{orders, Vector::Zero(orders.parameters()), (*highest + *lowest) / 2,
                      std::max((*highest - *lowest) / 2, rule::least_half_width * sqrt_x(0))};
  model.set(series::trend, trend);

  // P goes on along its tangent beyond the range that it came from.
  const Vector P = tabulate(sqrt_x.size(), [&](Index i) {
    const double inside =
        std::clamp(sqrt_x(i), advance.centre - advance.half_width, advance.centre + advance.half_width);
    return advance.P(inside) + advance.P_slope(inside) * (sqrt_x(i) - inside);
  });
  model.set(series::advance, linear_fit(model.advance_columns(sqrt_x), P));

  const Phasors wave = Phasors::of(radial_phase(model.advance(), sqrt_x, data, rule::least_W), data.decay);
  const Matrix J = tabulate(data.size(), 2 + orders[series::trend], [&](Index i, Index k) {
    return data.root_weight(i) * (k == 0 ? wave.cos(i) : k == 1 ? wave.sin(i) : data.columns(i, k - 2));
  });
  const Vector linear = linear_fit(J, product(data.ln_omega, data.root_weight));
  model.parameters(orders.offset(series::phase)) = -std::atan2(linear(1), linear(0));
  model.parameters(orders.offset(series::harmonic(1))) = std::hypot(linear(0), linear(1));
  return model;
}

/// How many nodes come before the orbit changes too fast to have a radial frequency: before ln(Omega_phi/W)
/// grows by `limit` in one radian of l, or K reaches its bound.
inline Index adiabatic_nodes(const InspiralModel& model, const FitData& data, double limit) {
  const Vector trend = model.coefficients(series::trend);
  const Vector sqrt_x = sqrt_x_of(data.values(trend));
  const Vector chirp = chirp_rate(trend, data);
  const AdvanceSeries advance = model.advance();
  Index end = data.size() / 3;
  for (; end < data.size(); ++end) {
    const double W = advance.W(sqrt_x(end));
    const double change = chirp(end) * (1 - advance.W_slope(sqrt_x(end)) / W) / std::sqrt(W);
    if (!(W > 1 / square(rule::most_K) && change < limit)) break;
  }
  return end;
}

/// The same fit on its first nodes, with t_c set by its own trend.
inline Trial shortened(const Inspiral& inspiral, const Trial& trial, Index size) {
  const Vector old_trend = trial.model.coefficients(series::trend);
  FitData data = weighted_data(inspiral, size);
  data.set_time_left(time_left(old_trend, trial.data, size - 1));
  const Vector ln_omega_phi = trial.data.values(old_trend);
  const auto refitted = [&](Index terms) -> Vector {
    return linear_fit(std::as_const(data.columns).leftCols(terms), ln_omega_phi.segment(0, size));
  };
  // The slope at the end of a long series is bent by what it took up of the oscillation. A stiff one's is
  // not.
  data.set_time_left(
      time_left(refitted(rule::stiff_trend_needs(ln_omega_phi(size - 1) - ln_omega_phi(0))), data, size - 1));
  const Orders orders = rough_orders(data, std::abs(eccentricity(trial.model, trial.data)(0)));
  const Vector trend = refitted(orders[series::trend]);
  InspiralModel model = starting_model(data, orders, trend, trial.model.advance());
  return {std::move(data), std::move(model)};
}

/// How many nodes the step after this fit has. Steps shrink towards the plunge.
inline Index next_size(const Inspiral& inspiral, const Trial& trial) {
  const Index size = trial.data.size();
  const auto all = static_cast<Index>(inspiral.phase.size());
  const double chirp = chirp_rate(trial.model.coefficients(series::trend), trial.data)(size - 1);
  const double orbits_to_double = std::log(2.0) / (two_pi * std::max(1e-9, chirp));
  const double step =
      std::max(rule::least_step, rule::step_share * std::min(orbits_to_double, trial.data.orbits()));
  const Index next = std::max(nodes_within(inspiral, trial.data.orbits() + step), size + nodes_per_orbit);
  return all - next < Index{2} * nodes_per_orbit ? all : next;
}

/// Extends a fit from the nodes that were searched to the end of the adiabatic inspiral.
inline Trial follow_oscillation(const Inspiral& inspiral, FitData data, const Oscillation& found,
                                const FitOptions& options) {
  for (AdvanceSeries advance{0, 1, {found.P}};;) {
    const Orders orders = rough_orders(data, found.e);
    const int pilot_terms = std::min(rule::pilot_trend_bears(data.orbits()), orders[series::trend]);
    Trial trial{data, starting_model(data, orders, pilot_trend(data, pilot_terms), advance)};
    // Before it is fitted, the model is trusted only to find what is far beyond the limit.
    if (const Index end = adiabatic_nodes(trial.model, trial.data, 3 * options.fastest_change);
        end < data.size())
      trial = shortened(inspiral, trial, end);
    minimise(trial.model, trial.data);
    const Index end = adiabatic_nodes(trial.model, trial.data, options.fastest_change);
    if (end < data.size() || end == static_cast<Index>(inspiral.phase.size())) {
      trial = shortened(inspiral, trial, end);
      minimise(trial.model, trial.data);
      return trial;
    }
    advance = trial.model.advance();
    data = opening_data(inspiral, next_size(inspiral, trial));
  }
}

}  // namespace periastron::detail::whole_inspiral
