// `periastron eccentricity`: e and the mean anomaly of simulations, and the initial data for the next ones.
#include "periastron/measure/eccentricity.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <thread>

#include "batch.hpp"
#include "command.hpp"
#include "console.hpp"
#include "eccentricity_output.hpp"
#include "in_order.hpp"
#include "options.hpp"
#include "results.hpp"

namespace periastron::cli {
namespace {

class EccentricityCommand : public Subcommand {
 public:
  void define(CLI::App& app) override {
    app.add_option("RUN", paths_, "A simulation's folder or file")->type_name("")->required();
    const auto parse_times = [this](const std::string& list) { options_.times = parse_numbers(list); };
    CLI::Option* time = add_parsed(app, "--at-time", "LIST", parse_times,
                                   "The times to report at, in the run's unit: 0,500 or start:stop:count\n"
                                   "By default, the run's reference time, or else the start of the fit");
    add_frequencies(app, at_, "The mean orbital frequencies to report at")->excludes(time);
    add_plot(app, picture_, "Draw the oscillation, its fit and the residuals");
    labels_.define(app);
    add_format(app, format_);
    batch_.define(app);

    app.option_defaults()->group(
        "The run's initial data, in place of what its files say, and the next run's orbit");
    CLI::Option* omega0 = add_number(app, "--omega0", omega0_, "SpEC and SpECTRE: the orbital frequency");
    CLI::Option* adot0 = add_number(app, "--adot0", adot0_, "The expansion rate (dD/dt)/D, negative inward");
    add_number(app, "--p-t", p_t_, "Punctures: either one's momentum across the separation, positive")
        ->excludes(omega0)
        ->excludes(adot0);
    add_number(app, "--p-r", p_r_, "Its momentum along the separation, negative inward")
        ->excludes(omega0)
        ->excludes(adot0);
    add_number(app, "--separation", separation_, "The coordinate separation, which the next run keeps");
    CLI::Option* target =
        add_number(app, "--target-e", options_.target.e, "The e to aim at, at t = 0 (by default, 0)");
    add_number(app, "--target-anomaly", options_.target.mean_anomaly,
               "The mean anomaly to aim at (by default, 0: periastron)")
        ->needs(target);
    flags_.define(app);
  }

  ExitStatus run() override {
    check_flags();
    labels_.require_count(paths_.size());
    options_.inspiral = flags_.inspiral;
    options_.fit = flags_.fit;
    options_.frequencies = at_.frequencies(flags_.mass.physical);
    if (flags_.reading.source != Source::both) options_.source = flags_.reading.source;
    // The next initial data come from the orbit, even if e is the waveform's.
    if (options_.source == Source::waveform) flags_.reading.source = Source::both;

    TableWriter table(format_);
    BatchSummary summary;
    std::vector<EccentricityResult> fitted;

    for_each_in_order(
        paths_.size(), batch_.jobs, [this](std::size_t i) { return fit_one(paths_[i]); },
        [&](EccentricityResult result) {
          tell(result);
          print_eccentricity(table, format_, result);
          summary.add(result.status);
          // A bound is a result: it is how a loop of eccentricity removal ends.
          if (!has_values(result)) status_ = std::max(status_, ExitStatus::no_result);
          result.run = labels_.of(summary.total() - 1, result.run);
          if (picture_ && !result.samples.empty()) fitted.push_back(std::move(result));
          show_progress(summary.total(), paths_.size(), batch_.quiet);
        });
    table.finish();
    if (summary.total() > 1) note(summary.in_words());
    if (picture_ && fitted.empty()) warning(*picture_ + " is not drawn, since there is no fit");
    if (!fitted.empty()) write_figure(eccentricity_figure(fitted), *picture_);
    return summary.exit_status() == ExitStatus::bad_input ? ExitStatus::bad_input : status_;
  }

 private:
  static constexpr std::size_t most_runs_drawn = 4;

