/// @file
/// How the orbital plane and the two spins precess, averaged over a circular orbit.
///
/// ```cpp
/// const Precession precession(2);  // q
/// const SpinState start = {{0, 0, 1}, {0.6, 0, 0.3}, {0, 0.2, 0}};
/// const std::optional<double> m_omega_precession = precession.frequency(start,
/// Frequency<>::from_m_omega(0.02)); const SpinState later = precession.evolve(start, 0, 1000, [](double t) {
/// return 0.02 + 1e-6 * t; });
/// ```
///
/// The spin-orbit and spin-spin couplings are each kept to two orders beyond their first. The bodies are
/// black holes. Times are in units of m.
#pragma once

#include <functional>
#include <optional>

#include "periastron/core/frequency.hpp"
#include "periastron/core/time_series.hpp"

namespace periastron {

/// The three vectors that precess, in any one frame that does not turn.
struct SpinState {
  Vector3 axis = {0, 0, 1};  ///< The unit normal of the orbital plane, along r x v.
  Vector3 spin1 = {};        ///< S1/m1^2.
  Vector3 spin2 = {};        ///< S2/m2^2.
};

/// The precession equations of one mass ratio.
class Precession {
 public:
  /// q = m1/m2. The bodies keep their labels, also for q < 1. Throws DomainError unless q is positive.
  explicit Precession(double q);

  /// The time derivative of each vector.
  SpinState rates(const SpinState& state, const Frequency<>& frequency) const;

  /// m Omega_prec, the rate at which the axis goes round the cone that it follows at this moment. In Kerr it
  /// is Omega_phi - Omega_theta. Empty where the axis stands still.
  std::optional<double> frequency(const SpinState& state, const Frequency<>& frequency) const;

  /// The state at the time `to`, which may be the earlier, on an orbit whose mean frequency is m_omega(t).
  SpinState evolve(const SpinState& start, double from, double to,
                   const std::function<double(double)>& m_omega) const;

 private:
  double X1_, X2_;  // The mass fractions.
};

}  // namespace periastron

#ifndef PERIASTRON_COMPILED
#include "periastron/theory/impl/precession.ipp"
#endif
