// A rough copy of a real run gives the clean run's K, and a note.

#include "support/rough_copies.hpp"

#include <string>
#include <variant>

#include "support/paths.hpp"

TEST_CASE("Rough copies of a real run give its K within 1e-4", "[runs]") {
  const periastron::Run run = periastron::read_run(support::real_run("sxs_2573"));
  support::check_rough_copies(support::rows_of(std::get<periastron::Trajectory>(run.motion)),
                              {0.016, 0.021, 0.026});
}
