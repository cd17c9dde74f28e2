// Measures seeded runs at the edges of the range, and prints what became of them. Each run that is far off,
// draws a false statement or lacks a K that it should have gets a line on standard error.
//
//   study_edges [COUNT [FIRST_SEED [MOST_ORBITS]]]
#include <algorithm>
#include <cstdint>
#include <cstdio>
#include <exception>
#include <map>
#include <string>

#include "support/edge_study.hpp"

namespace {

struct EdgeTally {
  int runs = 0, promised = 0, kept = 0, values = 0, within_two_errors = 0, false_statements = 0;
  double worst_pull = 0;

  void add(const support::EdgeOutcome& outcome, bool is_promised) {
    ++runs;
    promised += is_promised ? 1 : 0;
    kept += is_promised && outcome.status == periastron::Status::ok ? 1 : 0;
    values += outcome.values;
    within_two_errors += outcome.within_two_errors;
    false_statements += outcome.false_statement.empty() ? 0 : 1;
    worst_pull = std::max(worst_pull, outcome.worst_pull);
  }
};

}  // namespace

int main(int argc, char** argv) try {
  const std::uint64_t count = argc > 1 ? std::stoull(argv[1]) : 150;
  const std::uint64_t first = argc > 2 ? std::stoull(argv[2]) : 80000;
  const double most_orbits = argc > 3 ? std::stod(argv[3]) : 1e4;
  std::map<std::string, EdgeTally> groups;
  for (std::uint64_t seed = first; seed < first + count; ++seed) {
    const support::EdgeCase edge = support::edge_case(seed, most_orbits);
    const periastron::SimulationOptions& options = edge.options;
    const support::EdgeOutcome outcome = support::edge_outcome(edge);
    const bool is_promised = edge.is_in_range() && outcome.periods >= 5;
    const char* signal = !options.waveform                                  ? "orbits"
                         : options.waveform == periastron::WaveKind::strain ? "strains"
                                                                            : "Psi4";
    const std::string group = std::string(edge.geodesic ? "geodesic " : "simulated ") + signal;
    for (const std::string& name : {std::string("all"), group}) groups[name].add(outcome, is_promised);
    if (outcome.worst_pull < 4 && outcome.false_statement.empty() &&
        (!is_promised || outcome.status == periastron::Status::ok))
      continue;
    std::fprintf(stderr,
                 "seed %s, %s, q = %.3g, e = %.3g, m Omega = %.3g, %.1f periods: %s, %.1f errors. %s\n",
                 std::to_string(seed).c_str(), group.c_str(), options.binary.mass_ratio(),
                 edge.geodesic ? edge.E : options.eccentricity, options.start.m_omega(), outcome.periods,
                 std::string(to_string(outcome.status)).c_str(), outcome.worst_pull,
                 (outcome.false_statement.empty() ? outcome.reason : outcome.false_statement).c_str());
  }
  std::printf(
      "| Runs | Number | With a K, of those in range | Values | Within 2 errors | Worst, in errors | False "
      "statements |\n|---|---|---|---|---|---|---|\n");
  for (const auto& [name, tally] : groups) {
    std::printf("| %s | %d | %d of %d | %d | %.1f%% | %.1f | %d |\n", name.c_str(), tally.runs, tally.kept,
                tally.promised, tally.values, 100.0 * tally.within_two_errors / std::max(tally.values, 1),
                tally.worst_pull, tally.false_statements);
  }
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "study_edges [COUNT [FIRST_SEED [MOST_ORBITS]]]: %s\n", error.what());
  return 2;
}
