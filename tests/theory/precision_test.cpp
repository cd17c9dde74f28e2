#include <boost/math/constants/constants.hpp>
#include <boost/math/differentiation/autodiff.hpp>
#include <limits>

#include "periastron/theory/expansion.hpp"
#include "periastron/theory/kerr_eccentric.hpp"
#include "periastron/theory/kerr_self_force.hpp"
#include "periastron/theory/post_newtonian.hpp"
#include "periastron/theory/schwarzschild.hpp"
#include "periastron/theory/second_order.hpp"
#include "periastron/theory/self_force.hpp"
#include "periastron/theory/test_spin.hpp"
#include "scalars.hpp"
#include "support/catch.hpp"
#include "support/reference_table.hpp"
using namespace periastron;
using namespace theory_test;

TEMPLATE_TEST_CASE("The paper's models match independent 30-digit values", "[theory]", float, double,
                   long double, Big) {
  using T = TestType;
  const double tolerance = std::max(4 * static_cast<double>(std::numeric_limits<T>::epsilon()), 1e-28);
  for (const auto& row : support::reference_table("paper_models.csv")) {
    const auto value = [&](const char* column) { return row.template get<T>(column); };
    const auto binary = Binary<T>::from_mass_ratio(value("q"), value("chi1"), value("chi2"));
    const auto f = Frequency<T>::from_m_omega(value("m_omega"));
    const T W1 = RationalW1<T>::self_force()(f);
    CAPTURE(row.cells.at("m_omega"), row.cells.at("q"), row.cells.at("chi1"));
    CHECK(relative_gap(pn_K_series(binary, f, paper_truncation), value("K_pn")) < tolerance);
    // W is 1 minus a number of order 1, so its rounding is absolute.
    CHECK(gap(pn_W(binary, f, paper_truncation), value("W_pn")) < tolerance);
    CHECK(gap(kerr_W(binary, f), value("W_kerr")) < tolerance);
    CHECK(gap(test_spin_W(binary, f), value("W_test_spin")) < tolerance);
    CHECK(gap(background_W(binary, f), value("W_sb")) < tolerance);
    CHECK(relative_gap(W1, value("W_1")) < 2 * tolerance);
    CHECK(gap(gsf_from_W1(binary.chi1(), f, W1), value("W_gsf")) < tolerance);
  }
}

TEST_CASE("The constants hold all the digits of the scalar", "[theory]") {
  CHECK(gap(detail::euler_gamma<Big>(), boost::math::constants::euler<Big>()) < 1e-48);
  CHECK(gap(detail::pi<Big>(), boost::math::constants::pi<Big>()) < 1e-48);
  CHECK(relative_gap(Frequency<Big>::from_m_omega(Big("1e-90")).sqrt_x(), Big("1e-30")) < 1e-49);
}

TEST_CASE("K - 1 has no cancellation in a weak field", "[theory]") {
  const auto binary = Binary<>::from_mass_ratio(2.25, 0.75, -0.5);
  const auto precise = Binary<Big>::from_mass_ratio(2.25, 0.75, -0.5);
  const auto f = at(1e-18);
  const auto g = Frequency<Big>::from_m_omega(1e-18);
  const auto check = [](double advance, const Big& K) {
    CHECK_THAT(advance, WithinRel(static_cast<double>(K - 1), 2e-15));
  };
  check(Schwarzschild<>().K_minus_1(f), schwarzschild_K(g));
  check(Kerr(binary).K_minus_1(f), kerr_K(precise, g));
  check(TestSpin(binary).K_minus_1(f), test_spin_K(precise, g));
  check(Background(binary).K_minus_1(f), background_K(precise, g));
  check(PostNewtonian(binary).K_minus_1(f), pn_K(precise, g));
  check(PnKSeries(binary).K_minus_1(f), pn_K_series(precise, g));
}

namespace {

/// Nearly every formula at once, as a function of one parameter that moves all the arguments.
template <class T>
T all_formulae(const T& t) {
  const auto binary = Binary<T>::from_mass_ratio(T(2 + t), t, T((t - 1) / 2));
  const auto f = Frequency<T>::from_m_omega(T((1 + t) / 50));
  return pn_K(binary, f) + pn_K_series(binary, f) + test_spin_K(binary, f, TestSpinOrder::quadratic) +
         expansion_K(binary, f, KerrSelfForce<T>(t), SchwarzschildW1<T>(), RationalW1<T>::self_force()) +
         second_order_K(binary, f) + Kerr<T>(t).last_stable_orbit().m_omega() +
         kerr_frequencies(KerrOrbit<T>{t, T(10 + t), T((1 + t) / 5)}).K();
}

}  // namespace

TEST_CASE("Autodiff gives the derivatives that 50-digit differences give", "[theory]") {
  for (const double t : {0.0, 0.5}) {
    const auto result = all_formulae(boost::math::differentiation::make_fvar<double, 2>(t));
    const Big h("1e-10");
    const Big below = all_formulae(Big(t - h));
    const Big middle = all_formulae(Big(t));
    const Big above = all_formulae(Big(t + h));
    CHECK_THAT(result.derivative(0), WithinRel(static_cast<double>(middle), 1e-14));
    CHECK_THAT(result.derivative(1), WithinRel(static_cast<double>((above - below) / (2 * h)), 1e-11));
    CHECK_THAT(result.derivative(2),
               WithinRel(static_cast<double>((above - 2 * middle + below) / (h * h)), 1e-10));
  }
}
