// Real runs that are very eccentric, or long with a faint oscillation.
#include <cmath>
#include <string>

#include "periastron/compare/comparison.hpp"
#include "periastron/core/frequency_grid.hpp"
#include "periastron/io/read_run.hpp"
#include "periastron/measure/measure.hpp"
#include "support/catch.hpp"
#include "support/paths.hpp"

namespace sample_edges_test {

using namespace periastron;

Run sample(const std::string& number) { return read_run(support::real_run("../sample/sxs_" + number)); }

TEST_CASE("SpEC's most eccentric orbits agree with best at their own e", "[runs]") {
  const std::string number = GENERATE("2526", "2527", "2544", "2568", "3933", "3935");
  CAPTURE(number);
  MeasureOptions options;
  options.at = even_frequencies(0.008, 0.024, 3);
  const Measurement result = measure(sample(number), options);
  REQUIRE(result.status == Status::ok);
  CHECK(result.warnings.empty());
  for (const ComparedPoint& point : compare(result, Model::best).points) {
    CHECK(std::abs(point.sigmas_at_e.value()) < 3);
    CHECK(std::abs(point.diff.value()) < 3e-3);
  }
}

TEST_CASE("The errors of long, faint runs allow for the kicks of their noise", "[runs]") {
  const std::string number = GENERATE("0204", "1415");
  CAPTURE(number);
  const Measurement result = measure(sample(number));
  CHECK(result.diagnostics.find(Code::kicked_oscillation));
  for (const ComparedPoint& point : compare(result, Model::best).points)
    CHECK(std::abs(point.sigmas.value()) < 3);
}

}  // namespace sample_edges_test
