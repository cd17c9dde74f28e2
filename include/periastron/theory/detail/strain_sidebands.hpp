// The ratio of the (2,2) mode's two sidebands, from what a fit measures and nothing else. sidebands.hpp
// defines them, and has the whole model for a known binary.
//
// Without relativity, r^2 exp(-2 i phi) has the sidebands (2K - 1) e and -(2K + 1) e. Each derivative in time
// multiplies their ratio by that of their frequencies, (2K + 1)/(2K - 1), and the strain has two. The further
// terms are fitted to the test mass's exact mode, and to simulated inspirals. The tests check both.
#pragma once

#include <cmath>

namespace periastron::detail {

struct StrainSidebands {
  /// `upper` is |U|, which is about 2.5 e.
  StrainSidebands(double m_omega, double K, double chirp_rate, double upper)
      : per_derivative(std::log((2 * K + 1) / (2 * K - 1))),
        relativity(-1.5 * std::cbrt(m_omega * m_omega) / K),
        eccentricity(-0.3 * upper * upper),
        tail(1.15 * m_omega / (K * K)),
        chirp(-chirp_rate) {}

  /// ln|U/L| of the strain's n-th derivative.
  double ln_ratio(int n) const { return (n + 1) * per_derivative + relativity + eccentricity; }
  /// arg(-U L) of the same.
  double angle(int n) const { return tail + (2.15 + 0.6 * n) * chirp; }

  double per_derivative;
  double relativity, eccentricity;  ///< Their parts of ln|U/L|.
  double tail, chirp;               ///< The tail's part of the angle, and the unit of the chirp's.
};

}  // namespace periastron::detail
