/// @file
/// The post-Newtonian series for circular orbits and aligned spins, through 4.5PN, at any mass ratio.
/// Truncate W, not K: W is nearly linear in x, and K has a pole at the last stable orbit.
///
/// ```cpp
/// const auto binary = Binary<>::from_mass_ratio(3, 0.5, 0);
/// const auto frequency = Frequency<>::from_m_omega(0.02);
/// const double K = pn_K(binary, frequency);                           // W^(-1/2), with W to 4.5PN
/// const double paper = pn_K_series(binary, frequency, paper_truncation);  // Le Tiec et al. 2013, Eq. (8)
/// ```
#pragma once

#include <algorithm>
#include <array>

#include "periastron/core/binary.hpp"
#include "periastron/core/errors.hpp"
#include "periastron/core/frequency.hpp"
#include "periastron/core/scalar.hpp"
#include "periastron/theory/detail/pn_coefficients.hpp"
#include "periastron/theory/detail/w_model.hpp"

namespace periastron {

/// The value is the highest power of sqrt(x).
enum class PnOrder {
  newtonian = 0,  ///< K = 1.
  pn_1 = 2,       ///< x.
  pn_1_5,         ///< x^(3/2).
  pn_2,           ///< x^2.
  pn_2_5,         ///< x^(5/2).
  pn_3,           ///< x^3.
  pn_3_5,         ///< x^(7/2).
  pn_4,           ///< x^4, with its logarithm.
  pn_4_5          ///< x^(9/2).
};

/// The value is the highest power of the spins.
enum class SpinOrder {
  none,       ///< No spin.
  linear,     ///< Spin-orbit.
  quadratic,  ///< Spin-spin.
  cubic,      ///< From 3.5PN.
  quartic     ///< All that there is through 4.5PN.
};

/// Where a series stops.
struct PnTruncation {
  PnOrder order = PnOrder::pn_4_5;      ///< In x.
  SpinOrder spin = SpinOrder::quartic;  ///< In the spins.
};

/// The paper stops at 3.5PN, and drops the term cubic in spin.
inline constexpr PnTruncation paper_truncation{PnOrder::pn_3_5, SpinOrder::quadratic};

/// The truncated series of W, and K = W^(-1/2) with no further expansion.
template <class T = double>
class PostNewtonian : public detail::WModel<PostNewtonian<T>, T> {
 public:
  /// Computes the coefficients, once.
  explicit PostNewtonian(const Binary<T>& binary, const PnTruncation& truncation = {})
      : series_(detail::pn_W_coefficients(detail::spin_terms(binary)), truncation) {}

  /// W - 1, to full relative precision.
  T W_minus_1(const Frequency<T>& frequency) const { return series_(frequency); }

 private:
  detail::PnPolynomial<T> series_;
};

/// The truncated series of K. A polynomial knows of no last stable orbit: it has a value at any frequency.
template <class T = double>
class PnKSeries {
 public:
  /// Computes the coefficients, once.
  explicit PnKSeries(const Binary<T>& binary, const PnTruncation& truncation = {})
      : series_(detail::pn_K_coefficients(detail::spin_terms(binary)), truncation) {}

  /// The sum of the series.
  T K(const Frequency<T>& frequency) const { return 1 + series_(frequency); }
  /// K - 1, to full relative precision.
  T K_minus_1(const Frequency<T>& frequency) const { return series_(frequency); }

 private:
  detail::PnPolynomial<T> series_;
};

/// A series as the sum of (plain[n] + logarithm[n] ln x) x^(n/2), for n from 0 to 9.
template <class T = double>
struct PnSeriesCoefficients {
  std::array<T, detail::pn_orders> plain;      ///< Those that a truncation leaves out are 0.
  std::array<T, detail::pn_orders> logarithm;  ///< Only that of x^4 is not 0.
};

namespace detail {

template <class T>
PnSeriesCoefficients<T> summed_over_spins(const PnCoefficients<T>& series, const PnTruncation& truncation) {
  const PnPolynomial<T> kept(series, truncation);
  PnSeriesCoefficients<T> result{zeros<T, pn_orders>(), zeros<T, pn_orders>()};
  result.plain[0] = T(1);
  std::copy(kept.from_x().begin(), kept.from_x().end(), result.plain.begin() + 2);
  if (kept.has_tail()) result.logarithm[pn_tail_order] = series.tail;
  return result;
}

}  // namespace detail

/// The coefficients of the series of W.
template <class T>
PnSeriesCoefficients<T> pn_coefficients_of_W(const Binary<T>& binary, const PnTruncation& truncation = {}) {
  return detail::summed_over_spins(detail::pn_W_coefficients(detail::spin_terms(binary)), truncation);
}

/// The coefficients of the series of K.
template <class T>
PnSeriesCoefficients<T> pn_coefficients_of_K(const Binary<T>& binary, const PnTruncation& truncation = {}) {
  return detail::summed_over_spins(detail::pn_K_coefficients(detail::spin_terms(binary)), truncation);
}

/// The series of W. To 3.5PN it is Eq. (10) of the paper.
template <class T>
T pn_W(const Binary<T>& binary, const Frequency<T>& frequency, const PnTruncation& truncation = {}) {
  return PostNewtonian<T>(binary, truncation).W(frequency);
}

/// The inverse square root of pn_W. Throws DomainError past its last stable orbit.
template <class T>
T pn_K(const Binary<T>& binary, const Frequency<T>& frequency, const PnTruncation& truncation = {}) {
  return PostNewtonian<T>(binary, truncation).K(frequency);
}

/// The series of K. To 3.5PN it is Eqs. (8) and (9) of the paper.
template <class T>
T pn_K_series(const Binary<T>& binary, const Frequency<T>& frequency, const PnTruncation& truncation = {}) {
  return PnKSeries<T>(binary, truncation).K(frequency);
}

}  // namespace periastron
