#include "periastron/theory/tides.hpp"

#include <array>
#include <cmath>
#include <string>

#include "periastron/theory/predict.hpp"
#include "support/catch.hpp"

namespace tides_test {

using namespace periastron;

Frequency<> at(double m_omega) { return Frequency<>::from_m_omega(m_omega); }

TiltedBinary twins(const Star& star, double chi = 0) {
  return TiltedBinary::from_mass_ratio(1, {0, 0, chi}, {0, 0, chi}, star, star);
}

TEST_CASE("The terms of two neutron stars are those of a separate calculation", "[theory]") {
  // m Omega; K of point masses; what it gains from the tide through 6PN, and from the whole tidal potential
  // of TEOBResumS; the f-mode's factor; and the gain from the spins' quadrupoles.
  for (const auto& [m_omega, K, tide, potential, factor, quadrupole] :
       {std::array{0.012, 1.196383, 3.8292e-4, 3.9597e-4, 1.0629, 1.529e-4},
        std::array{0.016, 1.250826, 1.1438e-3, 1.2028e-3, 1.1179, 2.606e-4},
        std::array{0.020, 1.306330, 2.7484e-3, 2.9448e-3, 1.1982, 4.056e-4},
        std::array{0.025, 1.378517, 6.8306e-3, 7.5104e-3, 1.3508, 6.527e-4}}) {
    CAPTURE(m_omega);
    const auto gain = [K = K](double W) { return 1 / std::sqrt(1 / (K * K) + W) - K; };
    const Estimate adiabatic = stars_W(twins({400}), at(m_omega));
    CHECK_THAT(gain(adiabatic.value), WithinRel(tide, 1e-3));
    CHECK_THAT(stars_W(twins({400, 1, 0.15}), at(m_omega)).value / adiabatic.value, WithinAbs(factor, 1e-4));
    CHECK_THAT(gain(stars_W(twins({0, 5}, 0.1), at(m_omega)).value), WithinRel(quadrupole, 2e-3));
    // With a stiff star only the series' own error is left. A star that is not known has the f-mode's too.
    CHECK(gain(adiabatic.value - 1.1 * stars_W(twins({400, 1, 100}), at(m_omega)).error) > potential);
    CHECK(adiabatic.error > -adiabatic.value * (factor - 1));
  }
}

TEST_CASE("On a wide orbit the stars give Newtonian apsidal motion", "[theory]") {
  // Sterne 1939: K - 1 = k_2 (R/a)^5 [15 (m_2/m_1) f(e) + (m/m_1) (spin/Omega)^2/(1 - e^2)^2], for star 1.
  const double q = GENERATE(0.25, 3.0), e = GENERATE(0.0, 0.6), m1 = q / (1 + q);
  const double a = 1e5, R = 3e3, k2 = 0.01, e2 = e * e;
  const auto f = Frequency<>::from_x(1 / a);
  const auto advance = [&](const Star& star, double chi) {
    const auto binary = TiltedBinary::from_mass_ratio(q, {0, 0, chi}, {}, star, {});
    return Best(binary).K_minus_1(f, {e, EccentricityKind::time});
  };
  CHECK_THAT(
      advance({2 * k2 * std::pow(R / m1, 5) / 3}, 0) - advance({}, 0),
      WithinRel(15 * k2 * std::pow(R / a, 5) / q * (1 + 1.5 * e2 + e2 * e2 / 8) / std::pow(1 - e2, 5), 1e-3));
  // An oblate star advances it by (3/2) J_2 (R/p)^2, and J_2 R^2 = C (m_1 chi)^2.
  CHECK_THAT(advance({0, 1001}, 0.5) - advance({}, 0.5),
             WithinRel(1500 * std::pow(0.5 * m1 / (a * (1 - e2)), 2), 1e-3));
}

TEST_CASE("Every model of comparable masses gains a star's terms, and best their error", "[theory]") {
  const double term = stars_W(twins({400}), at(0.02)).value;
  for (const Model model : all_models) {
    const double gain = Predictor(model, twins({400})).W(at(0.02)) - Predictor(model, twins({})).W(at(0.02));
    CHECK_THAT(gain, WithinAbs(model <= Model::test_spin_2 ? 0 : term, 1e-14));
  }
  const Prediction unknown_mode = best(twins({400}), at(0.02)),
                   known_mode = best(twins({400, 1, 0.15}), at(0.02));
  CHECK_THAT(unknown_mode.K, WithinAbs(known_mode.K, unknown_mode.uncertainty));
  CHECK(known_mode.uncertainty < 0.6 * unknown_mode.uncertainty);
  CHECK_THAT(std::string(known_mode.reason), Mentions("neutron star"));
  CHECK(last_stable_orbit(Model::eob, twins({400})).m_omega <
        last_stable_orbit(Model::eob, twins({})).m_omega);
}

TEST_CASE("An impossible star, or a resonant one, is named", "[theory]") {
  CHECK_THROWS_WITH(twins({-1}), Mentions("Lambda = -1"));
  CHECK_THROWS_WITH(twins({400, 0}), Mentions("quadrupole"));
  CHECK_THROWS_WITH(twins({0, 1, 0.15}), Mentions("f-mode"));
  const PredictedPoint point = predict(Model::best, twins({400, 1, 0.05}), {at(0.02)}).at(0);
  CHECK(point.status == PredictionStatus::outside_range);
  CHECK_THAT(point.reason, Mentions("resonant"));
}

}  // namespace tides_test
