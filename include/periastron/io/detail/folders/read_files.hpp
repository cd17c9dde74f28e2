// One output's files, or one file that the user has named -> a Run.
#pragma once

#include <algorithm>
#include <string>
#include <system_error>
#include <utility>
#include <vector>

#include "periastron/io/detail/folders/copies.hpp"
#include "periastron/io/detail/folders/listing.hpp"
#include "periastron/io/detail/folders/metadata.hpp"
#include "periastron/io/detail/text/text_run.hpp"

namespace periastron::detail::io {

inline SimulationCode code_of(const Layout* layout) {
  if (layout == nullptr || !is_code_layout(*layout) || matches_any(layout->name, "ahfinder|teobresums"))
    return SimulationCode::unknown;
  if (layout->name == "sxs") return SimulationCode::spec;
  if (layout->name == "spectre") return SimulationCode::spectre;
  if (layout->name == "grchombo") return SimulationCode::grchombo;
  if (contains(layout->name, "athena")) return SimulationCode::athena;
  return matches_any(layout->name, "puncture-tracker*|maya") ? SimulationCode::two_punctures
                                                             : SimulationCode::other;
}

/// All segments, modes and radii of one output at one resolution, without its metadata.
inline RunWithBodies read_output(const Paths& files, const Request& request) {
  const std::string first = files[0].string();
  // A job that has only just begun leaves a segment of no bytes.
  const auto is_written = [](const fs::path& file) {
    std::error_code error;
    return fs::file_size(file, error) != 0;
  };
  const auto written = std::find_if(files.begin(), files.end(), is_written);
  RunWithBodies reading;
  const Layout* const forced = layout_named(request.format);
  if (written == files.end() || !is_hdf5(*written)) {
    if (files.size() == 1 && matches_any(file_name(first), "*.h5|*.hdf5") && forced == nullptr &&
        request.columns.empty()) {
      const auto stream = open_text(first, request);
      const LineReader text(*stream, first);  // Names what it is, if that shows.
      throw InputError(first + ": is not an HDF5 file");
    }
    reading.run = read_text_run(files, request);
  } else if (!request.columns.empty() ||
             (forced != nullptr && !is_hdf5_layout(*forced) && forced->name != "waveform")) {
    throw InputError(first + ": is an HDF5 file, but the format or columns given are for text");
  } else if (request.decoders == nullptr) {
    throw InputError(
        first + ": is an HDF5 file, but this program was built without HDF5; install its C library " +
        "and link the CMake target periastron::hdf5, or define PERIASTRON_WITH_HDF5 and link -lhdf5");
  } else {
    Paths segments, empty;
    for (const fs::path& file : files) (is_written(file) ? segments : empty).push_back(file);
    reading = request.decoders->read_hdf5(segments, request);
    for (const fs::path& file : empty)
      reading.run.diagnostics.note(Code::not_read,
                                   short_name(file) + ": the file is empty, so this segment was left out.");
  }
  reading.run.code = code_of(forced != nullptr ? forced : layout_of_file(files[0]));
  if (request.source != Source::both && reading.run.from_waveform != (request.source == Source::waveform)) {
    throw InputError(first + (reading.run.from_waveform ? ": holds a waveform, but no orbit"
                                                        : ": holds an orbit, but no waveform"));
  }
  return reading;
}

/// What metadata or parameter files state, for the message that they hold no run.
inline std::string stated_without_run(const std::vector<Located>& metadata, const Request& request) {
  constexpr std::size_t most = 6;
  std::string text;
  for (std::size_t i = 0; i < std::min(most, metadata.size()); ++i) {
    Run run;
    run.motion = FrequencySeries{};
    if (const Bodies bodies = read_bodies(metadata[i].file, request, run); bodies.has_masses())
      set_bodies(run, bodies);
    for (const std::string& note : run.diagnostics.messages(Severity::note)) text += ' ' + note;
  }
  return text.empty() ? text : '.' + text.substr(0, text.size() - 1);
}

/// A table of no code's may lie among many runs' files, so only metadata under their usual names count for
/// it.
inline Paths neighbours_of(const fs::path& file) {
  std::error_code error;
  if (!fs::is_regular_file(file, error) || file == "-") return {};
  const Layout* const layout = layout_of_file(file);
  const bool has_code = layout != nullptr && is_code_layout(*layout);
  const bool has_marks =
      !catalogue_number(file.filename()).empty() || Located(file.filename(), "").level.is_named();
  Paths files =
      has_code || has_marks || wave_label(file_name(file)).is_certain() || matches(file_name(file), "mp_*")
          ? files_beside(file)
          : Paths();
  if (files.empty() && is_hdf5(file) && fs::exists(file.parent_path() / "Matter.h5", error))
    files.push_back(file.parent_path() / "Matter.h5");
  for (const char* name : {"metadata.json", "metadata.txt", "TwoPunctures.bbh", "TwoPuncturesX.bbh"}) {
    if (fs::exists(file.parent_path() / name, error)) files.push_back(file.parent_path() / name);
  }
  return files;
}

inline Run read_file(const fs::path& file, const Request& request) {
  // Only the names count here: all these files are in one place.
  const auto beside = [](const fs::path& path) {
    Located located(path.filename(), "");
    located.file = path;
    return located;
  };
  const Located data = beside(file);
  if (metadata_format(file) != nullptr && request.columns.empty() && request.format.empty()) {
    throw InputError(file.string() + ": describes a run, but holds no orbit or waveform" +
                     stated_without_run({data}, request));
  }
  if (is_matter(file)) throw InputError(file.string() + ':' + std::string(matter_is_not_read));
  RunWithBodies reading = read_output({file}, request);
  Paths metadata_files;
  std::vector<std::string> segments;
  for (const fs::path& other : neighbours_of(file)) {
    const std::string name = other.filename().string();
    if (is_matter(other)) {
      reading.run.diagnostics.note(Code::not_read, name + std::string(matter_is_not_read) + '.');
      warn_of_tides(reading.run);
    }
    if (metadata_format(other) != nullptr) metadata_files.push_back(other);
    if (other != file && without_segment(name) == without_segment(file.filename().string()))
      segments.push_back(name);
  }
  if (!segments.empty()) {
    std::sort(segments.begin(), segments.end());
    reading.run.diagnostics.note(
        Code::not_read,
        "Did not read " + listed(segments, 4) + " of the same run; name the folder to join its segments.");
  }
  sort_segments(metadata_files);
  std::vector<Located> metadata;
  std::transform(metadata_files.begin(), metadata_files.end(), std::back_inserter(metadata), beside);
  add_metadata(reading, data, metadata, request);
  return std::move(reading.run);
}

}  // namespace periastron::detail::io
