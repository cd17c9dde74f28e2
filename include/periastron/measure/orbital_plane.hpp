/// @file
/// The moving plane of a precessing inspiral, and the spins as they are seen from it.
#pragma once

#include <complex>
#include <optional>

#include "periastron/core/estimate.hpp"
#include "periastron/core/run.hpp"

namespace periastron {

/// The plane at one time, averaged over an orbit. Its frame has z along the orbit's axis, and does not turn
/// about that axis.
struct PlaneSample {
  double t = 0;        ///< In units of the total mass.
  double phase = 0;    ///< The orbital phase.
  double m_omega = 0;  ///< The mean orbital frequency, roughly.
  /// The axis in the run's frame. Zero if the run does not show it, as with a lone (2,2) mode.
  Vector3 axis = {};
  /// x + i y of the axis's change in a radian of the orbit.
  std::complex<double> turning = {};
  /// Omega_prec/Omega_phi: the axis's rate about the cone that it follows at this moment. Empty where the
  /// plane hardly moves.
  std::optional<Estimate> precession = {};
  /// The two dimensionless spins in such a frame, where they are known. The heavier body's comes first.
  std::optional<SpinVectors> spins = {};

  /// Whether the run shows its axis.
  bool has_axis() const { return axis != Vector3{}; }
};

}  // namespace periastron
