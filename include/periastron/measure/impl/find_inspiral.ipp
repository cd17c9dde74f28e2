#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "periastron/core/detail/config.hpp"
#include "periastron/core/errors.hpp"
#include "periastron/measure/checks.hpp"
#include "periastron/measure/detail/checks/constants.hpp"
#include "periastron/measure/detail/checks/plausibility.hpp"
#include "periastron/measure/detail/signal/span.hpp"
#include "periastron/measure/find_inspiral.hpp"

namespace periastron {
namespace detail {

/// The median number of samples in an orbit over the first half of the rows.
inline double samples_per_orbit(const RawOrbit& raw) {
  std::vector<double> steps;
  const std::size_t stride = 1 + raw.t.size() / 1000;
  for (std::size_t i = 1; i <= raw.t.size() / 2; i += stride)
    steps.push_back(std::abs(raw.phase[i] - raw.phase[i - 1]));
  return two_pi / quantile(steps, 0.5);
}

/// Whether a phase that hardly turns is the start of an orbit, and not a fall or a state of rest.
inline bool starts_to_orbit(const RawOrbit& raw, double mass) {
  constexpr std::size_t samples_to_tell = 8;
  constexpr double slowest_m_omega = 1e-3;  // At a separation of 100 m.
  const double angle = raw.phase.back() - raw.phase.front();
  if (raw.t.size() < samples_to_tell) return true;
  if (raw.radius.empty()) return mass * angle > slowest_m_omega * (raw.t.back() - raw.t.front());
  return angle * raw.radius.front() > std::abs(raw.radius.back() - raw.radius.front());
}

/// Says what was irregular in the sampling and the plane between two times, though it changes no result.
inline void note_irregularities(const RawOrbit& raw, double from, double to, Diagnostics& diagnostics) {
  std::size_t gaps = 0;
  std::size_t widest = 0;
  double shortest = to - from;
  double longest = 0;
  for (std::size_t i = 1; i < raw.t.size() && raw.t[i] <= to; ++i) {
    if (raw.t[i - 1] < from) continue;
    const double step = raw.t[i] - raw.t[i - 1];
    if (is_break(raw, i)) {
      if (gaps++ == 0 || step > raw.t[widest] - raw.t[widest - 1]) widest = i;
    } else {
      shortest = std::min(shortest, step);
      longest = std::max(longest, step);
    }
  }
  if (gaps > 0) {
    diagnostics.note(Code::sampling,
                     "There are no data from t = " + to_text(raw.t[widest - 1]) + " to " +
                         to_text(raw.t[widest]) +
                         (gaps > 1 ? ", the longest of " + std::to_string(gaps) + " gaps" : "") +
                         "; a gap is left empty, not bridged.",
                     {{"gaps", gaps}});
  }
  if (longest > 1.05 * shortest) {
    diagnostics.note(Code::sampling,
                     "The time step is uneven, from " + to_text(shortest, 3) + " to " + to_text(longest, 3) +
                         "; each sample is used at its own time.",
                     {{"shortest_step", shortest}, {"longest_step", longest}});
  }
  if (raw.arcs.empty()) return;
  const Vector3& normal = raw.arcs[raw.arcs.size() / 2].normal;
  if (std::abs(normal[2]) < 0.999) {
    diagnostics.note(Code::frame, "The orbit is tilted by " +
                                      to_text(in_degrees(std::acos(std::abs(normal[2]))), 3) +
                                      " degrees to the xy plane; angles are taken in its own plane.");
  } else if (normal[2] < 0) {
    diagnostics.note(Code::frame, "The orbit is clockwise; angles are taken in its own sense.");
  }
}

/// Why the orbit counts as precessing, or nothing.
inline std::string sign_of_precession(const Run& run, const std::vector<Arc>& arcs) {
  if (const double wobble = plane_wobble(arcs); wobble > signal_rule::most_wobble) {
    return "the orbital plane moves by " + to_text(in_degrees(wobble), 2) + " degrees";
  }
  if (run.in_plane_spin && *run.in_plane_spin > signal_rule::most_in_plane_spin) {
    return "the spin within the orbital plane is " + to_text(*run.in_plane_spin, 2) + " m^2";
  }
  return {};
}

}  // namespace detail

PERIASTRON_INLINE Inspiral detail::cut_inspiral(const Run& run, const InspiralOptions& options) {
  using detail::to_text;
  Inspiral result;
  const double mass = run.total_mass.value_or(1);
  if (!(mass > 0 && std::isfinite(mass)))
    detail::throw_domain_error("total mass", mass, "positive and finite");
  if (options.from && !std::isfinite(*options.from))
    detail::throw_domain_error("from", *options.from, "finite");
  if (options.to && !(*options.to > options.from.value_or(-HUGE_VAL))) {
    detail::throw_domain_error("to", *options.to, "later than the first time to use");
  }
  if (!(options.least_orbits > 0 && std::isfinite(options.least_orbits)))
    detail::throw_domain_error("least_orbits", options.least_orbits, "positive and finite");
  result.total_mass = mass;
  result.start_is_fixed = options.from.has_value();
  result.end_is_fixed = options.to.has_value();
  if (!run.total_mass)
    result.diagnostics.note(Code::mass_assumed, "The total mass is not known; m = 1 is assumed.");
  const auto refuse = [&](Status status, std::string reason) {
    result.status = status;
    result.reason = std::move(reason);
    return detail::rendered(std::move(result));
  };

  detail::RawOrbit raw = std::visit(
      [&](const auto& motion) { return detail::raw_orbit(motion, result.diagnostics); }, run.motion);
  if (run.from_waveform && run.modes) detail::add_power(raw, *run.modes);
  detail::drop_late_samples(raw, options);
  if (raw.t.size() < 2) {
    return refuse(Status::too_short, "The run has " + std::to_string(raw.t.size()) + " usable samples" +
                                         (options.to ? " in the times asked for." : "."));
  }
  if (const auto cause = run.from_waveform ? detail::wave_without_phase(raw, mass) : std::nullopt)
    return refuse(Status::no_orbit, *cause);
  detail::drop_padding(raw, options.from.value_or(-HUGE_VAL), result.diagnostics);
  const auto refuse_units = [&](double m_omega) {
    return refuse(Status::bad_units,
                  "The frequency cannot be in units of the total mass: with m = " + to_text(mass) +
                      ", m Omega would be " + to_text(m_omega, 3) +
                      ", and no inspiral passes 0.3. Give the total mass in the run's unit of time.");
  };
  constexpr double highest_m_omega = 0.3;
  if (const double m_omega = raw.omega.empty() ? 0 : mass * detail::quantile(raw.omega, 0.1);
      m_omega > highest_m_omega)
    return refuse_units(m_omega);
  const double orbits =
      (*std::max_element(raw.phase.begin(), raw.phase.end()) - raw.phase.front()) / detail::two_pi;
  if (orbits < 0.1 && !detail::starts_to_orbit(raw, mass)) {
    return refuse(Status::no_orbit, "There is no orbit, as in a head-on collision: the bodies turn by " +
                                        to_text(360 * orbits, 2) + " degrees about each other.");
  }

  using namespace detail::signal_rule;
  if (const double m_omega = mass * detail::usual_rate(raw.t, raw.phase);
      run.from_waveform && m_omega > least_ringdown && m_omega < most_ringdown && orbits < ringdown_orbits) {
    return refuse(Status::no_orbit,
                  "There is no inspiral: the wave is at m Omega = " + to_text(m_omega, 2) +
                      ", as in a merger or a ringdown. If it is neither, check the total mass.");
  }

  const detail::UsableSpan span = detail::usable_span(raw, run, options, result.diagnostics);
  const std::vector<detail::Node>& nodes = span.nodes;
  const double covered = span.orbits();
  if (!nodes.empty()) {
    result.diagnostics.note(Code::span,
                            "The inspiral runs from t = " + to_text(nodes.front().t) + " (" + span.start +
                                ") to " + to_text(nodes.back().t) + " (" + span.end +
                                "): " + to_text(covered, 3) + " orbits.",
                            {{"t_from", nodes.front().t}, {"t_to", nodes.back().t}, {"orbits", covered}});
  }
  if (const double samples =
          covered < orbits / 2 && span.cycles.empty() ? detail::samples_at_periastron(raw) : HUGE_VAL;
      samples < detail::least_samples_per_orbit && detail::samples_per_orbit(raw) > 2 * samples) {
    return refuse(Status::undersampled, "Too few samples at periastron: about " + to_text(samples, 2) +
                                            " a turn, where an eccentric orbit needs more than " +
                                            std::to_string(detail::least_samples_per_orbit) + ".");
  }
  if (covered < options.least_orbits) {
    if (const double samples = detail::samples_per_orbit(raw);
        orbits > options.least_orbits && samples < 1.25 * detail::least_samples_per_orbit) {
      return refuse(Status::undersampled, "Too few samples an orbit: about " + to_text(samples, 2) +
                                              ", where the whole inspiral needs more than " +
                                              std::to_string(detail::least_samples_per_orbit) + ".");
    }
    // Rounded down, so that too few never read as enough.
    return refuse(Status::too_short, "Too few orbits: " + to_text(std::floor(100 * covered) / 100) +
                                         " of the run's " + to_text(orbits, 3) +
                                         " can be used, and K needs " + to_text(options.least_orbits) +
                                         " or more.");
  }

  const auto outside = [&](const detail::Arc& arc) {
    return arc.t < nodes.front().t || arc.t > nodes.back().t;
  };
  raw.arcs.erase(std::remove_if(raw.arcs.begin(), raw.arcs.end(), outside), raw.arcs.end());
  if (const std::string sign = detail::sign_of_precession(run, raw.arcs); !sign.empty()) {
    const std::string text = "The run is precessing, and so outside the aligned-spin theory: " + sign + ".";
    if (!options.allow_precession) return refuse(Status::precessing, text);
    result.is_precessing = true;
    result.diagnostics.note(Code::plane_moves, text);
  }
  if (const double m_omega = mass * nodes[nodes.size() / 4].omega; m_omega > highest_m_omega)
    return refuse_units(m_omega);
  detail::note_irregularities(raw, nodes.front().t, nodes.back().t, result.diagnostics);

  for (const detail::Node& node : nodes) {
    result.frequency.t.push_back(node.t / mass);
    result.frequency.omega.push_back(node.omega * mass);
    result.phase.push_back(node.phase);
    if (!raw.radius.empty()) result.separation.push_back(node.radius / mass);
    if (!raw.power.empty()) result.log_mode.push_back(node.log_mode);
  }
  result.cycles = span.cycles;
  for (RadialCycle& cycle : result.cycles) {
    cycle.start /= mass, cycle.end /= mass;
    cycle.omega_periastron *= mass, cycle.omega_apastron *= mass;
  }
  if (span.plunge_time) result.plunge_time = *span.plunge_time / mass;
  result.status = Status::ok;
  return detail::rendered(std::move(result));
}

PERIASTRON_INLINE Inspiral find_inspiral(const Run& run, const InspiralOptions& options) {
  Inspiral inspiral = detail::cut_inspiral(run, options);
  const RunCheck check = check_run(run, inspiral, options);
  if (check.status == Status::bad_units && check.cause == LikelyCause::total_mass &&
      (!run.total_mass || check.chirp_excess > detail::checks::impossible_chirp_factor)) {
    inspiral.status = check.status;
    inspiral.reason = check.reason;
    inspiral.frequency = {};
    inspiral.phase = inspiral.separation = {};
  }
  return inspiral;
}

}  // namespace periastron
