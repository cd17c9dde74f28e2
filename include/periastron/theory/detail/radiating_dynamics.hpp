// Radiation reaction on a planar effective-one-body orbit. Time is in units of m.
#pragma once

#include <cmath>

#include "periastron/core/binary.hpp"
#include "periastron/core/scalar.hpp"
#include "periastron/theory/detail/eob_dynamics.hpp"
#include "periastron/theory/detail/radiation.hpp"
#include "periastron/theory/radiation_reaction.hpp"

namespace periastron::detail {

/// Hamilton's equations with a reaction force.
class RadiatingDynamics {
 public:
  RadiatingDynamics(const ConservativeDynamics& conservative, const Binary<>& binary, Flux flux,
                    ReactionForce force)
      : conservative_(conservative),
        series_(binary),
        flux_(flux),
        force_(force),
        nu_(binary.symmetric_mass_ratio()),
        spin_((7 * binary.chi_0() + binary.mass_difference() * binary.chi_minus()) / 12) {}

  const ConservativeDynamics& conservative() const { return conservative_; }

  /// `factor` multiplies the radiation reaction.
  OrbitRates rates(const Radius& at, double p_r, double L, double factor) const {
    OrbitRates rates = conservative_.rates(at, p_r, L);
    if (factor == 0) return rates;
    const double omega = rates.omega;
    if (force_ == ReactionForce::quasi_circular) {
      const double x = cube_root(omega * omega);
      rates.L = -32.0 / 5 * nu_ * factor * flux(x) * omega * x * x;
      rates.p_r += rates.L * p_r / L;
      return rates;
    }
    // The acceleration (8/5)(nu/r^3)(A dr/dt n - B v) of Iyer and Will, Phys. Rev. Lett. 70, 113 (1993), in
    // two of its gauges (recalled; the tests check Peters' chirp and decay of e). 1/r is replaced by the x of
    // a circular orbit there, to 1.5PN.
    const double u = at.u.value;
    const double x = u / (1 + u * (spin_ * std::sqrt(u) - nu_ / 3));
    const double radial = rates.r * rates.r;
    const double v2 = omega * omega / (x * x) + radial;
    const bool harmonic = force_ == ReactionForce::harmonic;
    const double A = harmonic ? 3 * v2 + 17 * x / 3 : 18 * v2 + 2 * x / 3 - 25 * radial;
    const double B = harmonic ? v2 + 3 * x : 6 * v2 - 2 * x - 15 * radial;
    const double strength = 8.0 / 5 * nu_ * factor * flux(x) * x;
    rates.L = -strength * B * omega;
    rates.p_r += strength * x * x * (A - B) * rates.r;
    return rates;
  }

 private:
  double flux(double x) const { return flux_ == Flux::quadrupole ? 1 : series_(x); }

  ConservativeDynamics conservative_;
  FluxSeries series_;
  Flux flux_;
  ReactionForce force_;
  double nu_;
  double spin_;  ///< Of x^(3/2) in 1/(r x), on a circular orbit.
};

}  // namespace periastron::detail
