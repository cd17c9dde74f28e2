// `periastron measure`: K of simulations, one run after another or all together.
#include "periastron/measure/measure.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "command.hpp"
#include "console.hpp"
#include "in_order.hpp"
#include "measure_figure.hpp"
#include "periastron/io/output_file.hpp"
#include "periastron/io/samples_csv.hpp"
#include "periastron/io/tables.hpp"
#include "results.hpp"

namespace periastron::cli {
namespace {

/// More curves than this cannot be told apart.
constexpr std::size_t most_runs_in_a_figure = 7;

class MeasureCommand : public Subcommand {
 public:
  void define(CLI::App& app) override {
    list_.define(app, "A simulation's folder or file, or a CSV of stored results; - is standard input");
    add_choice(
        app, "--method", options_.method, {{"inspiral", Method::inspiral}, {"window", Method::window}},
        "inspiral (the default): one fit to the whole inspiral\nwindow: the paper's refined procedure");
    add_frequencies(app, at_, "By default, a grid over the run's range");
    add_models(app, "--compare", models_, "Models to set beside the result");
    add_model_tables(app, tables_);
    add_plot(app, picture_, "Draw K, the models, the oscillation and the residuals");
    labels_.define(app);
    app.add_option("--samples", samples_file_,
                   "Write the data, the fit and the residuals as CSV; - prints them in place of K")
        ->type_name("FILE");
    add_format(app, format_);
    CLI::Option* combine =
        app.add_flag("--combine", combine_, "Give one result for each binary, from all its runs");
    app.add_flag("--convergence", convergence_,
                 "Print K and e of every resolution, in place of the usual rows")
        ->excludes(combine);
    batch_.define(app);
    flags_.define(app);
  }

  ExitStatus run() override {
    runs_ = list_.rows();
    check_flags();
    TableWriter table(format_);
    BatchSummary summary;
    // A run that has no K at any frequency is reported by itself, even if the rest are combined.
    std::vector<Analysis> fitted;
    std::string samples;
    std::size_t done = 0;
    for_each_in_order(
        runs_.size(), batch_.jobs, [this](std::size_t i) { return analyses_of(runs_[i], flags_, options_); },
        [&](std::vector<Analysis> found) {
          for (Analysis& analysis : found) {
            const bool has_K = analysis.summary.status == Status::ok;
            if (!combine_ || !has_K) print_result(analysis, table, summary);
            if (samples_file_) samples += sample_rows(analysis);
            if (!combine_) analysis.summary.run = labels_.of(done, analysis.summary.run);
            if (has_K && (combine_ || picture_)) fitted.push_back(std::move(analysis));
          }
          show_progress(++done, runs_.size(), batch_.quiet);
        });
    if (combine_) {
      for (const Measurement& result : report_by_binary(fitted, options_.at))
        print_result(stored_analysis(result), table, summary);
    }
    if (samples_file_ != "-") table.finish();
    if (summary.total() > 1 && !combine_) note(summary.in_words());
    if (samples_file_) write_samples(samples);
    if (picture_) draw(std::move(fitted));
    return summary.exit_status();
  }

 private:
  void print_result(const Analysis& analysis, TableWriter& table, BatchSummary& summary) const {
    const Measurement& result = analysis.measurement;
    tell(result);
    summary.add(result.status);
    std::vector<Comparison> comparisons;
    comparisons.reserve(models_.size() + tables_.size());
    for (const Model model : models_) comparisons.push_back(compare(result, model));
    for (const ModelTable& model : tables_) comparisons.push_back(compare(result, model.model()));
    const ResultTable rows = convergence_ ? convergence_table(report_resolutions(analysis, options_.at))
                                          : compared_table(result, comparisons);
    for (const Diagnostic& found : rows.diagnostics) warning(result.run + ": " + found.message());
    if (samples_file_ != "-")
      table.print_table(rows,
                        result.run + (result.binary ? " (" + binary_in_words(*result.binary) + ")" : ""));
  }

