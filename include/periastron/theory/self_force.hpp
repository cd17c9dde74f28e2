/// @file
/// The first-order term W_1 of the expansion in nu, and the self-force term W_GSF that follows from it
/// (Le Tiec et al. 2013, sections VI B and VI C).
///
/// ```cpp
/// const auto frequency = Frequency<>::from_m_omega(0.02);
/// const double rho = SchwarzschildW1<>()(frequency);
/// const double W_GSF = gsf_from_W1(-0.5, frequency, RationalW1<>::spin_down()(frequency));
/// ```
#pragma once

#include <array>
#include <cmath>
#include <limits>

#include "periastron/core/errors.hpp"
#include "periastron/core/frequency.hpp"
#include "periastron/core/scalar.hpp"
#include "periastron/theory/background.hpp"
#include "periastron/theory/detail/self_force_terms.hpp"
#include "periastron/theory/kerr.hpp"

namespace periastron {

/// Eq. (37): W_1 = 14 x^2 (1 + c1 x)/(1 + c2 x + c3 x^2), on the range in which it was fitted.
/// The coefficients are nearly degenerate: compare curves, not coefficients.
template <class T = double>
struct RationalW1 {
  T c1;           ///< Of x in the numerator.
  T c2;           ///< Of x in the denominator.
  T c3;           ///< Of x^2 in the denominator.
  T m_omega_min;  ///< Where the range starts.
  T m_omega_max;  ///< Where it ends.

  /// The fit to the Schwarzschild self-force that the paper quotes, good to 2.5e-3 for 6 < 1/x < 80.
  /// It tends to the exact 14 x^2 at wider separations, so its range starts at zero.
  static RationalW1 self_force() {
    return {detail::ratio<T>(133687, 10000), detail::ratio<T>(460958, 100000),
            detail::ratio<T>(-947696, 100000), T(0), detail::schwarzschild_isco<T>()};
  }

  /// The paper's "ns" fit to simulations without spin, Eq. (38).
  static RationalW1 non_spinning() {
    return {detail::ratio<T>(-54022, 10000), detail::ratio<T>(-111172, 10000),
            detail::ratio<T>(388701, 10000), detail::ratio<T>(12, 1000), detail::ratio<T>(41, 1000)};
  }

  /// The paper's "down" fit to simulations with chi1 = -0.5 and chi2 = 0, Eq. (39).
  static RationalW1 spin_down() {
    return {detail::ratio<T>(11973, 10000), detail::ratio<T>(-688457, 100000),
            detail::ratio<T>(373406, 10000), detail::ratio<T>(12, 1000), detail::ratio<T>(36, 1000)};
  }

  /// Whether the frequency is in the range.
  bool covers(const Frequency<T>& frequency) const {
    return detail::in_range(frequency.m_omega(), m_omega_min, m_omega_max);
  }

  /// The same curve, with no limit on the frequency.
  RationalW1 extrapolated() const {
    return {c1, c2, c3, T(0), T(std::numeric_limits<detail::Real<T>>::max())};
  }

  /// Throws DomainError outside the range.
  T operator()(const Frequency<T>& frequency) const {
    if (!covers(frequency)) {
      detail::throw_out_of_range(frequency.m_omega(), m_omega_min, m_omega_max, "where W_1 was fitted");
    }
    const T x = frequency.x();
    return 14 * x * x * (1 + c1 * x) / (1 + x * (c2 + c3 * x));
  }
};

/// rho(x) in W = 1 - 6x + nu rho(x): the Schwarzschild self-force, and W_1 without spin, for x <= 1/6.
/// It is the 5.5PN series plus a remainder, fitted to numerical self-force results and exact at x = 1/6. Its
/// error is 1e-6 at x = 0.05, below 4e-5 up to 1/7.5, 1e-4 at 1/7 and 3e-4 at 1/6.5: see
/// docs/method/formulae.md.
template <class T = double>
struct SchwarzschildW1 {
  /// Throws DomainError above x = 1/6.
  T operator()(const Frequency<T>& frequency) const {
    using std::log;
    const T highest = detail::schwarzschild_isco<T>();
    if (!detail::in_range(frequency.m_omega(), T(0), highest)) {
      detail::throw_out_of_range(frequency.m_omega(), T(0), highest, "where rho(x) is known");
    }
    return detail::rho(frequency.sqrt_x(), T(detail::ratio<T>(2, 3) * log(frequency.m_omega())));
  }
};

/// W_GSF in W = W_Kerr(x; chi) + (mu/M) W_GSF, Eqs. (40) and (41), where x is made with M + mu, from
/// W_1 at that frequency and spin. gamma is that of the background against which W_1 was measured.
template <class T>
T gsf_from_W1(const detail::Same<T>& chi, const Frequency<T>& frequency, const detail::Same<T>& W1,
              const detail::Same<T>& gamma = BackgroundParameters<T>().gamma) {
  return W1 + detail::gsf_offset(chi, Kerr<T>(chi).velocity(frequency), gamma);
}

}  // namespace periastron
