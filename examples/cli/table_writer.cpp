#include "table_writer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>
#include <stdexcept>
#include <utility>

#include "console.hpp"
#include "periastron/io/csv.hpp"

namespace periastron::cli {
namespace {

std::string table_cell(const Cell& cell, const Column& column) {
  if (const auto* text = std::get_if<std::string>(&cell)) return printable(*text);
  const auto* number = std::get_if<double>(&cell);
  return number != nullptr ? fmt::format(fmt::runtime("{:" + column.table_format + "}"), *number) : "";
}

std::string csv_cell(const Cell& cell) {
  if (const auto* text = std::get_if<std::string>(&cell)) return *text;
  const auto* number = std::get_if<double>(&cell);
  return number != nullptr ? csv_number(*number) : "";
}

std::string json_cell(const Cell& cell) {
  if (const auto* text = std::get_if<std::string>(&cell)) {
    return nlohmann::json(*text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
  }
  return std::holds_alternative<double>(cell) ? csv_cell(cell) : "null";
}

}  // namespace

TableWriter::TableWriter(Format format, std::vector<Column> columns)
    : format_(format), columns_(std::move(columns)) {}

void TableWriter::add_row(std::vector<Cell> row) {
  if (row.size() != columns_.size()) throw std::logic_error("a row must have one cell for each column");
  for (Cell& cell : row) {
    const auto* number = std::get_if<double>(&cell);
    if (number != nullptr && !std::isfinite(*number)) cell = Cell();
  }
  rows_.push_back(std::move(row));
}

void TableWriter::print_table(const ResultTable& table, const std::string& heading) {
  columns_.clear();
  for (const auto& [name, is_text, brief] : table.columns) columns_.push_back({name, brief, !brief.empty()});
  rows_ = table.rows;
  flush(heading);
}

void TableWriter::flush(const std::string& heading) {
  if (rows_.empty()) return;
  print(format_ == Format::table ? as_table(heading) : format_ == Format::csv ? as_csv() : as_json());
  rows_.clear();
  has_printed_ = true;
}

void TableWriter::finish() {
  flush();
  if (format_ == Format::json) print(has_printed_ ? "\n]\n" : "[]\n");
  if (format_ == Format::csv && !has_printed_) print(as_csv());
}

std::string TableWriter::as_table(const std::string& heading) const {
  std::vector<std::string> lines(rows_.size() + 1);
  for (std::size_t c = 0; c < columns_.size(); ++c) {
    if (!columns_[c].in_table) continue;
    std::vector<std::string> cells{columns_[c].name};
    std::size_t width = 0;
    bool is_text = false;
    for (const auto& row : rows_) {
      cells.push_back(table_cell(row[c], columns_[c]));
      width = std::max(width, count_characters(cells.back()));
      is_text = is_text || std::holds_alternative<std::string>(row[c]);
    }
    if (width == 0) continue;
    width = std::max(width, count_characters(cells.front()));
    for (std::size_t r = 0; r < lines.size(); ++r) {
      const std::string padding(width - count_characters(cells[r]), ' ');
      lines[r] += (is_text ? cells[r] + padding : padding + cells[r]) + "  ";
    }
  }
  std::string text = has_printed_ ? "\n" : "";
  if (!heading.empty()) text += printable(heading) + '\n';
  for (const std::string& line : lines) text += line.substr(0, line.find_last_not_of(' ') + 1) + '\n';
  return text;
}

std::string TableWriter::as_csv() const {
  std::vector<std::string> cells(columns_.size());
  std::transform(columns_.begin(), columns_.end(), cells.begin(),
                 [](const Column& column) { return column.name; });
  std::string text = has_printed_ ? "" : csv_row(cells);
  for (const auto& row : rows_) {
    std::transform(row.begin(), row.end(), cells.begin(), csv_cell);
    text += csv_row(cells);
  }
  return text;
}

std::string TableWriter::as_json() const {
  std::string text;
  for (const auto& row : rows_) {
    text += has_printed_ || !text.empty() ? ",\n  {" : "[\n  {";
    for (std::size_t c = 0; c < row.size(); ++c) {
      text += fmt::format("{}{}: {}", c == 0 ? "" : ", ", json_cell(columns_[c].name), json_cell(row[c]));
    }
    text += '}';
  }
  return text;
}

}  // namespace periastron::cli
