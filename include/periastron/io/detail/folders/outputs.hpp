// The outputs among a folder's files: each is one orbit or one waveform, with all its segments and
// resolutions.
#pragma once

#include <algorithm>
#include <array>
#include <map>
#include <optional>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include "periastron/io/detail/folders/copies.hpp"
#include "periastron/io/detail/folders/listing.hpp"
#include "periastron/io/detail/folders/metadata.hpp"
#include "periastron/io/detail/text/text_run.hpp"
#include "periastron/io/detail/text/text_series.hpp"

namespace periastron::detail::io {

struct Output {
  std::map<Level, Paths> files;  ///< Finest first. Where each body has its file, these are the first body's.
  std::string place;
  bool in_other_stage = false;
  std::size_t rank = npos;  ///< The lowest is preferred.
  /// Among waves of one rank: the order of extrapolation, or less the radius of CCE's worldtube.
  double variant = 0;
};

inline const fs::path& first_file(const Output& output) { return output.files.begin()->second[0]; }

/// By their series, or for a waveform by what its modes and radii share of that.
using Outputs = std::map<fs::path, Output>;

/// Waveforms in HDF5 that are known by name, in order of preference.
inline constexpr std::array<std::string_view, 14> hdf5_waveforms = {"*strain_n2.h5",
                                                                    "*strain_n3.h5",
                                                                    "*strain_n4.h5",
                                                                    "*rhoverm*_com.h5",
                                                                    "*rhoverm*_com_*.h5",
                                                                    "*rhoverm*.h5",
                                                                    "*extrawaveforms.h5",
                                                                    "*rmpsi4*_com*.h5",
                                                                    "*rmpsi4*.h5",
                                                                    "extrapstrain*.h5",
                                                                    "characteristicextract*.h5",
                                                                    "*psi4_finiteradii*.h5",
                                                                    "*rh_finiteradii*.h5",
                                                                    "mp_*psi4*.h5"};

/// From the name of a file, or else of its folder.
inline std::optional<int> order_of(const fs::path& file) {
  const std::optional<int> own = wave_label(file_name(file)).order;
  return own ? own : order_in(file_name(file.parent_path()));
}

/// Psi4 at a finite radius is a code's own output. A strain beside it was integrated from it, through a
/// filter that changes the eccentricity's sidebands.
inline std::size_t wave_rank(const fs::path& file, const WaveLabel& label, const ReadOptions& options) {
  const std::string name = file_name(file);
  const auto is_it = [&](std::string_view pattern) { return matches(name, pattern); };
  auto rank = static_cast<std::size_t>(std::find_if(hdf5_waveforms.begin(), hdf5_waveforms.end(), is_it) -
                                       hdf5_waveforms.begin());
  if (rank == hdf5_waveforms.size()) {
    const bool is_psi4 = label.kind == WaveKind::psi4;
    const bool is_raw = is_psi4 && label.radius && std::isfinite(*label.radius);
    rank += is_raw                                        ? 0
            : is_psi4                                     ? 2
            : matches_any(name, "*phase*|*omega*|*freq*") ? 3
            : matches_any(name, "*.h5|*.hdf5")            ? 4
                                                          : 1;
  }
  const std::optional<int> order = order_of(file);
  const bool is_unwanted = (options.wave_kind && label.kind && label.kind != options.wave_kind) ||
                           (options.extrapolation_order && order && order != options.extrapolation_order);
  if (!label.other_quantity.empty())
    rank = hdf5_waveforms.size() + (label.other_quantity == the_news ? 5 : 6);
  return rank + (is_unwanted ? 2 * hdf5_waveforms.size() : 0);
}

/// Files that never hold a run, and that no note needs to list.
inline bool is_accessory(const fs::path& file) {
  return matches_any(file_name(file),
                     "*metadata*|*.json|*.rpar|*.md|*.log|*.out|*.err|*.py|*.sh|*.yaml|readme*|license*|*."
                     "png|*.svg|*.pdf|params*|*.input");
}

/// Sorts the files of a folder by what they hold.
class Inventory {
 public:
  Inventory(fs::path folder, const Request& request) : folder_(std::move(folder)), request_(request) {
    const Paths files = files_in(folder_, read_limits::folder_depth);
    is_empty = files.empty();
    Paths unknown;
    for (const fs::path& file : files) {
      if (metadata_format(file) != nullptr) {
        metadata.emplace_back(file, folder_);
      } else if (const auto data = missing_data_of(file)) {
        absent.push_back(*data);
      } else if (is_matter(file)) {
        matter.push_back(file);
      } else if (holds_errors_of_another(file)) {
        others.push_back(file);
      } else if (!is_accessory(file) && !add_by_name(file)) {
        unknown.push_back(file);
      }
    }
    const bool has_code_orbit = !orbits.empty();
    Paths refused;
    for (const fs::path& file : unknown) {
      if (!add_by_content(file, has_code_orbit)) refused.push_back(file);
    }
    for (const fs::path& file : refused) {
      // A segment that cannot be read must be reported, not passed over.
      const Located located(file, folder_);
      if (const auto orbit = orbits.find(located.series); orbit != orbits.end()) {
        orbit->second.files[located.level].push_back(file);
      } else if (waves.count(wave_series(located)) > 0) {
        add_wave(file);
      } else {
        others.push_back(file);
      }
    }
    join_lone_bodies();
    drop_copies(orbits);
    drop_copies(waves);
  }

