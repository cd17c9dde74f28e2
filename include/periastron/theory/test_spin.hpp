/// @file
/// A spinning test body on a circular equatorial orbit in Kerr, with its spin along the orbital axis.
/// The heavier body is the hole, the frequency is read as M Omega, and s = (m2/m1) chi2.
///
/// ```cpp
/// const auto frequency = Frequency<>::from_m_omega(0.02);
/// const double K = test_spin_K(Binary<>::from_mass_ratio(100, 0.5, 0.9), frequency);
/// ```
#pragma once

#include <array>

#include "periastron/core/binary.hpp"
#include "periastron/core/frequency.hpp"
#include "periastron/core/scalar.hpp"
#include "periastron/theory/detail/w_model.hpp"
#include "periastron/theory/kerr.hpp"

namespace periastron {

/// The highest power of s.
enum class TestSpinOrder {
  linear,    ///< Le Tiec et al. 2013, Eq. (24).
  quadratic  ///< Derived from the radial action of a pole-dipole-quadrupole body: see
             ///< docs/method/formulae.md.
};

/// Has W, K and K_minus_1 of a frequency. It lacks the self-force, which is of the same order in m2/m1 as s.
template <class T = double>
class TestSpin : public detail::WModel<TestSpin<T>, T> {
 public:
  /// `quadrupole` is the body's spin-induced quadrupole constant C_Q, 1 for a black hole.
  /// Other values have had no outside check.
  explicit TestSpin(const Binary<T>& binary, TestSpinOrder order = TestSpinOrder::linear,
                    const T& quadrupole = T(1))
      : kerr_(binary) {
    const T& a = binary.chi1();
    const T a2 = a * a;
    const T s = binary.chi2() * binary.mass2() / binary.mass1();
    const T ss = order == TestSpinOrder::quadratic ? T(s * s) : T(0);
    const T qss = quadrupole * ss;
    // clang-format off
    from_v3_ = {T(  6 * s),
                T( -6 * a * s                            -  3 * qss),
                T(-18 * s),
                T( 30 * a * s  +  30 * ss),
                T(-12 * a2 * s -  60 * a * ss            + 36 * a * qss),
                T(               (30 * a2 - 75) * ss     + (12 - 30 * a2) * qss),
                T(               180 * a * ss            - 84 * a * qss),
                T(              -120 * a2 * ss           + 84 * a2 * qss),
                T(0),
                T(                15 * a2 * a2 * ss      - 15 * a2 * a2 * qss)};
    // clang-format on
  }

  /// W - 1, to full relative precision.
  T W_minus_1(const Frequency<T>& frequency) const {
    const T v = kerr_.velocity(frequency);
    return kerr_.W_minus_1_at_velocity(v) + v * v * v * detail::polynomial(from_v3_, v);
  }

 private:
  Kerr<T> kerr_;
  std::array<T, 10> from_v3_;  // The coefficients of v^3 to v^12.
};

/// W of a spinning black hole as a test body.
template <class T>
T test_spin_W(const Binary<T>& binary, const Frequency<T>& frequency,
              TestSpinOrder order = TestSpinOrder::linear) {
  return TestSpin<T>(binary, order).W(frequency);
}

/// Its K. Throws DomainError past the last stable orbit.
template <class T>
T test_spin_K(const Binary<T>& binary, const Frequency<T>& frequency,
              TestSpinOrder order = TestSpinOrder::linear) {
  return TestSpin<T>(binary, order).K(frequency);
}

/// Eq. (25) of the paper: the linear test-spin W expanded to 3.5PN, in y = (M Omega)^(2/3).
template <class T>
T test_spin_pn_W(const Binary<T>& binary, const Frequency<T>& frequency) {
  const T& a = binary.chi1();
  const T s = binary.chi2() * binary.mass2() / binary.mass1();
  const std::array<T, 6> from_y = {T(-6),
                                   T(8 * a + 6 * s),
                                   T(-(3 * a + 6 * s) * a),
                                   T(-(4 * a + 18 * s)),
                                   T((8 * a + 36 * s) * a),
                                   T(-(4 * a + 20 * s) * a * a)};
  return 1 + frequency.x() * detail::polynomial(from_y, frequency.sqrt_x());
}

}  // namespace periastron
