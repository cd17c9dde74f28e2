// `periastron self-force`: W_1, W_GSF and W_2 from measurements, or from the paper's Table I.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <iostream>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "command.hpp"
#include "console.hpp"
#include "options.hpp"
#include "periastron/compare/table_one.hpp"
#include "periastron/io/measurement_csv.hpp"
#include "self_force_figure.hpp"
#include "table_writer.hpp"

namespace periastron::cli {
namespace {

class SelfForceCommand : public Subcommand {
 public:
  void define(CLI::App& app) override {
    auto* files = app.add_option("MEASUREMENTS", files_,
                                 "CSV files from `periastron measure --format csv`, or - for standard input");
    files->type_name("FILE");
    app.add_flag("--table-one", table_one_, "Use Table I of the paper in place of files")->excludes(files);
    add_frequencies(app, at_, "Where to print the fit (by default, over its range)");
    add_choice(app, "--weights", options_.weights,
               {{"equal", SelfForceWeights::equal}, {"error", SelfForceWeights::by_error}},
               "equal (the default for Table I) or error (the default for files)");
    app.add_flag("--pool-spins", options_.pool_spins,
                 "Fit one W_1 to all the binaries, whatever their spins");
    add_plot(app, picture_, "Draw the data, the fits, W_GSF and W_2");
    add_format(app, format_);
  }

  ExitStatus run() override {
    if (files_.empty() && !table_one_) {
      throw UsageError("give CSV files from `periastron measure --format csv`, or --table-one.");
    }
    const std::vector<SelfForceCurve> curves = table_one_ ? table_curves() : measured_curves();
    std::vector<SelfForceGroup> groups;
    if (options_.pool_spins && !curves.empty()) {
      groups.push_back({"all spins", curves, {}});
    } else {
      for (const auto& members : group_by_spins(curves))
        groups.push_back({spins_of(members.front()), members, {}});
    }
    if (groups.size() > 1)
      note(fmt::format("W_1 depends on the spins: {} groups are fitted apart.", groups.size()));
    for (SelfForceGroup& group : groups) fit(group);

    TableWriter table(format_);
    table.print_table(self_force_table({}));
    for (const SelfForceGroup& group : groups) print_group(group, table);
    table.finish();
    if (groups.empty()) {
      error("no run has both a K and known masses and spins.");
      return ExitStatus::no_result;
    }
    if (picture_) write_figure(self_force_figure(groups), *picture_);
    return status_;
  }

 private:
  static std::string spins_of(const SelfForceCurve& curve) {
    return fmt::format("spins {:g} and {:g}", rounded(curve.binary.chi1(), 2),
                       rounded(curve.binary.chi2(), 2));
  }

  static std::vector<SelfForceCurve> table_curves() {
    note(
        "Table I: using the rows with no spin on the smaller hole. As in the paper, q = 1 with chi1 = -0.5 "
        "is "
        "left out for its large error. K is not corrected for eccentricity or radiation reaction, so there "
        "is no W_2.");
    std::vector<SelfForceCurve> curves;
    for (const double chi : {0.0, -0.5, 0.5}) {
      for (const TableRow& row : table_one_self_force_rows(chi)) curves.push_back(self_force_curve(row));
    }
    return curves;
  }

  std::vector<SelfForceCurve> measured_curves() {
    std::vector<Measurement> usable;
    for (const std::string& file : files_) {
      const std::vector<Measurement> runs =
          file == "-" ? read_measurements(std::cin, "standard input") : read_measurements(file);
      if (runs.empty()) leave_out(file + " holds no run.");
      for (const Measurement& run : runs) {
        if (run.status != Status::ok) {
          leave_out(
              fmt::format("{}: {} has no K ({}) and is left out.", file, run.run, to_string(run.status)));
        } else if (run.is_precessing) {
          leave_out(fmt::format("{}: {} precesses, and is left out: the self-force term needs aligned spins.",
                                file, run.run));
        } else if (!run.binary) {
          leave_out(fmt::format("{}: {} is left out: measure it again with --q, --chi1 and --chi2.", file,
                                run.run));
        } else {
          usable.push_back(run);
        }
      }
    }
    std::vector<SelfForceCurve> curves = self_force_curves(usable);
    for (const SelfForceCurve& curve : curves) {
      for (const std::string& text : curve.notes) note(curve.name + ": " + text);
      for (const std::string& text : curve.warnings) warning(curve.name + ": " + text);
      const SecondOrderTerm second = second_order_term(curve);
      if (second.points.empty()) {
        note(curve.name + ": " + second.reason);
      } else if (!curve.includes_resolution) {
        note(curve.name + ": W2_err lacks the simulations' own error, from their resolution.");
      }
    }
    return curves;
  }

  void leave_out(const std::string& why) {
    warning(why);
    status_ = ExitStatus::no_result;
  }

  void fit(SelfForceGroup& group) const {
    group.fit = fit_self_force(group.curves, options_);
    for (const std::string& text : group.fit.notes) note(group.title + ": " + text);
    if (!group.fit.fitted) warning(group.title + ": " + group.fit.reason);
  }

  void print_group(const SelfForceGroup& group, TableWriter& table) const {
    std::vector<SelfForceCurve> curves = group.curves;
    // A row of Table I holds three measurements, whatever the grid on which it is fitted.
    for (SelfForceCurve& curve : curves) {
      if (table_one_) curve = self_force_curve(table_one_row(curve.binary), 3);
    }
    table.print_table(self_force_table(curves));
    if (!group.fit.fitted) return;
    const FittedW1& fitted = *group.fit.fitted;
    table.print_table(
        self_force_table(group.title, fitted, at_.empty() ? fitted_frequencies(fitted, 7) : at_));
    table.print_table(self_force_table(group.title, fitted));
  }

  std::vector<std::string> files_;
  bool table_one_ = false;
  std::vector<Frequency<>> at_;
  SelfForceOptions options_;
  std::optional<std::string> picture_;
  Format format_ = Format::table;
  ExitStatus status_ = ExitStatus::done;
};

const Registered<SelfForceCommand> self_force_command(
    "self-force", "Fit the self-force terms W_1, W_GSF and W_2 to measurements",
    R"(  periastron self-force --table-one --plot table.svg
  periastron measure run_a run_b --at 0.015:0.028:14 --format csv > k.csv
  periastron self-force k.csv --plot self-force.svg
  periastron measure run_a --format csv | periastron self-force -

Rows of the kind `data` hold W1 = (W - W_SB)/nu of each binary and, without spin, W2. Rows `fit` hold the
curve W1 = 14 x^2 (1 + c1 x)/(1 + c2 x + c3 x^2), and rows `c1` to `c3` its coefficients and their covariance.
`truncation` is the size of the term nu W_2 that the fit takes for part of W_1. It is in W_GSF_err, not in W1_err.)");

}  // namespace
}  // namespace periastron::cli
