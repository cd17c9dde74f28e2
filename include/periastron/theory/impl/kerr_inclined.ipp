// In Mino time the radial and polar motions separate, and the rates of t and phi are sums of a function of r
// and one of theta. Their means are complete elliptic integrals: Fujita and Hikida, arXiv:0906.1420, Eqs.
// (13), (15) and (21), as cited and coded in kerrgeopy. They are rearranged here in Carlson's forms, so that
// nothing is divided by chi, e, x or the distance between the horizons.
#pragma once

#include <algorithm>
#include <boost/math/special_functions/ellint_1.hpp>
#include <boost/math/special_functions/ellint_2.hpp>
#include <boost/math/special_functions/ellint_rd.hpp>
#include <boost/math/special_functions/ellint_rj.hpp>
#include <cmath>
#include <optional>

#include "periastron/core/detail/config.hpp"
#include "periastron/theory/detail/kerr_integrals.hpp"
#include "periastron/theory/kerr_inclined.hpp"

namespace periastron {
namespace detail {

/// The radial potential is R = binding (r1 - r)(r - r2)(r - r3)(r - r4).
struct InclinedGeodesic {
  double binding;  ///< 1 - E^2.
  double J2;       ///< (L_z/x)^2. Carter's constant is (1 - x^2)(J2 + chi^2 binding).
  double r1, r2, r3, r4;
  double excess;  ///< J2 + chi^2 binding - binding r1 r2, without cancellation.
};

/// Empty at or inside the separatrix. With g = 1 - e^2, write R = -(g r^2 - 2pr + p^2)(A r^2 - B r + C).
/// Matching the powers of r makes A, C and J2 linear in B, and leaves F(B) + 4 chi x E J = 0, whose square is
/// a quadratic.
inline std::optional<InclinedGeodesic> inclined_geodesic(double a, double p, double e, double x) {
  const double r2 = p / (1 + e);
  if (!(r2 > 1 + std::sqrt(1 - a * a))) return std::nullopt;
  const double a2 = a * a;
  const double g = (1 - e) * (1 + e);
  const double z = (1 - x) * (1 + x);
  const double c = a2 * z / (p * p);  // C = c (J2 + chi^2 binding).
  const auto binding = [&](double one, double B) { return g * (one - g * B / 2) / p; };
  const auto J2 = [&](double one, double B) {
    return (2 * p * B + p * (one - g * B / 2) + a2 * binding(one, B) * (g * c - 1 - z)) / (1 - g * c);
  };
  const auto F = [&](double one, double B) {
    const double b = binding(one, B);
    return 2 * p * c * (J2(one, B) + a2 * b) + p * p * B - 2 * (J2(one, B) + a2 * (one - x * x * b));
  };
  // Each function gives its constant term at (1, 0), and its slope at (0, 1). E^2 J2 = P0 + P1 B + P2 B^2.
  const double F0 = F(1, 0);
  const double F1 = F(0, 1);
  const double P0 = (1 - binding(1, 0)) * J2(1, 0);
  const double P1 = (1 - binding(1, 0)) * J2(0, 1) - binding(0, 1) * J2(1, 0);
  const double P2 = -binding(0, 1) * J2(0, 1);
  const double k = 4 * a * x;
  const double discriminant =
      4 * (F1 * F1 * P0 - F0 * F1 * P1 + F0 * F0 * P2) + k * k * (P1 * P1 - 4 * P0 * P2);
  if (!(discriminant >= 0)) return std::nullopt;
  const double root = k * std::sqrt(discriminant);
  const double linear = k * k * P1 - 2 * F0 * F1;
  const double B = linear * root > 0 ? 2 * (F0 * F0 - k * k * P0) / (linear + root)
                                     : (linear - root) / (2 * (F1 * F1 - k * k * P2));

  const double b = binding(1, B);
  if (!(B > 0 && b > 0 && b < 1 && J2(1, B) > 0 && k * F(1, B) <= 1e-12 * p)) return std::nullopt;
  const double A = b / g;
  const double C = c * (J2(1, B) + a2 * b);
  const double r3 = (B + std::sqrt(std::max(B * B - 4 * A * C, 0.0))) / (2 * A);
  if (!(r3 < r2)) return std::nullopt;
  return InclinedGeodesic{b, J2(1, B), p / (1 - e), r2, r3, C / (A * r3), g * C + 2 * p * B - a2 * b * z};
}

/// The complete elliptic integrals of one parameter m, each over K(m).
class EllipticMeans {
 public:
  explicit EllipticMeans(double m) : m_(m), K_(boost::math::ellint_1(std::sqrt(m), InDouble())) {}

  double K() const { return K_; }
  double E() const { return boost::math::ellint_2(std::sqrt(m_), InDouble()) / K_; }
  /// The mean of sn^2/(1 - n sn^2), which is (Pi(n) - K)/(n K).
  double sn2(double n) const {
    return boost::math::ellint_rj(0.0, 1 - m_, 1.0, 1 - n, InDouble()) / (3 * K_);
  }
  double sn2() const { return boost::math::ellint_rd(0.0, 1 - m_, 1.0, InDouble()) / (3 * K_); }

