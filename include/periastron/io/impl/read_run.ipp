#pragma once

#include "periastron/core/detail/config.hpp"
#include "periastron/core/detail/strict_math.hpp"
#include "periastron/io/detail/folders/read_folder.hpp"
#include "periastron/io/read_run.hpp"

namespace periastron {

PERIASTRON_INLINE std::vector<std::string> run_formats() {
  std::vector<std::string> names;
  names.reserve(detail::io::layouts.size());
  for (const auto& layout : detail::io::layouts) names.emplace_back(layout.name);
  return names;
}

namespace detail::io {

inline Run rendered_whole(Run run) {
  for (std::vector<Run>* parts : {&run.waveforms, &run.lower_resolutions}) {
    for (Run& part : *parts) part = rendered_whole(std::move(part));
  }
  return rendered(std::move(run));
}

PERIASTRON_INLINE Run read_run_with(const fs::path& path, const ReadOptions& options,
                                    const Decoders* decoders) {
  const Layout* const forced = layout_named(options.format);
  if (!options.format.empty() && forced == nullptr) {
    throw InputError("the format " + excerpt(options.format) + " is none of " +
                     listed(run_formats(), layouts.size()));
  }
  if (options.extraction_radius && !(*options.extraction_radius > 0)) {
    throw InputError("the extraction radius " + to_text(*options.extraction_radius) + " is not positive");
  }
  std::error_code error;
  const bool is_folder = path != "-" && fs::is_directory(fs::status(path, error));
  if (error) throw InputError(path.string() + ": " + error.message());

  const Request request{options, decoders};
  Run run = is_folder ? FolderReader(path, request).read() : read_file(path, request);
  run.name = path.string();
  while (run.name.size() > 1 && run.name.back() == '/') run.name.pop_back();
  for (Run& wave : run.waveforms) wave.name = run.name;
  return rendered_whole(std::move(run));
}

}  // namespace detail::io
}  // namespace periastron
