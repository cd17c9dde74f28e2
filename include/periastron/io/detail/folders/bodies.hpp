// What some file says of the two bodies -> the masses, spins and times of a Run.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "periastron/core/detail/statistics.hpp"
#include "periastron/core/detail/vectors.hpp"
#include "periastron/core/run.hpp"
#include "periastron/io/detail/repair/geometry.hpp"
#include "periastron/io/detail/repair/time_order.hpp"
#include "periastron/io/detail/text/key_values.hpp"

namespace periastron::detail::io {

/// What a run's files say of its two bodies at one time.
struct Bodies {
  std::string source;
  std::array<double, 2> mass{};  ///< Zero where unknown. Never a puncture's bare mass.
  std::array<std::optional<Vector3>, 2> chi;
  std::optional<Vector3> normal;      ///< Along the orbital angular momentum, of any length.
  std::optional<Vector3> separation;  ///< Body 1 less body 2.
  std::optional<double> time;
  bool relaxed = false;       ///< Whether junk radiation has gone by that time.
  bool in_any_order = false;  ///< Whether body 1 may be either track.
  std::optional<InitialData> initial_data;
  std::optional<SpinSeries> spins = {};  ///< In time, with the bodies in this order.

  bool has_masses() const { return mass[0] > 0 && mass[1] > 0 && std::isfinite(mass[0] + mass[1]); }
  /// From a spin S, which is chi m^2.
  void set_spin(std::size_t body, const std::optional<Vector3>& spin) {
    if (spin && mass[body] > 0) chi[body] = combine(1 / (mass[body] * mass[body]), *spin);
  }
};

/// A run as its data files give it, before any metadata.
struct RunWithBodies {
  Run run;
  std::function<Bodies()> own_bodies = {};  ///< What the data files themselves say, read only if needed.
};

/// A negative frequency is a clockwise orbit.
inline InitialData excision_data(double separation, double omega, double adot, SimulationCode code) {
  const InputConvention convention{
      code, {1, 0, 0}, {0, omega < 0 ? -1.0 : 1.0, 0}, code != SimulationCode::unknown};
  return ExcisionData{separation, std::abs(omega), adot, convention};
}

inline std::optional<InitialData> excision_data(const KeyValues& values, const char* separation_key,
                                                const char* omega_key, const char* adot_key,
                                                SimulationCode code = SimulationCode::unknown) {
  const auto separation = values.number(separation_key), omega = values.number(omega_key),
             adot = values.number(adot_key);
  if (!separation || !omega || !adot) return std::nullopt;
  return excision_data(*separation, *omega, *adot, code);
}

/// The orbit's axis and its initial data, from the punctures' separation and momenta at t = 0.
inline void set_punctures(Bodies& bodies, const Vector3& separation, const std::optional<Vector3>& momentum1,
                          const std::optional<Vector3>& momentum2, SimulationCode code) {
  bodies.time = 0;
  bodies.separation = separation;
  if (!momentum1) return;
  const Vector3 momentum = momentum2 ? combine(0.5, *momentum1, -0.5, *momentum2) : *momentum1;
  const Vector3 normal = cross(unit(separation), momentum);
  if (!(length(normal) > 0)) return;
  bodies.normal = normal;
  const Vector3 outward = unit(separation);
  bodies.initial_data = PunctureData{length(separation),
                                     length(normal),
                                     dot(outward, momentum),
                                     {code, outward, cross(unit(normal), outward), true}};
}

inline void note_bare_masses(Run& run, const std::string& source) {
  run.diagnostics.note(Code::metadata_not_used,
                       source + " gives bare masses only, which are not the holes' masses.");
}

inline void warn_of_tides(Run& run) {
  run.stars.has_unstated = true;
  if (run.diagnostics.find(Code::neutron_star) == nullptr)
    run.diagnostics.warn(Code::neutron_star, neutron_star_warning);
}

/// Warns if a horizon's mass varies between the junk radiation and the merger.
inline void check_steady_mass(Run& run, const std::vector<double>& masses, const std::string& horizon) {
  // Ten times the largest drift in sixteen SpEC runs. As an error of the total mass, it moves K by about
  // 1e-3.
  constexpr double largest_swing = 3e-3;
  constexpr double outliers = 0.02;
  const std::size_t margin = masses.size() / 10;
  std::vector<double> middle;
  for (std::size_t i = margin; i < masses.size() - margin; i += 1 + masses.size() / 1000) {
    if (masses[i] > 0) middle.push_back(masses[i]);
  }
  if (middle.size() < 10) return;
  const double swing = (quantile(middle, 1 - outliers) - quantile(middle, outliers)) / median(middle);
  if (swing < largest_swing) return;
  run.diagnostics.warn(Code::mass_not_steady,
                       "The mass of " + horizon + " is not steady: it varies by " + to_text(100 * swing, 2) +
                           "% during the inspiral, so m Omega is that uncertain.",
                       {{"swing", swing}});
}

inline void set_spins(Run& run, const Bodies& bodies, const Vector3& normal) {
  const auto& [chi1, chi2] = bodies.chi;
  if (!chi1 || !chi2 || !(dot(normal, normal) > 0)) return;
  if (!(dot(*chi1, *chi1) <= 1 && dot(*chi2, *chi2) <= 1)) {
    run.diagnostics.note(Code::metadata_not_used,
                         bodies.source + ": a dimensionless spin is above 1, so the spins were not used.");
    return;
  }
  const Vector3 axis = unit(normal);
  const double m = bodies.mass[0] + bodies.mass[1];
  const Vector3 total =
      combine(std::pow(bodies.mass[0] / m, 2), *chi1, std::pow(bodies.mass[1] / m, 2), *chi2);
  run.chi1 = std::clamp(dot(*chi1, axis), -1.0, 1.0);
  run.chi2 = std::clamp(dot(*chi2, axis), -1.0, 1.0);
  run.in_plane_spin = length(cross(total, axis));
  // Spins from the middle of a run are of a time that the run does not keep.
  if (!bodies.relaxed && bodies.time > 0.0) return;
  MovingFrame frame;
  frame.follow(axis);
  run.spin_vectors = SpinVectors{frame.components(*chi1), frame.components(*chi2)};
}

/// For an orbit whose spins nothing else states: those that it has a quarter of the way through.
inline void complete_from_spins_in_time(Run& run) {
  const auto* const trajectory = std::get_if<Trajectory>(&run.motion);
  if (trajectory == nullptr || !run.spins || run.chi1 || run.chi2) return;
  const SpinSeries& spins = *run.spins;
  const std::size_t row = spins.t.size() / 4;
  Bodies bodies;
  bodies.source = "the spins in time";
  bodies.time = HUGE_VAL;
  bodies.mass = {run.mass_ratio.value_or(1), 1};
  bodies.chi = {spins.chi1[row], spins.chi2[row]};
  set_spins(run, bodies, normal_at(*trajectory, spins.t[row]));
  if (!run.mass_ratio) run.in_plane_spin.reset();
  if (!run.chi1 || !run.chi2) return;
  run.diagnostics.note(Code::binary_read,
                       "Took chi1 = " + to_text(*run.chi1, 4) + " and chi2 = " + to_text(*run.chi2, 4) +
                           " along the axis from the spins at t = " + to_text(spins.t[row]) + ".");
}

inline void note_binary(Run& run, const std::string& source, bool with_mass = true) {
  std::vector<std::string> parts;
  const auto add = [&](const char* name, const std::optional<double>& value) {
    if (value) parts.push_back(name + (" = " + to_text(std::round(*value * 1e7) / 1e7 + 0.0, 7)));
  };
  if (with_mass) add("m", run.total_mass);
  add("q", run.mass_ratio);
  add("chi1", run.chi1);
  add("chi2", run.chi2);
  if (!parts.empty())
    run.diagnostics.note(Code::binary_read, "Took " + listed(parts) + " from " + source + ".");
  if (run.mass_ratio && *run.mass_ratio < 1 - 1e-7) {
    run.diagnostics.note(Code::bodies_exchanged, "m1 is below m2 in " + source +
                                                     ", which is the same binary with its labels exchanged.");
  }
}

/// Whether the first track is the second body's: by the stated positions, or else since the heavier moves
/// less.
inline bool tracks_are_exchanged(const Trajectory& trajectory, const Bodies& bodies) {
  const auto& t = trajectory.body1.t;
  const double time = bodies.time.value_or(t.front());
  if (bodies.separation) {
    const bool is_start = std::abs(t.front() - time) < 5 * (bodies.mass[0] + bodies.mass[1]);
    return is_start && dot(unit(*bodies.separation), unit(separation_at(trajectory, time))) < -0.5;
  }
  const auto distance_moved = [&](const Track& track) {
    const double later = (t.front() + t.back()) / 2;
    double sum = 0;
    for (std::size_t i = 0; i < sample_at(track.t, later); ++i)
      sum += length(combine(1, track.position[i + 1], -1, track.position[i]));
    return sum;
  };
  constexpr double clearly_unequal = 0.05;
  const double log_q = std::log(bodies.mass[0] / bodies.mass[1]);
  return bodies.in_any_order && std::abs(log_q) > clearly_unequal &&
         (log_q > 0) == (distance_moved(trajectory.body1) > distance_moved(trajectory.body2));
}

/// The reference time, where the data's clock is the simulation's. A copy may have had its origin moved.
inline void set_reference_time(Run& run, const Bodies& bodies, bool in_units_of_mass) {
  if (!bodies.relaxed || !bodies.time) return;
  const auto* const trajectory = std::get_if<Trajectory>(&run.motion);
  const bool is_finite_radius = run.extraction_radius && std::isfinite(*run.extraction_radius);
  const auto* const phase = std::get_if<PhaseSeries>(&run.motion);
  if (trajectory == nullptr && (phase == nullptr || !(in_units_of_mass || is_finite_radius))) return;
  const auto& t = trajectory != nullptr ? trajectory->body1.t : phase->t;
  double time = *bodies.time;
  if (trajectory == nullptr)
    time = in_units_of_mass ? time / (bodies.mass[0] + bodies.mass[1])
                            : time + run.extraction_radius.value_or(0);
  const bool same_origin = t.front() >= (trajectory != nullptr ? 0 : -t.back() / 4);
  if (same_origin && time <= t.back() && !run.reference_time) run.reference_time = time;
  if (same_origin && time < (t.front() + t.back()) / 2) {
    run.relaxation_time = time;
  } else {
    run.diagnostics.note(
        Code::metadata_not_used,
        bodies.source +
            ": its reference time does not fit the data's times, so it does not mark the end of "
            "the junk radiation.");
  }
}

/// A run that has a total mass already keeps it: its times are in another unit than these masses.
inline void set_bodies(Run& run, const Bodies& bodies) {
  const bool had_mass = run.total_mass.has_value();
  if (!had_mass) run.total_mass = bodies.mass[0] + bodies.mass[1];
  run.mass_ratio = bodies.mass[0] / bodies.mass[1];
  std::optional<Vector3> normal = bodies.normal;
  if (auto* const trajectory = std::get_if<Trajectory>(&run.motion)) {
    if (!normal) normal = normal_at(*trajectory, bodies.time.value_or(trajectory->body1.t.front()));
    if (tracks_are_exchanged(*trajectory, bodies)) {
      std::swap(trajectory->body1, trajectory->body2);
      if (run.spins) std::swap(run.spins->chi1, run.spins->chi2);
      run.diagnostics.note(Code::bodies_exchanged,
                           "Exchanged the two tracks, to match the bodies in " + bodies.source + ".");
    }
  } else if (!normal && bodies.chi[0]) {
    run.diagnostics.note(Code::binary_assumed,
                         bodies.source + " does not give the orbit's axis, which was taken as +z.");
  }
  if (!run.spins) run.spins = bodies.spins;
  set_spins(run, bodies, normal.value_or(Vector3{0, 0, 1}));
  note_binary(run, bodies.source, !had_mass);
  set_reference_time(run, bodies, had_mass);
  for (Run& wave : run.waveforms) set_reference_time(wave, bodies, wave.total_mass.has_value());
}

}  // namespace periastron::detail::io
