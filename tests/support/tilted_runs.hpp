// Simulated runs with tilted spins, their true K and precession frequency, and a population like SXS's
// catalogue.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <random>
#include <vector>

#include "periastron/simulate/detail/initial_state.hpp"
#include "periastron/simulate/detail/tilted_motion.hpp"
#include "periastron/theory/predict.hpp"
#include "support/study.hpp"

namespace support {

inline periastron::MeasureOptions with_precession() {
  periastron::MeasureOptions options;
  options.inspiral.allow_precession = true;
  return options;
}

/// The models at the simulator's own spins and axis, of which a Run has only the spins.
class TiltedTruth {
 public:
  explicit TiltedTruth(periastron::SimulationOptions options)
      : mass_ratio_(options.tilted_binary->aligned().mass_ratio()) {
    using namespace periastron::detail;
    options.binary = options.tilted_binary->aligned();
    const OrbitState start = initial_state(
        options, {{options.binary, options.hamiltonian}, options.binary, options.flux, options.force});
    const TiltedMotion motion(options);
    orbit_ = integrate_orbit(options, motion, motion.start(start));
    step_ = options.step;
  }

  periastron::TiltedBinary binary(double t) const {
    const auto [frame, spin1, spin2] =
        periastron::detail::Orientation(orbit_.at(static_cast<std::size_t>(std::lround(t / step_))));
    return periastron::TiltedBinary::from_mass_ratio(mass_ratio_, frame.components(spin1),
                                                     frame.components(spin2));
  }

  struct Misses {
    std::vector<Comparison> K, precession;
  };

  /// K's errors are without those of the coordinates and of the plane's definition, which the simulator
  /// lacks.
  Misses compare(const periastron::Analysis& analysis) const {
    using namespace periastron;
    Misses misses;
    for (const MeasuredPoint& point : analysis.measurement.points) {
      if (!point.K_conservative) continue;
      const auto frequency = Frequency<>::from_m_omega(point.m_omega);
      const TiltedBinary now = binary(analysis.fit->curve->at(frequency).t);
      const double K = predict(Model::eob, now, {frequency}).front().K.value();
      const double error =
          std::sqrt(std::pow(point.K_conservative->error, 2) - std::pow(point.gauge_correction->error, 2));
      misses.K.push_back({point.m_omega, point.K_conservative->value / K - 1, error / K});
      const auto rate = Precession(mass_ratio_).frequency({{0, 0, 1}, now.spin1(), now.spin2()}, frequency);
      if (const auto& found = point.m_omega_precession; found && rate)
        misses.precession.push_back({point.m_omega, found->value / *rate - 1, found->error / *rate});
    }
    return misses;
  }

 private:
  double mass_ratio_, step_ = 0;
  std::vector<periastron::detail::TiltedPoint> orbit_;
};

/// q up to 8, spins up to 0.8 in any direction, e near 3e-4 and 22 orbits. The noise leaves residuals of 1e-6
/// to 1e-5 in ln Omega, as SpEC's horizons have. `binary` is the aligned twin.
inline periastron::SimulationOptions catalogue_case(std::uint64_t number) {
  using namespace periastron;
  std::mt19937_64 engine(number);
  const auto uniform = [&](double low, double high) {
    return low + (high - low) * std::ldexp(static_cast<double>(engine() >> 11U), -53);
  };
  const auto log_uniform = [&](double low, double high) { return low * std::pow(high / low, uniform(0, 1)); };
  const auto spin = [&] {
    const double size = uniform(0, 0.8), z = uniform(-1, 1), azimuth = uniform(0, detail::two_pi);
    const double across = size * std::sqrt(1 - z * z);
    return Vector3{across * std::cos(azimuth), across * std::sin(azimuth), size * z};
  };
  const double q = log_uniform(1, 8);
  const Vector3 spin1 = spin();
  const TiltedBinary binary = TiltedBinary::from_mass_ratio(q, spin1, spin());

  SimulationOptions options;
  options.binary = binary.aligned();
  options.eccentricity = log_uniform(1e-4, 9e-4);
  // The start is where the twin has 22 orbits left.
  options.start = Frequency<>::from_m_omega(0.01 + 0.0007 * q);
  const auto [a, b] = std::get<Trajectory>(simulate(options).motion);
  const auto step = [&a = a](std::size_t i) {
    return std::arg(detail::in_plane(a.position[i]) / detail::in_plane(a.position[i - 1]));
  };
  std::size_t i = a.t.size() - 1;
  for (double left = 22 * detail::two_pi; left > 0 && i > 1; --i) left -= step(i);
  options.start = Frequency<>::from_m_omega(step(i) / options.step);

  options.tilted_binary = binary;
  options.noise = {
      1e-6,  log_uniform(1e-5, 1e-4), log_uniform(20, 300), log_uniform(3e-5, 1e-3), log_uniform(3e-5, 1e-3),
      number};
  return options;
}

}  // namespace support
