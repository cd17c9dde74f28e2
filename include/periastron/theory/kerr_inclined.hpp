/// @file
/// The exact frequencies of any bound geodesic of Kerr: eccentric, inclined or both. Units are the hole's
/// mass.
///
/// ```cpp
/// const auto orbit = inclined_kerr_frequencies({0.9, 8, 0.3, 0.5});  // chi, p, e, cos(inclination)
/// std::cout << orbit.radial << ' ' << orbit.polar << ' ' << orbit.azimuthal << ' ' << orbit.K() << '\n';
/// ```
///
/// The conventions are those of kerrgeopy: an orbit with chi < 0 is that with -chi and -x.
/// Circular, equatorial and polar orbits, and chi = 0 or 1, are
/// ordinary input.
#pragma once

namespace periastron {

/// An orbit by its turning points, in Boyer-Lindquist coordinates.
struct InclinedKerrOrbit {
  double chi = 0;           ///< The hole's spin along the z axis, from -1 to 1.
  double semilatus = 0;     ///< p.
  double eccentricity = 0;  ///< e = (r_max - r_min)/(r_max + r_min).
  /// x = sin(theta_min), with the sign of L_z: 1 in the equator, 0 over the poles, negative if retrograde.
  double cos_inclination = 1;
};

/// Means over the orbit, in coordinate time.
struct InclinedKerrFrequencies {
  double radial = 0;     ///< M Omega_r.
  double polar = 0;      ///< M Omega_theta, always positive.
  double azimuthal = 0;  ///< M Omega_phi, about the hole's spin. A polar orbit counts as x > 0.
  /// The rate at which the node turns about z: Omega_phi - sign(x) Omega_theta, without cancellation.
  double nodal = 0;
  /// The frequency within the moving plane, Omega_theta + x nodal. In the equator it is |Omega_phi|.
  double in_plane = 0;
  /// The advance of the periastron within that plane, in turns for each radial period, without cancellation.
  double K_minus_1 = 0;

  double K() const { return 1 + K_minus_1; }              ///< in_plane/radial.
  double node_advance() const { return nodal / radial; }  ///< In turns for each radial period.
};

/// Throws DomainError for an orbit that is not bound and stable, and then names the separatrix.
InclinedKerrFrequencies inclined_kerr_frequencies(const InclinedKerrOrbit& orbit);

/// The least p of a stable orbit.
double kerr_separatrix(double chi, double eccentricity, double cos_inclination);

}  // namespace periastron

#ifndef PERIASTRON_COMPILED
#include "periastron/theory/impl/kerr_inclined.ipp"
#endif
