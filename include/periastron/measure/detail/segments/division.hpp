// How an inspiral is divided into segments, and which fit each gets.
//
// One set of series spans a few hundred orbits. A longer run is halved until its parts are that short, so
// time and memory grow only as its length. A segment whose fit fails the verdict is halved too.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <type_traits>
#include <utility>
#include <vector>

#include "periastron/measure/detail/segments/cycle_fit.hpp"
#include "periastron/measure/detail/segments/series_fit.hpp"

namespace periastron::detail::whole_inspiral {

namespace division_rule {
/// A segment has at most so many orbits: its Jacobian then takes 30 MB. Beyond the second number, which no
/// simulation reaches, its frequency may only double.
inline constexpr double most_orbits = 400;
inline constexpr double ordinary_orbits = 200;
inline constexpr double most_growth = 2;
/// A flawed segment is halved if it has so many. Each half then has ten orbits of its own.
inline constexpr double orbits_to_halve = 20;
/// Each half reaches so many orbits into the other: a radial period at the largest K.
inline constexpr double overlap = 4;
/// The series take over from the cycles where the swing has fallen to signal_rule::large_swing, if so many
/// cycles come before, and so many orbits after.
inline constexpr std::size_t cycles_before = 4;
inline constexpr double orbits_after = 10;
/// A run that evolves fast leaves its cycles a relative error above this. Up to the swing of e = 0.5, the
/// series may then do better.
inline constexpr double blunt_error = 1e-5;
inline constexpr double series_swing = 2.4;
/// Omega at periastron over its mean, for an ellipse with E = 0.95. The cycles' points resolve no more.
inline constexpr double sharpest_periastron = 125;
}  // namespace division_rule

inline double orbits_in(const Inspiral& inspiral, IndexRange nodes) {
  return (inspiral.phase[nodes.end - 1] - inspiral.phase[nodes.begin]) / two_pi;
}

inline std::size_t node_at_phase(const Inspiral& inspiral, double phase) {
  return static_cast<std::size_t>(std::lower_bound(inspiral.phase.begin(), inspiral.phase.end(), phase) -
                                  inspiral.phase.begin());
}

/// ln of the ratio of the high and the low frequencies in the first three orbits, without the extreme nodes.
inline double opening_swing(const Inspiral& inspiral) {
  const std::vector<double>& omega = inspiral.frequency.omega;
  const std::vector<double> opening(omega.data(), omega.data() + nodes_within(inspiral, 3));
  return std::log(quantile(opening, 0.95) / quantile(opening, 0.05));
}

/// What a fit needs of some of the nodes.
inline Inspiral part_of(const Inspiral& inspiral, IndexRange nodes) {
  const auto cut = [&](const auto& all) {
    using Values = std::decay_t<decltype(all)>;
    return all.size() < nodes.end ? Values() : Values(all.data() + nodes.begin, all.data() + nodes.end);
  };
  Inspiral part;
  part.status = inspiral.status;
  part.frequency = {cut(inspiral.frequency.t), cut(inspiral.frequency.omega)};
  part.phase = cut(inspiral.phase);
  part.log_mode = cut(inspiral.log_mode);
  part.total_mass = inspiral.total_mass;
  part.start_is_fixed = inspiral.start_is_fixed || nodes.begin > 0;
  part.is_precessing = inspiral.is_precessing;
  part.spin_imprint.spin_spin_term = cut(inspiral.spin_imprint.spin_spin_term);
  for (const SpinLine& line : inspiral.spin_imprint.lines)
    part.spin_imprint.lines.push_back({cut(line.carrier), line.multiple, line.terms, line.share});
  return part;
}

/// Appends the segments for some nodes, each fitted by series.
inline void add_series_segments(const Inspiral& inspiral, IndexRange nodes, const FitOptions& options,
                                std::vector<Segment>& segments) {
  using namespace division_rule;
  const double orbits = orbits_in(inspiral, nodes),
               middle = inspiral.phase[nodes.begin] + orbits * two_pi / 2;
  const IndexRange early{nodes.begin, node_at_phase(inspiral, middle + overlap * two_pi)};
  const IndexRange late{node_at_phase(inspiral, middle - overlap * two_pi), nodes.end};
  const auto is_part = [&](IndexRange half) {
    return half.size() >= rule::least_nodes && half.size() < nodes.size();
  };
  const bool can_halve = orbits > orbits_to_halve && is_part(early) && is_part(late);
  const auto rate = [&](std::size_t first) {
    const std::size_t last = first + nodes.size() / 16;
    return orbits_in(inspiral, {first, last}) /
           (inspiral.frequency.t[last - 1] - inspiral.frequency.t[first]);
  };
  const bool is_long =
      orbits > most_orbits ||
      (orbits > ordinary_orbits && rate(nodes.end - nodes.size() / 16) > most_growth * rate(nodes.begin));

  std::optional<Segment> whole;
  if (!is_long || !can_halve) whole = fit_series(part_of(inspiral, nodes), options);
  const std::size_t before = segments.size();
  if (!whole || (whole->is_flawed && can_halve)) {
    add_series_segments(inspiral, early, options, segments);
    add_series_segments(inspiral, late, options, segments);
    const auto gives_K = [](const Segment& segment) { return segment.status == Status::ok; };
    if (!whole || std::any_of(&segments[before], segments.data() + segments.size(), gives_K)) return;
    // What the whole has failed to describe, its halves must not turn into a bound.
    segments.resize(before);
  }
  segments.push_back(std::move(*whole));
}

/// How many of the cycles come before the orbit changes too fast for a K.
inline std::size_t slow_cycles(const std::vector<RadialCycle>& cycles, const FitOptions& options) {
  std::size_t end = cycles.size();
  while (end > 1 &&
         (cycles[end - 1].K > rule::most_K ||
          change(cycles[end - 2], cycles[end - 1]) > rule::reported_change * options.fastest_change * two_pi))
    --end;
  return end;
}

/// From two or more cycles; and from series later on, if the run goes on long after its e has fallen.
inline std::vector<Segment> segments_from_cycles(const Inspiral& inspiral, const FitOptions& options) {
  using namespace division_rule;
  const std::vector<RadialCycle>& cycles = inspiral.cycles;
  const std::size_t slow = slow_cycles(cycles, options);
  if (slow < 2) {
    return {{Status::too_eccentric,
             "The orbit has no K to speak of: each passage through periastron changes its "
             "period by " +
                 to_text(100 * std::abs(1 - (cycles[1].end - cycles[1].start) /
                                                (cycles[0].end - cycles[0].start)),
                         2) +
                 "%."}};
  }
  if (const double peak = cycles[slow / 2].omega_periastron / mean_frequency(cycles[slow / 2]);
      peak > sharpest_periastron) {
    return {
        {Status::too_eccentric, "The orbit is too eccentric: Omega at periastron is " + to_text(peak, 3) +
                                    " times its mean, as on an ellipse with an eccentricity above 0.95."}};
  }
  const CycleClock clock({cycles.data(), cycles.data() + slow});
  std::vector<Segment> segments;
  std::size_t handover = std::min(cycles_before, slow);
  while (handover < slow &&
         (swing_of(cycles[handover]) > signal_rule::large_swing || is_sharp(cycles[handover], inspiral)))
    ++handover;
  const std::vector<double>& t = inspiral.frequency.t;
  const auto node = std::lower_bound(t.begin(), t.end() - 1, cycles[handover - 1].end) - t.begin();
  if (const double phase = inspiral.phase.begin()[node];
      inspiral.phase.back() - phase > orbits_after * two_pi) {
    add_cycle_segments(inspiral, clock, {0, handover}, options, segments);
    const std::size_t first_series = segments.size();
    const double from = phase - 3 * cycles[handover - 1].K * two_pi;
    add_series_segments(inspiral, {node_at_phase(inspiral, from), t.size()}, options, segments);
    if (seam(segments[first_series - 1], segments[first_series])) return segments;
    segments.clear();
  }
  add_cycle_segments(inspiral, clock, {0, slow}, options, segments);
  return segments;
}

/// K's relative error half way through a segment that gives K.
inline double middle_error(const Segment& segment) {
  return segment.advance.relative_error(
      std::cbrt(segment.samples[segment.valid.begin + segment.valid.size() / 2].omega_phi));
}

/// In order of time. A run that prefers its cycles is read from them, and any other is fitted by series; if
/// that gives no K, the other way is tried.
inline std::vector<Segment> segments_of(const Inspiral& inspiral, const FitOptions& options) {
  std::vector<Segment> by_cycles, by_series;
  const bool has_cycles = inspiral.cycles.size() > 1, cycles_first = prefers_cycles(inspiral);
  if (cycles_first) {
    by_cycles = segments_from_cycles(inspiral, options);
    const Segment& first = by_cycles.front();
    if (first.status == Status::ok && middle_error(first) > division_rule::blunt_error &&
        swing_of(inspiral.cycles.front()) < division_rule::series_swing &&
        orbits_in(inspiral, {0, inspiral.phase.size()}) < division_rule::ordinary_orbits) {
      Segment whole = fit_series(inspiral, options);
      if (whole.status == Status::ok && whole.first_time() < inspiral.cycles.front().end &&
          middle_error(whole) < middle_error(first))
        return {std::move(whole)};
    }
    if (longest_row(by_cycles).size() > 0 || !by_cycles.front().is_flawed) return by_cycles;
  }
  add_series_segments(inspiral, {0, inspiral.phase.size()}, options, by_series);
  if (longest_row(by_series).size() > 0 || !has_cycles) return by_series;
  if (!cycles_first) by_cycles = segments_from_cycles(inspiral, options);
  return cycles_first || longest_row(by_cycles).size() > 0 ? by_cycles : by_series;
}

}  // namespace periastron::detail::whole_inspiral
