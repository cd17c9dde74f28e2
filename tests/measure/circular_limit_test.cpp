#include "periastron/measure/circular_limit.hpp"

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include "periastron/simulate/detail/add_noise.hpp"
#include "support/catch.hpp"

using namespace periastron;

namespace {

/// K = 1.25 + 0.33 e^2 + 0.5 e^4, of which 1e-4 is radiation reaction. The model's slope is 2% too large.
Measurement eccentric_run(double e, double error, bool corrected = true) {
  Measurement run;
  run.run = "e = " + std::to_string(e);
  run.status = Status::ok;
  MeasuredPoint& point = run.points.emplace_back();
  point.m_omega = 0.016;
  point.status = Status::ok;
  const double shift = e * e * (0.33 + 0.5 * e * e);
  point.K = Estimate{1.25 + shift, error};
  point.e = e;
  if (corrected) {
    run.binary = Binary<>::from_mass_ratio(1);
    point.eccentricity_correction = Estimate{1.02 * shift, 0.02 * shift};
    point.radiation_correction = Estimate{1e-4, 1e-5};
  }
  return run;
}

bool has_note_on(const Measurement& measurement, const std::string& text) {
  return std::any_of(measurement.notes.begin(), measurement.notes.end(),
                     [&](const std::string& note) { return note.find(text) != std::string::npos; });
}

}  // namespace

TEST_CASE("Runs of different e give the circular K without the model's slope", "[measure]") {
  const bool known = GENERATE(true, false);
  std::vector<Measurement> runs;
  for (const double e : {0.02, 0.05, 0.1, 0.15, 0.25}) runs.push_back(eccentric_run(e, 1e-6, known));
  const Measurement limit = circular_limit(runs);
  REQUIRE(limit.status == Status::ok);
  const MeasuredPoint& point = limit.points.at(0);
  CHECK_THAT(point.K.value().value, WithinAbs(1.25, 2e-7));
  CHECK(point.K->error < 2e-6);
  CHECK(point.e == 0);
  CHECK_FALSE(has_note_on(limit, "Hamiltonian"));
  REQUIRE(point.K_conservative.has_value() == known);
  if (!known) return;
  CHECK_THAT(point.K_conservative->value, WithinAbs(1.25 - 1e-4, 2e-7));
  CHECK(point.K_conservative->error > 1e-5);  // The shared error does not average down.
  CHECK(point.K_conservative->error < 1.1e-5);
}

TEST_CASE("The circular limit keeps the errors of resolution and extrapolation", "[measure]") {
  std::vector<Measurement> runs;
  for (const double e : {0.02, 0.05, 0.1, 0.15, 0.25}) {
    MeasuredPoint& point = runs.emplace_back(eccentric_run(e, 1e-6)).points.at(0);
    point.resolution_err = 3e-4;
    point.extrapolation_err = 4e-4;
  }
  const MeasuredPoint point = circular_limit(runs).points.at(0);
  CHECK((point.resolution_err == 3e-4 && point.extrapolation_err == 4e-4));
  CHECK_THAT(point.K_conservative.value().error, WithinAbs(5e-4, 1e-6));
}

TEST_CASE("Runs of equal e leave the slope's error in the result", "[measure]") {
  const bool known = GENERATE(true, false);
  const Measurement limit =
      circular_limit({eccentric_run(0.1, 1e-6, known), eccentric_run(0.1000001, 1e-6, known)});
  const Estimate K = limit.points.at(0).K.value();
  CHECK(std::abs(K.value - 1.25) < 1.1 * K.error);
  CHECK(std::abs(K.value - 1.25) > 0.3 * K.error);
  CHECK(has_note_on(limit, "Hamiltonian") == known);
}

TEST_CASE("The circular limit's error is the scatter of its value", "[measure]") {
  detail::NoiseSource noise(5, 0);
  const double understated = GENERATE(1.0, 30.0);
  double squares = 0;
  double errors = 0;
  for (int trial = 0; trial < 200; ++trial) {
    std::vector<Measurement> runs;
    for (const double e : {0.003, 0.01, 0.02, 0.03, 0.05, 0.08, 0.1, 0.13}) {
      runs.push_back(eccentric_run(e, 1e-6, false));
      runs.back().points[0].K->value += understated * 1e-6 * noise.normal();
    }
    const Estimate K = circular_limit(runs).points.at(0).K.value();
    squares += std::pow(K.value - 1.25, 2);
    errors += K.error * K.error;
  }
  CHECK_THAT(std::sqrt(errors / squares), WithinAbs(1.1, 0.3));
}

TEST_CASE("The circular limit accounts for every run and frequency", "[measure]") {
  const Measurement good = eccentric_run(0.01, 1e-5);
  CHECK(circular_limit({good, good}).points.at(0).K->error == circular_limit({good}).points.at(0).K->error);

  Measurement failed;
  failed.run = "short";
  failed.status = Status::too_short;
  failed.reason = "Two orbits.";
  failed.points.emplace_back().m_omega = 0.03;
  const Measurement limit = circular_limit({failed, good});
  CHECK(has_note_on(limit, "short is left out: Two orbits."));
  REQUIRE(limit.points.size() == 2);
  CHECK(limit.points[0].status == Status::ok);
  CHECK(limit.points[1].m_omega == 0.03);
  CHECK(limit.points[1].status == Status::outside_range);
  CHECK(circular_limit({failed}).status == Status::too_short);

  Measurement other = eccentric_run(0.05, 1e-5);
  other.points[0].K->value += 0.01;
  CHECK(has_note_on(circular_limit({good, other, eccentric_run(0.051, 1e-5)}), "times their errors"));
  other.binary = Binary<>::from_mass_ratio(1.1);
  CHECK_THROWS_WITH(circular_limit({good, other}), Mentions("q = 1.1") && Mentions("not runs of one binary"));
  CHECK_THROWS_AS(circular_limit({}), InputError);
  CHECK_THROWS_WITH(circular_limit({eccentric_run(0.01, 0)}), Mentions("error positive"));
}

TEST_CASE("Runs are of one binary if their masses and spins nearly agree", "[measure]") {
  const auto binary = [](double q, double chi1, double chi2) {
    return Binary<>::from_mass_ratio(q, chi1, chi2);
  };
  CHECK(same_binary(binary(0.9999, 1e-6, 0), binary(1, 0, -3e-5)));
  CHECK(same_binary(binary(0.9999, 0.6, -0.6), binary(1.0001, 0.6, -0.6)));
  CHECK(same_binary(binary(7, 0, 0.8), binary(1 / 7.001, 0.8, 0)));
  CHECK_FALSE(same_binary(binary(7, 0, 0.8), binary(7, 0.8, 0)));
  CHECK_FALSE(same_binary(binary(1, 0, 0), binary(1, 0.01, 0)));
  CHECK_FALSE(same_binary(binary(1000, 0, 0), binary(1100, 0, 0)));
}
