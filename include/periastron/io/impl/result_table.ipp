#pragma once

#include <cmath>

#include "periastron/core/detail/config.hpp"
#include "periastron/io/csv.hpp"
#include "periastron/io/result_table.hpp"

namespace periastron {

PERIASTRON_INLINE void ResultTable::add_row() { rows.emplace_back(columns.size()); }

PERIASTRON_INLINE ResultCell& ResultTable::cell(std::string_view name, bool is_text, std::string_view brief) {
  std::size_t place = 0;
  while (place < columns.size() && columns[place].name != name) ++place;
  if (place == columns.size()) {
    columns.push_back({std::string(name), is_text, std::string(brief)});
    for (std::vector<ResultCell>& row : rows) row.emplace_back();
  }
  return rows.at(rows.size() - 1)[place];
}

PERIASTRON_INLINE void ResultTable::number(std::string_view name, std::optional<double> value,
                                           std::string_view brief) {
  cell(name, false, brief) = value && std::isfinite(*value) ? ResultCell(*value) : ResultCell();
}

PERIASTRON_INLINE void ResultTable::estimate(const std::string& name, const std::optional<Estimate>& value,
                                             std::string_view brief) {
  number(name, value ? value->value : NAN, brief);
  number(name + "_err", value ? value->error : NAN, brief.empty() ? "" : ".1e");
}

PERIASTRON_INLINE void ResultTable::text(std::string_view name, std::string_view value, bool is_brief) {
  cell(name, true, is_brief ? "s" : "") = value.empty() ? ResultCell() : ResultCell(std::string(value));
}

PERIASTRON_INLINE void ResultTable::warnings(std::string_view name, const Diagnostics& all, bool is_brief) {
  const bool codes = name == "warning_codes";
  std::string joined;
  for (const Diagnostic& warning : all) {
    if (warning.severity != Severity::warning) continue;
    if (!joined.empty()) joined += codes ? " " : " | ";
    joined += codes ? std::string(to_string(warning.code)) : warning.message();
  }
  text(name, joined, is_brief);
}

PERIASTRON_INLINE std::vector<std::string> ResultTable::names() const {
  std::vector<std::string> all;
  all.reserve(columns.size());
  for (const ResultColumn& column : columns) all.push_back(column.name);
  return all;
}

PERIASTRON_INLINE std::vector<std::vector<std::string>> ResultTable::texts() const {
  std::vector<std::vector<std::string>> all(rows.size());
  for (std::size_t i = 0; i < rows.size(); ++i) {
    for (const ResultCell& value : rows[i]) {
      all[i].push_back(value.index() == 0   ? ""
                       : value.index() == 1 ? csv_number(std::get<double>(value))
                                            : std::get<std::string>(value));
    }
  }
  return all;
}

PERIASTRON_INLINE std::string ResultTable::csv(bool with_header) const {
  std::string all = with_header ? csv_row(names()) : "";
  for (const std::vector<std::string>& row : texts()) all += csv_row(row);
  return all;
}

}  // namespace periastron
