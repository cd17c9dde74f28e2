/// @file
/// The paper's expansion in the symmetric mass ratio, carried to second order (Le Tiec et al. 2013, Eq.
/// (35)):
///
///     W = W_SB + nu W_1 + nu^2 W_2
///
/// ```cpp
/// const SecondOrder model(Binary<>::from_mass_ratio(3, 0.5, 0));
/// const auto frequency = Frequency<>::from_m_omega(0.02);
/// const double K = model.K(frequency), W_2 = model.W_2(frequency), error_of_W = model.error(frequency);
/// ```
///
/// W_SB holds Kerr and the test spin. W_1 is the Kerr self-force at the spin chi_0. W_2 is what the 4.5PN
/// series has beyond those two, plus a remainder of three terms that is fitted to eight simulations of equal
/// masses without spin. So the model is exact through 4.5PN at any mass ratio, and through first order in nu
/// within the self-force's error. It is made for frequencies up to m_omega_max(). `best` is this model there.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>

#include "periastron/core/binary.hpp"
#include "periastron/core/frequency.hpp"
#include "periastron/theory/background.hpp"
#include "periastron/theory/detail/first_order_term.hpp"
#include "periastron/theory/detail/second_order_fit.hpp"
#include "periastron/theory/detail/w_model.hpp"
#include "periastron/theory/kerr.hpp"

namespace periastron {

/// Has W, K and K_minus_1 of a frequency, and each term of the expansion with its error.
template <class T = double>
class SecondOrder : public detail::WModel<SecondOrder<T>, T> {
 public:
  /// For any spins.
  explicit SecondOrder(const Binary<T>& binary)
      : background_(binary),
        kerr_(binary.chi_0()),
        first_order_(binary.chi_0()),
        from_v5_(post_newtonian_terms(binary)),
        m_omega_max_(std::min(kerr_.last_stable_orbit().m_omega(), detail::schwarzschild_isco<T>())) {}

  /// Kerr's last stable orbit or x = 1/6, whichever comes first. Beyond it the errors are not estimates.
  const T& m_omega_max() const { return m_omega_max_; }

  /// W - 1, to full relative precision.
  T W_minus_1(const Frequency<T>& frequency) const {
    return background_.W_minus_1(frequency) + nu() * (W_1(frequency) + nu() * W_2(frequency));
  }

  /// The symmetric background.
  T W_SB(const Frequency<T>& frequency) const { return background_.W(frequency); }

  /// The self-force term of a hole with the spin chi_0, as in KerrSelfForce.
  T W_GSF(const Frequency<T>& frequency) const { return first_order_.W_GSF(kerr_.velocity(frequency)); }

  /// W_1, by Eq. (41). Without spin it is rho(x).
  T W_1(const Frequency<T>& frequency) const {
    const T v = kerr_.velocity(frequency);
    return first_order_.W_GSF(v) - detail::gsf_offset(kerr_.chi(), v, T(0));
  }

  /// W_2. It holds the small terms of higher order too, and so is (W - W_SB - nu W_1)/nu^2.
  T W_2(const Frequency<T>& frequency) const {
    std::array<T, 3> remainder;
    for (std::size_t i = 0; i < remainder.size(); ++i)
      remainder[i] = detail::fitted<T>(detail::second_order_fit::coefficients[i]);
    return W_2_pn(frequency) + x_to_the_5(frequency) * detail::polynomial(remainder, T(6 * frequency.x()));
  }

  /// The part of W_2 that the 4.5PN series gives, and that owes nothing to simulations.
  T W_2_pn(const Frequency<T>& frequency) const {
    return frequency.x() * frequency.m_omega() * detail::polynomial(from_v5_, frequency.sqrt_x());
  }

  /// The error of W_1 and of W_GSF. This and the next two are estimates of one standard deviation.
  T W_1_error(const Frequency<T>& frequency) const { return first_order_.error(kerr_.velocity(frequency)); }

