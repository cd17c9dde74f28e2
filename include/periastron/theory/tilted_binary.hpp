/// @file
/// A binary whose spins need not lie along the orbital angular momentum, and whose bodies may be neutron
/// stars.
///
/// ```cpp
/// const auto binary = TiltedBinary::from_mass_ratio(2, {0.6, 0, 0.3}, {0, 0.2, 0});
/// const Prediction p = best(binary, Frequency<>::from_m_omega(0.02));
/// ```
///
/// Its frequency and its K are those within the orbital plane, which itself precesses. A model takes the
/// spins' components along the orbital angular momentum, and gains in_plane_W for the rest.
#pragma once

#include <cmath>
#include <cstddef>

#include "periastron/core/binary.hpp"
#include "periastron/core/frequency.hpp"
#include "periastron/core/time_series.hpp"
#include "periastron/theory/tides.hpp"

namespace periastron {

/// The spins are those at the frequency that is asked for, averaged over an orbit. Precession evolves them.
class TiltedBinary {
 public:
  /// Aligned spins are a special case.
  TiltedBinary(const Binary<>& aligned)
      : aligned_(aligned), spin1_{0, 0, aligned.chi1()}, spin2_{0, 0, aligned.chi2()} {}

  /// q = m1/m2. Each spin is S/m^2, with z along the orbital angular momentum. Throws DomainError for one
  /// longer than 1. As in Binary, body 1 is afterwards the heavier.
  static TiltedBinary from_mass_ratio(double q, const Vector3& spin1, const Vector3& spin2) {
    require_size("|spin1|", spin1);
    require_size("|spin2|", spin2);
    TiltedBinary binary(Binary<>::from_mass_ratio(q, spin1[2], spin2[2]));
    binary.spin1_ = q < 1 ? spin2 : spin1;
    binary.spin2_ = q < 1 ? spin1 : spin2;
    return binary;
  }

  /// The same, where either body may be a neutron star.
  static TiltedBinary from_mass_ratio(double q, const Vector3& spin1, const Vector3& spin2, const Star& star1,
                                      const Star& star2) {
    return from_mass_ratio(q, spin1, spin2).with_stars(q < 1 ? Stars{star2, star1} : Stars{star1, star2});
  }

  /// The same binary with these bodies, of which the first is the heavier.
  TiltedBinary with_stars(const Stars& stars) const {
    stars.star1.require_valid();
    stars.star2.require_valid();
    TiltedBinary binary = *this;
    binary.star1_ = stars.star1;
    binary.star2_ = stars.star2;
    return binary;
  }

  const Star& star1() const { return star1_; }  ///< The heavier body's structure.
  const Star& star2() const { return star2_; }  ///< The lighter body's.
  /// Whether either body is not a black hole.
  bool has_star() const { return !star1_.is_black_hole() || !star2_.is_black_hole(); }
  /// Whether either spin has a part in the plane.
  bool is_tilted() const { return spin1_[0] != 0 || spin1_[1] != 0 || spin2_[0] != 0 || spin2_[1] != 0; }

  const Binary<>& aligned() const { return aligned_; }  ///< The binary with the projected spins.
  const Vector3& spin1() const { return spin1_; }       ///< The heavier body's spin.
  const Vector3& spin2() const { return spin2_; }       ///< The lighter body's spin.
  /// The size of the heavier body's spin in the plane.
  double in_plane_chi1() const { return std::hypot(spin1_[0], spin1_[1]); }
  /// The same of the lighter body's.
  double in_plane_chi2() const { return std::hypot(spin2_[0], spin2_[1]); }
  /// The size in the plane of the vector (m1 chi1 + m2 chi2)/m.
  double in_plane_chi_0() const {
    const double m1 = aligned_.mass1(), m2 = aligned_.mass2();
    return std::hypot(m1 * spin1_[0] + m2 * spin2_[0], m1 * spin1_[1] + m2 * spin2_[1]);
  }

