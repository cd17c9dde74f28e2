// A segment of an inspiral that one fit describes, and several of them joined. An ordinary run is one
// segment.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "periastron/core/detail/angles.hpp"
#include "periastron/core/detail/interpolation.hpp"
#include "periastron/measure/detail/inspiral/advance_series.hpp"
#include "periastron/measure/inspiral_fit.hpp"

namespace periastron::detail::whole_inspiral {

struct Segment {
  Status status = Status::no_convergence;
  std::string reason = {};
  std::optional<double> eccentricity_bound = {};
  /// Whether the fit fails to describe its data. It may then succeed on a shorter segment.
  bool is_flawed = false;

  // The rest is set if the status is ok.
  std::vector<InspiralSample> samples = {};
  IndexRange valid = {};  ///< The samples at which K holds.
  AdvanceSeries advance = {};
  InspiralOrders orders = {};
  double residual_rms = 0;
  /// The rms change that noise has made to the oscillation itself, as a share of it. Zero if none is seen.
  double wander = 0;
  double offset = 0;  ///< What was taken off a wave, as a share of it.
  std::vector<SidebandSample> sidebands = {};
  bool is_of_mode = false;
  bool is_from_cycles = false;

  double first_time() const { return samples[valid.begin].t; }
  double last_time() const { return samples[valid.end - 1].t; }
};

inline Segment flawed(const std::string& flaw) {
  return {Status::no_convergence, "The fit does not describe the run: " + flaw + ".", {}, true};
}

inline Segment unphysical(const InspiralSample& sample) {
  return {Status::bad_units,
          "The frequency cannot be in units of the total mass: Omega oscillates once in " +
              to_text(sample.omega_phi / sample.omega_r, 3) +
              " orbits at m Omega = " + to_text(sample.omega_phi, 3) +
              ", which no binary does. Check the total mass, and that this is the orbital frequency."};
}

/// The first sample at or after a time, or else the last.
inline const InspiralSample& sample_from(const std::vector<InspiralSample>& samples, double time) {
  return *std::partition_point(samples.begin(), samples.end() - 1,
                               [&](const InspiralSample& sample) { return sample.t < time; });
}

/// The time at which one segment hands over to the next. Empty unless K holds in both there, and they agree
/// on the radial phase.
inline std::optional<double> seam(const Segment& a, const Segment& b) {
  if (a.status != Status::ok || b.status != Status::ok) return std::nullopt;
  const double from = std::max(a.first_time(), b.first_time()), to = std::min(a.last_time(), b.last_time());
  if (from > to) return std::nullopt;
  const InspiralSample& left = sample_from(a.samples, (from + to) / 2);
  const double apart = wrapped(sample_from(b.samples, left.t).radial_phase - left.radial_phase);
  if (std::abs(apart) > two_pi / 4) return std::nullopt;
  return left.t;
}

/// The row of segments with seams between them that gives K over the most samples. Empty if none gives K.
inline IndexRange longest_row(const std::vector<Segment>& segments) {
  IndexRange longest, row;
  std::size_t most = 0, samples = 0;
  for (std::size_t k = 0; k < segments.size(); ++k) {
    if (k == 0 || !seam(segments[k - 1], segments[k])) row.begin = k, samples = 0;
    row.end = k + 1;
    if (segments[k].status == Status::ok) samples += segments[k].valid.size();
    if (samples > most) longest = row, most = samples;
  }
  return longest;
}

/// The curve and the samples of such a row, which loses its own samples.
inline InspiralFit joined(std::vector<Segment>& segments, IndexRange row) {
  InspiralFit fit;
  std::size_t size = 0;
  std::vector<double> seams = {-HUGE_VAL};
  for (std::size_t k = row.begin; k < row.end; ++k) {
    size += segments[k].samples.size();
    seams.push_back(k + 1 < row.end ? seam(segments[k], segments[k + 1]).value() : HUGE_VAL);
  }
  fit.samples.reserve(size);
  const double first = segments[row.begin].first_time(), last = segments[row.end - 1].last_time();
  std::vector<AdvanceSeries> series;
  double squares = 0;
  for (std::size_t k = row.begin; k < row.end; ++k) {
    Segment& segment = segments[k];
    const double from = seams[k - row.begin], to = seams[k - row.begin + 1];
    double turns = 0;
    if (!fit.samples.empty()) {
      const double apart = fit.samples.back().radial_phase - sample_from(segment.samples, from).radial_phase;
      turns = apart - wrapped(apart);
    }
    for (InspiralSample sample : segment.samples) {
      if (sample.t <= from || sample.t > to) continue;
      sample.radial_phase += turns;
      fit.samples.push_back(sample);
      squares += segment.residual_rms * segment.residual_rms;
    }
    for (const SidebandSample& sample : segment.sidebands) {
      if (sample.t > from && sample.t <= to) fit.sidebands.push_back(sample);
    }
    fit.is_of_complex_mode = fit.is_of_complex_mode || segment.is_of_mode;
    if (segment.is_from_cycles) fit.cycles_end = fit.samples.back().t;
    segment.samples = std::vector<InspiralSample>();
    series.push_back(std::move(segment.advance));
    series.back().last_m_omega = fit.samples.back().omega_phi;
    if (fit.orders.trend == 0) fit.orders = segment.orders;
  }
  fit.status = Status::ok;
  fit.curve.emplace(std::vector(&sample_from(fit.samples, first), &sample_from(fit.samples, last) + 1),
                    std::move(series));
  fit.radial_periods = (fit.samples.back().radial_phase - fit.samples.front().radial_phase) / two_pi;
  fit.residual_rms = std::sqrt(squares / static_cast<double>(fit.samples.size()));
  return fit;
}

}  // namespace periastron::detail::whole_inspiral
