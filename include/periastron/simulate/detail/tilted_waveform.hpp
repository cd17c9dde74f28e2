// The five l = 2 modes of an inspiral with tilted spins, in the frame of its start.
//
// The wave is the second derivative of a tensor, the mass quadrupole plus i times the current one. Turning an
// aligned wave with the plane would miss the derivatives of the plane itself, which make the wave's axis
// lean. So the aligned (2,2) mode h is split into (I)'' and a rest, with I = -h/(2 Omega)^2, and I is turned
// before it is differentiated. The current quadrupole and the part of the mass quadrupole along the axis are
// Newtonian, with the leading spin term of Kidder, Phys. Rev. D 52, 821 (1995), as recalled. That term makes
// (2,2) and (2,-2) unlike.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <vector>

#include "periastron/simulate/detail/tilted_motion.hpp"
#include "periastron/simulate/detail/waveform.hpp"

namespace periastron::detail {

/// From m = -2 to 2.
using FiveModes = std::array<Complex, 5>;

/// Adds the modes of the tensor `size` (a b + b a)/2.
inline void add_tensor(FiveModes& h, const Complex& size, const Vector3& a, const Vector3& b) {
  const Complex a_across = in_plane(a), b_across = in_plane(b);
  const Complex mixed = a_across * b[2] + a[2] * b_across;
  h[0] += size * a_across * b_across;
  h[1] += size * mixed;
  h[2] += size * std::sqrt(2.0 / 3) * (3 * a[2] * b[2] - dot(a, b));
  h[3] -= size * std::conj(mixed);
  h[4] += size * std::conj(a_across * b_across);
}

/// Adds a wave that, in this frame, has only the mode (2,2) and its conjugate as (2,-2).
inline void add_dominant_mode(FiveModes& h, const Complex& mode, const MovingFrame& frame) {
  add_tensor(h, mode.real() / 2, frame.x, frame.x);
  add_tensor(h, -mode.real() / 2, frame.y(), frame.y());
  add_tensor(h, -mode.imag(), frame.x, frame.y());
}

/// The mean of (2,2) and the conjugate of (2,-2) in this frame.
inline Complex dominant_mode(const FiveModes& h, const MovingFrame& frame) {
  const auto along = [&](const Complex& mode) {
    FiveModes unit{};
    add_dominant_mode(unit, mode, frame);
    double sum = 0;
    for (std::size_t m = 0; m < h.size(); ++m) sum += (h[m] * std::conj(unit[m])).real() / 2;
    return sum;
  };
  return {along(1), along({0, 1})};
}

/// All that is differentiated twice. `I` is the aligned orbit's, and `omega` the orbital frequency.
inline FiveModes quadrupoles(const Binary<>& binary, const TiltedMotion& motion, const TiltedPoint& y,
                             const Complex& I, double omega) {
  const auto [frame, spin1, spin2] = Orientation(y);
  const double scale = 2 * binary.symmetric_mass_ratio() * std::sqrt(two_pi / 10), r2 = y[0] * y[0];
  const Complex line = motion.spin_spin_line(y);
  const Vector3 spins = added(scaled(spin1, binary.mass1()), -binary.mass2(), spin2);
  FiveModes h{};
  add_dominant_mode(h, I * (1.0 - (line + 3.0 * std::conj(line)) / 8.0), frame);
  add_tensor(h, -scale * r2 / 2, frame.z, frame.z);
  add_tensor(h, {0, 4 * scale / 3}, motion.separation(y),
             added(scaled(spins, 1.5), -binary.mass_difference() * r2 * omega, frame.z));
  return h;
}

/// At the times of `orbit`, for m from -2 to 2. They end sooner in the plunge.
inline Signals tilted_waveform(const SimulationOptions& options, const TiltedMotion& motion,
                               const std::vector<TiltedPoint>& orbit, const Frequency<>& frequency) {
  const FinePath<TiltedPoint> path(options, motion, orbit, frequency);
  const std::size_t size = path.points.size();
  const InstantaneousMode mode(options.binary);
  std::vector<Complex> aligned, I;
  std::vector<FiveModes> sources;
  for (const TiltedPoint& y : path.points) {
    const TiltedPoint rates = motion(y);
    aligned.push_back(aligned_mode(options.binary, mode, y, rates));
    I.push_back(aligned.back() / (-4 * rates[3] * rates[3]));
    sources.push_back(quadrupoles(options.binary, motion, y, I.back(), rates[3]));
  }
  Signals signals(5);
  for (std::size_t i = 0; i < size; ++i) {
    const auto second_derivative = [&, j = std::clamp<std::size_t>(i, 2, size - 3)](const auto& f) {
      return (16.0 * (f(j - 1) + f(j + 1)) - 30.0 * f(j) - f(j - 2) - f(j + 2)) /
             (12 * path.step * path.step);
    };
    FiveModes rest{};
    add_dominant_mode(rest, aligned[i] - second_derivative([&](std::size_t j) { return I[j]; }),
                      Orientation(path.points[i]).frame);
    for (std::size_t m = 0; m < rest.size(); ++m)
      signals[m].push_back(rest[m] + second_derivative([&](std::size_t j) { return sources[j][m]; }));
  }
  return path.as_read(std::move(signals), options, orbit, frequency);
}

}  // namespace periastron::detail
