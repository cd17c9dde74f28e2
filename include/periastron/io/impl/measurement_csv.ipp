#pragma once

#include <fstream>

#include "periastron/core/detail/config.hpp"
#include "periastron/io/detail/text/measurement_reader.hpp"
#include "periastron/io/measurement_csv.hpp"

namespace periastron {

PERIASTRON_INLINE std::vector<std::string> measurement_columns() { return measurement_table({}).names(); }

PERIASTRON_INLINE bool is_text_column(std::string_view name) {
  const std::vector<ResultColumn> columns = measurement_table({}).columns;
  return std::any_of(columns.begin(), columns.end(),
                     [&](const ResultColumn& column) { return column.is_text && column.name == name; });
}

PERIASTRON_INLINE std::string warning_cell(const std::vector<std::string>& warnings) {
  std::string cell;
  for (const std::string& warning : warnings)
    cell.append(cell.empty() ? "" : detail::io::between_warnings).append(warning);
  return cell;
}

PERIASTRON_INLINE std::vector<std::vector<std::string>> measurement_rows(const Measurement& measurement) {
  return measurement_table(measurement).texts();
}

PERIASTRON_INLINE std::string measurement_csv(const std::vector<Measurement>& measurements) {
  std::string text = csv_row(measurement_columns());
  for (const Measurement& measurement : measurements) text += measurement_table(measurement).csv(false);
  return text;
}

PERIASTRON_INLINE std::vector<Measurement> read_measurements(std::istream& stream, const std::string& name) {
  return detail::io::MeasurementReader(stream, name, measurement_csv_version).read();
}

PERIASTRON_INLINE bool is_measurement_csv(const std::filesystem::path& path) {
  return detail::io::has_csv_header(path, {"run", "m_omega", "K", "format_version"});
}

PERIASTRON_INLINE std::vector<Measurement> read_measurements(const std::filesystem::path& path) {
  std::ifstream stream = detail::io::open_file(path);
  return read_measurements(stream, path.string());
}

}  // namespace periastron