  Outputs orbits;
  Outputs waves;
  std::vector<Located> metadata;
  Paths others;                  ///< Not recognised.
  Paths absent;                  ///< The .h5 files whose .json is there alone.
  Paths matter;                  ///< SpEC's tracks of neutron stars.
  std::vector<FilePair> copies;  ///< Each copy that is not read, and the file that is.
  std::string refusal;           ///< Why the first of those is not.
  bool lacks_columns = false;    ///< Whether naming its columns would mend that.
  bool is_empty = false;

 private:
  static fs::path wave_series(const Located& located) {
    const std::optional<int> order = order_of(located.file);
    return fs::path(located.place) /
           (wave_label(file_name(located.series)).rest + (order ? std::to_string(*order) : ""));
  }

  /// Whether this is the x of the lowest slot, which stands for all of PunctureTracker's variables.
  static bool is_first_variable(const fs::path& file) {
    std::error_code error;
    for (char slot = '0'; slot <= '9'; ++slot) {
      if (const fs::path x = puncture_variable(file, 'x', slot); fs::exists(x, error)) return x == file;
    }
    return false;
  }

  static void add(Output& output, const Located& located, std::size_t rank) {
    output.files[located.level].push_back(located.file);
    output.place = located.place;
    output.in_other_stage = located.in_other_stage;
    output.rank = std::min(output.rank, rank);
  }

  void add_wave(const fs::path& file) {
    const auto parts = pair_up_parts(file);
    const Located located(parts ? parts->first : file, folder_);
    const WaveLabel label = wave_label(file_name(file));
    Output& output = waves[wave_series(located)];
    add(output, located, wave_rank(file, label, request_));
    output.variant = order_of(file).value_or(0) - label.worldtube;
  }

  void add_orbit(const Layout& layout, fs::path file) {
    const auto pair =
        layout.name == "bodies" || contains(layout.columns, ",x,y") || starts_with(layout.columns, "x,y")
            ? pair_up(file)
            : std::nullopt;
    if (pair) {
      file = pair->first;
      first_body_[Located(pair->second, folder_).series] = Located(file, folder_).series;
    }
    const Located located(file, folder_);
    add(orbits[located.series], located, static_cast<std::size_t>(&layout - layouts.data()));
  }

  bool add_by_name(const fs::path& file) {
    const std::string name = file_name(file);
    const Layout* const forced = layout_named(request_.format);
    const Layout* const layout = layout_of_file(file);
    if (layout != nullptr && is_code_layout(*layout)) {
      if (forced != nullptr && forced != layout) return false;
      const bool is_common_horizon =
          layout->name == "ahfinder" && !matches_any(name, "*ah1.*|*ah2.*") && !pair_up(file);
      const bool goes_with_first = layout->name == "puncture-tracker-variables" && !is_first_variable(file);
      if (!is_common_horizon && !goes_with_first) add_orbit(*layout, file);
      return true;
    }
    const WaveLabel label = wave_label(name);
    const bool is_wave =
        wave_rank(file, label, {}) < hdf5_waveforms.size() || (label.is_certain() && !matches(name, "amp*"));
    if (!is_wave || is_other_multipole(file)) return false;
    add_wave(file);
    return true;
  }

