// The figures that the README gives for eight SpEC runs, and a coefficient fitted to one of them.
#include <cmath>
#include <string>
#include <vector>

#include "periastron/periastron.hpp"
#include "support/catch.hpp"
#include "support/paths.hpp"
#include "support/tables.hpp"

namespace headline_test {

using namespace periastron;

Measurement eight_runs(const char* file) {
  std::vector<Run> runs;
  for (const char* number : {"2570", "2573", "2577", "2579", "2588", "2598", "2602", "2610"})
    runs.push_back(read_run(support::real_run(std::string("../pairs/sxs_") + number) / file));
  return measure_together(runs, {Method::inspiral, {Frequency<>::from_m_omega(0.021)}, {}});
}

/// The README prints `value ± error` after these words. Each must be the result, to its last digit.
void check_readme(const std::string& words, const Estimate& found) {
  std::string text = support::load_text(PERIASTRON_SOURCE_DIR "/README.md");
  CAPTURE(words, found.value, found.error);
  REQUIRE(text.find(words) != std::string::npos);
  text.erase(0, text.find(words) + words.size());
  const double digit = std::pow(10.0, -static_cast<double>(text.find(' ') - text.find('.') - 1));
  CHECK_THAT(found.value, WithinAbs(std::stod(text), 0.6 * digit));
  CHECK_THAT(found.error,
             WithinAbs(std::stod(text.substr(text.find("± ") + std::string("± ").size())), 0.6 * digit));
}

TEST_CASE("The README's headline figures are what the eight runs give", "[runs]") {
  const Measurement strains = eight_runs("Strain_N2.h5");
  check_readme("waveforms give K = ", strains.points.at(0).K_conservative.value());
  check_readme("horizons give ", eight_runs("Horizons.h5").points.at(0).K_conservative.value());
  const Estimate W2 = second_order_term(self_force_curve(strains)).points.at(0).W2;
  check_readme("W₂ = −", {-W2.value, W2.error});
}

TEST_CASE("A coefficient fitted to a real run does not depend on the grid", "[runs]") {
  const auto model = [](const Frequency<>& f, const Binary<>& binary, const std::vector<double>& c) {
    return Predictor(Model::pn_4_5, binary).K(f) + c[0] * std::pow(f.x(), 5);
  };
  const Analysis analysis = analyse(read_run(support::real_run("../pairs/sxs_2573")));
  std::vector<ModelFit> fits;
  for (const int count : {9, 33, 129}) {
    fits.push_back(fit_model(model, {report(analysis, even_frequencies(0.015, 0.03, count))}, {0}));
    CAPTURE(count, fits.back().parameters, fits.back().errors, fits.back().chi_squared);
    CHECK_THAT(fits.back().errors.at(0), WithinRel(fits.front().errors.at(0), 0.2));
    CHECK_THAT(fits.back().parameters.at(0),
               WithinAbs(fits.front().parameters.at(0), fits.front().errors[0]));
  }
}

}  // namespace headline_test
