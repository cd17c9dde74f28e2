#include "measure_figure.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <string>

#include "console.hpp"
#include "measurement_table.hpp"
#include "model_curve.hpp"
#include "options.hpp"

namespace periastron::cli {
namespace {

/// The end of a long name, which is where paths differ.
std::string shortened_name(const std::string& name, std::size_t most) {
  std::string text = printable(name);
  if (count_characters(text) <= most) return text;
  std::size_t start = 0;
  while (count_characters(std::string_view(text).substr(start)) >= most) ++start;
  while ((static_cast<unsigned char>(text[start]) & 0xc0U) == 0x80) ++start;
  return "…" + text.substr(start);
}

std::string title_of_run(const Measurement& run) {
  return shortened_name(run.run, 40) + (run.binary ? ":  " + binary_in_words(*run.binary) : "");
}

/// One value from each point of a run.
template <class Value>
Series::Values along_run(const Measurement& run, const Value& value) {
  Series::Values values;
  for (const MeasuredPoint& point : run.points) values.push_back(point.K ? value(point) : no_value);
  return values;
}

Series::Values frequencies_of_run(const Measurement& run) {
  return along_run(run, [](const MeasuredPoint& p) { return p.m_omega; });
}

void draw_measured_K(Panel& panel, const Measurement& run, const std::string& label, std::size_t colour) {
  const auto x = frequencies_of_run(run);
  const auto lower = along_run(run, [](const MeasuredPoint& p) { return p.K->value - p.K->error; });
  const auto upper = along_run(run, [](const MeasuredPoint& p) { return p.K->value + p.K->error; });
  const auto K = along_run(run, [](const MeasuredPoint& p) { return p.K->value; });
  panel.series.push_back(Series::band("", x, lower, upper, colour));
  panel.series.push_back(Series::error_bars(label, x, K, lower, upper, colour, colour == black ? 0 : colour));
  panel.series.back().weight = 0.7;
}

/// With several runs, the colours tell the runs apart, and the dashes the models.
std::size_t model_colour(std::size_t index, bool run_is_alone) { return run_is_alone ? index : grey; }

Panel advance_panel(const std::vector<Analysis>& runs, const std::vector<Model>& models) {
  const bool alone = runs.size() == 1;
  Panel panel = against_frequency(advance_label());
  if (alone) panel.title = title_of_run(runs.front().measurement);

  for (std::size_t m = 0; m < models.size(); ++m) {
    bool is_in_legend = false;
    for (const Analysis& analysis : runs) {
      const Measurement& run = analysis.measurement;
      if (!run.binary) continue;
      const auto frequencies = frequencies_to_draw(run.points.front().m_omega, run.points.back().m_omega);
      ModelCurve(models[m], *run.binary, frequencies).draw(panel, model_colour(m, alone), m);
      if (std::exchange(is_in_legend, true)) panel.series.back().label = "";
    }
  }
  for (std::size_t i = 0; i < runs.size(); ++i) {
    const Measurement& run = runs[i].measurement;
    draw_measured_K(panel, run, alone ? "measured" : shortened_name(run.run, 30), alone ? black : i);
  }
  return panel;
}

/// The differences that are too small to see beside K itself.
Panel difference_panel(const Measurement& run, const std::vector<Model>& models, bool alone) {
  const bool is_corrected = std::any_of(run.points.begin(), run.points.end(),
                                        [](const MeasuredPoint& p) { return p.K_conservative.has_value(); });
  const auto relative = [&](const auto& value) {
    return along_run(run, [&](const MeasuredPoint& p) {
      return is_corrected && !p.K_conservative ? no_value : 100 * (value(p) / K_to_compare(p)->value - 1);
    });
  };
  const auto band_of = [&](const Text& label, const auto& estimate, std::size_t colour) {
    return Series::band(
        label, frequencies_of_run(run),
        relative([&](const MeasuredPoint& p) { return estimate(p)->value - estimate(p)->error; }),
        relative([&](const MeasuredPoint& p) { return estimate(p)->value + estimate(p)->error; }), colour);
  };

  Panel panel =
      against_frequency(markup(is_corrected ? "K / K_{conservative} − 1  (%)" : "K / K_{measured} − 1  (%)"));
  panel.height = 0.7;
  panel.zero_line = true;
  panel.series.push_back(
      band_of(markup(is_corrected ? "K_{conservative} ± error" : "measured ± error"), K_to_compare, grey));
  if (is_corrected) {
    panel.series.push_back(Series::points("measured", frequencies_of_run(run),
                                          relative([](const MeasuredPoint& p) { return p.K->value; }),
                                          black));
    panel.series.back().weight = 0.7;
  }
  for (std::size_t m = 0; m < models.size() && run.binary; ++m) {
    const ModelCurve curve(models[m], *run.binary, frequencies_of(run));
    const auto model_K = [&](const MeasuredPoint& p) {
      return curve.points[static_cast<std::size_t>(&p - run.points.data())].K;
    };
    panel.series.push_back(Series::line(to_string(models[m]), frequencies_of_run(run), relative(model_K),
                                        model_colour(m, alone), m));
  }
  return panel;
}

/// The oscillation with its fit, and the residuals, scaled to the samples that the fit gives weight to.
void add_fit_panels(Figure& figure, const InspiralFit& fit) {
  Series data = Series::points("data", {}, {}, grey);
  Series model = Series::line("fit", {}, {}, 0);
  Series weighted = Series::line("residual", {}, {}, black);
  Series slighted = Series::line("given little weight", {}, {}, 1, 2);
  data.weight = 0.4;
  model.weight = weighted.weight = slighted.weight = 0.6;
  double largest_oscillation = 0;
  double largest_residual = 0;
  for (const InspiralSample& sample : fit.samples) {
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
    panel.height = 0.55;
    panel.x = {"time t / m", false, data.x.front(), data.x.back()};
    panel.y.label = markup(label);
    if (largest > 0) panel.y = {panel.y.label, false, -1.2 * largest, 1.2 * largest};
    panel.series = std::move(series);
  };
  add("ln(Ω / Ω_φ)", largest_oscillation, {data, model});
  add("residual in ln Ω", largest_residual, {slighted, weighted});
}

}  // namespace

Figure measure_figure(std::vector<Analysis> runs, const std::vector<Model>& models) {
  for (Analysis& run : runs) {
    std::sort(run.measurement.points.begin(), run.measurement.points.end(),
              [](const MeasuredPoint& a, const MeasuredPoint& b) { return a.m_omega < b.m_omega; });
  }
  Figure figure{{advance_panel(runs, models)}, {}};
  for (const Analysis& run : runs) {
    figure.panels.push_back(difference_panel(run.measurement, models, runs.size() == 1));
    if (runs.size() > 1) figure.panels.back().title = title_of_run(run.measurement);
  }
  if (runs.size() == 1 && runs.front().fit) add_fit_panels(figure, *runs.front().fit);
  figure.caption = runs.front().measurement.method == Method::inspiral
                       ? "K from one fit to the whole inspiral. Bars and bands are one standard deviation."
                       : "K from fits in windows, extrapolated to zero width. Bars and bands are its error.";
  return figure;
}

}  // namespace periastron::cli
