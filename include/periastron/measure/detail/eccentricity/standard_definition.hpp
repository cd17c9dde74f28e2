// The eccentricity and mean anomaly of a waveform as the package gw_eccentricity defines them (Shaikh et al.,
// arXiv:2302.11257; the formulae were read in the package), here from a fit and not from the extrema
// themselves.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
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

/// e_gw of the strain, from the swing of a wave whose own e is `e`. `conversion` is null for a strain at
/// infinity. Empty if the wave turns back at apastron.
inline std::optional<Estimate> standard_eccentricity(const Estimate& swing, double m_omega, double e,
                                                     const ExpectedAdvance* conversion) {
  if (!(swing.value > 0 && std::isfinite(swing.value))) return std::nullopt;
  const bool is_psi4 = conversion != nullptr && conversion->wave() == WaveKind::psi4;
  const double to_strain = is_psi4 ? conversion->strain_gain(m_omega) / conversion->gain(m_omega) : 1;
  const double share = conversion != nullptr ? conversion->error_of_strain(m_omega, e) : 0;
  const double value = standard_eccentricity(to_strain * swing.value);
  const double higher = standard_eccentricity(to_strain * (swing.value + swing.error));
  return Estimate{value, std::hypot(higher - value, share * value)};
}

/// The shape of the fitted oscillation at one moment.
struct OscillationShape {
  Estimate swing;
  double periastron_phase;
};

/// Between a fit's samples. Beyond them, the higher harmonics are scaled by their powers of e.
inline OscillationShape shape_at(const std::vector<InspiralSample>& samples, const RadialState& state) {
  constexpr double harmonics_uncertainty = 0.03;  // Of their sum, in the short fit or carried back. By trial.
  const auto next = std::partition_point(samples.begin() + 1, samples.end() - 1,
                                         [&](const InspiralSample& sample) { return sample.t < state.t; });
  const InspiralSample &a = *(next - 1), &b = *next;
  const double share = (state.t - a.t) / (b.t - a.t);
  if (share >= 0 && share <= 1 && b.swing_err > 0)
    return {{a.swing + share * (b.swing - a.swing), b.swing_err}, b.periastron_phase};
  const InspiralSample& nearest = share < 0.5 ? a : b;
  const double growth = nearest.e > 0 ? state.e.value / nearest.e : 0;
  const double higher = (nearest.swing - 4 * nearest.e) * growth * growth * growth;
  return {{4 * state.e.value + higher, std::hypot(4 * state.e.error, harmonics_uncertainty * higher)},
          nearest.periastron_phase * growth};
}

/// e_gw at a moment of a fit to the strain or to Psi4.
inline std::optional<Estimate> standard_eccentricity(const std::vector<InspiralSample>& samples,
                                                     const RadialState& state,
                                                     const ExpectedAdvance& expected) {
  return standard_eccentricity(shape_at(samples, state).swing, state.m_omega, state.e.value, &expected);
}

/// The standard mean anomaly is linear in time from one periastron to the next, while l speeds up. They
/// differ by a parabola, whose curvature is (dOmega_r/dt)/Omega_r^2, here for a W that falls in proportion to
/// x. And it starts where the frequency peaks, while l is the phase of the first harmonic alone: the tail
/// delays each harmonic by its own amount.
inline Estimate standard_mean_anomaly(const RadialState& state, const ExpectedAdvance& expected) {
  constexpr double parabola_uncertainty = 0.15;
  const double l = wrapped_positive(state.l.value - state.periastron_phase), K = state.K.value;
  const double lead = state.chirp * K * (1 - (K * K - 1) / 3) * l * (two_pi - l) / 2;
  return {wrapped_positive(l + lead), std::hypot(state.l.error, parabola_uncertainty * lead,
                                                 expected.error_of_strain(state.m_omega, state.e.value))};
}

}  // namespace periastron::detail::eccentricity_fit
