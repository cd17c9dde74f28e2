// `periastron measure`: K of simulations, one run after another or all together.
#include "periastron/measure/measure.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <thread>

#include "batch.hpp"
#include "command.hpp"
#include "console.hpp"
#include "in_order.hpp"
#include "measure_figure.hpp"
#include "periastron/io/output_file.hpp"
#include "periastron/io/run_table.hpp"
#include "periastron/io/samples_csv.hpp"
#include "periastron/io/tables.hpp"
#include "run_flags.hpp"

namespace periastron::cli {
namespace {

/// More curves than this cannot be told apart.
constexpr std::size_t most_runs_in_a_figure = 7;

class MeasureCommand : public Subcommand {
 public:
  void define(CLI::App& app) override {
    app.add_option("RUN", paths_, "A simulation's folder or file; - is standard input")->type_name("");
    app.add_option("--runs", run_table_,
                   "More runs, from a table with the columns path, mass, q, chi1 and chi2")
        ->type_name("TABLE.csv");
    add_choice(
        app, "--method", options_.method, {{"inspiral", Method::inspiral}, {"window", Method::window}},
        "inspiral (the default): one fit to the whole inspiral\nwindow: the paper's refined procedure");
    add_frequencies(app, at_, "By default, a grid over the run's range");
    add_models(app, "--compare", models_, "Models to set beside the result");
    add_plot(app, picture_, "Draw K, the models, the oscillation and the residuals");
    app.add_option("--samples", samples_file_,
                   "Write the data, the fit and the residuals as CSV; - prints them in place of K")
        ->type_name("FILE");
    add_format(app, format_);
    app.add_flag("--combine", combine_, "The runs are of one binary: give one result from them all");
    batch_.define(app);
    flags_.define(app);
  }

  ExitStatus run() override {
    gather_runs();
    check_flags();
    TableWriter table(format_);
    const bool prints_table = samples_file_ != "-";
    BatchSummary summary;
    const auto print_result = [&](const Measurement& measurement) {
      tell(measurement);
      const ResultTable rows = measurement_table(measurement, models_);
      for (const Diagnostic& found : rows.diagnostics) warning(measurement.run + ": " + found.message());
      if (prints_table)
        table.print_table(
            rows,
            measurement.run + (measurement.binary ? " (" + binary_in_words(*measurement.binary) + ")" : ""));
      summary.add(measurement.status);
    };

    // A run that has no K at any frequency is reported by itself, even if the rest are combined.
    std::vector<Analysis> fitted;
    std::string samples;
    std::size_t done = 0;

    for_each_in_order(
        runs_.size(), batch_.jobs, [this](std::size_t i) { return measure_one(runs_[i]); },
        [&](Analysis analysis) {
          const bool has_K = analysis.summary.status == Status::ok;
          if (!combine_ || !has_K) print_result(analysis.measurement);
          if (samples_file_) samples += sample_rows(analysis);
          if (has_K && (combine_ || picture_)) fitted.push_back(std::move(analysis));
          if (++done < runs_.size()) show_progress(fmt::format("{} of {} runs done", done, runs_.size()));
        });
    if (combine_ && !fitted.empty()) print_result(report_together(fitted, options_.at));
    if (prints_table) table.finish();
    if (summary.total() > 1 && !combine_) note(summary.in_words());
    if (samples_file_) write_samples(samples);
    if (picture_) draw(std::move(fitted));
    return summary.exit_status();
  }

 private:
  void gather_runs() {
    for (const std::string& path : paths_) runs_.emplace_back().path = path;
    if (run_table_) {
      for (RunTableRow& row : read_run_table(*run_table_)) runs_.push_back(std::move(row));
    }
    if (runs_.empty()) throw UsageError("RUN is required. See `periastron measure --help`.");
  }

  void check_flags() {
    flags_.check();
    options_.inspiral = flags_.inspiral;
    options_.fit = flags_.fit;
    options_.at = at_.frequencies(flags_.mass.physical);
    if (picture_ && !combine_ && runs_.size() > most_runs_in_a_figure) {
      throw UsageError(
          fmt::format("--plot draws at most {} runs, and there are {}", most_runs_in_a_figure, runs_.size()));
    }
    if (!samples_file_) return;
    if (options_.method == Method::window) throw UsageError("--samples needs --method inspiral");
    const auto refuse_to_replace = [this](const std::filesystem::path& input) {
      if (std::error_code ignored; std::filesystem::equivalent(input, *samples_file_, ignored))
        throw UsageError("--samples would overwrite the input " + input.string());
    };
    for (const RunTableRow& row : runs_) refuse_to_replace(row.path);
    refuse_to_replace(run_table_.value_or(""));
  }

  Analysis measure_one(const RunTableRow& row) const {
    const std::string path = row.path.string();
    const auto read_and_analyse = [&] {
      Run run = flags_.read(path, row.binary);
      for (const std::string& text : row.notes) {
        run.diagnostics.note_first(Code::not_read, text);
        run.notes.insert(run.notes.begin(), text);
      }
      return analyse(run, options_);
    };
    return result_or_failure(read_and_analyse, [&](Status status, const std::string& reason) {
      Analysis failed;
      failed.measurement = failed.summary = failed_measurement(path, status, reason, options_);
      return failed;
    });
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
      Analysis together;
      together.measurement = report_together(fitted);
      fitted = {together};
    } else if (!options_.at.empty()) {
      for (Analysis& analysis : fitted) analysis.measurement = report(analysis);
    }
    write_figure(measure_figure(std::move(fitted), models_), *picture_);
  }

  void tell(const Measurement& measurement) const {
    std::vector<std::string> notes = measurement.notes;
    const bool is_ok = measurement.status == Status::ok;
    if (is_ok && !measurement.binary && !options_.inspiral.allow_precession)
      notes.emplace_back("K_conservative needs the binary: give --q, --chi1 and --chi2.");
    // What is said of runs together names each run already.
    batch_.tell(combine_ && is_ok ? "" : measurement.run, runs_.size() > 1, notes, measurement.warnings,
                is_ok ? "" : measurement.reason, flag_to_try(measurement.status, measurement.likely_cause));
  }

  std::vector<std::string> paths_;
  std::optional<std::string> run_table_;
  std::vector<RunTableRow> runs_;
  RunFlags flags_;
  FrequencyList at_;
  MeasureOptions options_;
  std::vector<Model> models_;
  std::optional<std::string> picture_;
  std::optional<std::string> samples_file_;
  Format format_ = Format::table;
  BatchFlags batch_;
  bool combine_ = false;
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
