// A run from HDF5 files, whose content tells their format.
#pragma once

#include <algorithm>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include "periastron/io/detail/hdf5/horizons.hpp"
#include "periastron/io/detail/hdf5/lvc.hpp"
#include "periastron/io/detail/hdf5/mode_tables.hpp"

namespace periastron::detail::io {

/// The groups that hold a compressed waveform: the top, or those of ExtraWaveforms.h5. The best comes first:
/// of the kind asked for, and extrapolated at the order asked for or else the lowest.
inline std::vector<std::string> compressed_waveforms(const Hdf5File& file, const ReadOptions& options) {
  const auto holds_one = [&](const std::string& group) {
    return file.number(group, "ell_max") && !file.text(group, "sxs_format").empty();
  };
  if (holds_one("/")) return {"/"};
  std::vector<std::string> groups;
  for (const std::string& top : file.children("/")) {
    if (holds_one(top)) groups.push_back(top);
    if (!starts_with(top, "r") || ends_with(top, ".dir")) continue;
    for (const std::string& inner : file.children(top)) {
      if (std::string group = (top + '/').append(inner); holds_one(group)) groups.push_back(std::move(group));
    }
  }
  const auto order = [&](const std::string& group) {
    const std::string name = lower_case(group);
    return std::tuple(kind_in(name) != options.wave_kind.value_or(WaveKind::strain), contains(name, "outer"),
                      order_in(name) != options.extrapolation_order.value_or(2));
  };
  std::stable_sort(groups.begin(), groups.end(),
                   [&](const auto& a, const auto& b) { return order(a) < order(b); });
  return groups;
}

/// The name says which quantity it is; a file that was renamed may still have its .json.
inline WaveFacts compressed_wave_facts(const fs::path& path, const std::string& group) {
  const std::string name = group == "/" ? file_name(path) : lower_case(group);
  WaveFacts facts{kind_in(name), HUGE_VAL, true, true, other_quantity_in(name), order_in(name)};
  if (contains(name, "outer")) facts.radius.reset();
  try {
    std::string info(
        read_key_values(fs::path(path).replace_extension(".json")).text("data_info").value_or(""));
    info.erase(std::remove(info.begin(), info.end(), ' '), info.end());
    constexpr std::string_view key = R"("data_type":")";
    if (const std::size_t at = info.find(key); at != npos) {
      const std::string type =
          info.substr(at + key.size(), info.find('"', at + key.size()) - at - key.size());
      if (type == "h" || type == "psi4") {
        facts.kind = type == "h" ? WaveKind::strain : WaveKind::psi4;
        facts.other_quantity = {};
      } else if (!starts_with(type, "unknown")) {
        facts.other_quantity = other_quantity_in(type);
        if (facts.other_quantity.empty()) facts.other_quantity = "another quantity in its .json";
      }
    }
    if (contains(info, R"("r_is_scaled_out":false)")) facts.radius.reset();
    facts.in_units_of_mass = !contains(info, R"("m_is_scaled_out":false)");
  } catch (const InputError&) {
    return facts;  // The .json is not needed.
  }
  return facts;
}

inline Run read_compressed_group(const fs::path& path, const std::string& group, const ReadOptions& options) {
  const std::string name = path.filename().string() + (group == "/" ? "" : '/' + group);
  double ell_min = -1, ell_max = -1;
  bool is_xor = false;
  {  // HDF5 may allow only one reader at a time, so the file is closed before the long work.
    const Hdf5File file(path);
    const std::string format = file.text(group, "sxs_format");
    is_xor = matches_any(format, "rotating_paired_xor_multishuffle_bzip2|rpxmb|rpxm");
    if (!is_xor && !matches_any(format, "rotating_paired_diff_multishuffle_bzip2|rpdmb"))
      file.fail("the sxs_format " + excerpt(format, 60) + " is not known");
    if (file.has(group + "/log_frame"))
      file.fail("is the uncompressed variant of " + format +
                ", which is not read; save it again with the package sxs");
    ell_min = file.number(group, "ell_min").value_or(-1);
    ell_max = file.number(group, "ell_max").value_or(-1);
  }
  ModeColumns modes = decode_waveform(read_packed(path, group, group + "/data", group), ell_min, ell_max,
                                      is_xor ? Coding::xor_in_series : Coding::difference);
  Run run;
  run.diagnostics.note(
      Code::read, "Read " + name + " as a compressed SXS waveform (" + (is_xor ? "RPXMB" : "RPDMB") + ").");
  WaveFacts facts = compressed_wave_facts(path, group);
  set_wave_facts(run, facts, options, name);
  if (!run.extraction_radius) warn_of_unknown_radius(run, name);
  repair_rows(modes[2], false, name, run.diagnostics);
  set_waveform(run, modes, facts, name);
  return run;
}

/// The first group, and the other orders of the same quantity.
inline Run read_compressed_waveform(const fs::path& path, const std::vector<std::string>& groups,
                                    ReadOptions options) {
  Run run = read_compressed_group(path, groups[0], options);
  const auto without_order = [](std::string group) {
    return order_in(lower_case(group)) ? group.erase(group.rfind("_N") + 2) : std::string();
  };
  options.extrapolation_order.reset();
  std::vector<std::string> unread;
  for (auto group = groups.begin() + 1; group != groups.end(); ++group) {
    if (run.extrapolation_order && without_order(*group) == without_order(groups[0])) {
      add_orders(run, [&] { return read_compressed_group(path, *group, options); });
    } else {
      unread.push_back(*group);
    }
  }
  if (!unread.empty())
    run.diagnostics.note(Code::not_read,
                         "Did not read " + listed(unread, 4) + ", which the file also holds.");
  return run;
}

