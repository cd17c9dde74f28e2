// How well e and the mean anomaly are found in short simulated runs. docs/method/accuracy.md has the results.
//
//     study_short_runs [RUNS [FIRST_SEED]]
#include "support/short_runs.hpp"

#include <cstdint>
#include <cstdio>
#include <exception>
#include <map>
#include <string>

int main(int argc, char** argv) try {
  const std::uint64_t runs = argc > 1 ? std::stoull(argv[1]) : 1000;
  const std::uint64_t first =
      argc > 2 ? std::stoull(argv[2]) : 700'000;  // The constants were set on seeds below 1000.
  std::map<std::string, support::ShortTally> groups;
  for (std::uint64_t number = first; number < first + runs; ++number) {
    const support::ShortRun run(number);
    if (!run.truth) {
      std::fprintf(stderr, "seed %s: no truth\n", std::to_string(number).c_str());
      continue;
    }
    const double e = run.true_e();
    for (const std::string& group :
         {std::string("all"),
          std::string("noise: ") + support::noise_names.at(static_cast<std::size_t>(run.study.noise)),
          std::string(e < 1e-4   ? "e: below 1e-4"
                      : e < 0.05 ? "e: from 1e-4 to 0.05"
                                 : "e: over 0.05"),
          std::string(run.orbits < 2.5 ? "orbits: 2 to 2.5" : "orbits: 2.5 to 5")}) {
      groups[group].add(run);
    }
    if (!run.result.t)
      std::fprintf(stderr, "seed %s: %s\n", std::to_string(number).c_str(), run.result.reason.c_str());
  }
  std::puts(
      "| Runs | All | With an e | e within 2 errors | Worst | Median error | Median miss | Anomaly within 2 "
      "errors | Worst | Median error | Bounds that hold | Warned |\n"
      "|---|---|---|---|---|---|---|---|---|---|---|---|");
  for (const auto& [name, tally] : groups) {
    std::printf("| %s | %d | %d | %.1f%% | %.1f | %.2f%% | %.2f%% | %.1f%% | %.1f | %.3f | %d of %d | %d |\n",
                name.c_str(), tally.runs, tally.e.measured, 100 * tally.e.within_two_errors(),
                tally.e.worst_pull(), 100 * tally.e.median_error(), 100 * tally.e.median_miss(),
                100 * tally.anomaly.within_two_errors(), tally.anomaly.worst_pull(),
                tally.anomaly.median_error(), tally.bounds_held, tally.bounds, tally.warned);
  }
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 2;
}
