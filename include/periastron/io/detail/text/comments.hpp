// What the comments above a table state of its run, as write_run writes them: "# mass_ratio = 1.5".
#pragma once

#include <cmath>
#include <string>
#include <vector>

#include "periastron/io/detail/folders/bodies.hpp"
#include "periastron/io/detail/text/comment_keys.hpp"
#include "periastron/io/detail/text/header.hpp"
#include "periastron/io/detail/text/key_values.hpp"

namespace periastron::detail::io {

inline KeyValues comment_values(const std::vector<std::string>& preamble) {
  KeyValues values;
  for (const std::string& line : preamble) values.add_line(without_comment_mark(trim(line, " \t\"")));
  return values;
}

inline std::optional<InitialData> initial_data_in_comments(const KeyValues& values) {
  if (const auto excision = excision_data(values, "initial_separation", "initial_omega0", "initial_adot0"))
    return excision;
  const auto separation = values.number("initial_separation");
  const auto p_t = values.number("initial_p_t"), p_r = values.number("initial_p_r");
  if (!separation || !p_t || !p_r) return std::nullopt;
  return PunctureData{*separation, *p_t, *p_r};
}

inline void read_comments(Run& run, const std::vector<std::string>& preamble, const std::string& file) {
  const KeyValues values = comment_values(preamble);
  for (const auto& [key, member] : comment_keys) {
    const auto text = values.text(key);
    if (!text || contains(key, "radius")) continue;  // That may be infinite, and is read with the wave.
    auto value = values.number(key);
    if (const auto mass = mass_with_unit(*text); mass && member == &Run::total_mass) {
      const auto unit = seconds_in(run.time_unit);
      if (!unit && run.time_unit != TimeUnit::total_mass) {
        throw InputError(file + ": total_mass = " + excerpt(*text) +
                         " has a unit, but the times have none; name their column t[s], t[Msun] or t[M]");
      }
      value = unit ? mass->seconds() / *unit : 1;
    }
    if (!value) {
      run.diagnostics.note(Code::metadata_not_used, file + ": " + key + " = " + excerpt(*text) +
                                                        " is not a number, and was not used.");
    } else if (contains(key, "mass") ? *value > 0 : !contains(key, "chi") || std::abs(*value) <= 1) {
      run.*member = value;
    } else {
      throw InputError(file + ": " + key + " = " + to_text(*value) + " is not possible");
    }
  }
  run.reference_time = values.number("reference_time");
  run.initial_data = initial_data_in_comments(values);
  note_binary(run, "the comments in " + fs::path(file).filename().string());
  // AthenaK names each object above its track.
  if (!preamble.empty() && contains(preamble[0], "# Neutron Star")) warn_of_tides(run);
}

}  // namespace periastron::detail::io
