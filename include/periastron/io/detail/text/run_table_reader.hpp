// The rows of a table of runs, as typed or as a spreadsheet saved them.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <optional>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include "periastron/io/detail/text/columns.hpp"
#include "periastron/io/detail/text/fields.hpp"
#include "periastron/io/detail/text/request.hpp"
#include "periastron/io/run_table.hpp"

namespace periastron::detail::io {

/// The cells of a line. Within quotes, a quote is doubled and the separator is text.
inline std::vector<std::string> quoted_cells(std::string_view line, char separator) {
  std::vector<std::string> cells(1);
  bool is_quoted = false;
  for (std::size_t i = 0; i < line.size(); ++i) {
    if (line[i] == '"' && is_quoted && i + 1 < line.size() && line[i + 1] == '"') {
      cells.back() += line[i++];
    } else if (line[i] == '"' && (is_quoted || trim(cells.back()).empty())) {
      is_quoted = !is_quoted;
    } else if (line[i] != separator || is_quoted) {
      cells.back() += line[i];
    } else if (separator != ' ' || !cells.back().empty()) {
      cells.emplace_back();
    }
  }
  for (std::string& cell : cells) {
    replace_all(cell, "\xc2\xa0", " ");  // The space that does not break.
    cell = std::string(trim(cell));
  }
  return cells;
}

class RunTableReader {
 public:
  RunTableReader(std::istream& stream, const fs::path& table)
      : lines_(stream, table.string()), folder_(table.parent_path()) {}

  std::vector<RunTableRow> read() {
    std::vector<RunTableRow> rows;
    for (std::string_view line; lines_.next(line);) {
      if (trim(line, " \t,;\"\x1a").empty() || take_header(line) || starts_with(trim(line, " \""), "#") ||
          starts_with(line, "```") || place_.empty() || (rows.empty() && take_units(line)))
        continue;
      rows.push_back(row(line));
    }
    if (place_.empty()) throw InputError(lines_.name() + ": no header names the column path");
    if (rows.empty()) throw InputError(lines_.name() + ": lists no run");
    return rows;
  }

 private:
  static std::string meaning(std::string name) {
    constexpr std::array<std::array<std::string_view, 2>, 11> aliases = {{
        {"path", "path|paths|run|runs|file|filename|folder|directory|dir|runpath"},
        {"mass", "mass|m|totalmass|mtotal|mtot"},
        {"q", "q|massratio"},
        {"m1", "m1|mass1|ma|massa"},
        {"m2", "m2|mass2|mb|massb"},
        {"chi1", "chi1|chi1z|chia|spin1|spin1z"},
        {"chi2", "chi2|chi2z|chib|spin2|spin2z"},
        {"chi1x", "chi1x|spin1x"},
        {"chi1y", "chi1y|spin1y"},
        {"chi2x", "chi2x|spin2x"},
        {"chi2y", "chi2y|spin2y"},
    }};
    replace_all(name, "\xcf\x87", "chi");
    // A mass keeps its meaning whatever its unit, which is then used or refused.
    if (const std::size_t unit = start_of_unit(name, "/_ ");
        unit != npos && matches_any(lower_case(name), "m*|total*") &&
        (time_unit_named(unit_of_column(name)) || is_foreign_unit(unit_of_column(name))))
      name.erase(unit);
    for (const auto& [column, names] : aliases) {
      if (matches_any(plain_name(name), names)) return std::string(column);
    }
    return {};
  }

