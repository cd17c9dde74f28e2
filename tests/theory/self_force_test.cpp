#include "periastron/theory/self_force.hpp"
#include "periastron/theory/expansion.hpp"
#include "periastron/theory/kerr_self_force.hpp"
#include "periastron/theory/post_newtonian.hpp"
#include "scalars.hpp"
#include "support/catch.hpp"
#include "support/reference_table.hpp"
using namespace periastron;
using namespace theory_test;

TEST_CASE("A fit of W_1 keeps to its range unless asked", "[theory]") {
  const auto fit = RationalW1<>::non_spinning();
  CHECK_THAT(fit(Frequency<>::from_x(0.1)), WithinRel(0.2323957, 1e-6));
  CHECK((fit.covers(at(0.012)) && fit.covers(at(0.041))));
  CHECK_THROWS_WITH(fit(at(0.05)), Mentions("m Omega = 0.05") && Mentions("0.012 to 0.041"));
  CHECK_THROWS_WITH(RationalW1<>::spin_down()(at(0.01)), Mentions("0.012 to 0.036"));
  CHECK_THAT(fit.extrapolated()(Frequency<>::from_x(1.0 / 6)), WithinRel(0.1707951, 1e-6));
  CHECK_THAT(RationalW1<>::self_force()(Frequency<>::from_x(1.0 / 6)), WithinRel(0.8341307, 1e-6));
}

TEST_CASE("rho(x) matches its table, and the published fit within that fit's accuracy", "[theory]") {
  const SchwarzschildW1<> rho;
  for (const auto& row : support::reference_table("schwarzschild_rho.csv")) {
    const auto f = Frequency<>::from_x(1 / row.get("r_Omega"));
    CHECK_THAT(rho(f), WithinRel(row.get("rho"), 7e-5));
    CHECK_THAT(rho(f), WithinAbs(RationalW1<>::self_force()(f), 2.4e-3));
  }
  CHECK_THROWS_AS(rho(at(0.0681)), DomainError);
}

TEST_CASE("The self-force shifts the last stable orbit by 1.251015 nu", "[theory]") {
  // One Newton step in W from Schwarzschild's orbit, with dW/d ln Omega = -2/3.
  const double nu = 1e-4;
  const double W =
      expansion_W(Binary<>::from_symmetric_mass_ratio(nu), Frequency<>::from_x(1.0 / 6), SchwarzschildW1<>());
  CHECK_THAT(1.5 * W / nu, WithinAbs(1.25101539, 4e-8));
}

TEST_CASE("The self-force is the first-order part of the PN series", "[theory]") {
  const Big h("1e-20");
  const auto order = [&](const Big& chi, const auto& gsf) {
    return leading_power([&](const Big& t) {
      const auto f = Frequency<Big>::from_x(t * 1000);
      const Big pn = pn_W(Binary<Big>::from_mass_ratio(1 / h, chi), f) -
                     pn_W(Binary<Big>::from_symmetric_mass_ratio(0, chi), f);
      return pn / h - gsf(f);
    });
  };
  const KerrSelfForce<Big> kerr{Big("0.7")};
  CHECK_THAT(order(0, SchwarzschildW1<Big>()), WithinAbs(5, 0.15));
  CHECK_THAT(order(Big("0.7"), [&](const auto& f) { return kerr.W_GSF(f); }), WithinAbs(5, 0.15));
}

TEST_CASE("The Kerr self-force matches its table", "[theory]") {
  for (const auto& row : support::reference_table("kerr_gsf.csv")) {
    const double chi = row.get("chi");
    const auto f = at(row.get("mOmega"));
    const KerrSelfForce gsf(chi);
    CAPTURE(chi, f.m_omega());
    CHECK_THAT(detail::KerrGsfSeries<double>(chi)(Kerr(chi).velocity(f)),
               WithinRel(row.get("W_GSF_8PN"), 1e-7));
    // The table is anchored to derived shifts, and the library to the published ones.
    CHECK_THAT(gsf.W_GSF(f), WithinAbs(row.get("W_GSF_anchored"), 1e-8 + gsf.error(f) / 2));
    CHECK(gsf.error(f) > 0.6 * row.get("spread"));
    CHECK(gsf.error(f) < 1.6 * row.get("spread") + 1e-3 * std::abs(gsf.W_GSF(f)));
    CHECK_THAT(gsf_from_W1(chi, f, gsf(f)), WithinAbs(gsf.W_GSF(f), 1e-15));
  }
}

TEST_CASE("Without spin the Kerr self-force is rho within its error", "[theory]") {
  const KerrSelfForce gsf(0.0);
  for (int i = 1; i <= 68; ++i)
    CHECK_THAT(gsf(at(i / 1000.0)), WithinAbs(SchwarzschildW1<>()(at(i / 1000.0)),
                                              gsf.error(at(i / 1000.0)) + 7e-5 * gsf(at(i / 1000.0))));
}

TEST_CASE("The interpolated shift agrees with values that it was not given", "[theory]") {
  CHECK_THAT(KerrSelfForce(-0.5).last_stable_orbit_shift(), WithinAbs(1.286093, 1e-9));
  for (const auto& row : support::reference_table("kerr_isco_shift.csv")) {
    if (row.get("chi") > 0.9) continue;
    CAPTURE(row.get("chi"));
    CHECK_THAT(KerrSelfForce(row.get("chi")).last_stable_orbit_shift(),
               WithinAbs(row.get("C_Omega"), 2 * row.get("err")));
  }
}

TEST_CASE("The Kerr self-force keeps to its range", "[theory]") {
  CHECK_THROWS_WITH(KerrSelfForce(0.95), Mentions("chi = 0.95") && Mentions("-0.9 to 0.9"));
  CHECK_THROWS_WITH(KerrSelfForce(-0.9).W_GSF(at(0.041)), Mentions("0.0402607"));
  CHECK_THROWS_WITH(KerrSelfForce(0.9)(at(0.07)), Mentions("0.0680414"));
}

TEST_CASE("The paper's prediction for chi = -0.5 holds within its stated 10%", "[theory]") {
  const KerrSelfForce gsf(-0.5);
  for (const double m_omega : {0.012, 0.02, 0.03, 0.036}) {
    const auto f = at(m_omega);
    const double predicted = gsf_from_W1(-0.5, f, RationalW1<>::spin_down()(f));
    CHECK_THAT(predicted, WithinRel(gsf.W_GSF(f), m_omega <= 0.02 ? 0.02 : 0.1));
  }
}
