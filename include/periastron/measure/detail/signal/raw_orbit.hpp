// Any of a run's three forms of motion -> one increasing phase at the run's own times.
#pragma once

#include <algorithm>
#include <cmath>
#include <complex>
#include <cstddef>
#include <string>
#include <utility>
#include <vector>

#include "periastron/core/time_series.hpp"
#include "periastron/measure/detail/signal/separation.hpp"

namespace periastron::detail {

struct RawOrbit {
  std::vector<double> t;
  std::vector<double> phase;
  std::vector<double> omega;        ///< Only if the run gives the frequency itself.
  std::vector<Arc> arcs;            ///< Only if it gives positions.
  std::vector<double> radius = {};  ///< The same.
  std::vector<double> power = {};   ///< |h|^2, only if the phase is that of a mode at hand.
};

/// Keeps the samples from one time until before another.
inline void keep_between(RawOrbit& raw, double from, double to) {
  const auto begin = std::lower_bound(raw.t.begin(), raw.t.end(), from) - raw.t.begin();
  const auto end = std::lower_bound(raw.t.begin(), raw.t.end(), to) - raw.t.begin();
  for (std::vector<double>* values : {&raw.t, &raw.phase, &raw.omega, &raw.radius, &raw.power}) {
    if (!values->empty()) *values = {values->begin() + begin, values->begin() + end};
  }
}

/// The median rate of a phase over the first half of its time, in which neither junk nor the noise after the
/// merger prevails. Zero for a single sample.
inline double usual_rate(const std::vector<double>& t, const std::vector<double>& phase) {
  constexpr double blocks = 64;
  std::vector<double> rates;
  for (std::size_t i = 1, anchor = 0; i < t.size() && 2 * t[anchor] < t.front() + t.back(); ++i) {
    if (t[i] - t[anchor] < (t.back() - t.front()) / blocks) continue;
    rates.push_back((phase[i] - phase[anchor]) / (t[i] - t[anchor]));
    anchor = i;
  }
  return rates.empty() ? 0 : median(rates);
}

/// Unwraps a phase and makes it increase.
inline void make_increasing(const std::vector<double>& t, std::vector<double>& phase) {
  unwrap(t, phase);
  // Only steps that are like the one before count, so that neither noise nor padding sets the sense.
  double gain = 0;
  for (std::size_t i = 2; i < phase.size(); ++i) {
    const double step = phase[i] - phase[i - 1];
    if (std::abs(step - phase[i - 1] + phase[i - 2]) < std::abs(step) / 4) gain += step;
  }
  if ((std::abs(gain) > two_pi ? gain : usual_rate(t, phase)) >= 0) return;
  for (double& angle : phase) angle = -angle;
}

/// Leaves out the positions that are nowhere near the rest of their track.
inline void drop_absurd_positions(Trajectory& trajectory, Diagnostics& diagnostics) {
  const auto distance_from_middle = [](const std::vector<Vector3>& positions) {
    Vector3 middle{};
    for (std::size_t axis = 0; axis < 3; ++axis)
      middle[axis] = usual_value(positions, [&](const Vector3& p) { return p[axis]; });
    return [middle](const Vector3& p) {
      return std::abs(p[0] - middle[0]) + std::abs(p[1] - middle[1]) + std::abs(p[2] - middle[2]);
    };
  };
  // Of the larger track, since a heavy body may hardly move; and of its largest opening part, since most of a
  // run may follow the merger.
  double size = 0;
  for (const Track* track : {&trajectory.body1, &trajectory.body2}) {
    const std::vector<Vector3>& all = track->position;
    size = std::max(size, usual_value(all, distance_from_middle(all)));
    constexpr std::size_t fewest = 16;
    for (std::size_t count = all.size() / 4; count >= fewest; count /= 4) {
      std::vector<Vector3> opening;
      for (std::size_t i = 0; i < count; i += 1 + count / 100) opening.push_back(all[i]);
      size = std::max(size, usual_value(opening, distance_from_middle(opening)));
    }
  }
  for (Track* track : {&trajectory.body1, &trajectory.body2}) {
    const auto distance = distance_from_middle(track->position);
    drop_absurd(track == &trajectory.body1 ? "body 1" : "body 2", track->t, track->position, diagnostics,
                [&](std::size_t i, std::size_t) {
                  return distance(track->position[i]) > signal_rule::absurd_distance * size;
                });
  }
}

/// Drops the rows in which the bodies have all but met, so that their separation has no direction. If they
/// never part again, they have merged, and no later row is used.
inline void drop_rows_without_direction(Track& r, Diagnostics& diagnostics) {
  const auto squared = [&](std::size_t i) { return dot(r.position[i], r.position[i]); };
  double largest = 0;
  std::size_t apart = 0;  // The last row with a quarter of the largest separation.
  for (std::size_t i = 0; i < r.t.size(); ++i) {
    largest = std::max(largest, squared(i));
    if (16 * squared(i) > largest) apart = i;
  }
  const double least = largest * signal_rule::merged_separation * signal_rule::merged_separation;
  std::size_t end = apart;
  while (end < r.t.size() && squared(end) >= least) ++end;
  if (end < r.t.size()) {
    diagnostics.note(Code::span,
                     "The bodies have merged by t = " + to_text(r.t[end]) + "; the " +
                         std::to_string(r.t.size() - end) + " rows from there on are not used.",
                     {{"t", r.t[end]}});
    r.t.resize(end);
    r.position.resize(end);
  }
  drop_absurd("the separation", r.t, r.position, diagnostics,
              [&](std::size_t i, std::size_t) { return squared(i) < least; });
}

/// The usual distance from the origin of the point about which the bodies turn: the point on the line between
/// them that moves least. Both bodies must have the separation's times.
inline double centre_offset(const Track& body, const Track& separation) {
  const std::size_t size = separation.t.size();
  const std::size_t stride = 1 + size / 500;
  double along = 0;
  double total = 0;
  for (std::size_t i = stride; i < size; i += stride) {
    for (std::size_t axis = 0; axis < 3; ++axis) {
      const double step = separation.position[i][axis] - separation.position[i - stride][axis];
      along += step * (body.position[i][axis] - body.position[i - stride][axis]);
      total += step * step;
    }
  }
  if (!(total > 0)) return 0;
  std::vector<double> distances;
  for (std::size_t i = 0; i < size; i += stride) {
    Vector3 centre = body.position[i];
    for (std::size_t axis = 0; axis < 3; ++axis) centre[axis] -= along / total * separation.position[i][axis];
    distances.push_back(std::sqrt(dot(centre, centre)));
  }
  return quantile(distances, 0.5);
}

inline RawOrbit raw_orbit(Trajectory trajectory, Diagnostics& diagnostics) {
  require_series(trajectory);
  drop_absurd_positions(trajectory, diagnostics);
  Track r = separation(trajectory);
  const bool same_times = trajectory.body1.t == trajectory.body2.t;
  if (!same_times) {
    diagnostics.note(Code::sampling, "The bodies are given at different times; one is interpolated to " +
                                         std::to_string(r.t.size()) + " of the other's.");
  }
  const double offset = same_times ? centre_offset(trajectory.body1, r) : 0;
  drop_rows_without_direction(r, diagnostics);
  if (!r.t.empty() && offset > 0.02 * std::sqrt(dot(r.position[0], r.position[0]))) {
    diagnostics.note(Code::frame,
                     "The centre of the orbit is about " + to_text(offset, 2) +
                         " from the origin; only the bodies' separation is used.",
                     {{"offset", offset}});
  }
  SweptAngle angle = swept_angle(r);
  make_increasing(r.t, angle.phase);
  std::vector<double> radius(r.t.size());
  for (std::size_t i = 0; i < radius.size(); ++i) radius[i] = std::sqrt(dot(r.position[i], r.position[i]));
  return {std::move(r.t), std::move(angle.phase), {}, std::move(angle.arcs), std::move(radius)};
}

inline RawOrbit raw_orbit(PhaseSeries series, Diagnostics& diagnostics) {
  require_series("the phase", series.t, series.phase);
  std::vector<double>& phase = series.phase;
  const double middle = usual_value(phase, [](double angle) { return angle; });
  const double spread = two_pi + usual_value(phase, [&](double angle) { return std::abs(angle - middle); });
  // A wrapped phase leaps by one turn. One that is not wrapped may start anew, but then goes on from there.
  const double leap = 1.5 * two_pi + 10 * spread / static_cast<double>(phase.size() + 1);
  drop_absurd("the phase", series.t, phase, diagnostics, [&](std::size_t begin, std::size_t end) {
    return std::abs(phase[begin] - middle) > signal_rule::absurd_offset * spread ||
           stands_apart(phase, begin, end, [&](double a, double b) { return std::abs(b - a) > leap; });
  });
  make_increasing(series.t, phase);
  return {std::move(series.t), std::move(phase), {}, {}};
}

/// Gives a wave's phase its amplitude, if the (2,2) mode has a value at each of its times.
inline void add_power(RawOrbit& raw, const WaveModes& modes) {
  if (!raw.omega.empty() || !raw.radius.empty() || modes.mode(2).size() != modes.t.size()) return;
  raw.power.reserve(raw.t.size());
  for (std::size_t i = 0; i < modes.t.size() && raw.power.size() < raw.t.size(); ++i) {
    const double power = std::norm(modes.mode(2)[i]);
    if (modes.t[i] == raw.t[raw.power.size()] && std::isfinite(power)) raw.power.push_back(power);
  }
  if (raw.power.size() < raw.t.size()) raw.power.clear();
}

inline RawOrbit raw_orbit(FrequencySeries series, Diagnostics& diagnostics) {
  require_series("the frequency", series.t, series.omega);
  std::vector<double>& omega = series.omega;
  const double usual = usual_value(omega, [](double value) { return value; });
  if (usual < 0) {
    diagnostics.note(Code::frame,
                     "The frequency is negative; its sign is taken as the sense of the orbit, and dropped.");
    for (double& value : omega) value = -value;
  }
  const double size = std::abs(usual);
  const auto is_leap = [&](double a, double b) {
    return std::max(a, b) > signal_rule::frequency_leap * std::min(a, b) && std::abs(b - a) > size / 10;
  };
  drop_absurd("the frequency", series.t, omega, diagnostics, [&](std::size_t begin, std::size_t end) {
    // A very eccentric wave may turn back at apastron, but it does so smoothly.
    const bool is_smooth = end == begin + 1 && begin > 0 && end < omega.size() &&
                           std::abs(omega[begin - 1] - 2 * omega[begin] + omega[end]) < size / 10;
    return (omega[begin] < 0 && !is_smooth) ||
           std::abs(omega[begin]) > signal_rule::absurd_frequency * size ||
           stands_apart(omega, begin, end, is_leap);
  });
  RawOrbit result{std::move(series.t), std::vector<double>(omega.size()), std::move(omega), {}};
  for (std::size_t i = 1; i < result.t.size(); ++i) {
    result.phase[i] =
        result.phase[i - 1] + (result.omega[i] + result.omega[i - 1]) / 2 * (result.t[i] - result.t[i - 1]);
  }
  return result;
}

}  // namespace periastron::detail
