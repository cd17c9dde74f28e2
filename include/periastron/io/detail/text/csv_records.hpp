// The rows of a CSV of results, as written or as a spreadsheet saved them again, with their cells by name.
#pragma once

#include <algorithm>
#include <cmath>
#include <initializer_list>
#include <istream>
#include <optional>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include "periastron/io/detail/text/fields.hpp"
#include "periastron/io/detail/text/formula.hpp"
#include "periastron/io/detail/text/line_reader.hpp"
#include "periastron/measure/measurement.hpp"

namespace periastron::detail::io {

inline constexpr std::string_view between_warnings = " | ";

/// The names in a line, and what separates them, if it has all of `marks`. Case does not count.
inline std::optional<std::pair<std::vector<std::string>, char>> csv_header(
    std::string_view line, const std::vector<std::string>& marks) {
  std::vector<std::string_view> names;
  for (const char separator : {',', ';', '\t'}) {
    split_fields(line, separator, names);
    const auto is_there = [&](const std::string& mark) {
      return std::any_of(names.begin(), names.end(), [&](std::string_view name) {
        return name.size() == mark.size() && lower_case(name) == lower_case(mark);
      });
    };
    if (!std::all_of(marks.begin(), marks.end(), is_there)) continue;
    while (names.back().empty()) names.pop_back();
    return std::pair(std::vector<std::string>(names.begin(), names.end()), separator);
  }
  return std::nullopt;
}

/// Whether one of a regular file's first lines is such a header.
inline bool has_csv_header(const fs::path& path, const std::vector<std::string>& marks) {
  constexpr int most_lines = 20;
  if (std::error_code error; !fs::is_regular_file(path, error)) return false;
  try {
    std::ifstream stream = open_file(path);
    LineReader lines(stream, path.string());
    std::string_view line;
    for (int i = 0; i < most_lines && lines.next(line); ++i) {
      if (csv_header(line, marks)) return true;
    }
  } catch (const InputError&) {
    return false;  // The reader of runs will say what the file is.
  }
  return false;
}

class CsvRecords {
 public:
  /// A line with all of `marks` is a header, and must have each of `required` once. Files may be joined.
  CsvRecords(std::istream& stream, const std::string& name, std::vector<std::string> marks,
             std::vector<std::string> required)
      : lines_(stream, name), marks_(std::move(marks)), required_(std::move(required)) {}

  /// Goes to the next row, and returns whether there is one.
  bool next() {
    follows_header_ = false;
    for (std::string_view line; lines_.next(line);) {
      if (trim(line, " \t,;\x1a").empty() || take_header(line) || header_.empty()) continue;
      if (starts_with(line, "#") && line.find(separator_) == npos) continue;
      split_record(line);
      return true;
    }
    return false;
  }

  const std::vector<std::string>& header() const { return header_; }
  bool has_header() const { return !header_.empty(); }
  bool follows_header() const { return follows_header_; }
  bool has_column(std::string_view name) const {
    return std::count(keys_.begin(), keys_.end(), lower_case(name)) > 0;
  }

  std::string text(std::string_view column) const {
    const auto found = std::find(keys_.begin(), keys_.end(), lower_case(column));
    if (found == keys_.end()) return {};
    const std::string& cell = cells_[static_cast<std::size_t>(found - keys_.begin())];
    return starts_with(cell, "'") && looks_like_formula(cell) ? cell.substr(1) : cell;
  }

  [[noreturn]] void fail(const std::string& column, const std::string& cause) const {
    lines_.fail(column + " = " + excerpt(text(column)) + ' ' + cause);
  }

  std::optional<double> number(const std::string& column) const {
    const std::string cell = text(column);
    const auto value = parse_number(cell, contains(cell, ".") ? '.' : ',');
    if (!value || std::isinf(*value)) fail(column, "is not a finite number");
    return std::isnan(*value) ? std::nullopt : value;
  }

