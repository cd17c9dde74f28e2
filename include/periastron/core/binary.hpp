// The masses and aligned spins of a binary, as a type, so that nu cannot be passed for q.
#pragma once

#include <cmath>
#include <utility>

#include "periastron/core/errors.hpp"
#include "periastron/core/scalar.hpp"

namespace periastron {

/// Two black holes of total mass 1. A spin chi is S/m^2, positive along the orbital angular momentum.
/// Body 1 is always the heavier: q < 1 is the same binary relabelled, spins included.
template <class T = double>
class Binary {
 public:
  /// q = m1/m2.
  static Binary from_mass_ratio(const T& q, const T& chi1 = T(0), const T& chi2 = T(0)) {
    detail::require_positive("q", q);
    return from_masses(q, T(1), chi1, chi2);
  }

  /// Christodoulou masses, in any unit.
  static Binary from_masses(const T& m1, const T& m2, const T& chi1 = T(0), const T& chi2 = T(0)) {
    detail::require_positive("m1", m1);
    detail::require_positive("m2", m2);
    require_spins(chi1, chi2);
    const T m = m1 + m2;
    detail::require_positive("m1 + m2", m);
    if (m1 < m2) return Binary(T(m2 / m), T(m1 / m), T((m2 - m1) / m), chi2, chi1);
    return Binary(T(m1 / m), T(m2 / m), T((m1 - m2) / m), chi1, chi2);
  }

  /// nu = m1 m2/m^2, from 0 (a test mass) to 1/4. chi1 is the heavier body's spin.
  static Binary from_symmetric_mass_ratio(const T& nu, const T& chi1 = T(0), const T& chi2 = T(0)) {
    using std::sqrt;
    if (!(nu >= 0 && 4 * nu <= 1)) detail::throw_domain_error("nu", nu, "0 to 1/4");
    require_spins(chi1, chi2);
    const T delta = sqrt(T(1 - 4 * nu));
    return Binary(T((1 + delta) / 2), T(2 * nu / (1 + delta)), delta, chi1, chi2);
  }

  /// m1/m and m2/m.
  const T& mass1() const { return mass1_; }
  const T& mass2() const { return mass2_; }
  const T& chi1() const { return chi1_; }
  const T& chi2() const { return chi2_; }

  /// q = m1/m2 >= 1.
  T mass_ratio() const { return mass1_ / mass2_; }
  T symmetric_mass_ratio() const { return mass1_ * mass2_; }
  /// Delta = (m1 - m2)/m >= 0.
  const T& mass_difference() const { return delta_; }

  T chi_s() const { return (chi1_ + chi2_) / 2; }
  T chi_a() const { return (chi1_ - chi2_) / 2; }
  /// (m1 chi1 + m2 chi2)/m = chi_s + Delta chi_a: the paper's chi_0, and a_+ of later work.
  T chi_0() const { return mass1_ * chi1_ + mass2_ * chi2_; }
  /// (m1 chi1 - m2 chi2)/m: a_- of later work.
  T chi_minus() const { return mass1_ * chi1_ - mass2_ * chi2_; }

 private:
  Binary(T mass1, T mass2, T delta, T chi1, T chi2)
      : mass1_(std::move(mass1)),
        mass2_(std::move(mass2)),
        delta_(std::move(delta)),
        chi1_(std::move(chi1)),
        chi2_(std::move(chi2)) {}

  static void require_spins(const T& chi1, const T& chi2) {
    detail::require_spin("chi1", chi1);
    detail::require_spin("chi2", chi2);
  }

  T mass1_;
  T mass2_;
  T delta_;
  T chi1_;
  T chi2_;
};

}  // namespace periastron