  /// The header is the first line with a column of paths, under the separator that explains most of its
  /// names.
  bool take_header(std::string_view line) {
    // A title such as "Runs" reads as a header of one column, so a fuller one may still follow.
    if (place_.size() > 1 || line == header_) return line == header_;
    std::vector<std::string> best;
    std::ptrdiff_t most = 0;
    for (const char separator : {',', ';', '\t', '|', ' '}) {
      const auto names =
          quoted_cells(line.substr(std::min(line.find_first_not_of("# "), line.size())), separator);
      std::vector<std::string> meanings(names.size());
      std::transform(names.begin(), names.end(), meanings.begin(), meaning);
      const auto known =
          std::count_if(meanings.begin(), meanings.end(), [](const auto& word) { return !word.empty(); });
      const bool is_sentence =
          (separator == ' ' || starts_with(line, "#")) && static_cast<std::size_t>(known) < names.size();
      if (!has_role(meanings, "path") || known <= most || is_sentence) continue;
      best = names;
      most = known;
      separator_ = separator;
    }
    if (best.empty() || (!place_.empty() && most < 2)) return false;
    place_.clear();
    notes_.clear();
    header_ = line;
    names_ = best;
    width_ = best.size();
    const bool has_path =
        std::any_of(best.begin(), best.end(), [](const auto& name) { return plain_name(name) == "path"; });
    std::vector<std::string> unused;
    for (std::size_t i = 0; i < best.size(); ++i) {
      std::string column = meaning(best[i]);
      if (column == "path" && has_path && plain_name(best[i]) != "path")
        column.clear();  // Then "run" is a label.
      if (column.empty() && !best[i].empty()) unused.push_back(excerpt(best[i]));
      if (!column.empty() && !place_.emplace(column, i).second) lines_.fail("two columns give " + column);
    }
    if (!unused.empty())
      notes_ = {lines_.name() + ": did not use " + (unused.size() > 1 ? "the columns " : "the column ") +
                listed(unused) + "."};
    return true;
  }

  /// A row of units has no path.
  bool take_units(std::string_view line) {
    const std::vector<std::string> cells = quoted_cells(line, separator_);
    return cells.size() == width_ && matches_any('.' + cells[place_.at("path")], ".|.-") &&
           take_row_of_units(names_, cells);
  }

  /// The seconds in a mass's unit, from its cell or its column's name. 0 for the run's own unit.
  double unit_of_mass(const std::vector<std::string>& cells, const std::string& column) const {
    const std::size_t place = place_.at(column);
    if (mass_with_unit(cells[place])) return units::solar_mass;
    const std::string unit = unit_of_column(names_[place]);
    if (is_foreign_unit(unit))
      lines_.fail("the unit of " + excerpt(names_[place]) +
                  " is not understood; give masses in Msun, or in the run's unit");
    return seconds_in(time_unit_named(unit).value_or(TimeUnit::unstated)).value_or(0);
  }

  std::optional<double> number(const std::vector<std::string>& cells, const std::string& column) const {
    const auto place = place_.find(column);
    if (place == place_.end()) return std::nullopt;
    const std::string_view cell = trim(cells[place->second], "' ");
    if (const auto mass = mass_with_unit(cell); mass && column[0] == 'm') return mass->solar_masses();
    const bool has_comma = contains(cell, ",") && !contains(cell, ".");
    std::string with_point(cell);
    replace_all(with_point, ",", ".");
    if (has_comma && separator_ != ';' && could_mark_thousands(with_point))
      lines_.fail(column + " = " + excerpt(cell) + " could have a decimal comma or a mark of thousands");
    const auto value = parse_number(cell, has_comma ? ',' : '.');
    if (cell.empty() || matches_any(lower_case(cell), "-|--|na|n/a|nan|null|none")) return std::nullopt;
    if (!value || !std::isfinite(*value)) lines_.fail(column + " = " + excerpt(cell) + " is not a number");
    const bool is_spin = starts_with(column, "chi");
    if (is_spin ? std::abs(*value) > 1 : *value <= 0)
      lines_.fail(column + " = " + excerpt(cell) + (is_spin ? " is outside -1 to 1" : " is not positive"));
    return value;
  }

  RunTableRow row(std::string_view line) const {
    std::vector<std::string> cells = quoted_cells(line, separator_);
    while (cells.size() > width_ && cells.back().empty()) cells.pop_back();
    if (cells.size() > width_)
      lines_.fail("the row has " + counted(cells.size(), "cell") + ", but the header has " +
                  counted(width_, "column"));
    if (cells.size() < width_ && (separator_ == ' ' || !lines_.terminated()))
      lines_.fail("the row is cut short");
    cells.resize(width_);
    std::string path = cells[place_.at("path")];
    if (path.empty()) lines_.fail("the path is empty");
    std::error_code error;
    if (!fs::exists(folder_ / path, error)) replace_all(path, "\\", "/");
    RunTableRow row{folder_ / path,
                    {number(cells, "mass"), number(cells, "q"), number(cells, "chi1"), number(cells, "chi2")},
                    notes_};

    set_masses(row.binary, cells);
    set_spin_vector(row.binary.spin1, row.binary.chi1, cells, "chi1");
    set_spin_vector(row.binary.spin2, row.binary.chi2, cells, "chi2");
    if (!row.binary.spin1 && !row.binary.spin2) warn_of_tilts(row, cells);
    return row;
  }

