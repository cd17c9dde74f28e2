#include "measure_figure.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <string>

#include "console.hpp"
#include "fit_panels.hpp"
#include "model_curve.hpp"
#include "options.hpp"
#include "run_panels.hpp"

namespace periastron::cli {
namespace {

std::string title_of_run(const Measurement& run) {
  return shortened_name(run.run, 40) + (run.binary ? ": " + binary_in_symbols(*run.binary) : "");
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

/// How one run looks, in every panel.
struct RunStyle {
  std::string label;
  std::size_t colour = black;
  std::size_t marker = 0;
};

/// A single run is black. Several take the colours that no model of the figure has.
std::vector<RunStyle> run_styles(const std::vector<Analysis>& runs, const std::vector<Model>& models) {
  if (runs.size() == 1) return {{"measured"}};
  std::vector<std::size_t> colours;
  for (std::size_t colour = 1; colour < all_models.size(); ++colour) {
    const auto has_it = [&](Model model) { return model_colour(model) == colour; };
    if (std::none_of(models.begin(), models.end(), has_it)) colours.push_back(colour);
  }
  colours.insert(colours.end(), {black, grey});
  std::vector<RunStyle> styles;
  styles.reserve(runs.size());
  for (std::size_t i = 0; i < runs.size(); ++i) {
    styles.push_back({shortened_name(runs[i].measurement.run, 24), colours[i % colours.size()], i});
  }
  return styles;
}

/// `estimate` gives a point's value and error.
template <class EstimateOf>
Series run_with_errors(const Measurement& run, const RunStyle& style, const EstimateOf& estimate) {
  const auto shifted = [&](double errors) {
    return along_run(run,
                     [&](const MeasuredPoint& p) { return estimate(p).value + errors * estimate(p).error; });
  };
  Series series = Series::error_bars(style.label, frequencies_of_run(run), shifted(0), shifted(-1),
                                     shifted(1), style.colour, style.marker);
  series.weight = 0.7;
  return series;
}

bool is_corrected(const Measurement& run) {
  return std::any_of(run.points.begin(), run.points.end(),
                     [](const MeasuredPoint& p) { return p.K_conservative || p.K_eccentric(); });
}

/// The models in both panels, once for each binary, over the span of its runs.
void draw_models_of_runs(const std::vector<Analysis>& runs, const std::vector<Model>& models, Panel& advance,
                         Panel& difference) {
  struct Span {
    TiltedBinary binary;
    double lowest, highest;
  };
  std::map<std::string, Span> spans;
  for (const Analysis& analysis : runs) {
    const Measurement& run = analysis.measurement;
    if (!run.binary) continue;
    const TiltedBinary binary = TiltedBinary(*run.binary).with_stars(run.stars);
    Span& span = spans.emplace(binary_in_symbols(*run.binary), Span{binary, HUGE_VAL, 0}).first->second;
    span = {span.binary, std::min(span.lowest, run.points.front().m_omega),
            std::max(span.highest, run.points.back().m_omega)};
  }
  for (const auto& [name, span] : spans) {
    const auto frequencies = frequencies_to_draw(span.lowest, span.highest);
    const ModelCurve reference(Model::best, span.binary, frequencies);
    reference.draw_against(reference, difference);
    for (const Model model : models) {
      const ModelCurve curve(model, span.binary, frequencies);
      curve.draw(advance);
      if (model != Model::best) curve.draw_against(reference, difference);
    }
  }
}

/// A model at the points of one run, where it has no curve of its own: a user's, or that of a precessing run.
void draw_at_points(const Comparison& model, const Comparison& reference, std::size_t colour,
                    std::size_t dash, Panel& advance, Panel& difference) {
  Series line = Series::line(model.name, {}, {}, colour, dash), relative = line;
  Series band = Series::band("", {}, {}, {}, colour);
  for (std::size_t i = 0; i < model.points.size(); ++i) {
    const double K = model.points[i].K.value_or(no_value), unit = reference.points[i].K.value_or(no_value);
    const double width = 100 * model.points[i].K_err.value_or(no_value) / unit;
    line.x.push_back(model.points[i].m_omega);
    line.y.push_back(K);
    relative.y.push_back(100 * (K / unit - 1));
    band.lower.push_back(relative.y.back() - width);
    band.upper.push_back(relative.y.back() + width);
  }
  band.x = relative.x = line.x;
  advance.series.push_back(line);
  difference.series.insert(difference.series.end(), {band, relative});
}

/// A model at the run's own e, which is the one to set against its K as measured.
void draw_at_own_e(const Comparison& model, std::size_t colour, Panel& advance) {
  Series line = Series::line(model.name + " at the run's e", {}, {}, colour, 2);
  Series band = Series::band("", {}, {}, {}, colour);
  for (const ComparedPoint& point : model.points) {
    if (!point.K_at_e) continue;
    line.x.push_back(point.m_omega);
    line.y.push_back(*point.K_at_e);
    if (!point.K_at_e_err) continue;
    band.x.push_back(point.m_omega);
    band.lower.push_back(*point.K_at_e - *point.K_at_e_err);
    band.upper.push_back(*point.K_at_e + *point.K_at_e_err);
  }
  if (!line.x.empty()) advance.series.insert(advance.series.end(), {band, line});
}

/// The points that have no circular limit, against `best` at their own e. Its uncertainty is in their bars.
void draw_without_limit(const Measurement& run, const Comparison& reference, RunStyle style,
                        Panel& difference) {
  bool has_any = false;
  style = {"K_eccentric, against best at its e", style.colour == black ? grey : style.colour,
           style.marker + 1};
  const Series series = run_with_errors(run, style, [&](const MeasuredPoint& p) {
    const ComparedPoint& best = reference.points[static_cast<std::size_t>(&p - run.points.data())];
    const std::optional<Estimate> K = p.K_eccentric();
    if (p.K_conservative || !K || !best.K_at_e) return Estimate{no_value, no_value};
    has_any = true;
    return Estimate{100 * (K->value / *best.K_at_e - 1),
                    100 * std::hypot(K->error, best.K_at_e_err.value_or(0)) / *best.K_at_e};
  });
  if (has_any) difference.series.push_back(series);
}

/// K as measured, and below it what is too small to see there: K_conservative against the models.
std::vector<Panel> advance_panels(const std::vector<Analysis>& runs, const std::vector<Model>& models,
                                  const std::vector<NamedModel>& own_models) {
  const bool corrected = std::any_of(runs.begin(), runs.end(),
                                     [](const Analysis& run) { return is_corrected(run.measurement); });
  Panel advance =
      against_frequency(advance_label(), runs.size() == 1 ? title_of_run(runs.front().measurement) : "");
  Panel difference = against_best(corrected ? "K_{conservative}" : "K_{uncorrected}");
  difference.height = 0.9;
  draw_models_of_runs(runs, models, advance, difference);

  const std::vector<RunStyle> styles = run_styles(runs, models);
  for (std::size_t i = 0; i < runs.size(); ++i) {
    const Measurement& run = runs[i].measurement;
    const Comparison reference = compare(run, Model::best);
    for (const Model model : models)
      draw_at_own_e(model == Model::best ? reference : compare(run, model), model_colour(model), advance);
    advance.series.push_back(run_with_errors(run, styles[i], [](const MeasuredPoint& p) { return *p.K; }));
    draw_without_limit(run, reference, styles[i], difference);
    for (const Model model : run.is_precessing ? models : std::vector<Model>())
      draw_at_points(compare(run, model), reference, model_colour(model), model_dash(model), advance,
                     difference);
    for (std::size_t k = 0; k < own_models.size(); ++k)
      draw_at_points(compare(run, own_models[k]), reference, k == 0 ? grey : all_models.size() - k, 3 + k,
                     advance, difference);
    difference.series.push_back(run_with_errors(run, styles[i], [&](const MeasuredPoint& p) {
      const Estimate K = (corrected ? p.K_conservative : p.K).value_or(Estimate{no_value, no_value});
      const double unit =
          reference.points[static_cast<std::size_t>(&p - run.points.data())].K.value_or(no_value);
      return Estimate{100 * (K.value / unit - 1), 100 * K.error / unit};
    }));
  }
  const auto [lowest, highest] = extent_of_x(advance);
  const double margin = 0.02 * highest;
  advance.x.min = difference.x.min = lowest - margin;
  advance.x.max = difference.x.max = highest + margin;
  return {advance, difference};
}

}  // namespace

Figure measure_figure(std::vector<Analysis> runs, const std::vector<Model>& models,
                      const std::vector<NamedModel>& own_models) {
  for (Analysis& run : runs) {
    std::sort(run.measurement.points.begin(), run.measurement.points.end(),
              [](const MeasuredPoint& a, const MeasuredPoint& b) { return a.m_omega < b.m_omega; });
  }
  Figure figure{advance_panels(runs, models, own_models), {}};
  if (runs.size() == 1) {
    add_precession_panel(figure, runs.front().measurement);
    add_convergence_panels(figure, runs.front());
  }
  if (runs.size() == 1 && runs.front().fit) add_fit_panels(figure, runs.front().fit->samples);
  figure.caption = runs.front().measurement.method == Method::inspiral
                       ? "K from one fit to the whole inspiral. Bars and bands are one standard deviation."
                       : "K from fits in windows, extrapolated to zero width. Bars and bands are its error.";
  return figure;
}

}  // namespace periastron::cli
