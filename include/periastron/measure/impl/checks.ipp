#pragma once

#include <algorithm>
#include <cmath>
#include <utility>

#include "periastron/core/detail/config.hpp"
#include "periastron/core/detail/strict_math.hpp"
#include "periastron/measure/checks.hpp"
#include "periastron/measure/detail/checks/against_theory.hpp"
#include "periastron/measure/detail/checks/modulation.hpp"
#include "periastron/measure/detail/checks/plausibility.hpp"
#include "periastron/measure/detail/checks/wave_axis.hpp"

namespace periastron {

namespace detail::checks {

inline Run with_modes(const Run& run, WaveModes modes, const Diagnostics& said) {
  Run changed = run;
  changed.motion = orbital_phase_of(modes);
  changed.modes = std::move(modes);
  changed.diagnostics = diagnostics_of(run);
  changed.diagnostics.merge(said);
  return rendered(std::move(changed));
}

/// The run with the mean of (2,2) and the conjugate of (2,-2), unless that changes nothing.
inline std::optional<Run> without_asymmetry(const Run& run) {
  // Below this, the two are copies of each other. Above that, one is not the other's partner.
  constexpr double least_asymmetry = 1e-9, largest_asymmetry = 0.5;
  const WaveModes& modes = run.modes.value();
  const double asymmetry = asymmetry_of(modes);
  if (!(asymmetry > least_asymmetry)) return std::nullopt;
  Diagnostics said;
  if (asymmetry > largest_asymmetry) {
    said.note(Code::frame, "The mode (2,-2) is not near the conjugate of (2,2), so only (2,2) is used.");
    return with_modes(run, modes, said);
  }
  said.note(Code::frame,
            "The mode (2,2) is averaged with the conjugate of (2,-2). They differ by " +
                to_text(2 * asymmetry, 2) + " of their size.",
            {{"asymmetry", asymmetry}});
  return with_modes(run, symmetric_modes(modes), said);
}

/// The chirp, less what the run's neutron stars add to it.
inline std::optional<Chirp> black_holes_chirp(const Run& run, const Inspiral& inspiral) {
  const std::optional<Chirp> chirp = measured_chirp(inspiral);
  return chirp ? std::optional(Tides(run).without(*chirp)) : std::nullopt;
}

}  // namespace detail::checks

PERIASTRON_INLINE WaveFrame wave_frame(const Run& run) {
  using namespace detail;
  WaveFrame frame;
  if (!run.from_waveform || !run.modes || run.modes->mode(2).empty() || run.modes->mode(-2).empty())
    return frame;
  const WaveModes& modes = *run.modes;
  checks::require_modes(modes);
  const std::vector<Arc> axes = checks::has_side_modes(modes) ? checks::wave_axes(modes) : std::vector<Arc>();
  std::vector<double> tilts(axes.size());
  std::transform(axes.begin(), axes.end(), tilts.begin(),
                 [](const Arc& arc) { return std::acos(std::min(1.0, std::abs(arc.normal[2]))); });
  const double wobble = plane_wobble(axes), tilt = axes.empty() ? 0 : median(tilts);
  frame.is_precessing = wobble > checks::most_wobble;
  if (!frame.is_precessing && tilt <= checks::most_wobble) {
    frame.run = checks::without_asymmetry(run);
    return frame;
  }

  if (frame.is_precessing) {
    frame.reason =
        "The run is precessing, and so outside the aligned-spin theory: by the l = 2 modes, the orbital "
        "plane moves by " +
        to_text(in_degrees(wobble), 3) + " degrees.";
  }
  Diagnostics said;
  said.note(Code::frame,
            "The orbit is tilted by about " + to_text(in_degrees(tilt), 2) +
                " degrees, so the (2,2) mode is taken in the frame that follows it.",
            {{"tilt", tilt}});
  // The missing mode changes the phase by about tilt^4/4.
  constexpr double harmless_tilt = 0.15;
  if (modes.mode(0).empty() && tilt > harmless_tilt)
    said.warn(Code::lone_mode_tilted,
              "The mode (2,0) is missing, and at this tilt the orbit's frame is inexact without it.",
              {{"tilt", tilt}});
  frame.run = checks::with_modes(run, checks::modes_about_axis(modes, axes.front().normal), said);
  return frame;
}

PERIASTRON_INLINE RunCheck check_run(const Run& run, const Inspiral& inspiral,
                                     const InspiralOptions& options) {
  using namespace detail::checks;
  RunCheck check;
  const std::optional<Chirp> chirp =
      inspiral.status == Status::ok ? black_holes_chirp(run, inspiral) : std::nullopt;
  if (!chirp) return check;
  const std::optional<Kinematics> bodies = measured_kinematics(run, inspiral);
  const StatedBinary stated = usable_statement(run, inspiral, run.mass_ratio);
  if (bodies && bodies->mass_ratio) check_speeds(check, run, stated, *bodies->mass_ratio, *chirp);
  if (check.status == Status::ok) check_units(check, run, stated, *chirp, bodies);

  // Where the other modes are at hand, wave_frame() has the better evidence.
  const bool is_lone = run.from_waveform && !(run.modes && has_side_modes(*run.modes));
  if (check.status != Status::ok || !is_lone) return detail::rendered(std::move(check));
  if (inspiral.is_precessing) {
    warn(check, LikelyCause::precession,
         {Code::lone_mode_tilted,
          {},
          "The run precesses, and without the other l = 2 modes, K depends on the frame."});
  } else if (const auto tilt = tilt_from_modulation(inspiral, chirp->e)) {
    check.is_precessing = true;
    refuse_or_warn(
        check, !options.allow_precession, Status::precessing, LikelyCause::precession,
        {Code::lone_mode_tilted,
         {},
         "The (2,2) mode is modulated four times an orbit, as when a precessing orbit is tilted by " +
             detail::to_text(detail::in_degrees(*tilt), 2) +
             " degrees. Without the other l = 2 modes, K depends on the frame.",
         {{"tilt", *tilt}}});
  }
  return detail::rendered(std::move(check));
}

PERIASTRON_INLINE RunCheck check_result(const Run& run, const Inspiral& inspiral,
                                        const Measurement& measurement) {
  using namespace detail::checks;
  RunCheck check;
  const auto has_K = [](const MeasuredPoint& point) { return point.status == Status::ok && point.K; };
  if (std::none_of(measurement.points.begin(), measurement.points.end(), has_K)) return check;
  std::optional<double> mass_ratio = run.mass_ratio;
  if (!mass_ratio) mass_ratio = measured_kinematics(run, inspiral).value_or(Kinematics{}).mass_ratio;
  // With too many gaps for a chirp, its error is taken to cover any, and K is compared only if q is known.
  const std::optional<Chirp> chirp = black_holes_chirp(run, inspiral);
  const double m_omega = measurement.points.front().m_omega;
  std::optional<Evidence> evidence;
  if (chirp || mass_ratio) {
    evidence.emplace(Evidence{measurement, chirp.value_or(Chirp{m_omega, m_omega, 0, 1}),
                              usable_statement(run, inspiral, mass_ratio), run.mass_ratio.has_value(),
                              Tides(run)});
    check_against_theory(check, run, *evidence);
  }
  if (!run.total_mass) check_assumed_mass(check, evidence);
  return detail::rendered(std::move(check));
}

}  // namespace periastron
