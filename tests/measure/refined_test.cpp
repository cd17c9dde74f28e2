#include <cmath>
#include <vector>

#include "periastron/measure/detail/window/nodes.hpp"
#include "periastron/measure/find_inspiral.hpp"
#include "periastron/measure/refined_procedure.hpp"
#include "periastron/simulate/simulate.hpp"
#include "periastron/theory/eob.hpp"
#include "support/catch.hpp"

namespace refined_test {
using namespace periastron;

Frequency<> at(double m_omega) { return Frequency<>::from_m_omega(m_omega); }

SimulationOptions orbit(double e, double start = 0.014,
                        const Binary<>& binary = Binary<>::from_mass_ratio(1)) {
  SimulationOptions options;
  options.binary = binary;
  options.eccentricity = e;
  options.start = at(start);
  return options;
}

Inspiral inspiral(const SimulationOptions& options) { return find_inspiral(simulate(options)); }

const Inspiral& plain() {
  static const Inspiral made = inspiral(orbit(0.005));
  return made;
}

/// The truth lies within two errors over the whole range, and no error exceeds `largest` of K.
void check_true(const RefinedResult& result, const Binary<>& binary, double largest) {
  INFO(result.reason);
  const TableRow row = result.row.value();
  const Eob<> truth(binary);
  for (int i = 0; i <= 20; ++i) {
    const Frequency<> frequency = at(row.m_omega_min + (row.m_omega_max - row.m_omega_min) * i / 20);
    const Estimate K = result.at(frequency).K.value();
    CAPTURE(frequency.m_omega());
    CHECK_THAT(K.value, WithinAbs(truth.K(frequency), 2 * K.error));
    CHECK(K.error < largest * K.value);
  }
}

TEST_CASE("the refined procedure finds the K of a simulated inspiral", "[measure]") {
  const RefinedResult result = refined_procedure({plain()});
  check_true(result, Binary<>::from_mass_ratio(1), 0.005);
  const TableRow row = result.row.value();
  CHECK(row.covers(at(0.016)));
  CHECK(row.covers(at(0.029)));
  CHECK(row.relative_to_schwarzschild);
  CHECK_THAT(result.at(at(0.016)).e.value(), WithinRel(0.005 * std::pow(0.014 / 0.016, 19.0 / 18), 0.03));
  for (const RefinedPoint& point : result.points) {
    const WidthExtrapolation& value = point.extrapolation;
    CHECK_THAT(row.K(at(value.m_omega)), WithinRel(value.K.value, 1e-12));
    CHECK(value.K.error >= std::abs(value.curvature) * 1.44 * (1 - 1e-12));
  }
  CHECK_THAT(result.notes.at(0), Mentions("measure well from"));

  const MeasuredPoint outside = result.at(at(0.012));
  CHECK(outside.status == Status::outside_range);
  CHECK_FALSE(outside.K);
  CHECK_THROWS_WITH(row.K(at(0.012)), Mentions("the range of this row"));
  CHECK_THAT(row.K(at(0.012), Extrapolation::allow),
             WithinRel(Eob<>(Binary<>::from_mass_ratio(1)).K(at(0.012)), 0.003));
}

TEST_CASE("wide windows give too small a K, and the extrapolation removes that", "[measure]") {
  const Frequency<> frequency = at(0.024);
  const WidthExtrapolation value = WidthSweeps(plain().frequency).extrapolate(frequency).value();
  const double truth = Eob<>(Binary<>::from_mass_ratio(1)).K(frequency);
  CHECK(value.curvature < 0);
  CHECK(std::abs(value.K.value - truth) < (truth - value.widths.back().K.value) / 2);
  CHECK(value.widths.front().K.error > 10 * value.widths.back().K.error);
}

TEST_CASE("the refined procedure works for large spins, noise and large e", "[measure]") {
  SimulationOptions options = orbit(0.01, 0.04, Binary<>::from_mass_ratio(15, 0.95));
  const RefinedResult prograde = refined_procedure({inspiral(options)});
  check_true(prograde, options.binary, 0.01);
  CHECK(prograde.row.value().m_omega_max > 0.07);
  CHECK_FALSE(prograde.row.value().relative_to_schwarzschild);

  options = orbit(0.01, 0.014, Binary<>::from_mass_ratio(3, -0.9, -0.5));
  options.noise.white = 1e-3;
  options.noise.once_an_orbit = 3e-3;
  check_true(refined_procedure({inspiral(options)}), options.binary, 0.03);

  options = orbit(0.12);
  check_true(refined_procedure({inspiral(options)}), options.binary, 0.03);
}

TEST_CASE("the refined procedure carries on across a gap of 150 m", "[measure]") {
  Inspiral cut = plain();
  const double from = cut.frequency.t.front() + GENERATE(1500.0, 2700.0, 3500.0);
  const auto first = static_cast<std::ptrdiff_t>(detail::first_sample_from(cut.frequency, from));
  const auto last = static_cast<std::ptrdiff_t>(detail::first_sample_from(cut.frequency, from + 150));
  for (std::vector<double>* column : {&cut.frequency.t, &cut.frequency.omega, &cut.phase}) {
    column->erase(column->begin() + first, column->begin() + last);
  }
  const RefinedResult result = refined_procedure({cut});
  check_true(result, Binary<>::from_mass_ratio(1), 0.01);
  CAPTURE(from, result.notes);
  CHECK(result.row.value().covers(at(0.016)));
  CHECK(result.row.value().covers(at(0.027)));
}

TEST_CASE("the refined procedure takes the best run at each frequency", "[measure][many]") {
  SimulationOptions early = orbit(0.003, 0.012);
  early.end = at(0.02);
  Inspiral failed;
  failed.reason = "No orbit.";
  const RefinedResult result = refined_procedure({failed, inspiral(orbit(0.08)), plain(), inspiral(early)});
  check_true(result, early.binary, 0.01);
  CHECK(result.points.at(0).run == 3);
  CHECK(result.points.at(1).run == 2);
  CHECK(result.notes.at(0) == "Run 1 was left out: No orbit.");

  const RefinedResult mixed =
      refined_procedure({plain(), inspiral(orbit(0.005, 0.014, Binary<>::from_mass_ratio(1, 0.4)))});
  CHECK_FALSE(mixed.row);
  CHECK_THAT(mixed.reason, Mentions("cannot be of one binary"));
}

TEST_CASE("the refined procedure refuses circular and short runs", "[measure]") {
  SimulationOptions circular = orbit(0);
  CHECK(refined_procedure({inspiral(circular)}).status == Status::no_oscillation);
  circular.noise.correlated = 1e-3;
  circular.noise.once_an_orbit = 1e-2;
  CHECK(refined_procedure({inspiral(circular)}).at(at(0.02)).status == Status::no_oscillation);

  SimulationOptions brief = orbit(0.01);
  brief.duration = 1700;
  CHECK(refined_procedure({inspiral(brief)}).status == Status::too_short);
  CHECK_THROWS_AS(refined_procedure({}), DomainError);
}

TEST_CASE("the refined procedure's choices can be overridden", "[measure]") {
  RefinedOptions options;
  options.binary = Binary<>::from_mass_ratio(1);
  options.frequencies = {{at(0.016), at(0.02), at(0.025)}};
  options.widths = {3, 2, 4};
  const RefinedResult result = refined_procedure({plain()}, options);
  check_true(result, result.row.value().binary.value(), 0.003);
  CHECK(result.row.value().m_omega_max == 0.025);
  CHECK(result.points.at(1).extrapolation.widths.size() == 3);

  options.frequencies = {{at(0.016), at(0.02), at(0.06)}};
  CHECK(refined_procedure({plain()}, options).status == Status::outside_range);
  options.frequencies = {{at(0.02), at(0.016), at(0.025)}};
  CHECK_THROWS_AS(refined_procedure({plain()}, options), DomainError);
  options.widths = {2, 2, 3};
  CHECK_THROWS_WITH(refined_procedure({plain()}, options), Mentions("3 or more"));
}

TEST_CASE("rounding in the data does not move the range", "[measure][many]") {
  SimulationOptions options;
  options.start = Frequency<>::from_m_omega(0.018);
  Inspiral inspiral = find_inspiral(simulate(options));
  const TableRow row = refined_procedure({inspiral}).row.value();
  for (int trial = 1; trial < 8; ++trial) {
    for (double& omega : inspiral.frequency.omega) omega *= 1 + 1e-13 * std::sin(1e6 * trial * omega);
    CHECK_THAT(refined_procedure({inspiral}).row.value().m_omega_max, WithinRel(row.m_omega_max, 1e-5));
  }
}

}  // namespace refined_test
