/// @file
/// An eccentricity that says which one it is, and the conversions between them.
///
/// ```cpp
/// const auto binary = Binary<>::from_mass_ratio(1);
/// const auto frequency = Frequency<>::from_m_omega(0.02);
/// const double e_gw = convert_eccentricity(binary, frequency, 0.1, EccentricityKind::gw);
/// const Prediction p = best(binary, frequency, {e_gw, EccentricityKind::gw});
/// ```
///
/// At m Omega = 0.02 the kinds differ by up to 40%, and K grows as the square, so the kind matters.
#pragma once

#include <string>
#include <string_view>

#include "periastron/core/binary.hpp"
#include "periastron/core/frequency.hpp"

namespace periastron {

/// All but `waveform` and `psi4` tend to Kepler's e on a wide orbit of small eccentricity.
enum class EccentricityKind {
  /// Half the first harmonic of ln Omega(t), in harmonic coordinates: what `measure` reports for an orbit.
  orbit,
  /// The same of the (2,2) strain's frequency: what `measure` reports for a strain.
  waveform,
  /// e_gw of gw_eccentricity, from the (2,2) strain's frequency at periastron and at apastron.
  gw,
  /// e_t of Kepler's equation, in harmonic coordinates. Pulsar timing's e is this, to within v^2/c^2.
  time,
  /// (r_max - r_min)/(r_max + r_min) in the effective-one-body coordinates, Boyer-Lindquist's for a test
  /// mass.
  turning_points,
  /// As `waveform`, of the (2,2) mode of Psi4 at infinity: what `measure` reports for Psi4.
  psi4
};

/// A bare number converts to one of the kind `orbit`.
class Eccentricity {
 public:
  /// Throws DomainError unless 0 <= value < 1.
  Eccentricity(double value = 0, EccentricityKind kind = EccentricityKind::orbit)
      : value_(value), kind_(kind) {
    detail::require_eccentricity(value);
  }

  double value() const { return value_; }          ///< The number.
  EccentricityKind kind() const { return kind_; }  ///< Its definition.

 private:
  double value_;
  EccentricityKind kind_;
};

/// Of any kind, the largest that is converted or predicted for. A wide orbit may have any e_t. The first
/// harmonics, `orbit` and `waveform`, level off near 0.6 as the orbit grows longer, and so name such an orbit
/// poorly. `psi4` ends where Psi4's frequency reaches zero at apastron, and `gw` where the strain's does.
inline constexpr double largest_eccentricity = 0.9;

/// `orbit`, `waveform`, `gw`, `time`, `turning-points` or `psi4`.
std::string to_string(EccentricityKind kind);

/// Throws InputError, with the list of names, for any other text.
EccentricityKind eccentricity_kind_from_string(std::string_view name);

/// Another eccentricity of the same conservative orbit of the calibrated Hamiltonian. docs/conventions.md
/// gives its accuracy. Throws DomainError above largest_eccentricity, and past the separatrix.
double convert_eccentricity(const Binary<>& binary, const Frequency<>& frequency, const Eccentricity& e,
                            EccentricityKind to);

}  // namespace periastron

#ifndef PERIASTRON_COMPILED
#include "periastron/theory/impl/eccentricity.ipp"
#endif
