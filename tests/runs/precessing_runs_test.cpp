// The precessing SpEC runs of the sample, and the short precessing runs of other codes.
#include <cmath>
#include <string>
#include <vector>

#include "periastron/compare/comparison.hpp"
#include "periastron/core/detail/statistics.hpp"
#include "periastron/io/read_run.hpp"
#include "periastron/measure/measure.hpp"
#include "periastron/measure/stated_binary.hpp"
#include "periastron/theory/precession.hpp"
#include "support/catch.hpp"
#include "support/reference_table.hpp"

namespace precessing_runs_test {

using namespace periastron;

Analysis analysed(const std::string& name, const StatedBinary& stated = {}) {
  MeasureOptions options;
  options.inspiral.allow_precession = true;
  return analyse(with_stated_binary(read_run(support::real_run(name)), stated), options);
}

TEST_CASE("Nineteen precessing SpEC runs have the K and the precession frequency of theory", "[runs][many]") {
  std::vector<double> errors, precession;
  double values = 0, within_two = 0;
  for (const support::ReferenceRow& row :
       support::reference_table("../../../shared/reference/sample_precessing.csv")) {
    CAPTURE(row.cells.at("run"));
    const Analysis analysis = analysed("../sample/" + row.cells.at("run"));
    const Measurement& result = analysis.measurement;
    CHECK(result.warnings.empty());
    const MeasuredPoint point =
        report(analysis, {Frequency<>::from_m_omega(row.get("m_omega"))}).points.at(0);
    errors.push_back(point.K.value().error);
    CHECK(point.m_omega_precession);
    for (const ComparedPoint& compared : compare(result, Model::best).points) {
      ++values;
      within_two += std::abs(compared.sigmas.value()) <= 2 ? 1 : 0;
    }
    for (const MeasuredPoint& each : result.points) {
      if (!each.m_omega_precession) continue;
      const TiltedBinary& binary = each.binary.value();
      const auto theory = Precession(binary.aligned().mass_ratio())
                              .frequency({{0, 0, 1}, binary.spin1(), binary.spin2()},
                                         Frequency<>::from_m_omega(each.m_omega));
      precession.push_back(std::abs(each.m_omega_precession->value / theory.value() - 1));
    }
  }
  CAPTURE(values, detail::quantile(precession, 0.9));
  CHECK(errors.size() == 19);
  CHECK(detail::median(errors) < 2.1e-4);
  CHECK(within_two / values >= 0.95);
  CHECK(detail::median(precession) < 0.01);
}

TEST_CASE("Short precessing runs give the K of theory, or say why not", "[runs]") {
  const auto check_against_best = [](const Measurement& result) {
    REQUIRE(result.status == Status::ok);
    const auto theory = compare(result, Model::best);
    for (std::size_t i = 0; i < result.points.size(); ++i) {
      const MeasuredPoint& point = result.points[i];
      const Estimate K = point.K_conservative.value_or(point.K.value());
      CHECK_THAT(K.value, WithinAbs(theory.points[i].K.value(),
                                    3 * std::hypot(K.error, theory.points[i].K_err.value())));
    }
  };
  StatedBinary stated{{}, 4};
  stated.spin1 = {0.425, 0, 0.425};
  stated.spin2 = {0, 0, 0.601};
  const Measurement five_modes = analysed("../ordinary/maya_precessing", stated).measurement;
  CHECK(five_modes.diagnostics.find(Code::spins_against_plane) == nullptr);
  check_against_best(five_modes);

  stated.mass_ratio = 1.5;
  stated.spin1 = {0, 0, 0.5};
  stated.spin2 = {0.5, 0, 0};
  const Measurement lone = analysed("../ordinary/sxs_precessing", stated).measurement;
  CHECK(lone.diagnostics.find(Code::lone_mode_tilted) != nullptr);
  check_against_best(lone);

  CHECK(analysed("maya_q5_precessing").measurement.status == Status::too_short);
}

}  // namespace precessing_runs_test
