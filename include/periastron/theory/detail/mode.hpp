// The instantaneous part of the (2,2) mode, at a point of an effective-one-body orbit:
//
//   R h_22/m = -4 nu sqrt(pi/5) H exp(-2 i phi)
//
// wave_filter.hpp adds what happens to the wave on its way out.
#pragma once

#include <array>
#include <complex>

#include "periastron/core/binary.hpp"
#include "periastron/theory/detail/eob_dynamics.hpp"

namespace periastron::detail {

using Complex = std::complex<double>;

/// The last term of each kind. Leaving one out shows how far the series has converged.
enum class WaveTerm { none, spin_orbit, second_order, reaction };
inline constexpr std::array last_wave_terms = {WaveTerm::spin_orbit, WaveTerm::second_order,
                                               WaveTerm::reaction};
/// The next term of a kind is smaller by x, about 0.1, times a coefficient of up to 5 in the terms that are
/// known.
inline constexpr double share_of_last_term = 0.5;

class InstantaneousMode {
 public:
  explicit InstantaneousMode(const Binary<>& binary, WaveTerm left_out = WaveTerm::none)
      : nu_(binary.symmetric_mass_ratio()),
        a_plus_(binary.chi_0()),
        sigma_(nu_ * (binary.chi1() + binary.chi2())),
        spin_orbit_(left_out == WaveTerm::spin_orbit ? 0 : 1),
        second_order_(left_out == WaveTerm::second_order ? 0 : 1),
        reaction_(left_out == WaveTerm::reaction ? 0 : 1) {}

  /// H, where phi is the Hamiltonian's own azimuth. It is 2x on a wide circular orbit.
  Complex operator()(const OrbitState& state, const OrbitRates& rates) const {
    const auto [position, velocity] = harmonic_motion(state, rates);
    const double r = std::sqrt(std::norm(position));
    const Complex turn_back = std::conj(position) / r;
    const Complex v = velocity * turn_back;
    return in_harmonic_coordinates(1 / r, v.imag(), v.real()) * turn_back * turn_back;
  }

  /// The real parts lie along the Hamiltonian's separation, and the imaginary parts ahead of it.
  struct Motion {
    Complex position, velocity;
  };

  /// From the Hamiltonian's q and p to harmonic coordinates, with the covariant spin condition:
  ///
  ///   x = (1 + A) q + B (q.p) p - (sigma/2) p x z,    sigma = nu (chi1 + chi2)
  ///
  /// A and B are derived for this library, as the only ones through 2PN for which x obeys the harmonic
  /// equations of motion. The spin terms make a circular orbit's radius the harmonic one. The tests check
  /// each order.
  Motion harmonic_motion(const OrbitState& state, const OrbitRates& rates) const {
    using Moving = Jet<double>;  // A quantity and its rate of change.
    const double nu = nu_;
    const Moving r{state.r, rates.r, 0};
    const Moving p_r{state.p_r, rates.p_r, 0};
    const Moving u = Moving::constant(1) / r;
    const Moving p_t = Moving{state.L, rates.L, 0} * u;
    const Moving p2 = p_r * p_r + p_t * p_t;
    const Moving A1 = nu / 2 * p2 - (1 + nu / 2) * u;
    const Moving A2 = nu / 8 * ((3 * nu - 1) * p2 * u - (1 + nu) * p2 * p2 - (17 + 5 * nu) * p_r * p_r * u) +
                      (nu * (19 - nu) / 4 + a_plus_ * a_plus_ / 2) * u * u;
    const Moving B = nu + second_order_ * nu / 4 * ((nu - 19) * u - 2 * (1 - nu) * p2);
    const double shift = spin_orbit_ * sigma_ / 2;
    const Moving along = r * (1.0 + A1 + second_order_ * A2 + B * p_r * p_r) - shift * p_t;
    const Moving ahead = r * B * p_r * p_t + shift * p_r;
    return {{along.value, ahead.value},
            {along.first - rates.omega * ahead.value, ahead.first + rates.omega * along.value}};
  }

  /// With u = 1/r, T = r dphi/dt and N = dr/dt. The terms without spin are the instantaneous mode of Mishra,
  /// Arun and Iyer, arXiv:1501.07096, and those with spin are of Henry et al., arXiv:2209.00374. All were
  /// read in the function hGO_2_m_2 of ESIGMA, whose block n is the order c^-n; the papers were not opened.
  /// The tests hold each block against the circular mode's series and the exact mode of a test mass.
  /// The 2.5PN term belongs with the reaction force of harmonic coordinates.
  Complex in_harmonic_coordinates(double u, double T, double N) const {
    const double nu = nu_;
    const auto in_nu = [nu](double a, double b, double c) { return a + nu * (b + nu * c); };
    const double T2 = T * T;
    const double N2 = N * N;
    const double v2 = T2 + N2;
    const Complex V2(T2 - N2, 2 * T * N);  // (T + i N)^2

    const Complex newtonian = u + V2;
    const Complex first =
        (21 * (nu - 10) * u * u + 27 * (1 - 3 * nu) * v2 * V2 +
         u * Complex((11 + 156 * nu) * T2 - 3 * (15 + 32 * nu) * N2, 10 * (5 + 27 * nu) * T * N)) /
        42.0;
    const Complex spin_orbit =
        -u * u / 3 * Complex((6 * a_plus_ - 5 * sigma_) * T, (6 * a_plus_ - 8 * sigma_) * N);
    const Complex with_u2(in_nu(-11891, -36575, 13133) * T2 - 6 * in_nu(-619, 2789, 934) * N2,
                          8 * in_nu(-773, -3767, 2852) * T * N);
    const Complex with_u(2 * in_nu(-835, -19, 2995) * T2 * T2 + 6 * in_nu(-33, 1014, 232) * T2 * N2 -
                             3 * in_nu(-557, 664, 1712) * N2 * N2,
                         (6 * in_nu(-433, -721, 1703) * T2 + 4 * in_nu(-863, 1462, 2954) * N2) * T * N);
    const Complex second = (6 * in_nu(3028, 1267, 158) * u * u * u +
                            9 * in_nu(83, -589, 1111) * v2 * v2 * V2 + u * u * with_u2 - 3 * u * with_u) /
                           1512.0;
    const double spin_spin = 1.5 * a_plus_ * a_plus_ * u * u * u;
    const Complex reaction =
        nu * u * u / 105 *
        Complex((2 * u - 3 * (847 * T2 + 122 * N2)) * N, -(1404 * u + 3 * (316 * T2 - 184 * N2)) * T);
    return newtonian + first + spin_orbit_ * spin_orbit + second_order_ * (second + spin_spin) +
           reaction_ * reaction;
  }

 private:
  double nu_, a_plus_, sigma_;
  double spin_orbit_, second_order_, reaction_;  // Each is 1, or 0 if that term is left out.
};

}  // namespace periastron::detail
