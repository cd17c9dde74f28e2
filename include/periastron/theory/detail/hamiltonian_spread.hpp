// How much a result depends on the Hamiltonian that it was taken from.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>

#include "periastron/theory/eob.hpp"

namespace periastron::detail {

/// The rms change of a value with the other two Hamiltonians.
inline double hamiltonian_spread(double value, double uncalibrated, double three_pn) {
  return std::hypot(uncalibrated - value, three_pn - value) / std::sqrt(2.0);
}

/// A model's W, or -1 where it has no circular orbit.
template <class Model>
double W_or_least(const Model& model, double m_omega) {
  try {
    return std::max(model.W(Frequency<>::from_m_omega(m_omega)), -1.0);
  } catch (const DomainError&) {
    return -1;
  }
}

/// A run may be the simulator's or a waveform model's, and so follow a Hamiltonian and not nature. This is
/// the error of W that allows for it, beside the uncertainty of `best`.
class HamiltonianAllowance {
 public:
  explicit HamiltonianAllowance(const Binary<>& binary)
      : calibrated_(binary),
        uncalibrated_(binary, EobVariant::uncalibrated),
        three_pn_(binary, EobVariant::three_pn) {}

  /// `W` is that of `best`, for aligned point masses.
  double W_error(double m_omega, double W) const {
    constexpr double errors_in_spread = 2.12;  // So the farthest Hamiltonian lies within three errors.
    const double calibrated = W_or_least(calibrated_, m_omega);
    const double spread =
        hamiltonian_spread(calibrated, W_or_least(uncalibrated_, m_omega), W_or_least(three_pn_, m_omega));
    return std::hypot(calibrated - W, spread / errors_in_spread);
  }

 private:
  Eob<> calibrated_, uncalibrated_, three_pn_;
};

}  // namespace periastron::detail
