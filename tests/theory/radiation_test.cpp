#include "periastron/theory/detail/radiation.hpp"

#include <cmath>

#include "periastron/core/units.hpp"
#include "periastron/theory/eob.hpp"
#include "support/catch.hpp"
#include "support/reference_table.hpp"

namespace radiation_test {

using namespace periastron;

TEST_CASE("The quadrupole chirp gives the Hulse-Taylor pulsar's decay", "[theory]") {
  // Weisberg and Huang 2016 predict dP/dt = -2.40263e-12. Their masses are rounded here.
  const double m_omega =
      4 * std::acos(0.0) * Mass::from_solar_masses(2.828).seconds() / (0.322997448918 * 86400);
  const double chirp = detail::leading_chirp(1.438 * 1.390 / (2.828 * 2.828), m_omega);
  CHECK_THAT(4 * std::acos(0.0) * chirp * detail::PetersFactors(0.6171340).chirp,
             WithinRel(2.40263e-12, 5e-4));
}

TEST_CASE("The decay of e follows Peters' integral a(e)", "[theory]") {
  const auto ln_omega = [](double e) {
    return -1.5 *
           std::log(std::pow(e, 12.0 / 19) / (1 - e * e) * std::pow(1 + 121 * e * e / 304, 870.0 / 2299));
  };
  const double e = GENERATE(0.01, 0.3, 0.8), h = 1e-5, up = e * std::exp(h), down = e * std::exp(-h);
  const detail::PetersFactors peters(e);
  CHECK_THAT(detail::circular_decay * peters.decay, WithinRel(2 * h / (ln_omega(up) - ln_omega(down)), 1e-7));
  CHECK_THAT(
      peters.chirp_slope,
      WithinRel(std::log(detail::chirp_enhancement(up) / detail::chirp_enhancement(down)) / (2 * h), 1e-6));
}

/// (dOmega/dt)/Omega^2 over its leading term, from dL/dt = -flux/Omega.
double relative_chirp(const Binary<>& binary, const Frequency<>& f) {
  const Eob<> eob(binary);
  const auto L = [&](double factor) {
    return eob.circular_orbit(Frequency<>::from_m_omega(factor * f.m_omega())).angular_momentum;
  };
  return detail::FluxSeries(binary)(f.x()) * 2e-5 / (3 * f.sqrt_x() * (L(1 - 1e-5) - L(1 + 1e-5)));
}

TEST_CASE("The flux gives the chirp of the Teukolsky equation, for every spin", "[theory]") {
  for (const auto& row : support::reference_table("teukolsky_mode.csv")) {
    const auto f = Frequency<>::from_m_omega(row.get("m_omega"));
    const double chi = std::abs(row.get("chi"));
    CAPTURE(row.get("chi"), f.m_omega());
    // The series lacks the horizon's flux, which starts at 2.5PN with spin, and the spin terms after it.
    const double lacking = chi * std::pow(f.x(), 2.5) * (1 + 20 * f.sqrt_x()) + 250 * std::pow(f.x(), 4);
    CHECK_THAT(relative_chirp(Binary<>::from_symmetric_mass_ratio(0, row.get("chi")), f),
               WithinRel(row.get("chirp") / detail::leading_chirp(1, f.m_omega()), lacking));
  }
}

TEST_CASE("The flux gives the published chirp of comparable masses", "[theory]") {
  // TaylorT4 through 2.5PN, as read in pyseobnr's precession equations.
  const auto binary = Binary<>::from_mass_ratio(2, GENERATE(0.0, 0.8), GENERATE(0.0, -0.6));
  const double nu = binary.symmetric_mass_ratio(), X1 = binary.mass1(), X2 = binary.mass2();
  const double a1 = X1 * binary.chi1(), a2 = X2 * binary.chi2(), S = X1 * a1 + X2 * a2;
  const double v = 0.02, pi = 2 * std::acos(0.0);
  const double third = 4 * pi - 19.0 / 6 * S - 25.0 / 4 * (a1 + a2);
  const double fourth =
      (34103 + 122949 * nu + 59472 * nu * nu) / 18144 + 79.0 / 8 * a1 * a2 + 81.0 / 16 * (a1 * a1 + a2 * a2);
  const double fifth = -(4159 + 15876 * nu) * pi / 672 + (79 * nu / 6 - 21611.0 / 1008) * S +
                       (281 * nu / 8 - 809.0 / 84) * (a1 + a2);
  const double series = 1 + v * v * (-743.0 / 336 - 11 * nu / 4 + v * (third + v * (fourth + v * fifth)));
  CHECK_THAT(relative_chirp(binary, Frequency<>::from_x(v * v)), WithinAbs(series, 250 * std::pow(v, 6)));
  // The part that is odd in the spins is known one order further.
  const auto reversed = Binary<>::from_mass_ratio(2, -binary.chi1(), -binary.chi2());
  const double odd =
      (third - 4 * pi) +
      v * v * (fifth + (4159 + 15876 * nu) * pi / 672 - v * pi * (74 * S + 151 * (a1 + a2)) / 6);
  CHECK_THAT(relative_chirp(binary, Frequency<>::from_x(v * v)) -
                 relative_chirp(reversed, Frequency<>::from_x(v * v)),
             WithinAbs(2 * std::pow(v, 3) * odd, 500 * std::pow(v, 7)));
}

}  // namespace radiation_test
