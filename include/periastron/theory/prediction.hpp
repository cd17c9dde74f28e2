/// @file
/// What the model `best` gives.
#pragma once

#include <string_view>

namespace periastron {

/// K, and how far to trust it.
struct Prediction {
  /// Omega_phi/Omega_r.
  double K = 0;
  /// To be read as one standard deviation.
  double uncertainty = 0;
  /// True where neither simulations nor self-force results vouch for K, or for its uncertainty.
  bool extrapolating = false;
  /// Why, if so. It points to static text.
  std::string_view reason;
};

}  // namespace periastron
