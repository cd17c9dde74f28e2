// The best value of K that the library has for a circular orbit with aligned spins, with an uncertainty.
//
//   const Prediction p = best(Binary<>::from_mass_ratio(3, 0.5), Frequency<>::from_m_omega(0.02));
//
// K is the calibrated effective-one-body value. The uncertainty is its distance from a second model, which
// has no calibration, in quadrature with the error of that model's self-force. It is an estimate and not a
// bound: docs/models.md says how often it covers the data.
#pragma once

#include <algorithm>
#include <cmath>
#include <string_view>

#include "periastron/core/binary.hpp"
#include "periastron/core/frequency.hpp"
#include "periastron/theory/detail/hybrid.hpp"
#include "periastron/theory/eob.hpp"

namespace periastron {

struct Prediction {
  double K = 0;
  /// To be read as one standard deviation.
  double uncertainty = 0;
  /// True where neither simulations nor self-force results vouch for K, or for its uncertainty.
  bool extrapolating = false;
  /// Why, if so. It points to static text.
  std::string_view reason;
};

/// For many frequencies of one binary.
class Best {
 public:
  explicit Best(const Binary<>& binary)
      : eob_(binary), hybrid_(binary), spins_checked_(spins_checked(binary)) {}

  /// Negative past the last stable orbit, where the others throw DomainError.
  double W(const Frequency<>& frequency) const { return eob_.W(frequency); }
  double K(const Frequency<>& frequency) const { return eob_.K(frequency); }
  double K_minus_1(const Frequency<>& frequency) const { return eob_.K_minus_1(frequency); }

  Prediction predict(const Frequency<>& frequency) const {
    const double value = K(frequency);
    const double error = W_error(frequency);
    const std::string_view reason = why_extrapolating(frequency.m_omega(), error * value * value);
    return {value, error * value * value * value / 2, !reason.empty(), reason};
  }

 private:
  // The span of Table I. Below it the post-Newtonian series vouches for every binary.
  static constexpr double lowest_simulated = 0.012;
  static constexpr double highest_simulated = 0.042;

  static bool spins_checked(const Binary<>& binary) {
    const double largest = std::max(std::abs(binary.chi1()), std::abs(binary.chi2()));
    const bool twins = binary.mass_difference() < 0.01 && std::abs(binary.chi_a()) < 0.01;
    return largest <= (twins ? 0.97 : KerrSelfForce<>::max_spin) + 1e-3;
  }

  // Past the range of the second model, the error grows as x^5, the first order that neither model has.
  double W_error(const Frequency<>& frequency) const {
    const bool inside = frequency.m_omega() <= hybrid_.m_omega_max();
    const auto at = inside ? frequency : Frequency<>::from_m_omega(hybrid_.m_omega_max());
    const double error = std::hypot(eob_.W_minus_1(at) - hybrid_.W_minus_1(at), hybrid_.error(at));
    return inside ? error : error * std::pow(frequency.x() / at.x(), 5);
  }

  std::string_view why_extrapolating(double m_omega, double relative_W_error) const {
    if (m_omega <= lowest_simulated) return {};
    if (2 * relative_W_error > 1) return "the orbit is within two uncertainties of the last stable one";
    if (m_omega > highest_simulated * (1 + 1e-12)) return "m Omega is above 0.042, the highest in Table I";
    if (m_omega > hybrid_.m_omega_max()) return "m Omega is past the last stable orbit of a test mass";
    if (!spins_checked_)
      return "a spin is larger than those checked: 0.9, or 0.97 for equal masses and spins";
    return {};
  }

  Eob<> eob_;
  detail::Hybrid hybrid_;
  bool spins_checked_;
};

/// Throws DomainError where there is no stable orbit.
inline Prediction best(const Binary<>& binary, const Frequency<>& frequency) {
  return Best(binary).predict(frequency);
}

}  // namespace periastron
