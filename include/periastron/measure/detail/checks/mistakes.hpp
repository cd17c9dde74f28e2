// The checks that do not depend on K, and the mistake that would explain a failure.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <string>
#include <vector>

#include "periastron/core/detail/roots.hpp"
#include "periastron/core/errors.hpp"
#include "periastron/measure/checks.hpp"
#include "periastron/measure/detail/checks/bodies.hpp"

namespace periastron::detail::checks {

inline void warn(RunCheck& check, LikelyCause cause, Diagnostic finding) {
  if (check.cause == LikelyCause::none) check.cause = cause;
  finding.severity = Severity::warning;
  check.diagnostics.add(std::move(finding));
}

inline void refuse(RunCheck& check, Status status, LikelyCause cause, const std::string& reason) {
  check.status = status;
  check.cause = cause;
  check.reason = reason;
}

inline void refuse_or_warn(RunCheck& check, bool is_certain, Status status, LikelyCause cause,
                           const Diagnostic& finding) {
  is_certain ? refuse(check, status, cause, finding.message()) : warn(check, cause, finding);
}

/// What the run states and a check can use. Unlike spins mean nothing until it is known which body is the
/// heavier.
inline StatedBinary usable_statement(const Run& run, const Inspiral& inspiral,
                                     const std::optional<double>& mass_ratio) {
  const bool alike = run.chi1 && run.chi2 && std::abs(*run.chi1 - *run.chi2) < like_spins;
  if (inspiral.is_precessing || !(mass_ratio || alike)) return {run.total_mass, mass_ratio, {}, {}};
  return {run.total_mass, mass_ratio, run.chi1, run.chi2};
}

struct PhaseMistake {
  double factor;  ///< The phase that was read, over the orbit's.
  LikelyCause cause;
  const char* text;
};

/// Positions leave no room for any.
inline std::vector<PhaseMistake> phase_mistakes(const Run& run) {
  if (std::holds_alternative<Trajectory>(run.motion)) return {};
  if (run.from_waveform) {
    return {
        {1.5, LikelyCause::other_mode, "the data are a mode with m = 3, not (2,2)"},
        {2, LikelyCause::other_mode, "the data are a mode with m = 4, not (2,2)"},
        {0.5, LikelyCause::orbit_phase, "the data are the orbit's phase or a mode with m = 1, not (2,2)"}};
  }
  return {{2, LikelyCause::wave_phase,
           "the data are the phase or frequency of the (2,2) wave, twice the orbit's"},
          {1.5, LikelyCause::other_mode, "the data are half the phase of a mode with m = 3"},
          {3, LikelyCause::other_mode, "the data are the phase or frequency of a mode with m = 3"},
          {4, LikelyCause::other_mode, "the data are the phase or frequency of a mode with m = 4"},
          {0.5, LikelyCause::orbit_phase, "the data are half the orbit's phase"}};
}

inline std::string mass_in_words(const Run& run) {
  return run.total_mass ? "a total mass of " + mass_text(*run.total_mass, run.time_unit, 4)
                        : "the assumed total mass of 1";
}

/// Checks the stated q against the speeds. It is refused only if the chirp sides with them.
inline void check_speeds(RunCheck& check, const Run& run, const StatedBinary& stated, double by_speeds,
                         const Chirp& chirp) {
  const double q = stated.mass_ratio.value_or(by_speeds);
  const auto agrees = [&](double ratio) {
    return std::abs(1 / (1 + ratio) - 1 / (1 + by_speeds)) < 2 * share_error;
  };
  if (agrees(q)) return;
  const auto finding = [&](const char* advice) {
    return Diagnostic{Code::speeds_against_q,
                      {},
                      "The bodies' speeds give q = m1/m2 = " + to_text(by_speeds, 3) +
                          ", but q is stated as " + to_text(q, 4) + ".",
                      {{"q_by_speeds", by_speeds}, {"q", q}},
                      advice};
  };
  if (agrees(1 / q)) {
    // With like spins the inverse is the same binary.
    if (!run.chi1 || !run.chi2 || std::abs(*run.chi1 - *run.chi2) < like_spins) return;
    return warn(check, LikelyCause::inverted_mass_ratio,
                finding("If q is inverted, each spin is on the wrong body."));
  }
  StatedBinary mended = stated;
  mended.mass_ratio = by_speeds;
  const bool chirp_agrees = chirp_excess(stated, chirp) != 1 && chirp_excess(mended, chirp) == 1;
  refuse_or_warn(
      check, chirp_agrees, Status::inconsistent, LikelyCause::mass_ratio,
      finding(chirp_agrees ? "The chirp agrees with the speeds, so the mass ratio is likely wrong."
                           : "Check the mass ratio, and that the positions are in an inertial frame."));
}

/// Checks the total mass, and the meaning of the phase, by the chirp and by Kepler's law.
inline void check_units(RunCheck& check, const Run& run, const StatedBinary& stated, const Chirp& chirp,
                        const std::optional<Kinematics>& bodies) {
  const double mass = run.total_mass.value_or(1);
  const double excess = check.chirp_excess = chirp_excess(stated, chirp);
  const Kinematics orbit = bodies.value_or(Kinematics{});
  const double least = orbit.kepler_ratio(least_radius_shift) * (1 - orbit.error);
  const double most = orbit.kepler_ratio(most_radius_shift) * (1 + orbit.error);
  const bool kepler_objects = bodies && (orbit.kepler_ratio() < least || orbit.kepler_ratio() > most);
  const std::string kepler = "Omega^2 r^3 is " + to_text(orbit.kepler_ratio(), 3) + " times " +
                             mass_in_words(run) + ", where Kepler's law gives about 0.9.";
  if (excess == 1) {
    if (!kepler_objects) return;
    // Without q, the chirp allows a mass that is far too large. So an assumed one needs no second witness.
    const bool is_gross = orbit.kepler_ratio() < gross_kepler_ratio && chirp.late > least_rise * chirp.early;
    return refuse_or_warn(check, is_gross && !run.total_mass, Status::bad_units, LikelyCause::total_mass,
                          {Code::kepler_against_mass,
                           {},
                           kepler,
                           {{"ratio", orbit.kepler_ratio()}},
                           "Check the mass, and that lengths and times share one unit."});
  }
  const double ratio = chirp.rate / expected_rate(with_spin(stated, 0), chirp);
  const bool is_unstable = circular_rate(with_spin(stated, 0), chirp).quadrupole > 1e3;
  if (!is_unstable && excess < 1 && std::abs(ratio) < no_chirp) {
    return warn(check, LikelyCause::none,
                {Code::no_chirp,
                 {},
                 "The frequency does not rise, so the chirp cannot confirm the units or the masses."});
  }
  const std::string evidence =
      is_unstable ? "With " + mass_in_words(run) + " the data lie at m Omega = " + to_text(chirp.early, 2) +
                        ", past the last stable orbit."
                  : "The frequency rises " + to_text(ratio, 3) + " times as fast as it should for " +
                        (stated.mass_ratio ? "q = " + to_text(*stated.mass_ratio, 4) : "equal masses") +
                        " and " + mass_in_words(run) + ".";
  // The rate goes as the mass to the power 5/3, times a factor that changes slowly with it.
  const double by_chirp = std::pow(std::max(ratio, 0.0), 0.6);
  const std::string other_mass = is_unstable ? "the total mass is too large"
                                             : "the total mass is " +
                                                   std::string(stated.mass_ratio ? "near " : "at least ") +
                                                   mass_text(mass * by_chirp, run.time_unit, 2);
  const auto mistakes = phase_mistakes(run);
  const auto likely = std::find_if(mistakes.begin(), mistakes.end(), [&](const PhaseMistake& mistake) {
    // Without q, any mass that is large enough explains a fast chirp as well.
    return stated.mass_ratio && chirp_excess(stated, chirp.without({mistake.factor})) == 1;
  });
  if (likely != mistakes.end()) {
    return refuse(check, Status::bad_units, likely->cause,
                  evidence + " Most likely " + likely->text + ". If not, " + other_mass + ".");
  }
  if (is_unstable && (chirp.orbits < merger_orbits || chirp.early > ringdown_m_omega)) {
    return refuse(
        check, Status::too_short, LikelyCause::none,
        evidence + " Unless that mass is too large, they are a merger or a ringdown, with no inspiral.");
  }
  if (bodies &&
      (excess > 1 ? orbit.kepler_ratio() > most
                  : orbit.kepler_ratio() < orbit.kepler_ratio(trumpet_radius_shift) * (1 - orbit.error))) {
    return refuse(check, Status::bad_units, LikelyCause::total_mass,
                  evidence + ' ' + kepler + " Most likely " + other_mass + ".");
  }
  // Where the speeds have vouched for q, or it is not stated, only the mass is left.
  const bool q_is_suspect = stated.mass_ratio && !(bodies && bodies->mass_ratio);
  const bool gross = excess > impossible_chirp_factor ||
                     (!bodies && std::abs(std::log(excess)) > std::log(gross_chirp_factor));
  refuse_or_warn(check, gross, Status::bad_units, LikelyCause::total_mass,
                 {Code::chirp_against_mass,
                  {},
                  evidence,
                  {{"ratio", ratio}, {"total_mass", mass * by_chirp}},
                  "Most likely " + other_mass + (q_is_suspect ? ", or the mass ratio is wrong." : ".")});
}

}  // namespace periastron::detail::checks
