/// @file
/// How the errors of K_conservative at different frequencies go together. The points of one run are nearly
/// one measurement, so a fit that takes them for independent gains from a finer grid, and is wrong.
///
/// ```cpp
/// const Covariance found = covariance(measure(read_run("my_run")));
/// std::cout << found.total[0][1] << '\n';
/// ```
#pragma once

#include <vector>

#include "periastron/measure/measurement.hpp"

namespace periastron {

/// Matrices with a row and a column for each point. Those of a point without K_conservative are NaN.
struct Covariance {
  /// Its diagonal is the square of the error. It is nearly singular on a fine grid: fit_model() allows for
  /// that.
  std::vector<std::vector<double>> total;
  /// The part that other runs of the binary share if they were read in the same way: the errors of the
  /// corrections, and half the variance from the resolution. More runs do not reduce it.
  std::vector<std::vector<double>> shared;
};

/// Of a fresh or a stored result.
Covariance covariance(const Measurement& measurement);

}  // namespace periastron

#ifndef PERIASTRON_COMPILED
#include "periastron/measure/impl/covariance.ipp"
#endif
