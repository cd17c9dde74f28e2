// The spread of K between a wave's orders of extrapolation.
#pragma once

#include <algorithm>
#include <cmath>
#include <string>

#include "periastron/measure/detail/combine/envelope.hpp"
#include "periastron/measure/detail/pipeline/correct.hpp"

namespace periastron::detail {

/// How a numerical error of K grows along a run: as a term x^3 in W = 1/K^2.
inline double truncation_growth(const MeasuredPoint& point) {
  return std::pow(point.K.value().value, 3) * point.m_omega * point.m_omega;
}

/// The first wave of a resolution, which is the one that is measured. Null if it has none.
inline const Analysis* measured_wave(const Analysis& resolution) {
  return resolution.reading.wave        ? &resolution
         : resolution.waveforms.empty() ? nullptr
                                        : resolution.waveforms.data();
}

/// Whether `wave` is the measured one at another order. It then adds to the error, and not to the value.
inline bool is_other_order(const Analysis& resolution, const Analysis& wave) {
  const Reading &first = measured_wave(resolution)->reading, &other = wave.reading;
  return first.extrapolation_order && other.extrapolation_order && first.wave == other.wave &&
         first.extrapolation_order != other.extrapolation_order;
}

/// The envelope of the differences from all other orders. The waves are of one kind and at infinity, so their
/// corrections are the same, and K itself is compared.
inline Envelope spread_of_orders(const Analysis& resolution) {
  Envelope envelope;
  for (const Analysis& other : resolution.waveforms) {
    if (!is_other_order(resolution, other)) continue;
    const FittedRange first = fitted_range(*measured_wave(resolution)), second = fitted_range(other);
    for (const double m_omega :
         Envelope::nodes(std::max(first.lowest, second.lowest), std::min(first.highest, second.highest))) {
      const auto frequency = Frequency<>::from_m_omega(m_omega);
      const MeasuredPoint a = first.point_at(frequency), b = second.point_at(frequency);
      if (a.K && b.K) envelope.add(m_omega, (a.K->value - b.K->value) / truncation_growth(a));
    }
  }
  return envelope;
}

/// For a result that draws on a wave at infinity.
inline void add_extrapolation_error(Measurement& result, const Analysis& resolution) {
  const Analysis* const wave = measured_wave(resolution);
  if (result.source == Source::orbit || wave == nullptr || !wave->reading.extrapolation_order) return;
  const std::string order = std::to_string(*wave->reading.extrapolation_order);
  const Envelope envelope = spread_of_orders(resolution);
  if (!envelope(1)) {
    result.diagnostics.note(Code::one_extrapolation,
                            "There is K at the order of extrapolation " + order +
                                " only, so the error of the extrapolation is missing from the errors.");
    return;
  }
  result.diagnostics.note(
      Code::extrapolation,
      "extrapolation_err is the envelope of the differences between the order " + order + " and the others.");
  for (MeasuredPoint& point : result.points) {
    if (!point.K) continue;
    point.extrapolation_err = envelope(point.m_omega).value() * truncation_growth(point);
    if (point.K_conservative)
      point.K_conservative->error = std::hypot(point.K_conservative->error, *point.extrapolation_err);
  }
}

}  // namespace periastron::detail