inline Run read_table_orders(const Paths& files, const ModeIndex& index, ReadOptions options) {
  Run run = read_mode_tables(files, index, options);
  for (const int order : index.orders) {
    if (order == run.extrapolation_order) continue;
    options.extrapolation_order = order;
    add_orders(run, [&] {
      const ModeIndex other = index_modes(Hdf5File(files[0]), files[0], options);
      if (other.places.empty())
        throw InputError(files[0].string() + ": has no (2,2) mode at the order " + std::to_string(order));
      return read_mode_tables(files, other, options);
    });
  }
  return run;
}

/// mayawaves' tables join several outputs, so most rows of any one column may be NaN.
inline Run read_maya_orbit(const fs::path& path) {
  const Hdf5File file(path);
  const std::string name = path.filename().string();
  Run run;
  run.diagnostics.note(Code::read, "Read " + name + " as a MAYA catalogue file.");
  const auto track_of = [&](const std::string& table) {
    const auto header = file.texts(table, "header");
    std::vector<hsize_t> wanted;
    for (const char* column : {"time", "x", "y", "z"}) {
      if (!has_role(header, column)) file.fail(table + " has no column " + column);
      wanted.push_back(
          static_cast<hsize_t>(std::find(header.begin(), header.end(), column) - header.begin()));
    }
    Columns columns(4);
    file.read(table, wanted, columns.data());
    repair_rows(columns, false, name + ", " + table, run.diagnostics);
    return take_track(columns);
  };
  run.motion = Trajectory{track_of("compact_object/object=0"), track_of("compact_object/object=1")};
  return run;
}

inline Bodies maya_bodies(const Hdf5File& file, const fs::path& path) {
  Bodies bodies;
  bodies.source = "the attributes of " + path.filename().string();
  for (std::size_t i = 0; i < 2; ++i) {
    bodies.mass[i] = file.number("/", "horizon mass " + std::to_string(i)).value_or(0);
    bodies.chi[i] = vector_attribute(file, "dimensionless spin " + std::to_string(i));
  }
  return bodies;
}

/// What one file holds.
struct Hdf5Content {
  const HorizonLayout* horizons = nullptr;
  std::string sxs_format;
  std::vector<std::string> compressed;
  ModeIndex modes;
  bool has_splines = false;
  bool has_maya_orbit = false;
  Bodies bodies;

  Hdf5Content(const fs::path& path, const ReadOptions& options) {
    const Hdf5File file(path);
    sxs_format = file.text("/", "sxs_format");
    if (is_xmb()) return;
    horizons = horizon_layout(file, options.format);
    if (horizons != nullptr) return;
    has_splines = file.lists("phase_l2_m2");
    if (!has_splines) compressed = compressed_waveforms(file, options);
    if (!has_splines && compressed.empty()) modes = index_modes(file, path, options);
    has_maya_orbit = file.has("compact_object/object=1");
    bodies = maya_bodies(file, path);
  }

  bool is_xmb() const { return sxs_format == "horizons.xor_multishuffle_bzip2"; }
  bool has_waveform() const { return has_splines || !compressed.empty() || !modes.places.empty(); }
  bool has_run() const { return horizons != nullptr || is_xmb() || has_maya_orbit || has_waveform(); }
};

inline RunWithBodies read_hdf5(const Paths& files, const ReadOptions& options) {
  // The first segments of a job may hold nothing yet.
  Hdf5Content content(files[0], options);
  for (std::size_t i = 1; i < files.size() && !content.has_run(); ++i)
    content = Hdf5Content(files[i], options);
  const std::string first = files[0].string();
  if (content.horizons != nullptr) return read_horizons(files, *content.horizons);
  const bool is_one_file =
      content.is_xmb() || content.has_splines || !content.compressed.empty() || content.has_maya_orbit;
  if (is_one_file && files.size() > 1)
    throw InputError(first + ": is a whole run, but " + files[1].string() +
                     " is named as its segment; name one of them");
  if (content.is_xmb()) return read_compressed_horizons(files[0]);
  if (content.has_splines) return read_lvc(files[0], options);
  if (options.source == Source::orbit && !content.has_maya_orbit && content.has_waveform())
    throw InputError(first + ": holds a waveform, but no orbit");
  if (!content.compressed.empty()) return {read_compressed_waveform(files[0], content.compressed, options)};

  const auto read_wave = [&] {
    if (content.has_waveform()) return read_table_orders(files, content.modes, options);
    if (!content.sxs_format.empty())
      throw InputError(first + ": the sxs_format " + excerpt(content.sxs_format, 60) +
                       " is not known, or its attributes are missing");
    throw InputError(first + (content.has_maya_orbit
                                  ? ": holds no (2,2) mode"
                                  : ": holds neither horizons nor a (2,2) waveform in a known layout"));
  };
  Run run = orbit_and_waveform(
      content.has_maya_orbit, options, [&] { return read_maya_orbit(files[0]); }, read_wave);
  return {std::move(run), [bodies = content.bodies] { return bodies; }};
}

}  // namespace periastron::detail::io
