#include "run_panels.hpp"

#include "model_curve.hpp"

namespace periastron::cli {
namespace {

void add_with_error(Series& series, double m_omega, const Estimate& value) {
  series.x.push_back(m_omega);
  series.y.push_back(value.value);
  series.lower.push_back(value.value - value.error);
  series.upper.push_back(value.value + value.error);
}

/// With the range of frequencies of the panels above it.
void add_below(Figure& figure, Panel panel) {
  panel.x = figure.panels.front().x;
  panel.height = 0.6;
  for (Series& series : panel.series) series.weight = series.kind == Series::Kind::points ? 0.7 : 1;
  figure.panels.push_back(std::move(panel));
}

}  // namespace

void add_precession_panel(Figure& figure, const Measurement& run) {
  Series measured = Series::error_bars("measured", {}, {}, {}, {}, black);
  Series theory = Series::line("best", {}, {}, model_colour(Model::best), model_dash(Model::best));
  for (const MeasuredPoint& point : run.points) {
    if (!point.m_omega_precession) continue;
    add_with_error(measured, point.m_omega, *point.m_omega_precession);
    if (!point.binary) continue;
    theory.x.push_back(point.m_omega);
    theory.y.push_back(predict(Model::best, *point.binary, {Frequency<>::from_m_omega(point.m_omega)})
                           .front()
                           .m_omega_precession.value_or(no_value));
  }
  Panel panel = against_frequency(markup("precession mΩ_{prec}"));
  panel.series = {theory, measured};
  add_below(figure, panel);
}

void add_convergence_panels(Figure& figure, const Analysis& analysis) {
  if (analysis.lower_resolutions.empty()) return;
  const std::vector<Measurement> levels = report_resolutions(analysis);
  const Measurement& first = levels.front();
  Panel advance = against_frequency("K less the highest's"), eccentricity = against_frequency("e");
  advance.zero_line = true;
  for (std::size_t k = 0; k < levels.size(); ++k) {
    const std::string name = levels[k].resolution.empty() ? "highest" : levels[k].resolution;
    Series K = Series::error_bars(name, {}, {}, {}, {}, k == 0 ? black : k, k), e = K;
    for (std::size_t i = 0; i < first.points.size(); ++i) {
      const MeasuredPoint& point = levels[k].points[i];
      if (!point.K || !first.points[i].K || point.e_kind != first.points[i].e_kind) continue;
      add_with_error(K, point.m_omega, {point.K->value - first.points[i].K->value, point.K->error});
      add_with_error(e, point.m_omega, {point.e.value_or(no_value), point.e_err.value_or(0)});
    }
    advance.series.push_back(K);
    eccentricity.series.push_back(e);
  }
  add_below(figure, advance);
  add_below(figure, eccentricity);
}

}  // namespace periastron::cli