  /// The error of W_2: that of the fit, and the size of the first terms that the fitted binary does not test.
  T W_2_error(const Frequency<T>& frequency) const {
    using std::sqrt;
    const Binary<T>& binary = background_.binary();
    const T y = 6 * frequency.x();
    const std::array<T, 3> powers = {T(1), y, T(y * y)};
    T variance = T(0);
    for (std::size_t i = 0; i < powers.size(); ++i) {
      for (std::size_t j = 0; j < powers.size(); ++j)
        variance += detail::fitted<T>(detail::second_order_fit::covariance[i][j]) * powers[i] * powers[j];
    }
    const T by_mass_ratio = next_in_nu * (detail::ratio<T>(1, 4) - nu());
    const T spin_squared = binary.chi_0() * binary.chi_0() / 2 +
                           (binary.chi1() * binary.chi1() + binary.chi2() * binary.chi2()) / 4;
    const T by_spin_spin = next_spin_spin * spin_squared;
    variance += by_mass_ratio * by_mass_ratio + by_spin_spin * by_spin_spin +
                next_spin_orbit * (next_spin_orbit * spin_squared) * frequency.x();
    return x_to_the_5(frequency) * sqrt(variance);
  }

  /// The error of W.
  T error(const Frequency<T>& frequency) const {
    using std::sqrt;
    const T first = W_1_error(frequency), second = nu() * W_2_error(frequency);
    return nu() * sqrt(T(first * first + second * second));
  }

 private:
  // The coefficients of the first unknown terms of W_2. Each is about five times the last known one of its
  // kind.
  static constexpr int next_in_nu = 2000;       // Of nu x^5, by the term -425 x^4.
  static constexpr int next_spin_spin = 1500;   // Of chi^2 x^5, after -223 chi^2 x^4.
  static constexpr int next_spin_orbit = 6000;  // Of chi x^5.5, after 1140 chi x^4.5.

  /// The terms of order nu^2 and higher of pn_coefficients.hpp, at fixed chi_0, chi_s and chi_a, over nu^2.
  static std::array<T, 5> post_newtonian_terms(const Binary<T>& binary) {
    const auto r = [](long long p, long long q) { return detail::ratio<T>(p, q); };
    const T nu = binary.symmetric_mass_ratio(), pi2 = detail::pi<T>() * detail::pi<T>();
    const T a = binary.chi_0(), s = binary.chi_s(), c = binary.chi_a() * binary.chi_a();
    // clang-format off
    return {T(4 * s),
            T(-14 + 16 * a * (a - 2 * s) + (8 + 64 * nu) * c),
            T((44 * a + (329 - 4 * nu) * s) / 3),
            T(r(451, 16) * pi2 - r(4223, 6) + r(196, 27) * nu + (42 - r(104, 3) * nu) * a * a
              + (208 * nu - 796) * a * s / 3 + (nu * (648 - 416 * nu) - 436) * c / 3),
            T((r(1791, 4) - 6 * nu) * a + (r(7657, 18) + r(325, 12) * pi2 - 199 * nu) * s - 192 * a * a * a
              + (444 + 48 * nu) * a * a * s + (8 - 96 * nu) * a * s * s
              + ((184 - 768 * nu) * a + nu * (192 * nu - 16) * s) * c)};
    // clang-format on
  }

  static T x_to_the_5(const Frequency<T>& frequency) {
    const T x = frequency.x();
    return (x * x) * (x * x) * x;
  }

  T nu() const { return background_.binary().symmetric_mass_ratio(); }

  Background<T> background_;
  Kerr<T> kerr_;
  detail::FirstOrderTerm<T> first_order_;
  std::array<T, 5> from_v5_;  // The coefficients of x^2.5 to x^4.5.
  T m_omega_max_;
};

/// W to second order in nu.
template <class T>
T second_order_W(const Binary<T>& binary, const Frequency<T>& frequency) {
  return SecondOrder<T>(binary).W(frequency);
}

/// Its K. Throws DomainError past the last stable orbit.
template <class T>
T second_order_K(const Binary<T>& binary, const Frequency<T>& frequency) {
  return SecondOrder<T>(binary).K(frequency);
}

}  // namespace periastron
