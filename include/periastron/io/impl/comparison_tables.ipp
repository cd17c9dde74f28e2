#pragma once

#include <cmath>

#include "periastron/core/detail/config.hpp"
#include "periastron/io/comparison_tables.hpp"

namespace periastron {

PERIASTRON_INLINE ResultTable ranking_table(const Ranking& ranking) {
  ResultTable table;
  table.diagnostics = ranking.diagnostics;
  for (const RankedModel& model : ranking.models) {
    const double has_values = model.points > 0 ? 1 : NAN;
    table.add_row();
    table.text("model", model.name, true);
    table.number("chi_squared", has_values * model.chi_squared, ".4g");
    table.number("degrees_of_freedom", model.degrees_of_freedom, ".0f");
    table.number("points", model.points, ".0f");
    table.number("refused", model.refused, ".0f");
    table.number("rms", has_values * model.rms, ".1e");
    table.number("worst", has_values * model.worst, ".1e");
  }
  return table;
}

PERIASTRON_INLINE ResultTable fit_table(const ModelFit& fit, const std::vector<std::string>& names) {
  ResultTable table;
  table.diagnostics = fit.diagnostics;
  for (std::size_t i = 0; i < fit.parameters.size(); ++i) {
    table.add_row();
    table.text("parameter", names.at(i), true);
    table.estimate("value", Estimate{fit.parameters[i], fit.errors[i]}, ".6g");
    table.number("chi_squared", fit.chi_squared, ".4g");
    table.number("degrees_of_freedom", fit.degrees_of_freedom, ".0f");
    for (std::size_t k = 0; k < fit.parameters.size(); ++k)
      table.number("cov_" + names.at(k), fit.covariance[i][k]);
  }
  return table;
}

PERIASTRON_INLINE ResultTable difference_table(const Difference& difference) {
  ResultTable table;
  table.diagnostics = difference.diagnostics;
  for (const DifferencePoint& point :
       difference.points.empty() ? std::vector<DifferencePoint>{{NAN}} : difference.points) {
    const Estimate change = point.difference.value_or(Estimate{NAN, NAN});
    const bool lacks_it = difference.status == Status::ok && !point.difference;
    table.add_row();
    table.text("run", difference.run);
    table.text("other_run", difference.other_run);
    table.number("m_omega", point.m_omega, ".6g");
    table.number("e", point.e, ".2e");
    table.number("other_e", point.other_e, ".2e");
    table.number("K", point.K, ".6f");
    table.number("other_K", point.K.value_or(NAN) + change.value, ".6f");
    table.estimate("difference", point.difference, "+.2e");
    table.number("sigmas", change.value / change.error, "+.1f");
    table.text("status", to_string(lacks_it ? Status::outside_range : difference.status), true);
    table.text("reason", difference.reason);
    table.warnings("warning", difference.diagnostics);
    table.warnings("warning_codes", difference.diagnostics);
  }
  return table;
}

}  // namespace periastron
