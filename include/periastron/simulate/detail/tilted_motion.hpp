// An inspiral with tilted spins, built so that its K and its precession frequency are those of the models.
//
// The orbit moves within its plane as an aligned one does, with the spins that lie along the axis at that
// moment. The plane and the spins follow the orbit-averaged equations of Precession. Two effects of the spin
// within the plane, a = (m1 chi1 + m2 chi2)/m, are added:
//
// - dr/dt is multiplied by 1 + in_plane_W/W. That leaves circular orbits alone, and adds in_plane_W to 1/K^2.
// - The part (3/4) (a/r)^2 cos(2 psi)/r of the Hamiltonian, with psi the angle from a to the separation,
// forces
//   an oscillation. At leading order it changes ln r by -(a/r)^2 cos(2 psi)/4, and the azimuth by
//   -(a/r)^2 sin(2 psi)/8. These are added to the finished orbit.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <cstddef>

#include "periastron/core/detail/vectors.hpp"
#include "periastron/simulate/detail/integrate.hpp"
#include "periastron/theory/eob.hpp"
#include "periastron/theory/precession.hpp"

namespace periastron::detail {

/// A PhasePoint, and then the axis, the two spins, and the direction from which the azimuth is counted.
using TiltedPoint = std::array<double, 16>;

/// The vectors of a TiltedPoint.
struct Orientation {
  MovingFrame frame;
  Vector3 spin1, spin2;

  explicit Orientation(const TiltedPoint& y)
      : frame{{y[13], y[14], y[15]}, {y[4], y[5], y[6]}},
        spin1{y[7], y[8], y[9]},
        spin2{y[10], y[11], y[12]} {}
};

inline TiltedPoint tilted_point(const PhasePoint& y, const SpinState& s, const Vector3& x) {
  return {y[0],       y[1],       y[2],       y[3],       s.axis[0],  s.axis[1], s.axis[2], s.spin1[0],
          s.spin1[1], s.spin1[2], s.spin2[0], s.spin2[1], s.spin2[2], x[0],      x[1],      x[2]};
}

class TiltedMotion {
 public:
  /// `options` must outlive this, and their `binary` must be the aligned part of their `tilted_binary`.
  explicit TiltedMotion(const SimulationOptions& options)
      : options_(options),
        precession_(options.binary.mass_ratio()),
        eob_(options.binary, options.hamiltonian) {
    if (const auto last = eob_.last_stable_orbit())
      highest_ = std::min(highest_, share_of_last_orbit * last->m_omega());
  }

  /// In the x-y plane, from the state of the aligned binary.
  TiltedPoint start(const OrbitState& aligned) const {
    const TiltedBinary& binary = options_.tilted_binary.value();
    const double omega = rates_in_plane(binary.aligned(), aligned).omega;
    return tilted_point({aligned.r, aligned.p_r / radial_factor(binary, omega), aligned.L, 0},
                        {{0, 0, 1}, binary.spin1(), binary.spin2()}, {1, 0, 0});
  }

  /// The derivative in time.
  TiltedPoint operator()(const TiltedPoint& y) const {
    TiltedPoint failure{};
    failure.fill(NAN);
    if (!std::all_of(y.begin(), y.end(), [](double value) { return std::isfinite(value); })) return failure;
    const auto [frame, spin1, spin2] = Orientation(y);
    const TiltedBinary binary =
        TiltedBinary::from_mass_ratio(options_.binary.mass_ratio(), at_most_unit(frame.components(spin1)),
                                      at_most_unit(frame.components(spin2)));
    const OrbitRates rates = rates_in_plane(binary.aligned(), {y[0], y[1], y[2]});
    if (!std::isfinite(rates.omega)) return failure;
    const SpinState turning = precession_.rates({frame.z, spin1, spin2}, in_range(rates.omega));
    return tilted_point({rates.r * radial_factor(binary, rates.omega), rates.p_r, rates.L, rates.omega},
                        turning, scaled(frame.z, -dot(turning.axis, frame.x)));
  }

  /// (a/r)^2 exp(2 i psi).
  std::complex<double> spin_spin_line(const TiltedPoint& y) const {
    const auto [frame, spin1, spin2] = Orientation(y);
    const Vector3 a = added(scaled(spin1, options_.binary.mass1()), options_.binary.mass2(), spin2);
    const std::complex<double> root = std::conj(in_plane(frame.components(a))) * std::polar(1 / y[0], y[3]);
    return root * root;
  }

  /// From body 2 to body 1.
  Vector3 separation(const TiltedPoint& y) const {
    const std::complex<double> line = spin_spin_line(y);
    const std::complex<double> r = std::polar(y[0] * (1 - line.real() / 4), y[3] - line.imag() / 8);
    const MovingFrame frame = Orientation(y).frame;
    return added(scaled(frame.x, r.real()), r.imag(), frame.y());
  }

 private:
  /// The series for the spins' effects are held constant in the plunge, where W vanishes.
  static constexpr double share_of_last_orbit = 0.8;

  Frequency<> in_range(double omega) const {
    return Frequency<>::from_m_omega(std::clamp(omega, 1e-9, highest_));
  }

  OrbitRates rates_in_plane(const Binary<>& binary, const OrbitState& state) const {
    const RadiatingDynamics dynamics({binary, options_.hamiltonian}, binary, options_.flux, options_.force);
    return dynamics.rates(dynamics.conservative().at(state.r), state.p_r, state.L,
                          options_.radiation_reaction);
  }

  double radial_factor(const TiltedBinary& binary, double omega) const {
    const Frequency<> frequency = in_range(omega);
    return 1 + in_plane_W(binary, frequency) / eob_.W(frequency);
  }

  const SimulationOptions& options_;
  Precession precession_;
  Eob<> eob_;  // Of the first spins. It only scales a small term.
  double highest_ = 0.1;
};

}  // namespace periastron::detail
