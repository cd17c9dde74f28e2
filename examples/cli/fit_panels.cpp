#include "fit_panels.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "model_curve.hpp"

namespace periastron::cli {

void add_fit_panels(Figure& figure, const std::vector<InspiralSample>& samples) {
  Series data = Series::points("data", {}, {}, grey);
  Series model = Series::line("fit", {}, {}, black);
  Series weighted = Series::line("", {}, {}, black);
  Series slighted = Series::line("given little weight", {}, {}, grey, 2);
  data.weight = 0.4;
  model.weight = weighted.weight = slighted.weight = 0.6;
  double largest_oscillation = 0;
  double largest_residual = 0;
  for (const InspiralSample& sample : samples) {
    if (std::isnan(sample.oscillation)) continue;
    const bool counts = sample.weight > 0.1;
    // A step of a third of an orbit is a gap in the run, which no line should bridge.
    if (!data.x.empty() && (sample.t - data.x.back()) * sample.omega_phi > 2) {
      data.x.push_back(sample.t);
      for (Series* series : {&data, &model, &weighted, &slighted}) series->y.push_back(no_value);
    }
    data.x.push_back(sample.t);
    data.y.push_back(sample.oscillation);
    model.y.push_back(sample.oscillation - sample.residual);
    weighted.y.push_back(counts ? sample.residual : no_value);
    slighted.y.push_back(counts ? no_value : sample.residual);
    largest_oscillation = std::max(largest_oscillation, std::abs(counts ? data.y.back() : model.y.back()));
    if (counts) largest_residual = std::max(largest_residual, std::abs(sample.residual));
  }
  model.x = weighted.x = slighted.x = data.x;

  const auto add = [&](const char* label, double largest, std::vector<Series> series) {
    Panel& panel = figure.panels.emplace_back();
    panel.height = 0.5;
    panel.x = {"time t / m", false, data.x.front(), data.x.back()};
    panel.y.label = markup(label);
    if (largest > 0) panel.y = {panel.y.label, false, -1.2 * largest, 1.2 * largest};
    panel.series = std::move(series);
  };
  // Where K is read from the periastra, there is no fit to the frequency.
  if (std::isnan(samples.back().residual)) return add("ln(Ω / Ω_φ)", largest_oscillation, {data});
  add("ln(Ω / Ω_φ)", largest_oscillation, {data, model});
  add("residual", largest_residual, {slighted, weighted});
}

}  // namespace periastron::cli
