// The command on ten times the orbits, from 30 to 10,000: its time and its memory.
#include <benchmark/benchmark.h>

#include <string>

#include "benchmarks/process_timing.hpp"
#include "support/scratch_folder.hpp"

namespace length_bench {

using namespace process_timing;

/// An orbit with 70 samples in its first turn, and 50 in its 10,000th.
void time_orbits(benchmark::State& state, int orbits) {
  const support::ScratchFolder folder;
  const std::string run = folder.path("run.csv");
  run_process({PERIASTRON_COMMAND, "simulate", "--q", "2000", "--eccentricity", "0.05", "--start", "0.011",
               "--step", "8", "--orbits", std::to_string(orbits), "--output", run});
  time_process(state, {PERIASTRON_COMMAND, "measure", run});
}

[[maybe_unused]] const bool lengths_are_registered = [] {
  for (const int orbits : {300, 1000, 3000, 10000}) {
    const std::string work = "ten_times_the_orbits_" + std::to_string(orbits);
    add_process((work + "/periastron").c_str(), time_orbits, orbits)->Iterations(3);
    add_process((work + "/peer").c_str(), time_orbits, orbits / 10)->Iterations(3);
  }
  return true;
}();

}  // namespace length_bench
