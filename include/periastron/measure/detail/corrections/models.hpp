// The Hamiltonians that the corrections are taken from, and where they hold.
#pragma once

#include <optional>

#include "periastron/core/errors.hpp"
#include "periastron/theory/detail/slow_inspiral.hpp"
#include "periastron/theory/eob.hpp"

namespace periastron::detail {

/// The range of the corrections. tests/study measures their errors out to these limits.
namespace correction_limits {
/// Of (chirp rate) K^3, in which the radiation correction is a series. Here that correction is 1% of K.
inline constexpr double largest_expansion = 0.14;
/// K is about 3 here, and every correction diverges at W = 0.
inline constexpr double smallest_W = 0.1;
/// The quadrature's fixed grid, and the simulator that tests it, reach this far.
inline constexpr double largest_e = 0.5;
/// Below this the corrections are lost in rounding.
inline constexpr double lowest_m_omega = 1e-6;
/// Above this some spins leave the Hamiltonians with no circular orbit.
inline constexpr double highest_m_omega = 0.12;
}  // namespace correction_limits

/// One Hamiltonian, with the usual radiation reaction.
struct CorrectionModel {
  CorrectionModel(const Binary<>& binary, EobVariant variant)
      : eob(binary, variant),
        dynamics({binary, variant}, binary, Flux::post_newtonian, ReactionForce::harmonic),
        last_stable(eob.last_stable_orbit()) {}

  OrbitState circular(const Frequency<>& frequency) const {
    const auto orbit = eob.circular_orbit(frequency);
    return {orbit.separation, 0, orbit.angular_momentum};
  }

  SlowInspiral inspiral(const Frequency<>& frequency) const {
    return {dynamics, circular(frequency), eob.W(frequency)};
  }

  bool is_stable(const Frequency<>& frequency) const {
    return (!last_stable || frequency.m_omega() < last_stable->m_omega()) &&
           eob.W(frequency) > correction_limits::smallest_W;
  }

  Eob<> eob;
  RadiatingDynamics dynamics;
  std::optional<Frequency<>> last_stable;
};

/// The first gives each value, and the other two its error.
struct CorrectionModels {
  Binary<> binary;
  CorrectionModel calibrated{binary, EobVariant::calibrated};
  CorrectionModel uncalibrated{binary, EobVariant::uncalibrated};
  CorrectionModel three_pn{binary, EobVariant::three_pn};

  bool hold_at(const Frequency<>& frequency, double e) const {
    using namespace correction_limits;
    if (!(e >= 0)) throw_domain_error("e", e, "0 or more");
    return e <= largest_e && frequency.m_omega() >= lowest_m_omega &&
           frequency.m_omega() <= highest_m_omega && calibrated.is_stable(frequency) &&
           uncalibrated.is_stable(frequency) && three_pn.is_stable(frequency);
  }
};

}  // namespace periastron::detail
