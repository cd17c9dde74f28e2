// The rows of a measurement CSV, as written or as a spreadsheet saved them again.
#pragma once

#include <algorithm>
#include <cmath>
#include <initializer_list>
#include <istream>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "periastron/io/detail/text/fields.hpp"
#include "periastron/io/detail/text/formula.hpp"
#include "periastron/io/detail/text/line_reader.hpp"
#include "periastron/measure/measurement.hpp"

namespace periastron::detail::io {

inline constexpr std::string_view between_warnings = " | ";

class MeasurementReader {
 public:
  MeasurementReader(std::istream& stream, const std::string& name, int version)
      : lines_(stream, name), version_(version) {}

  std::vector<Measurement> read() {
    for (std::string_view line; lines_.next(line);) {
      if (trim(line, " \t,;\x1a").empty() || take_header(line) || header_.empty()) continue;
      if (starts_with(line, "#") && line.find(separator_) == npos) continue;
      split_record(line);
      take_row();
    }
    if (header_.empty()) {
      throw InputError(lines_.name() +
                       ": is not a CSV of measurements: no header has the columns run, m_omega and " + "K");
    }
    for (Measurement& measurement : measurements_) measurement = rendered(std::move(measurement));
    return std::move(measurements_);
  }

 private:
  bool take_header(std::string_view line) {
    std::vector<std::string_view> names;
    const std::string text = lower_case(line);
    for (const char separator : {',', ';', '\t'}) {
      split_fields(text, separator, names);
      const auto count = [&](std::string_view name) { return std::count(names.begin(), names.end(), name); };
      if (count("run") == 0 || count("m_omega") == 0 || count("k") == 0) continue;
      while (names.back().empty()) names.pop_back();
      header_.assign(names.begin(), names.end());
      separator_ = separator;
      index_.clear();
      for (const char* name : {"run", "m_omega", "K", "K_err", "status", "format_version"}) {
        if (count(lower_case(name)) != 1)
          lines_.fail(std::string("the header needs exactly one column ") + name);
      }
      return true;
    }
    return false;
  }

  /// A quoted cell may go on over several lines.
  void split_record(std::string_view line) {
    cells_.clear();
    for (std::size_t at = 0; at <= line.size(); ++at) {
      at = std::min(line.find_first_not_of(' ', at), line.size());
      std::string cell;
      const bool quoted = line.substr(at, 1) == "\"";
      for (at += quoted ? 1U : 0U; quoted;) {
        const std::size_t quote = line.find('"', at);
        cell += line.substr(at, quote - at);
        if (quote == npos) {
          cell += lines_.line_end();
          if (cell.size() > read_limits::line_bytes || !lines_.next(line))
            lines_.fail("a quotation mark is not closed");
          at = 0;
        } else if (at = quote + 1; line.substr(at, 1) == "\"") {
          cell += line[at++];
        } else {
          break;
        }
      }
      const std::size_t end = std::min(line.find(separator_, at), line.size());
      cells_.push_back(cell + std::string(trim(line.substr(at, end - at))));
      at = end;
    }
    while (cells_.size() > header_.size() && cells_.back().empty()) cells_.pop_back();
    if (cells_.size() != header_.size()) {
      lines_.fail("the row has " + counted(cells_.size(), "cell") + ", but the header has " +
                  std::to_string(header_.size()));
    }
  }

  std::string text(std::string_view column) const {
    const auto found = std::find(header_.begin(), header_.end(), lower_case(column));
    if (found == header_.end()) return {};
    const std::string& cell = cells_[static_cast<std::size_t>(found - header_.begin())];
    return starts_with(cell, "'") && looks_like_formula(cell) ? cell.substr(1) : cell;
  }

  [[noreturn]] void fail(const std::string& column, const std::string& cause) const {
    lines_.fail(column + " = " + excerpt(text(column)) + ' ' + cause);
  }

  std::optional<double> number(const std::string& column) const {
    const std::string cell = text(column);
    const auto value = parse_number(cell, contains(cell, ".") ? '.' : ',');
    if (!value || std::isinf(*value)) fail(column, "is not a finite number");
    return std::isnan(*value) ? std::nullopt : value;
  }

  std::optional<Estimate> estimate(const std::string& column) const {
    const auto value = number(column);
    const auto error = number(column + "_err");
    if (!value) return std::nullopt;
    if (!error || *error < 0) fail(column + "_err", "is no error for " + column);
    return Estimate{*value, *error};
  }

  std::optional<Binary<>> binary() const {
    const auto q = number("q");
    const auto chi1 = number("chi1");
    const auto chi2 = number("chi2");
    if (!q && !chi1 && !chi2) return std::nullopt;
    if (!q || !chi1 || !chi2) lines_.fail("give all of q, chi1 and chi2, or none");
    try {
      return Binary<>::from_mass_ratio(*q, *chi1, *chi2);
    } catch (const DomainError& error) {
      lines_.fail(error.what());
    }
  }

  /// A row may have lost some of its columns, so any sign counts.
  bool is_precessing() const {
    return lower_case(text("spins")) == "precessing" || number("chi_in_plane") > 0.0 ||
           number("chi1_in_plane") > 0.0 || number("chi2_in_plane") > 0.0 || number("m_omega_precession");
  }