 private:
  static void require_size(const char* name, const Vector3& spin) {
    const double size = std::sqrt(spin[0] * spin[0] + spin[1] * spin[1] + spin[2] * spin[2]);
    if (!(size <= 1 + 1e-12 && detail::is_number(size))) detail::throw_domain_error(name, size, "0 to 1");
  }

  Binary<> aligned_;
  Vector3 spin1_, spin2_;
  Star star1_, star2_;
};

/// The leading term of what a spin of this size in the plane adds to W: (3/2) chi^2 y^4, with y^2 = x/(1 -
/// e^2). It is the 2PN term of pyEFPE (gmorras/pyEFPE, Tests/test_theory/correct_PN_derivatives.py).
inline double in_plane_W(double in_plane_chi_0, const Frequency<>& frequency, double e = 0) {
  const double chi_y2 = in_plane_chi_0 * frequency.x() / (1 - e * e);
  return 1.5 * chi_y2 * chi_y2;
}

/// All that the models add to W for the spins in the plane. With y^2 = x/(1 - e^2), d = (m1 - m2)/m, and a+
/// and a- the parts in the plane of (m1 chi1 +- m2 chi2)/m, it is through 3PN
///
///     (3/2) a+^2 y^4 + B y^6,   B = (105/32 - 5 nu/2) a+^2 + (135/16) d a+.a- + (9/32) d^2 a-^2
///
/// B is for e = 0, and is derived: see docs/method/formulae.md. The three orders after it are exact for a
/// circular orbit in Kerr, where B = 12 a+^2, and are scaled with B for other binaries.
inline double in_plane_W(const TiltedBinary& binary, const Frequency<>& frequency, double e = 0) {
  const Binary<>& aligned = binary.aligned();
  const double d = aligned.mass_difference(), a = aligned.chi_0();
  double plus_squared = 0, B = 0;
  for (const std::size_t k : {0U, 1U}) {
    const double a1 = aligned.mass1() * binary.spin1()[k], a2 = aligned.mass2() * binary.spin2()[k];
    const double plus = a1 + a2, d_minus = d * (a1 - a2);
    plus_squared += plus * plus;
    B += (105.0 / 32 - 2.5 * aligned.symmetric_mass_ratio()) * plus * plus +
         (135.0 / 16 * plus + 9.0 / 32 * d_minus) * d_minus;
  }
  if (plus_squared == 0 && B == 0) return 0;
  const double y2 = frequency.x() / (1 - e * e), y = std::sqrt(y2);
  const double beyond = y * (-19 * a + y * (-20 + 69.0 / 8 * a * a + 75.0 / 32 * plus_squared + 87 * a * y));
  return in_plane_W(std::sqrt(plus_squared), frequency, e) + B * y2 * y2 * y2 * (1 + beyond / 12);
}

/// All that the models add to W for neutron stars, with its error: tidal_W and spin_quadrupole_W of each
/// body.
inline Estimate stars_W(const TiltedBinary& binary, const Frequency<>& frequency, double e = 0) {
  if (!binary.has_star()) return {};
  const double X1 = binary.aligned().mass1(), X2 = binary.aligned().mass2();
  const Estimate tide1 = tidal_W(binary.star1(), X1, frequency, e),
                 tide2 = tidal_W(binary.star2(), X2, frequency, e);
  const Estimate spin1 = spin_quadrupole_W(binary.star1(), X1, binary.spin1(), frequency, e);
  const Estimate spin2 = spin_quadrupole_W(binary.star2(), X2, binary.spin2(), frequency, e);
  // The spins change the tide at 6.5PN. That term is taken to be as large, for its order, as Kerr's
  // spin-orbit term.
  const double tide = tide1.value + tide2.value;
  const double mixed = 8 * binary.aligned().chi_0() * frequency.m_omega() * tide;
  return {tide + spin1.value + spin2.value,
          std::hypot(tide1.error + tide2.error, spin1.error + spin2.error, mixed)};
}

}  // namespace periastron
