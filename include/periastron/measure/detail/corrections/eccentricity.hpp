// How far K of an eccentric conservative orbit lies above that of the circular one of the same mean
// frequency.
//
// That K is the same in all coordinates, but e is not: it depends on whose phase is followed.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>

#include "periastron/core/estimate.hpp"
#include "periastron/measure/detail/corrections/models.hpp"
#include "periastron/theory/detail/hamiltonian_spread.hpp"
#include "periastron/theory/detail/wave_eccentricity.hpp"

namespace periastron::detail {

/// The shift over e^2 varies slowly, so an orbit this near the one asked for will do.
inline constexpr double orbit_tolerance = 3e-4;
/// The error that this leaves, as a share of the shift: d ln(shift/e^2)/d(e^2) grows to 4 at the largest e.
inline double scaling_error(double e) { return orbit_tolerance * (1 + 12 * e * e); }

inline std::optional<EccentricOrbit> orbit_with(const CorrectionModel& model, const Frequency<>& frequency,
                                                double e, PhaseOffset offset) {
  return eccentric_orbit(model.dynamics.conservative(), model.circular(frequency), frequency.m_omega(),
                         std::max(e, smallest_quadrature_e), orbit_tolerance, offset);
}

/// The shift at `e`, from an orbit that shows `shown_e`.
inline double scaled_shift(const CorrectionModel& model, const EccentricOrbit& orbit, double shown_e,
                           double e) {
  return (orbit.K - model.eob.K(Frequency<>::from_m_omega(orbit.m_omega))) * (e * e) / (shown_e * shown_e);
}

/// For an e read from the azimuth, which is taken to be that of harmonic coordinates.
inline std::optional<Estimate> orbit_eccentricity_shift(const CorrectionModels& models,
                                                        const Frequency<>& frequency, double e) {
  const auto shift = [&](const CorrectionModel& model, PhaseOffset offset) -> std::optional<double> {
    const auto orbit = orbit_with(model, frequency, e, offset);
    if (!orbit) return std::nullopt;
    return scaled_shift(model, *orbit, orbit->e, e);
  };
  const auto value = shift(models.calibrated, harmonic_azimuth);
  const auto own_azimuth = shift(models.calibrated, nullptr);
  const auto uncalibrated = shift(models.uncalibrated, harmonic_azimuth);
  const auto three_pn = shift(models.three_pn, harmonic_azimuth);
  if (!value || !own_azimuth || !uncalibrated || !three_pn) return std::nullopt;
  // The azimuth's next term is of order x^2, whatever the mass ratio.
  return Estimate{*value,
                  std::hypot(hamiltonian_spread(*value, *uncalibrated, *three_pn), *value - *own_azimuth,
                             *value * std::hypot(frequency.x() * frequency.x(), scaling_error(e)))};
}

/// The orbit of the calibrated Hamiltonian whose wave has a given e. Below `smallest_quadrature_e` it is a
/// more eccentric one, from which the rest is scaled.
struct SendingOrbit {
  EccentricOrbit orbit;
  RadialPeriod period;
  double wave_e;   ///< Of `orbit`.
  double orbit_e;  ///< Scaled to the wave's e that was given.
};

inline std::optional<SendingOrbit> sending_orbit(const CorrectionModel& model, const WaveModel& wave,
                                                 const Frequency<>& frequency, double e) {
  // The ratio of the two e hardly depends on either, so this converges in two or three rounds.
  double guess = std::min(e, 0.2);
  for (int round = 0; round < 12 && guess <= correction_limits::largest_e; ++round) {
    const auto orbit = orbit_with(model, frequency, guess, harmonic_azimuth);
    if (!orbit) break;
    const RadialPeriod period(model.dynamics.conservative(), *orbit);
    const std::optional<double> wave_e = period.e_of(wave);
    if (!wave_e) break;
    guess = orbit->e * e / *wave_e;
    const double wanted = std::max(guess, smallest_quadrature_e);
    if (std::abs(wanted * wanted - orbit->e * orbit->e) < orbit_tolerance)
      return SendingOrbit{*orbit, period, *wave_e, guess};
  }
  return std::nullopt;
}

/// For an e read from a wave, with `sending` its orbit.
inline std::optional<Estimate> wave_eccentricity_shift(const CorrectionModels& models,
                                                       const Extraction& extraction,
                                                       const Frequency<>& frequency, double e,
                                                       const SendingOrbit& sending) {
  const double value = scaled_shift(models.calibrated, sending.orbit, sending.wave_e, e);
  const auto with = [&](const CorrectionModel& model) -> std::optional<double> {
    const auto orbit = orbit_with(model, frequency, sending.orbit.e, harmonic_azimuth);
    if (!orbit) return std::nullopt;
    const auto wave_e =
        RadialPeriod(model.dynamics.conservative(), *orbit).e_of({extraction, models.binary, frequency});
    if (!wave_e) return std::nullopt;
    return scaled_shift(model, *orbit, *wave_e, e);
  };
  const auto uncalibrated = with(models.uncalibrated);
  const auto three_pn = with(models.three_pn);
  if (!uncalibrated || !three_pn) return std::nullopt;
  double error =
      std::hypot(hamiltonian_spread(value, *uncalibrated, *three_pn), value * scaling_error(sending.orbit.e));
  for (const WaveTerm term : last_wave_terms) {
    const auto wave_e = sending.period.e_of({extraction, models.binary, frequency, term});
    if (!wave_e) return std::nullopt;
    error = std::hypot(error, share_of_last_term * value * (1 - std::pow(sending.wave_e / *wave_e, 2)));
  }
  return Estimate{value, error};
}

}  // namespace periastron::detail
