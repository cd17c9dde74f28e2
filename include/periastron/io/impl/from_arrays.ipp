#pragma once

#include "periastron/core/detail/config.hpp"
#include "periastron/core/detail/strict_math.hpp"
#include "periastron/io/detail/folders/horizon_bodies.hpp"
#include "periastron/io/detail/repair/waveform.hpp"
#include "periastron/io/from_arrays.hpp"

namespace periastron {
namespace detail::io {

inline std::array<double, 1> parts_of(double value) { return {value}; }
inline std::array<double, 2> parts_of(std::complex<double> value) { return {value.real(), value.imag()}; }
inline Vector3 parts_of(const Vector3& value) { return value; }

/// The time, and a column for each part of the values. No columns for values that may be absent, and are.
template <class Value>
Columns as_columns(const std::vector<double>& t, const std::vector<Value>& values, const std::string& name,
                   bool may_be_absent) {
  if (values.empty() && may_be_absent) return {};
  if (values.empty() || values.size() != t.size()) {
    throw InputError(name + " has " + counted(values.size(), "value") + " for " + counted(t.size(), "time"));
  }
  Columns columns(1 + parts_of(values[0]).size());
  columns[0] = t;
  for (const Value& value : values) {
    std::size_t column = 1;
    for (const double part : parts_of(value)) columns[column++].push_back(part);
  }
  return columns;
}

}  // namespace detail::io

PERIASTRON_INLINE Run run_from_modes(WaveModes modes) {
  namespace io = detail::io;
  io::ModeColumns columns;
  for (int m = -2; m <= 2; ++m)
    columns[m] = io::as_columns(modes.t, modes.mode(m), "the mode " + io::Mode{2, m}.text(), m != 2);
  Run run;
  run.from_waveform = true;
  io::repair_rows(columns[2], false, "The waveform", run.diagnostics);
  io::set_waveform(run, columns, {}, "The waveform");
  return detail::rendered(std::move(run));
}

PERIASTRON_INLINE Run run_from_horizons(const HorizonSeries& a, const HorizonSeries& b) {
  namespace io = detail::io;
  io::PerHorizon centres, masses, spins;
  for (std::size_t i = 0; i < 2; ++i) {
    const auto& [track, mass, chi] = i == 0 ? a : b;
    const std::string name = std::string(" of horizon ") + "AB"[i];
    centres[i] = io::as_columns(track.t, track.position, "the centre" + name, false);
    masses[i] = io::as_columns(track.t, mass, "the mass" + name, true);
    spins[i] = io::as_columns(track.t, chi, "the spin" + name, true);
  }
  io::RunWithBodies reading;
  io::set_horizons(reading, std::move(centres), std::move(masses), [&] { return spins; }, true, "The orbit");
  if (const io::Bodies bodies = reading.own_bodies(); bodies.has_masses())
    io::set_bodies(reading.run, bodies);
  return detail::rendered(std::move(reading.run));
}

PERIASTRON_INLINE Run with_spins(Run run, const SpinSeries& spins) {
  namespace io = detail::io;
  run.diagnostics = detail::diagnostics_of(run);
  run.spins = io::spin_series({io::as_columns(spins.t, spins.chi1, "the spin of body 1", false),
                               io::as_columns(spins.t, spins.chi2, "the spin of body 2", false)},
                              "The spins", run.diagnostics);
  io::complete_from_spins_in_time(run);
  if (run.spins && !run.chi1 && !run.chi2 && !std::holds_alternative<Trajectory>(run.motion)) {
    run.chi1 = detail::at_most_unit(run.spins->chi1.front())[2];
    run.chi2 = detail::at_most_unit(run.spins->chi2.front())[2];
    io::note_binary(run, "the z of the first spins in time", false);
  }
  return detail::rendered(std::move(run));
}

}  // namespace periastron
