// The one post-Newtonian series of the library: W through 4.5PN. The series of K is computed from it.
// To 3.5PN and second order in spin it is Eq. (10) of Le Tiec et al. 2013. The rest is derived, by expanding
// the Hamiltonian of eob_hamiltonian.hpp and, for W[9][3], from the scattering angle: see
// docs/method/formulae.md.
#pragma once

#include <array>
#include <cmath>
#include <cstddef>

#include "periastron/core/binary.hpp"
#include "periastron/core/frequency.hpp"
#include "periastron/core/scalar.hpp"
#include "periastron/theory/detail/spin_terms.hpp"

namespace periastron::detail {

inline constexpr std::size_t pn_orders = 10;
inline constexpr std::size_t pn_spin_orders = 5;
inline constexpr std::size_t pn_tail_order = 8;

/// The sum of c[n][s] x^(n/2), where s is the order in spin, plus tail x^4 ln x.
template <class T>
struct PnCoefficients {
  PnCoefficients() { c.fill(zeros<T, pn_spin_orders>()); }
  std::array<std::array<T, pn_spin_orders>, pn_orders> c;
  T tail = T(0);
};

template <class T>
PnCoefficients<T> pn_W_coefficients(const SpinTerms<T>& terms) {
  const auto r = [](long long numerator, long long denominator) { return ratio<T>(numerator, denominator); };
  const auto& [nu, ap, dm, am2] = terms;
  const T nu2 = nu * nu;
  const T nu3 = nu2 * nu;
  const T ap2 = ap * ap;
  const T pi2 = pi<T>() * pi<T>();

  PnCoefficients<T> series;
  auto& W = series.c;
  // clang-format off
  W[0][0] = T(1);
  W[2][0] = T(-6);
  W[3][1] = 7 * ap + dm;
  W[4][0] = 14 * nu;
  W[4][2] = -3 * ap2;
  W[5][1] = -(11 + 16 * nu) * ap + (7 - nu) * dm;
  W[6][0] = (r(397, 2) - r(123, 16) * pi2) * nu - 14 * nu2;
  W[6][2] = (r(37, 2) + 5 * nu) * ap2 - 11 * ap * dm + (r(1, 2) + 4 * nu) * am2;
  W[7][1] = (r(-284, 3) * nu + r(43, 3) * nu2) * ap + (r(-329, 12) * nu + nu2 / 3) * dm;
  W[7][3] = -8 * ap2 * ap + 4 * ap2 * dm;
  W[8][0] = (r(-215729, 180) + r(58265, 1536) * pi2 + r(5024, 15) * euler_gamma<T>()
             + r(1184, 15) * log_of<T>(2) + r(2916, 5) * log_of<T>(3)) * nu
          + (r(-4223, 6) + r(451, 16) * pi2) * nu2 + r(196, 27) * nu3;
  series.tail = r(2512, 15) * nu;
  W[8][2] = (r(-289, 12) + r(251, 12) * nu - r(10, 3) * nu2) * ap2
          + (r(179, 6) + r(118, 3) * nu) * ap * dm
          + (r(-109, 12) + r(27, 2) * nu - r(26, 3) * nu2) * am2;
  W[9][1] = ((r(6055, 36) - r(28, 3) * pi2) * nu + 398 * nu2 - 6 * nu3) * ap
          + (-(r(7657, 72) + r(325, 48) * pi2) * nu + r(199, 4) * nu2) * dm;
  W[9][3] = (r(163, 4) - 12 * nu) * ap2 * ap - (r(177, 4) + 13 * nu) * ap2 * dm
          + (r(45, 4) - 45 * nu) * ap * am2 + (r(1, 4) - 3 * nu) * dm * am2;
  // clang-format on
  return series;
}

/// K = W^(-1/2), order by order, from 2 W K' + W' K = 0. The logarithm would first mix with others at 5PN.
template <class T>
PnCoefficients<T> pn_K_coefficients(const SpinTerms<T>& terms) {
  const PnCoefficients<T> W = pn_W_coefficients(terms);
  PnCoefficients<T> K;
  K.c[0][0] = T(1);
  for (std::size_t n = 2; n < pn_orders; ++n) {
    for (std::size_t s = n % 2; 2 * s <= n + 1 && s < pn_spin_orders; s += 2) {
      T sum = T(0);
      for (std::size_t k = 2; k <= n; ++k) {
        for (std::size_t j = k % 2; j <= s; j += 2) {
          sum += ratio<T>(static_cast<long long>(2 * n - k), 1) * W.c[k][j] * K.c[n - k][s - j];
        }
      }
      K.c[n][s] = sum / ratio<T>(-2 * static_cast<long long>(n), 1);
    }
  }
  K.tail = -W.tail / 2;
  return K;
}

/// A truncated series without its leading 1.
template <class T>
class PnPolynomial {
 public:
  template <class Truncation>
  PnPolynomial(const PnCoefficients<T>& series, const Truncation& truncation) {
    const auto order = static_cast<std::size_t>(truncation.order);
    const auto spin = static_cast<std::size_t>(truncation.spin);
    if (order >= pn_orders) throw_domain_error("twice the PN order", static_cast<int>(order), "0 to 9");
    if (spin >= pn_spin_orders) throw_domain_error("the spin order", static_cast<int>(spin), "0 to 4");
    for (std::size_t n = 2; n <= order; ++n) {
      for (std::size_t s = 0; s <= spin; ++s) from_x_[n - 2] += series.c[n][s];
    }
    has_tail_ = order >= pn_tail_order;
    tail_ = series.tail;
  }

  const std::array<T, pn_orders - 2>& from_x() const { return from_x_; }
  bool has_tail() const { return has_tail_; }

  T operator()(const Frequency<T>& frequency) const {
    using std::log;
    const T x = frequency.x();
    T sum = polynomial(from_x_, frequency.sqrt_x());
    // ln x from m Omega, which does not wait for the cube root.
    if (has_tail_) sum += ratio<T>(2, 3) * tail_ * x * x * x * log(frequency.m_omega());
    return x * sum;
  }

 private:
  std::array<T, pn_orders - 2> from_x_ = zeros<T, pn_orders - 2>();
  T tail_ = T(0);
  bool has_tail_ = false;
};

}  // namespace periastron::detail
