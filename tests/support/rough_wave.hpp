// What real codes and their users do to a wave: noise, offsets, mixed modes, derivatives and filters.
#pragma once

#include <algorithm>
#include <cmath>
#include <complex>
#include <cstddef>
#include <cstdint>
#include <random>
#include <unsupported/Eigen/FFT>
#include <vector>

#include "periastron/core/detail/angles.hpp"
#include "periastron/core/detail/unwrap.hpp"
#include "periastron/core/run.hpp"
#include "periastron/simulate/simulate.hpp"

namespace support {

using Wave = std::vector<std::complex<double>>;

/// The same numbers for the same seed, with every standard library.
class Draws {
 public:
  explicit Draws(std::uint64_t seed) : engine_(seed) {}
  double uniform(double low = 0, double high = 1) {
    return low + (high - low) * std::ldexp(static_cast<double>(engine_() >> 11U), -53);
  }
  double log_uniform(double low, double high) { return low * std::pow(high / low, uniform()); }
  /// With a mean square of 1.
  std::complex<double> gaussian() {
    const double size = std::sqrt(-std::log(1 - uniform()));
    return std::polar(size, uniform(0, periastron::detail::two_pi));
  }

 private:
  std::mt19937_64 engine_;
};

/// The run with another (2,2) mode, at the same times.
inline periastron::Run with_mode(periastron::Run run, Wave mode) {
  periastron::PhaseSeries series{run.modes.value().t, {}};
  for (const std::complex<double>& value : mode) series.phase.push_back(std::arg(value));
  periastron::detail::unwrap(series.t, series.phase);
  for (double& phase : series.phase) phase /= 2;
  run.modes = periastron::WaveModes{series.t};
  run.modes->mode(2) = std::move(mode);
  run.motion = std::move(series);
  return run;
}

/// Each component exp(-i omega t) of an evenly sampled series, times gain(omega).
template <class Gain>
Wave filtered(Wave series, double step, const Gain& gain) {
  const std::size_t given = series.size();
  std::size_t size = 2;
  while (size < 2 * given) size *= 2;
  series.resize(size);
  Wave spectrum(size);
  Eigen::FFT<double> fft;
  fft.fwd(spectrum.data(), series.data(), static_cast<Eigen::Index>(size));
  for (std::size_t j = 0; j < size; ++j) {
    const double share = (j < size / 2 ? 0 : 1) - static_cast<double>(j) / static_cast<double>(size);
    spectrum[j] *= gain(periastron::detail::two_pi * share / step);
  }
  fft.inv(series.data(), spectrum.data(), static_cast<Eigen::Index>(size));
  series.resize(given);
  return series;
}

/// The strain as fixed-frequency integration gives it (Reisswig and Pollney, arXiv:1006.1632), after a
/// fade-in over 300 m. `cutoff` is a wave frequency.
inline periastron::Run high_passed(const periastron::Run& run, double cutoff, double power = 2) {
  const std::vector<double>& t = run.modes.value().t;
  Wave h = run.modes->mode(2);
  for (std::size_t i = 0; i < h.size(); ++i)
    h[i] *= std::pow(std::sin(periastron::detail::two_pi / 4 * std::min((t[i] - t[0]) / 300, 1.0)), 2);
  const auto gain = [&](double omega) { return std::pow(std::min(std::abs(omega) / cutoff, 1.0), power); };
  return with_mode(run, filtered(std::move(h), t[1] - t[0], gain));
}

/// The derivative of an evenly sampled wave, by central differences of the eighth order. Its name is
/// unchanged.
inline periastron::Run derivative_of(periastron::Run run) {
  constexpr std::size_t reach = 4;
  const std::vector<double> weights = {0, 4.0 / 5, -1.0 / 5, 4.0 / 105, -1.0 / 280};
  std::vector<double>& t = run.modes.value().t;
  const Wave& h = run.modes->mode(2);
  Wave rate(h.size() - 2 * reach);
  for (std::size_t i = 0; i < rate.size(); ++i) {
    for (std::size_t k = 1; k <= reach; ++k)
      rate[i] += weights[k] * (h[i + reach + k] - h[i + reach - k]) / (t[1] - t[0]);
  }
  t = {t.begin() + reach, t.end() - reach};
  return with_mode(std::move(run), std::move(rate));
}

/// Each size is a share of the wave's first amplitude. SpEC's strains have a wander near 1e-4, which is ten
/// times larger at first, over white noise of 1e-7 to 1e-6, and ripples up to 1e-6.
struct Roughness {
  double white = 0;
  double wander = 0;         ///< A slow random offset,
  double wander_time = 300;  ///< smooth over this time.
  double ripple = 0;         ///< The same, but as a factor on the wave.
  double offset = 0;         ///< A constant, a steady drift and a memory that grows towards the merger.
  double mirror = 0;         ///< The mode (2,-2).
  double drift = 0;          ///< The modes m = 1 and 3, which a drifting centre of mass mixes in.
  std::uint64_t seed = 1;
};

inline periastron::Run roughened(const periastron::Run& run, const Roughness& rough) {
  const std::vector<double>& t = run.modes.value().t;
  const Wave& clean = run.modes->mode(2);
  const std::vector<double>& phase = std::get<periastron::PhaseSeries>(run.motion).phase;
  Draws draw(rough.seed);
  const auto slow_noise = [&](double power) {
    Wave noise(t.size());
    for (std::complex<double>& value : noise) value = draw.gaussian();
    noise = filtered(std::move(noise), t[1] - t[0], [&](double omega) {
      return std::pow(1 + std::pow(omega * rough.wander_time, 2), -power);
    });
    double sum = 0;
    for (const std::complex<double>& value : noise) sum += std::norm(value);
    for (std::complex<double>& value : noise) value /= std::sqrt(sum / static_cast<double>(t.size()));
    return noise;
  };
  const Wave wander = slow_noise(draw.uniform(1, 2)), ripple = slow_noise(3);
  Wave c(6);
  for (std::complex<double>& value : c) value = draw.gaussian();
  const double first = std::abs(clean[0]), rest = draw.uniform(-0.5, 0.5);
  Wave h(t.size());
  for (std::size_t i = 0; i < t.size(); ++i) {
    const double share = (t[i] - t[0]) / (t.back() - t[0]);
    const std::complex<double> turn = std::polar(1.0, phase[i]);
    h[i] =
        clean[i] *
            (1.0 + rough.ripple * ripple[i] + rough.drift * (share + rest) * (c[3] * turn + c[4] / turn)) +
        rough.mirror * c[5] * std::conj(clean[i]) +
        rough.offset * (first * (c[0] + c[1] * share) + c[2] * first * std::pow(1.02 - share, -0.25)) / 2.0 +
        first * (rough.white * draw.gaussian() +
                 rough.wander * wander[i] * (1 + 10 * std::exp((t[0] - t[i]) / 400)));
  }
  return with_mode(run, std::move(h));
}

/// A strain of equal masses without spin, whose K_conservative is 1.320304 at m Omega = 0.021.
inline periastron::SimulationOptions usual_wave(double e) {
  periastron::SimulationOptions options;
  options.eccentricity = e;
  options.waveform = periastron::WaveKind::strain;
  options.step = 4;
  return options;
}

}  // namespace support
