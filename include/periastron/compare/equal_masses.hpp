/// @file
/// This library's own measurement of K and of W_2, for equal masses without spin.
///
/// ```cpp
/// for (const EqualMassPoint& point : equal_mass_measurement().points)
///   std::cout << point.m_omega << ' ' << point.K.value << ' ' << point.W2.value << '\n';
/// ```
///
/// The runs are the SXS collaboration's: SXS:BBH:2570, 2573, 2577, 2579, 2588, 2598, 2602 and 2610, made with
/// SpEC. Each has one resolution, and its (2,2) strain is extrapolated at order 2, so neither of those errors
/// is included. Each strain was measured by the whole-inspiral fit, and the eight were extrapolated together
/// to e = 0. tests/study/fit_second_order.py repeats that. SecondOrder and `best` are fitted to these values,
/// so a comparison with them is no test of either.
#pragma once

#include <vector>

#include "periastron/core/estimate.hpp"

namespace periastron {

/// The measurement at one frequency.
struct EqualMassPoint {
  double m_omega = 0;  ///< The frequency.
  Estimate K;          ///< K_conservative.
  Estimate W2;         ///< (W - 1 + 6x - nu rho)/nu^2, at nu = 1/4. Its error holds that of rho(x).
};

/// The whole measurement. Its errors are strongly correlated, so a fit to it needs the covariance.
struct EqualMassMeasurement {
  std::vector<EqualMassPoint> points;              ///< By rising frequency.
  std::vector<std::vector<double>> K_covariance;   ///< Between the points.
  std::vector<std::vector<double>> W2_covariance;  ///< The same of W2.
};

/// The stored values.
EqualMassMeasurement equal_mass_measurement();

}  // namespace periastron

#ifndef PERIASTRON_COMPILED
#include "periastron/compare/impl/equal_masses.ipp"
#endif
