// What a wave's amplitude adds to a fit of its phase: the sidebands, and where they are true, a sharper fit.
#pragma once

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "periastron/measure/detail/inspiral/range.hpp"
#include "periastron/measure/detail/sidebands/mode_fit.hpp"

namespace periastron::detail::whole_inspiral {

/// False for an amplitude that is constant, or was made from the frequency or the separation. A lone line is
/// passed on, for the checks to refuse.
inline bool are_true(const std::vector<SidebandSample>& sidebands) {
  double sum = 0, squares = 0, weights = 0;
  if (is_one_sided(sidebands)) return true;
  for (const SidebandSample& at : sidebands) {
    const double weight = 1 / (square(at.error) + square(rule::least_ratio_error));
    const double excess = at.ln_ratio - std::log((2 * at.K + 1) / (2 * at.K - 1)) +
                          rule::eccentric_allowance * square(at.upper);
    sum += weight * excess;
    squares += weight * (square(excess) + square(at.angle));
    weights += weight;
  }
  if (!(weights > 0)) return false;
  // Noise that swamps the weaker sideband can lower the ratio too, but not steadily.
  const double mean = sum / weights;
  return mean > -rule::false_sidebands - std::sqrt(squares / weights - square(mean) + 1 / weights);
}

/// `fit` is of the first nodes of `inspiral`. It is returned as it is if there is no amplitude to use.
inline FinalFit with_amplitude(FinalFit fit, const Inspiral& inspiral, const FitOptions& options) {
  const double e = opening_e(fit);
  if (inspiral.log_mode.empty() || !options.use_amplitude || !(e < rule::largest_sideband_e)) return fit;
  const Vector signal = significance(fit);
  if (!(*std::max_element(signal.data(), signal.data() + signal.size()) > rule::least_start)) return fit;
  ModeReading reading = read_mode(fit, inspiral.log_mode, options);
  if (!are_true(reading.sidebands)) return fit;
  fit.sidebands = std::move(reading.sidebands);

  const double harmless = rule::harmless_residual * 2 * e;
  if (e > rule::largest_mode_e || fit.noise_variance < 2 * square(harmless)) return fit;
  return ModeFit(fit, reading.amplitude, inspiral.log_mode, options).refine(fit).value_or(fit);
}

}  // namespace periastron::detail::whole_inspiral
