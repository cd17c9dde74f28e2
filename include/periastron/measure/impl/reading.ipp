#pragma once

#include <cmath>
#include <variant>

#include "periastron/core/detail/config.hpp"
#include "periastron/measure/detail/corrections/lag.hpp"
#include "periastron/measure/reading.hpp"

namespace periastron {

PERIASTRON_INLINE Reading reading_of(const Run& run, const Inspiral& inspiral) {
  Reading reading;
  if (!run.from_waveform) return reading;
  reading.wave = run.wave_kind;
  reading.extrapolation_order = run.extrapolation_order;
  if (run.extraction_radius) {
    reading.radius = *run.extraction_radius / inspiral.total_mass;
  } else if (run.is_at_finite_radius && run.wave_kind == WaveKind::strain) {
    reading.radius = HUGE_VAL;
    reading.inverse_radius_err = 1 / detail::usual_radius;
  }
  return reading;
}

PERIASTRON_INLINE Reading reading_of(const Run& run, const Inspiral& inspiral, const InspiralFit& fit) {
  Reading reading = reading_of(run, inspiral);
  if (const auto* trajectory = std::get_if<Trajectory>(&run.motion);
      trajectory != nullptr && fit.curve && !reading.wave) {
    reading.lag = detail::separation_lag(*trajectory, inspiral.total_mass, fit);
  }
  return reading;
}

}  // namespace periastron
