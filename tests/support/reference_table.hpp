// A CSV file of tests/data, whose numbers can be read at any precision.
#pragma once

#include <fstream>
#include <map>
#include <sstream>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <vector>

#include "support/paths.hpp"

namespace support {

struct ReferenceRow {
  std::map<std::string, std::string> cells;

  template <class T = double>
  T get(const std::string& column) const {
    if constexpr (std::is_floating_point_v<T>) {
      return static_cast<T>(std::stold(cells.at(column)));
    } else {
      return T(cells.at(column));
    }
  }
};

inline std::vector<ReferenceRow> reference_table(const std::string& name) {
  std::ifstream file(data_file(name));
  std::vector<std::string> header;
  std::vector<ReferenceRow> rows;
  for (std::string line; std::getline(file, line);) {
    if (line.empty() || line[0] == '#') continue;
    std::istringstream stream(line);
    std::vector<std::string> cells;
    for (std::string cell; std::getline(stream, cell, ',');) cells.push_back(cell);
    if (header.empty()) {
      header = cells;
      continue;
    }
    rows.emplace_back();
    for (std::size_t i = 0; i < cells.size(); ++i) rows.back().cells[header.at(i)] = cells[i];
  }
  if (rows.empty()) throw std::runtime_error("no rows in " + name);
  return rows;
}

}  // namespace support
