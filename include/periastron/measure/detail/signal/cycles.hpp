// The periastra of an eccentric orbit, and what lies between each two.
//
// A conservative orbit is symmetric about periastron. So periastron is the centre c at which a window
// w(phase - c) holds the least time. That is an integral over the samples: it needs no derivative, no shape
// of the orbit, and no phase that always rises.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "periastron/measure/detail/signal/thinning.hpp"
#include "periastron/measure/inspiral.hpp"

namespace periastron::detail {

namespace cycle_rule {
/// A peak of ln Omega is a periastron if it stands this far above both sides, as it does for e above 0.13.
inline constexpr double least_swing = 0.5;
/// The half-widths in phase of the window, and of the one that tests it. Apastron is pi K away.
inline constexpr double window = 2;
inline constexpr double other_window = 1.2;
/// The test also takes the rise of Omega at periastron to be this many times what was measured. On orbits
/// with radiation reaction, that rise accounts for its own effect on K to a half.
inline constexpr double other_trend = 1.5;
/// The two windows must agree to this, in radians, for a peak to be a periastron.
inline constexpr double most_asymmetry = 0.1;
/// The orbits in a radial period: one at least, less the half that a wave may lose at apastron.
inline constexpr double least_K = 0.4;
inline constexpr double most_K = 5;
/// Points in a window, and in a radial period. They resolve the periastron of an ellipse with E = 0.95.
inline constexpr std::size_t points = 96;
/// See is_sharp(). The swing is that of e = 0.3.
inline constexpr double sharp_K = 1e-6;
inline constexpr double swing_without_sidebands = 1.2;
}  // namespace cycle_rule

/// A series of the raw orbit at any time, from the polynomial through the nearest eight samples.
inline double raw_value(const RawOrbit& raw, const std::vector<double>& values, double time) {
  const auto next =
      static_cast<std::size_t>(std::lower_bound(raw.t.begin(), raw.t.end(), time) - raw.t.begin());
  const IndexRange stencil = stencil_around(next, 8, {0, raw.t.size()});
  double sum = 0;
  for (std::size_t j = stencil.begin; j < stencil.end; ++j)
    sum += lagrange_weight(raw.t, stencil, j, time) * (values[j] - values[stencil.begin]);
  return values[stencil.begin] + sum;
}

/// The samples at which Omega, averaged over an eighth of a turn, has a peak.
inline std::vector<std::size_t> rough_periastra(const RawOrbit& raw) {
  std::vector<std::size_t> marks = {0};  // A sixteenth of a turn apart.
  for (std::size_t i = 1; i < raw.t.size(); ++i) {
    if (raw.phase[i] > raw.phase[marks.back()] + two_pi / 16) marks.push_back(i);
  }
  const double contrast = std::exp(cycle_rule::least_swing);
  std::vector<std::size_t> peaks;
  std::size_t peak = 0;
  double highest = 0, lowest = HUGE_VAL;
  bool is_rising = false;
  for (std::size_t j = 1; j + 1 < marks.size(); ++j) {
    const std::size_t a = marks[j - 1], b = marks[j + 1];
    const double omega = (raw.phase[b] - raw.phase[a]) / (raw.t[b] - raw.t[a]);
    lowest = std::min(lowest, omega);
    if (is_rising ? omega > highest : omega > contrast * lowest) {
      is_rising = true, highest = omega, peak = marks[j];
    } else if (is_rising && highest > contrast * omega) {
      is_rising = false, lowest = omega;
      peaks.push_back(peak);
    }
  }
  return peaks;
}

/// The usual number of samples in a turn at periastron. Huge if there are not two periastra.
inline double samples_at_periastron(const RawOrbit& raw) {
  std::vector<double> steps;
  for (const std::size_t i : rough_periastra(raw)) steps.push_back((raw.phase[i + 1] - raw.phase[i - 1]) / 2);
  return steps.size() < 2 ? HUGE_VAL : two_pi / median(steps);
}

struct Passage {
  double t = 0;
  double phase = 0;
  double omega = 0;  ///< The mean in the window.
};

/// The phase at even steps of time about a periastron.
class PassageArc {
 public:
  /// Empty unless the samples reach the whole window without a break.
  static std::optional<PassageArc> around(const RawOrbit& raw, std::size_t peak) {
    constexpr double reach = cycle_rule::window + 0.35;  // The peak is known to a sixteenth of a turn.
    std::size_t first = peak, last = peak;
    for (; raw.phase[peak] - raw.phase[first] < reach; --first) {
      if (first == 0 || is_break(raw, first)) return std::nullopt;
    }
    for (; raw.phase[last] - raw.phase[peak] < reach; ++last) {
      if (last + 1 == raw.t.size() || is_break(raw, last + 1)) return std::nullopt;
    }
    PassageArc arc;
    const std::size_t steps = std::max(cycle_rule::points, last - first);
    arc.rough_ = {raw.t[peak], raw.phase[peak]};
    arc.start_ = raw.t[first];
    arc.step_ = (raw.t[last] - raw.t[first]) / static_cast<double>(steps);
    for (std::size_t i = 0; i <= steps; ++i) arc.phase_.push_back(raw_value(raw, raw.phase, arc.time(i)));
    return arc;
  }

