// Measures seeded, nearly circular and rough waves by their complex mode and by their phase alone, and the
// same waves without any oscillation.
//
//   study_faint_waves [COUNT [FIRST_SEED]]
#include "support/faint_waves.hpp"

#include <array>
#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <exception>
#include <string>

namespace {

using namespace periastron;

struct Row {
  support::Tally mode, phase;
  int circular_with_K = 0;

  void print(const char* name) const {
    std::printf("| %s | %d of %d | %.1f%% | %.1f | %.1e | %d | %.1f%% | %.1e | %d |\n", name, mode.measured,
                mode.runs, 100 * mode.within_two_errors(), mode.worst_pull(), mode.median_error(),
                phase.measured, 100 * phase.within_two_errors(), phase.median_error(), circular_with_K);
  }
};

}  // namespace

int main(int argc, char** argv) try {
  const std::uint64_t count = argc > 1 ? std::stoull(argv[1]) : 600;
  const std::uint64_t first = argc > 2 ? std::stoull(argv[2]) : 20000;
  MeasureOptions by_phase;
  by_phase.fit.use_amplitude = false;
  std::array<Row, support::flaw_names.size()> rows;
  Row all;
  for (std::uint64_t seed = first; seed < first + count; ++seed) {
    support::FaintWave wave = support::faint_wave(seed);
    const Run run = wave.run();
    const auto mode = support::compare_with_truth(wave.study, measure(run), support::Errors::whole);
    const auto phase =
        support::compare_with_truth(wave.study, measure(run, by_phase), support::Errors::whole);
    wave.study.options.eccentricity = 0;
    const bool has_false_K = measure(wave.run()).status == Status::ok;
    for (Row* row : {&rows.at(static_cast<std::size_t>(wave.flaw)), &all}) {
      row->mode.add(mode);
      row->phase.add(phase);
      row->circular_with_K += has_false_K ? 1 : 0;
    }
    support::Tally alone;
    alone.add(mode);
    if (alone.worst_pull() > 5)
      std::fprintf(stderr, "seed %s is off by %.1f errors\n", std::to_string(seed).c_str(),
                   alone.worst_pull());
    if (has_false_K)
      std::fprintf(stderr, "seed %s has a K without an oscillation\n", std::to_string(seed).c_str());
  }
  std::puts(
      "| The wave has | Runs with a K | Within 2 errors | Worst, in errors | Median error | By the phase: "
      "runs | "
      "Within 2 errors | Median error | Circular runs with a K |\n|---|---|---|---|---|---|---|---|---|");
  for (std::size_t i = 0; i < rows.size(); ++i) rows.at(i).print(support::flaw_names.at(i));
  all.print("all");
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "study_faint_waves [COUNT [FIRST_SEED]]: %s\n", error.what());
  return 2;
}
