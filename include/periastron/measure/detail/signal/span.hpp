// The nodes that can be used: after the junk, before the plunge, and on one side of every jump.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <tuple>
#include <vector>

#include "periastron/core/run.hpp"
#include "periastron/measure/detail/signal/cuts.hpp"
#include "periastron/measure/detail/signal/cycles.hpp"
#include "periastron/measure/detail/signal/jumps.hpp"
#include "periastron/measure/detail/signal/padding.hpp"
#include "periastron/measure/inspiral.hpp"

namespace periastron::detail {

struct UsableSpan {
  std::vector<Node> nodes;
  std::string start = "the start of the data";  ///< Why it starts where it does.
  std::string end = "the end of the data";
  std::optional<double> plunge_time = {};
  std::vector<RadialCycle> cycles = {};  ///< Those that lie within the nodes.

  void start_at(double time, const char* why) {
    const auto first = first_from(time);
    if (first != nodes.begin()) start = why;
    nodes.erase(nodes.begin(), first);
  }
  void end_at(double time, const char* why) {
    if (first_from(time) != nodes.end()) end = why;
    nodes.erase(first_from(time), nodes.end());
  }
  std::vector<Node>::iterator first_from(double time) {
    return std::partition_point(nodes.begin(), nodes.end(), [&](const Node& node) { return node.t < time; });
  }

  /// The orbits between two times that have nodes, so without those in gaps.
  double orbits(double from = -HUGE_VAL, double to = HUGE_VAL) const {
    double phase = 0;
    for (std::size_t i = 1; i < nodes.size() && nodes[i].t < to; ++i) {
      if (nodes[i - 1].t >= from)
        phase += std::clamp(nodes[i].phase - nodes[i - 1].phase, 0.0, two_pi / least_samples_per_orbit);
    }
    return phase / two_pi;
  }
};

/// Drops what lies after the user's last time, but for a margin, so that it has no say in any later choice.
/// What lies before the first time is passed over by each choice, and stays: it sets where the nodes fall.
inline void drop_late_samples(RawOrbit& raw, const InspiralOptions& options) {
  if (raw.t.empty() || !options.to) return;
  const double asked = *options.to - std::max(options.from.value_or(-HUGE_VAL), raw.t.front());
  keep_between(raw, -HUGE_VAL, *options.to + signal_rule::asked_margin * std::max(asked, 0.0));
}

/// The nodes between the junk and the plunge, or between the user's times. Neither end depends on what the
/// user set for the other.
inline UsableSpan between_junk_and_plunge(const RawOrbit& raw, const Run& run,
                                          const InspiralOptions& options) {
  UsableSpan span{thin(raw)};
  std::vector<RadialCycle>& cycles = span.cycles = radial_cycles(raw, options.from.value_or(-HUGE_VAL));
  const bool is_wild = is_very_eccentric(cycles);
  if (options.from || !is_wild) {
    span.start_at(options.from ? *options.from : arrival_time(raw), "after the junk radiation");
  } else {
    span.start_at(2 * cycles.front().start - cycles.front().end,
                  "a period before the first clear periastron");
  }
  double last_loud = -HUGE_VAL;
  for (const RadialCycle& cycle : cycles) {
    if (swing_of(cycle) > signal_rule::misleading_swing) last_loud = cycle.end;
  }
  const std::size_t plunge =
      plunge_node(span.nodes, last_loud + (cycles.empty() ? 0 : 1 / cycles.back().omega_periastron));
  if (plunge < span.nodes.size()) span.plunge_time = span.nodes[plunge].t;
  if (!options.from && plunge > 0) {
    const double faded_in = raw.power.empty() ? -HUGE_VAL : end_of_taper(span.nodes);
    if (!is_wild) span.start_at(span.nodes[settled_node(span.nodes, plunge)].t, "after the junk radiation");
    span.start_at(faded_in, "where the wave has reached its full amplitude");
    span.start_at(run.relaxation_time.value_or(-HUGE_VAL), "the run's own relaxation time");
  }
  span.end_at(options.to.value_or(span.plunge_time.value_or(HUGE_VAL)), "where the plunge begins");
  const auto is_outside = [&](const RadialCycle& cycle) {
    return span.nodes.empty() || cycle.start < span.nodes.front().t || cycle.end > span.nodes.back().t;
  };
  cycles.erase(std::remove_if(cycles.begin(), cycles.end(), is_outside), cycles.end());
  if (options.from) span.start = "as asked";
  if (options.to) span.end = "as asked";
  return span;
}

/// A warning of the first of some jumps.
inline std::string describe_jumps(const std::string& what, double size, double time, std::size_t count) {
  return what + " jumps by " + to_text(size, 3) + " at t = " + to_text(time) +
         (count > 1 ? ", the first of " + std::to_string(count) + " jumps" : "");
}

/// Repairs the jumps of the clock in `raw`. Of the stretches between other jumps, it keeps the longest.
inline UsableSpan usable_span(RawOrbit& raw, const Run& run, const InspiralOptions& options,
                              Diagnostics& diagnostics) {
  UsableSpan span = between_junk_and_plunge(raw, run, options);
  if (span.nodes.empty()) return span;
  std::vector<Jump> of_clock;
  std::vector<Jump> of_phase;
  const double last = std::min(span.nodes.back().t, span.plunge_time.value_or(HUGE_VAL));
  for (const Jump& jump : find_jumps(raw, span.nodes.front().t, last))
    (jump.clock != 0 ? of_clock : of_phase).push_back(jump);
  if (!of_clock.empty()) {
    diagnostics.warn(
        Code::clock_jump,
        describe_jumps("The clock", of_clock[0].clock, raw.t[of_clock[0].sample - 1], of_clock.size()) +
            ", while the orbit runs on smoothly. Later times are moved to close that.",
        {{"size", of_clock[0].clock}, {"t", raw.t[of_clock[0].sample - 1]}, {"jumps", of_clock.size()}});
    repair_clock(raw, of_clock);
    span = between_junk_and_plunge(raw, run, options);
  }
  if (of_phase.empty()) return span;

  diagnostics.warn(
      Code::phase_jump,
      describe_jumps("The orbital phase, in radians,", of_phase[0].phase, raw.t[of_phase[0].sample - 1],
                     of_phase.size()) +
          ", as if the clock or the frame were reset. Only the longest stretch without a jump is used.",
      {{"size", of_phase[0].phase}, {"t", raw.t[of_phase[0].sample - 1]}, {"jumps", of_phase.size()}});
  // The nodes beside a jump are smoothed across it, and may have been taken for junk or the plunge.
  double from = -HUGE_VAL, to = HUGE_VAL, most_orbits = -1;
  span = {thin(raw)};
  const double first = options.from.value_or(arrival_time(raw));
  span.end_at(options.to.value_or(HUGE_VAL), "");
  for (std::size_t k = 0; k <= of_phase.size(); ++k) {
    const double begin = k == 0 ? -HUGE_VAL : raw.t[of_phase[k - 1].sample];
    const double end = k == of_phase.size() ? HUGE_VAL : raw.t[of_phase[k].sample];
    if (const double orbits = span.orbits(std::max(begin, first), end); orbits > most_orbits) {
      std::tie(from, to, most_orbits) = std::tuple(begin, end, orbits);
    }
  }
  keep_between(raw, from, to);
  span = between_junk_and_plunge(raw, run, options);
  if (from > -HUGE_VAL) span.start = "after a jump";
  if (to < HUGE_VAL) span.end = "before a jump";
  return span;
}

}  // namespace periastron::detail
