// The corrections of an orbit so eccentric that no circular one is near it. Only radiation and the place of
// reading are taken off, which leaves K of the conservative orbit with the same e.
//
// These are leading terms for a K that was read from periastra. Each has its own size as its error.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>

#include "periastron/measure/detail/corrections/gauge.hpp"
#include "periastron/measure/measurement.hpp"
#include "periastron/theory/detail/radiation.hpp"

namespace periastron::detail {

namespace large_e {
/// Below this e, the usual corrections fail only near the plunge or in the near zone, where these do too.
inline constexpr double least_e = 0.3;
/// Radiation adds this times K^6 (chirp rate)^2 to a circular orbit's K. Divided by Peters' factor, that is
/// right to a factor of two on Schwarzschild orbits with a 2.5PN force, from E = 0.3 to 0.8.
inline constexpr double second_order = 1.5;
/// A wave's tail adds these times K^2 (chirp rate) m Omega, as simulated waves show it for e from 0.3 to 0.5.
inline constexpr double strain_tail = 2;
inline constexpr double psi4_tail = 0.55;
/// A radius R adds up to this times K (chirp rate)/(Omega R). A circular orbit's Psi4 has 0.9.
inline constexpr double near_field = 1;
/// The most that is taken off, as a share of K - 1.
inline constexpr double largest_share = 0.02;
}  // namespace large_e

/// Fills in the radiation and gauge corrections of a point with a K and a large e. Returns whether it did.
inline bool correct_for_radiation_alone(MeasuredPoint& point, const Reading& reading, double chirp_rate) {
  using namespace large_e;
  if (!point.K || !(point.e > least_e)) return false;
  const double K = point.K->value, chirp = std::abs(chirp_rate), m_omega = point.m_omega;
  // The ellipse's eccentricity E, from 1 - W = 6 x/(1 - E^2): e itself levels off, and depends on the source.
  const double E = std::sqrt(std::clamp(1 - 6 * std::cbrt(m_omega * m_omega) / (1 - 1 / (K * K)), 0.0, 0.95));
  const double of_orbit = second_order * std::pow(K, 6) * chirp * chirp / PetersFactors(E).chirp;
  const double tail = !reading.wave ? 0 : *reading.wave == WaveKind::strain ? strain_tail : psi4_tail;
  const double of_wave = tail * K * K * chirp * m_omega;
  if (!(of_orbit + of_wave < largest_share * (K - 1))) return false;

  const double radius = reading.radius.value_or(reading.wave == WaveKind::psi4 ? usual_radius : HUGE_VAL);
  point.radiation_correction = {of_orbit + of_wave, std::hypot(of_orbit, of_wave)};
  // The lag of the separation is fitted with three harmonics, too few here.
  point.gauge_correction = {0, reading.wave ? near_field * K * chirp / (m_omega * radius)
                                            : coordinates_error(std::nullopt, m_omega, K, chirp)};
  return true;
}

}  // namespace periastron::detail
