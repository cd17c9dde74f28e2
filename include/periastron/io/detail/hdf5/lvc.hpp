// The spline files of the LVC NR repository (arXiv:1703.01076) and of the RIT catalogue.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "periastron/io/detail/folders/bodies.hpp"
#include "periastron/io/detail/hdf5/hdf5_file.hpp"
#include "periastron/io/detail/hdf5/spline.hpp"
#include "periastron/io/detail/repair/radii.hpp"
#include "periastron/io/detail/repair/waveform.hpp"

namespace periastron::detail::io {

/// Files of about 2016 have `knots` and `data` for X and Y.
inline Spline read_spline(const Hdf5File& file, const std::string& group, const std::string& name) {
  const bool is_old = !file.has(group + "/X") && file.has(group + "/knots");
  const std::vector<double> degree = file.list(group + "/deg");
  return {file.list(group + (is_old ? "/knots" : "/X")), file.list(group + (is_old ? "/data" : "/Y")),
          degree.empty() ? 0 : degree[0], name + ", " + group};
}

/// The time and the splines' values, at steps of about 1 M where all of them exist.
inline Columns sample_splines(const std::vector<Spline>& splines, const Hdf5File& file) {
  double begin = -HUGE_VAL, end = HUGE_VAL;
  for (const Spline& spline : splines) {
    begin = std::max(begin, spline.begin());
    end = std::min(end, spline.end());
  }
  if (!(end - begin >= 1)) file.fail("its splines have no span of time in common");
  if (end - begin > read_limits::rows / 10.0)
    file.fail("its splines span " + to_text(end - begin) + " M, more than the limit");
  const auto steps = static_cast<std::size_t>(std::ceil(end - begin));
  Columns columns(1 + splines.size());
  for (std::size_t i = 0; i <= steps; ++i) {
    const double t =
        columns[0].emplace_back(begin + (end - begin) * static_cast<double>(i) / static_cast<double>(steps));
    for (std::size_t k = 0; k < splines.size(); ++k) columns[k + 1].push_back(splines[k](t));
  }
  return columns;
}

inline std::optional<Vector3> vector_attribute(const Hdf5File& file, const std::string& name) {
  if (const auto list = file.numbers("/", name); list.size() == 3) return Vector3{list[0], list[1], list[2]};
  const auto x = file.number("/", name + 'x'), y = file.number("/", name + 'y'),
             z = file.number("/", name + 'z');
  return x && y && z ? std::optional(Vector3{*x, *y, *z}) : std::nullopt;
}

inline Bodies lvc_bodies(const Hdf5File& file) {
  Bodies bodies;
  for (const std::string key : {"mass", "horizon_mass"}) {
    if (!bodies.has_masses())
      bodies.mass = {file.number("/", key + '1').value_or(0), file.number("/", key + '2').value_or(0)};
  }
  // eta has more digits than masses that were rounded. Near 1/4 its own rounding matters more.
  const double eta = file.number("/", "eta").value_or(0);
  if (eta > 0 && (bodies.has_masses() ? eta < 0.24 : eta < 0.2501)) {
    const double total = bodies.has_masses() ? bodies.mass[0] + bodies.mass[1] : 1;
    const double heavier = total * (1 + std::sqrt(std::max(1 - 4 * eta, 0.0))) / 2;
    const double first = bodies.mass[0] < bodies.mass[1] ? total - heavier : heavier;
    if (!bodies.has_masses() || std::abs(first - bodies.mass[0]) < 1e-3 * total)
      bodies.mass = {first, total - first};
  }
  bodies.chi = {vector_attribute(file, "spin1"), vector_attribute(file, "spin2")};
  bodies.normal = vector_attribute(file, "LNhat");
  return bodies;
}

inline Run lvc_waveform(const Hdf5File& file, const std::string& name, const ReadOptions& options) {
  Run run;
  run.diagnostics.note(Code::read, "Read " + name + " as LVC splines of the l = 2 modes.");
  WaveFacts facts{WaveKind::strain, std::nullopt, true};
  set_wave_facts(run, facts, options, name);
  if (!run.extraction_radius && contains(file.text("/", "NR-techniques"), "finite-radius"))
    warn_of_unknown_radius(run, name);
  const auto splines_of = [&](int m) {
    const std::string mode = "_l2_m" + std::to_string(m);
    return std::vector<Spline>{read_spline(file, "amp" + mode, name),
                               read_spline(file, "phase" + mode, name)};
  };
  const std::vector<double> t = sample_splines(splines_of(2), file)[0];
  ModeColumns modes;
  for (int m = -2; m <= 2; ++m) {
    if (!file.has("phase_l2_m" + std::to_string(m))) continue;
    try {
      const std::vector<Spline> splines = splines_of(m);
      const Spline &amplitude = splines[0], &phase = splines[1];
      Columns columns(3);
      for (const double time : t) {
        if (m != 2 && (time < phase.begin() - 1 || time > phase.end() + 1)) continue;
        columns[0].push_back(time);
        columns[1].push_back(std::max(amplitude(time), 0.0) * std::cos(phase(time)));
        columns[2].push_back(std::max(amplitude(time), 0.0) * std::sin(phase(time)));
      }
      modes[m] = std::move(columns);
    } catch (const InputError& error) {
      run.diagnostics.note(Code::not_read, error.what() + std::string(", so this mode was left out."));
    }
  }
  repair_rows(modes[2], false, name, run.diagnostics);
  set_waveform(run, modes, facts, name);
  return run;
}

/// From the positions; or else from Omega-vs-time, which is only a finite difference of them.
inline Run lvc_orbit(const Hdf5File& file, const std::string& name, const Bodies& bodies) {
  const bool has_positions = file.has("position1x-vs-time");
  std::vector<Spline> splines;
  for (const std::string part : {"1x", "1y", "1z", "2x", "2y", "2z"}) {
    if (has_positions) splines.push_back(read_spline(file, "position" + part + "-vs-time", name));
  }
  if (!has_positions) splines.push_back(read_spline(file, "Omega-vs-time", name));
  Columns columns = sample_splines(splines, file);
  Run run;
  run.diagnostics.note(Code::read, "Read " + name + " as LVC splines of " +
                                       (has_positions ? "the bodies' positions." : "the orbital frequency."));
  repair_rows(columns, false, name, run.diagnostics);
  set_orbit(run, has_positions ? Content::two_bodies : Content::omega, columns, name);
  // SXS's converter leaves the horizons in the code's units.
  const bool in_code_units = file.text("/", "NR-group") == "sxs" && bodies.has_masses();
  run.total_mass = in_code_units ? bodies.mass[0] + bodies.mass[1] : 1;
  return run;
}

inline RunWithBodies read_lvc(const fs::path& path, const ReadOptions& options) {
  const Hdf5File file(path);
  const std::string name = path.filename().string();
  Bodies bodies = lvc_bodies(file);
  bodies.source = "the attributes of " + name;
  const bool has_orbit =
      file.has("position1x-vs-time") || (options.source == Source::orbit && file.has("Omega-vs-time"));
  Run run = orbit_and_waveform(
      has_orbit, options, [&] { return lvc_orbit(file, name, bodies); },
      [&] { return lvc_waveform(file, name, options); });
  if (const std::string model = file.text("/", "PN_approximant");
      !model.empty() && !starts_with(model, "none")) {
    run.diagnostics.warn(Code::hybrid_waveform,
                         name + " names the approximant " + excerpt(model) +
                             ", so it may be a hybrid, whose early part is not numerical relativity.");
  }
  if (file.text("/", "object1") == "ns" || file.text("/", "object2") == "ns") warn_of_tides(run);
  return {std::move(run), [bodies] { return bodies; }};
}

}  // namespace periastron::detail::io