  /// For the window (1 - u^2)^6, with u = (phase - c)/width. Time is counted by a clock that speeds up at the
  /// rate `trend`, as Omega does; without that, the inspiral would move each peak forward.
  std::optional<Passage> centre(double width, double trend) const {
    constexpr double window_area = 2048.0 / 3003;
    std::vector<double> clock(phase_.size());
    for (std::size_t i = 0; i < clock.size(); ++i) clock[i] = std::exp(trend * (time(i) - rough_.t));
    double c = rough_.phase;
    for (int round = 0; round < 12; ++round) {
      double held = 0, moment = 0, slope = 0, curvature = 0;
      for (std::size_t i = 0; i < phase_.size(); ++i) {
        const double u = (phase_[i] - c) / width, rest = std::max(1 - u * u, 0.0);
        const double fourth = clock[i] * rest * rest * rest * rest;
        held += fourth * rest * rest;
        moment += fourth * rest * rest * (time(i) - rough_.t);
        slope += fourth * rest * u;
        curvature += fourth * (11 * u * u - 1);
      }
      if (!(curvature > 0)) break;
      const double change = -width * slope / curvature;
      c += std::clamp(change, -0.3, 0.3);
      if (std::abs(change) < 1e-9)
        return Passage{rough_.t + moment / held, c, window_area * width / (held * step_)};
    }
    return std::nullopt;
  }

 private:
  double time(std::size_t i) const { return start_ + step_ * static_cast<double>(i); }

