#include "measurement_table.hpp"

#include <cstdlib>
#include <map>
#include <string>
#include <utility>

#include "console.hpp"
#include "model_curve.hpp"
#include "options.hpp"
#include "periastron/io/measurement_csv.hpp"

namespace periastron::cli {
namespace {

std::vector<Column> measurement_table_columns(const std::vector<Model>& models) {
  const std::map<std::string, std::string> shown = {{"m_omega", ".6g"},
                                                    {"K", ".6f"},
                                                    {"K_err", ".1e"},
                                                    {"e", ".2e"},
                                                    {"status", ""},
                                                    {"K_conservative", ".6f"},
                                                    {"K_conservative_err", ".1e"}};
  std::vector<Column> columns;
  for (const std::string& name : measurement_columns()) {
    const auto found = shown.find(name);
    columns.push_back(found == shown.end() ? Column{name, "", false} : Column{name, found->second});
  }
  for (const Model model : models) {
    columns.push_back({"K_" + to_string(model), ".6f"});
    columns.push_back({"diff_" + to_string(model), "+.1e"});
  }
  return columns;
}

Cell measurement_cell(const std::string& column, const std::string& text) {
  if (text.empty()) return {};
  if (column == "run" || column == "status" || column == "method" || column == "reason") return text;
  return std::strtod(text.c_str(), nullptr);
}

}  // namespace

std::vector<Frequency<>> frequencies_of(const Measurement& measurement) {
  std::vector<Frequency<>> frequencies;
  frequencies.reserve(measurement.points.size());
  for (const MeasuredPoint& point : measurement.points) {
    frequencies.push_back(Frequency<>::from_m_omega(point.m_omega));
  }
  return frequencies;
}

MeasurementTable::MeasurementTable(Format format, std::vector<Model> models)
    : models_(std::move(models)), columns_(measurement_table_columns(models_)), writer_(format, columns_) {}

void MeasurementTable::print(const Measurement& measurement) {
  std::vector<std::vector<Cell>> rows;
  for (const auto& texts : measurement_rows(measurement)) {
    auto& row = rows.emplace_back();
    for (std::size_t c = 0; c < texts.size(); ++c)
      row.push_back(measurement_cell(columns_[c].name, texts[c]));
  }
  if (measurement.status == Status::ok && !models_.empty()) append_models(measurement, rows);
  for (auto& row : rows) {
    row.resize(columns_.size());
    writer_.add_row(std::move(row));
  }
  writer_.flush(measurement.run +
                (measurement.binary ? " (" + binary_in_words(*measurement.binary) + ")" : ""));
}

void MeasurementTable::append_models(const Measurement& measurement,
                                     std::vector<std::vector<Cell>>& rows) const {
  if (!measurement.binary) {
    warning(measurement.run + ": the models need the binary: give --q, --chi1 and --chi2");
    return;
  }
  const std::vector<Frequency<>> frequencies = frequencies_of(measurement);
  for (const Model model : models_) {
    const ModelCurve curve(model, *measurement.binary, frequencies);
    for (const std::string& text : curve.warnings) warning(measurement.run + ": " + text);
    for (std::size_t i = 0; i < frequencies.size(); ++i) {
      const auto& measured = K_to_compare(measurement.points[i]);
      rows[i].emplace_back(curve.points[i].K);
      rows[i].emplace_back(measured ? curve.points[i].K / measured->value - 1 : no_value);
    }
  }
}

}  // namespace periastron::cli
