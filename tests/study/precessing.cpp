// K and the precession frequency of simulated runs that are drawn like SXS's catalogue, each beside its
// aligned twin. docs/method/precession.md has the results.
//
//     study_precessing [RUNS [FIRST_SEED]]
#include <cstdint>
#include <cstdio>
#include <exception>
#include <string>
#include <vector>

#include "support/tilted_runs.hpp"

namespace {

using namespace periastron;

void print_row(const std::string& name, const support::Tally& tally) {
  std::printf("| %s | %d of %d | %zu | %.1f%% | %.1f | %.1e | %.1e |\n", name.c_str(), tally.measured,
              tally.runs, tally.values.size(), 100 * tally.within_two_errors(), tally.worst_pull(),
              tally.median_error(), tally.median_miss());
}

/// The median of K_err over a run, or infinity if it has no K.
double median_fit_error(const Measurement& result) {
  std::vector<double> errors;
  for (const MeasuredPoint& point : result.points) {
    if (point.K) errors.push_back(point.K->error);
  }
  return errors.empty() ? HUGE_VAL : detail::median(errors);
}

void study(const char* source, std::optional<WaveKind> wave, std::uint64_t first, std::uint64_t runs) {
  support::Tally K, precession, twins;
  std::vector<double> errors, twin_errors;
  int warned = 0;
  for (std::uint64_t seed = first; seed < first + runs; ++seed) {
    support::StudyCase twin{support::catalogue_case(seed)};
    twin.options.waveform = wave;
    const Analysis analysis = analyse(simulate(twin.options), support::with_precession());
    const auto misses = support::TiltedTruth(twin.options).compare(analysis);
    K.add(misses.K);
    precession.add(misses.precession);
    errors.push_back(median_fit_error(analysis.measurement));
    warned += analysis.measurement.warnings.empty() ? 0 : 1;

    twin.options.tilted_binary.reset();
    const Measurement aligned = measure(simulate(twin.options));
    twins.add(support::compare_with_truth(twin, aligned));
    twin_errors.push_back(median_fit_error(aligned));

    support::Tally alone;
    alone.add(misses.K);
    if (misses.K.empty() || alone.worst_pull() > 4 || !analysis.measurement.warnings.empty()) {
      const Measurement& result = analysis.measurement;
      std::fprintf(stderr, "%s, seed %s: %.1f errors. %s\n", source, std::to_string(seed).c_str(),
                   alone.worst_pull(),
                   (result.warnings.empty() ? result.reason : result.warnings.front()).c_str());
    }
  }
  print_row(source + std::string(": K"), K);
  print_row(source + std::string(": K of the twins"), twins);
  print_row(source + std::string(": precession frequency"), precession);
  std::fprintf(stderr, "%s: the median K_err is %.1e, and %.1e for the twins. %d runs have a warning.\n",
               source, detail::median(errors), detail::median(twin_errors), warned);
}

}  // namespace

int main(int argc, char** argv) try {
  const std::uint64_t runs = argc > 1 ? std::stoull(argv[1]) : 200;
  const std::uint64_t first =
      argc > 2 ? std::stoull(argv[2]) : 900'000;  // The constants were set on seeds below 1000.
  std::puts(
      "| Quantity | Runs with a value | Values | Within 2 errors | Worst, in errors | Median error | Median "
      "miss |\n|---|---|---|---|---|---|---|");
  study("Orbits", std::nullopt, first, runs);
  study("Strains", WaveKind::strain, first, runs);
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "study_precessing [RUNS [FIRST_SEED]]: %s\n", error.what());
  return 2;
}