  Passage rough_;
  double start_ = 0, step_ = 0;
  std::vector<double> phase_;
};

/// Reads e and the extremes of Omega between two periastra. The points are even in the eccentric anomaly u of
/// an ellipse that is about as eccentric, so they crowd where Omega changes fast.
inline RadialCycle cycle_between(const RawOrbit& raw, const Passage& a, const Passage& b) {
  constexpr std::size_t points = cycle_rule::points, reach = 3;
  constexpr double step = two_pi / points;
  const double period = b.t - a.t, mean = (b.phase - a.phase) / period;
  const double E = std::clamp(1 - std::cbrt(std::pow(1.3 * mean / a.omega, 2)), 0.0, 0.95);
  const auto anomaly = [&](std::size_t j) { return step * (static_cast<double>(j) - reach); };
  const auto mean_anomaly = [&](std::size_t j) { return anomaly(j) - E * std::sin(anomaly(j)); };
  std::array<double, points + 2 * reach + 1> given{};
  for (std::size_t j = 0; j < given.size(); ++j)
    given[j] =
        raw_value(raw, raw.omega.empty() ? raw.phase : raw.omega, a.t + period * mean_anomaly(j) / two_pi);
  const auto omega = [&](std::size_t j) {
    if (!raw.omega.empty()) return given[j];
    const auto across = [&](std::size_t k) { return given[j + k] - given[j - k]; };
    return (45 * across(1) - 9 * across(2) + across(3)) / (60 * step) * two_pi /
           (period * (1 - E * std::cos(anomaly(j))));
  };

  constexpr double least_omega = 1e-3;  // Of the mean. It stands for a wave's zero.
  std::array<double, 2> sums{};         // Over the even points, and the odd ones.
  for (std::size_t j = reach; j <= reach + points; ++j) {
    const double weight =
        (j == reach || j == reach + points ? 0.5 : 1) * (1 - E * std::cos(anomaly(j))) / points;
    sums[(j - reach) % 2] +=
        weight * std::log(std::max(std::abs(omega(j)) / mean, least_omega)) * std::cos(mean_anomaly(j));
  }
  RadialCycle cycle{a.t, b.t, (b.phase - a.phase) / two_pi};
  cycle.e = sums[0] + sums[1];
  cycle.e_shift = sums[0] - sums[1];
  cycle.omega_periastron = std::sqrt(std::abs(omega(reach) * omega(reach + points)));
  cycle.omega_apastron = omega(reach + points / 2);
  return cycle;
}

/// The longest row of radial periods from a time on whose periastra can be read, in the run's own unit. Empty
/// for an orbit that is nearly circular.
inline std::vector<RadialCycle> radial_cycles(const RawOrbit& raw, double from) {
  std::vector<std::size_t> peaks = rough_periastra(raw);
  peaks.erase(peaks.begin(),
              std::find_if(peaks.begin(), peaks.end(), [&](std::size_t i) { return raw.t[i] > from; }));
  std::vector<double> times, ln_omega;
  std::vector<IndexRange> rows;
  for (std::size_t k = 0; k < peaks.size(); ++k) {
    const std::optional<PassageArc> arc = PassageArc::around(raw, peaks[k]);
    const std::optional<Passage> passage = arc ? arc->centre(cycle_rule::window, 0) : std::nullopt;
    times.push_back(passage ? passage->t : 0);
    ln_omega.push_back(passage ? std::log(passage->omega) : 0);
    if (!passage) continue;
    bool follows = !rows.empty() && rows.back().end == k;
    if (follows) {
      const double K = (raw.phase[peaks[k]] - raw.phase[peaks[k - 1]]) / two_pi;
      follows = K > cycle_rule::least_K && K < cycle_rule::most_K && times[k] > times[k - 1];
    }
    for (std::size_t i = peaks[k]; follows && i > peaks[k - 1]; --i) follows = !is_break(raw, i);
    if (!follows) rows.push_back({k, k});
    ++rows.back().end;
  }

  std::vector<RadialCycle> longest, cycles;
  for (const IndexRange& row : rows) {
    std::vector<std::pair<Passage, double>> found;  // In a row, each with its shift under the other rule.
    for (std::size_t k = row.begin; k <= row.end; ++k) {
      const std::size_t before = found.size();
      if (const auto arc = k < row.end ? PassageArc::around(raw, peaks[k]) : std::nullopt) {
        const double trend = stencil_derivative(times, ln_omega, stencil_around(k, 3, row), k);
        const auto usual = arc->centre(cycle_rule::window, trend);
        const auto other = arc->centre(cycle_rule::other_window, cycle_rule::other_trend * trend);
        if (usual && other && std::abs(other->phase - usual->phase) < cycle_rule::most_asymmetry)
          found.emplace_back(*usual, other->phase - usual->phase);
      }
      if (found.size() == before) {
        if (cycles.size() > longest.size()) longest.swap(cycles);
        cycles.clear();
        found.clear();
      } else if (before > 0) {
        cycles.push_back(cycle_between(raw, found[before - 1].first, found[before].first));
        cycles.back().K_shift = (found[before].second - found[before - 1].second) / two_pi;
      }
    }
  }
  return longest;
}

/// ln(Omega at periastron/Omega at apastron). It is 4 e for a small e, and infinite if a wave turns back.
inline double swing_of(const RadialCycle& cycle) {
  return cycle.omega_apastron > 0 ? std::log(cycle.omega_periastron / cycle.omega_apastron) : HUGE_VAL;
}

inline double mean_frequency(const RadialCycle& cycle) {
  return two_pi * cycle.K / (cycle.end - cycle.start);
}

/// Whether a run begins with an e that is too large for a series of harmonics.
inline bool is_very_eccentric(const std::vector<RadialCycle>& cycles) {
  return !cycles.empty() && swing_of(cycles.front()) > signal_rule::large_swing;
}

/// Whether a cycle's K is better than the series would give. They take Omega from derivatives at the nodes,
/// whose error at apastron reaches 1e-6 of the mean. A wave's sidebands, which name its kind, need the
/// series.
inline bool is_sharp(const RadialCycle& cycle, const Inspiral& inspiral) {
  return std::abs(cycle.K_shift) < cycle_rule::sharp_K &&
         (inspiral.log_mode.empty() || swing_of(cycle) > cycle_rule::swing_without_sidebands);
}

/// Whether a run is read from its cycles in the first place.
inline bool prefers_cycles(const Inspiral& inspiral) {
  const std::vector<RadialCycle>& cycles = inspiral.cycles;
  if (cycles.size() < 2) return false;
  const bool opens_the_run = cycles[0].start - inspiral.frequency.t.front() < cycles[1].end - cycles[0].start;
  return is_very_eccentric(cycles) ||
         (opens_the_run && is_sharp(cycles[0], inspiral) && is_sharp(cycles[1], inspiral));
}

}  // namespace periastron::detail
