// What the caller asked for, with the decoders that this program was built with; and opening text through
// them.
#pragma once

#include <filesystem>
#include <iostream>
#include <memory>
#include <string>
#include <vector>

#include "periastron/io/detail/text/line_reader.hpp"

namespace periastron::detail::io {

using Paths = std::vector<fs::path>;
struct RunWithBodies;

/// What needs more than the standard library.
struct Decoders {
  RunWithBodies (*read_hdf5)(const Paths& segments, const ReadOptions& options);
  std::unique_ptr<std::istream> (*gunzip)(std::unique_ptr<std::istream> packed, const std::string& name);
};

struct Request : ReadOptions {
  const Decoders* decoders = nullptr;
  std::optional<double> radius_of_columns = {};  ///< In a table of several radii.

  Request with_columns(std::string list) const {
    Request other = *this;
    other.format.clear();
    other.columns = std::move(list);
    return other;
  }
};

/// A file's text, unpacked if it is gzipped; or standard input, for "-".
inline std::unique_ptr<std::istream> open_text(const fs::path& file, const Request& request) {
  std::unique_ptr<std::istream> stream;
  if (file == "-") {
    stream = std::make_unique<std::istream>(std::cin.rdbuf());
  } else {
    stream = std::make_unique<std::ifstream>(open_file(file));
  }
  if (matches_any(lower_case(file.filename().string()), "*.tar|*.tar.gz|*.tgz")) {
    throw InputError(file.string() + ": is an archive: unpack it with tar");
  }
  constexpr int gzip_mark = 0x1f;
  if (request.decoders == nullptr || request.decoders->gunzip == nullptr || stream->peek() != gzip_mark)
    return stream;
  return request.decoders->gunzip(std::move(stream), file.string());
}

}  // namespace periastron::detail::io
