// In the preset `sanitize`, this file also runs under the thread sanitizer.
#include <atomic>
#include <numeric>
#include <stdexcept>
#include <vector>

#include "cli/in_order.hpp"
#include "periastron/periastron.hpp"
#include "support/catch.hpp"
#include "support/scratch_folder.hpp"

using namespace periastron;

TEST_CASE("Many threads simulate, write, read, measure and predict as one does", "[threads]") {
  const support::ScratchFolder folder;
  const auto at = Frequency<>::from_m_omega(0.022);
  SimulationOptions simulation;
  simulation.start = Frequency<>::from_m_omega(0.016);
  simulation.step = 8;
  simulation.noise.white = 1e-7;
  const Run shared = simulate(simulation);
  const Best model(simulation.binary);

  const auto work = [&](std::size_t i) {
    const std::string file = folder.path(std::to_string(i) + ".csv");
    write_run(file, simulate(simulation));
    MeasureOptions options;
    options.at = {at};
    const double whole = measure(read_run(file), options).points.at(0).K_conservative.value().value;
    options.method = Method::window;
    return std::vector<double>{whole, measure(shared, options).points.at(0).K.value().value,
                               model.predict(at).K};
  };
  const std::vector<double> alone = work(4);
  CHECK_THAT(alone[0], WithinRel(alone[2], 1e-3));
  cli::for_each_in_order(4, 4, work, [&](const std::vector<double>& result) { CHECK(result == alone); });
}

TEST_CASE("Results come in order, and the threads run only a little ahead", "[threads]") {
  std::atomic<std::size_t> made{0};
  std::vector<std::size_t> taken;
  std::size_t largest_lead = 0;
  const auto make = [&](std::size_t i) {
    ++made;
    return i;
  };
  cli::for_each_in_order(2000, 3, make, [&](std::size_t i) {
    taken.push_back(i);
    largest_lead = std::max(largest_lead, made - taken.size());
  });
  std::vector<std::size_t> expected(2000);
  std::iota(expected.begin(), expected.end(), 0);
  CHECK(taken == expected);
  CHECK(largest_lead <= 24);
}

TEST_CASE("An exception on either side stops the work", "[threads]") {
  const auto pass = [](std::size_t i) { return i; };
  const auto fail = [](std::size_t i) { return i == 50 ? throw std::runtime_error("fifty") : i; };
  CHECK_THROWS_WITH(cli::for_each_in_order(1000, 3, fail, pass), "fifty");
  CHECK_THROWS_WITH(cli::for_each_in_order(1000, 3, pass, fail), "fifty");
}
