// What multiplies each component exp(-i omega t) of the instantaneous (2,2) mode before it is read: the tail,
// two time derivatives for Psi4, and the near field at a finite radius.
#pragma once

#include <cmath>
#include <complex>
#include <limits>

#include "periastron/core/detail/angles.hpp"
#include "periastron/core/frequency.hpp"
#include "periastron/core/run.hpp"
#include "periastron/theory/detail/mode.hpp"

namespace periastron::detail {

/// How a wave is read.
struct Extraction {
  WaveKind kind;
  double radius;  ///< In units of m. It may be infinite.
  /// At a finite radius a strain is Psi4 integrated twice, unless it is made from Zerilli's function.
  bool zerilli = false;

  static Extraction at_infinity(WaveKind kind) { return {kind, std::numeric_limits<double>::infinity()}; }
};

/// The share of a wave's shift of K that the model may lack as nu -> 0. Against the Teukolsky equation it
/// lacks 0.4 to 1.1 times K x^2, for spins from -0.9 to 0.9.
inline double test_mass_shift_error(const Frequency<>& frequency, double K) {
  return K * frequency.x() * frequency.x();
}

/// The outgoing solutions of flat space for l = 2, in s = i/(omega R): Teukolsky's equation's for Psi4, and
/// the spherical Hankel function for Zerilli's.
inline Complex near_field_of_psi4(const Complex& s) {
  return 1.0 + s * (2.0 + s * (3.0 + s * (3.0 + 1.5 * s)));
}
inline Complex near_field_of_zerilli(const Complex& s) { return 1.0 + 3.0 * s * (1.0 + s); }
/// The ratio of their first terms.
inline constexpr double zerilli_gain = 1.5;

class WaveFilter {
 public:
  /// For a binary near this frequency.
  WaveFilter(const Extraction& extraction, const Binary<>& binary, const Frequency<>& frequency)
      : extraction_(extraction),
        mass_(1 - binary.symmetric_mass_ratio() * frequency.x() / 2),
        spin_(binary.mass1() * binary.mass1() * binary.chi1() +
              binary.mass2() * binary.mass2() * binary.chi2()),
        leak_(relative_leak * frequency.m_omega()) {}

  /// A complex omega is a component that grows or decays.
  Complex operator()(const Complex& omega) const {
    if (omega == 0.0) return 0;
    // A real signal stays real.
    return omega.real() > 0 ? forward(omega) : std::conj(forward(-std::conj(omega)));
  }

  /// See `integral`.
  void set_leak(double leak) { leak_ = leak; }

 private:
  /// Of the orbital frequency, and so well below every strong component.
  static constexpr double relative_leak = 0.1;

  Complex forward(const Complex& omega) const {
    return tail(omega) * near_field(omega) * (extraction_.kind == WaveKind::psi4 ? -omega * omega : 1.0);
  }

  /// Gamma(3 - 2ik)/2 exp(pi k + 2ik ln(2 omega r0) + i delta), with k = M omega and M the binary's energy:
  /// Eq. (A6) of Taracchini et al., arXiv:1202.0790. delta holds the terms of delta_22 beyond the first,
  /// which only shifts the time. They are as read in LALSimulation, but for the last, which is recalled and
  /// whose dependence on nu is a guess. The tests hold their sum against the Teukolsky equation.
  Complex tail(const Complex& omega) const {
    constexpr double pi = two_pi / 2;
    const double r0 = 2 / std::sqrt(std::exp(1.0));  // It only sets the origin of time.
    const Complex i(0, 1);
    const Complex k = mass_ * omega;
    // clang-format off
    const Complex delta = 107 * pi / 105 * k * k  // The tail of the tail.
                        - spin_ / 3 * omega * omega
                        + (214 * pi * pi / 315 - 2203.0 / 648) * k * k * k
                        - 214 * pi / 315 * spin_ * k * k * k;
    // clang-format on
    return std::exp(log_gamma(3.0 - 2.0 * i * k) + pi * k +
                    i * (2.0 * k * logarithm(2 * r0 * omega) + delta)) /
           2.0;
  }

  /// std::log takes three times as long, to keep digits near |z| = 1 that no one needs here.
  static Complex logarithm(const Complex& z) {
    return {std::log(std::norm(z)) / 2, std::atan2(z.imag(), z.real())};
  }

  /// Stirling's series, good to 3e-7 for |z| >= 3. Boost.Math has none for complex z.
  static Complex log_gamma(const Complex& z) {
    const Complex w = std::conj(z) / std::norm(z);
    return (z - 0.5) * logarithm(z) - z + std::log(two_pi) / 2 +
           w * (1.0 / 12 - w * w * (1.0 / 360 - w * w / 1260.0));
  }

  Complex near_field(const Complex& omega) const {
    if (std::isinf(extraction_.radius)) return 1;
    const Complex s = integral(omega) / extraction_.radius;
    return extraction_.zerilli ? near_field_of_zerilli(s) : near_field_of_psi4(s);
  }

  /// i/omega, which integrates over time, within (leak/omega)^6. It is finite at omega = 0, where a harmonic
  /// of the truncated mode does not quite vanish as it should, and it draws only on the past.
  Complex integral(const Complex& omega) const {
    const Complex minus_i_omega(omega.imag(), -omega.real());
    const Complex lost = leak_ / (leak_ + minus_i_omega);
    const Complex cube = lost * lost * lost;
    return (1.0 - cube * cube) / minus_i_omega;
  }

  Extraction extraction_;
  double mass_;
  double spin_;  ///< (S1 + S2)/m^2.
  double leak_;
};

}  // namespace periastron::detail
