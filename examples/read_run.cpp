// Reads a run, from a file or a folder, and says what it holds. Without an argument it first writes one.

#include "periastron/io/read_run.hpp"

#include <cmath>
#include <filesystem>
#include <iostream>
#include <random>
#include <string>
#include <variant>

#include "periastron/io/write_run.hpp"

using namespace periastron;

namespace {

void describe(const Run& run) {
  for (const std::string& note : run.notes) std::cout << note << '\n';
  if (const auto* trajectory = std::get_if<Trajectory>(&run.motion)) {
    const auto& t = trajectory->body1.t;
    std::cout << t.size() << " positions of body 1, from t = " << t.front() << " to " << t.back() << '\n';
  }
}

Run circular_orbit() {
  Trajectory trajectory;
  auto& [heavy, light] = trajectory;
  for (int t = 0; t <= 1000; ++t) {
    heavy.t.push_back(t);
    heavy.position.push_back({4 * std::cos(0.02 * t), 4 * std::sin(0.02 * t), 0});
    light.position.push_back({-8 * std::cos(0.02 * t), -8 * std::sin(0.02 * t), 0});
  }
  light.t = heavy.t;
  Run run;
  run.motion = trajectory;
  run.total_mass = 1;
  run.mass_ratio = 2;
  return run;
}

}  // namespace

int main(int argc, char** argv) try {
  if (argc > 1) {
    describe(read_run(argv[1]));
    return 0;
  }
  const auto file =
      std::filesystem::temp_directory_path() / ("orbit-" + std::to_string(std::random_device()()) + ".csv");
  write_run(file, circular_orbit());
  describe(read_run(file));
  std::filesystem::remove(file);
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
