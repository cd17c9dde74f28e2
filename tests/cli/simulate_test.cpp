#include <filesystem>

#include "run_command.hpp"

namespace cli_test {

TEST_CASE("Each option of the simulator reaches the run", "[cli]") {
  const ScratchFolder folder;
  const auto simulated = [&](const Words& extra) {
    const Words usual = {"simulate", "--q",  "2",        "--eccentricity",       "0.002",
                         "--start",  "0.02", "--output", folder.path("run.csv"), "--duration",
                         "100"};
    REQUIRE(command(usual + extra).status == 0);
    return load_text(folder.path("run.csv"));
  };
  const std::string plain = simulated({});
  CHECK(split(plain, '\n').back().rfind("100,", 0) == 0);
  for (const Words& extra : std::vector<Words>{{"--chi1", "0.1"},
                                               {"--chi2", "0.1"},
                                               {"--step", "1"},
                                               {"--end", "0.0201"},
                                               {"--hamiltonian", "3pn"},
                                               {"--flux", "quadrupole"},
                                               {"--force", "burke-thorne"},
                                               {"--radiation-reaction", "0"},
                                               {"--white-noise", "1e-6"},
                                               {"--correlated-noise", "1e-6"},
                                               {"--once-an-orbit", "1e-6"},
                                               {"--twice-an-orbit", "1e-6"}}) {
    INFO(extra[0]);
    CHECK(simulated(extra) != plain);
  }
  const Words noise = {"--correlated-noise", "1e-6"};
  const std::string noisy = simulated(noise);
  CHECK(simulated(noise) == noisy);
  CHECK(simulated(noise + Words{"--seed", "2"}) != noisy);
  CHECK(simulated(noise + Words{"--correlation-time", "20"}) != noisy);
}

TEST_CASE("A simulation that is refused leaves the earlier file", "[cli]") {
  const ScratchFolder folder;
  std::ofstream(folder.path("run.csv")) << "earlier";
  const Words simulate = {"simulate", "--q", "1", "--start", "0.02", "--eccentricity"};
  check_refused(simulate + Words{"0.9", "--output", folder.path("run.csv")}, "eccentricity = 0.9");
  check_refused(simulate + Words{"0.01", "--output", folder.path("absent/run.csv")}, "cannot be written");
  CHECK(load_text(folder.path("run.csv")) == "earlier");
}

}  // namespace cli_test
