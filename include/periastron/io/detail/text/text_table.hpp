// The one parser of text tables. It learns the dialect and the header from the top of the file, and then
// reads the chosen columns.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <istream>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>

#include "periastron/io/detail/folders/file_names.hpp"
#include "periastron/io/detail/repair/time_order.hpp"
#include "periastron/io/detail/text/dialect.hpp"
#include "periastron/io/detail/text/header.hpp"

namespace periastron::detail::io {

class TextTable {
 public:
  TextTable(std::istream& stream, const std::string& name) : lines_(stream, name), traits_(lines_.traits()) {
    refuse_json();
    find_dialect(read_top());
    // Lines above the first full row are the preamble. The names 0, 1, 2, ... are no row, and no use.
    while (first_row_ < top_.size()) {
      if (counts_columns(top_[first_row_])) top_[first_row_].clear();
      const LineShape shape(top_[first_row_], dialect_);
      if (!is_comment(top_[first_row_]) && shape.is_row() && shape.fields == width_) break;
      preamble_.push_back(top_[first_row_++]);
    }
    header_ = find_header(preamble_, dialect_.separator, width_);
    for (std::size_t i = 0; i < preamble_.size(); ++i) {
      if (i == header_.line || is_comment(preamble_[i]) || trim(preamble_[i], " \t,;").empty()) continue;
      if (LineShape(preamble_[i], dialect_).is_row()) {
        damage(i + 1, "it does not have the table's " + counted(width_, "column"));
      } else {
        add_trait("a title above the rows");
      }
    }
  }

  const std::string& name() const { return lines_.name(); }
  const std::vector<std::string>& preamble() const { return preamble_; }
  const Header& header() const { return header_; }
  std::size_t width() const { return width_; }
  const std::vector<std::string>& traits() const { return traits_; }

  /// The first few rows, as numbers.
  std::vector<std::vector<double>> first_rows(double for_text = missing) const {
    std::vector<std::vector<double>> rows;
    std::vector<std::string_view> fields;
    for (std::size_t i = first_row_; i < top_.size(); ++i) {
      split_fields(top_[i], dialect_.separator, fields);
      if (is_comment(top_[i]) || fields.size() != width_) continue;
      auto& row = rows.emplace_back();
      for (const auto field : fields) row.push_back(parse_number(field, dialect_.decimal).value_or(for_text));
    }
    return rows;
  }

  /// The first column that holds no number in any of the first rows, or npos.
  std::size_t first_text_column() const {
    const auto rows = first_rows(HUGE_VAL);
    for (std::size_t column = 0; column < width_; ++column) {
      if (std::all_of(rows.begin(), rows.end(), [&](const auto& row) { return row[column] == HUGE_VAL; }))
        return column;
    }
    return npos;
  }

  /// Appends the selected fields of every row to `columns`. The file's size, if known, saves reallocation.
  void read(const Selection& selection, Columns& columns, Diagnostics& diagnostics,
            std::uintmax_t bytes = 0) {
    const auto& fields = selection.fields;
    dispensable_ = selection.has_iteration() ? fields.back() : npos;
    slots_.assign(width_, npos);
    for (std::size_t i = 0; i < fields.size(); ++i) slots_[fields[i]] = i;
    row_.resize(fields.size());
    columns.resize(fields.size());
    if (columns[0].empty()) reserve(columns, bytes);
    const std::size_t before = columns[0].size();
    for (std::size_t i = first_row_; i < top_.size(); ++i) {
      take(top_[i], i + 1, i + 1 < top_.size() || lines_.terminated(), columns);
    }
    for (std::string_view line; lines_.next(line);) take(line, lines_.number(), lines_.terminated(), columns);
    report(columns[0].size() - before, diagnostics);
  }

