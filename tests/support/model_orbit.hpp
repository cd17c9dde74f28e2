// An orbit given by formulae, so that its frequency and its K are known exactly at every time.
#pragma once

#include <cmath>
#include <vector>

#include "periastron/core/run.hpp"

namespace support {

/// The mean motion is the leading-order inspiral of equal masses, W = 1 - 6x, and the phase oscillates as
/// 2 e K sin l, with e = e0 (Omega/Omega_0)^(-19/18) and e0 the eccentricity at t = 0.
struct ModelOrbit {
  double e0 = 0.01;
  double merger = 12000;

  double x(double t) const { return std::pow((merger - t) / 20, -0.25) / 4; }
  double mean_omega(double t) const { return std::pow(x(t), 1.5); }
  static double K(double m_omega) { return 1 / std::sqrt(1 - 6 * std::pow(m_omega, 2.0 / 3)); }
  double e(double m_omega) const { return e0 * std::pow(m_omega / mean_omega(0), -19.0 / 18); }

  /// The integral of Omega sqrt(1 - 6x) dt, with dt = (5/16) dx/x^5.
  double radial_phase(double t) const {
    const double W = 1 - 6 * x(t);
    return -(1 + 4 * x(t)) * std::pow(W, 1.5) / (8 * std::pow(x(t), 2.5));
  }
  double phase(double t) const {
    const double omega = mean_omega(t);
    return -std::pow(x(t), -2.5) / 8 + 2 * e(omega) * K(omega) * std::sin(radial_phase(t));
  }
  double omega(double t) const {
    constexpr double h = 0.5;
    return (8 * (phase(t + h) - phase(t - h)) - phase(t + 2 * h) + phase(t - 2 * h)) / (12 * h);
  }

  periastron::Trajectory trajectory(const std::vector<double>& times) const {
    periastron::Trajectory result;
    result.body1.t = result.body2.t = times;
    for (const double t : times) {
      const double r = (1 - e(mean_omega(t)) * std::cos(radial_phase(t))) / (2 * x(t));
      result.body1.position.push_back({r * std::cos(phase(t)), r * std::sin(phase(t)), 0});
      result.body2.position.push_back({-r * std::cos(phase(t)), -r * std::sin(phase(t)), 0});
    }
    return result;
  }
};

inline std::vector<double> even_times(double from, double to, double step) {
  std::vector<double> times;
  for (int i = 0; from + i * step <= to; ++i) times.push_back(from + i * step);
  return times;
}

}  // namespace support
