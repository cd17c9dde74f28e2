#pragma once

#include <array>
#include <fstream>
#include <sstream>
#include <utility>

#include "periastron/core/detail/config.hpp"
#include "periastron/io/detail/text/csv_records.hpp"
#include "periastron/io/output_file.hpp"
#include "periastron/io/survey_file.hpp"

namespace periastron {

namespace detail::io {

/// The plain numbers that follow `status`, in their order, with the digits that a person is shown.
struct SurveyNumber {
  const char* name;
  std::optional<double> SurveyRow::* member;
  const char* brief;
};
inline constexpr std::array<SurveyNumber, 11> survey_numbers = {
    {{"q", &SurveyRow::q, ".4g"},
     {"chi1", &SurveyRow::chi1, ".3f"},
     {"chi2", &SurveyRow::chi2, ".3f"},
     {"chi_in_plane", &SurveyRow::chi_in_plane, ".2f"},
     {"orbits", &SurveyRow::orbits, ".0f"},
     {"e", &SurveyRow::e, ".1e"},
     {"m_omega_low", &SurveyRow::m_omega_low, ""},
     {"m_omega_high", &SurveyRow::m_omega_high, ""},
     {"resolutions", &SurveyRow::resolutions, ""},
     {"residual", &SurveyRow::residual, ""},
     {"m_omega", &SurveyRow::m_omega, ".4g"}}};

inline const std::vector<std::string> survey_marks = {"run", "m_omega_low", "sigmas_best"};

}  // namespace detail::io

PERIASTRON_INLINE ResultTable survey_table(const std::vector<SurveyRow>& rows) {
  ResultTable table;
  for (const SurveyRow& row : rows.empty() ? std::vector<SurveyRow>(1) : rows) {
    table.add_row();
    table.text("run", row.run, true);
    table.text("status", to_string(row.status), true);
    for (const auto& [name, member, brief] : detail::io::survey_numbers)
      table.number(name, row.*member, brief);
    table.estimate("K_conservative", row.K_conservative, ".6f");
    table.number("sigmas_best", row.sigmas_best, "+.1f");
    table.warnings("warning_codes", row.diagnostics, true);
    table.number("group", row.group, ".0f");
    table.number("sigmas_group", row.sigmas_group, "+.1f");
    table.estimate("K", row.K);
    table.estimate("K_best", row.K_best);
    table.number("chi_eff", row.effective_spin());
    table.text("source", row.source ? to_string(*row.source) : "");
    table.text("reason", row.reason);
    table.warnings("warning", row.diagnostics);
  }
  table.rows.resize(rows.size());
  return table;
}

PERIASTRON_INLINE bool is_survey_csv(const std::filesystem::path& path) {
  return detail::io::has_csv_header(path, detail::io::survey_marks);
}

PERIASTRON_INLINE std::vector<SurveyRow> read_survey(const std::filesystem::path& path) {
  std::stringstream whole;
  whole << detail::io::open_file(path).rdbuf();
  std::string text = whole.str();
  // A row is whole once the end of its line is written. Only finish() groups the rows, and it cuts none.
  std::size_t end = 0;
  bool is_quoted = false;
  for (std::size_t i = 0; i < text.size(); ++i) {
    is_quoted = is_quoted != (text[i] == '"');
    if (!is_quoted && text[i] == '\n') end = i + 1;
  }
  const bool is_as_written =
      detail::io::starts_with(text, "run,status,") && text.find('\r') == std::string::npos;
  std::istringstream stream(is_as_written ? text.substr(0, end) : text);

  detail::io::CsvRecords csv(stream, path.string(), detail::io::survey_marks, {"run", "status"});
  std::vector<SurveyRow> rows;
  while (csv.next()) {
    SurveyRow& row =
        rows.emplace_back(SurveyRow{csv.text("run"), csv.status(), csv.text("reason"), csv.warnings()});
    for (const auto& [name, member, brief] : detail::io::survey_numbers) row.*member = csv.number(name);
    row.K = csv.estimate("K");
    row.K_conservative = csv.estimate("K_conservative");
    row.K_best = csv.estimate("K_best");
    row.sigmas_best = csv.number("sigmas_best");
    row.source = csv.choice("source", {Source::orbit, Source::waveform, Source::both});
    row.group = csv.number("group");
    row.sigmas_group = csv.number("sigmas_group");
  }
  if (!csv.has_header()) throw InputError(path.string() + ": is not the CSV of a survey");
  return rows;
}

PERIASTRON_INLINE SurveyFile::SurveyFile(std::filesystem::path path) : path_(std::move(path)) {
  if (path_.empty()) return;
  if (std::error_code error; std::filesystem::file_size(path_, error) > 0 && !error) {
    if (!is_survey_csv(path_))
      throw InputError(path_.string() + ": exists and is not the CSV of a survey, so it is not replaced");
    for (const SurveyRow& row : read_survey(path_)) keep(row);
  }
  write_file(path_, survey_table(rows_).csv());
}

PERIASTRON_INLINE bool SurveyFile::has(const std::string& run, const std::optional<Frequency<>>& at) const {
  const auto place = places_.find(run);
  if (place == places_.end()) return false;
  const SurveyRow& row = rows_[place->second];
  return row.status != Status::unreadable && row.status != Status::out_of_memory &&
         (!at || row.m_omega == at->m_omega());
}

PERIASTRON_INLINE void SurveyFile::keep(const SurveyRow& row) {
  const auto [place, is_new] = places_.emplace(row.run, rows_.size());
  (is_new ? rows_.emplace_back() : rows_[place->second]) = row;
}

PERIASTRON_INLINE void SurveyFile::add(const SurveyRow& row) {
  keep(row);
  if (path_.empty()) return;
  std::ofstream file(path_, std::ios::binary | std::ios::app);
  if (!(file << survey_table({row}).csv(false) << std::flush))
    throw InputError(path_.string() + ": cannot be written");
}

PERIASTRON_INLINE std::vector<SurveyRow> SurveyFile::finish() {
  std::vector<SurveyRow> rows = grouped(rows_);
  if (!path_.empty()) write_file(path_, survey_table(rows).csv());
  return rows;
}

}  // namespace periastron
