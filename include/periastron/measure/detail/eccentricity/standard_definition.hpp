// The eccentricity and mean anomaly of a waveform as the package gw_eccentricity defines them (Shaikh et al.,
// arXiv:2302.11257; the formulae were read in the package), here from a fit and not from the extrema
// themselves.
#pragma once

#include <algorithm>
#include <cmath>
#include <iterator>
#include <vector>

#include "periastron/measure/advance_curve.hpp"
#include "periastron/measure/detail/eccentricity/orbit_model.hpp"

namespace periastron::detail::eccentricity_fit {

/// From ln(omega_p/omega_a), the (2,2) frequency at periastron over that at apastron. With
/// e_w = (sqrt omega_p - sqrt omega_a)/(sqrt omega_p + sqrt omega_a) and tan psi = (1 - e_w^2)/(2 e_w), the
/// definition is cos(psi/3) - sqrt(3) sin(psi/3). This is the same, without its cancellation at small e.
inline double standard_eccentricity(double ln_ratio) {
  return 2 * std::sin(2 * std::atan(std::tanh(ln_ratio / 4)) / 3);
}

/// The sum of the third, fifth and higher odd harmonics of ln Omega at periastron, from the two radial
/// periods of the fit that are nearest to a reading.
inline double higher_odd_harmonics(const std::vector<InspiralSample>& samples, const RadialState& state) {
  constexpr double smallest_e = 3e-3;  // Below it the sum is under 1e-5 of the first harmonic.
  if (state.e.value < smallest_e) return 0;
  const double start = std::max(std::min(state.l.value - two_pi, samples.back().radial_phase - 2 * two_pi),
                                samples.front().radial_phase);
  std::vector<InspiralSample> local;
  std::copy_if(samples.begin(), samples.end(), std::back_inserter(local), [&](const InspiralSample& sample) {
    return sample.radial_phase >= start && sample.radial_phase <= start + 2 * two_pi;
  });
  // Each harmonic is about 1.5 e times the one before. At apastron there must be samples enough for the
  // highest.
  const auto rows = static_cast<Index>(local.size());
  const Index highest =
      std::min({Index{9}, rows / 6, 2 + static_cast<Index>(std::log(1e-4) / std::log(1.5 * state.e.value))});
  if (highest < 3) return 17.0 / 12 * std::pow(state.e.value, 3);  // Kepler's.

  Matrix columns(rows, 2 * highest - 1);
  Vector rest(rows);
  for (Index i = 0; i < rows; ++i) {
    const InspiralSample& sample = local.begin()[i];
    const double l = sample.radial_phase, size = sample.e / state.e.value;
    rest(i) = sample.oscillation - sample.residual - 2 * sample.e * std::cos(l);
    columns(i, 0) = size * size;
    for (Index n = 2; n <= highest; ++n) {
      const auto order = static_cast<double>(n);
      columns(i, 2 * n - 3) = std::pow(size, order) * std::cos(order * l);
      columns(i, 2 * n - 2) = std::pow(size, order) * std::sin(order * l);
    }
  }
  const Vector amplitudes = least_squares(columns, rest).solution;
  double sum = 0;
  for (Index n = 3; n <= highest; n += 2) sum += amplitudes(2 * n - 3);
  return sum;
}

/// e_gw of the strain, from a reading of the strain or of Psi4.
inline Estimate standard_eccentricity(const std::vector<InspiralSample>& samples, const RadialState& state,
                                      const ExpectedAdvance& expected) {
  constexpr double harmonics_uncertainty = 0.03;  // Of their sum, which is taken over two periods. By trial.
  const double e = state.e.value, higher = higher_odd_harmonics(samples, state);
  const double to_strain = expected.strain_gain(state.m_omega) / expected.gain(state.m_omega);
  const double value = standard_eccentricity(to_strain * (4 * e + 2 * higher));
  return {value, value * std::hypot(state.e.error / e, harmonics_uncertainty * higher / (2 * e),
                                    expected.error_of_strain(state.m_omega, e))};
}

/// The standard mean anomaly is linear in time from one periastron to the next, while l speeds up. They
/// differ by a parabola, whose curvature is (dOmega_r/dt)/Omega_r^2, here for a W that falls in proportion to
/// x.
inline Estimate standard_mean_anomaly(const RadialState& state, const ExpectedAdvance& expected) {
  constexpr double parabola_uncertainty = 0.15;
  const double l = wrapped_positive(state.l.value), K = state.K.value;
  const double lead = state.chirp * K * (1 - (K * K - 1) / 3) * l * (two_pi - l) / 2;
  return {wrapped_positive(l + lead), std::hypot(state.l.error, parabola_uncertainty * lead,
                                                 expected.error_of_strain(state.m_omega, state.e.value))};
}

}  // namespace periastron::detail::eccentricity_fit
