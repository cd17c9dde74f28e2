#include <cmath>
#include <string>
#include <vector>

#include "periastron/compare/table_one.hpp"
#include "periastron/io/read_run.hpp"
#include "periastron/measure/find_inspiral.hpp"
#include "periastron/measure/refined_procedure.hpp"
#include "periastron/theory/eob.hpp"
#include "support/catch.hpp"
#include "support/paths.hpp"

namespace window_runs_test {
using namespace periastron;

Frequency<> at(double m_omega) { return Frequency<>::from_m_omega(m_omega); }

RefinedResult refine(const std::vector<std::string>& names) {
  std::vector<Inspiral> inspirals;
  inspirals.reserve(names.size());
  for (const std::string& name : names) inspirals.push_back(find_inspiral(read_run(support::real_run(name))));
  return refined_procedure(inspirals);
}

void check_inside_table_one(const RefinedResult& result, double m_omega) {
  const TableRow paper = table_one_row(Binary<>::from_mass_ratio(1));
  const double K = result.row.value().K(at(m_omega));
  CAPTURE(m_omega);
  CHECK(K > paper.K_lower(at(m_omega)));
  CHECK(K < paper.K_upper(at(m_omega)));
}

TEST_CASE("the windows of sxs_2598 lie inside Table I's band", "[runs]") {
  const RefinedResult result = refine({"sxs_2598"});
  for (const double m_omega : {0.016, 0.021, 0.026}) check_inside_table_one(result, m_omega);
}

TEST_CASE("three runs together give a row inside Table I's band", "[runs]") {
  const RefinedResult result = refine({"sxs_2598", "sxs_2573", "sxs_2575"});
  for (int i = 0; i <= 32; ++i) check_inside_table_one(result, 0.014 + 0.0005 * i);
  // Early on, the faintest oscillation measures best: it has the weakest harmonics.
  CHECK(result.points.at(0).run == 0);
}

TEST_CASE("the refined procedure agrees with independent values within twice its error", "[runs]") {
  // From a separate whole-inspiral fit in SciPy. For seobnr_eccentric, from the run's own anomaly.
  struct Case {
    std::string run;
    std::vector<double> m_omega, K;
    double largest_error;
  };
  const std::vector<Case> cases = {
      {"sxs_2598", {0.016, 0.021, 0.026, 0.031}, {1.250932, 1.320658, 1.393801, 1.472291}, 0.006},
      {"sxs_2573", {0.016, 0.021, 0.026, 0.031}, {1.250964, 1.320673, 1.393835, 1.472108}, 0.012},
      {"sxs_2575", {0.016, 0.021, 0.026, 0.031}, {1.251094, 1.320777, 1.393927, 1.472230}, 0.012},
      {"sxs_2582", {0.016, 0.021, 0.026, 0.031}, {1.252916, 1.322150, 1.395053, 1.473255}, 0.02},
      {"sxs_2594", {0.016, 0.021, 0.026}, {1.256962, 1.325225, 1.397571}, 0.02},
      {"sxs_0217_text", {0.016, 0.021}, {1.250472, 1.320252}, 0.02},
      {"maya_q7", {0.026, 0.030, 0.035}, {1.407944, 1.480678, 1.578800}, 0.04},
      {"seobnr_eccentric", {0.01302, 0.01605, 0.02025}, {1.2245, 1.2629, 1.3182}, 0.04}};
  for (const Case& expected : cases) {
    const RefinedResult result = refine({expected.run});
    for (std::size_t i = 0; i < expected.K.size(); ++i) {
      CAPTURE(expected.run, expected.m_omega[i], result.reason);
      const Estimate K = result.at(at(expected.m_omega[i])).K.value();
      CHECK_THAT(K.value, WithinAbs(expected.K[i], 2 * K.error));
      CHECK(K.error < expected.largest_error);
    }
  }
}

TEST_CASE("the windows measure the eight orbits of maya_q3", "[runs]") {
  const Estimate K = refine({"maya_q3"}).at(at(0.033)).K.value();
  CHECK_THAT(K.value, WithinAbs(Eob<>(Binary<>::from_mass_ratio(3)).K(at(0.033)), 2 * K.error));
  CHECK(K.error < 0.02);
}

TEST_CASE("the windows give no K for a short round run or a head-on collision", "[runs]") {
  for (const char* name : {"etk_gw150914", "grchombo_head_on"}) {
    const RefinedResult result = refine({name});
    CHECK_FALSE(result.row);
    CHECK_FALSE(result.reason.empty());
  }
}

}  // namespace window_runs_test
