// The estimator of e: which of a run's signals it reads, and the difference between their resolutions.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>
#include <vector>

#include "periastron/measure/detail/combine/envelope.hpp"
#include "periastron/measure/detail/eccentricity/curve.hpp"
#include "periastron/measure/detail/pipeline/estimate.hpp"

namespace periastron::detail::eccentricity_fit {

struct EccentricityEstimator {
  using Fit = EccentricityCurve;
  static constexpr const char* quantity = "e";
  const FitOptions& options;

  EccentricityCurve fit(Stretch& stretch) const { return {stretch, options}; }

  /// An orbit's e is not a wave's, so neither takes the other's place.
  Role role(const Stretch& first, const Signal& /*further*/, bool is_highest) const {
    return is_highest && first.outcome.is_ok() ? Role::companion : Role::unused;
  }
};

/// For each resolution, the signal whose e is wanted and then the other kind: a wave gives an orbit its e_gw,
/// and an orbit gives a wave the next initial data. Of several waves it is the strain, and then the farthest.
inline std::vector<Signal> signals_for_e(const Run& run, Source source, bool needs_orbit) {
  const auto rank = [](const Signal& wave) {
    return std::pair(wave.run->wave_kind == WaveKind::strain, wave.run->extraction_radius.value_or(HUGE_VAL));
  };
  const std::vector<Signal> all = split(run);
  std::vector<Signal> chosen;
  for (auto begin = all.begin(), end = begin; begin != all.end(); begin = end) {
    while (end != all.end() && end->resolution == begin->resolution) ++end;
    const bool has_orbit = !begin->run->from_waveform;
    const auto wave =
        !has_orbit ? begin : std::max_element(begin + 1, end, [&](const Signal& a, const Signal& b) {
          return rank(a) < rank(b);
        });
    if (source == Source::orbit ? has_orbit : wave != end) {
      chosen.push_back(source == Source::orbit ? *begin : *wave);
      if (source == Source::orbit ? wave != end : has_orbit && needs_orbit)
        chosen.push_back(source == Source::orbit ? *wave : *begin);
    } else if (chosen.empty()) {
      throw InputError(has_orbit ? "the run has no waveform" : "the run has no orbit, only a waveform");
    }
  }
  return chosen;
}

/// The change of e to another resolution, as a share of e, over the frequencies that both fits cover.
inline Envelope change_of_e(const EccentricityCurve& high, const EccentricityCurve& low) {
  const std::vector<InspiralSample>&first = high.samples(), &second = low.samples();
  Envelope envelope;
  if (first.empty() || second.empty()) return envelope;
  for (const double m_omega : Envelope::nodes(std::max(first.front().omega_phi, second.front().omega_phi),
                                              std::min(first.back().omega_phi, second.back().omega_phi))) {
    const auto e_of = [&](const std::vector<InspiralSample>& samples) {
      return interpolated(samples, {0, samples.size()}, {0, m_omega}).e.value;
    };
    if (e_of(first) > 0) envelope.add(m_omega, e_of(second) / e_of(first) - 1);
  }
  return envelope;
}

}  // namespace periastron::detail::eccentricity_fit
