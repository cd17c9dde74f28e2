/// @file
/// Results as rows of typed cells. The command and Python only format these.
///
/// ```cpp
/// write_file("k.csv", measurement_table(measure(read_run("my_run")), {Model::best}).csv());
/// ```
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "periastron/core/diagnostic.hpp"
#include "periastron/core/estimate.hpp"

namespace periastron {

/// Empty, a finite number, or text that is not empty.
using ResultCell = std::variant<std::monostate, double, std::string>;

/// One column of a ResultTable.
struct ResultColumn {
  std::string name;      ///< As in a CSV's header.
  bool is_text = false;  ///< Whether its cells are text, and not numbers.
  /// For the few columns that a person is shown: the digits, as printf takes them after its %. "s" is text.
  std::string brief = {};
};

/// Each row has a cell for each column. A column comes into being when a value is first given for it.
struct ResultTable {
  std::vector<ResultColumn> columns = {};          ///< In their order.
  std::vector<std::vector<ResultCell>> rows = {};  ///< In their order.
  Diagnostics diagnostics = {};                    ///< What arose in making the table, as from a model.

  /// Starts an empty row, which the next four fill.
  void add_row();
  /// A number. One that is not finite leaves the cell empty.
  void number(std::string_view name, std::optional<double> value, std::string_view brief = {});
  /// The columns NAME and NAME_err.
  void estimate(const std::string& name, const std::optional<Estimate>& value, std::string_view brief = {});
  /// Text.
  void text(std::string_view name, std::string_view value, bool is_brief = false);
  /// The columns `warning` and `warning_codes`, whichever `name` is: the sentences or the codes of some
  /// warnings.
  void warnings(std::string_view name, const Diagnostics& all, bool is_brief = false);

  /// The columns' names.
  std::vector<std::string> names() const;
  /// The cells as text, in full precision and not yet quoted.
  std::vector<std::vector<std::string>> texts() const;
  /// As CSV. Leave out the header to append to an earlier table.
  std::string csv(bool with_header = true) const;

 private:
  ResultCell& cell(std::string_view name, bool is_text, std::string_view brief);
};

}  // namespace periastron

#ifndef PERIASTRON_COMPILED
#include "periastron/io/impl/result_table.ipp"
#endif
