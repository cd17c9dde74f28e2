// The modes of a wave, and what is known of them -> a Run.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "periastron/core/detail/interpolation.hpp"
#include "periastron/core/detail/unwrap.hpp"
#include "periastron/io/detail/repair/motion.hpp"
#include "periastron/io/detail/text/line_reader.hpp"
#include "periastron/io/detail/text/wave_names.hpp"
#include "periastron/io/read_options.hpp"

namespace periastron::detail::io {

/// t, Re and Im of the modes (2,-2) to (2,2). One that is not at hand has no columns.
struct ModeColumns {
  std::array<Columns, 5> by_m;
  Columns& operator[](int m) { return by_m.at(static_cast<std::size_t>(std::ptrdiff_t{m} + 2)); }
};

/// What a waveform's file says of it.
struct WaveFacts {
  std::optional<WaveKind> kind = {};
  std::optional<double> radius = {};
  bool in_units_of_mass = false;
  /// Whether its times may begin with the simulation, before any signal has reached the radius.
  bool begins_with_simulation = false;
  std::string_view other_quantity = {};  ///< See other_quantity_in().
  std::optional<int> order = {};         ///< Of its extrapolation.
};

inline const char* kind_name(WaveKind kind) { return kind == WaveKind::psi4 ? "Psi4" : "the strain"; }

/// Takes the news as Psi4, which set_waveform() will make of it, and refuses any other quantity.
inline void set_other_quantity(Run& run, WaveFacts& facts, const ReadOptions& options,
                               const std::string& name) {
  if (facts.other_quantity.empty()) return;
  const std::string text = name + " calls itself " + std::string(facts.other_quantity);
  if (options.wave_kind) {
    run.diagnostics.warn(Code::wave_declared_otherwise,
                         text + ", but was declared to be " + kind_name(*options.wave_kind) + ".");
    facts.other_quantity = {};
    facts.kind.reset();
    return;
  }
  if (facts.other_quantity != the_news)
    throw InputError(text + ", but K is read from the strain, the news or Psi4");
  run.diagnostics.note(Code::wave_taken_as,
                       name + " holds the news, or Psi3. Its derivative in time is Psi4.");
  facts.kind = WaveKind::psi4;
}

/// The user's word goes before the file's.
inline void set_wave_facts(Run& run, WaveFacts& facts, const ReadOptions& options, const std::string& name) {
  if (options.extrapolation_order && options.extrapolation_order != facts.order) {
    throw InputError(
        name + ": has no waveform of the order of extrapolation " +
        std::to_string(*options.extrapolation_order) +
        (facts.order ? ", but one of the order " + std::to_string(*facts.order) : "; it names no order"));
  }
  set_other_quantity(run, facts, options, name);
  run.extrapolation_order = facts.order;
  run.from_waveform = true;
  run.wave_kind = options.wave_kind.value_or(facts.kind.value_or(WaveKind::strain));
  run.extraction_radius = options.extraction_radius ? options.extraction_radius : facts.radius;
  std::string note = name + ": taken as " + kind_name(run.wave_kind);
  if (const auto& radius = run.extraction_radius) {
    note += std::isinf(*radius) ? " at infinity" : " at the radius " + to_text(*radius);
  }
  if (facts.order) note += " (order " + std::to_string(*facts.order) + ")";
  if (!facts.kind && !options.wave_kind) note += ", since nothing says that it is Psi4";
  if (facts.in_units_of_mass && !run.total_mass) {
    run.total_mass = 1;
    note += ", with times in units of the total mass";
  }
  run.diagnostics.note(Code::wave_taken_as, note + ".");
  if (facts.kind && facts.kind != run.wave_kind) {
    run.diagnostics.warn(Code::wave_declared_otherwise, name + " calls itself " + kind_name(*facts.kind) +
                                                            ", but was declared to be " +
                                                            kind_name(run.wave_kind) + ".");
  }
  if (facts.radius && std::abs(*facts.radius / run.extraction_radius.value_or(1) - 1) > 0.01) {
    run.diagnostics.warn(
        Code::wave_declared_otherwise,
        name + " gives its radius as " + to_text(*facts.radius) + ", but another was declared.",
        {{"radius", *facts.radius}});
  }
}

inline void warn_of_unknown_radius(Run& run, const std::string& name) {
  run.is_at_finite_radius = true;
  run.diagnostics.warn(Code::radius_unknown,
                       name + " was extracted at a finite radius that it does not state, which shifts K.");
}

/// Half of a waveform's phase, which is unwrapped first if it spans no more than a turn.
inline PhaseSeries half_phase(std::vector<double> t, std::vector<double> phase) {
  const auto [least, most] = std::minmax_element(phase.begin(), phase.end());
  if (*most - *least < 7) unwrap(t, phase);
  for (double& value : phase) value /= 2;
  return {std::move(t), std::move(phase)};
}

/// When the first signal arrives: at t = r in coordinate time, and at 0 in retarded time, which begins at -r.
inline double arrival_time(const std::vector<double>& t, const WaveFacts& facts) {
  const double radius = facts.radius.value_or(HUGE_VAL);
  if (!facts.begins_with_simulation) return t.front();
  if (std::isinf(radius)) return t.back() > -2 * t.front() ? 0 : t.front();  // Or else 0 is the merger.
  if (t.front() >= 0) return radius;
  return std::abs(t.front() + radius) < radius / 4 ? 0 : t.front();
}

/// The rows whose phase means something: not before the signal, in zero padding, or after the ringdown.
inline RowIndices rows_with_signal(const Columns& mode, double arrival, const std::string& name,
                                   Diagnostics& diagnostics) {
  constexpr double died_away = 1e-3;  // Of the peak.
  const auto& t = mode[0];
  const auto size = [&](std::size_t i) { return std::max(std::abs(mode[1][i]), std::abs(mode[2][i])); };
  if (t.back() < arrival) throw NoRows(name + ": ends before the signal arrives, at t = " + to_text(arrival));
  const std::size_t begin = sample_at(t, arrival);
  double peak = 0;
  for (std::size_t i = begin; i < t.size(); ++i) peak = std::max(peak, size(i));
  if (peak == 0) throw InputError(name + ": the waveform is zero throughout");
  std::size_t end = t.size();
  while (size(end - 1) < died_away * peak) --end;
  RowIndices rows;
  for (std::size_t i = begin; i < end; ++i) {
    if (size(i) > 0) rows.push_back(i);
  }
  if (begin > 0) {
    diagnostics.note(Code::rows_left_out,
                     name + ": left out " + counted(begin, "row") +
                         " before the signal arrives, at t = " + to_text(arrival) + ".",
                     {{"rows", begin}});
  }
  if (const std::size_t faint = t.size() - begin - rows.size(); faint > 0) {
    diagnostics.note(
        Code::rows_left_out,
        name + ": left out " + counted(faint, "row") + " where the waveform is zero or has died away.",
        {{"rows", faint}});
  }
  return rows;
}

/// The mode at each of the times, or nothing if it lacks one of them.
inline std::vector<std::complex<double>> mode_at(const Columns& mode, const std::vector<double>& t) {
  std::vector<std::complex<double>> values;
  values.reserve(t.size());
  std::size_t row = 0;
  for (const double time : t) {
    const double slack = 1e-9 * std::abs(time);
    while (row < mode[0].size() && mode[0][row] < time - slack) ++row;
    if (row == mode[0].size() || mode[0][row] > time + slack) return {};
    values.emplace_back(mode[1][row], mode[2][row]);
  }
  return values;
}

/// Turns a mode into its derivative in time.
inline void differentiate(std::vector<std::complex<double>>& mode, const std::vector<double>& t) {
  constexpr std::size_t width = 9;
  std::vector<double> re(mode.size()), im(mode.size());
  for (std::size_t i = 0; i < mode.size(); ++i) re[i] = mode[i].real(), im[i] = mode[i].imag();
  for (std::size_t i = 0; i < mode.size(); ++i) {
    const IndexRange stencil = stencil_around(i, width, {0, mode.size()});
    mode[i] = {stencil_derivative(t, re, stencil, i), stencil_derivative(t, im, stencil, i)};
  }
}

/// The (2,2) mode's rows are repaired already, and the others' are not.
inline void set_waveform(Run& run, ModeColumns& columns, const WaveFacts& facts, const std::string& name) {
  Columns& dominant = columns[2];
  keep_rows(dominant, rows_with_signal(dominant, arrival_time(dominant[0], facts), name, run.diagnostics));
  WaveModes modes{std::move(dominant[0])};
  modes.mode(2).resize(modes.t.size());
  for (std::size_t i = 0; i < modes.t.size(); ++i) modes.mode(2)[i] = {dominant[1][i], dominant[2][i]};
  for (int m = -2; m < 2; ++m) {
    if (columns[m].empty()) continue;
    const std::string mode = name + ", mode " + Mode{2, m}.text();
    try {
      Diagnostics repeated;
      repair_rows(columns[m], false, mode, repeated);
      modes.mode(m) = mode_at(columns[m], modes.t);
      if (modes.mode(m).empty()) throw InputError(mode + ": lacks some times of the (2,2) mode");
    } catch (const InputError& error) {
      run.diagnostics.note(Code::not_read, error.what() + std::string(", so it was left out."));
    }
  }
  for (int m = -2; m <= 2 && facts.other_quantity == the_news; ++m) differentiate(modes.mode(m), modes.t);
  std::vector<double> phase(modes.t.size());
  for (std::size_t i = 0; i < phase.size(); ++i) phase[i] = std::arg(modes.mode(2)[i]);
  run.motion = half_phase(modes.t, std::move(phase));
  run.modes = std::move(modes);
}

}  // namespace periastron::detail::io
