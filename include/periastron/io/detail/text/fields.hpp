// One line of a table as fields, and one field as a number, however it is spelled.
#pragma once

#include <algorithm>
#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <system_error>
#include <vector>

#include "periastron/io/detail/text/plain_number.hpp"

namespace periastron::detail::io {

inline constexpr double missing = std::numeric_limits<double>::quiet_NaN();

struct Dialect {
  char separator = ' ';  ///< A space stands for any run of spaces and tabs.
  char decimal = '.';
};

inline bool is_comment(std::string_view line) {
  line = trim(line);
  return !line.empty() && (line[0] == '#' || line[0] == '%' || line[0] == '!' || starts_with(line, "//"));
}

/// The fields, without their quotes and padding. A # that follows a blank starts a comment.
inline void split_fields(std::string_view line, char separator, std::vector<std::string_view>& fields) {
  fields.clear();
  // A spreadsheet that did not know the separator saves the whole line as one quoted cell.
  if (starts_with(line, "\"") && line.find('"', 1) == line.size() - 1) line = line.substr(1, line.size() - 2);
  const auto separates = [separator](char c) { return separator == ' ' ? is_blank(c) : c == separator; };
  for (std::size_t at = 0;; ++at) {
    while (at < line.size() && is_blank(line[at]) && (separator == ' ' || line[at] != separator)) ++at;
    if (separator == ' ' && (at >= line.size() || line[at] == '#')) return;
    const std::size_t start = at;
    if (at < line.size() && line[at] == '"') {
      if (const std::size_t close = line.find('"', at + 1); close != npos) at = close;
    }
    while (at < line.size() && !separates(line[at])) ++at;
    const std::string_view field = line.substr(start, at - start);
    const std::size_t comment = starts_with(field, "\"") ? npos : field.find(" #");
    fields.push_back(trim(field.substr(0, comment), " \t\r\"'"));
    if (at >= line.size() || comment != npos) return;
  }
}

/// Removes the marks between thousands, as in 1,234.5. They count only before a decimal mark, since 1,234
/// alone could be either number.
inline void remove_thousands(std::string& text, char decimal) {
  const char group = decimal == '.' ? ',' : '.';
  for (std::size_t end = text.find(decimal); end != npos && end >= 5; end -= 4) {
    const char mark = text[end - 4];
    if ((mark != group && mark != ' ' && mark != '\'') || !is_digit(text[end - 5])) return;
    text.erase(end - 4, 1);
  }
}

inline bool could_mark_thousands(std::string_view text) {
  text = trim(text, "-");
  return text[0] != '0' && matches_any(text, R"(?.???|??.???|???.???)") && text.find_first_of("ed") == npos;
}

/// The value of a field, NaN if it marks a missing one, and nothing if it is no number.
inline std::optional<double> parse_number(std::string_view field, char decimal = '.') {
  if (field.size() > 400) return std::nullopt;
  std::string text = lower_case(field);
  if (std::any_of(text.begin(), text.end(), [](char c) { return (c & 0x80) != 0; })) {
    replace_all(text, "\xe2\x88\x92", "-");  // The minus sign, then two spaces that do not break.
    replace_all(text, "\xc2\xa0", " ");
    replace_all(text, "\xe2\x80\xaf", " ");
    // An East Asian keyboard's full-width forms of "+,-./0123456789" are U+FF0B to U+FF19.
    for (char c = '+'; c <= '9'; ++c)
      replace_all(text, std::string("\xef\xbc") + static_cast<char>(c + 0x60), std::string(1, c));
    text = std::string(trim(text));
  }
  if (text.size() > 1 && text[0] == '+' && text[1] != '-') text.erase(0, 1);
  if (text.empty()) return missing;
  if (text.back() == ',') return std::nullopt;
  remove_thousands(text, decimal);
  // Among decimal commas, a point is one that a spreadsheet left alone, unless it could mark thousands.
  if (decimal == ',' && contains(text, ".") && could_mark_thousands(text)) return std::nullopt;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] == decimal) text[i] = '.';
    if (i == 0 || !(is_digit(text[i - 1]) || text[i - 1] == '.')) continue;
    if (text[i] == 'd') text[i] = 'e';
    // Fortran drops the letter from an exponent of three digits.
    const bool sign = text[i] == '-' || text[i] == '+';
    if (sign && i + 4 == text.size() && text.find('.') < i) text.insert(i, 1, 'e');
  }
  double value = 0;
  const auto [end, error] = parse_double(text.data(), text.data() + text.size(), value);
  if (end != text.data() + text.size()) {
    const bool overflow = text.find_first_not_of('*') == npos;  // As Fortran prints it.
    const char* const marks = "na|n/a|#n/a|#num!|#div/0!|#value!|null|none|-|--|nanq|*1.#in*|*1.#qnan*";
    return overflow || matches_any(lower_case(field), marks) ? std::optional(missing) : std::nullopt;
  }
  if (error == std::errc::result_out_of_range) return contains(text, "e-") ? 0 : missing;
  return value;
}

}  // namespace periastron::detail::io
