#include "periastron/compare/table_one.hpp"

#include <cmath>

#include "periastron/compare/ranking.hpp"
#include "periastron/theory/models.hpp"
#include "support/catch.hpp"

using namespace periastron;

TEST_CASE("Table I has 22 rows, each with an ordered band", "[compare]") {
  REQUIRE(table_one().size() == 22);
  for (const TableRow& row : table_one()) {
    for (int i = 0; i <= 20; ++i) {
      const auto f =
          Frequency<>::from_m_omega(row.m_omega_min + (row.m_omega_max - row.m_omega_min) * i / 20);
      CHECK(row.K_lower(f) < row.K(f));
      CHECK(row.K(f) < row.K_upper(f));
    }
  }
}

TEST_CASE("A row is found by its binary, and keeps to its range", "[compare]") {
  const auto f = Frequency<>::from_m_omega(0.021);
  const TableRow equal = table_one_row(Binary<>::from_mass_ratio(0.9999));
  CHECK_THAT(equal.K(f), WithinAbs(1.3194, 1e-4));
  CHECK_THAT(equal.K_upper(f) - equal.K(f), WithinAbs(0.0036, 5e-5));
  CHECK(table_one_row(Binary<>::from_mass_ratio(1, 0, 0.5)).e == 3e-4);
  CHECK(table_one_row(Binary<>::from_mass_ratio(0.2, 0, -0.5)).m_omega_max == 0.036);
  CHECK_THROWS_WITH(table_one_row(Binary<>::from_mass_ratio(3, 0, 0.5)), Mentions("no row for q = 3"));
  CHECK_THROWS_WITH(equal.K(Frequency<>::from_m_omega(0.04)), Mentions("0.012 to 0.032"));
  CHECK(equal.K(Frequency<>::from_m_omega(0.04), Extrapolation::allow) > 1.5);
}

TEST_CASE("The corrected row q = 8 agrees with perturbation theory", "[compare]") {
  const Agreement agreement =
      agreement_of(Model::background_gsf, {table_one_row(Binary<>::from_mass_ratio(8))});
  CHECK(agreement.points == 3);
  CHECK(agreement.worst < 0.003);
}

TEST_CASE("The models rank against Table I as computed independently", "[compare]") {
  const auto check = [](Model model, int inside, double rms, double worst) {
    const Agreement agreement = agreement_of(model, table_one());
    CAPTURE(to_string(model));
    CHECK(agreement.points == 66);
    CHECK(agreement.inside == inside);
    CHECK_THAT(agreement.rms, WithinRel(rms, 0.04));
    CHECK_THAT(agreement.worst, WithinRel(worst, 0.04));
  };
  check(Model::pn_3_5, 8, 0.025, 0.10);
  check(Model::pn_4_5, 55, 0.0024, 0.0061);
  check(Model::background_gsf, 55, 0.0026, 0.011);
  check(Model::eob_uncalibrated, 60, 0.0018, 0.0081);
  check(Model::eob, 63, 0.0018, 0.0075);
  check(Model::best, 62, 0.0021, 0.0075);
  CHECK(agreement_of(Model::background_kerr_gsf, table_one()).points == 57);
  CHECK_THROWS_AS(agreement_of(Model::best, {TableRow{}}), InputError);
}

TEST_CASE("best does not extrapolate in Table I, and its error bar meets the band", "[compare]") {
  int meets = 0;
  for (const TableRow& row : table_one()) {
    const Best model(binary_of(row));
    for (const double m_omega : {row.m_omega_min, (row.m_omega_min + row.m_omega_max) / 2, row.m_omega_max}) {
      const auto f = Frequency<>::from_m_omega(m_omega);
      const Prediction p = model.predict(f);
      CHECK_FALSE(p.extrapolating);
      meets += p.K + p.uncertainty > row.K_lower(f) && p.K - p.uncertainty < row.K_upper(f) ? 1 : 0;
    }
  }
  CHECK(meets == 63);
}
