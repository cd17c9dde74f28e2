// The (2,2) mode of a simulated inspiral: the instantaneous mode along the orbit, filtered by Fourier
// transform.
//
// The filter remembers the past, so the orbit is first followed backward, and faded in there.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <unsupported/Eigen/FFT>
#include <vector>

#include "periastron/simulate/detail/integrate.hpp"
#include "periastron/theory/detail/wave_filter.hpp"

namespace periastron::detail {

/// Angles are radians of the orbit at its starting frequency. With these, a fit to a wave without noise has
/// an error in K of about 1e-6, as one to the orbit has.
namespace wave_sampling {
inline constexpr double longest_step = 0.03;  ///< So that the harmonics of the plunge are resolved.
inline constexpr double fade_width = 8;       ///< Of the error function: slow beside every strong component.
inline constexpr double fade_centre = 45;     ///< Where it is below rounding at the lead's start.
inline constexpr double lead = 250;           ///< The fade, and time for what it stirred up to die away.
inline constexpr double run_on =
    20;  ///< Past an early end: the tail of the tail draws a little on the future.
inline constexpr double padding =
    300;  ///< Longer than the near field's memory, so the end never wraps round.
/// The near field's leak, over the starting frequency. A slower one would still remember the fade.
inline constexpr double leak = 0.3;
/// Of the highest frequency that the samples hold. The abrupt end then disturbs only the last `ringing`
/// samples.
inline constexpr double cutoff = 0.6;
inline constexpr std::size_t ringing = 40;
/// Radians of the orbit in one step, past which the wave is not resolved: fine, and as it is written.
inline constexpr double largest_fine_turn = 0.3;
inline constexpr double largest_turn = 0.8;
}  // namespace wave_sampling

using Signals = std::vector<std::vector<Complex>>;

/// Signals of one length, sampled at `step`, with each of their components multiplied by the filter.
inline Signals filtered(Signals signals, double step, std::size_t padding, const WaveFilter& filter) {
  std::size_t size = 2;
  while (size < signals.front().size() + padding) size *= 2;
  std::vector<Complex> factors(size), spectrum(size);
  for (std::size_t j = 0; j < size; ++j) {
    // Bin j holds exp(+2 pi i j t/(size step)). This runs from 1 to -1.
    const double share = (j < size / 2 ? 0 : 2) - 2 * static_cast<double>(j) / static_cast<double>(size);
    factors[j] = filter(share * two_pi / (2 * step)) * std::exp(-std::pow(share / wave_sampling::cutoff, 8));
  }
  Eigen::FFT<double> fft;
  for (std::vector<Complex>& signal : signals) {
    // The abrupt end leaves a mean, which the near field would integrate. The last sample takes it back.
    signal.back() -= std::accumulate(signal.begin(), signal.end(), Complex());
    signal.resize(size);
    fft.fwd(spectrum.data(), signal.data(), static_cast<Eigen::Index>(size));
    for (std::size_t j = 0; j < size; ++j) spectrum[j] *= factors[j];
    fft.inv(signal.data(), spectrum.data(), static_cast<Eigen::Index>(size));
  }
  return signals;
}

/// An orbit in finer steps, from well before its start until a little after its end.
template <class Point>
struct FinePath {
  std::size_t stride;  ///< Fine steps in one of the orbit's.
  double step;
  std::vector<Point> points;
  std::size_t first;  ///< The point at t = 0.

  /// `frequency` is the start's.
  template <class Motion>
  FinePath(const SimulationOptions& options, const Motion& motion, const std::vector<Point>& orbit,
           const Frequency<>& frequency)
      : stride(static_cast<std::size_t>(
            std::ceil(options.step * frequency.m_omega() / wave_sampling::longest_step))),
        step(options.step / static_cast<double>(stride)) {
    using namespace wave_sampling;
    SimulationOptions fine = options;
    fine.step = step;
    fine.end = std::nullopt;
    fine.orbits = std::nullopt;
    fine.duration = lead / frequency.m_omega();
    points = integrate_orbit(fine, motion, orbit.front(), Direction::backward);
    std::reverse(points.begin(), points.end());
    points.pop_back();
    first = points.size();
    fine.duration = static_cast<double>(orbit.size()) * options.step + run_on / frequency.m_omega();
    for (const Point& y : integrate_orbit(fine, motion, orbit.front())) {
      if (y[3] - points.back()[3] > largest_fine_turn) break;
      points.push_back(y);
    }
  }

  /// Instantaneous modes at these points -> the wave at the times of `orbit`. It ends sooner in the plunge.
  Signals as_read(Signals signals, const SimulationOptions& options, const std::vector<Point>& orbit,
                  const Frequency<>& frequency) const {
    using namespace wave_sampling;
    const double angle = step * frequency.m_omega();
    for (std::size_t i = 0; i < first; ++i) {
      const double fade = std::erfc((fade_centre - angle * static_cast<double>(i)) / fade_width) / 2;
      for (std::vector<Complex>& signal : signals) signal[i] *= fade;
    }
    WaveFilter filter({options.waveform.value(), options.extraction_radius}, options.binary, frequency);
    filter.set_leak(leak * frequency.m_omega());
    signals = filtered(std::move(signals), step, static_cast<std::size_t>(padding / angle), filter);

    Signals wave(signals.size());
    for (std::size_t i = 0; i < orbit.size() && first + i * stride + ringing < points.size(); ++i) {
      if (i > 0 && orbit[i][3] - orbit[i - 1][3] > largest_turn) break;
      for (std::size_t k = 0; k < wave.size(); ++k) wave[k].push_back(signals[k][first + i * stride]);
    }
    return wave;
  }
};

/// The instantaneous R h_22/m at a point with these rates, in the frame of its plane.
template <class Point>
Complex aligned_mode(const Binary<>& binary, const InstantaneousMode& mode, const Point& y,
                     const Point& rates) {
  const double scale = -4 * binary.symmetric_mass_ratio() * std::sqrt(two_pi / 10);
  return mode({y[0], y[1], y[2]}, {rates[0], rates[1], rates[2], rates[3]}) * std::polar(1.0, -2 * y[3]) *
         scale;
}

/// R h_22/m or R m Psi4_22, at the times of `orbit`. `frequency` is the start's.
inline std::vector<Complex> waveform(const SimulationOptions& options, const PlanarMotion& motion,
                                     const std::vector<PhasePoint>& orbit, const Frequency<>& frequency) {
  const FinePath<PhasePoint> path(options, motion, orbit, frequency);
  const InstantaneousMode mode(options.binary);
  Signals signals(1);
  for (const PhasePoint& y : path.points)
    signals[0].push_back(aligned_mode(options.binary, mode, y, motion(y)));
  return path.as_read(std::move(signals), options, orbit, frequency)[0];
}

}  // namespace periastron::detail
