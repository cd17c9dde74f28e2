// The units in a header: t[s], time (ms), t/Msun, omega[rad/s]. Each is used, or else refused.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "periastron/core/errors.hpp"
#include "periastron/core/units.hpp"
#include "periastron/io/detail/text/fields.hpp"

namespace periastron::detail::io {

/// A unit in lower case, without blanks and TeX's marks.
inline std::string plain_unit(std::string_view unit) {
  std::string text = lower_case(unit);
  for (const char* sun : {"\xe2\x8a\x99", "\xe2\x98\x89", "odot"}) replace_all(text, sun, "sun");
  for (const char* mark : {" ", "_", "$", "{", "}", "\\", "[", "]", "(", ")"}) replace_all(text, mark, "");
  return text;
}

/// With G = c = 1, that of a time, a length or a mass; or the one whose inverse is that of a frequency.
inline std::optional<TimeUnit> time_unit_named(std::string_view unit) {
  for (const std::string_view per : {"rad/", "1/"}) {
    if (starts_with(unit, per)) unit.remove_prefix(per.size());
  }
  if (ends_with(unit, "^-1")) unit.remove_suffix(3);
  if (matches_any(unit, "s|sec|secs|second|seconds")) return TimeUnit::second;
  if (matches_any(unit, "ms|msec|millisecond*")) return TimeUnit::millisecond;
  if (matches_any(unit, "msun|msol|msolar|solmass|solarmass*")) return TimeUnit::solar_mass;
  if (matches_any(unit, "m|mtot*")) return TimeUnit::total_mass;
  return starts_with(unit, "code") ? std::optional(TimeUnit::code) : std::nullopt;
}

/// Units that would change the numbers' meaning, and that the reader does not convert.
inline bool is_foreign_unit(std::string_view unit) {
  return matches_any(
      unit, "deg*|\xc2\xb0|cycle*|turn*|hz|?hz|km|cm|au|pc|kg|us|\xc2\xb5s|ns|min|hour*|day*|yr|year*");
}

/// Where the unit of a column's name begins, or npos. It stands in brackets, or is a known one after a mark.
inline std::size_t start_of_unit(std::string_view name, const char* marks = "/") {
  if (const std::size_t open = name.find_last_of("[("); open != npos && open > 0) return open;
  for (std::size_t at = name.find_first_of(marks, 1); at != npos; at = name.find_first_of(marks, at + 1)) {
    const std::string unit = plain_unit(name.substr(at + 1));
    if (time_unit_named(unit) || is_foreign_unit(unit)) return at;
  }
  return npos;
}

/// The unit in a column's name, as plain_unit gives it. Empty if it has none.
inline std::string unit_of_column(std::string_view name) {
  const std::size_t start = start_of_unit(name, "/_ ");
  return start == npos ? std::string() : plain_unit(name.substr(start + 1));
}

[[noreturn]] inline void refuse_unit(const std::string& file, std::string_view column) {
  throw InputError(file + ": the unit of the column " + excerpt(column) +
                   " is not understood; give times and lengths in one of M, Msun, s and ms, with G = c = 1, "
                   "and angles in radians");
}

/// The one unit that the columns in use are given in. `names` has the header's name for each role.
inline TimeUnit unit_of_columns(const std::vector<std::string>& roles, const std::vector<std::string>& names,
                                const std::string& file) {
  std::optional<TimeUnit> found;
  std::string witness;
  for (std::size_t i = 0; i < roles.size(); ++i) {
    if (!matches_any(roles[i], "t|x*|y*|z*|d?|omega*|phase*")) continue;
    const std::string text = unit_of_column(names[i]);
    if (is_foreign_unit(text) || (roles[i] == "t" && matches_any(text, "h|d"))) refuse_unit(file, names[i]);
    const bool is_m_omega = matches_any(names[i], "momega*|m?omega*");
    const auto unit = is_m_omega ? TimeUnit::total_mass : time_unit_named(text);
    if (!unit || starts_with(roles[i], "phase")) continue;
    if (found && found != unit) {
      throw InputError(file + ": the columns " + excerpt(witness) + " and " + excerpt(names[i]) +
                       " are in different units; give times, lengths and frequencies in one, with G = c = 1");
    }
    found = unit;
    witness = names[i];
  }
  return found.value_or(TimeUnit::unstated);
}

/// The mass in a text such as "60 Msun", if that is its unit.
inline std::optional<Mass> mass_with_unit(std::string_view text) {
  const std::size_t unit = text.find_last_of("0123456789.") + 1;
  if (time_unit_named(plain_unit(text.substr(unit))) != TimeUnit::solar_mass) return std::nullopt;
  const double value = parse_number(text.substr(0, unit)).value_or(0);
  if (!(value > 0 && std::isfinite(value))) return std::nullopt;
  return Mass::from_solar_masses(value);
}

/// Whether the cells below a header are its units. If so, they are added to its names.
inline bool take_row_of_units(std::vector<std::string>& names, const std::vector<std::string>& cells) {
  bool names_a_unit = false, has_dash = false;
  for (const std::string& cell : cells) {
    const std::string unit = plain_unit(cell);
    const bool is_known = time_unit_named(unit) || is_foreign_unit(unit) || starts_with(unit, "rad");
    if (!is_known && !matches_any(unit, "-|1") && !unit.empty()) return false;
    names_a_unit = names_a_unit || is_known;
    has_dash = has_dash || unit == "-";
  }
  if (cells.size() != names.size() || !(names_a_unit || has_dash)) return false;
  for (std::size_t i = 0; i < names.size(); ++i) {
    const std::string unit = plain_unit(cells[i]);
    if (!unit.empty() && !matches_any(unit, "-|1")) names[i] += '[' + unit + ']';
  }
  return true;
}

}  // namespace periastron::detail::io
