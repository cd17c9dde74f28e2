// The readers on other groups' files, against numbers that stand in those files.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <string>
#include <variant>
#include <vector>

#include "periastron/io/read_run.hpp"
#include "support/catch.hpp"
#include "support/paths.hpp"

using namespace periastron;

TEST_CASE("Each real trajectory is read whole", "[runs]") {
  struct Expected {
    std::string run;
    std::size_t rows;
    double first_x;
  };
  for (const auto& [name, rows, first_x] : std::vector<Expected>{{"sxs_2573", 17746, 8.81509},
                                                                 {"sxs_0217_text", 13555, 8.3},
                                                                 {"maya_q7", 9707, 1.375},
                                                                 {"maya_q5_precessing", 3087, 1.83333},
                                                                 {"etk_gw150914", 3088, 4.46154},
                                                                 {"grchombo_head_on", 401, 64}}) {
    INFO(name);
    const auto trajectory = std::get<Trajectory>(read_run(support::real_run(name)).motion);
    CHECK(trajectory.body1.t.size() == rows);
    CHECK(trajectory.body2.t == trajectory.body1.t);
    CHECK_THAT(trajectory.body1.position[0][0], WithinAbs(first_x, 1e-5));
  }
}

TEST_CASE("AHFinderDirect's rebuilt times are those that PunctureTracker prints in full", "[runs]") {
  const auto folder = support::real_run("etk_gw150914");
  const auto full = std::get<Trajectory>(read_run(folder).motion).body1.t;
  const auto horizons = std::get<Trajectory>(read_run(folder, {"ahfinder", ""}).motion);
  CHECK(horizons.body1.t.size() == 3081);
  CHECK(horizons.body2.t.size() == 3078);
  double largest = 0;
  for (const double t : horizons.body2.t) largest = std::max(largest, std::abs(std::remainder(t, full[1])));
  CHECK(largest < 1e-5);
}

TEST_CASE("Real metadata give the binary", "[runs]") {
  const Run sxs = read_run(support::real_run("sxs_2573") / "Horizons.h5");
  CHECK(sxs.total_mass == 0.499999941512 + 0.499999941148);
  CHECK(sxs.relaxation_time == 360.0);
  const Run maya = read_run(support::real_run("maya_q5_precessing"));
  CHECK_THAT(maya.mass_ratio.value_or(0), WithinAbs(5, 1e-6));
  CHECK_THAT(maya.chi1.value_or(0), WithinAbs(-0.64, 1e-5));
  CHECK_THAT(maya.in_plane_spin.value_or(0), WithinAbs(std::hypot(0.251425, 0.038028), 1e-6));
}
