// Runs the benchmarks, and then prints each `<work>/periastron` against its `<work>/peer`.
#include <benchmark/benchmark.h>
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace {

/// The most time that the work whose name starts with `prefix` should take, in units of its peer's.
struct SpeedTarget {
  std::string_view prefix;
  double ratio;
};

constexpr std::array<SpeedTarget, 15> speed_targets = {{{"window", 1.0 / 30},
                                                        {"measure_command", 1.0 / 15},
                                                        {"closed_form", 2},
                                                        {"eob_grid", 100},
                                                        {"circular_best", 2.5},
                                                        {"eccentric_best_grid", 1.0 / 20},
                                                        {"read", 1.5},
                                                        {"survey", 1.1},
                                                        {"precessing", 3},
                                                        {"e_at_1000_times", 2},
                                                        {"two_jobs", 1 / 1.8},
                                                        {"compressed_waveform", 1.3},
                                                        {"ten_times_the_files", 12},
                                                        {"ten_times_the_orbits", 12},
                                                        {"compile_against_compiled", 5}}};

std::string ratio_in_words(double ratio) {
  return ratio < 1 ? fmt::format("{:.3g} times faster", 1 / ratio)
                   : fmt::format("{:.3g} times its time", ratio);
}

class RatioReporter : public benchmark::ConsoleReporter {
 public:
  RatioReporter() : ConsoleReporter(OO_None) {}

  void ReportRuns(const std::vector<Run>& runs) override {
    ConsoleReporter::ReportRuns(runs);
    for (const Run& run : runs) {
      if (run.run_type != Run::RT_Iteration || !(run.real_accumulated_time > 0)) continue;
      const double seconds = run.real_accumulated_time / static_cast<double>(run.iterations);
      Timing& timing = timings_[run.run_name.function_name];
      if (timing.seconds == 0 || seconds < timing.seconds) timing.seconds = seconds;
      if (run.counters.count("MB") != 0) timing.megabytes = run.counters.at("MB");
    }
  }

  /// With --benchmark_repetitions, each time is the best of its repetitions.
  void print_ratios() const {
    constexpr const char* layout = "{:<34}{:>12}{:>12}  {:<22}{:<22}{:<8}{}\n";
    fmt::print("\n");
    fmt::print(layout, "work", "time, ms", "peer, ms", "ratio", "target", "", "peak memory (peer's)");
    for (const auto& [name, ours] : timings_) {
      const std::string work = name.substr(0, name.rfind('/'));
      const auto peer = timings_.find(work + "/peer");
      if (name != work + "/periastron" || peer == timings_.end()) continue;
      const double ratio = ours.seconds / peer->second.seconds;
      const auto* const target =
          std::find_if(speed_targets.begin(), speed_targets.end(),
                       [&](const SpeedTarget& t) { return work.rfind(t.prefix, 0) == 0; });
      const bool has_target = target != speed_targets.end();
      fmt::print(layout, work, fmt::format("{:.4g}", 1e3 * ours.seconds),
                 fmt::format("{:.4g}", 1e3 * peer->second.seconds), ratio_in_words(ratio),
                 has_target ? ratio_in_words(target->ratio) : "",
                 has_target ? (ratio <= target->ratio ? "met" : "MISSED") : "",
                 ours.megabytes > 0 && peer->second.megabytes > 0
                     ? fmt::format("{:.1f} MB ({:.1f})", ours.megabytes, peer->second.megabytes)
                     : "");
    }
  }

 private:
  struct Timing {
    double seconds = 0;
    double megabytes = 0;
  };
  std::map<std::string, Timing> timings_;
};

}  // namespace

int main(int argc, char** argv) {  // NOLINT(bugprone-exception-escape)
  benchmark::Initialize(&argc, argv);
  if (benchmark::ReportUnrecognizedArguments(argc, argv)) return 2;
  RatioReporter reporter;
  benchmark::RunSpecifiedBenchmarks(&reporter);
  reporter.print_ratios();
  benchmark::Shutdown();
}