  void check_flags() const {
    flags_.check();
    for (const auto& [flag, value] :
         {std::pair("--omega0", omega0_), std::pair("--p-t", p_t_), std::pair("--separation", separation_)}) {
      if (value && *value <= 0) throw UsageError(fmt::format("{}: {} is not positive", flag, *value));
    }
    if (options_.target.e < 0 || options_.target.e > 0.5)
      throw UsageError(fmt::format("--target-e: {} is not from 0 to 0.5", options_.target.e));
    if (picture_ && paths_.size() > most_runs_drawn)
      throw UsageError(
          fmt::format("--plot draws at most {} runs, and there are {}", most_runs_drawn, paths_.size()));
  }

  /// Each flag replaces one of the run's own values. Nothing is taken as 0 for want of a value.
  std::optional<InitialData> initial_data_of(const Run& run) const {
    const auto* excision = run.initial_data ? std::get_if<ExcisionData>(&*run.initial_data) : nullptr;
    const auto* punctures = run.initial_data ? std::get_if<PunctureData>(&*run.initial_data) : nullptr;
    const double separation = separation_.value_or(excision != nullptr    ? excision->separation
                                                   : punctures != nullptr ? punctures->separation
                                                                          : 0);
    if (omega0_ && adot0_) return ExcisionData{separation, *omega0_, *adot0_};
    if (p_t_ && p_r_) return PunctureData{separation, *p_t_, *p_r_};
    if (excision != nullptr && !p_t_ && !p_r_)
      return ExcisionData{separation, omega0_.value_or(excision->omega0), adot0_.value_or(excision->adot0)};
    if (punctures != nullptr && !omega0_ && !adot0_)
      return PunctureData{separation, p_t_.value_or(punctures->p_t), p_r_.value_or(punctures->p_r)};
    if (omega0_ || adot0_ || p_t_ || p_r_ || separation_)
      throw UsageError(
          "The run's files do not complete the initial data: give both --omega0 and --adot0, or both --p-t "
          "and --p-r.");
    return std::nullopt;
  }

  EccentricityResult fit_one(const std::string& path) const {
    return result_or_failure(
        [&] {
          const Run run = flags_.read(path);
          EccentricityOptions options = options_;
          options.initial_data = initial_data_of(run);
          return measure_eccentricity(run, options);
        },
        [&](Status status, const std::string& reason) {
          EccentricityResult result;
          result.run = path;
          result.status = status;
          result.reason = reason;
          return result;
        });
  }

  static bool has_values(const EccentricityResult& result) {
    return std::any_of(result.points.begin(), result.points.end(),
                       [](const auto& point) { return point.t.has_value(); });
  }

  void tell(const EccentricityResult& result) const {
    std::vector<std::string> notes = result.notes;
    if (result.e_bound) notes.push_back(result.reason);
    batch_.tell(result.run, paths_.size() > 1, notes, result.warnings,
                has_values(result) ? "" : result.reason, flag_to_try(result.status));
  }

  std::vector<std::string> paths_;
  RunFlags flags_;
  EccentricityOptions options_;
  std::optional<double> omega0_, adot0_, p_t_, p_r_, separation_;
  std::optional<std::string> picture_;
  Format format_ = Format::table;
  FrequencyList at_;
  BatchFlags batch_;
  Labels labels_;
  ExitStatus status_ = ExitStatus::done;
};

const Registered<EccentricityCommand> eccentricity_command(
    "eccentricity", "Measure e and the mean anomaly, even of two orbits, and give the next initial data",
    R"(  periastron eccentricity Ecc0/Ev --plot e.svg
  periastron eccentricity my_run --q 2 --chi1 0.3 --at-time 0 --p-t 0.0753 --p-r -0.00042
  periastron eccentricity Ecc0/Ev --target-e 0.1 --target-anomaly 3.14
  periastron eccentricity catalogue/* --source waveform --at 0.016 --format csv

e is half the first harmonic of ln Omega. The mean anomaly is 0 at periastron, and lies in [0, 2 pi). e_gw is
the standard eccentricity of a waveform. Where no oscillation stands out, e_bound is an upper bound.)");

}  // namespace
}  // namespace periastron::cli
