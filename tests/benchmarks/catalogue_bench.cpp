// The command on a catalogue's files: a compressed waveform, many folders, and many files in one folder.
#include <benchmark/benchmark.h>
#include <fmt/format.h>
#ifdef PERIASTRON_WITH_HDF5
#include <hdf5.h>
#endif

#include <cstddef>
#include <filesystem>
#include <fstream>
#include <optional>
#include <string>
#include <variant>

#include "benchmarks/process_timing.hpp"
#include "periastron/measure/eccentricity.hpp"
#include "periastron/simulate/simulate.hpp"
#include "support/paths.hpp"
#include "support/scratch_folder.hpp"

namespace catalogue_bench {

using namespace process_timing;

std::string compressed_waveform() { return support::real_run("../pairs/sxs_2573/Strain_N2.h5").string(); }

void time_waveform(benchmark::State& state) {
  time_process(state, {PERIASTRON_COMMAND, "measure", compressed_waveform()});
}

/// The program bzip2 unpacks the same stream, and writes nothing.
void time_bzip2(benchmark::State& state) {
  std::string bytes;
#ifdef PERIASTRON_WITH_HDF5
  if (std::filesystem::exists(compressed_waveform())) {
    const hid_t file = H5Fopen(compressed_waveform().c_str(), H5F_ACC_RDONLY, H5P_DEFAULT);
    const hid_t data = H5Dopen2(file, "data", H5P_DEFAULT);
    const hid_t type = H5Dget_type(data);
    bytes.resize(H5Tget_size(type));
    H5Dread(data, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, bytes.data());
    H5Tclose(type);
    H5Dclose(data);
    H5Fclose(file);
  }
#endif
  const support::ScratchFolder folder;
  std::ofstream(folder.path("data.bz2"), std::ios::binary) << bytes;
  time_process(state, {"bzip2", "--test", folder.path("data.bz2")});
}

/// Each is a folder of the sxs package's cache, with three resolutions.
void time_folders(benchmark::State& state, std::size_t folders, const char* jobs) {
  Words words = {PERIASTRON_COMMAND, "measure", "--quiet", "--format", "csv", "--jobs", jobs};
  words.insert(words.end(), folders, support::real_run("../faults/sxs_cache_levs").string());
  time_process(state, words);
}

/// A thousand links to one folder, each with a name of its own.
void time_catalogue(benchmark::State& state, const char* subcommand, std::size_t folders) {
  const support::ScratchFolder catalogue;
  Words words = {PERIASTRON_COMMAND, subcommand, "--quiet", "--format", "csv"};
  for (std::size_t i = 0; i < folders; ++i) {
    words.push_back(catalogue.path(std::to_string(i)));
    std::filesystem::create_directory_symlink(support::real_run("../faults/sxs_cache_levs"), words.back());
  }
  time_process(state, words);
}

void time_eccentricities(benchmark::State& state, int times, std::optional<periastron::WaveKind> wave) {
  periastron::SimulationOptions simulation;
  simulation.waveform = wave;
  const periastron::Run run = periastron::simulate(simulation);
  periastron::EccentricityOptions options;
  for (int i = 0; i < times; ++i) options.times.push_back(500 + 4 * i);
  for ([[maybe_unused]] const auto& iteration : state)
    benchmark::DoNotOptimize(periastron::measure_eccentricity(run, options));
}

/// One file for each iteration, as CarpetX writes them.
void time_files(benchmark::State& state, std::size_t files) {
  periastron::SimulationOptions options;
  options.duration = 4000;
  options.step = *options.duration / static_cast<double>(files);
  const auto bodies = std::get<periastron::Trajectory>(periastron::simulate(options).motion);
  const support::ScratchFolder folder;
  for (std::size_t i = 0; i < files; ++i) {
    const periastron::Vector3 &a = bodies.body1.position.at(i), &b = bodies.body2.position.at(i);
    std::ofstream(folder.path(fmt::format("puncturetracker-pt_loc.it{:06}.tsv", i)))
        << "# 1:iteration\t2:time\t3:pt_loc_x[0]\t4:pt_loc_x[1]\t5:pt_loc_y[0]\t6:pt_loc_y[1]\n"
        << fmt::format("{}\t{}\t{}\t{}\t{}\t{}\n", i, bodies.body1.t[i], a[0], b[0], a[1], b[1]);
  }
  time_process(state, {PERIASTRON_COMMAND, "measure", folder.path()});
}

[[maybe_unused]] const bool are_registered = [] {
  add_process("compressed_waveform/periastron", time_waveform);
  add_process("compressed_waveform/peer", time_bzip2);
  add_process("two_jobs_1000_folders/periastron", time_folders, 1000U, "2")->Iterations(1);
  add_process("two_jobs_1000_folders/peer", time_folders, 1000U, "1")->Iterations(1);
  add_process("ten_times_the_folders/periastron", time_folders, 1000U, "2")->Iterations(1);
  add_process("ten_times_the_folders/peer", time_folders, 100U, "2")->Iterations(3);
  add_process("ten_times_the_files/periastron", time_files, 20'000U)->Iterations(3);
  add_process("ten_times_the_files/peer", time_files, 2000U)->Iterations(3);
  add_process("survey_1000_runs/periastron", time_catalogue, "survey", 1000U)->Iterations(1);
  add_process("survey_1000_runs/peer", time_catalogue, "measure", 1000U)->Iterations(1);
  add_process("ten_times_the_survey/periastron", time_catalogue, "survey", 1000U)->Iterations(1);
  add_process("ten_times_the_survey/peer", time_catalogue, "survey", 100U)->Iterations(3);
  benchmark::RegisterBenchmark("e_at_1000_times_orbit/periastron", time_eccentricities, 1000, std::nullopt);
  benchmark::RegisterBenchmark("e_at_1000_times_orbit/peer", time_eccentricities, 1, std::nullopt);
  benchmark::RegisterBenchmark("e_at_1000_times_wave/periastron", time_eccentricities, 1000,
                               periastron::WaveKind::strain);
  benchmark::RegisterBenchmark("e_at_1000_times_wave/peer", time_eccentricities, 1,
                               periastron::WaveKind::strain);
  return true;
}();

}  // namespace catalogue_bench
