// A figure in gnuplot's language.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "plot.hpp"

namespace periastron::cli {

/// The first line of every data file and script, by which a later run knows that it may replace them.
inline constexpr std::string_view figure_signature = "# Part of a figure made by periastron.";

struct GnuplotFiles {
  std::string data;
  /// Run in the picture's folder, it reads PICTURE.dat and writes the picture. If the variable `data` is set
  /// beforehand, it reads that file and writes to standard output.
  std::string script;
};

/// Throws if no panel has a finite point.
GnuplotFiles to_gnuplot(Figure figure, const std::filesystem::path& picture);

/// A file's name as a gnuplot string, which cannot be taken for a command or a pipe.
std::string gnuplot_file_name(const std::filesystem::path& file);

}  // namespace periastron::cli