  void check_flags() {
    if (runs_.empty()) throw UsageError("RUN is required. See `periastron measure --help`.");
    flags_.check();
    flags_.reading.all_resolutions = convergence_;
    if (!combine_) labels_.require_count(runs_.size());
    if (convergence_ && !(models_.empty() && tables_.empty()) && !picture_)
      throw UsageError("--convergence prints no model. Leave the models out, or draw them with --plot");
    options_.inspiral = flags_.inspiral;
    options_.fit = flags_.fit;
    options_.at = at_.frequencies(flags_.mass.physical);
    if (picture_ && !combine_ && runs_.size() > most_runs_in_a_figure) {
      throw UsageError(fmt::format("--plot draws at most {} runs, and there are {}. See `periastron survey`.",
                                   most_runs_in_a_figure, runs_.size()));
    }
    if (!samples_file_) return;
    if (options_.method == Method::window) throw UsageError("--samples needs --method inspiral");
    const auto refuse_to_replace = [this](const std::filesystem::path& input) {
      if (std::error_code ignored; std::filesystem::equivalent(input, *samples_file_, ignored))
        throw UsageError("--samples would overwrite the input " + input.string());
    };
    for (const RunTableRow& row : runs_) refuse_to_replace(row.path);
    refuse_to_replace(list_.table.value_or(""));
  }

  void write_samples(const std::string& rows) const {
    if (rows.empty()) return warning("no samples are written, since there is no K");
    const std::string text = csv_row(sample_columns()) + rows;
    *samples_file_ == "-" ? print(text) : write_file(*samples_file_, text);
  }

  /// A figure shows all of the measured range, whatever --at says.
  void draw(std::vector<Analysis> fitted) const {
    if (fitted.empty()) return warning(*picture_ + " is not drawn, since there is no K");
    if (combine_) {
      std::vector<Analysis> together;
      for (Measurement& result : report_by_binary(fitted)) {
        result.run = labels_.of(together.size(), result.run);
        together.push_back(stored_analysis(result));
      }
      fitted = std::move(together);
    }
    if (fitted.size() > most_runs_in_a_figure)
      throw UsageError(
          fmt::format("--plot draws at most {} results, and there are {}. See `periastron survey`.",
                      most_runs_in_a_figure, fitted.size()));
    for (Analysis& analysis : fitted) analysis.measurement = report(analysis);
    std::vector<NamedModel> own;
    own.reserve(tables_.size());
    for (const ModelTable& model : tables_) own.push_back(model.model());
    write_figure(measure_figure(std::move(fitted), models_, own), *picture_);
  }

  void tell(const Measurement& measurement) const {
    std::vector<std::string> notes = measurement.notes;
    const bool is_ok = measurement.status == Status::ok;
    if (is_ok && !measurement.binary && !measurement.is_precessing)
      notes.emplace_back("K_conservative needs the binary: give --q, --chi1 and --chi2.");
    // What is said of runs together names each run already.
    batch_.tell(combine_ && is_ok ? "" : measurement.run, runs_.size() > 1, notes, measurement.warnings,
                is_ok ? "" : measurement.reason, flag_to_try(measurement.status, measurement.likely_cause));
  }

  RunList list_;
  std::vector<RunTableRow> runs_;
  RunFlags flags_;
  FrequencyList at_;
  MeasureOptions options_;
  std::vector<Model> models_;
  std::vector<ModelTable> tables_;
  Labels labels_;
  std::optional<std::string> picture_;
  std::optional<std::string> samples_file_;
  Format format_ = Format::table;
  BatchFlags batch_;
  bool combine_ = false;
  bool convergence_ = false;
};

const Registered<MeasureCommand> measure_command(
    "measure", "Measure K from simulations, with its error",
    R"(  periastron measure SXS_BBH_2598 --compare pn-4.5,best --plot k.svg
  periastron measure my_run --q 7 --chi2 0.8 --at 0.022,0.026
  periastron measure table.txt --columns t=1,omega=4 --mass 2
  periastron measure --runs catalogue.csv --source waveform
  periastron measure low_e high_e --combine
  periastron measure catalogue/* --jobs 8 --quiet --format csv > measurements.csv

The models are compared with K_conservative, the value for a circular orbit without radiation reaction, or
with K where there is none. diff_MODEL is the model's K divided by that, less 1, and sigmas_MODEL is the
difference in units of both errors together.)");

}  // namespace
}  // namespace periastron::cli
