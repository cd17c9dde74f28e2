// An orbit from the horizons of SpEC or SpECTRE, plain or compressed.
#pragma once

#include <algorithm>
#include <array>
#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "periastron/io/detail/folders/horizon_bodies.hpp"
#include "periastron/io/detail/hdf5/hdf5_file.hpp"
#include "periastron/io/detail/hdf5/multishuffle.hpp"
#include "periastron/io/detail/text/text_series.hpp"

namespace periastron::detail::io {

/// Some columns of a dataset. In its path, ? stands for the horizon's letter.
struct HorizonColumns {
  std::string_view path;
  std::string_view legend;  ///< Patterns for the first one's name in the Legend, in lower case.
  hsize_t first;            ///< Its place where no Legend tells, or 0 if that is unknown.
  hsize_t count;
};

struct HorizonLayout {
  std::string_view name;
  HorizonColumns centre;
  HorizonColumns mass;
  HorizonColumns spin;
  bool spin_is_dimensionless;
};

inline constexpr std::array<HorizonLayout, 2> horizon_layouts = {{
    {"sxs",
     {"Ah?.dir/CoordCenterInertial.dat", "", 1, 3},
     {"Ah?.dir/ChristodoulouMass.dat", "", 1, 1},
     {"Ah?.dir/chiInertial.dat", "", 1, 3},
     true},
    {"spectre",
     {"ApparentHorizons/ControlSystemAh?_Centers.dat", "inertialcenter_x", 4, 3},
     {"ObservationAh?.dat", "christodouloumass", 0, 1},
     {"ObservationAh?.dat", "dimensionfulspinvector*x", 0, 3},
     false},
}};

inline std::string horizon_path(const HorizonColumns& source, char horizon) {
  std::string path(source.path);
  std::replace(path.begin(), path.end(), '?', horizon);
  return path;
}

/// Appends the time and the columns. False if the file lacks them.
inline bool read_horizon(const Hdf5File& file, const HorizonColumns& source, char horizon, Columns& columns) {
  const std::string path = horizon_path(source, horizon);
  if (!file.has(path)) return false;
  hsize_t first = source.first;
  const auto legend = source.legend.empty() ? std::vector<std::string>() : file.texts(path, "Legend");
  for (std::size_t i = 0; i < legend.size(); ++i) {
    if (matches_any(legend[i], source.legend)) first = i;
  }
  if (first == 0) return false;
  std::vector<hsize_t> wanted = {0};
  for (hsize_t i = 0; i < source.count; ++i) wanted.push_back(first + i);
  columns.resize(wanted.size());
  file.read(path, wanted, columns.data());
  return true;
}

/// The layout of the horizons in a file, or null.
inline const HorizonLayout* horizon_layout(const Hdf5File& file, const std::string& format) {
  for (const HorizonLayout& layout : horizon_layouts) {
    const auto listed_group = [&](char horizon) {
      const std::string path = horizon_path(layout.centre, horizon);
      return file.lists(path.substr(0, path.find('/')));
    };
    const bool present = listed_group('A') || listed_group('B') || listed_group('C');
    if (format.empty() ? present : format == layout.name) return &layout;
  }
  return nullptr;
}

/// A segment that lacks a horizon is left out, unless all do.
inline RunWithBodies read_horizons(const Paths& files, const HorizonLayout& layout) {
  RunWithBodies reading;
  Run& run = reading.run;
  PerHorizon centres, masses;
  Paths whole;
  std::string lack;
  for (const fs::path& path : files) {
    const Hdf5File file(path);
    const auto lacks = [&](char horizon) {
      const std::string centre = horizon_path(layout.centre, horizon);
      if (file.has(centre) && file.shape(centre)[0] > 0) return false;
      if (lack.empty())
        lack = path.string() + ": horizon " + horizon + " is missing: no " + centre +
               " can be read, and both black holes are needed";
      return true;
    };
    if (lacks('A') || lacks('B')) {
      run.diagnostics.note(
          Code::not_read,
          short_name(path) + ": does not hold both black holes, so this segment was left out.");
      continue;
    }
    whole.push_back(path);
    for (std::size_t i = 0; i < 2; ++i) {
      read_horizon(file, layout.centre, "AB"[i], centres[i]);
      try {
        read_horizon(file, layout.mass, "AB"[i], masses[i]);
      } catch (const InputError& error) {
        run.diagnostics.warn(Code::unreadable_part,
                             error.what() + std::string(", so the horizon's mass was not used."));
        masses[i].clear();
      }
    }
  }
  if (whole.empty()) throw InputError(lack);
  const std::string name = files[0].filename().string();
  run.diagnostics.note_first(
      Code::read,
      reading_note(name, whole.size(), " as " + std::string(layout_named(layout.name)->description)));
  const auto read_spins = [whole, &layout] {
    PerHorizon spins;
    for (const fs::path& path : whole) {
      const Hdf5File file(path);
      for (std::size_t i = 0; i < 2; ++i) read_horizon(file, layout.spin, "AB"[i], spins[i]);
    }
    return spins;
  };
  set_horizons(reading, std::move(centres), std::move(masses), read_spins, layout.spin_is_dimensionless,
               name);
  return reading;
}

/// `attributes` is the object that has n_times, and `group` the one that has shuffle_widths.
inline Packed read_packed(const fs::path& path, const std::string& group, const std::string& dataset,
                          const std::string& attributes) {
  const Hdf5File file(path);
  return {path.string(), file.opaque_bytes(dataset), file.numbers(group, "shuffle_widths"),
          file.number(attributes, "n_times").value_or(0)};
}

inline RunWithBodies read_compressed_horizons(const fs::path& path) {
  Horizon a = decode_horizon(read_packed(path, "/", "A", "A"));
  Horizon b = decode_horizon(read_packed(path, "/", "B", "B"));
  RunWithBodies reading;
  const std::string name = path.filename().string();
  reading.run.diagnostics.note(Code::read, "Read " + name + " as compressed SpEC horizons (XMB).");
  const auto spins = [chi = PerHorizon{std::move(a.chi), std::move(b.chi)}] { return chi; };
  set_horizons(reading, {std::move(a.centre), std::move(b.centre)}, {std::move(a.mass), std::move(b.mass)},
               spins, true, name);
  return reading;
}

}  // namespace periastron::detail::io
