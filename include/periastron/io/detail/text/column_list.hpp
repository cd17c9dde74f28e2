// The columns of a table, from a list such as "t,-,omega".
#pragma once

#include <algorithm>
#include <charconv>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "periastron/core/errors.hpp"
#include "periastron/io/detail/text/columns.hpp"

namespace periastron::detail::io {

/// The columns named by a list in the form of ReadOptions::columns, in a table `width` columns wide.
inline Selection select_columns(std::string_view list, const std::vector<std::string>& names,
                                std::size_t width, const std::string& file) {
  const auto refuse = [&](const std::string& cause) {
    return InputError(file + ": cannot read the columns " + excerpt(list, 80) + ": " + cause);
  };
  std::vector<std::string> roles(width);
  std::size_t position = 0;
  for (const std::string_view entry : split(list, ',')) {
    const std::size_t equals = entry.find('=');
    const std::string_view word = trim(entry.substr(0, equals));
    std::size_t number = ++position;
    if (word.empty() || matches_any(word, "-|_|skip")) continue;
    const std::string role = role_of(word);
    if (role.empty()) {
      throw refuse(excerpt(word) + " is none of t, iteration, x1, y1, z1, x2, y2, z2, x, y, z, dx, dy, dz, " +
                   "omega, phase, re, im, omega22, phase22, chi1x to chi2z and - (to skip a column)");
    }
    if (equals != npos) {
      const std::string_view where = trim(entry.substr(equals + 1));
      const auto is_it = [&](const std::string& name) { return lower_case(name) == lower_case(where); };
      auto named = std::find(names.begin(), names.end(), where);
      if (named == names.end()) named = std::find_if(names.begin(), names.end(), is_it);
      if (!where.empty() && std::all_of(where.begin(), where.end(), is_digit)) {
        if (std::from_chars(where.data(), where.data() + where.size(), number).ec != std::errc()) number = 0;
      } else if (named != names.end()) {
        number = static_cast<std::size_t>(named - names.begin()) + 1;
      } else if (where == "last") {
        number = width;
      } else {
        throw refuse("no column is named " + excerpt(where));
      }
    }
    if (number < 1 || number > width) {
      throw refuse(role + " would be column " + std::to_string(number) + ", but the rows have columns 1 to " +
                   std::to_string(width));
    }
    if (!roles[number - 1].empty()) throw refuse("column " + std::to_string(number) + " is named twice");
    roles[number - 1] = role;
  }
  if (has_role(roles, "amplitude")) take_as_waveform(roles);
  if (auto selection = select_columns(roles)) {
    const auto is_spin = [](const std::string& role) { return starts_with(role, "chi"); };
    if (std::any_of(roles.begin(), roles.end(), is_spin) && !has_role(selection->roles, "chi1x"))
      throw refuse(
          "name all of chi1x to chi2z or none, and only beside both bodies' positions or a wave's re,im");
    return *std::move(selection);
  }
  throw refuse(
      "name t and one of these sets, each name once: x1,y1,z1,x2,y2,z2; x,y,z (a file for each body); "
      "dx,dy,dz; "
      "omega; phase; re,im; omega22; phase22");
}

}  // namespace periastron::detail::io