  /// The three sizes in the plane fix the angle between the two spins.
  std::optional<TiltedBinary> tilted_binary() const {
    const auto sum = number("chi_in_plane"), first = number("chi1_in_plane"),
               second = number("chi2_in_plane");
    const std::optional<Binary<>> aligned = binary();
    if (!aligned || !sum || !first || !second) return std::nullopt;
    const double q = number("q").value(), a = *first * q / (1 + q), b = *second / (1 + q);
    const double cosine = a * b > 0 ? std::clamp((*sum * *sum - a * a - b * b) / (2 * a * b), -1.0, 1.0) : 1;
    try {
      return TiltedBinary::from_mass_ratio(
          q, {*first, 0, number("chi1").value()},
          {*second * cosine, *second * std::sqrt(1 - cosine * cosine), number("chi2").value()});
    } catch (const DomainError& error) {
      lines_.fail(error.what());
    }
  }

  MeasuredPoint point(double m_omega, Status status) const {
    if (!(m_omega > 0)) fail("m_omega", "is not positive");
    MeasuredPoint point;
    point.m_omega = m_omega;
    point.status = status;
    if (status != Status::ok) return point;
    point.K = estimate("K");
    if (!point.K || !(point.K->value > 0)) fail("K", "is not a positive number, but the status is ok");
    point.e = number("e");
    point.K_conservative = estimate("K_conservative");
    point.eccentricity_correction = estimate("eccentricity_correction");
    point.radiation_correction = estimate("radiation_correction");
    point.gauge_correction = estimate("gauge_correction");
    point.resolution_err = number("resolution_err");
    point.e_err = number("e_err");
    point.mean_anomaly = number("mean_anomaly");
    point.radial_phase = point.mean_anomaly;
    point.e_gw = estimate("e_gw");
    point.extrapolation_err = number("extrapolation_err");
    point.chi_in_plane = number("chi_in_plane");
    point.m_omega_precession = estimate("m_omega_precession");
    if (is_precessing()) point.binary = tilted_binary();
    return point;
  }

  /// The one of `choices` that the cell names, or none if it is empty.
  template <class Choice>
  std::optional<Choice> choice(const std::string& column, std::initializer_list<Choice> choices) const {
    const std::string name = lower_case(text(column));
    for (const Choice value : choices) {
      if (to_string(value) == name) return value;
    }
    if (!name.empty()) fail(column, "is not a known " + column);
    return std::nullopt;
  }

  /// All that a row says of its whole run.
  Measurement summary(Status status) const {
    Measurement result;
    result.run = text("run");
    result.method = choice("method", {Method::inspiral, Method::window}).value_or(Method::inspiral);
    result.status = status;
    result.reason = text("reason");
    result.is_precessing = is_precessing();
    if (!result.is_precessing) result.binary = binary();
    result.source = choice("source", {Source::orbit, Source::waveform, Source::both});
    result.wave_kind = choice("wave_kind", {WaveKind::strain, WaveKind::psi4});
    if (result.source == Source::waveform && !result.wave_kind) result.wave_kind = WaveKind::strain;
    result.total_mass = number("total_mass");
    // A code that this release does not know leaves its warning uncoded.
    const std::string names = text("warning_codes");
    const auto codes = split(names, ' ');
    for (std::string rest = text("warning"); !rest.empty();) {
      const std::size_t end = std::min(rest.find(between_warnings), rest.size());
      const std::size_t place = result.diagnostics.size();
      const std::optional<Code> code = place < codes.size() ? code_from_string(codes[place]) : std::nullopt;
      result.diagnostics.warn(code.value_or(Code::uncoded), rest.substr(0, end));
      rest.erase(0, end + between_warnings.size());
    }
    return result;
  }

  void take_row() {
    const double version = number("format_version").value_or(0);
    if (version > version_) {
      fail("format_version",
           "is newer than version " + std::to_string(version_) + ", which this release reads");
    }
    if (version < 1) fail("format_version", "is not a version");
    const auto status = status_from_string(lower_case(text("status")));
    if (!status) fail("status", "is not a known status");
    Measurement whole = summary(*status);
    const auto m_omega = number("m_omega");
    if (!m_omega && *status == Status::ok) fail("m_omega", "is missing, but the status is ok");

    // Rows need not be adjacent: a spreadsheet may have sorted them.
    std::vector<std::string> key;
    for (const char* column : {"run", "method", "reason", "source", "wave_kind", "warning"})
      key.push_back(text(column));
    for (const char* column : {"q", "chi1", "chi2"})
      key.push_back(whole.is_precessing ? "precessing" : text(column));
    if (!m_omega) index_.erase(key);
    const auto [place, is_new] = index_.emplace(key, measurements_.size());
    if (is_new) measurements_.push_back(std::move(whole));
    Measurement& measurement = measurements_[place->second];
    const bool is_first_K = *status == Status::ok && (is_new || measurement.status != Status::ok);
    if (is_first_K && std::count(header_.begin(), header_.end(), "gauge_correction") == 0) {
      measurement.diagnostics.warn(
          Code::stored_without_gauge,
          "These rows have no gauge_correction: their errors lack the effect of the coordinates or of a "
          "finite radius, which can be many times larger. Measure the run again.");
    }
    if (*status == Status::ok) measurement.status = Status::ok;
    if (!m_omega) return;
    measurement.points.push_back(point(*m_omega, *status));
    measurement.points.back().e_kind = eccentricity_kind(measurement.wave_kind);
  }

  LineReader lines_;
  int version_;
  char separator_ = ',';
  std::vector<std::string> header_;
  std::vector<std::string> cells_;
  std::map<std::vector<std::string>, std::size_t> index_;
  std::vector<Measurement> measurements_;
};

}  // namespace periastron::detail::io
