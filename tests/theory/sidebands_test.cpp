#include "periastron/theory/detail/sidebands.hpp"

#include <cmath>
#include <complex>

#include "periastron/theory/detail/strain_sidebands.hpp"
#include "support/catch.hpp"
#include "support/reference_table.hpp"

namespace sidebands_test {

using namespace periastron;
using detail::Complex;

const auto strain = detail::Extraction::at_infinity(WaveKind::strain);

detail::SidebandModel model_of(const Binary<>& binary, double m_omega) {
  return detail::SidebandModel::at(binary, Eob<>(binary), Frequency<>::from_m_omega(m_omega)).value();
}

TEST_CASE("The sidebands of a test mass are those of the Teukolsky equation, for every spin", "[theory]") {
  for (const auto& row : support::reference_table("teukolsky_mode.csv")) {
    if (row.get("K") > 2.5) continue;
    const double m_omega = row.get("m_omega");
    CAPTURE(row.get("chi"), m_omega);
    const auto found = model_of(Binary<>::from_symmetric_mass_ratio(0, row.get("chi")), m_omega)(strain);
    // The first order that the mode lacks is x^(5/2) with spin, and x^3 without.
    const double lacking = 1e-5 + 12 * std::pow(m_omega, 5.0 / 3) * row.get("K");
    const Complex upper = Complex(row.get("cp1_re"), row.get("cp1_im")) / row.get("e_orbit");
    const Complex lower = Complex(row.get("cm1_re"), row.get("cm1_im")) / row.get("e_orbit");
    CHECK_THAT(std::abs(found.upper), WithinRel(std::abs(upper), lacking));
    CHECK_THAT(std::abs(found.lower), WithinRel(std::abs(lower), lacking));
    CHECK_THAT(found.e_ratio(), WithinRel(row.get("e_ratio"), lacking / 2));
    // This angle does not depend on the origin of time.
    CHECK_THAT(std::arg(-found.upper * found.lower), WithinAbs(std::arg(-upper * lower), lacking / 4));
  }
}

TEST_CASE("The ratio of the sidebands follows from K and the frequency alone, for every spin", "[theory]") {
  for (const auto& row : support::reference_table("teukolsky_mode.csv")) {
    if (row.get("K") > 2.5 || row.get("m_omega") > 0.045) continue;
    CAPTURE(row.get("chi"), row.get("m_omega"));
    const detail::StrainSidebands found(row.get("m_omega"), row.get("K"), 0, 0);
    const Complex upper(row.get("cp1_re"), row.get("cp1_im")), lower(row.get("cm1_re"), row.get("cm1_im"));
    CHECK_THAT(found.ln_ratio(0), WithinAbs(std::log(std::abs(upper / lower)), 0.04));
    CHECK_THAT(found.angle(0), WithinRel(std::arg(-upper * lower), 0.2));
  }
}

TEST_CASE("Psi4 has the sidebands of the strain's second derivative", "[theory]") {
  const auto model = model_of(Binary<>::from_mass_ratio(1), 0.016);
  const auto psi4 = model(detail::Extraction::at_infinity(WaveKind::psi4));
  CHECK(std::abs(model(strain).differentiated(2).upper - psi4.upper) < 1e-12);
  CHECK(std::abs(model(strain).differentiated(2).lower - psi4.lower) < 1e-12);
  // As in the strain of SXS:BBH:2577.
  CHECK_THAT(std::abs(model(strain).upper / model(strain).lower), WithinRel(2.17, 0.03));
  CHECK(!detail::SidebandModel::at(Binary<>::from_mass_ratio(1), Eob<>(Binary<>::from_mass_ratio(1)),
                                   Frequency<>::from_m_omega(0.2)));
}

}  // namespace sidebands_test
