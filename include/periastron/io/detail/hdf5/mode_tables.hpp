// Waveforms that HDF5 files hold as plain tables: SpEC's, the Einstein Toolkit's, CoRe's, MAYA's, SpECTRE's,
// or t with h22.
#pragma once

#include <algorithm>
#include <array>
#include <map>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "periastron/io/detail/folders/bodies.hpp"
#include "periastron/io/detail/hdf5/hdf5_file.hpp"
#include "periastron/io/detail/repair/radii.hpp"
#include "periastron/io/detail/repair/waveform.hpp"
#include "periastron/io/detail/text/text_series.hpp"

namespace periastron::detail::io {

/// A table of t, Re and Im; or a list of times with a list of complex numbers, or with two of real ones.
struct ModePlace {
  std::string values;
  std::string time = {};
  std::string imaginary = {};
  std::vector<hsize_t> columns = {0, 1, 2};  ///< Those of a table.
};

/// Where a file holds its l = 2 modes, by radius and m.
struct ModeIndex {
  std::map<double, std::map<int, ModePlace>> places;
  WaveFacts facts;
  std::string origin;        ///< Who lays a file out so, or the group that was chosen.
  double unit_of_radii = 1;  ///< In the unit of the times.
  TimeUnit time_unit = TimeUnit::unstated;
  int wanted_order = 2;
  std::vector<int> orders;  ///< Of extrapolation: all that the file has.

  bool has_dominant_mode() const {
    return std::any_of(places.begin(), places.end(),
                       [](const auto& radius) { return radius.second.count(2) > 0; });
  }

