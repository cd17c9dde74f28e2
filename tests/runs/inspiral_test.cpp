#include <algorithm>
#include <array>
#include <cmath>
#include <filesystem>
#include <map>

#include "periastron/io/read_run.hpp"
#include "periastron/measure/measure.hpp"
#include "periastron/theory/best.hpp"
#include "support/catch.hpp"
#include "support/paths.hpp"

using namespace periastron;

namespace {

Measurement measured_at(const Run& run, const std::vector<double>& m_omegas) {
  MeasureOptions options;
  for (const double m_omega : m_omegas) options.at.push_back(Frequency<>::from_m_omega(m_omega));
  return measure(run, options);
}

Measurement measured_at(const std::string& folder, const std::vector<double>& m_omegas) {
  return measured_at(read_run(support::real_run(folder)), m_omegas);
}

/// An independent whole-inspiral fit in SciPy, at m Omega = 0.016, 0.021 and 0.026, and how much its last
/// value depends on its cuts and orders.
struct EqualMassRun {
  const char* folder;
  std::array<double, 3> K;
  double spread;
};
constexpr std::array<EqualMassRun, 5> equal_mass_runs = {
    {{"sxs_2598", {1.250932, 1.320658, 1.393801}, 6e-4},
     {"sxs_2573", {1.250964, 1.320673, 1.393835}, 2e-5},
     {"sxs_2575", {1.251094, 1.320777, 1.393927}, 2e-5},
     {"sxs_2582", {1.252916, 1.322150, 1.395053}, 5e-6},
     {"sxs_2594", {1.256962, 1.325225, 1.397571}, 2e-5}}};

}  // namespace

TEST_CASE("five equal-mass runs match an independent fit, and each other once corrected", "[runs]") {
  std::vector<Measurement> results;
  for (const EqualMassRun& run : equal_mass_runs) {
    results.push_back(measured_at(run.folder, {0.016, 0.021, 0.026}));
    for (std::size_t i = 0; i < 3; ++i) {
      CAPTURE(run.folder, i);
      const MeasuredPoint& point = results.back().points[i];
      REQUIRE(point.K_conservative);
      CHECK_THAT(point.K->value, WithinAbs(run.K[i], i < 2 ? 6e-5 : std::max(6e-5, run.spread)));
      if (i < 2) CHECK(point.K->error <= 4e-5);
    }
  }
  for (std::size_t i = 0; i < 3; ++i) {
    // The error of the correction for radiation reaction is common to all five.
    const auto weight = [&](const Measurement& run) {
      return 1 / (std::pow(run.points[i].K->error, 2) +
                  std::pow(run.points[i].eccentricity_correction->error, 2));
    };
    double mean = 0;
    double total = 0;
    for (const Measurement& run : results) {
      mean += weight(run) * run.points[i].K_conservative->value;
      total += weight(run);
    }
    double chi_squared = 0;
    for (const Measurement& run : results) {
      chi_squared += weight(run) * std::pow(run.points[i].K_conservative->value - mean / total, 2);
    }
    CAPTURE(i);
    CHECK(chi_squared < 9.49);  // The 95% point for four degrees of freedom.
  }
}

TEST_CASE("a faint run and a noisy run are measured to 0.1%", "[runs]") {
  const Estimate faint = measured_at("sxs_0217_text", {0.021}).points[0].K.value();
  CHECK(faint.error < 1e-3 * faint.value);
  CHECK_THAT(faint.value, WithinRel(1.320252, 1e-3));
  const Estimate noisy = measured_at("maya_q7", {0.03}).points[0].K.value();
  CHECK(noisy.error < 1e-3 * noisy.value);
  CHECK_THAT(noisy.value, WithinRel(1.480678, 1e-3));
}

TEST_CASE("a run of three radial periods gives K with a wide error", "[runs]") {
  const Estimate K = measured_at("maya_q3", {0.031}).points[0].K.value();
  CHECK(K.error < 0.01 * K.value);
  CHECK_THAT(K.value,
             WithinAbs(best(Binary<>::from_mass_ratio(3), Frequency<>::from_m_omega(0.031)).K, 2 * K.error));
}

TEST_CASE("K tells which hole of maya_q7 spins", "[runs]") {
  Run run = read_run(support::real_run("maya_q7"));
  const auto distance_from_best = [&](double chi1, double chi2) {
    run.mass_ratio = 7;
    run.chi1 = chi1;
    run.chi2 = chi2;
    const Measurement result = measured_at(run, {0.026});
    return std::abs(result.points[0].K_conservative.value().value /
                        best(result.binary.value(), Frequency<>::from_m_omega(0.026)).K -
                    1);
  };
  CHECK(distance_from_best(0, 0.8) < 0.005);
  CHECK(distance_from_best(0.8, 0) > 0.05);
}

TEST_CASE("eccentric runs that are not trajectories give the right K", "[runs]") {
  // From the file's own anomaly, which is evolved apart from its orbit and agrees with it to 0.3%.
  const Measurement model = measured_at("seobnr_eccentric", {0.01302, 0.01605, 0.02025});
  const std::array<double, 3> from_anomaly = {1.2245, 1.2629, 1.3182};
  for (std::size_t i = 0; i < 3; ++i)
    CHECK_THAT(model.points[i].K.value().value, WithinRel(from_anomaly[i], 3e-3));

  // The file does not state its binary. As equal masses without spin, it has the horizons' K.
  Run waveform = read_run(support::real_run("sxs_2305_strain"));
  waveform.mass_ratio = 1;
  waveform.chi1 = waveform.chi2 = 0;
  CHECK_THAT(measured_at(waveform, {0.021}).points[0].K_conservative.value().value,
             WithinRel(measured_at("sxs_2573", {0.021}).points[0].K_conservative.value().value, 1e-3));
}

TEST_CASE("the runs that hold no K are refused, each for its own cause", "[runs]") {
  const std::map<std::string, Status> refusals = {{"grchombo_head_on", Status::no_orbit},
                                                  {"etk_gw150914", Status::too_short},
                                                  {"maya_q7_coarse", Status::undersampled},
                                                  {"maya_q5_precessing", Status::precessing}};
  for (const auto& [folder, status] : refusals) {
    CAPTURE(folder);
    const Measurement result = measured_at(folder, {0.03});
    CHECK(result.status == status);
    CHECK_FALSE(result.points[0].K);
  }
}
