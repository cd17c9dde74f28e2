// What `periastron self-force` finds, and its figure.
#pragma once

#include <string>
#include <vector>

#include "periastron/compare/self_force_second_order.hpp"
#include "plot.hpp"

namespace periastron::cli {

/// Binaries with the same spins, and their fit.
struct SelfForceGroup {
  std::string title;
  std::vector<SelfForceCurve> curves;
  SelfForceFit fit;
};

/// `count` evenly spaced frequencies over the range of a fit.
std::vector<Frequency<>> fitted_frequencies(const FittedW1& fitted, int count);

/// A panel of (W - W_SB)/nu for each group, then W_GSF and W_2 where there are any.
Figure self_force_figure(const std::vector<SelfForceGroup>& groups);

}  // namespace periastron::cli
