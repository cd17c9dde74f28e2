// e_gw at the points of a measurement.
#pragma once

#include <cmath>
#include <optional>

#include "periastron/measure/detail/eccentricity/standard_definition.hpp"
#include "periastron/measure/measure.hpp"

namespace periastron::detail {

/// For the points of one signal, if that is a wave with a whole-inspiral fit.
inline void add_e_gw(Measurement& result, const Analysis& signal) {
  const Reading& reading = signal.reading;
  if (!reading.wave || !signal.fit) return;
  std::optional<eccentricity_fit::ExpectedAdvance> conversion;
  if (reading.wave == WaveKind::psi4 || std::isfinite(reading.radius.value_or(HUGE_VAL))) {
    Run wave;
    wave.from_waveform = true;
    wave.wave_kind = *reading.wave;
    wave.extraction_radius = reading.radius;
    if (const std::optional<Binary<>>& binary = result.binary) {
      wave.mass_ratio = binary->mass_ratio();
      wave.chi1 = binary->chi1();
      wave.chi2 = binary->chi2();
    }
    conversion.emplace(wave);
  }
  for (MeasuredPoint& point : result.points) {
    if (!point.K) continue;
    const InspiralSample sample = signal.fit->curve.value().at(Frequency<>::from_m_omega(point.m_omega));
    point.e_gw = eccentricity_fit::standard_eccentricity({sample.swing, sample.swing_err}, point.m_omega,
                                                         sample.e, conversion ? &*conversion : nullptr);
  }
}

}  // namespace periastron::detail
