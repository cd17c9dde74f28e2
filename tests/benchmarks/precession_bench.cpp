// A precessing run against its aligned twin, from the orbit and from the wave.
#include <benchmark/benchmark.h>

#include <optional>

#include "periastron/measure/measure.hpp"
#include "periastron/simulate/simulate.hpp"

namespace precession_bench {

using namespace periastron;

/// Both waves have all five modes, as a catalogue's have.
void time_measure(benchmark::State& state, double in_plane, std::optional<WaveKind> wave) {
  SimulationOptions simulation;
  simulation.tilted_binary = TiltedBinary::from_mass_ratio(2, {in_plane, 0, 0.2}, {0, in_plane, -0.3});
  simulation.eccentricity = 3e-4;
  simulation.step = 1;
  simulation.noise.correlated = 3e-5;
  simulation.waveform = wave;
  const Run run = simulate(simulation);
  MeasureOptions options;
  options.inspiral.allow_precession = true;
  for ([[maybe_unused]] auto step : state) {
    if (measure(run, options).status != Status::ok) state.SkipWithError("no K");
  }
}

[[maybe_unused]] const bool are_registered = [] {
  benchmark::RegisterBenchmark("precessing_orbit/periastron", time_measure, 0.6, std::nullopt);
  benchmark::RegisterBenchmark("precessing_orbit/peer", time_measure, 1e-9, std::nullopt);
  benchmark::RegisterBenchmark("precessing_strain/periastron", time_measure, 0.6, WaveKind::strain);
  benchmark::RegisterBenchmark("precessing_strain/peer", time_measure, 1e-9, WaveKind::strain);
  return true;
}();

}  // namespace precession_bench