  std::optional<Estimate> estimate(const std::string& column) const {
    const auto value = number(column);
    const auto error = number(column + "_err");
    if (!value) return std::nullopt;
    if (!error || *error < 0) fail(column + "_err", "is no error for " + column);
    return Estimate{*value, *error};
  }

  std::optional<Binary<>> binary() const {
    const auto q = number("q");
    const auto chi1 = number("chi1");
    const auto chi2 = number("chi2");
    if (!q && !chi1 && !chi2) return std::nullopt;
    if (!q || !chi1 || !chi2) lines_.fail("give all of q, chi1 and chi2, or none");
    try {
      return Binary<>::from_mass_ratio(*q, *chi1, *chi2);
    } catch (const DomainError& error) {
      lines_.fail(error.what());
    }
  }

  /// The one of `choices` that the cell names, or none if it is empty.
  template <class Choice>
  std::optional<Choice> choice(const std::string& column, std::initializer_list<Choice> choices) const {
    const std::string name = lower_case(text(column));
    for (const Choice value : choices) {
      if (to_string(value) == name) return value;
    }
    if (!name.empty()) fail(column, "is not a known " + column);
    return std::nullopt;
  }

  Status status() const {
    const auto status = status_from_string(lower_case(text("status")));
    if (!status) fail("status", "is not a known status");
    return *status;
  }

  /// A code that this release does not know leaves its warning uncoded.
  Diagnostics warnings() const {
    Diagnostics found;
    const std::string names = text("warning_codes");
    const auto codes = split(names, ' ');
    for (std::string rest = text("warning"); !rest.empty();) {
      const std::size_t end = std::min(rest.find(between_warnings), rest.size());
      const auto code = found.size() < codes.size() ? code_from_string(codes[found.size()]) : std::nullopt;
      found.warn(code.value_or(Code::uncoded), rest.substr(0, end));
      rest.erase(0, end + between_warnings.size());
    }
    return found;
  }

 protected:
  LineReader lines_;

 private:
  bool take_header(std::string_view line) {
    auto found = csv_header(line, marks_);
    if (!found) return false;
    std::tie(header_, separator_) = std::move(*found);
    keys_.clear();
    for (const std::string& name : header_) keys_.push_back(lower_case(name));
    for (const std::string& name : required_) {
      if (std::count(keys_.begin(), keys_.end(), lower_case(name)) != 1)
        lines_.fail("the header needs exactly one column " + name);
    }
    return follows_header_ = true;
  }

  /// A quoted cell may go on over several lines.
  void split_record(std::string_view line) {
    cells_.clear();
    for (std::size_t at = 0; at <= line.size(); ++at) {
      at = std::min(line.find_first_not_of(' ', at), line.size());
      std::string cell;
      const bool quoted = line.substr(at, 1) == "\"";
      for (at += quoted ? 1U : 0U; quoted;) {
        const std::size_t quote = line.find('"', at);
        cell += line.substr(at, quote - at);
        if (quote == npos) {
          cell += lines_.line_end();
          if (cell.size() > read_limits::line_bytes || !lines_.next(line))
            lines_.fail("a quotation mark is not closed");
          at = 0;
        } else if (at = quote + 1; line.substr(at, 1) == "\"") {
          cell += line[at++];
        } else {
          break;
        }
      }
      const std::size_t end = std::min(line.find(separator_, at), line.size());
      cells_.push_back(cell + std::string(trim(line.substr(at, end - at))));
      at = end;
    }
    while (cells_.size() > header_.size() && cells_.back().empty()) cells_.pop_back();
    if (cells_.size() != header_.size()) {
      lines_.fail("the row has " + counted(cells_.size(), "cell") + ", but the header has " +
                  std::to_string(header_.size()));
    }
  }

  std::vector<std::string> marks_, required_;
  char separator_ = ',';
  bool follows_header_ = false;
  std::vector<std::string> header_, keys_;  // As they stand, and in lower case.
  std::vector<std::string> cells_;
};

}  // namespace periastron::detail::io
