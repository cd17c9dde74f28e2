#include <cmath>
#include <variant>
#include <vector>

#include "periastron/compare/comparison.hpp"
#include "periastron/measure/eccentricity.hpp"
#include "periastron/measure/measure.hpp"
#include "periastron/measure/stated_binary.hpp"
#include "periastron/theory/eob.hpp"
#include "support/catch.hpp"

namespace neutron_stars_test {

using namespace periastron;

constexpr double lambda = 2000;

/// Two equal stars, with the Newtonian tide in their K and in their chirp.
double true_K(double m_omega) {
  static const Eob<> eob(Binary<>::from_mass_ratio(1));
  const auto f = Frequency<>::from_m_omega(m_omega);
  return 1 / std::sqrt(eob.W(f) - 45 * lambda / 16 * std::pow(f.x(), 5));
}

Run two_stars() {
  FrequencySeries series;
  double omega = 0.013, l = 0;
  for (int step = 0; omega < 0.031; ++step) {
    series.t.push_back(2.0 * step);
    series.omega.push_back(omega * std::exp(0.01 * std::pow(0.013 / omega, 19.0 / 18) * std::cos(l)));
    const double x = std::cbrt(omega * omega);
    const double rise =
        2 * 4.8 * omega * omega * std::pow(x, 2.5) * (1 + 2 * 39 * lambda / 8 * std::pow(x, 5));
    l += 2 * (omega + rise / 2) / true_K(omega + rise / 2);
    omega += rise;
  }
  Run run;
  run.motion = series;
  run.total_mass = run.mass_ratio = 1;
  run.chi1 = run.chi2 = 0;
  return run;
}

std::vector<Code> warnings_of(const Measurement& result) {
  std::vector<Code> codes;
  for (const Diagnostic& warning : result.diagnostics.only(Severity::warning)) codes.push_back(warning.code);
  return codes;
}

TEST_CASE("The checks and the comparison allow for the tides of a run's stars", "[measure]") {
  MeasureOptions options;
  options.at = {Frequency<>::from_m_omega(0.018)};
  const Measurement as_holes = measure(two_stars(), options);
  CHECK(!as_holes.warnings.empty());
  CHECK(compare(as_holes, Model::best).points.at(0).sigmas.value() < -8);

  StatedBinary stated;
  stated.stars = {{lambda}, {lambda}};
  const Measurement as_stars = measure(with_stated_binary(two_stars(), stated), options);
  CHECK(warnings_of(as_stars) == std::vector<Code>{Code::neutron_star});
  CHECK(as_stars.points.at(0).K_conservative.value().value ==
        as_holes.points.at(0).K_conservative.value().value);
  CHECK(std::abs(compare(as_stars, Model::best).points.at(0).sigmas.value()) < 1);

  // As from a catalogue that names the bodies, and gives no deformability.
  Run named = two_stars();
  named.stars.has_unstated = true;
  const Measurement unstated = measure(named, options);
  CHECK(unstated.warnings.empty());
  CHECK_THAT(compare(unstated, Model::best).diagnostics.messages(Severity::warning).at(0),
             Mentions("lambda"));
}

TEST_CASE("The prior of a short fit covers the K of a run with stars", "[measure]") {
  StatedBinary stated;
  stated.stars = {{lambda}, {lambda}};
  EccentricityOptions options;
  options.inspiral.from = std::get<FrequencySeries>(two_stars().motion).t.back() - 1000;
  const EccentricityResult result = measure_eccentricity(with_stated_binary(two_stars(), stated), options);
  REQUIRE(result.method == EccentricityMethod::short_run);
  CHECK(result.warnings.size() == 1);
  CHECK_THAT(result.K.value().value, WithinAbs(true_K(result.m_omega.value()), 2 * result.K.value().error));
}

TEST_CASE("A run's stars are relabelled with its bodies", "[measure]") {
  StatedBinary stated;
  stated.mass_ratio = 0.99;
  stated.stars.star1.lambda = lambda;
  CHECK(measure(with_stated_binary(two_stars(), stated)).stars.star2.lambda == lambda);
  stated.stars.star1.lambda = -1;
  CHECK_THROWS_WITH(with_stated_binary(two_stars(), stated), Mentions("Lambda = -1"));
}

}  // namespace neutron_stars_test