  /// Adds the datasets of a group whose names give an l = 2 mode, and perhaps a radius.
  void add_group(const Hdf5File& file, const std::string& group, double radius = unknown_radius) {
    for (const std::string& name : file.children(group + '/')) {
      const WaveLabel label = wave_label(name);
      if (!label.mode || !label.mode->spelled_out || label.mode->l != 2) continue;
      places[label.radius.value_or(radius)].emplace(label.mode->m, ModePlace{(group + '/').append(name)});
    }
  }
};

/// SpEC's Extrapolated_N2.dir/Y_l2_m2.dat, or R0100.dir/Y_l2_m2.dat for each radius.
inline void index_spec(const Hdf5File& file, ModeIndex& index) {
  const auto of_order = [](int order) { return "Extrapolated_N" + std::to_string(order) + ".dir"; };
  std::vector<std::string> groups = {of_order(index.wanted_order)};
  for (const int order : {2, 3, 4, 5, 6}) {
    if (file.has(groups.emplace_back(of_order(order)))) index.orders.push_back(order);
  }
  groups.emplace_back("OutermostExtraction.dir");
  for (const std::string& group : groups) {
    if (!file.has(group)) continue;
    index.facts.order = wave_label(group).order;
    index.add_group(file, group, wave_label(group).radius.value_or(unknown_radius));
    index.facts.radius.reset();
    index.facts.in_units_of_mass = true;
    index.origin = group;
    return;
  }
  for (const std::string& group : file.children("/")) {
    if (const auto radius = wave_label(group).radius; radius && matches(group, "R*.dir"))
      index.add_group(file, group, *radius);
  }
  index.origin = "SpEC's finite radii";
}

/// The Einstein Toolkit's l2_m2_r100.00, or Y_l2_m2.dat, at the top.
inline void index_top(const Hdf5File& file, ModeIndex& index) {
  index.add_group(file, "");
  index.origin = "a table for each mode";
}

/// CoRe's rh_22/Rh_l2_m2_r00400.txt. Its first column is u/M and its last t, in the unit of the radii. Its
/// strain was integrated from its Psi4, through a filter.
inline void index_core(const Hdf5File& file, ModeIndex& index) {
  const bool is_psi4 = file.has("rpsi4_22") && (index.facts.kind != WaveKind::strain || !file.has("rh_22"));
  for (const char* m : {"22", "21", "20", "2-1", "2-2"})
    index.add_group(file, (is_psi4 ? "rpsi4_" : "rh_") + std::string(m));
  if (!index.has_dominant_mode()) return;
  const std::string table = index.places.begin()->second.begin()->second.values;
  Columns times(2);
  file.read(table, {0, file.shape(table)[1] - 1}, times.data());
  if (times[0].size() > 1)
    index.unit_of_radii = (times[0].back() - times[0][0]) / (times[1].back() - times[1][0]);
  if (!(index.unit_of_radii > 0 && std::isfinite(index.unit_of_radii)))
    file.fail(table + ": its first and last columns are not u/M and t");
  index.facts = {is_psi4 ? WaveKind::psi4 : WaveKind::strain, std::nullopt, true};
  index.origin = "CoRe";
}

/// mayawaves' radiative/psi4/radius=75.00/modes/l=2/m=2/real.
inline void index_maya(const Hdf5File& file, ModeIndex& index) {
  for (const std::string& name : file.children("radiative/psi4")) {
    const std::string sphere = "radiative/psi4/" + name;
    for (int m = -2; m <= 2; ++m) {
      const std::string mode = sphere + "/modes/l=2/m=" + std::to_string(m);
      if (file.has(mode))
        index.places[wave_label(name).radius.value_or(unknown_radius)][m] = {mode + "/real", sphere + "/time",
                                                                             mode + "/imaginary"};
    }
  }
  index.facts = {WaveKind::psi4};
  index.origin = "MAYA";
}

/// SpECTRE's CCE: SpectreR0100.cce/Strain, or the older Cce/Strain.dat, with the Legend "time", "Real Y_0,0",
/// "Imag Y_0,0" and so on. The wave is at infinity, and its time is in the simulation's own unit.
inline void index_cce(const Hdf5File& file, ModeIndex& index) {
  const WaveKind kind = index.facts.kind.value_or(WaveKind::strain);
  for (const std::string& group : file.children("/")) {
    const std::string table =
        group + (kind == WaveKind::psi4 ? "/Psi4" : "/Strain") + (group == "Cce" ? ".dat" : "");
    if (!index.places.empty() || !matches_any(group, "*.cce|Cce") || !file.has(table)) continue;
    const std::vector<std::string> legend = file.texts(table, "Legend");
    const auto column = [&](const std::string& name) {
      const auto found = std::find(legend.begin(), legend.end(), name);
      if (found == legend.end()) file.fail("the Legend of " + table + " has no column " + excerpt(name));
      return static_cast<hsize_t>(found - legend.begin());
    };
    for (int m = -2; m <= 2; ++m) {
      const std::string mode = " y_2," + std::to_string(m);
      if (m != 2 && !has_role(legend, "real" + mode)) continue;
      index.places[HUGE_VAL][m] = {
          table, "", "", {column("time"), column("real" + mode), column("imag" + mode)}};
    }
    index.origin = "SpECTRE's CCE, " + table;
  }
  index.facts = {kind, HUGE_VAL};
  index.time_unit = TimeUnit::code;
}

inline void index_h22(const Hdf5File& file, ModeIndex& index) {
  for (const char* name : {"h_22", "h22", "psi4_22"}) {
    if (!file.has(name) || !index.places.empty()) continue;
    index.places[unknown_radius][2] = {name};
    if (!index.facts.kind || name[0] == 'p') index.facts.kind = kind_in(name);
    index.origin = name;
  }
}

/// Empty if the file holds no (2,2) mode in a known place.
inline ModeIndex index_modes(const Hdf5File& file, const fs::path& path, const ReadOptions& options) {
  const WaveLabel label = wave_label(file_name(path));
  for (const auto fill : {index_top, index_spec, index_core, index_maya, index_cce, index_h22}) {
    ModeIndex index;
    index.facts = {fill == index_core || fill == index_cce ? options.wave_kind : label.kind,
                   label.radius,
                   label.in_units_of_mass,
                   false,
                   label.other_quantity,
                   label.order};
    index.wanted_order = options.extrapolation_order.value_or(index.wanted_order);
    fill(file, index);
    if (contains(label.rest, "codeunits")) index.facts.in_units_of_mass = false;
    if (index.has_dominant_mode()) return index;
  }
  return {};
}

inline void append_mode(const Hdf5File& file, ModePlace place, Columns& columns) {
  columns.resize(3);
  if (place.time.empty() && file.shape(place.values)[1] >= 3)
    return file.read(place.values, place.columns, columns.data());
  for (const char* time : {"t", "time", "times"}) {
    if (place.time.empty() && file.has(time)) place.time = time;
  }
  if (place.time.empty()) file.fail(place.values + " has no column of times, and there is no dataset t");
  file.read(place.time, {0}, columns.data());
  file.read(place.values, {0}, &columns[1]);
  file.read(place.imaginary.empty() ? place.values : place.imaginary, {place.imaginary.empty() ? 1U : 0U},
            &columns[2]);
  if (columns[0].size() != columns[1].size() || columns[0].size() != columns[2].size())
    file.fail(place.time + " and " + place.values + " differ in length");
}

inline Run read_mode_tables(const Paths& files, const ModeIndex& index, const ReadOptions& options) {
  const std::string name = files[0].filename().string();
  std::set<double> radii;
  std::map<double, const std::map<int, ModePlace>*> modes_at;
  for (const auto& [radius, modes] : index.places) {
    if (modes.count(2) == 0) continue;
    radii.insert(radius * index.unit_of_radii);
    modes_at[radius * index.unit_of_radii] = &modes;
  }
  return read_radii(radii, options, files[0].string(), [&](double radius) {
    Run run;
    run.diagnostics.note(Code::read,
                         reading_note(name, files.size(), " as a waveform (" + index.origin + ")"));
    ModeColumns modes;
    for (const fs::path& path : files) {
      const Hdf5File file(path);
      for (const auto& [m, place] : *modes_at[radius]) {
        if (file.has(place.values)) append_mode(file, place, modes[m]);
      }
      if (!file.has(modes_at[radius]->at(2).values))
        run.diagnostics.note(Code::not_read,
                             short_name(path) + ": lacks this mode, so this segment was left out.");
    }
    if (modes[2].empty()) throw InputError(files[0].string() + ": its (2,2) mode is damaged");
    WaveFacts facts = index.facts;
    if (radius != unknown_radius && !names_cce(lower_case(name))) facts.radius = radius;
    facts.begins_with_simulation = facts.radius.has_value();
    run.time_unit = index.time_unit;
    set_wave_facts(run, facts, options, name);
    if (index.origin == "CoRe") warn_of_tides(run);
    if (starts_with(index.origin, "Outermost") && !run.extraction_radius) warn_of_unknown_radius(run, name);
    repair_rows(modes[2], false, name, run.diagnostics);
    set_waveform(run, modes, facts, name);
    return run;
  });
}

}  // namespace periastron::detail::io
