// `periastron rank`, `fit` and `difference`: models against results, and one result against another.
#include <fmt/format.h>

#include <algorithm>

#include "in_order.hpp"
#include "measure_figure.hpp"
#include "model_curve.hpp"
#include "periastron/compare/table_one.hpp"
#include "periastron/io/comparison_tables.hpp"
#include "results.hpp"

namespace periastron::cli {
namespace {

/// What the three have in common: their results, fresh or stored.
class ComparingCommand : public Subcommand {
 protected:
  void define_inputs(CLI::App& app, bool with_table_one, const std::string& picture_help) {
    runs_.define(app, "A simulation's folder or file, or a CSV from `periastron measure --format csv`");
    if (with_table_one)
      app.add_flag("--table-one", table_one_, "Use the paper's Table I, alone or beside the runs");
    add_frequencies(app, at_, "By default, a grid over each run's range");
    add_plot(app, picture_, picture_help);
    add_format(app, format_);
    batch_.define(app);
    flags_.define(app);
  }

  std::vector<Analysis> read_results() {
    flags_.check();
    options_ = {Method::inspiral, at_.frequencies(flags_.mass.physical), flags_.inspiral, flags_.fit};
    const std::vector<RunTableRow> rows = runs_.rows();
    if (rows.empty() && !table_one_) throw UsageError("RUN is required. See the subcommand's --help.");
    std::vector<Analysis> all;
    std::size_t done = 0;
    for_each_in_order(
        rows.size(), batch_.jobs, [&](std::size_t i) { return analyses_of(rows[i], flags_, options_); },
        [&](std::vector<Analysis> found) {
          for (Analysis& analysis : found) {
            summary_.add(analysis.measurement.status);
            all.push_back(std::move(analysis));
          }
          show_progress(++done, rows.size(), batch_.quiet);
        });
    return all;
  }

  std::vector<Measurement> read_measured() {
    std::vector<Measurement> all = table_one_ ? as_measurements(table_one()) : std::vector<Measurement>();
    for (Analysis& analysis : read_results()) all.push_back(std::move(analysis.measurement));
    return all;
  }

  /// `refusal` is empty if there is a result.
  ExitStatus finish(const ResultTable& table, const std::string& refusal,
                    const std::string& heading = "") const {
    tell_diagnostics(batch_.quiet ? table.diagnostics.only(Severity::warning) : table.diagnostics);
    TableWriter writer(format_);
    writer.print_table(table, heading);
    if (!table.columns.empty()) writer.finish();
    if (!refusal.empty()) error(refusal);
    return std::max(summary_.exit_status(), refusal.empty() ? ExitStatus::done : ExitStatus::no_result);
  }

  /// Each point's distance from each model, in units of its error.
  void draw(const std::vector<Measurement>& runs, const std::vector<NamedModel>& models) const {
    if (!picture_) return;
    Panel panel = against_frequency(markup("(K_{conservative} − K_{model}) / error"));
    panel.zero_line = true;
    for (const NamedModel& model : models) {
      Series series = Series::points(model.name, {}, {}, panel.series.size(), panel.series.size());
      series.weight = 0.6;
      for (const Measurement& run : runs) {
        for (const ComparedPoint& point : compare(run, model).points) {
          series.x.push_back(point.sigmas ? point.m_omega : no_value);
          series.y.push_back(-point.sigmas.value_or(no_value));
        }
      }
      panel.series.push_back(std::move(series));
    }
    write_figure({{panel}, "The points of one run are correlated, and so move together."}, *picture_);
  }

  MeasureOptions options_;
  std::optional<std::string> picture_;

 private:
  RunList runs_;
  RunFlags flags_;
  BatchFlags batch_;
  FrequencyList at_;
  BatchSummary summary_;
  Format format_ = Format::table;
  bool table_one_ = false;
};

class RankCommand : public ComparingCommand {
 public:
  void define(CLI::App& app) override {
    add_models(app, "--model", models_, "The library's models to rank (by default, all)");
    add_model_tables(app, tables_);
    define_inputs(app, true, "Draw each point's distance from the three best models, and from yours");
  }

