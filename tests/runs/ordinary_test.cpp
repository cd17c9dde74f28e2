// Real strains that are nearly circular, filtered, or have large spins.
#include <array>
#include <cmath>
#include <cstddef>
#include <string>
#include <utility>
#include <vector>

#include "periastron/io/read_run.hpp"
#include "periastron/measure/measure.hpp"
#include "periastron/measure/stated_binary.hpp"
#include "periastron/theory/best.hpp"
#include "support/catch.hpp"
#include "support/paths.hpp"

namespace ordinary_test {

using namespace periastron;

Run wave(const std::string& name, double q = 1, double chi1 = 0, double chi2 = 0) {
  return with_stated_binary(read_run(support::real_run("../" + name), {"", "", Source::waveform}),
                            {1, q, chi1, chi2});
}

Measurement measured(const Run& run, const std::vector<double>& m_omegas) {
  MeasureOptions options;
  for (const double m_omega : m_omegas) options.at.push_back(Frequency<>::from_m_omega(m_omega));
  return measure(run, options);
}

TEST_CASE("A faint real strain gives the K of the eccentric ones, nearly as sharply", "[runs]") {
  const Measurement faint = measured(wave("ordinary/sxs_0001"), {0.016, 0.021, 0.026});
  const Measurement loud = measured(wave("pairs/sxs_2573/Strain_N2.h5"), {0.016, 0.021, 0.026});
  CHECK((faint.warnings.empty() && loud.warnings.empty()));
  CHECK(faint.points.at(1).K_conservative.value().error < 7e-5);
  // What the phase of its second derivative gives, times 1.5.
  const std::array<double, 3> most = {1.35e-5, 2.25e-5, 16.5e-5};
  for (std::size_t i = 0; i < most.size(); ++i) {
    const Estimate K = faint.points.at(i).K_conservative.value();
    CHECK(faint.points.at(i).K.value().error < most.at(i));
    CHECK_THAT(K.value, WithinAbs(loud.points.at(i).K_conservative.value().value, 2 * K.error));
  }
}

TEST_CASE("Short strains from fixed-frequency integration are right, or refused", "[runs]") {
  struct Case {
    const char* name;
    double q, chi;
  };
  int with_K = 0;
  for (const auto& [name, q, chi] : {Case{"q1_chi0", 1, 0},
                                     {"q1_chi0.2", 1, 0.2},
                                     {"q1_chi0.5", 1, 0.5},
                                     {"q1_chi0.8", 1, 0.8},
                                     {"q1.5_chi0", 1.5, 0},
                                     {"q2_chi0", 2, 0},
                                     {"q4_chi0", 4, 0}}) {
    CAPTURE(name);
    const Measurement result = measure(wave(std::string("ordinary/maya_filtered/") + name, q, chi, chi));
    with_K += result.status == Status::ok ? 1 : 0;
    for (const MeasuredPoint& point : result.points) {
      if (!point.K_conservative) continue;
      const double expected = best(result.binary.value(), Frequency<>::from_m_omega(point.m_omega)).K;
      CHECK_THAT(point.K_conservative->value, WithinAbs(expected, 3 * point.K_conservative->error));
    }
  }
  // The others have too few radial periods to tell their oscillation from a slow swell that all seven share.
  CHECK(with_K >= 2);
}

TEST_CASE("Psi2 is refused", "[runs]") {
  CHECK_THROWS_WITH(read_run(support::real_run("../ordinary/sxs_psi2")), Mentions("Psi2"));
}

TEST_CASE("With spins of 0.99, the horizons' error is steady, and covers the strain", "[runs]") {
  std::vector<double> errors;
  for (const auto& [name, chi] : {std::pair("sxs_0177", 0.989), {"sxs_0178", 0.994}}) {
    const Measurement orbit =
        measured(read_run(support::real_run(std::string("../sample/") + name)), {0.021, 0.026});
    const Measurement strain =
        measured(wave(std::string("sample/waves/") + name + "_h22.txt", 1, chi, chi), {0.021, 0.026});
    for (std::size_t i = 0; i < 2; ++i) {
      const Estimate K = orbit.points.at(i).K_conservative.value();
      CHECK_THAT(K.value, WithinAbs(strain.points.at(i).K_conservative.value().value, 2 * K.error));
    }
    errors.push_back(orbit.points.at(0).gauge_correction.value().error);
  }
  CHECK_THAT(errors.at(0), WithinRel(errors.at(1), 0.05));
}

TEST_CASE("A real strain's e_gw is 4e/3 but for a smooth remainder", "[runs]") {
  const Measurement result =
      measured(wave("pairs/sxs_2573/Strain_N2.h5"), {0.016, 0.018, 0.02, 0.022, 0.024, 0.026});
  for (const MeasuredPoint& point : result.points) {
    // The remainder is of the third order.
    const double e = point.e.value();
    CHECK_THAT(point.e_gw.value().value, WithinAbs(4 * e / 3, 3 * point.e_gw.value().error + e * e * e));
  }
}

}  // namespace ordinary_test
