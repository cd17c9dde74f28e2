/// @file
/// Measurements as CSV, and back. docs/csv.md describes the columns.
///
/// ```cpp
/// write_file("k.csv", measurement_csv({measure(read_run("my_run"))}));
/// const std::vector<Measurement> back = read_measurements("k.csv");
/// ```
///
/// A writer may append columns of its own, which the reader ignores.
#pragma once

#include <filesystem>
#include <istream>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "periastron/io/csv.hpp"
#include "periastron/io/read_options.hpp"
#include "periastron/io/tables.hpp"
#include "periastron/measure/measurement.hpp"

namespace periastron {

/// The names in the header row.
std::vector<std::string> measurement_columns();

/// Whether the cells of that column are text, and not numbers.
bool is_text_column(std::string_view name);

/// The cell of the column `warning`: the sentences, with " | " between them.
std::string warning_cell(const std::vector<std::string>& warnings);

/// The cells of each point's row, not yet quoted, and empty where there is no value. A measurement without
/// points has one row, for its status and reason.
std::vector<std::vector<std::string>> measurement_rows(const Measurement& measurement);

/// A whole file's text: the header and every row.
std::string measurement_csv(const std::vector<Measurement>& measurements);

/// The measurements, without their notes, from one such file or several joined. `name` is for messages.
/// A file from before the column `gauge_correction` gets a warning that its errors lack that term.
/// Throws InputError, also for a newer version of the format.
std::vector<Measurement> read_measurements(std::istream& stream, const std::string& name);

/// Whether this is a file with the header of such a CSV. It is false for one that cannot be read.
bool is_measurement_csv(const std::filesystem::path& path);

/// The measurements of a file.
std::vector<Measurement> read_measurements(const std::filesystem::path& path);

}  // namespace periastron

#ifndef PERIASTRON_COMPILED
#include "periastron/io/impl/measurement_csv.ipp"
#endif
