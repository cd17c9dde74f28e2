// Small operations on text that do not depend on the locale.
#pragma once

#include <array>
#include <charconv>
#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "periastron/core/diagnostic.hpp"

namespace periastron::detail::io {

inline constexpr std::size_t npos = std::string_view::npos;

constexpr bool is_blank(char c) { return c == ' ' || c == '\t' || c == '\r'; }
constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
constexpr bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }
constexpr bool contains(std::string_view text, std::string_view part) { return text.find(part) != npos; }
constexpr bool starts_with(std::string_view text, std::string_view part) {
  return text.substr(0, part.size()) == part;
}
constexpr bool ends_with(std::string_view text, std::string_view part) {
  return text.size() >= part.size() && text.substr(text.size() - part.size()) == part;
}

inline std::string_view trim(std::string_view text, std::string_view characters = " \t\r\n") {
  const std::size_t first = text.find_first_not_of(characters);
  if (first == npos) return {};
  return text.substr(first, text.find_last_not_of(characters) - first + 1);
}

inline std::string lower_case(std::string_view text) {
  std::string result(text);
  for (char& c : result) {
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
  }
  return result;
}

inline void replace_all(std::string& text, std::string_view from, std::string_view to) {
  for (std::size_t at = text.find(from); at != npos; at = text.find(from, at + to.size())) {
    text.replace(at, from.size(), to);
  }
}

inline std::vector<std::string_view> split(std::string_view text, char separator) {
  std::vector<std::string_view> parts;
  for (std::size_t at = text.find(separator); at != npos; at = text.find(separator)) {
    parts.push_back(text.substr(0, at));
    text.remove_prefix(at + 1);
  }
  parts.push_back(text);
  return parts;
}

/// Whether all of `text` matches `pattern`, in which * stands for any characters and ? for one.
constexpr bool matches(std::string_view text, std::string_view pattern) {
  std::size_t t = 0, p = 0, star = npos, resume = 0;
  while (t < text.size()) {
    if (p < pattern.size() && pattern[p] == '*') {
      star = p++;
      resume = t;
    } else if (p < pattern.size() && (pattern[p] == '?' || pattern[p] == text[t])) {
      ++p;
      ++t;
    } else if (star != npos) {
      p = star + 1;
      t = ++resume;
    } else {
      return false;
    }
  }
  return pattern.find_first_not_of('*', p) == npos;
}

/// The same for several patterns, separated by |.
constexpr bool matches_any(std::string_view text, std::string_view patterns) {
  while (!patterns.empty()) {
    const std::size_t bar = patterns.find('|');
    if (matches(text, patterns.substr(0, bar))) return true;
    patterns.remove_prefix(bar == npos ? patterns.size() : bar + 1);
  }
  return false;
}

/// "a, b, c and 4 more".
inline std::string listed(const std::vector<std::string>& items, std::size_t most = 12) {
  std::string text;
  for (std::size_t i = 0; i < items.size(); ++i) {
    if (i == most) return text + " and " + std::to_string(items.size() - most) + " more";
    if (i > 0) text += i + 1 == items.size() ? " and " : ", ";
    text += items[i];
  }
  return text;
}

/// "1 row", "2 rows".
inline std::string counted(std::size_t count, const char* noun) {
  return std::to_string(count) + ' ' + noun + (count == 1 ? "" : "s");
}

/// A piece of a file, made short and printable for a message.
inline std::string excerpt(std::string_view text, std::size_t most = 40) {
  std::string result(text.substr(0, most));
  for (char& c : result) {
    if (c < ' ' || c > '~') c = c == '\t' ? ' ' : '?';
  }
  return '\'' + result + (text.size() > most ? "...'" : "'");
}

/// Appends the shortest text that reads back as the same double.
inline void append_number(std::string& text, double value) {
  std::array<char, 32> buffer{};
  text.append(buffer.data(), std::to_chars(buffer.data(), buffer.data() + buffer.size(), value).ptr);
}

}  // namespace periastron::detail::io
