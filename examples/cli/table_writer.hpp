// Rows of results on standard output, as a table for people, CSV or JSON.
#pragma once

#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "periastron/io/result_table.hpp"

namespace periastron::cli {

enum class Format { table, csv, json };

struct Column {
  std::string name;
  /// The {fmt} specification of this column's numbers in a table. CSV and JSON have full precision.
  std::string table_format = ".6g";
  /// False for a column that only CSV and JSON have.
  bool in_table = true;
};

/// A number that is not finite is written as an empty cell.
using Cell = ResultCell;

/// CSV has one header row. JSON is one array with an object for each row, and null for an empty cell.
class TableWriter {
 public:
  explicit TableWriter(Format format, std::vector<Column> columns = {});

  /// Prints one of the library's tables as a block. All that one writer prints must have the same columns.
  void print_table(const ResultTable& table, const std::string& heading = "");

  /// One cell for each column. Nothing is printed before flush() or finish().
  void add_row(std::vector<Cell> row);
  /// Prints the rows added so far. In a table they form a block, under `heading` and a header of its own,
  /// without the columns that are empty throughout.
  void flush(const std::string& heading = "");
  /// Prints what is left, and closes the document.
  void finish();

 private:
  std::string as_table(const std::string& heading) const;
  std::string as_csv() const;
  std::string as_json() const;

  Format format_;
  std::vector<Column> columns_;
  std::vector<std::vector<Cell>> rows_;
  bool has_printed_ = false;
};

}  // namespace periastron::cli
