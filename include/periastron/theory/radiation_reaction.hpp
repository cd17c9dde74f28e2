/// @file
/// The choices of radiation reaction. docs/simulating.md gives their equations.
#pragma once

namespace periastron {

/// How fast a circular orbit loses energy.
enum class Flux {
  post_newtonian,  ///< The Taylor series to 3.5PN, with spins to 3PN.
  quadrupole,      ///< Its leading term, which is 10% to 20% larger.
};

/// How that loss is shared between the radial and tangential forces, on an orbit that is not circular.
enum class ReactionForce {
  harmonic,       ///< The 2.5PN force in harmonic coordinates.
  burke_thorne,   ///< The same physics in the Burke-Thorne gauge.
  quasi_circular  ///< The circular flux at the instantaneous frequency, directed against the momentum.
};

}  // namespace periastron
