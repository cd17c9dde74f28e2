// How fast gravitational waves shrink an orbit and make it round: the quadrupole rates, and the flux beyond
// them.
#pragma once

#include <algorithm>
#include <cmath>

#include "periastron/core/binary.hpp"
#include "periastron/core/scalar.hpp"

namespace periastron::detail {

// The quadrupole rates follow from da/dt and de/dt of Peters, Phys. Rev. 136, B1224 (1964), Eqs. (5.6) and
// (5.7), known at second hand.

/// (dOmega/dt)/Omega^2 of a circular orbit.
inline double leading_chirp(double nu, double m_omega) { return 96.0 / 5 * nu * std::pow(m_omega, 5.0 / 3); }

/// d ln e/d ln Omega of a nearly circular one.
inline constexpr double circular_decay = -19.0 / 18;

/// The rates of a Kepler ellipse of eccentricity e, over those two.
struct PetersFactors {
  explicit PetersFactors(double e) {
    const double e2 = e * e, rest = 1 - e2;
    const double flux = 1 + e2 * (73.0 / 24 + e2 * 37.0 / 96);
    chirp = flux / (rest * rest * rest * std::sqrt(rest));
    chirp_slope = 2 * e2 * ((73.0 / 24 + e2 * 37.0 / 48) / flux + 3.5 / rest);
    decay = (1 + e2 * 121.0 / 304) * rest / flux;
  }

  double chirp;        ///< Of dOmega/dt.
  double chirp_slope;  ///< d ln(chirp)/d ln e.
  double decay;        ///< Of d ln e/d ln Omega.
};

/// The first of them alone.
inline double chirp_enhancement(double e) { return PetersFactors(e).chirp; }

/// The flux of a circular orbit over its quadrupole value, as read in PostNewtonian.jl. Without spin it is
/// Eq. (314) of Blanchet, Living Rev. Relativ. 17, 2 (2014), to 3.5PN. The spin-orbit terms are Eq. (4.9) of
/// Marsat et al., arXiv:1307.6793, to 3PN. The spin-spin term, at 2PN, is recalled. The fitted K does not
/// lean on these, but its radiation correction does. They also set the pace of a simulated inspiral, and what
/// the checks expect of a chirp.
class FluxSeries {
 public:
  explicit FluxSeries(const Binary<>& binary) {
    const double nu = binary.symmetric_mass_ratio();
    const double pi = detail::pi<double>();
    const double ap = binary.chi_0();
    const double am = binary.chi_minus();
    const double sigma = -binary.mass_difference() * am;  // Marsat et al.'s delta Sigma_l.
    const double S = (ap - sigma) / 2;                    // And S_l.
    c2_ = -1247.0 / 336 - 35 * nu / 12;
    c3_ = 4 * pi - 4 * S - 5 * sigma / 4;
    c4_ = -44711.0 / 9072 + 9271 * nu / 504 + 65 * nu * nu / 18 + 2 * ap * ap + am * am / 16;
    c5_ = -(8191.0 / 672 + 583 * nu / 24) * pi + (272 * nu / 9 - 4.5) * S + (43 * nu / 4 - 13.0 / 16) * sigma;
    c6_ = 6643739519.0 / 69854400 + 16 * pi * pi / 3 - 1712 * euler_gamma<double>() / 105 +
          (41 * pi * pi / 48 - 134543.0 / 7776) * nu - 94403 * nu * nu / 3024 - 775 * nu * nu * nu / 324 -
          (16 * S + 31 * sigma / 6) * pi;
    c7_ = (-16285.0 / 504 + 214745 * nu / 1728 + 193385 * nu * nu / 3024) * pi;
  }

  /// Held constant past x = 1/4, where the series means nothing and could turn negative.
  double operator()(double x) const {
    x = std::min(x, 0.25);
    const double v = std::sqrt(x);
    return 1 + x * (c2_ +
                    v * (c3_ + v * (c4_ + v * (c5_ + v * (c6_ - 856.0 / 105 * std::log(16 * x) + v * c7_)))));
  }

 private:
  double c2_, c3_, c4_, c5_, c6_, c7_;
};

}  // namespace periastron::detail
