// Whether the fit to a short run describes its data. Its noise model would take any misfit for noise.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "periastron/measure/advance_curve.hpp"
#include "periastron/measure/detail/eccentricity/constants.hpp"

namespace periastron::detail::eccentricity_fit {

/// The rms of one member of the samples, without what white noise of its roughness would give.
inline double smooth_rms(const std::vector<InspiralSample>& samples, double InspiralSample::* member) {
  double sum = 0;
  for (std::size_t i = 1; i + 1 < samples.size(); ++i) {
    const double bend = samples[i - 1].residual - 2 * samples[i].residual + samples[i + 1].residual;
    sum += samples[i].*member * (samples[i].*member) - bend * bend / 6;
  }
  return std::sqrt(std::max(sum, 0.0) / static_cast<double>(samples.size()));
}

/// The e that the swing of the frequency about its trend implies.
inline double plain_eccentricity(const std::vector<InspiralSample>& samples) {
  return smooth_rms(samples, &InspiralSample::oscillation) / std::sqrt(2.0);
}

/// How a fit with this e in its middle fails, if it does.
inline std::optional<std::string> flaw_of(const std::vector<InspiralSample>& samples, double e) {
  if (e > rule::near_wall * rule::wall_e) return "its e rests on the limit of " + to_text(rule::wall_e);
  const double residual = smooth_rms(samples, &InspiralSample::residual);
  if (residual < std::max(rule::gross_residual, rule::residual_share * 2 * e)) return std::nullopt;
  return "it leaves a smooth residual of " + to_text(residual, 2) + " in ln Omega";
}

}  // namespace periastron::detail::eccentricity_fit
