#include <array>
#include <cmath>
#include <vector>

#include "periastron/measure/detail/combine/join.hpp"
#include "periastron/measure/measure.hpp"
#include "periastron/simulate/simulate.hpp"
#include "support/catch.hpp"

namespace sources_corrected_test {

using namespace periastron;

Frequency<> at(double m_omega) { return Frequency<>::from_m_omega(m_omega); }

Binary<> equal_masses() { return Binary<>::from_mass_ratio(1); }

/// As SXS:BBH:2573 evolves at m Omega = 0.021.
constexpr InspiralRates usual_rates = {0.00816};

TEST_CASE("The corrections of a wave give the true K of its binary", "[measure]") {
  struct Case {
    double q, chi, e;
    WaveKind kind;
    double radius;
  };
  const Case c =
      GENERATE(Case{1, 0, 0.01, WaveKind::strain, HUGE_VAL}, Case{2, 0.7, 0.2, WaveKind::strain, HUGE_VAL},
               Case{3, -0.5, 0.1, WaveKind::psi4, HUGE_VAL}, Case{1, 0.3, 0.01, WaveKind::psi4, 100},
               Case{1.5, 0, 0.15, WaveKind::psi4, 200});
  SimulationOptions simulation;
  simulation.binary = Binary<>::from_mass_ratio(c.q, c.chi, c.chi);
  simulation.eccentricity = c.e;
  simulation.start = at(0.013);
  simulation.waveform = c.kind;
  simulation.extraction_radius = c.radius;
  MeasureOptions options;
  options.at = {at(0.016), at(0.021)};
  const Measurement measurement = measure(simulate(simulation), options);
  REQUIRE(measurement.points.size() == 2);
  for (const MeasuredPoint& point : measurement.points) {
    CAPTURE(c.q, point.m_omega);
    const double truth = Eob(simulation.binary).K(at(point.m_omega));
    // The simulator filters a whole inspiral by Fourier transform, and the corrections use series.
    const Estimate K = point.K_conservative.value();
    CHECK_THAT(K.value, WithinAbs(truth, K.error));
    CHECK_THAT(K.value, WithinAbs(truth, 0.02 * (point.K.value().value - truth)));
  }
}

TEST_CASE("A wave's eccentricity correction is the post-Newtonian one", "[measure]") {
  // K grows by 3x e_gw^2 times this series, with e_gw = 4e/3. That is derived from
  // the quasi-Keplerian orbit in harmonic coordinates, with no effective-one-body Hamiltonian.
  const double nu = GENERATE(0.0, 0.25);
  const double x = 2e-3;
  const Corrections corrections(Binary<>::from_symmetric_mass_ratio(nu), true);
  const double shift = corrections.eccentricity(Frequency<>::from_x(x), 0.0075).value().value;
  const double first = 1 + (653.0 / 84 - 85 * nu / 14) * x - 3.1416 * std::pow(x, 1.5);
  const double second = (200561.0 / 3969 - 130.93 * nu + 62833 * nu * nu / 3969) * x * x;
  // The terms in e^4 are about 2 e_gw^2 of the shift.
  CHECK_THAT(shift / (3e-4 * x), WithinAbs(first + second, 3e-4));
}

TEST_CASE("Psi4 and a finite radius shift K as they do a real waveform's", "[measure]") {
  // SXS strain, differentiated twice and multiplied by the near field, against the strain itself: to two
  // digits.
  const auto shift = [](const Reading& reading) {
    const Corrections corrections(equal_masses(), reading);
    return corrections.radiation(at(0.021), 0.005, usual_rates).value().value +
           corrections.gauge(at(0.021), 0.005, usual_rates).value().value;
  };
  const double strain = shift({WaveKind::strain});
  CHECK_THAT(shift({WaveKind::psi4, HUGE_VAL}) - strain, WithinRel(-3.4e-4, 0.1));
  CHECK_THAT(shift({WaveKind::psi4, 100}) - strain, WithinAbs(4.2e-3, 1e-4));
  CHECK_THAT(shift({WaveKind::psi4, 140}) - strain, WithinAbs(2.8e-3, 1e-4));
  CHECK_THAT(shift({WaveKind::psi4, 200}) - strain, WithinAbs(1.9e-3, 1e-4));
}

TEST_CASE("A radius that is unknown, or too close, is not passed over", "[measure]") {
  const auto gauge = [](const Reading& reading) {
    return Corrections(equal_masses(), reading).gauge(at(0.021), 0.005, usual_rates);
  };
  const Estimate at_100 = gauge({WaveKind::psi4, 100}).value();
  CHECK(at_100.error > 0.01 * at_100.value);
  CHECK(gauge({WaveKind::psi4}).value().value == 0);
  CHECK_THAT(gauge({WaveKind::psi4}).value().error, WithinRel(at_100.value, 0.01));
  CHECK(gauge({WaveKind::strain}).value().error == 0);
  CHECK(gauge({WaveKind::strain, 100}).value().error > 10 * at_100.error);
  CHECK_FALSE(gauge({WaveKind::psi4, 20}));
  CHECK_THROWS_WITH(gauge({WaveKind::psi4, -1}), Mentions("extraction radius = -1"));
}

TEST_CASE("A wave's shift vanishes with the chirp rate, in proportion", "[measure]") {
  const Corrections corrections(Binary<>::from_mass_ratio(1e6), true);
  const auto shift = [&](double rate) {
    return corrections.radiation(at(0.021), 0.001, {rate}).value().value;
  };
  CHECK_THAT(shift(1e-5) / shift(1e-6), WithinRel(10, 0.02));
  CHECK_THAT(shift(0), WithinAbs(0, 1e-9));
}

TEST_CASE("The lag of an orbit's coordinates is measured, and its error covers the shift", "[measure]") {
  SimulationOptions simulation;
  simulation.coordinate_lag = GENERATE(-2.0, 0.0, 3.0);
  MeasureOptions options;
  options.at = {at(0.021)};
  const Run run = simulate(simulation);
  const Analysis analysis = analyse(run, options);
  // For Kepler's orbit, the time t + tau ln r turns the oscillation of Omega by tau Omega/2.
  const Estimate lag = reading_of(run, analysis.inspiral, analysis.fit.value()).lag.value();
  CHECK_THAT(lag.value,
             WithinAbs(simulation.coordinate_lag / 2, 0.03 + 0.1 * std::abs(simulation.coordinate_lag)));

  const MeasuredPoint point = analysis.measurement.points.at(0);
  const double miss = std::abs(point.K_conservative.value().value - Eob(simulation.binary).K(at(0.021)));
  CHECK(point.gauge_correction.value().value == 0);
  CHECK(miss < point.gauge_correction.value().error);
  CHECK((miss > 5 * point.radiation_correction.value().error) == (simulation.coordinate_lag != 0));
}

TEST_CASE("The gauge error is the same for every usual lag, and follows a long one", "[measure]") {
  const auto error = [](std::optional<Estimate> lag, double chirp_rate = usual_rates.chirp_rate) {
    return Corrections(equal_masses(), Reading{{}, {}, lag})
        .gauge(at(0.021), 0.01, {chirp_rate})
        .value()
        .error;
  };
  // SpEC's horizons lag by 0.43 m, and give a K that is 4.1e-4 below their waveform's.
  CHECK_THAT(error(Estimate{0.43, 0.02}), WithinRel(4.1e-4, 0.05));
  for (const Estimate lag : {Estimate{0, 0.02}, {0.43, 0.02}, {1.43, 0.06}, {3, 30}})
    CHECK(error(lag) == error({}));
  CHECK_THAT(error(Estimate{-8, 0}) / error(Estimate{4, 0}), WithinRel(2, 1e-12));
  CHECK_THAT(error({}, 0.0008) / error({}, 0.008), WithinRel(0.1, 1e-12));
}

MeasuredPoint corrected(double K_conservative, double fit_error, double radiation_error, double gauge_error) {
  MeasuredPoint point;
  point.K = Estimate{K_conservative + 1e-3, fit_error};
  point.eccentricity_correction = Estimate{0, 0};
  point.radiation_correction = Estimate{1e-3, radiation_error};
  point.gauge_correction = Estimate{0, gauge_error};
  point.K_conservative = Estimate{K_conservative, std::hypot(fit_error, radiation_error, gauge_error)};
  return point;
}

TEST_CASE("Several radii remove what the correction for each one leaves", "[measure]") {
  const auto joined = [](double left, double fit_error) {
    std::vector<MeasuredPoint> points = {MeasuredPoint{}};
    for (const double R : {75, 150, 100})
      points.push_back(corrected(1.3 + left / (R * R), fit_error, 0, 1 / (R * R)));
    return detail::join_radii(points);
  };
  const MeasuredPoint sharp = joined(5, 1e-6);
  const Estimate K = sharp.K_conservative.value();
  CHECK_THAT(K.value, WithinAbs(1.3, 1e-6));
  CHECK_THAT(K.error, WithinRel(5.0 / (150 * 150), 0.01));
  CHECK_THAT(sharp.K.value().value - 1e-3 - sharp.gauge_correction.value().value, WithinAbs(K.value, 1e-14));
  CHECK(joined(0, 1e-6).K_conservative.value().error < 2e-6);
  CHECK_THAT(joined(0, 1e-3).K_conservative.value().error, WithinRel(1e-3, 0.01));
}

TEST_CASE("An orbit and its wave are weighted by the errors that they do not share", "[measure]") {
  const MeasuredPoint orbit = corrected(1.3, 0, 5e-4, 4e-4);
  const detail::JoinedPoint joined = detail::join_sources(orbit, corrected(1.3005, 3e-4, 5e-4, 0));
  CHECK(joined.used_waveform);
  CHECK_THAT(joined.point.K_conservative.value().value, WithinAbs(1.3 + 5e-4 * 16 / 25, 1e-12));
  CHECK_THAT(joined.point.K_conservative.value().error, WithinRel(std::hypot(5e-4, 2.4e-4), 1e-9));
  CHECK_THAT(joined.point.gauge_correction.value().value, WithinAbs(-3.2e-4, 1e-12));
  CHECK(joined.point.K.value().value == orbit.K.value().value);

  const Estimate alone = orbit.K_conservative.value();
  for (const MeasuredPoint& bad :
       {MeasuredPoint{}, corrected(1.35, 0.1, 5e-4, 0), corrected(1.31, 1e-5, 5e-4, 0)}) {
    const Estimate K = detail::join_sources(orbit, bad).point.K_conservative.value();
    CHECK_THAT(K.value, WithinAbs(alone.value, 0.01 * alone.error));
    CHECK(K.error <= alone.error);
  }
  CHECK(detail::join_sources(orbit, corrected(1.31, 1e-5, 5e-4, 0)).disagree);
}

}  // namespace sources_corrected_test
