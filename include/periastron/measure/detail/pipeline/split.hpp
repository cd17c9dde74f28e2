// The first stage: a run -> a flat list of its signals, each of which states the whole binary.
//
//   split -> prepare -> estimate -> correct -> combine -> report
//
// K and e both take this path. They differ in the estimator that they give to estimate_signals().
#pragma once

#include <algorithm>
#include <cmath>
#include <memory>
#include <string>
#include <vector>

#include "periastron/core/errors.hpp"
#include "periastron/core/run.hpp"

namespace periastron::detail {

/// One series of a run: its orbit, or its wave at one radius and order of extrapolation, at one resolution.
struct Signal {
  /// The series, with its modes, spins and order. The further parts that it may hold are not looked at.
  std::shared_ptr<const Run> run;
  /// The resolution that it belongs to. Signals of one resolution are adjacent, and the highest come first.
  const Run* resolution = nullptr;
  /// Its clock: the time t of the user's run is t * scale here, and the junk radiation comes `delay` later.
  double scale = 1;
  double delay = 0;

  std::string name() const {
    if (!run->from_waveform) return "The orbit";
    const double radius = run->extraction_radius.value_or(HUGE_VAL);
    return (run->wave_kind == WaveKind::psi4 ? "Psi4" : "The strain") +
           (std::isfinite(radius) ? " at R = " + to_text(radius) : "");
  }
};

/// `part`, with what it does not state of the binary taken from the run that holds it.
inline Run completed_from(const Run& whole, Run part) {
  for (const auto member :
       {&Run::total_mass, &Run::mass_ratio, &Run::chi1, &Run::chi2, &Run::in_plane_spin}) {
    if (!(part.*member)) part.*member = whole.*member;
  }
  if (!part.spin_vectors) part.spin_vectors = whole.spin_vectors;
  if (!part.stars.any() && (whole.stars.any() || whole.stars.has_unstated)) part.stars = whole.stars;
  return part;
}

/// A wave shares the binary, the spins in time and the reference time of its resolution.
inline Run wave_of(const Run& resolution, Run wave) {
  wave.from_waveform = true;
  wave.mass_ratio = wave.chi1 = wave.chi2 = std::nullopt;
  wave.spin_vectors.reset();
  wave = completed_from(resolution, std::move(wave));
  if (!wave.reference_time && resolution.reference_time) {
    wave.reference_time =
        *resolution.reference_time * wave.total_mass.value_or(1) / resolution.total_mass.value_or(1);
  }
  if (!wave.spins && resolution.spins) {
    const double radius = wave.extraction_radius.value_or(HUGE_VAL);
    for (double& t : wave.spins.emplace(*resolution.spins).t)
      t = t * wave.total_mass.value_or(1) / resolution.total_mass.value_or(1) +
          (std::isfinite(radius) ? radius : 0);
  }
  return wave;
}

/// The signals refer to `run`, which must outlive them.
inline std::vector<Signal> split(const Run& run) {
  const auto travel_time = [](const Run& series) {
    const double radius = series.from_waveform ? series.extraction_radius.value_or(0) : 0;
    return std::isfinite(radius) ? radius : 0;
  };
  std::vector<Signal> signals;
  const auto add = [&](const std::shared_ptr<const Run>& series, const Run& resolution) {
    const double scale =
        series.get() == &run ? 1 : series->total_mass.value_or(1) / run.total_mass.value_or(1);
    signals.push_back(
        {series, &resolution, scale, std::max(0.0, travel_time(*series) - scale * travel_time(run))});
  };
  const auto add_resolution = [&](const std::shared_ptr<const Run>& first, const Run& given) {
    add(first, given);
    for (const Run& wave : given.waveforms) add(std::make_shared<const Run>(wave_of(*first, wave)), given);
  };
  add_resolution({std::shared_ptr<const Run>(), &run}, run);  // Not owned, and so not copied.
  for (const Run& lower : run.lower_resolutions)
    add_resolution(std::make_shared<const Run>(completed_from(run, lower)), lower);
  return signals;
}

}  // namespace periastron::detail