 private:
  void refuse_json() const {
    std::string start(lines_.start());
    start.erase(std::remove_if(start.begin(), start.end(), [](char c) { return is_blank(c) || c == '\n'; }),
                start.end());
    if (!matches_any(start, R"({"*|[[*|[{*|["*)")) return;
    throw InputError(name() + ": is JSON, and not a table; " +
                     (ends_with(name(), ".json") && fs::exists(fs::path(name()).replace_extension(".h5"))
                          ? "its data are in the .h5 file of the same name"
                          : "save its columns as CSV"));
  }

  /// A time of 1.000 after 992 is 1000 from a spreadsheet, which the first rows gave no sign of.
  void refuse_thousands(const std::vector<double>& t, std::size_t number) const {
    if (t.size() < 2 || !(row_[0] < t.back()) || !(row_[0] >= 1)) return;
    const double step = t.back() - t[t.size() - 2];
    if (!(std::abs(1000 * row_[0] - t.back() - step) < step / 2)) return;
    if (t.back() >= 1000 || !std::is_sorted(t.begin(), t.end())) return;  // Rows out of order.
    throw InputError(name() + ", line " + std::to_string(number) + ": the time falls from " +
                     to_text(t.back()) + " to " + to_text(row_[0]) +
                     ", so it has a mark of thousands; save the table without such marks");
  }

  /// Reads as far as the first few rows, and returns those.
  std::vector<std::size_t> read_top() {
    constexpr std::size_t enough_rows = 12;
    std::vector<std::size_t> rows;
    std::size_t bytes = 0;
    for (std::string_view line; rows.size() < enough_rows && lines_.next(line);) {
      const auto is_row = [&](Dialect dialect) {
        return could_be(line, dialect) && LineShape(line, dialect).is_row();
      };
      if (!is_comment(line) && std::any_of(dialects.begin(), dialects.end(), is_row))
        rows.push_back(top_.size());
      top_.emplace_back(line);
      bytes += line.size();
      if (top_.size() > read_limits::header_lines || bytes > 4 * read_limits::line_bytes) {
        if (!rows.empty()) break;
        lines_.fail("still no row of two or more numbers: this is not a table");
      }
    }
    if (rows.empty()) throw NoRows(name() + ": holds no row of two or more numbers");
    return rows;
  }

  void find_dialect(const std::vector<std::size_t>& rows) {
    std::tie(dialect_, width_) = best_dialect(top_, rows);
    if (dialect_.separator == ';') add_trait("semicolons");
    if (contains(top_[rows.back()], "\t")) add_trait("tabs");
    if (dialect_.decimal == ',') add_trait("decimal commas");
    if (matches_any(lower_case(top_[rows.back()]), "*d+0*|*d-0*")) add_trait("Fortran exponents");
  }

  bool counts_columns(std::string_view line) {
    split_fields(line, dialect_.separator, fields_);
    for (std::size_t i = 0; i < fields_.size(); ++i) {
      if (fields_[i] != std::to_string(i)) return false;
    }
    return fields_.size() > 2;
  }

  void add_trait(const char* trait) {
    if (std::find(traits_.begin(), traits_.end(), trait) == traits_.end()) traits_.emplace_back(trait);
  }

  void reserve(Columns& columns, std::uintmax_t bytes) const {
    const std::uintmax_t rows = bytes / std::max<std::size_t>(top_.back().size(), 8 * width_);
    const auto room =
        static_cast<std::size_t>(std::min<std::uintmax_t>(rows + rows / 4, read_limits::rows / 4));
    for (auto& column : columns) column.reserve(room);
  }

  /// A full row of plain numbers, which nearly every line is.
  bool parse_plain(std::string_view line) {
    const char* at = line.data();
    const char* const end = at + line.size();
    const char separator = dialect_.separator;
    const bool blanks = separator == ' ';
    for (std::size_t field = 0; field < width_; ++field) {
      if (field > 0) {
        if (at == end || (*at != separator && !(blanks && *at == '\t'))) return false;
        ++at;
      }
      while (at != end && (*at == ' ' || (blanks && *at == '\t'))) ++at;
      const char* const start = at;
      if (slots_[field] != npos) {
        at = plain_number(at, end, row_[slots_[field]]);
        if (at == nullptr) return false;
      } else {
        while (at != end && *at > '#' && *at != separator) ++at;
        if (at == start) return false;
      }
      last_length_ = static_cast<std::size_t>(at - start) - (*start == '-' ? 1 : 0);
    }
    while (at != end && is_blank(*at)) ++at;
    return at == end;
  }

  /// Any other line. False if it is no row.
  bool parse_rough(std::string_view line, std::size_t number) {
    if (trim(line, " \t\r,;\"\x1a").empty()) return false;
    if (is_comment(line)) return skip_text(line, number);
    const auto is_text = [&] { return LineShape(line, dialect_).numbers == 0; };
    split_fields(line, dialect_.separator, fields_);
    while (fields_.size() > width_ && fields_.back().empty()) fields_.pop_back();
    if (fields_.size() != width_) {
      if (is_text()) return skip_text(line, number);
      return damage(number,
                    "it has " + counted(fields_.size(), "column") + ", not " + std::to_string(width_));
    }
    for (std::size_t field = 0; field < width_; ++field) {
      if (slots_[field] == npos) continue;
      const auto value = parse_number(fields_[field], dialect_.decimal);
      if (!value && field != dispensable_) {
        if (is_text()) return skip_text(line, number);
        return damage(
            number, excerpt(fields_[field]) + " in column " + std::to_string(field + 1) + " is not a number");
      }
      row_[slots_[field]] = value.value_or(missing);
    }
    last_length_ = trim(fields_.back(), "+-").size();
    return true;
  }

  bool skip_text(std::string_view line, std::size_t number) {
    if (header_.line != npos && !header_.names.empty()) {
      const auto names = names_in(line, dialect_.separator, width_);
      const auto roles = roles_of(names);
      if (!names.empty() && roles == roles_of(header_.names) &&
          (known_names(names) > 0 || names == header_.names)) {
        ++repeated_headers_;
        return false;
      }
      if (select_columns(roles)) {
        throw InputError(name() + ", line " + std::to_string(number) +
                         ": a second header names other columns " +
                         "than the first; put each part in its own segment folder");
      }
    }
    if (!is_comment(line)) return damage(number, excerpt(trim(line)) + " is not a row of numbers");
    if (!preamble_.empty() && line == preamble_[0]) ++repeated_headers_;
    return false;
  }

  bool damage(std::size_t number, const std::string& cause) {
    if (damaged_++ == 0) first_damage_ = "line " + std::to_string(number) + ": " + cause;
    return false;
  }

  void take(std::string_view line, std::size_t number, bool terminated, Columns& columns) {
    if (!(dialect_.decimal == '.' && parse_plain(line)) && !parse_rough(line, number)) return;
    // A job killed within the last number leaves a row that looks whole, but for that number's length.
    if (!terminated && slots_.back() != npos &&
        last_length_ < *std::min_element(lengths_.begin(), lengths_.end())) {
      damage(number, "its last number is cut short");
      return;
    }
    refuse_thousands(columns[0], number);
    lengths_[columns[0].size() % lengths_.size()] = last_length_;
    if (columns[0].size() >= read_limits::rows) {
      lines_.fail("more rows than the limit of " + std::to_string(read_limits::rows));
    }
    for (std::size_t i = 0; i < row_.size(); ++i) columns[i].push_back(row_[i]);
  }

  void report(std::size_t rows, Diagnostics& diagnostics) const {
    if (damaged_ > 3 + rows / 10 || (rows == 0 && damaged_ > 0)) {
      throw InputError(name() + ", " + first_damage_ + "; " + std::to_string(damaged_) + " of " +
                       counted(damaged_ + rows, "row") + " cannot be read");
    }
    const std::string file = short_name(name());
    if (damaged_ > 0) {
      diagnostics.note(Code::rows_left_out,
                       file + ": left out " + counted(damaged_, "cut or damaged row") +
                           (damaged_ > 1 ? " (first, " : " (") + first_damage_ + ").",
                       {{"rows", damaged_}});
    }
    if (repeated_headers_ > 0)
      diagnostics.note(Code::rows_left_out,
                       file + ": skipped " + counted(repeated_headers_, "repeated header") + ".",
                       {{"rows", repeated_headers_}});
  }

  LineReader lines_;
  std::vector<std::string> traits_;
  std::vector<std::string> top_;
  std::vector<std::string> preamble_;
  std::size_t first_row_ = 0;
  Dialect dialect_;
  std::size_t width_ = 0;
  Header header_;

  std::vector<std::size_t> slots_;  ///< For each field, its place in row_.
  std::size_t dispensable_ = npos;  ///< A field that a row can do without.
  std::vector<double> row_;
  std::vector<std::string_view> fields_;
  std::size_t last_length_ = 0;
  std::array<std::size_t, 8> lengths_{};  ///< Of the last number in the latest rows.
  std::size_t repeated_headers_ = 0;
  std::size_t damaged_ = 0;
  std::string first_damage_;
};

}  // namespace periastron::detail::io
