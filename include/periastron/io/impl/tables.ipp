#pragma once

#include <array>
#include <cmath>

#include "periastron/compare/self_force_second_order.hpp"
#include "periastron/core/detail/angles.hpp"
#include "periastron/core/detail/config.hpp"
#include "periastron/io/detail/text/fields.hpp"
#include "periastron/io/tables.hpp"
#include "periastron/measure/detail/combine/error_parts.hpp"

namespace periastron {

namespace detail {

/// A Binary holds m1/m and m2/m, so the last bit of their ratio is only rounding.
inline double rounded_mass_ratio(const Binary<>& binary) {
  const std::string text = to_text(binary.mass_ratio(), 15);
  return io::parse_number(text, '.').value_or(binary.mass_ratio());
}

inline void add_binary_cells(ResultTable& table, const std::optional<Binary<>>& binary) {
  table.number("q", binary ? rounded_mass_ratio(*binary) : NAN);
  table.number("chi1", binary ? binary->chi1() : NAN);
  table.number("chi2", binary ? binary->chi2() : NAN);
}

/// They are empty for a black hole.
inline void add_star_cells(ResultTable& table, char body, const Star& star) {
  table.number(std::string("lambda") + body, star.is_black_hole() ? NAN : star.lambda);
  table.number(std::string("quadrupole") + body, star.is_black_hole() ? NAN : star.quadrupole);
  table.number(std::string("f_mode") + body, star.m_omega_f);
}

inline ResultTable self_force_columns() {
  return {{{"kind", true, "s"},      {"name", true, "s"},         {"q", false, ".4g"},
           {"chi1", false, ".3f"},   {"chi2", false, ".3f"},      {"m_omega", false, ".5f"},
           {"W1", false, ".6f"},     {"W1_err", false, ".1e"},    {"truncation", false, ".1e"},
           {"W_GSF", false, ".6f"},  {"W_GSF_err", false, ".1e"}, {"W2", false, ".5f"},
           {"W2_err", false, ".1e"}, {"W2_4pn", false, ".5f"},    {"from", true, "s"},
           {"status", true, "s"},    {"value", false, ".7g"},     {"cov_c1", false, ".6g"},
           {"cov_c2", false, ".6g"}, {"cov_c3", false, ".6g"},    {"warning", true, "s"}}};
}

}  // namespace detail

PERIASTRON_INLINE ResultTable measurement_table(const Measurement& measurement,
                                                const std::vector<Model>& models) {
  std::vector<Comparison> comparisons;
  comparisons.reserve(models.size());
  for (const Model model : models) comparisons.push_back(compare(measurement, model));
  return compared_table(measurement, comparisons);
}

PERIASTRON_INLINE ResultTable compared_table(const Measurement& measurement,
                                             const std::vector<Comparison>& comparisons) {
  ResultTable table;
  for (const Comparison& model : comparisons) table.diagnostics.merge(model.diagnostics);
  const Diagnostics diagnostics = detail::diagnostics_of(measurement);
  const bool has_points = !measurement.points.empty();
  for (std::size_t i = 0; i < std::max<std::size_t>(measurement.points.size(), 1); ++i) {
    const MeasuredPoint& point = has_points ? measurement.points[i] : MeasuredPoint();
    const auto compared = [&](const Comparison& model) {
      return has_points ? model.points[i] : ComparedPoint();
    };
    table.add_row();
    table.text("run", measurement.run);
    table.number("m_omega", has_points ? point.m_omega : NAN, ".6g");
    table.estimate("K", point.K, ".6f");
    table.number("e", point.e, ".2e");
    table.text("status", to_string(measurement.status == Status::ok ? point.status : measurement.status),
               true);
    table.estimate("K_conservative", point.K_conservative, ".6f");
    table.estimate("eccentricity_correction", point.eccentricity_correction);
    table.estimate("radiation_correction", point.radiation_correction);
    detail::add_binary_cells(table, point.binary ? point.binary->aligned() : measurement.binary);
    table.text("method", to_string(measurement.method));
    table.text("reason", measurement.reason);
    table.number("format_version", measurement_csv_version);
    for (const Comparison& model : comparisons) {
      table.number("K_" + model.name, compared(model).K, ".6f");
      table.number("diff_" + model.name, compared(model).diff, "+.1e");
    }
    table.text("source", measurement.source ? to_string(*measurement.source) : "");
    table.number("total_mass", measurement.total_mass);
    table.warnings("warning", diagnostics);
    table.estimate("gauge_correction", point.gauge_correction);
    table.number("resolution_err", point.resolution_err, ".1e");
    table.number("e_err", point.e_err);
    table.number("mean_anomaly", point.mean_anomaly);
    table.text("wave_kind", measurement.wave_kind ? to_string(*measurement.wave_kind) : "");
    for (const Comparison& model : comparisons) {
      table.number("K_" + model.name + "_err", compared(model).K_err, ".1e");
      table.number("sigmas_" + model.name, compared(model).sigmas, "+.1f");
    }
    table.warnings("warning_codes", diagnostics);
    table.number("radial_phase", point.radial_phase);
    table.estimate("e_gw", point.e_gw);
    table.number("extrapolation_err", point.extrapolation_err, ".1e");
    table.number("chi_in_plane", point.chi_in_plane, ".3f");
    table.estimate("m_omega_precession", point.m_omega_precession, ".4e");
    table.text("e_kind", point.e ? to_string(point.e_kind) : "");
    table.text("spins", measurement.is_precessing ? "precessing" : measurement.binary ? "aligned" : "");
    table.number("chi1_in_plane", point.binary ? point.binary->in_plane_chi1() : NAN);
    table.number("chi2_in_plane", point.binary ? point.binary->in_plane_chi2() : NAN);
    table.text("resolution", measurement.resolution);
    table.number("shared_err", point.K_conservative ? detail::ErrorParts(point).shared() : NAN);
    table.number("coordinates_err", point.coordinates_err);
    std::string terms;
    for (const double term : point.fit_terms)
      terms.append(terms.empty() ? "[" : " ").append(csv_number(term));
    table.text("fit_terms", terms.empty() ? "" : terms + "]");
    // At a terminal it is shown only where it stands in for K_conservative.
    const auto lacks_limit = [](const MeasuredPoint& p) { return !p.K_conservative && p.K_eccentric(); };
    if (std::any_of(measurement.points.begin(), measurement.points.end(), lacks_limit)) {
      table.estimate("K_eccentric", point.K_eccentric(), ".6f");
    } else {
      table.estimate("K_eccentric", point.K_eccentric());
    }
    for (const Comparison& model : comparisons) {
      table.number("K_" + model.name + "_at_e", compared(model).K_at_e, ".6f");
      table.number("K_" + model.name + "_at_e_err", compared(model).K_at_e_err, ".1e");
      table.number("sigmas_" + model.name + "_at_e", compared(model).sigmas_at_e);
    }
    detail::add_star_cells(table, '1', measurement.stars.star1);
    detail::add_star_cells(table, '2', measurement.stars.star2);
  }
  return table;
}

PERIASTRON_INLINE ResultTable convergence_table(const std::vector<Measurement>& resolutions) {
  ResultTable table;
  for (const Measurement& level : resolutions) {
    for (std::size_t i = 0; i < std::max<std::size_t>(level.points.size(), 1); ++i) {
      const MeasuredPoint none{NAN, level.status, {}, {}, {}, {}, {}};
      const MeasuredPoint& point = level.points.empty() ? none : level.points[i];
      const MeasuredPoint* const first = detail::point_at(resolutions.front(), point.m_omega);
      const bool is_alike = first != nullptr && first->K && point.K && first->e_kind == point.e_kind;
      table.add_row();
      table.text("run", level.run);
      table.text("resolution", level.resolution, true);
      table.number("m_omega", point.m_omega, ".6g");
      table.estimate("K", point.K, ".6f");
      table.number("e", point.e, ".3e");
      table.number("e_err", point.e_err, ".1e");
      table.text("status", to_string(point.status), true);
      table.estimate("K_conservative", point.K_conservative, ".6f");
      table.number("K_change", is_alike ? point.K->value - first->K->value : NAN, "+.1e");
      table.text("source", level.source ? to_string(*level.source) : "");
    }
  }
  return table;
}

PERIASTRON_INLINE ResultTable eccentricity_table(const EccentricityResult& result) {
  const auto* excision = result.next ? std::get_if<ExcisionData>(&*result.next) : nullptr;
  const auto* punctures = result.next ? std::get_if<PunctureData>(&*result.next) : nullptr;
  const Diagnostics diagnostics = detail::diagnostics_of(result).only(Severity::warning);
  ResultTable table;
  for (const EccentricityPoint& point : result.points.empty()
                                            ? std::vector<EccentricityPoint>{{result.status, result.reason}}
                                            : result.points) {
    table.add_row();
    table.text("run", result.run);
    table.number("t", point.t, ".6g");
    table.number("m_omega", point.m_omega, ".6g");
    table.estimate("e", point.e, "#.5g");
    table.estimate("mean_anomaly", point.mean_anomaly, ".4f");
    table.text("status", to_string(point.status), true);
    table.number("next_omega0", excision != nullptr ? excision->omega0 : NAN);
    table.number("next_adot0", excision != nullptr ? excision->adot0 : NAN);
    table.number("next_p_t", punctures != nullptr ? punctures->p_t : NAN);
    table.number("next_p_r", punctures != nullptr ? punctures->p_r : NAN);
    table.number("e_bound", point.e_bound, ".1e");
    table.estimate("e_gw", point.e_gw, "#.5g");
    table.estimate("radial_phase", point.radial_phase);
    table.estimate("K", point.K);
    table.text("source", result.method ? to_string(result.source) : "");
    table.text("method", result.method ? to_string(*result.method) : "");
    table.text("reason", point.reason);
    table.warnings("warning", diagnostics);
    table.warnings("warning_codes", diagnostics);
    table.number("resolution_err", point.resolution_err, ".1e");
    table.text("e_kind", point.e ? to_string(result.e_kind) : "");
  }
  return table;
}

PERIASTRON_INLINE ResultTable sample_table(const Analysis& analysis) {
  ResultTable table{{{"run", true},
                     {"t"},
                     {"m_omega_data"},
                     {"m_omega_fit"},
                     {"residual"},
                     {"weight"},
                     {"m_omega"},
                     {"e"},
                     {"mean_anomaly"}}};
  if (!analysis.fit) return table;
  for (const InspiralSample& sample : analysis.fit->samples) {
    if (std::isnan(sample.oscillation)) continue;
    const double data = sample.omega_phi * std::exp(sample.oscillation);
    table.rows.push_back({analysis.summary.run, sample.t * analysis.inspiral.total_mass, data,
                          data * std::exp(-sample.residual), sample.residual, sample.weight, sample.omega_phi,
                          sample.e, detail::wrapped_positive(sample.radial_phase)});
  }
  return table;
}

PERIASTRON_INLINE ResultTable self_force_table(const std::vector<SelfForceCurve>& curves) {
  ResultTable table = detail::self_force_columns();
  for (const SelfForceCurve& curve : curves) {
    const std::vector<SecondOrderPoint> second = second_order_term(curve).points;
    for (std::size_t i = 0; i < curve.points.size(); ++i) {
      table.add_row();
      table.text("kind", "data");
      table.text("name", curve.name);
      detail::add_binary_cells(table, curve.binary);
      table.number("m_omega", curve.points[i].m_omega);
      table.estimate("W1", curve.points[i].W1);
      table.text("from", curve.source == SelfForceSource::K_conservative ? "K_conservative" : "K");
      table.warnings("warning", detail::matching({}, {}, curve.warnings));
      if (i >= second.size()) continue;
      table.estimate("W2", second[i].W2);
      table.number("W2_4pn", second[i].W2_4pn);
    }
  }
  return table;
}

PERIASTRON_INLINE ResultTable self_force_table(const std::string& name, const FittedW1& fitted,
                                               const std::vector<Frequency<>>& at) {
  ResultTable table = detail::self_force_columns();
  for (const Frequency<>& frequency : at) {
    const bool covered = fitted.curve.covers(frequency);
    table.add_row();
    table.text("kind", "fit");
    table.text("name", name);
    table.number("m_omega", frequency.m_omega());
    table.text("status", to_string(covered ? Status::ok : Status::outside_range));
    if (!covered) continue;
    table.estimate("W1", fitted.W1(frequency));
    table.number("truncation", fitted.truncation(frequency));
    table.estimate("W_GSF", fitted.W_GSF(frequency));
  }
  return table;
}

PERIASTRON_INLINE ResultTable self_force_table(const std::string& name, const FittedW1& fitted) {
  ResultTable table = detail::self_force_columns();
  const std::array<double, 3> values = {fitted.curve.c1, fitted.curve.c2, fitted.curve.c3};
  for (std::size_t i = 0; i < values.size(); ++i) {
    table.add_row();
    table.text("kind", "c" + std::to_string(i + 1));
    table.text("name", name);
    table.number("value", values[i]);
    for (std::size_t k = 0; k < values.size(); ++k)
      table.number("cov_c" + std::to_string(k + 1), fitted.covariance[i][k]);
  }
  return table;
}

}  // namespace periastron
