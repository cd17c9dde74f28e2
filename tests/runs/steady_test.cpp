// More data never give much less, and no cut by hand gives much more.
#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <string>

#include "periastron/core/detail/angles.hpp"
#include "periastron/io/read_run.hpp"
#include "periastron/measure/measure.hpp"
#include "support/catch.hpp"
#include "support/paths.hpp"

namespace steady_test {

using namespace periastron;

/// HUGE_VAL where there is no K.
double error_at(const InspiralFit& fit, double m_omega) {
  const auto frequency = Frequency<>::from_m_omega(m_omega);
  return fit.curve && fit.curve->covers(frequency) ? fit.curve->K(frequency).error : HUGE_VAL;
}

TEST_CASE("A later end never costs a factor of four in the error, or a tenth of the range", "[runs][many]") {
  const std::string name = GENERATE("sxs_2598", "sxs_2573", "sxs_2594", "sxs_0217_text");
  const Run run = read_run(support::real_run(name));
  const Inspiral whole = find_inspiral(run);
  const auto sixth =
      std::lower_bound(whole.phase.begin(), whole.phase.end(), whole.phase[0] + 5 * detail::two_pi);
  constexpr std::array<double, 5> frequencies = {0.013, 0.014, 0.016, 0.021, 0.026};
  std::array<double, frequencies.size()> least_errors{};
  least_errors.fill(HUGE_VAL);
  double widest = 0;
  InspiralOptions options;
  options.to = 200 * std::ceil(*(whole.frequency.t.begin() + (sixth - whole.phase.begin())) / 200);
  for (; *options.to < whole.frequency.t.back() + 200; *options.to += 200) {
    CAPTURE(name, *options.to);
    const InspiralFit fit = fit_inspiral(find_inspiral(run, options));
    const double range = fit.curve ? fit.curve->m_omega_max() - fit.curve->m_omega_min() : 0;
    CHECK(range >= 0.9 * widest);
    widest = std::max(widest, range);
    for (std::size_t i = 0; i < frequencies.size(); ++i) {
      const double error = error_at(fit, frequencies[i]);
      if (std::isfinite(error)) CHECK(error <= 4 * least_errors[i]);
      least_errors[i] = std::min(least_errors[i], error);
    }
  }
  CHECK(widest > 0.01);
}

TEST_CASE("No start chosen by hand halves the error of a waveform that begins with junk", "[runs][many]") {
  const auto [name, m_omega] = GENERATE(
      table<std::string, double>({{"sxs_high_e", 0.016}, {"maya_psi4", 0.025}, {"sxs_1355", 0.025}}));
  const Run run = read_run(support::real_run("../catalogues/" + name));
  const Inspiral found = find_inspiral(run);
  const double automatic = error_at(fit_inspiral(found), m_omega);
  InspiralOptions options;
  for (double delay = 100; delay < 1000; delay += 100) {
    CAPTURE(name, delay);
    options.from = found.frequency.t.front() + delay;
    CHECK(automatic < 2 * error_at(fit_inspiral(find_inspiral(run, options)), m_omega));
  }
}

TEST_CASE("Three resolutions of a short, faint run agree within their errors", "[runs]") {
  const auto K_of = [](const std::string& level) {
    const Run run = read_run(support::real_run("../catalogues/spec_three_levels/" + level));
    return fit_inspiral(find_inspiral(run)).curve.value().K(Frequency<>::from_m_omega(0.026));
  };
  const Estimate highest = K_of("Lev2");
  for (const char* level : {"Lev1", "Lev0"})
    CHECK_THAT(K_of(level).value, WithinAbs(highest.value, 2 * highest.error));
}

}  // namespace steady_test
