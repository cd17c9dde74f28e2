// A Kepler orbit and its decay, in terms of this library's e: half the first harmonic of ln Omega.
#pragma once

#include <cmath>

#include "periastron/core/detail/angles.hpp"
#include "periastron/theory/detail/radiation.hpp"

namespace periastron::detail::eccentricity_fit {

/// The ellipse's own eccentricity E. The first harmonic of ln(a/r) is E - 3 E^3/8 - E^5/64 - 127 E^7/9216,
/// which a test checks by quadrature.
inline double kepler_eccentricity(double e) {
  double E = e;
  for (int step = 0; step < 4; ++step) {
    const double s = E * E;
    E -= (E * (1 - s * (3.0 / 8 + s * (1.0 / 64 + s * 127 / 9216))) - e) / (1 - 9 * s / 8);
  }
  return E;
}

/// The u of Kepler's equation l = u - E sin u. Newton's method needs four steps for E up to 0.7.
inline double eccentric_anomaly(double E, double l) {
  double u = l + E * std::sin(l);
  for (int step = 0; step < 6; ++step) {
    const double change = (u - E * std::sin(u) - l) / (1 - E * std::cos(u));
    u -= change;
    if (std::abs(change) < 1e-8) break;  // The next would be its square.
  }
  return u;
}

/// Omega over its mean, at the eccentric anomaly u.
inline double kepler_frequency(double E, double u) {
  const double r = 1 - E * std::cos(u);
  return std::sqrt(1 - E * E) / (r * r);
}

/// -d ln e/d ln Omega by the quadrupole formula. The last factor is d ln e/d ln E.
inline double leading_decay(double E) {
  return -circular_decay * PetersFactors(E).decay * (1 - 9 * E * E / 8) / (1 - 3 * E * E / 8);
}

}  // namespace periastron::detail::eccentricity_fit
