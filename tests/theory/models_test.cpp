#include <string>

#include "periastron/theory/best.hpp"
#include "periastron/theory/models.hpp"
#include "scalars.hpp"
#include "support/catch.hpp"

using namespace periastron;
using namespace theory_test;

TEST_CASE("Models go by name", "[theory]") {
  for (const Model model : all_models) {
    CHECK(model_from_string(to_string(model)) == model);
    CHECK_FALSE(describe(model).empty());
  }
  CHECK_THROWS_WITH(model_from_string("pn-5"), Mentions("\"pn-5\"") && Mentions("background+gsf"));
}

TEST_CASE("A name selects the model that it says", "[theory]") {
  const auto binary = Binary<>::from_mass_ratio(1.5, 0.3, -0.8);
  const auto K = [&](const char* name) { return Predictor(model_from_string(name), binary).K(at(0.02)); };
  CHECK(K("schwarzschild") == schwarzschild_K(at(0.02)));
  CHECK(K("kerr") == kerr_K(binary, at(0.02)));
  CHECK(K("test-spin") == test_spin_K(binary, at(0.02)));
  CHECK(K("test-spin-2") == test_spin_K(binary, at(0.02), TestSpinOrder::quadratic));
  CHECK(K("pn-3.5") == pn_K_series(binary, at(0.02), paper_truncation));
  CHECK(K("background") == background_K(binary, at(0.02)));
  CHECK(K("background+gsf") == expansion_K(binary, at(0.02), RationalW1<>::self_force()));
  CHECK(K("pn-4.5") == pn_K(binary, at(0.02)));
  CHECK(K("second-order") == second_order_K(binary, at(0.02)));
  CHECK(K("best") == best(binary, at(0.02)).K);
}

TEST_CASE("Every model is consistent, and gives no K after it has once refused", "[theory]") {
  for (const Model model : all_models) {
    for (const double q : {1.0, 3.0, 100.0}) {
      for (const double chi : {-0.9, -0.3, 0.0, 0.5, 0.9}) {
        const Predictor predictor(model, Binary<>::from_mass_ratio(q, chi, q == 3 ? -chi : chi));
        CAPTURE(to_string(model), q, chi);
        CHECK_THAT(predictor.K_minus_1(at(1e-30)), WithinRel(3e-20, 1e-9));
        CHECK_THAT(predictor.W(at(0.02)) * std::pow(predictor.K(at(0.02)), 2), WithinRel(1.0, 1e-14));
        bool refused = false;
        for (int i = 0; i < 45; ++i) {
          const double m_omega = 0.02 * std::pow(1.15, i);
          CAPTURE(m_omega);
          try {
            const double K = predictor.K(at(m_omega));
            REQUIRE((!refused && K > 1));
          } catch (const DomainError&) {
            refused = true;
          }
        }
        CHECK(refused);
      }
    }
  }
}

TEST_CASE("best tends to Kerr, and its uncertainty to zero", "[theory]") {
  for (const double chi : {-0.998, 0.0, 0.6, 0.998}) {
    for (const double q : {1e4, 1e8}) {
      const auto binary = Binary<>::from_mass_ratio(q, chi, 0.5);
      const Prediction prediction = best(binary, at(0.02));
      CHECK_THAT(prediction.K, WithinAbs(kerr_K(binary, at(0.02)), 2 / q));
      CHECK(prediction.uncertainty > 0);
      CHECK(prediction.uncertainty < 0.02 / q);
    }
  }
}

TEST_CASE("The uncertainty of best covers the Schwarzschild self-force", "[theory]") {
  const auto binary = Binary<>::from_mass_ratio(1e5);
  for (const double m_omega : {0.005, 0.02, 0.04, 0.06}) {
    const Prediction prediction = best(binary, at(m_omega));
    CHECK_THAT(prediction.K,
               WithinAbs(expansion_K(binary, at(m_omega), SchwarzschildW1<>()), 2 * prediction.uncertainty));
  }
}

TEST_CASE("best says when and why it extrapolates", "[theory]") {
  const auto reason = [](double q, double chi1, double chi2, double m_omega) {
    const Prediction prediction = best(Binary<>::from_mass_ratio(q, chi1, chi2), at(m_omega));
    CHECK(prediction.extrapolating == !prediction.reason.empty());
    CHECK(std::isfinite(prediction.uncertainty));
    return std::string(prediction.reason);
  };
  CHECK(reason(3, 0.5, -0.2, 0.03).empty());
  CHECK(reason(3, 1, -1, 0.005).empty());
  CHECK_THAT(reason(3, 0.99, 0, 0.02), Mentions("spin"));
  CHECK_THAT(reason(1000, 0.9, 0, 0.15), Mentions("0.042"));
  CHECK_THAT(reason(1, -0.9, -0.9, 0.0415), Mentions("test mass"));
  CHECK_THROWS_AS(best(Binary<>::from_mass_ratio(10), at(0.2)), DomainError);
}

TEST_CASE("best heeds the eccentricity and the tilt when it says that it extrapolates", "[theory]") {
  const auto reason = [](const Vector3& spin1, double e, double m_omega) {
    return std::string(best(TiltedBinary::from_mass_ratio(8, spin1, {}), at(m_omega), e).reason);
  };
  CHECK_THAT(reason({0.85, 0, 0.1}, 0.45, 0.02), Mentions("spin"));
  CHECK(reason({0.6, 0, 0.1}, 0, 0.02).empty());
  CHECK_THAT(reason({0.6, 0, 0.1}, 0.2, 0.02), Mentions("tilted"));
  CHECK_THAT(reason({0.88, 0, 0}, 0, 0.02), Mentions("in the plane"));
  CHECK_THAT(reason({0, 0, 0.5}, 0.45, 0.01), Mentions("both spin and an e"));
  CHECK(reason({}, 0.45, 0.02).empty());
  CHECK_THAT(reason({}, 0.45, 0.035), Mentions("deeper"));
}

TEST_CASE("A period is met exactly where K is not convex, as around a fast hole", "[theory]") {
  const Mass mass = Mass::from_solar_masses(1e6);
  for (const double seconds : {2000.0, 1500.0, 5000.0}) {
    const Predictor model(Model::best, Binary<>::from_mass_ratio(1e6, 0.9));
    const Frequency<> found = model.frequency_of(mass, Period::from_seconds(seconds));
    CHECK_THAT(to_period(mass, found, model.K(found)).seconds(), WithinRel(seconds, 1e-9));
  }
}
