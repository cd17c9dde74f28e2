// The post-Newtonian series for circular orbits and aligned spins, through 4.5PN, at any mass ratio.
//
// Truncate W, not K: W is nearly linear in x, and K has a pole at the last stable orbit.
//
//   pn_K(binary, frequency)                            W^(-1/2), with W to 4.5PN
//   pn_K_series(binary, frequency, paper_truncation)   the 3.5PN series of Le Tiec et al. 2013
#pragma once

#include <array>
#include <cmath>
#include <cstddef>

#include "periastron/core/binary.hpp"
#include "periastron/core/errors.hpp"
#include "periastron/core/frequency.hpp"
#include "periastron/core/scalar.hpp"
#include "periastron/theory/detail/pn_coefficients.hpp"
#include "periastron/theory/detail/w_model.hpp"

namespace periastron {

/// The value is the highest power of sqrt(x).
enum class PnOrder { newtonian = 0, pn_1 = 2, pn_1_5, pn_2, pn_2_5, pn_3, pn_3_5, pn_4, pn_4_5 };

/// The value is the highest power of the spins.
enum class SpinOrder { none, linear, quadratic, cubic, quartic };

struct PnTruncation {
  PnOrder order = PnOrder::pn_4_5;
  SpinOrder spin = SpinOrder::quartic;
};

/// The paper stops at 3.5PN, and drops the term cubic in spin.
inline constexpr PnTruncation paper_truncation{PnOrder::pn_3_5, SpinOrder::quadratic};

namespace detail {

/// A truncated series without its leading 1.
template <class T>
class PnPolynomial {
 public:
  PnPolynomial(const PnCoefficients<T>& series, const PnTruncation& truncation) {
    const auto order = static_cast<std::size_t>(truncation.order);
    const auto spin = static_cast<std::size_t>(truncation.spin);
    if (order >= pn_orders)
      throw_domain_error("twice the PN order", static_cast<int>(truncation.order), "0 to 9");
    if (spin >= pn_spin_orders)
      throw_domain_error("the spin order", static_cast<int>(truncation.spin), "0 to 4");
    for (std::size_t n = 2; n <= order; ++n) {
      for (std::size_t s = 0; s <= spin; ++s) from_x_[n - 2] += series.c[n][s];
    }
    has_tail_ = order >= pn_tail_order;
    tail_ = series.tail;
  }

  T operator()(const Frequency<T>& frequency) const {
    using std::log;
    const T x = frequency.x();
    T sum = polynomial(from_x_, frequency.sqrt_x());
    // ln x from m Omega, which does not wait for the cube root.
    if (has_tail_) sum += ratio<T>(2, 3) * tail_ * x * x * x * log(frequency.m_omega());
    return x * sum;
  }

 private:
  std::array<T, pn_orders - 2> from_x_{};
  T tail_ = T(0);
  bool has_tail_ = false;
};

}  // namespace detail

/// The truncated series of W, and K = W^(-1/2) with no further expansion.
template <class T = double>
class PostNewtonian : public detail::WModel<PostNewtonian<T>, T> {
 public:
  explicit PostNewtonian(const Binary<T>& binary, const PnTruncation& truncation = {})
      : series_(detail::pn_W_coefficients(binary), truncation) {}

  T W_minus_1(const Frequency<T>& frequency) const { return series_(frequency); }

 private:
  detail::PnPolynomial<T> series_;
};

/// The truncated series of K. A polynomial knows of no last stable orbit: it has a value at any frequency.
template <class T = double>
class PnKSeries {
 public:
  explicit PnKSeries(const Binary<T>& binary, const PnTruncation& truncation = {})
      : series_(detail::pn_K_coefficients(binary), truncation) {}

  T K(const Frequency<T>& frequency) const { return 1 + series_(frequency); }
  T K_minus_1(const Frequency<T>& frequency) const { return series_(frequency); }

 private:
  detail::PnPolynomial<T> series_;
};

template <class T>
T pn_W(const Binary<T>& binary, const Frequency<T>& frequency, const PnTruncation& truncation = {}) {
  return PostNewtonian<T>(binary, truncation).W(frequency);
}

template <class T>
T pn_K(const Binary<T>& binary, const Frequency<T>& frequency, const PnTruncation& truncation = {}) {
  return PostNewtonian<T>(binary, truncation).K(frequency);
}

template <class T>
T pn_K_series(const Binary<T>& binary, const Frequency<T>& frequency, const PnTruncation& truncation = {}) {
  return PnKSeries<T>(binary, truncation).K(frequency);
}

}  // namespace periastron
