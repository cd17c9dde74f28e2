#include "periastron/theory/second_order.hpp"

#include <cmath>
#include <cstddef>
#include <utility>

#include "periastron/compare/equal_masses.hpp"
#include "periastron/theory/predict.hpp"
#include "scalars.hpp"
#include "support/catch.hpp"

namespace second_order_test {

using namespace periastron;
using namespace theory_test;

TEST_CASE("The second-order model is the series through 4.5PN, at any mass ratio and spin", "[theory]") {
  for (const auto& binary :
       {generic_binary(), Binary<Big>::from_mass_ratio(Big("1.2"), Big(1), Big("0.9"))}) {
    const SecondOrder<Big> model(binary);
    const auto f = Frequency<Big>::from_x(Big("1e-3"));
    const auto next_order = [&](const Frequency<Big>& g) {
      return static_cast<double>(Big((model.W(g) - pn_W(binary, g)) / pow(g.x(), 5)));
    };
    // What is left is x^5 (a + b ln x), and b is the self-force's -11336 nu/7.
    const double slope = (next_order(Frequency<Big>::from_x(Big("1e-4"))) - next_order(f)) / std::log(0.1);
    CHECK_THAT(slope, WithinRel(-11336.0 / 7 * static_cast<double>(binary.symmetric_mass_ratio()), 0.1));
  }
}

TEST_CASE("The second-order model has the test spin of the lighter body", "[theory]") {
  const auto binary = [](double chi2) { return Binary<>::from_mass_ratio(1e5, 0.6, chi2); };
  const auto f = at(0.06);
  CHECK_THAT(second_order_W(binary(0.9), f) - second_order_W(binary(-0.9), f),
             WithinRel(test_spin_W(binary(0.9), f) - test_spin_W(binary(-0.9), f), 1e-3));
}

TEST_CASE("At a large mass ratio, best is the Kerr self-force", "[theory]") {
  const double q = 1e5;
  for (const double chi : {-0.9, -0.5, -0.2, 0.0, 0.1, 0.5, 0.9}) {
    const KerrSelfForce self_force(chi);
    const Best model(Binary<>::from_mass_ratio(q, chi));
    for (const double share : {0.2, 0.5, 0.8, 0.99}) {
      const auto f = at(share * self_force.m_omega_max());
      CAPTURE(chi, f.m_omega());
      CHECK_THAT(q * (model.W(f) - Kerr(chi).W(f)), WithinAbs(self_force.W_GSF(f), self_force.error(f)));
    }
  }
  const SecondOrder without_spin(Binary<>::from_mass_ratio(q));
  CHECK_THAT(without_spin.W_1(at(0.04)), WithinRel(SchwarzschildW1<>()(at(0.04)), 1e-12));
}

TEST_CASE("The last stable orbit of best has the published shift", "[theory]") {
  for (const auto& [chi, shift] : {std::pair{-0.9, 1.314016},
                                   {-0.5, 1.286093},
                                   {0.0, 1.25101539},
                                   {0.5, 1.249234},
                                   {0.7, 1.29319},
                                   {0.9, 1.38157}}) {  // Isoyama et al. 2014.
    for (const Model model : {Model::best, Model::second_order})
      CHECK_THAT(last_stable_orbit(model, Binary<>::from_mass_ratio(1e5, chi)).shift.value(),
                 WithinRel(shift, 1e-3));
  }
}

TEST_CASE("Each model's last stable orbit is where its K ends", "[theory]") {
  const auto binary = Binary<>::from_mass_ratio(4, -0.7, 0.3);
  for (const Model model : all_models) {
    CAPTURE(to_string(model));
    const LastStableOrbit orbit = last_stable_orbit(model, binary);
    REQUIRE(orbit.m_omega.has_value() == (model != Model::background_kerr_gsf));
    CHECK(orbit.m_omega_err.has_value() == (model == Model::best));
    if (!orbit.m_omega) continue;
    const auto points = predict(model, binary, {at(0.9999 * *orbit.m_omega), at(1.0001 * *orbit.m_omega)});
    CHECK(points[0].K.has_value());
    CHECK(points[1].status == PredictionStatus::no_stable_orbit);
  }
  CHECK_THAT(last_stable_orbit(Model::schwarzschild, binary).m_omega.value(),
             WithinRel(std::pow(6, -1.5), 1e-13));
  CHECK_THAT(last_stable_orbit(Model::eob, binary).m_omega.value(),
             WithinRel(Eob(binary).last_stable_orbit()->m_omega(), 1e-10));
  CHECK_THAT(last_stable_orbit(Model::background_kerr_gsf, binary).reason, Mentions("range"));
}

TEST_CASE("best follows the stored measurement, with the uncertainties that are stated", "[theory]") {
  const EqualMassMeasurement measured = equal_mass_measurement();
  const auto equal = Binary<>::from_mass_ratio(1);
  for (std::size_t i = 0; i < measured.points.size(); ++i) {
    const auto [m_omega, K, W2] = measured.points[i];
    CAPTURE(m_omega);
    CHECK_THAT(best(equal, at(m_omega)).K, WithinAbs(K.value, 1.5 * K.error));
    CHECK_THAT(SecondOrder(equal).W_2(at(m_omega)), WithinAbs(W2.value, 1.5 * W2.error));
    CHECK_THAT(measured.K_covariance[i][i], WithinRel(K.error * K.error, 1e-12));
    CHECK(measured.W2_covariance[i][0] == measured.W2_covariance[0][i]);
    // A fit cannot be much sharper than errors that its points share.
    if (m_omega < 0.03) CHECK(best(equal, at(m_omega)).uncertainty > 0.6 * K.error);
  }
  CHECK(best(equal, at(0.021)).uncertainty < 1e-4);
  CHECK(best(Binary<>::from_mass_ratio(3), at(0.021)).uncertainty < 6e-5);
  CHECK(best(Binary<>::from_mass_ratio(1, 0.99, 0.99), at(0.021)).uncertainty < 5e-4);
}

TEST_CASE("best has no kink in the spin, where the published self-force ends", "[theory]") {
  for (const double end : {-0.9, 0.0, 0.9}) {
    const auto K = [&](double step) {
      return best(Binary<>::from_mass_ratio(2, end + step, end + step), at(0.03)).K;
    };
    CHECK_THAT(K(1e-6) - K(0), WithinRel(K(0) - K(-1e-6), 1e-5));
  }
}

TEST_CASE("The coefficients of the series are open, with the logarithm apart", "[theory]") {
  const auto binary = Binary<>::from_mass_ratio(3, 0.5, -0.2);
  const auto K = pn_coefficients_of_K(binary), W = pn_coefficients_of_W(binary);
  const double x = 0.07;
  double K_sum = 0, W_sum = 0;
  for (std::size_t n = 0; n < K.plain.size(); ++n) {
    K_sum += (K.plain[n] + K.logarithm[n] * std::log(x)) * std::pow(x, static_cast<double>(n) / 2);
    W_sum += (W.plain[n] + W.logarithm[n] * std::log(x)) * std::pow(x, static_cast<double>(n) / 2);
  }
  CHECK_THAT(K_sum, WithinRel(pn_K_series(binary, Frequency<>::from_x(x)), 1e-14));
  CHECK_THAT(W_sum, WithinRel(pn_W(binary, Frequency<>::from_x(x)), 1e-14));
  CHECK_THAT(K.logarithm[8], WithinRel(-1256.0 / 15 * 3 / 16, 1e-14));
  CHECK(pn_coefficients_of_W(binary, paper_truncation).logarithm[8] == 0);
}

}  // namespace second_order_test
