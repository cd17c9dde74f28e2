// Reading a text table, against a bare std::from_chars loop over the same file's bytes.

#include <benchmark/benchmark.h>

#include <charconv>
#include <cstddef>
#include <filesystem>
#include <fstream>
#include <string>
#include <vector>

#include "periastron/io/read_run.hpp"
#include "support/paths.hpp"
#include "support/scratch_folder.hpp"
#include "support/tables.hpp"

namespace {

constexpr std::size_t bench_table_rows = 20'000;

/// Seven columns at full precision, as long as a run of 30 orbits.
std::string bench_table() {
  return "t,x1,y1,z1,x2,y2,z2\n" + support::table_text(support::circle_rows(bench_table_rows));
}

/// From the file's name to a Run.
void read_text_table(benchmark::State& state) {
  const support::ScratchFolder folder;
  const auto file = support::save_text(folder.path("run.csv"), bench_table());
  for ([[maybe_unused]] auto _ : state) benchmark::DoNotOptimize(periastron::read_run(file));
}

/// The bytes are in memory already, and the numbers go to an array of the right size.
void read_with_from_chars(benchmark::State& state) {
  const std::string text = bench_table();
  std::vector<double> values(7 * bench_table_rows);
  const char* const end = text.data() + text.size();
  for ([[maybe_unused]] auto _ : state) {
    const char* at = text.data() + text.find('\n');
    for (double& value : values) at = std::from_chars(at + 1, end, value).ptr;
    benchmark::DoNotOptimize(values.data());
    benchmark::ClobberMemory();
  }
}

BENCHMARK(read_text_table)->Name("read_text/periastron")->Unit(benchmark::kMillisecond);
BENCHMARK(read_with_from_chars)->Name("read_text/peer")->Unit(benchmark::kMillisecond);

#ifdef PERIASTRON_WITH_HDF5
void read_sxs_horizons(benchmark::State& state) {
  const auto folder = support::real_run("sxs_2573");
  if (!std::filesystem::exists(folder)) state.SkipWithError("the run sxs_2573 is absent");
  for ([[maybe_unused]] auto _ : state) benchmark::DoNotOptimize(periastron::read_run(folder));
}
BENCHMARK(read_sxs_horizons)->Name("read_horizons/periastron")->Unit(benchmark::kMillisecond);
#endif

}  // namespace
