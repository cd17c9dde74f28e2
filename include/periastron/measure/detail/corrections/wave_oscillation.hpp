// What a wave shows of a slow inspiral and of a small oscillation about it.
//
// The mode is a carrier at 2 Omega with sidebands at 2 Omega +- Omega_r:
//
//   h = H exp(-2 i phi) (1 + lower z + upper conj(z)),    dz/dt = lambda z
//
// The filter G multiplies each of the three, whose complex frequency w changes slowly, by
// G(w) + (i/2) G''(w) dw/dt. That is exact for Psi4's two derivatives, and otherwise first order in the chirp
// rate.
#pragma once

#include <complex>
#include <cstddef>

#include "periastron/theory/detail/slow_inspiral.hpp"
#include "periastron/theory/detail/wave_eccentricity.hpp"

namespace periastron::detail {

/// A frequency as it is read: mean + Re(oscillation z).
struct ReadFrequency {
  SlowInspiral::Along<double> mean;
  SlowInspiral::Series oscillation;
};

/// Half the frequency of the wave.
inline ReadFrequency wave_frequency(const SlowInspiral& inspiral, const SlowInspiral::Oscillation& z,
                                    const WaveModel& wave) {
  using Series = SlowInspiral::Series;
  const Complex i(0, 1);
  const auto along = [](const auto& f) {
    Series values{};
    for (std::size_t j = 0; j < SlowInspiral::size; ++j) values[j] = f(j);
    return values;
  };
  const auto relative_rate = [&](const Series& values, std::size_t j) {
    return inspiral.rate(values, j) / values[j];
  };

  // The azimuth's oscillation is the integral of Omega's. Each pass gains an order.
  Series azimuth{};
  for (int pass = 0; pass < 4; ++pass) {
    azimuth = along([&](std::size_t j) { return (z.omega[j] - inspiral.rate(azimuth, j)) / z.lambda[j]; });
  }
  const Series H = along([&](std::size_t j) { return inspiral.value(j, wave.mode); });
  Series lower{};
  Series upper{};
  for (std::size_t j = 0; j < SlowInspiral::size; ++j) {
    const auto [by_r, by_p_r, by_L] = inspiral.gradient(
        j, wave.mode,
        [&](const Complex& up, const Complex& down, double span) { return (up - down) / (span * H[j]); });
    lower[j] = by_r + by_p_r * z.p_r[j] + by_L * z.L[j] - 2.0 * i * azimuth[j];
    upper[j] =
        by_r + by_p_r * std::conj(z.p_r[j]) + by_L * std::conj(z.L[j]) - 2.0 * i * std::conj(azimuth[j]);
  }

  const auto gain = [&](const Series& w) {
    return along([&](std::size_t j) {
      const double step = 3e-3 * w[j].real();  // Wide, since rounding errors are differentiated further.
      const Complex G = wave.filter(w[j]);
      const Complex curvature =
          (wave.filter(w[j] + step) - 2.0 * G + wave.filter(w[j] - step)) / (step * step);
      return G + i / 2.0 * curvature * inspiral.rate(w, j);
    });
  };
  const Series w =
      along([&](std::size_t j) { return 2 * inspiral.frequencies()[j] + i * relative_rate(H, j); });
  const Series carrier_gain = gain(w);
  const Series lower_gain =
      gain(along([&](std::size_t j) { return w[j] + i * (z.lambda[j] + relative_rate(lower, j)); }));
  const Series upper_gain = gain(
      along([&](std::size_t j) { return w[j] + i * (std::conj(z.lambda[j]) + relative_rate(upper, j)); }));

  // Half the wave's phase is -Im(ln h)/2.
  const Series phase = along([&](std::size_t j) {
    return i / 4.0 *
           (lower[j] * lower_gain[j] / carrier_gain[j] -
            std::conj(upper[j] * upper_gain[j] / carrier_gain[j]));
  });
  ReadFrequency result{};
  for (std::size_t j = 0; j < SlowInspiral::size; ++j) {
    result.mean[j] = (w[j] + i * relative_rate(carrier_gain, j)).real() / 2;
    result.oscillation[j] = z.lambda[j] * phase[j] + inspiral.rate(phase, j);
  }
  return result;
}

}  // namespace periastron::detail
