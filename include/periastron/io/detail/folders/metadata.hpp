// Which files give a run its masses, spins and initial data, and in what order.
#pragma once

#include <algorithm>
#include <array>
#include <set>
#include <string>
#include <tuple>
#include <vector>

#include "periastron/io/detail/folders/catalogue_metadata.hpp"
#include "periastron/io/detail/folders/parameter_files.hpp"
#include "periastron/io/detail/folders/places.hpp"
#include "periastron/io/detail/folders/quasi_local.hpp"

namespace periastron::detail::io {

struct MetadataFormat {
  std::string_view files;  ///< Patterns for the name, in lower case.
  Bodies (*read)(const KeyValues&, const std::string& source, Run&);  ///< Null for QuasiLocalMeasures' table.
};

/// In order of preference. The horizons' own masses come after the catalogues' metadata.
inline constexpr std::array<MetadataFormat, 8> metadata_formats = {{
    {"*metadata.json", catalogue_bodies},
    {"*metadata.txt|metadata_main.txt", catalogue_bodies},
    {"quasilocalmeasures*qlm_scalars*", nullptr},
    {"*.bbh", bbh_bodies},
    {"*.par|athinput*|*.athinput|params*.txt", puncture_bodies},
    {"initialdata.yaml", spectre_bodies},
    {"id_params.perl", spec_bodies},
    {"params.input", spec_bodies},
}};

inline const MetadataFormat* metadata_format(const fs::path& file) {
  const std::string name = file_name(file);
  const auto is_it = [&](const MetadataFormat& format) { return matches_any(name, format.files); };
  // From the end, since athinput.bbh is a parameter file.
  const auto found = std::find_if(metadata_formats.rbegin(), metadata_formats.rend(), is_it);
  return found == metadata_formats.rend() ? nullptr : &*found;
}

/// Whether metadata lie beside the data or above them, and bear no other run's name.
inline bool describes(const Located& metadata, const Located& data) {
  if (!starts_with(data.place, metadata.place) || !may_be_one_run(metadata.file, data.file)) return false;
  const std::string name = file_name(metadata.series);
  const std::size_t prefix = name.find("metadata.");
  return prefix == npos || starts_with(file_name(data.series), trim(name.substr(0, prefix), "_-.")) ||
         !catalogue_number(name).empty();
}

/// A file, and then the other restart segments of it.
inline Paths segments_of(const fs::path& file, const std::vector<Located>& all) {
  Paths segments = {file};
  const auto own =
      std::find_if(all.begin(), all.end(), [&](const Located& other) { return other.file == file; });
  for (const Located& other : all) {
    if (own != all.end() && other.file != file && other.series == own->series && other.level == own->level)
      segments.push_back(other.file);
  }
  return segments;
}

/// What one file says. One that cannot be read says nothing, with a warning. `all` may hold its further
/// segments.
inline Bodies read_bodies(const fs::path& file, const Request& request, Run& run,
                          const std::vector<Located>& all = {}) {
  const MetadataFormat& format = *metadata_format(file);
  const std::string source = file.filename().string();
  const std::size_t said = run.diagnostics.size();
  try {
    Bodies bodies = format.read != nullptr ? format.read(read_key_values(file), source, run)
                                           : quasi_local_bodies(segments_of(file, all), request, run);
    if (bodies.source.empty()) bodies.source = source;
    if (!bodies.has_masses() && (run.diagnostics.size() == said || format.read == catalogue_bodies)) {
      run.diagnostics.add({Code::metadata_not_used,
                           ends_with(file_name(file), ".json") ? Severity::warning : Severity::note,
                           source + " does not give two positive masses."});
    }
    return bodies;
  } catch (const InputError& error) {
    run.diagnostics.warn(Code::unreadable_part, std::string(error.what()) + ", so it was not used.");
    return {};
  }
}

/// The metadata of `data`, best first: by resolution, by format, and the nearest. Of segments, the first.
inline std::vector<const Located*> metadata_for(const Located& data, const std::vector<Located>& all) {
  std::vector<const Located*> found;
  std::set<std::pair<fs::path, double>> seen;
  for (const Located& metadata : all) {
    if (describes(metadata, data) && seen.emplace(metadata.series, metadata.level.rank).second)
      found.push_back(&metadata);
  }
  const auto order = [&](const Located* metadata) {
    const bool other_level = metadata->level.is_named() && !(metadata->level == data.level);
    return std::tuple(other_level, metadata_format(metadata->file), npos - metadata->place.size(),
                      !metadata->level.is_named(), metadata->level);
  };
  std::stable_sort(found.begin(), found.end(), [&](auto* a, auto* b) { return order(a) < order(b); });
  return found;
}

/// For a run whose masses came from other metadata. The heavier body is the same in both.
inline void add_quasi_local_spins(Run& run, const std::vector<const Located*>& metadata,
                                  const std::vector<Located>& all, const Request& request) {
  const auto is_table = [](const Located* located) {
    return metadata_format(located->file)->read == nullptr;
  };
  const auto table = std::find_if(metadata.begin(), metadata.end(), is_table);
  if (table == metadata.end()) return;
  Run unheard;
  const Bodies bodies = read_bodies((*table)->file, request, unheard, all);
  run.spins = bodies.spins;
  if (run.spins && (bodies.mass[0] > bodies.mass[1]) != (run.mass_ratio > 1.0))
    std::swap(run.spins->chi1, run.spins->chi2);
}

/// For a series that states no total mass of its own. "M" in a header may be the total mass or the code's
/// unit, which is near it. So may the unit of a wave at infinity beside a catalogue's metadata.
inline void settle_time_unit(Run& series, Diagnostics& diagnostics, const Bodies& bodies, bool is_catalogue) {
  constexpr double harmless = 3e-6;  // As an error of the mass, it moves K by less than 1e-6.
  constexpr double usual = 0.02;     // The catalogues' runs are scaled to a total mass this near 1.
  const double mass = bodies.mass[0] + bodies.mass[1], offset = std::abs(mass - 1);
  const bool says_m = series.time_unit == TimeUnit::total_mass;
  const bool is_catalogue_wave = is_catalogue && series.from_waveform && !series.is_at_finite_radius &&
                                 std::isinf(series.extraction_radius.value_or(HUGE_VAL));
  if (offset < harmless || !(says_m || (is_catalogue_wave && series.time_unit == TimeUnit::unstated))) return;
  const bool is_in_m = is_catalogue_wave && (says_m || offset < usual);
  if (is_in_m) series.total_mass = 1;
  if (is_in_m && says_m) return;
  diagnostics.warn(Code::time_unit_unknown,
                   std::string(series.from_waveform ? "The waveform's" : "The orbit's") +
                       " times may be in units of the total mass, or in those of " + bodies.source +
                       ", where that mass is " + to_text(mass, 7) + ". The " +
                       (is_in_m ? "first" : "second") + " was taken; the other moves m Omega by " +
                       to_text(offset, 2) + " of itself.",
                   {{"total_mass", mass}},
                   "State the total mass in the unit of the times, or name their column " +
                       std::string(is_catalogue_wave ? "t/M or " : "") + "t[code].");
}

/// Takes the masses and spins from the best source that has them, and so too the initial data.
inline void add_metadata(RunWithBodies& reading, const Located& data, const std::vector<Located>& all,
                         const Request& request) {
  Run& run = reading.run;
  if (run.mass_ratio) return complete_from_spins_in_time(run);  // From the table's own comments.
  Bodies best;
  const auto complete_with = [&](Bodies other) {
    if (!best.has_masses() && other.has_masses()) std::swap(best, other);
    if (!best.initial_data) best.initial_data = other.initial_data;
    if (!best.normal && !std::holds_alternative<Trajectory>(run.motion)) best.normal = other.normal;
  };
  const auto ask_the_data = [&] {
    if (!best.has_masses() && reading.own_bodies) complete_with(std::exchange(reading.own_bodies, {})());
  };
  const Located* giver = nullptr;
  for (const Located* metadata : metadata_for(data, all)) {
    const MetadataFormat* const format = metadata_format(metadata->file);
    const bool other_level = metadata->level.is_named() && !(metadata->level == data.level);
    if (other_level || format->read != catalogue_bodies) ask_the_data();
    const bool is_rival = giver != nullptr && format == metadata_format(giver->file) &&
                          metadata->level == giver->level && metadata->place == giver->place;
    if (best.has_masses() && best.initial_data && !is_rival) break;
    if (best.has_masses() && (format->read == nullptr || (other_level && format->read != catalogue_bodies)))
      continue;
    Run unheard;  // What a file lacks is of no interest once the masses are known.
    const Bodies bodies = read_bodies(metadata->file, request, best.has_masses() ? unheard : run, all);
    if (is_rival && bodies.has_masses() &&
        std::abs(bodies.mass[0] / best.mass[0] - 1) + std::abs(bodies.mass[1] / best.mass[1] - 1) > 1e-3) {
      run.diagnostics.warn(Code::metadata_disagree, best.source + " and " + bodies.source +
                                                        " give different masses; the first was used.");
    }
    if (!best.has_masses() && bodies.has_masses()) {
      giver = metadata;
      if (other_level)
        run.diagnostics.note(Code::binary_read, "This resolution has no metadata, so those of " +
                                                    metadata->level.name + " were used.");
    }
    complete_with(bodies);
  }
  ask_the_data();
  // Initial data are of use only in the code's own unit, which a waveform's times in units of M need not
  // have.
  const bool in_code_units = !run.total_mass || !best.has_masses() ||
                             std::abs((best.mass[0] + best.mass[1]) / *run.total_mass - 1) < 0.01;
  if (!run.initial_data && in_code_units) run.initial_data = best.initial_data;
  if (best.has_masses()) {
    if (is_clock_unit(run.time_unit) && !run.total_mass) {
      // The files' masses are in another unit, so only their ratio holds.
      run.total_mass = 1;
      best.relaxed = false;
      set_bodies(run, best);
      run.total_mass.reset();
      run.initial_data.reset();
      return complete_from_spins_in_time(run);
    }
    const bool had_mass = run.total_mass.has_value();
    const bool is_catalogue = giver != nullptr && metadata_format(giver->file)->read == catalogue_bodies;
    set_bodies(run, best);
    if (!had_mass) settle_time_unit(run, run.diagnostics, best, is_catalogue);
    for (Run& wave : run.waveforms) {
      if (!wave.total_mass) settle_time_unit(wave, run.diagnostics, best, is_catalogue);
    }
  }
  if (!run.spins && run.in_plane_spin > 0.0)
    add_quasi_local_spins(run, metadata_for(data, all), all, request);
  complete_from_spins_in_time(run);
}

}  // namespace periastron::detail::io
