#include <cmath>
#include <cstddef>
#include <map>
#include <vector>

#include "periastron/theory/detail/eccentric_advance.hpp"
#include "periastron/theory/kerr_eccentric.hpp"
#include "periastron/theory/kerr_inclined.hpp"
#include "periastron/theory/pn_eccentric.hpp"
#include "periastron/theory/predict.hpp"
#include "scalars.hpp"
#include "support/catch.hpp"
#include "support/reference_table.hpp"

namespace eccentric_test {

using namespace periastron;
using namespace theory_test;
using Kind = EccentricityKind;

TEST_CASE("The 3PN series in e_t is the circular one at e = 0, and a geodesic's at nu = 0", "[theory]") {
  const auto f = Frequency<Big>::from_x(Big("0.1"));
  CHECK(gap(pn_elliptic_K(generic_binary(), f, 0), pn_K_series(generic_binary(), f, {PnOrder::pn_3})) <
        1e-45);

  const auto hole = Binary<>::from_symmetric_mass_ratio(0, 0.7);
  const auto excess = [&](double p) {
    const auto geodesic = kerr_frequencies({0.7, p, 0.8});
    return pn_elliptic_K_minus_1(hole, at(geodesic.azimuthal), detail::time_eccentricity(hole, p, 0.8)) -
           geodesic.K_minus_1;
  };
  CHECK_THAT(std::log10(excess(1e4) / excess(1e5)), WithinAbs(3.5, 0.1));
}

TEST_CASE("The series and the Hamiltonian have the 3PN advance of SEOBNRv5EHM", "[theory]") {
  for (const auto& row : support::reference_table("seobnrv5ehm_K.csv")) {
    const auto binary = Binary<>::from_mass_ratio(row.get("q"), row.get("chi1"), row.get("chi2"));
    const auto f = Frequency<>::from_x(row.get("x"));
    const double e = row.get("e");
    CAPTURE(row.get("q"), row.get("chi1"), e);
    const double y = f.sqrt_x() / std::sqrt(1 - e * e);
    // The table lacks the next order, whose coefficients in Kerr are about these.
    const double next_order = (1 + 2 * e * e) * std::pow(y, 7) * (400 * y + 200 * std::abs(binary.chi_0()));
    const auto is_the_table = WithinAbs(row.get("K_minus_1"), next_order);
    double p = 1 / (y * y);
    const detail::ConservativeDynamics dynamics(binary, EobVariant::calibrated);
    for (int i = 0; i < 8 && e > 0; ++i) {
      const auto orbit = detail::orbit_between<48>(dynamics, p, e, std::sqrt(p), nullptr).value();
      p *= std::pow(orbit.m_omega / f.m_omega(), 2.0 / 3);
      if (i == 7) CHECK_THAT(orbit.K - 1, is_the_table);
    }
    CHECK_THAT(pn_elliptic_K_minus_1(binary, f, detail::time_eccentricity(binary, p, e)), is_the_table);
    if (e == 0) CHECK_THAT(pn_elliptic_K_minus_1(binary, f, 0), WithinRel(row.get("K_minus_1"), 1e-12));
    if (e <= 0.5) CHECK_THAT(Best(binary).K_minus_1(f, {e, Kind::turning_points}), is_the_table);
  }
}

TEST_CASE("Each term of the series in e_t is that of the Hamiltonian's orbits", "[theory]") {
  const double epsilon = GENERATE(0.4, 0.8), chi2 = GENERATE(-0.9, 0.6);
  const auto miss = [&](double p, double sign) {
    const auto binary = Binary<>::from_mass_ratio(2, 0.9 * sign, chi2 * sign);
    const auto orbit =
        detail::orbit_between<64>({binary, EobVariant::calibrated}, p, epsilon, std::sqrt(p), nullptr)
            .value();
    return pn_elliptic_K_minus_1(binary, at(orbit.m_omega), detail::time_eccentricity(binary, p, epsilon)) -
           (orbit.K - 1);
  };
  // What the series has wrong at 2.5PN and at 3PN. The next order is taken out between two radii.
  const auto odd = [&](double p) { return (miss(p, 1) - miss(p, -1)) / 2 * std::pow(p, 2.5); };
  const auto even = [&](double p) { return ((miss(p, 1) + miss(p, -1)) / 2 - miss(p, 0)) * std::pow(p, 3); };
  CHECK_THAT(2 * odd(2000) - odd(1000), WithinAbs(0, 0.005));
  CHECK_THAT(2 * even(2000) - even(1000), WithinAbs(0, 0.02));
  // Without spin the next order has a logarithm, which stays.
  CHECK_THAT(2 * miss(4000, 0) * std::pow(4000, 3) - miss(2000, 0) * std::pow(2000, 3), WithinAbs(0, 0.1));
}

TEST_CASE("The eccentric model kerr is the geodesic, nearly to the separatrix", "[theory]") {
  for (const double chi : {-0.9, 0.0, 0.6, 0.95}) {
    const Predictor kerr(Model::kerr, Binary<>::from_mass_ratio(5, chi, 0.3));
    for (const double e : {0.003, 0.02, 0.2, 0.5, 0.85}) {
      for (const double margin : {1.02, 1.1, 1.5, 5.0, 100.0, 1e3}) {
        if (e < 0.01 && margin < 1.5) continue;
        CAPTURE(chi, e, margin);
        const auto geodesic = kerr_frequencies({chi, margin * kerr_separatrix(chi, e, 1), e});
        CHECK_THAT(kerr.K_minus_1(at(geodesic.azimuthal), {e, Kind::turning_points}),
                   WithinRel(geodesic.K_minus_1, 1e-6));
      }
    }
  }
}

TEST_CASE("The kinds of eccentricity have their known limits", "[theory]") {
  const auto binary = Binary<>::from_mass_ratio(2);
  const double nu = binary.symmetric_mass_ratio();
  // On a Kepler orbit e_gw is Kepler's e, at any size.
  for (const double e : {0.001, 0.1, 0.3, 0.5}) {
    CHECK_THAT(convert_eccentricity(binary, at(1e-12), {e, Kind::time}, Kind::gw),
               WithinRel(e, e < 0.5 ? 1e-4 : 3e-3));
  }
  // Small e, from the post-Newtonian equations of motion and the (2,2) mode.
  const double x = 0.004;
  const auto f = Frequency<>::from_x(x);
  CHECK_THAT(convert_eccentricity(binary, f, {0.01, Kind::time}, Kind::orbit) / 0.01,
             WithinAbs(1 + (2 - nu / 2) * x + (6.5 - 31 * nu / 24) * x * x, 5e-5));
  CHECK_THAT(convert_eccentricity(binary, f, 0.01, Kind::waveform) / 0.0075,
             WithinAbs(1 + (31 + 5 * nu) * x / 42 + std::acos(0.0) * f.m_omega(), 1e-4));
}

TEST_CASE("One orbit has one K, whichever eccentricity names it", "[theory]") {
  const auto binary = Binary<>::from_mass_ratio(3, 0.5, -0.2);
  const double K = best(binary, at(0.025), 0.3).K;
  for (const Kind kind : {Kind::waveform, Kind::gw, Kind::time, Kind::turning_points, Kind::psi4}) {
    CHECK(eccentricity_kind_from_string(to_string(kind)) == kind);
    CHECK_THAT(best(binary, at(0.025), {convert_eccentricity(binary, at(0.025), 0.3, kind), kind}).K,
               WithinAbs(K, 1e-7));
  }
  CHECK(best(binary, at(0.025), 0.0).K == best(binary, at(0.025)).K);
  CHECK_THAT(best(binary, at(0.025), 1e-9).K, WithinAbs(best(binary, at(0.025)).K, 1e-15));
}

TEST_CASE("K grows with e as it does in SpEC's horizons and waveforms", "[theory]") {
  const Best model(Binary<>::from_mass_ratio(1));
  std::map<double, support::ReferenceRow> nearly_circular;
  for (const auto& row : support::reference_table("sxs_pairs.csv")) {
    // Of the runs below e = 0.05, this has the smallest errors.
    if (row.cells.at("run") == "sxs_2577") nearly_circular[row.get("m_omega")] = row;
    if (row.get("e_orbit") < 0.05) continue;
    const auto& base = nearly_circular.at(row.get("m_omega"));
    const auto f = at(row.get("m_omega"));
    CAPTURE(row.cells.at("run"), f.m_omega());
    CHECK_THAT(model.K(f, row.get("e_orbit")) - model.K(f, base.get("e_orbit")),
               WithinRel(row.get("K_orbit") - base.get("K_orbit"), 0.03));
    CHECK_THAT(convert_eccentricity(Binary<>::from_mass_ratio(1), f, row.get("e_orbit"), Kind::waveform),
               WithinRel(row.get("e_waveform"), 0.01));
  }
}

TEST_CASE("best reaches a geodesic's e of 0.8, by whichever eccentricity names the orbit", "[theory]") {
  const auto geodesic = kerr_frequencies({0.5, 14, 0.8});
  const auto f = at(geodesic.azimuthal);
  const auto binary = Binary<>::from_mass_ratio(1e10, 0.5);
  for (const Kind kind : {Kind::orbit, Kind::time, Kind::gw}) {
    const Eccentricity e(convert_eccentricity(binary, f, {0.8, Kind::turning_points}, kind), kind);
    CHECK_THAT(Best(binary).K(f, e), WithinAbs(geodesic.K(), 1e-7));
  }
  // e_gw is Kepler's e there too.
  CHECK_THAT(convert_eccentricity(binary, at(1e-12), {0.8, Kind::time}, Kind::gw), WithinRel(0.8, 2e-5));
  // The first harmonic has all but levelled off, and so names the orbit less well.
  const auto equal = Binary<>::from_mass_ratio(1);
  const double harmonic = convert_eccentricity(equal, at(0.001), {0.8, Kind::turning_points}, Kind::orbit);
  CHECK(best(equal, at(0.001), harmonic).uncertainty >
        3 * best(equal, at(0.001), {0.8, Kind::turning_points}).uncertainty);
}

TEST_CASE("What best adds to eob grows with e as a 5PN term of the Hamiltonian does", "[theory]") {
  const auto binary = Binary<>::from_mass_ratio(1);
  const auto growth = [&](Model model) {
    const auto gap = [&](double e) {
      const Eccentricity named(e, Kind::turning_points);
      return Predictor(model, binary).K_minus_1(at(0.002), named) -
             Predictor(Model::eob, binary).K_minus_1(at(0.002), named);
    };
    return gap(0.5) / gap(0);
  };
  // The uncertainty allows 2 e^2 of it.
  CHECK_THAT(growth(Model::eob_uncalibrated) / growth(Model::best), WithinAbs(1, 0.5));
}

TEST_CASE("On a grid, eccentric best is within a hundredth of its uncertainty of the direct value",
          "[theory]") {
  const auto binary = TiltedBinary::from_mass_ratio(20, {0.2, 0, -0.4}, {0, 0, 0.3});
  std::vector<Frequency<>> grid;
  grid.reserve(400);
  for (int i = 0; i < 400; ++i) grid.push_back(at(0.075 * std::pow(0.99, i)));  // From past the separatrix.
  const std::vector<PredictedPoint> points = predict(Model::best, binary, grid, 0.2);
  CHECK(!points.front().K);
  for (std::size_t i = 0; i < grid.size(); i += 23) {
    const PredictedPoint direct = predict(Model::best, binary, {grid[i]}, 0.2).front();
    REQUIRE(points[i].status == direct.status);
    if (!direct.K) continue;
    CHECK_THAT(points[i].K.value(), WithinAbs(*direct.K, 0.01 * direct.K_err.value()));
    CHECK_THAT(points[i].K_err.value(), WithinRel(direct.K_err.value(), 0.01));
  }
}

TEST_CASE("The quadrature hands over to the series without a step", "[theory]") {
  const Best model(Binary<>::from_mass_ratio(2, 0.8, 0.3));
  const auto over_x = [&](double side) {
    const auto f = Frequency<>::from_x(5e-4 * (1 - 0.16) * (1 + side));
    return model.K_minus_1(f, 0.4) / f.x();
  };
  CHECK_THAT(over_x(1e-9), WithinRel(over_x(-1e-9), 2e-6));
}

TEST_CASE("A prediction says why it has no K", "[theory]") {
  const auto status = [](Model model, double m_omega, const Eccentricity& e) {
    const PredictedPoint point = predict(model, Binary<>::from_mass_ratio(1), {at(m_omega)}, e).at(0);
    CHECK(point.reason.empty() == (point.status == PredictionStatus::ok));
    CHECK(point.K.has_value() == (point.status <= PredictionStatus::extrapolating));
    return to_string(point.status);
  };
  for (const Model model : all_models) {
    CHECK(status(model, 0.02, 0.2) == (has_eccentric_form(model) ? "ok" : "no_eccentric_form"));
  }
  CHECK(status(Model::eob, 0.06, {0.5, Kind::time}) == "ok");
  CHECK(status(Model::best, 0.002, 0.91) == "outside_range");
  CHECK_THROWS_WITH(best(Binary<>::from_mass_ratio(1), at(0.001), 0.7), Mentions("this kind reaches"));
  CHECK(status(Model::best, 1e-7, {0.9, Kind::time}) == "ok");
  CHECK(status(Model::schwarzschild, 0.1, 0.1) == "no_stable_orbit");
  CHECK(status(Model::schwarzschild, 0.07, 0.001) == "no_stable_orbit");
  CHECK_THROWS_WITH(Eccentricity(-0.1), Mentions("e = -0.1"));
  CHECK_THROWS_WITH(eccentricity_kind_from_string("kepler"),
                    Mentions("kepler") && Mentions("turning-points"));
}

TEST_CASE("The uncertainty grows with e, and covers its effect in the uncalibrated Hamiltonian", "[theory]") {
  for (const double chi : {-0.8, 0.0, 0.8}) {
    const auto binary = Binary<>::from_mass_ratio(2, chi, chi);
    double before = best(binary, at(0.02)).uncertainty;
    for (const double e : {0.1, 0.3, 0.5}) {
      const Prediction prediction = best(binary, at(0.02), e);
      CHECK(prediction.uncertainty > before);
      const Predictor other(Model::eob_uncalibrated, binary);
      CHECK_THAT(other.K(at(0.02), e) - other.K(at(0.02)),
                 WithinAbs(prediction.K - best(binary, at(0.02)).K, 2 * prediction.uncertainty));
      before = prediction.uncertainty;
    }
  }
}

TEST_CASE("Physical units give the pulsars' advances", "[theory]") {
  const auto advance = [](double m1, double m2, double days, double e) {
    const Mass mass = Mass::from_solar_masses(m1 + m2);
    const PredictedPoint point =
        predict(Model::best, Binary<>::from_masses(m1, m2), mass, Period::from_days(days), {e, Kind::time});
    CHECK_THAT(to_period(mass, at(point.m_omega), point.K.value()).seconds(), WithinRel(days * 86400, 1e-12));
    return degrees_per_year(mass, at(point.m_omega), point.K_minus_1.value());
  };
  // The 1PN and 2PN terms of pulsar timing, whose e differs from e_t by 1e-5 of itself.
  CHECK_THAT(advance(1.338185, 1.248868, 0.1022515592973, 0.087777023),
             WithinAbs(16.899370 + 4.392e-4, 5e-6));
  CHECK_THAT(advance(1.438, 1.390, 0.322997448918, 0.6171340), WithinAbs(4.226585, 1e-3));  // As measured.

  CHECK_THAT(Mass::from_solar_masses(1).seconds(), WithinRel(4.925490947641267e-6, 1e-15));  // LAL_MTSUN_SI.
  // The last stable orbit of Schwarzschild sends 4397 Hz for a solar mass.
  CHECK_THAT(to_frequency(Mass::from_solar_masses(10), WaveFrequency::from_hertz(439.7175)).x(),
             WithinRel(1.0 / 6, 1e-6));
  CHECK_THROWS_WITH(Mass::from_solar_masses(-1), Mentions("mass = -1"));
}

TEST_CASE("A period gives the wider of its two orbits, or none", "[theory]") {
  // In Schwarzschild n = x^(3/2) sqrt(1 - 6x), which is greatest at x = 1/8.
  const Predictor model(Model::schwarzschild, Binary<>::from_mass_ratio(1));
  const Mass mass = Mass::from_solar_masses(60);
  const auto period = [&](double n) { return Period::from_seconds(4 * std::acos(0.0) * mass.seconds() / n); };
  for (const double x : {0.01, 0.1, 0.124}) {
    CHECK_THAT(model.frequency_of(mass, period(std::sqrt(x * x * x * (1 - 6 * x)))).x(), WithinRel(x, 1e-6));
  }
  CHECK_THROWS_AS(model.frequency_of(mass, period(0.0222)), DomainError);
}

}  // namespace eccentric_test
