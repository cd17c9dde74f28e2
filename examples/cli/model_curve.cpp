#include "model_curve.hpp"

#include <fmt/format.h>

#include <array>
#include <set>

#include "periastron/core/frequency_grid.hpp"

namespace periastron::cli {

ModelCurve::ModelCurve(Model of_model, const std::vector<PredictedPoint>& predicted) : model(of_model) {
  std::set<PredictionStatus> reported = {PredictionStatus::ok};
  for (const PredictedPoint& p : predicted) {
    points.push_back({p.m_omega, p.K.value_or(no_value), p.K_minus_1.value_or(no_value),
                      p.W.value_or(no_value), p.K_err.value_or(no_value), to_string(p.status),
                      p.m_omega_precession.value_or(no_value)});
    if (!reported.insert(p.status).second) continue;
    warnings.push_back(to_string(model) +
                       (p.K ? fmt::format(" is extrapolating at {:.6g}: {}", p.m_omega, p.reason)
                            : " has no K: " + p.reason));
  }
}

void ModelCurve::draw(Panel& panel) const {
  Series line = Series::line(to_string(model), {}, {}, model_colour(model), model_dash(model));
  Series band = Series::band("", {}, {}, {}, model_colour(model));
  for (const ModelPoint& point : points) {
    line.x.push_back(point.m_omega);
    line.y.push_back(point.K);
    if (!(point.K_err >= 0)) continue;
    band.x.push_back(point.m_omega);
    band.lower.push_back(point.K - point.K_err);
    band.upper.push_back(point.K + point.K_err);
  }
  panel.series.push_back(std::move(band));
  panel.series.push_back(std::move(line));
}

void ModelCurve::draw_against(const ModelCurve& reference, Panel& panel) const {
  ModelCurve relative = *this;
  for (std::size_t i = 0; i < points.size(); ++i) {
    const ModelPoint& unit = reference.points.at(i);
    relative.points[i].K = 100 * (points[i].K_minus_1 - unit.K_minus_1) / unit.K;
    relative.points[i].K_err *= 100 / unit.K;
  }
  relative.draw(panel);
}

std::size_t model_colour(Model model) {
  // The models that are drawn most take the first, clearest colours.
  constexpr std::array<std::size_t, all_models.size()> colours = {11, 4, 10, 9, 1, 6, 3, 8, 2, 5, 7, 0, 12};
  return colours.at(static_cast<std::size_t>(model));
}

std::size_t model_dash(Model model) { return model_colour(model) % 8 + (model_colour(model) > 7 ? 1 : 0); }

Panel against_best(const std::string& quantity) {
  Panel panel = against_frequency(markup(quantity + " / K_{best} − 1  (%)"));
  panel.zero_line = true;
  return panel;
}

std::vector<Frequency<>> frequencies_to_draw(double lowest_m_omega, double highest_m_omega) {
  return even_frequencies(lowest_m_omega, highest_m_omega, 201);
}

}  // namespace periastron::cli
