// The symmetric background W_SB (Le Tiec et al. 2013, section V C): the test-spin result made symmetric
// under exchange of the bodies. It has every spin effect to 2PN, and none of the terms in nu without spin.
#pragma once

#include <array>

#include "periastron/core/binary.hpp"
#include "periastron/core/frequency.hpp"
#include "periastron/core/scalar.hpp"
#include "periastron/theory/detail/w_model.hpp"
#include "periastron/theory/kerr.hpp"

namespace periastron {

/// The constants that symmetry leaves free. The defaults are the values that the PN series requires.
template <class T = double>
struct BackgroundParameters {
  T alpha = T(17);
  T beta = T(11);
  T gamma = T(0);
};

/// Kerr at chi_0, plus terms linear in nu, as a polynomial in Kerr's velocity u.
template <class T = double>
class Background : public detail::WModel<Background<T>, T> {
 public:
  explicit Background(const Binary<T>& binary, const BackgroundParameters<T>& parameters = {})
      : binary_(binary), kerr_(bounded(binary.chi_0())) {
    const auto& [alpha, beta, gamma] = parameters;
    const T nu = binary.symmetric_mass_ratio();
    const T chi_0 = binary.chi_0();
    const T chi_s = binary.chi_s();
    const T delta_chi_a = binary.mass_difference() * binary.chi_a();
    from_u3_ = {T(-4 * nu * chi_s), T(0),  //
                T(-nu * ((alpha + 28) * chi_s + alpha * delta_chi_a)),
                T(nu * ((beta + 44) * chi_s + beta * delta_chi_a) * chi_0),
                T(nu * ((gamma - 16) * chi_s + gamma * delta_chi_a) * chi_0 * chi_0)};
  }

  const Binary<T>& binary() const { return binary_; }

  T W_minus_1(const Frequency<T>& frequency) const {
    const T u = kerr_.velocity(frequency);
    return kerr_.W_minus_1_at_velocity(u) + u * u * u * detail::polynomial(from_u3_, u);
  }

 private:
  // Rounding can carry the mean of two extremal spins past 1. The shift keeps any derivatives.
  static T bounded(const T& chi) {
    const T value = T(static_cast<detail::Real<T>>(chi));
    if (chi > 1) return chi - (value - 1);
    if (chi < -1) return chi - (value + 1);
    return chi;
  }

  Binary<T> binary_;
  Kerr<T> kerr_;
  std::array<T, 5> from_u3_{};  // The coefficients of u^3 to u^7.
};

template <class T>
T background_W(const Binary<T>& binary, const Frequency<T>& frequency,
               const BackgroundParameters<T>& parameters = {}) {
  return Background<T>(binary, parameters).W(frequency);
}

template <class T>
T background_K(const Binary<T>& binary, const Frequency<T>& frequency,
               const BackgroundParameters<T>& parameters = {}) {
  return Background<T>(binary, parameters).K(frequency);
}

}  // namespace periastron
