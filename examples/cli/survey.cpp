// `periastron survey`: one row for each run of a catalogue, and one figure of them all.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "in_order.hpp"
#include "model_curve.hpp"
#include "periastron/io/survey_file.hpp"
#include "results.hpp"

namespace periastron::cli {
namespace {

/// Each run's distance from `best`, against one of its properties.
template <class Property>
Panel survey_panel(const std::vector<SurveyRow>& rows, Axis axis, const Property& property) {
  Series aligned = Series::points("aligned", {}, {}, 0, 0);
  Series precessing = Series::points("precessing", {}, {}, 1, 2);
  Series warned = Series::points("with a warning", {}, {}, black, 1);
  // A run that is further off is drawn at the edge, so that it does not squeeze the others.
  constexpr double edge = 6;
  double reach = 3;
  for (const SurveyRow& row : rows) {
    if (!row.sigmas_best || !row.q) continue;
    Series& series = !row.diagnostics.empty() ? warned : row.chi_in_plane > 0 ? precessing : aligned;
    series.x.push_back(property(row));
    series.y.push_back(std::clamp(-*row.sigmas_best, -edge, edge));
    reach = std::max(reach, std::abs(series.y.back()));
  }
  Panel panel{{},
              std::move(axis),
              {markup("(K − K_{best}) / error"), false, -1.1 * reach, 1.1 * reach},
              {aligned, precessing, warned},
              {},
              true,
              0.65};
  for (Series& series : panel.series) series.weight = rows.size() > 200 ? 0.45 : 0.7;
  const auto [lowest, highest] = extent_of_x(panel);
  const double margin =
      panel.x.log ? 1.1 * std::pow(highest / lowest, 0.03) : 0.05 + 0.03 * (highest - lowest);
  if (lowest <= highest) {
    panel.x.min = panel.x.log ? lowest / margin : lowest - margin;
    panel.x.max = panel.x.log ? highest * margin : highest + margin;
  }
  return panel;
}

Figure survey_figure(const std::vector<SurveyRow>& rows) {
  Figure figure{
      {survey_panel(rows, {"mass ratio q", true, {}, {}}, [](const SurveyRow& row) { return *row.q; }),
       survey_panel(rows, {markup("effective spin χ_{eff}"), false, {}, {}},
                    [](const SurveyRow& row) { return row.effective_spin().value_or(no_value); }),
       survey_panel(rows, {"eccentricity e", true, {}, {}},
                    [](const SurveyRow& row) { return row.e.value_or(no_value); })},
      "K_conservative of each run less the model best, over both errors together. Beyond six, a run is drawn "
      "at six."};
  const auto drawn =
      std::count_if(rows.begin(), rows.end(), [](const SurveyRow& row) { return row.sigmas_best && row.q; });
  figure.panels.front().title = fmt::format("{} of {} runs can be set against best", drawn, rows.size());
  return figure;
}

class SurveyCommand : public Subcommand {
 public:
  void define(CLI::App& app) override {
    runs_.define(app,
                 "A simulation's folder or file, or the CSV of an earlier survey, whose rows are taken over");
    add_frequencies(app, at_, "Just one. By default 0.021, or as near to it as each run allows")
        ->type_name("M_OMEGA");
    app.add_option("--output", output_,
                   "Also write the rows to this CSV file as they come. If it exists, go on from it")
        ->type_name("FILE");
    add_plot(app, picture_, "Draw each run's distance from best, against q, the spin and e");
    add_format(app, format_);
    batch_.define(app);
    flags_.define(app);
  }

  ExitStatus run() override {
    flags_.check();
    const std::vector<Frequency<>> at = at_.frequencies(flags_.mass.physical);
    if (at.size() > 1)
      throw UsageError("--at: a survey has one row for each run, and so takes one frequency");
    const SurveyOptions options{at.empty() ? std::nullopt : std::optional(at[0]), flags_.inspiral,
                                flags_.fit};
    std::vector<RunTableRow> runs = runs_.rows();
    if (runs.empty()) throw UsageError("RUN is required. See `periastron survey --help`.");
    SurveyFile file(output_);
    const auto take_over = [&](const RunTableRow& row) {
      if (!is_survey_csv(row.path)) return false;
      for (const SurveyRow& earlier : read_survey(row.path)) {
        if (!file.has(earlier.run)) file.add(earlier);
      }
      return true;
    };
    runs.erase(std::remove_if(runs.begin(), runs.end(), take_over), runs.end());
    const std::size_t asked = runs.size();
    const auto is_done = [&](const RunTableRow& row) { return file.has(row.path.string(), options.at); };
    runs.erase(std::remove_if(runs.begin(), runs.end(), is_done), runs.end());
    if (runs.size() < asked)
      note(fmt::format("{} of {} runs have their rows already, and are not measured again.",
                       asked - runs.size(), asked));

    std::size_t done = 0;
    for_each_in_order(
        runs.size(), batch_.jobs, [&](std::size_t i) { return survey_one(runs[i], options); },
        [&](const SurveyRow& row) {
          file.add(row);
          batch_.tell(row.run, true, {},
                      batch_.quiet ? std::vector<std::string>() : row.diagnostics.messages(Severity::warning),
                      row.reason, "");
          show_progress(++done, runs.size(), batch_.quiet);
        });

    const std::vector<SurveyRow> rows = file.finish();
    TableWriter table(format_);
    table.print_table(survey_table(rows));
    table.finish();
    BatchSummary summary;
    for (const SurveyRow& row : rows) summary.add(row.status);
    note(summary.in_words());
    const bool has_figure =
        std::any_of(rows.begin(), rows.end(), [](const SurveyRow& row) { return row.sigmas_best && row.q; });
    if (picture_ && !has_figure) warning(*picture_ + " is not drawn, since no run has a K_conservative");
    if (picture_ && has_figure) write_figure(survey_figure(rows), *picture_);
    return summary.exit_status();
  }

 private:
  SurveyRow survey_one(const RunTableRow& run, const SurveyOptions& options) const {
    SurveyRow row = result_or_failure(
        [&] { return survey_run(read_row(run, flags_), options); },
        [](Status status, const std::string& reason) { return SurveyRow{"", status, reason}; });
    row.run = run.path.string();
    return row;
  }

  RunList runs_;
  RunFlags flags_;
  BatchFlags batch_;
  FrequencyList at_;
  std::string output_;
  std::optional<std::string> picture_;
  Format format_ = Format::table;
};

const Registered<SurveyCommand> survey_command(
    "survey", "One row for each run of a catalogue, against best and the other runs of its binary",
    R"(  periastron survey catalogue/* --jobs 8 --output survey.csv --plot survey.svg
  periastron survey --runs catalogue.csv --at 0.02
  periastron survey survey.csv --plot survey.pdf
Runs of one binary share a number in `group`. sigmas_best is best less K_conservative, and sigmas_group is the
group's other runs less this one, each in units of both errors together. If a survey with --output is
interrupted, the same command goes on where it stopped.)");

}  // namespace
}  // namespace periastron::cli
