/// @file
/// The conservative self-force on the periastron advance in Kerr: W = W_Kerr(x; chi) + (mu/M) W_GSF, where x
/// is made with M + mu (Le Tiec et al. 2013, Eq. (40)). It is the 8PN series plus one term in v^17 that gives
/// the published shift of the last stable orbit. It is derived, and is not numerical self-force data: see
/// docs/method/formulae.md.
///
/// ```cpp
/// const auto frequency = Frequency<>::from_m_omega(0.02);
/// const KerrSelfForce self_force(-0.5);
/// const double W_GSF = self_force.W_GSF(frequency), error = self_force.error(frequency);
/// ```
#pragma once

#include <algorithm>
#include <cmath>

#include "periastron/core/errors.hpp"
#include "periastron/core/frequency.hpp"
#include "periastron/core/scalar.hpp"
#include "periastron/theory/detail/anchored_self_force.hpp"
#include "periastron/theory/kerr.hpp"
#include "periastron/theory/self_force.hpp"

namespace periastron {

/// Called with a frequency it gives W_1, so that it is a term of an Expansion.
template <class T = double>
class KerrSelfForce {
 public:
  /// The largest |chi| at which the shift of the last stable orbit is published.
  static constexpr double max_spin = 0.9;

  /// Throws DomainError for a spin above max_spin in size.
  explicit KerrSelfForce(const T& chi)
      : kerr_(checked(chi)),
        anchored_(chi),
        m_omega_max_(std::min(anchored_.isco().m_omega(), detail::schwarzschild_isco<T>())) {}

  /// The range ends at Kerr's last stable orbit or at x = 1/6, whichever comes first.
  const T& m_omega_max() const { return m_omega_max_; }

  /// C in (M + mu) Omega = M Omega_Kerr (1 + C mu/M), at the last stable orbit.
  const T& last_stable_orbit_shift() const { return anchored_.shift(); }

  /// W_GSF. This and the next two throw DomainError outside the range.
  T W_GSF(const Frequency<T>& frequency) const { return anchored_(velocity(frequency)); }

  /// W_1, by Eq. (41).
  T operator()(const Frequency<T>& frequency) const {
    const T v = velocity(frequency);
    return anchored_(v) - detail::gsf_offset(kerr_.chi(), v, T(0));
  }

  /// An estimate of the absolute error of W_GSF and of W_1, not a bound: the largest change when the series
  /// stops at 6.5PN, 7PN or 7.5PN instead, with 1e-3 of the value at the last stable orbit added.
  T error(const Frequency<T>& frequency) const { return anchored_.error(velocity(frequency)); }

 private:
  static T checked(const T& chi) {
    if (!(std::abs(detail::to_double(chi)) <= max_spin + 1e-7)) {
      detail::throw_domain_error("chi", chi, "-0.9 to 0.9, where the Kerr self-force is known");
    }
    return chi;
  }

  T velocity(const Frequency<T>& frequency) const {
    if (!detail::in_range(frequency.m_omega(), T(0), m_omega_max_)) {
      detail::throw_out_of_range(frequency.m_omega(), T(0), m_omega_max_,
                                 "where the Kerr self-force is known");
    }
    return kerr_.velocity(frequency);
  }

  Kerr<T> kerr_;
  detail::AnchoredSelfForce<T> anchored_;
  T m_omega_max_;
};

}  // namespace periastron
