/// @file
/// A survey's CSV, which is written as the survey goes, so that an interrupted one can go on from it.
///
/// ```cpp
/// SurveyFile file("survey.csv");
/// for (const char* path : {"run_a", "run_b"})
///   if (!file.has(path)) file.add(survey_run(read_run(path)));
/// file.finish();
/// ```
#pragma once

#include <cstddef>
#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "periastron/compare/survey.hpp"
#include "periastron/io/result_table.hpp"

namespace periastron {

/// A row for each run. docs/csv.md describes the columns.
ResultTable survey_table(const std::vector<SurveyRow>& rows);

/// Whether this is a file with the header of survey_table().
bool is_survey_csv(const std::filesystem::path& path);

/// The rows of such a file. A last row that an interruption has cut is left out. Throws InputError.
std::vector<SurveyRow> read_survey(const std::filesystem::path& path);

/// The rows of a survey so far.
class SurveyFile {
 public:
  /// Takes up the rows that the file holds, if it exists. With an empty path, the rows are only kept in
  /// memory. Throws InputError if the file is no survey's, and then leaves it alone.
  explicit SurveyFile(std::filesystem::path path = {});

  /// Whether this run needs no measuring: it has a row, at the frequency `at` if that is given, and was
  /// readable.
  bool has(const std::string& run, const std::optional<Frequency<>>& at = {}) const;
  /// Appends the row to the file. It takes the place of an earlier one of the same run.
  void add(const SurveyRow& row);
  /// Writes the file anew, whole or not at all, with its rows grouped(). Returns them.
  std::vector<SurveyRow> finish();

 private:
  void keep(const SurveyRow& row);

  std::filesystem::path path_;
  std::vector<SurveyRow> rows_;
  std::map<std::string, std::size_t> places_;
};

}  // namespace periastron

#ifndef PERIASTRON_COMPILED
#include "periastron/io/impl/survey_file.ipp"
#endif
