/// @file
/// What a neutron star adds to W: its tide, its own oscillation, and the quadrupole that its spin induces.
///
/// ```cpp
/// Star star;
/// star.lambda = 400;
/// const auto binary = TiltedBinary::from_mass_ratio(1, {}, {}, star, star);
/// const Prediction p = best(binary, Frequency<>::from_m_omega(0.02));
/// ```
///
/// Each function is for one body, whose mass is the fraction X of the total. The terms are derived: see
/// docs/method/formulae.md. No simulation has tested them, and the library does not measure the
/// deformability.
#pragma once

#include <algorithm>
#include <cmath>

#include "periastron/core/errors.hpp"
#include "periastron/core/estimate.hpp"
#include "periastron/core/frequency.hpp"
#include "periastron/core/star.hpp"
#include "periastron/core/time_series.hpp"

namespace periastron {

/// The factor by which the f-mode raises the tide's effect on a nearly circular orbit, in Newtonian gravity.
/// The radial motion drives the star at Omega and 3 Omega, beside the tide at 2 Omega. It starts as
/// 1 + (46/5) (Omega/omega_f)^2. Throws DomainError from the resonance on, where Omega/omega_f = 1/3.
inline double f_mode_factor(double omega_over_omega_f) {
  if (!(3 * std::abs(omega_over_omega_f) < 1))
    detail::throw_domain_error("Omega/omega_f", omega_over_omega_f,
                               "below 1/3, where the f-mode is resonant");
  const auto response = [&](double k) { return 1 / (1 - k * k * omega_over_omega_f * omega_over_omega_f); };
  return (4 + 7 * response(1) - 20 * response(2) + 49 * response(3)) / 40;
}

/// The tide's term, through 6PN, with its error. With kappa = 3 Lambda X^4 (1 - X), on a circular orbit it is
///
///     -15 kappa x^5 + (15 - 105 X/2 + 40 nu) kappa x^6
///
/// times the f-mode's factor. The dependence on e, that of the turning points, is Newtonian.
inline Estimate tidal_W(const Star& star, double X, const Frequency<>& frequency, double e = 0) {
  if (star.lambda == 0) return {};
  const double kappa = 3 * star.lambda * std::pow(X, 4) * (1 - X), e2 = e * e, y2 = frequency.x() / (1 - e2);
  const double unit = kappa * std::pow(y2, 5) * (1 + e2 * (1.5 + e2 / 8));
  const double adiabatic = unit * (-15 + (15 - 52.5 * X + 40 * X * (1 - X)) * y2);

  // A usual star has m_star omega_f = 0.075 at Lambda = 400 (recalled). That serves only for the error.
  const double m_omega_f = star.m_omega_f.value_or(0.075 * std::pow(400 / star.lambda, 0.22) / X);
  const double ratio = frequency.m_omega() / m_omega_f;
  const double factor = star.m_omega_f ? f_mode_factor(ratio) : 1;
  constexpr double near_resonance = 0.3;
  const double at_periastron =
      f_mode_factor(std::min(ratio * std::sqrt(1 + e) / std::pow(1 - e, 1.5), near_resonance));
  // Relativity lowers the radial frequency by 3x, and with it the frequencies that drive the star.
  const double dynamic = std::abs(at_periastron - factor) + 4 * y2 * (factor - 1);
  // The term in x^7 is -75 for a test body and about -160 for equal masses. That in e^2 x^6 is not known.
  const double next_order = y2 * std::hypot(200 * y2, 100 * e2);
  return {adiabatic * factor, unit * std::hypot(15 * dynamic, factor * next_order)};
}

/// The term of the spin-induced quadrupole beyond a black hole's, with its error. The spin is S/m_star^2,
/// with z along the orbital angular momentum. It is derived from the K of pyEFPE:
///
///     (C - 1) X^2 [(-3 chi_z^2 + (3/2) chi_xy^2) x^2 - (12 X - 5 nu) chi_z^2 x^3]
inline Estimate spin_quadrupole_W(const Star& star, double X, const Vector3& spin,
                                  const Frequency<>& frequency, double e = 0) {
  const double along = spin[2] * spin[2], across = spin[0] * spin[0] + spin[1] * spin[1];
  const double y2 = frequency.x() / (1 - e * e), unit = (star.quadrupole - 1) * X * X * y2 * y2;
  const double last_term = (12 * X - 5 * X * (1 - X)) * along * y2;
  // At 3PN the terms across the axis and in e^2 are not known. A black hole has 12 for the first.
  return {unit * (1.5 * across - 3 * along - last_term),
          std::abs(unit) * (last_term * (10 * y2 + e * e) + 12 * across * y2)};
}

namespace detail {

/// The share by which a star speeds the chirp, at leading order in its tide (Flanagan and Hinderer 2008) and
/// in its spin's quadrupole (Poisson 1998). Both are recalled, and serve only the checks.
inline double star_chirp_gain(const Star& star, double X, double chi, double x) {
  return 6 * (12 - 11 * X) * star.lambda * std::pow(X, 4) * std::pow(x, 5) +
         5 * (star.quadrupole - 1) * std::pow(X * chi * x, 2);
}

}  // namespace detail

}  // namespace periastron
