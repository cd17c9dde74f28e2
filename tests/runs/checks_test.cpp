// The checks on real runs: silent on the good ones, and not on the same runs wrongly described.
#include <string>

#include "periastron/io/read_run.hpp"
#include "periastron/measure/measure.hpp"
#include "periastron/measure/stated_binary.hpp"
#include "support/catch.hpp"
#include "support/paths.hpp"

namespace checks_runs_test {

using namespace periastron;

Measurement measured_as(const std::string& name, const StatedBinary& binary) {
  return measure(with_stated_binary(read_run(support::real_run(name)), binary));
}

TEST_CASE("No good real run draws a warning", "[runs][many]") {
  const auto [name, binary] =
      GENERATE(table<std::string, StatedBinary>({{"sxs_2598", {}},
                                                 {"sxs_2594", {}},
                                                 {"sxs_0217_text", {1, 1, -0.6, 0.6}},
                                                 {"sxs_2305_strain", {1, 1, 0, 0}},
                                                 {"maya_q7", {1, 7, 0, 0.8}},
                                                 {"maya_q7", {}},
                                                 {"maya_q3", {1, 3, 0, 0}},
                                                 {"seobnr_eccentric", {1, 1.5, 0, 0}},
                                                 {"../pairs/sxs_2610", {}},
                                                 {"../catalogues/sxs_high_e", {}},
                                                 {"../catalogues/sxs_1355", {}},
                                                 {"../catalogues/spec_three_levels", {}}}));
  const Measurement result = measured_as(name, binary);
  CAPTURE(name, result.warnings);
  CHECK(result.status == Status::ok);
  CHECK(result.warnings.empty());
}

TEST_CASE("A real run with a wrong mass, an inverted q or a reversed spin is warned of", "[runs]") {
  const auto [name, binary] =
      GENERATE(table<std::string, StatedBinary>({{"sxs_2598", {1.05, 1, 0, 0}},
                                                 {"sxs_2598", {0.95, 1, 0, 0}},
                                                 {"maya_q7", {1.05, 7, 0, 0.8}},
                                                 {"maya_q7", {1, 1.0 / 7, 0, 0.8}},
                                                 {"maya_q7", {1, 7, 0, -0.8}},
                                                 {"../faults/mass_unknown_1.2", {}}}));
  const Measurement result = measured_as(name, binary);
  CAPTURE(name, result.reason);
  CHECK((result.status != Status::ok || !result.warnings.empty()));
}

}  // namespace checks_runs_test
