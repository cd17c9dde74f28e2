// What a file's path says of the run that it belongs to: its resolution, its place and its catalogue number.
#pragma once

#include <cmath>
#include <filesystem>
#include <string>
#include <string_view>
#include <system_error>

#include "periastron/io/detail/folders/file_names.hpp"
#include "periastron/io/detail/text/key_values.hpp"
#include "periastron/io/detail/text/layouts.hpp"
#include "periastron/io/detail/text/wave_names.hpp"

namespace periastron::detail::io {

/// One resolution of a simulation.
struct Level {
  double rank = HUGE_VAL;  ///< Larger for a finer one. Infinite where a path names none.
  std::string name;

  bool is_named() const { return std::isfinite(rank); }
  /// The finest comes first.
  bool operator<(const Level& other) const { return rank > other.rank; }
  bool operator==(const Level& other) const { return rank == other.rank; }
};

/// Removes SXS's Lev3 or Lev-1, or the n100 of RIT-BBH-0001-n100, from a name.
inline void take_level(std::string& name, Level& level) {
  const std::string text = lower_case(name);
  const std::string_view mark = matches(text, "*rit?*bbh?*-n*") ? "-n" : "lev";
  for (std::size_t at = text.find(mark); at != npos; at = text.find(mark, at + 1)) {
    std::string_view rest = std::string_view(text).substr(at + mark.size());
    int number = 0;
    if ((mark == "lev" && !starts_word(text, at)) || !take_integer(rest, number) ||
        (!rest.empty() && is_letter(rest[0])))
      continue;
    level = {static_cast<double>(number), (mark == "lev" ? "Lev" : "n") + std::to_string(number)};
    if (mark == "lev" && matches_any(rest, ":*|_*")) rest.remove_prefix(1);
    name.erase(at, text.size() - at - rest.size());
    return;
  }
}

/// CoRe numbers its resolutions R01, R02, ... in no order. The finest has the least grid spacing.
inline bool is_core_level(const fs::path& folder, Level& level) {
  const std::string name = folder.filename().string();
  if (name.size() != 3 || name[0] != 'R' || !is_digit(name[1]) || !is_digit(name[2])) return false;
  try {
    const auto spacing = read_key_values(folder / "metadata.txt").number("grid_spacing_min");
    if (spacing) level = {-*spacing, name};
    return spacing.has_value();
  } catch (const InputError&) {
    return false;  // Then it is a folder like any other.
  }
}

/// A file, seen from the folder that was asked for.
struct Located {
  fs::path file;
  Level level;
  fs::path series;  ///< Its path without resolution and restart marks. Segments and levels agree in this.
  std::string
      place;  ///< The folder of that, ending in /, without those that only sort a run's kinds of output.
  bool in_other_stage =
      false;  ///< SpEC and SpECTRE keep the initial data and the ringdown under the same names.

  Located(fs::path path, const fs::path& folder) : file(std::move(path)) {
    constexpr std::string_view kinds =
        "psi4|rpsi4_2*|strain|rh_2*|gw|gw?|wave|waves|waveform|waveforms|puncture|punctures|"
        "apparenthorizons|extrappsi4_rit*|extrapolated_n?*|*initialdata*|id|evid|controlparams*";
    fs::path reached = folder;
    for (const fs::path& part : folder.empty() ? file : file.lexically_relative(folder)) {
      reached /= part;
      std::string name = without_segment(part.string());
      if (!is_core_level(reached, level)) {
        take_level(name, level);
        if (!name.empty()) series /= name;
      }
    }
    for (const fs::path& part : series.parent_path()) {
      const std::string name = lower_case(part.string());
      in_other_stage = in_other_stage || matches_any(name, "*ringdown*|*initialdata*");
      if (!matches_any(name, kinds)) place += part.string() + '/';
    }
  }
};

/// "bbh1" for SXS's or RIT's run 0001, from the name of a file or else of its folder. Empty for others.
inline std::string catalogue_number(const fs::path& file) {
  constexpr std::string_view numbered = "*sxs?*|*rit?*bbh*";
  const std::string name = file_name(matches_any(file_name(file), numbered) ? file : file.parent_path());
  if (!matches_any(name, numbered)) return {};
  for (const std::string kind : {"ebbh", "bbh", "bhns", "nsns"}) {
    const std::size_t at = name.find(kind);
    if (at == npos || at + kind.size() >= name.size()) continue;
    std::string_view rest = std::string_view(name).substr(at + kind.size() + 1);
    if (int number = 0; take_integer(rest, number)) return kind + std::to_string(number);
  }
  return {};
}

inline bool may_be_one_run(const fs::path& a, const fs::path& b) {
  const std::string first = catalogue_number(a), second = catalogue_number(b);
  return first.empty() || second.empty() || first == second;
}

}  // namespace periastron::detail::io
