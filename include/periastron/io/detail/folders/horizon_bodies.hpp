// Two horizons' centres, masses and spins -> an orbit, and what it says of its bodies.
#pragma once

#include <algorithm>
#include <array>
#include <functional>
#include <optional>
#include <string>
#include <utility>

#include "periastron/io/detail/folders/bodies.hpp"
#include "periastron/io/detail/repair/motion.hpp"
#include "periastron/io/detail/repair/spins.hpp"

namespace periastron::detail::io {

using PerHorizon = std::array<Columns, 2>;

/// The values in the row nearest to `time`, after the time itself.
inline std::optional<Vector3> values_near(Columns columns, double time) {
  Diagnostics unused;
  if (!columns.empty()) drop_missing_rows(columns, "", unused);
  if (columns.empty() || columns[0].empty()) return std::nullopt;
  const auto nearer = [time](double a, double b) { return std::abs(a - time) < std::abs(b - time); };
  const auto row = std::min_element(columns[0].begin(), columns[0].end(), nearer) - columns[0].begin();
  Vector3 values{};
  for (std::size_t i = 1; i < columns.size(); ++i) values[i - 1] = columns[i].begin()[row];
  return values;
}

/// The orbit and the spins in time; and the horizons' own masses and spins a quarter of the way through, for
/// a run without metadata.
inline void set_horizons(RunWithBodies& reading, PerHorizon centres, PerHorizon masses,
                         const std::function<PerHorizon()>& read_spins, bool spin_is_dimensionless,
                         const std::string& name) {
  Run& run = reading.run;
  for (std::size_t i = 0; i < 2; ++i) {
    const std::string horizon = std::string("horizon ") + "AB"[i];
    repair_rows(centres[i], false, (name + ", ").append(horizon), run.diagnostics);
    if (!masses[i].empty()) check_steady_mass(run, masses[i][1], horizon);
  }
  const double time = 0.75 * centres[0][0].front() + 0.25 * centres[0][0].back();
  run.motion = Trajectory{take_track(centres[0]), take_track(centres[1])};
  PerHorizon spins;
  try {
    spins = read_spins();
  } catch (const InputError& error) {
    run.diagnostics.warn(Code::unreadable_part,
                         error.what() + std::string(", so the horizons' spins were not used."));
  }
  Bodies bodies;
  bodies.time = time;
  bodies.source = "the horizons at t = " + to_text(time);
  for (std::size_t i = 0; i < 2; ++i) {
    bodies.mass[i] = values_near(std::move(masses[i]), time).value_or(Vector3{})[0];
    if (!spin_is_dimensionless && !(bodies.mass[i] > 0)) spins[i].clear();
    if (!spin_is_dimensionless) make_dimensionless(spins[i], bodies.mass[i]);
    bodies.chi[i] = values_near(spins[i], time);
  }
  run.spins = spin_series(std::move(spins), name, run.diagnostics);
  reading.own_bodies = [bodies] { return bodies; };
}

}  // namespace periastron::detail::io
