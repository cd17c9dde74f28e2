// A rough copy of a simulated inspiral gives the clean one's K, and a note.

#include "support/rough_copies.hpp"

#include <variant>

#include "periastron/simulate/simulate.hpp"

TEST_CASE("Rough copies of a simulated inspiral give its K within 1e-4", "[io]") {
  periastron::SimulationOptions options;
  options.eccentricity = 0.02;
  const periastron::Run run = periastron::simulate(options);
  support::check_rough_copies(support::rows_of(std::get<periastron::Trajectory>(run.motion)), {0.018, 0.022});
}