  ExitStatus run() override {
    if (models_.empty()) models_.assign(all_models.begin(), all_models.end());
    std::vector<NamedModel> models(models_.size());
    std::transform(models_.begin(), models_.end(), models.begin(), named_model);
    for (const ModelTable& table : tables_) models.push_back(table.model());
    const std::vector<Measurement> runs = read_measured();
    const Ranking ranking = rank(models, runs);
    if (ranking.models.front().points == 0)
      return finish({{}, {}, ranking.diagnostics}, "No model has a K where a run has a K_conservative.");
    const auto is_left_out = [&](const NamedModel& model) {
      const auto leaders = ranking.models.begin() +
                           std::min<std::ptrdiff_t>(3, static_cast<std::ptrdiff_t>(ranking.models.size()));
      const auto is_it = [&](const auto& other) { return other.name == model.name; };
      return std::none_of(ranking.models.begin(), leaders, is_it) &&
             std::none_of(tables_.begin(), tables_.end(), is_it);
    };
    models.erase(std::remove_if(models.begin(), models.end(), is_left_out), models.end());
    draw(runs, models);
    return finish(ranking_table(ranking), "");
  }

 private:
  std::vector<Model> models_;
  std::vector<ModelTable> tables_;
};

class FitCommand : public ComparingCommand {
 public:
  void define(CLI::App& app) override {
    add_model_tables(app, tables_);
    define_inputs(app, true, "Draw each point's distance from the fitted model");
  }

  ExitStatus run() override {
    if (tables_.size() != 1 || tables_[0].parameters.empty())
      throw UsageError("--model-table: give one table, with a column dK_NAME for each parameter");
    const ModelTable& table = tables_[0];
    const std::vector<Measurement> runs = read_measured();
    const ModelFit fit = fit_model(table.family, runs, std::vector<double>(table.parameters.size()));
    if (fit.status == Status::ok) draw(runs, {table.model(fit.parameters)});
    return finish(fit_table(fit, table.parameters), fit.reason);
  }

 private:
  std::vector<ModelTable> tables_;
};

class DifferenceCommand : public ComparingCommand {
 public:
  void define(CLI::App& app) override { define_inputs(app, false, "Draw the difference with its error"); }

  ExitStatus run() override {
    const std::vector<Analysis> runs = read_results();
    if (runs.size() != 2)
      throw UsageError(fmt::format("a difference needs two results, and there are {}", runs.size()));
    const Difference found = difference(runs[0], runs[1], options_.at);
    if (picture_ && found.status == Status::ok) {
      Series series = Series::error_bars("", {}, {}, {}, {}, black);
      for (const DifferencePoint& point : found.points) {
        if (!point.difference) continue;
        series.x.push_back(point.m_omega);
        series.y.push_back(point.difference->value);
        series.lower.push_back(point.difference->value - point.difference->error);
        series.upper.push_back(point.difference->value + point.difference->error);
      }
      Panel panel = against_frequency(
          "difference in K", shortened_name(found.other_run, 20) + " less " + shortened_name(found.run, 20));
      panel.series = {series};
      panel.zero_line = true;
      write_figure({{panel}, "At the same frequency and eccentricity. Bars are one standard deviation."},
                   *picture_);
    }
    return finish(difference_table(found), found.reason, found.other_run + " less " + found.run);
  }
};

const Registered<RankCommand> rank_command(
    "rank", "Rank models, yours too, against measurements or the paper's Table I",
    R"(  periastron rank measurements.csv --model-table mine.csv --plot rank.svg
  periastron rank --table-one --model pn-3.5,pn-4.5,best
chi_squared uses the covariance of each run's points, and leaves out the models' own uncertainties.)");

const Registered<FitCommand> fit_command("fit",
                                         "Fit the free parameters of a model of your own to measurements",
                                         R"(  periastron fit measurements.csv --model-table mine.csv
The table has the columns m_omega and K, and for each parameter a column dK_NAME: the change of K for a unit of
it. With the columns q, chi1 and chi2 it can hold several binaries.)");

const Registered<DifferenceCommand> difference_command(
    "difference", "Compare two runs at the same frequency and eccentricity",
    R"(  periastron difference SXS_BBH_2598 my_model.csv --plot difference.svg
`difference` is the second run's K less the first's, once the second is carried to the first's e.)");

}  // namespace
}  // namespace periastron::cli
