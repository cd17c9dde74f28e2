// The names of a table's columns, from the lines above its first row.
#pragma once

#include <algorithm>
#include <charconv>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "periastron/io/detail/text/columns.hpp"
#include "periastron/io/detail/text/fields.hpp"

namespace periastron::detail::io {

inline std::size_t known_names(const std::vector<std::string>& names) {
  const auto roles = roles_of(names);
  return roles.size() - static_cast<std::size_t>(std::count(roles.begin(), roles.end(), ""));
}

inline std::string_view without_comment_mark(std::string_view line) {
  const std::size_t start = line.find_first_not_of("#%!/ ");
  return start == npos ? std::string_view() : line.substr(start);
}

/// Names that come with their numbers: "1:time 2:x", "t:0 r:1", "column 2 = time", "column 2: time" or "[2] =
/// time".
inline std::vector<std::string> numbered_names(const std::vector<std::string>& lines, std::size_t width) {
  std::map<std::size_t, std::string> found;
  const auto add = [&](std::string_view digits, std::string_view name) {
    std::size_t number = 0;
    const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), number);
    if (error != std::errc() || end != digits.data() + digits.size()) return;
    if (number <= width && !name.empty() && !is_digit(name[0])) found[number] = name;
  };
  std::vector<std::string_view> words;
  for (const std::string& line : lines) {
    const std::string text(trim(without_comment_mark(line), " \t\""));
    const std::string_view view = text;
    const std::size_t mark = view.find_first_of(":=");
    const std::string_view number = trim(view.substr(0, mark), "CcOoLlUuMmNn []");
    if (mark != npos && matches_any(lower_case(text), "column *|[*]*") && !number.empty() &&
        is_digit(number[0])) {
      add(number, trim(view.substr(mark + 1), " \t,;"));
      continue;
    }
    std::string spaced = text;
    std::replace_if(
        spaced.begin(), spaced.end(), [](char c) { return c == ',' || c == ';' || c == '"'; }, ' ');
    split_fields(spaced, ' ', words);
    for (const std::string_view word : words) {
      if (const std::size_t colon = word.find(':'); colon != npos) {
        add(word.substr(0, colon), word.substr(colon + 1));
        add(word.substr(colon + 1), word.substr(0, colon));
      }
    }
  }
  if (found.size() < 2) return {};
  const std::size_t first = found.count(0) > 0 ? 0 : 1;
  std::vector<std::string> names(width);
  for (const auto& [number, name] : found) {
    if (number - first < width) names[number - first] = name;
  }
  return names;
}

/// One line as a list of names. A label in front ("columns:") is none, nor is a unit that stands alone.
inline std::vector<std::string> names_in(std::string_view line, char separator) {
  line = without_comment_mark(line);
  if (std::count(line.begin(), line.end(), '"') == 2 && matches(trim(line), "\"*\"")) {
    line = without_comment_mark(trim(line, " \t\""));
  }
  if (const std::size_t label = line.find(": "); label != npos) line.remove_prefix(label + 2);
  std::vector<std::string_view> fields;
  split_fields(line, separator, fields);
  std::vector<std::string> names;
  for (const std::string_view field : fields) {
    if (separator == ' ' && !names.empty() && matches_any(field, "[*]|(*)")) {
      names.back() += field;
    } else {
      names.emplace_back(field);
    }
  }
  return names;
}

/// The line's names if it has one for each column, whichever separator it uses.
inline std::vector<std::string> names_in(std::string_view line, char separator, std::size_t width) {
  for (const char candidate : {separator, ' ', '\t', ',', ';'}) {
    auto names = names_in(line, candidate);
    while (names.size() > width && names.back().empty()) names.pop_back();
    if (names.size() == width) return names;
  }
  // Names with a blank in them, such as BAM's "Re r*Psi4", stand two or more blanks apart.
  std::string spaced(trim(without_comment_mark(line), " \""));
  while (contains(spaced, "   ")) replace_all(spaced, "   ", "  ");
  replace_all(spaced, "  ", "\t");
  const auto names = names_in(spaced, '\t');
  return names.size() == width && known_names(names) == width ? names : std::vector<std::string>();
}

struct Header {
  std::vector<std::string> names;  ///< One for each column, or none.
  std::size_t line = npos;         ///< Which of the lines holds them, if one does.
  std::size_t misfit = 0;  ///< Without names: how many a line lists that is plainly meant as the header.
};

inline Header find_header(const std::vector<std::string>& lines, char separator, std::size_t width) {
  Header header{numbered_names(lines, width)};
  std::size_t best = known_names(header.names);
  if (best >= 2) return header;
  for (std::size_t i = lines.size(); i-- > 0;) {
    if (auto names = names_in(lines[i], separator, width); !names.empty()) {
      const std::size_t known = known_names(names);
      if (known > best || header.names.empty()) {
        header = {std::move(names), i};
        best = known;
      }
    }
  }
  for (const char candidate : {separator, ' ', ','}) {
    if (header.line == npos || header.line + 1 == lines.size()) break;
    std::vector<std::string_view> cells;
    split_fields(without_comment_mark(lines[header.line + 1]), candidate, cells);
    if (take_row_of_units(header.names, {cells.begin(), cells.end()})) break;
  }
  for (std::size_t i = 0; best == 0 && i < lines.size(); ++i) {
    for (const char candidate : {separator, ' ', ','}) {
      const auto names = names_in(lines[i], candidate);
      const std::size_t known = known_names(names);
      if (known >= 2 && 2 * known > names.size()) return {{}, i, names.size()};
    }
  }
  return header;
}

}  // namespace periastron::detail::io