  /// ln(2K/pi), from the hypergeometric series where it is small.
  double log_K() const {
    if (m_ > 0.01) return std::log(2 * K_ / pi<double>());
    double sum = 0;
    for (int n = 9; n > 0; --n) sum = (1 + sum) * m_ * (n - 0.5) * (n - 0.5) / (n * n);
    return std::log1p(sum);
  }

 private:
  using InDouble = boost::math::policies::policy<boost::math::policies::promote_double<false>>;
  double m_;
  double K_;
};

inline void require_kerr_shape(double chi, double e, double x) {
  require_spin("chi", chi);
  require_eccentricity(e);
  require_spin("cos(inclination)", x);
}

}  // namespace detail

PERIASTRON_INLINE double kerr_separatrix(double chi, double eccentricity, double cos_inclination) {
  detail::require_kerr_shape(chi, eccentricity, cos_inclination);
  return detail::separatrix_of(
      [&](double p) { return detail::inclined_geodesic(chi, p, eccentricity, cos_inclination).has_value(); });
}

PERIASTRON_INLINE InclinedKerrFrequencies inclined_kerr_frequencies(const InclinedKerrOrbit& orbit) {
  const auto [a, p, e, x] = orbit;
  detail::require_kerr_shape(a, e, x);
  if (!(p < 1e50 && detail::is_number(p))) detail::throw_domain_error("p", p, "from the separatrix to 1e50");
  const auto geodesic = detail::inclined_geodesic(a, p, e, x);
  if (!geodesic) {
    detail::throw_domain_error("p", p,
                               "above the separatrix, p = " + detail::to_text(kerr_separatrix(a, e, x), 10));
  }
  const auto [binding, J2, r1, r2, r3, r4, excess] = *geodesic;
  const double E = std::sqrt(1 - binding);
  const double L = x * std::sqrt(J2);

  // r = r3 + (r2 - r3)/(1 - h sn^2).
  const double h = 2 * e * r1 / ((1 + e) * (r1 - r3));
  const double span = (r1 - r3) * (r2 - r4);
  const detail::EllipticMeans radial(h * (r1 - r3) * (r3 - r4) / span);
  const double mean_r = r2 + (r2 - r3) * h * radial.sn2(h);
  const double mean_r2 =
      (r3 * (r1 + r2 + r3) - r1 * r2 + (mean_r - r3) * (r1 + r2 + r3 + r4) + span * radial.E()) / 2;

  // The means of (r - 1)/Delta and 1/Delta, from those of 1/(r - horizon). Both are even in the horizons'
  // distance from 1, and where that is too small to divide by they are extrapolated in its square.
  struct OverDelta {
    double odd, even;
  };
  const auto over_delta = [&, r2 = r2, r3 = r3](double gap) {
    const auto mean_inverse = [&](double pole) {
      return (1 - (r2 - r3) / (r2 - pole) * h * radial.sn2(h * (r3 - pole) / (r2 - pole))) / (r2 - pole);
    };
    const double outer = mean_inverse(1 + gap);
    const double inner = mean_inverse(1 - gap);
    return OverDelta{(outer + inner) / 2, (outer - inner) / (2 * gap)};
  };
  const double gap = std::sqrt((1 - a) * (1 + a));
  const double least_gap = 2e-4 * (r2 - 1);
  OverDelta mean = over_delta(std::max(gap, least_gap));
  if (gap < least_gap) {
    const OverDelta wider = over_delta(2 * least_gap);
    const double step = (gap * gap / (least_gap * least_gap) - 1) / 3;
    mean = {mean.odd + step * (wider.odd - mean.odd), mean.even + step * (wider.even - mean.even)};
  }
  const auto mean_of = [&](double slope, double constant) {
    return slope * mean.odd + (slope + constant) * mean.even;
  };

  // cos^2 theta = (1 - x^2) sn^2. The mean of L/sin^2 theta is sign(x) Upsilon_theta - L n sn2(n).
  const double Z = J2 + a * a * binding;
  const double n = a * a * binding / Z;
  const double z = (1 - x) * (1 + x);
  const detail::EllipticMeans polar(n * z);

  const double Gamma =
      E * (mean_r2 + 2 * mean_r + 4 + a * a * z * polar.sn2()) + mean_of(8 * E - 2 * a * L, -4 * a * a * E);
  InclinedKerrFrequencies result;
  result.radial = detail::pi<double>() * std::sqrt(binding * span) / (2 * radial.K() * Gamma);
  result.polar = detail::pi<double>() * std::sqrt(Z) / (2 * polar.K() * Gamma);
  result.nodal = (a * mean_of(2 * E, -a * L) - L * n * polar.sn2(n)) / Gamma;
  result.azimuthal = (x < 0 ? -result.polar : result.polar) + result.nodal;
  result.in_plane = result.polar + x * result.nodal;
  const double squares =
      excess / (binding * span) + (r1 * r4 + r3 * (r2 - r4)) / span;  // Z/(binding span) - 1.
  result.K_minus_1 =
      std::expm1(std::log1p(squares) / 2 + radial.log_K() - polar.log_K()) + x * result.node_advance();
  if (a < 0) {  // The azimuth is counted about the hole's spin.
    result.azimuthal = -result.azimuthal;
    result.nodal = -result.nodal;
  }
  return result;
}

}  // namespace periastron