  /// Beside a code's own tracks, only a file that is named as a wave is opened.
  bool add_by_content(const fs::path& file, bool has_code_orbit) {
    const WaveLabel label = wave_label(file_name(file));
    if (is_other_multipole(file) || (has_code_orbit && !label.mode && !label.kind)) return false;
    const Layout* const forced = layout_named(request_.format);
    if (is_hdf5(file)) {
      if (!request_.columns.empty() || (has_code_orbit && !label.mode)) return false;
      forced != nullptr&& is_hdf5_layout(*forced) ? add_orbit(*forced, file) : add_wave(file);
      return true;
    }
    try {
      const Request request = has_code_orbit ? request_.with_columns("") : request_;
      const TablePreview preview(file, request);
      if (preview.table.width() == 2 && request.columns.empty() && pair_up_parts(file)) {
        add_wave(file);
        return true;
      }
      const Interpretation found = interpret(preview.table, request, pair_up(file).has_value());
      const bool holds_wave = is_wave(found.selection.content);
      if (has_code_orbit && (!holds_wave || (found.assumed && !label.mode))) return false;
      // Two unnamed columns are too common to be taken for a run unasked, and a spin looks like a position.
      const bool is_doubtful = (preview.table.width() == 2 && !holds_wave) ||
                               matches_any(file_name(file), "spin*|ihspin*|momentum*");
      if (found.assumed && is_doubtful && request.format.empty()) refuse_columns(preview.table);
      holds_wave ? add_wave(file) : add_orbit(*found.layout, file);
      return true;
    } catch (const InputError& error) {
      if (refusal.empty()) {
        refusal = error.what();
        lacks_columns = dynamic_cast<const ColumnsError*>(&error) != nullptr;
      }
      return false;
    }
  }

  /// A segment in which only the second body has a file belongs to the same orbit as the others.
  void join_lone_bodies() {
    for (const auto& [second, first] : first_body_) {
      const auto lone = orbits.find(second);
      if (lone == orbits.end() || first_body_.count(first) > 0) continue;
      for (const auto& [level, files] : lone->second.files) {
        Paths& segments = orbits[first].files[level];
        segments.insert(segments.end(), files.begin(), files.end());
      }
      orbits.erase(lone);
    }
    for (Outputs* outputs : {&orbits, &waves}) {
      for (auto& [series, output] : *outputs) {
        for (auto& [level, files] : output.files) sort_segments(files);
      }
    }
  }

  /// Of two outputs with the same names and content, the longer is kept, or else the one nearer the top.
  void drop_copies(Outputs& outputs) {
    constexpr std::size_t most = 16;  // A folder with more holds many runs, copies or not.
    const auto is_copy = [](const Output& copy, const Output& whole) {
      const auto same = [](const auto& a, const auto& b) {
        return a.first == b.first &&
               std::equal(a.second.begin(), a.second.end(), b.second.begin(), b.second.end(), is_copy_of);
      };
      return std::equal(copy.files.begin(), copy.files.end(), whole.files.begin(), whole.files.end(), same);
    };
    for (auto copy = outputs.begin(); copy != outputs.end() && outputs.size() <= most;) {
      const Output& own = copy->second;
      const auto whole = std::find_if(outputs.begin(), outputs.end(), [&](const auto& entry) {
        const Output& other = entry.second;
        return &other != &own && is_copy(own, other) &&
               (other.place.size() <= own.place.size() || !is_copy(other, own));
      });
      if (whole != outputs.end()) copies.push_back({first_file(own), first_file(whole->second)});
      copy = whole != outputs.end() ? outputs.erase(copy) : std::next(copy);
    }
  }

  fs::path folder_;
  const Request& request_;
  std::map<fs::path, fs::path> first_body_;  ///< The series of each second body, and of its partner.
};

}  // namespace periastron::detail::io
