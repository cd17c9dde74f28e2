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

#include "periastron/io/detail/text/csv_records.hpp"
#include "periastron/measure/measurement.hpp"

namespace periastron::detail::io {

class MeasurementReader : CsvRecords {
 public:
  MeasurementReader(std::istream& stream, const std::string& name, int version)
      : CsvRecords(stream, name, {"run", "m_omega", "K"},
                   {"run", "m_omega", "K", "K_err", "status", "format_version"}),
        version_(version) {}

  std::vector<Measurement> read() {
    while (next()) take_row();
    if (!has_header())
      throw InputError(lines_.name() +
                       ": is not a CSV of measurements: no header has the columns run, m_omega and K");
    for (Measurement& measurement : measurements_) measurement = rendered(std::move(measurement));
    return std::move(measurements_);
  }

 private:
  /// A row may have lost some of its columns, so any sign counts.
  bool is_precessing() const {
    return lower_case(text("spins")) == "precessing" || number("chi_in_plane") > 0.0 ||
           number("chi1_in_plane") > 0.0 || number("chi2_in_plane") > 0.0 || number("m_omega_precession");
  }

  Star star(const std::string& body) const {
    const Star found{number("lambda" + body).value_or(0), number("quadrupole" + body).value_or(1),
                     number("f_mode" + body)};
    if (found.lambda < 0) fail("lambda" + body, "is negative");
    if (found.quadrupole <= 0) fail("quadrupole" + body, "is not positive");
    if (found.m_omega_f && !(*found.m_omega_f > 0 && found.lambda > 0))
      fail("f_mode" + body, "must be positive, and needs a lambda" + body);
    return found;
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
    point.coordinates_err = number("coordinates_err");
    point.extrapolation_err = number("extrapolation_err");
    point.chi_in_plane = number("chi_in_plane");
    point.m_omega_precession = estimate("m_omega_precession");
    const std::string terms(trim(text("fit_terms"), "[ ]"));
    for (const std::string_view term : terms.empty() ? std::vector<std::string_view>() : split(terms, ' ')) {
      const std::optional<double> value = parse_number(term, contains(term, ".") ? '.' : ',');
      if (!value || !std::isfinite(*value)) fail("fit_terms", "is not a list of numbers");
      point.fit_terms.push_back(*value);
    }
    if (is_precessing()) point.binary = tilted_binary();
    return point;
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
    result.resolution = text("resolution");
    result.diagnostics = warnings();
    result.stars = {star("1"), star("2"), result.diagnostics.find(Code::neutron_star) != nullptr};
    return result;
  }

  void take_row() {
    const double version = number("format_version").value_or(0);
    if (version > version_) {
      fail("format_version",
           "is newer than version " + std::to_string(version_) + ", which this release reads");
    }
    if (version < 1) fail("format_version", "is not a version");
    const Status status = this->status();
    if (follows_header()) index_.clear();
    Measurement whole = summary(status);
    const auto m_omega = number("m_omega");
    if (!m_omega && status == Status::ok) fail("m_omega", "is missing, but the status is ok");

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
    const bool is_first_K = status == Status::ok && (is_new || measurement.status != Status::ok);
    if (is_first_K && !has_column("gauge_correction")) {
      measurement.diagnostics.warn(
          Code::stored_without_gauge,
          "These rows have no gauge_correction: their errors lack the effect of the coordinates or of a "
          "finite radius, which can be many times larger. Measure the run again.");
    }
    if (status == Status::ok) measurement.status = Status::ok;
    if (!m_omega) return;
    measurement.points.push_back(point(*m_omega, status));
    measurement.points.back().e_kind = eccentricity_kind(measurement.wave_kind);
  }

  int version_;
  std::map<std::vector<std::string>, std::size_t> index_;
  std::vector<Measurement> measurements_;
};

}  // namespace periastron::detail::io
