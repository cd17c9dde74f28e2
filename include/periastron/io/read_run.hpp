// Reads a simulation as it lies on disk. docs/formats.md lists the formats, the repairs and the limits.
//
//     const Run run = read_run("SXS_BBH_2598/Lev3");
//     for (const std::string& note : run.notes) std::cerr << note << '\n';
//
// HDF5 files are read where PERIASTRON_WITH_HDF5 is defined, as the CMake target periastron::hdf5 does.
#pragma once

#include <algorithm>
#include <filesystem>
#include <string>
#include <system_error>
#include <vector>

#include "periastron/core/errors.hpp"
#include "periastron/core/run.hpp"
#include "periastron/io/detail/hdf5_run.hpp"
#include "periastron/io/detail/text_run.hpp"
#include "periastron/io/read_options.hpp"

namespace periastron {

/// The names that ReadOptions::format takes.
inline std::vector<std::string> run_formats() {
  std::vector<std::string> names;
  names.reserve(detail::io::layouts.size());
  for (const auto& layout : detail::io::layouts) names.emplace_back(layout.name);
  return names;
}

namespace detail::io {

using Hdf5Reader = void (*)(Run&, const RunFiles&, const ReadOptions&);

inline Run read_run_with(const fs::path& path, const ReadOptions& options, Hdf5Reader read_hdf5) {
  const Layout* const forced = layout_named(options.format);
  if (!options.format.empty() && forced == nullptr) {
    throw InputError("the format " + excerpt(options.format) + " is none of " +
                     listed(run_formats(), layouts.size()));
  }
  std::error_code error;
  const fs::file_status status = fs::status(path, error);
  if (error) throw InputError(path.string() + ": " + error.message());

  Run run;
  run.name = path.string();
  while (run.name.size() > 1 && run.name.back() == '/') run.name.pop_back();
  const RunFiles files =
      fs::is_directory(status) ? find_run_files(path, options, run.notes) : files_beside(path);
  const std::string first = files.segments[0].string();
  if (!is_hdf5(first)) {
    read_text_run(run, files.segments, options);
    for (const fs::path& file : files.metadata) {
      if (!run.total_mass && !run.mass_ratio) read_metadata(run, file);
    }
  } else if (!options.columns.empty() ||
             (forced != nullptr && !is_hdf5_layout(*forced) && forced->name != "waveform")) {
    throw InputError(first + ": is an HDF5 file, but the format or columns given are for text");
  } else if (read_hdf5 == nullptr) {
    throw InputError(
        first + ": is an HDF5 file, but this program was built without HDF5; install its C library " +
        "and link the CMake target periastron::hdf5, or define PERIASTRON_WITH_HDF5 and link -lhdf5");
  } else {
    read_hdf5(run, files, options);
  }
  return run;
}

}  // namespace detail::io

// The two forms have different symbols, so that one program may hold files compiled with and without HDF5.
#ifdef PERIASTRON_WITH_HDF5
inline namespace with_hdf5 {
#else
inline namespace without_hdf5 {
#endif

/// The run in a file or a folder, named after `path`. Of two bodies' files, either stands for both. Its times
/// increase strictly and its values are finite; its notes tell each choice and repair. Throws InputError.
inline Run read_run(const std::filesystem::path& path, const ReadOptions& options = {}) {
#ifdef PERIASTRON_WITH_HDF5
  return detail::io::read_run_with(path, options, detail::io::read_hdf5_run);
#else
  return detail::io::read_run_with(path, options, nullptr);
#endif
}

}  // inline namespace
}  // namespace periastron