  /// A size or an angle does not fix the spins, but it shows that they are not aligned.
  void warn_of_tilts(RunTableRow& row, const std::vector<std::string>& cells) const {
    constexpr double least_tilt = 0.01;  // As a spin, or as an angle in any unit.
    for (std::size_t i = 0; i < width_; ++i) {
      std::string name = names_[i].substr(0, names_[i].find_first_of("[("));
      replace_all(name, "\xcf\x87", "chi");
      if (!meaning(names_[i]).empty() || !matches_any(plain_name(name),
                                                      "chip|*chi*perp*|*spin*perp*|*inplane*|tilt*|theta?|s?"
                                                      "x|s?y|a?x|a?y|*chi*x|*chi*y|*spin*x|*spin*y"))
        continue;
      const double value = parse_number(cells[i], contains(cells[i], ".") ? '.' : ',').value_or(0);
      if (!(std::abs(value) > least_tilt)) continue;
      row.warnings.push_back(
          lines_.name() + ": " + excerpt(names_[i]) + " is " + to_text(value) +
          ", so the spins are tilted, but that column is not used. Give them as chi1x to chi2z.");
      return;
    }
  }

  /// With a part in the plane, the spin along the axis is the z of a vector.
  void set_spin_vector(std::optional<Vector3>& spin, std::optional<double>& along,
                       const std::vector<std::string>& cells, const std::string& name) const {
    const auto x = number(cells, name + 'x'), y = number(cells, name + 'y');
    if (!x && !y) return;
    if (!along) lines_.fail(name + " has a part in the plane, but no " + name + 'z');
    spin = Vector3{x.value_or(0), y.value_or(0), *along};
    if (std::hypot((*spin)[0], (*spin)[1], *along) > 1) lines_.fail("the size of " + name + " is above 1");
    along.reset();
  }

  void set_masses(StatedBinary& binary, const std::vector<std::string>& cells) const {
    std::optional<double>&mass = binary.total_mass, &q = binary.mass_ratio;
    double unit = mass ? unit_of_mass(cells, "mass") : 0;
    const auto m1 = number(cells, "m1"), m2 = number(cells, "m2");
    if (m1.has_value() != m2.has_value()) lines_.fail("only one of m1 and m2 is given");
    if (m1 && m2) {
      const double own_unit = unit_of_mass(cells, "m1");
      if (own_unit != unit_of_mass(cells, "m2")) lines_.fail("m1 and m2 are in different units");
      const auto differ = [](double a, double b) { return std::abs(a / b - 1) > 0.01; };
      if (q && differ(*q, *m1 / *m2))
        lines_.fail("q = " + to_text(*q) + ", but m1/m2 = " + to_text(*m1 / *m2));
      // Masses that add up to 1 may be fractions of the total.
      if (mass && unit == own_unit && differ(*mass, *m1 + *m2) && differ(1, *m1 + *m2))
        lines_.fail("mass = " + to_text(*mass) + ", but m1 + m2 = " + to_text(*m1 + *m2));
      q = *m1 / *m2;
      if (!mass) std::tie(mass, unit) = std::pair(*m1 + *m2, own_unit);
    }
    if (!mass || unit == 0) return;
    binary.physical_mass = Mass::from_solar_masses(*mass * (unit / units::solar_mass));
    mass.reset();
  }

  LineReader lines_;
  fs::path folder_;
  std::string header_;
  char separator_ = ',';
  std::size_t width_ = 0;
  std::vector<std::string> names_;
  std::map<std::string, std::size_t> place_;  ///< Of each known column.
  std::vector<std::string> notes_;
};

}  // namespace periastron::detail::io
