// The two sidebands of the (2,2) mode of a slightly eccentric orbit, with l its mean anomaly:
//
//   h = carrier exp(-2 i Omega t) [1 + e (upper exp(-i l) + lower exp(i l))]
//
// They lie at 2 Omega + Omega_r and 2 Omega - Omega_r. e is the orbit's, in harmonic coordinates.
#pragma once

#include <cmath>
#include <complex>
#include <optional>

#include "periastron/theory/detail/wave_eccentricity.hpp"
#include "periastron/theory/eob.hpp"

namespace periastron::detail {

struct Sidebands {
  Complex upper, lower;
  double K;  ///< Of the model's orbit.

  /// Those of the wave's n-th derivative in time. n may be any real number.
  Sidebands differentiated(double n) const {
    return {upper * std::pow(1 + 0.5 / K, n), lower * std::pow(1 - 0.5 / K, n), K};
  }

  /// P, such that half the wave's phase oscillates as e |P| sin(l + arg P).
  Complex of_phase() const { return (std::conj(upper) - lower) / 2.0; }

  /// The wave's e over the orbit's.
  double e_ratio() const { return std::abs(of_phase()) / (2 * K); }
};

/// One conservative orbit, from which the sidebands of any way of reading its wave follow cheaply.
class SidebandModel {
 public:
  /// Empty where the orbit is not stable.
  static std::optional<SidebandModel> at(const Binary<>& binary, const Eob<>& eob,
                                         const Frequency<>& frequency) {
    constexpr double epsilon = 1e-3;  // The sidebands are good to its square, and rounding costs as much.
    if (const auto last = eob.last_stable_orbit(); last && frequency.m_omega() >= last->m_omega())
      return std::nullopt;
    const ConservativeDynamics dynamics(binary, EobVariant::calibrated);
    const auto [r, L] = eob.circular_orbit(frequency);
    const std::optional<EccentricOrbit> orbit = orbit_between(dynamics, r, epsilon, L, harmonic_azimuth);
    if (!orbit) return std::nullopt;
    return SidebandModel(binary, dynamics, *orbit);
  }

  /// Leaving out one of last_wave_terms shows the error: share_of_last_term times the change.
  Sidebands operator()(const Extraction& extraction, WaveTerm left_out = WaveTerm::none) const {
    const WaveModel wave(extraction, binary_, Frequency<>::from_m_omega(orbit_.m_omega), left_out);
    const auto [lower, carrier, upper] = period_.central_harmonics(wave);
    return {upper / (carrier * orbit_.e), lower / (carrier * orbit_.e), orbit_.K};
  }

 private:
  SidebandModel(const Binary<>& binary, const ConservativeDynamics& dynamics, const EccentricOrbit& orbit)
      : binary_(binary), orbit_(orbit), period_(dynamics, orbit) {}

  Binary<> binary_;
  EccentricOrbit orbit_;
  RadialPeriod period_;
};

}  // namespace periastron::detail
