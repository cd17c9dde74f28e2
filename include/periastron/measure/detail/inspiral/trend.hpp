// The first nodes of an inspiral with their mean frequency alone, before any oscillation is known.
#pragma once

#include <algorithm>
#include <cmath>

#include "periastron/measure/detail/inspiral/noise.hpp"

namespace periastron::detail::whole_inspiral {

/// How many nodes lie within some orbits of the first.
inline Index nodes_within(const Inspiral& inspiral, double orbits) {
  const std::vector<double>& phi = inspiral.phase;
  return std::upper_bound(phi.begin(), phi.end(), phi.front() + orbits * two_pi) - phi.begin();
}

/// The mean frequency alone, as a series for its logarithm. It is Omega that is fitted, against time: the
/// mean of ln Omega is lower by e^2, which would cost whole cycles.
inline Vector pilot_trend(const FitData& data, Index terms) {
  const Vector root_weight = tabulate(data.size(), [&](Index i) {
    return data.root_weight(i) * std::exp((data.ln_omega(0) - data.ln_omega(i)) / 2);
  });
  const Matrix J =
      tabulate(data.size(), terms, [&](Index i, Index k) { return root_weight(i) * data.columns(i, k); });
  Vector trend = linear_fit(J, product(data.ln_omega, root_weight));
  for (int step = 0; step < 2; ++step) {
    const Vector mean = data.values(trend);
    trend += Vector(linear_fit(J, tabulate(data.size(), [&](Index i) {
                                 return (std::exp(data.ln_omega(i) - mean(i)) - 1) * root_weight(i);
                               })));
  }
  return trend;
}

/// t_c - t at a node, for a frequency that rises there as in a leading-order inspiral. If it hardly rises,
/// t_c is put some forty durations away, where ln(t_c - t) is as good as linear in t.
inline double time_left(const Vector& trend, const FitData& data, Index node) {
  const double rate = data.values(chebyshev_derivative(trend))(node) / data.dt_ds(node);
  return chirp_exponent / std::max(rate, 0.01 / (data.t(node) - data.t(0)));
}

inline FitData weighted_data(const Inspiral& inspiral, Index size) {
  FitData data(inspiral, size);
  data.root_weight =
      coverage_root_weights(data.phi, inspiral.start_is_fixed ? rule::edge_orbits : rule::opening_orbits);
  return data;
}

/// The first nodes, with t_c found from the nodes themselves.
inline FitData opening_data(const Inspiral& inspiral, Index size) {
  FitData data = weighted_data(inspiral, size);
  data.set_time_left((data.t(size - 1) - data.t(0)) / 8);
  data.set_time_left(time_left(pilot_trend(data, 3), data, size - 1));
  return data;
}

/// How often Omega and Omega_r beat over the nodes, for a Schwarzschild orbit with the last one's frequency.
inline double beats(const FitData& data) {
  const double x = std::exp(2 * data.ln_omega(data.size() - 1) / 3);
  return data.orbits() * (1 - std::sqrt(std::max(1 - 6 * x, 0.0)));
}

/// Orders that are enough to keep count of the cycles.
inline Orders rough_orders(const FitData& data, double e) {
  using namespace rule;
  const double orbits = data.orbits();
  const Index eighth = std::max<Index>(1, data.size() / 8);
  const double growth =
      mean_of(data.ln_omega, data.size() - eighth, eighth) - mean_of(data.ln_omega, 0, eighth);
  Orders orders;
  orders[series::trend] = std::min(rough_trend_needs(growth), rough_trend_bears(orbits));
  orders[series::advance] = std::min(rough_advance_needs(growth), rough_advance_bears(orbits));
  orders[series::phase] = 1;
  // On a wide orbit they would take over the radial harmonics, and a loud oscillation needs no help from
  // them.
  if (e < loud_e || beats(data) > wide_beats * orbits) {
    orders[series::gauge(1)] = orbits > orbits_for_gauge && beats(data) > beats_to_fit ? 1 : 0;
    orders[series::gauge(2)] = 1;
  }
  for (const Line& line : data.lines) {
    if (line.series() == series::gauge(2))
      orders[line.series()] = std::min(line.terms, rough_line_bears(orbits));
    else if (line.multiple == 2 || line.share * orbits > orbits_for_gauge)
      orders[line.series()] = 1;
  }
  orders[series::harmonic(1)] = rough_amplitude_bears(orbits);
  for (const int s : {series::advance, series::harmonic(1)})
    orders[s] = std::max(orders[s], e > loud_e ? 2 : 1);
  for (int n = 2; n <= rough_harmonics && std::pow(harmonic_ratio * e, n - 1) > rough_harmonic_share; ++n)
    orders[series::harmonic(n)] = n < 4 ? 2 : 1;
  return orders;
}

}  // namespace periastron::detail::whole_inspiral
