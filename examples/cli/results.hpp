// The inputs of the subcommands that set results beside each other: runs, stored results, and models.
#pragma once

#include <string>
#include <vector>

#include "batch.hpp"
#include "periastron/io/measurement_csv.hpp"
#include "periastron/io/model_table.hpp"
#include "periastron/io/run_table.hpp"
#include "periastron/measure/stored.hpp"
#include "run_flags.hpp"

namespace periastron::cli {

/// RUN... and --runs.
struct RunList {
  std::vector<std::string> paths;
  std::optional<std::string> table;

  void define(CLI::App& app, const std::string& help) {
    app.add_option("RUN", paths, help)->type_name("");
    app.add_option("--runs", table, "More runs, from a table with the columns path, mass, q, chi1 and chi2")
        ->type_name("TABLE.csv");
  }

  std::vector<RunTableRow> rows() const {
    std::vector<RunTableRow> all;
    for (const std::string& path : paths) all.emplace_back().path = path;
    for (RunTableRow& row : table ? read_run_table(*table) : std::vector<RunTableRow>())
      all.push_back(std::move(row));
    return all;
  }
};

/// The run of one row, with what the row and the flags state.
inline Run read_row(const RunTableRow& row, const RunFlags& flags) {
  Run run = flags.read(row.path.string(), row.binary);
  for (const std::string& text : row.notes) {
    run.diagnostics.note_first(Code::not_read, text);
    run.notes.insert(run.notes.begin(), text);
  }
  for (const std::string& text : run.spins || run.spin_vectors ? std::vector<std::string>() : row.warnings) {
    run.diagnostics.warn(Code::metadata_not_used, text);
    run.warnings.push_back(text);
  }
  return run;
}

/// One run measured, or every result of a measurement CSV. A path that cannot be read gives a failed result.
inline std::vector<Analysis> analyses_of(const RunTableRow& row, const RunFlags& flags,
                                         const MeasureOptions& options) {
  const auto work = [&] {
    std::vector<Analysis> all;
    if (!is_measurement_csv(row.path)) {
      all.push_back(analyse(read_row(row, flags), options));
      return all;
    }
    for (const Measurement& stored : read_measurements(row.path)) {
      Analysis& analysis = all.emplace_back(stored_analysis(stored));
      analysis.measurement = report(analysis, options.at);
    }
    if (all.empty()) throw InputError(row.path.string() + ": holds no result");
    if (flags.binary.q || flags.binary.chi1 || flags.binary.chi2 || flags.binary.spin1 ||
        flags.binary.spin2 || row.binary.spin1 || row.binary.spin2 || flags.mass.bare ||
        row.binary.physical_mass || flags.inspiral.from || flags.inspiral.to || row.binary.mass_ratio ||
        row.binary.total_mass || row.binary.chi1 || row.binary.chi2)
      all.front().measurement.warnings.emplace_back(
          "This is a stored result, so the flags that describe a run do not apply to it.");
    return all;
  };
  return result_or_failure(work, [&](Status status, const std::string& reason) {
    std::vector<Analysis> failed(1);
    failed[0].measurement = failed[0].summary =
        failed_measurement(row.path.string(), status, reason, options);
    return failed;
  });
}

/// --label TEXT,...: names for a figure, in place of the runs' paths.
struct Labels {
  std::vector<std::string> texts;

  void define(CLI::App& app) {
    add_parsed(
        app, "--label", "TEXT,...", [this](const std::string& list) { texts = split_at(list, ','); },
        "What the figure calls each run, in place of its path");
  }

  void require_count(std::size_t count) {
    // A single run's label may hold commas.
    if (count == 1 && texts.size() > 1) texts = {fmt::format("{}", fmt::join(texts, ", "))};
    if (!texts.empty() && texts.size() != count)
      throw UsageError(fmt::format("--label: there are {} labels for {} runs", texts.size(), count));
  }

  std::string of(std::size_t run, const std::string& path) const {
    return run < texts.size() ? texts[run] : path;
  }
};

inline void tell_diagnostics(const Diagnostics& diagnostics) {
  for (const Diagnostic& one : diagnostics) (one.severity == Severity::note ? note : warning)(one.message());
}

/// --model-table FILE, which may be given several times.
inline void add_model_tables(CLI::App& app, std::vector<ModelTable>& tables) {
  const auto read = [&tables](const std::vector<std::string>& paths) {
    for (const std::string& path : paths) {
      ModelTable table = read_model_table(path);
      const auto is_taken = [&] {
        return std::any_of(tables.begin(), tables.end(),
                           [&](const ModelTable& other) { return other.name == table.name; }) ||
               std::any_of(all_models.begin(), all_models.end(),
                           [&](Model model) { return to_string(model) == table.name; }) ||
               table.name == "err" || table.name.rfind("conservative", 0) == 0;
      };
      // The name makes columns, which must not be another's.
      while (is_taken()) table.name = "my_" + table.name;
      tables.push_back(std::move(table));
    }
  };
  app.add_option_function<std::vector<std::string>>(
         "--model-table", read, "A model of your own: a CSV file with the columns m_omega and K")
      ->type_name("FILE")
      ->allow_extra_args(false);
}

}  // namespace periastron::cli
