// A search for the radial frequency, which needs no first guess.
#pragma once

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "periastron/measure/detail/inspiral/residual.hpp"
#include "periastron/measure/detail/inspiral/trend.hpp"

namespace periastron::detail::whole_inspiral {

struct Oscillation {
  double P = 6;
  /// The amplitude that fits best, as an eccentricity at the first node.
  double e = 0;
  /// Its error, for noise of unit variance.
  double e_unit_error = 0;
};

/// The weighted terms of a rough trend, of the gauge oscillation at Omega, and of the spins' lines.
inline Matrix nuisance_columns(const FitData& data) {
  const Orders orders = rough_orders(data, 0);
  const Vector ones = Vector::Ones(data.size());
  std::vector<std::pair<const Vector*, Index>> terms;  // A carrier, and the polynomial that it multiplies.
  terms.reserve(static_cast<std::size_t>(orders.parameters()));
  for (Index k = 0; k < orders[series::trend]; ++k) terms.emplace_back(&ones, k);
  const auto add = [&](const Phasors& wave, Index count) {
    for (Index k = 0; k < 2 * count; ++k) terms.emplace_back(k % 2 == 0 ? &wave.cos : &wave.sin, k / 2);
  };
  const Index gauge_terms = data.orbits() > rule::orbits_for_gauge ? 2 : 1;
  if (!data.first_line(1) && beats(data) > rule::beats_to_search) add(data.orbit, gauge_terms);
  for (const Line& line : data.lines)
    add(line.wave, line.series() == series::gauge(1) ? gauge_terms : orders[line.series()]);
  return tabulate(data.size(), static_cast<Index>(terms.size()), [&](Index i, Index k) {
    const auto [carrier, degree] = terms.begin()[k];
    return data.root_weight(i) * data.columns(i, degree) * (*carrier)(i);
  });
}

/// The constant P whose oscillation explains most of what a trend and gauge oscillations leave.
inline Oscillation search_oscillation(const FitData& data, bool physical_only) {
  const Matrix nuisance = nuisance_columns(data);
  Matrix y = product(data.ln_omega, data.root_weight);
  const NormalEquations equations(nuisance, y);
  const GramSolver solver(equations.gram);
  y -= times(nuisance, solver.solve(equations.gradient));

  // The trials are evenly spaced in Omega_r/Omega_phi at the middle of the stretch, down to K = 3.2.
  const Vector sqrt_x = sqrt_x_of(on_grid(pilot_trend(data, 4)));
  const double middle = sqrt_x(sqrt_x.size() / 2);
  const rule::Band band = physical_only ? rule::physical_P(middle) : rule::any_P;
  const auto frequency_ratio = [&](double P) { return std::sqrt(std::max(0.1, 1 - P * square(middle))); };
  const double lowest = frequency_ratio(band.highest);
  const double width = frequency_ratio(band.lowest) - lowest;
  const int trials = rule::Terms{3, two_pi / rule::trial_spacing, 3, 1000}(width * data.orbits());
  const Vector size = product(data.decay, data.root_weight);
  Oscillation best;
  double best_gain = -1;
  Matrix wave(data.size(), 2);
  for (int trial = 0; trial < trials; ++trial) {
    const double P = (1 - square(lowest + width * trial / (trials - 1))) / square(middle);
    const Phasors phasors = Phasors::of(radial_phase({0, 1, {P}}, sqrt_x, data, 0.05), size);
    wave.col(0) = phasors.cos;
    wave.col(1) = phasors.sin;
    // The equations of the cosine and the sine, without what the other columns absorb of them.
    NormalEquations pair(wave, y);
    pair.gram -= gram_matrix(solver.whiten(transposed_times(nuisance, wave)));
    const GramSolver pair_solver(pair.gram);
    const Vector amplitudes = pair_solver.solve(pair.gradient);
    if (const double gain = amplitudes.dot(pair.gradient); gain > best_gain) {
      best_gain = gain;
      const Matrix covariance = pair_solver.inverse();
      best = {P, amplitudes.norm() / 2, std::sqrt((covariance(0, 0) + covariance(1, 1)) / 2) / 2};
    }
  }
  return best;
}

}  // namespace periastron::detail::whole_inspiral
