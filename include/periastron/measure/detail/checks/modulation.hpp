// The sign of a tilted orbit in a lone (2,2) mode.
//
// If the orbit's axis is tilted by beta, the mode is cos^4(beta/2) h_22 + sin^4(beta/2) h_2-2 of the orbit's
// own frame, and smaller terms. The two turn in opposite senses, so ln Omega gains a line four times an
// orbit, of amplitude 2 tan^4(beta/2). A drift of the centre of mass acts once an orbit, an offset of the
// strain twice, and the harmonics of an eccentric orbit fall steadily. If the axis moves, the line slips
// against the orbit.
#pragma once

#include <algorithm>
#include <cmath>
#include <complex>
#include <cstddef>
#include <optional>
#include <vector>

#include "periastron/measure/detail/checks/chirp.hpp"

namespace periastron::detail::checks {

/// ln Omega less its trend, over some orbits, under the window cos^4, whose side lobes fall as the fifth
/// power.
class PhaseSpectrum {
 public:
  PhaseSpectrum(const Inspiral& inspiral, IndexRange range) {
    const std::vector<double>& phase = inspiral.phase;
    const double first = phase[range.begin];
    const double span = phase[range.end - 1] - first;
    LineFit trend;
    for (std::size_t i = range.begin + 1; i + 1 < range.end; ++i) {
      const double window = std::pow(std::sin(two_pi / 2 * (phase[i] - first) / span), 4);
      samples_.push_back({phase[i], std::log(inspiral.frequency.omega[i]),
                          window * (phase[i + 1] - phase[i - 1]) / 2 / (3 * span / 8)});
      trend.add(samples_.back().phase, samples_.back().value, samples_.back().weight);
    }
    for (Sample& sample : samples_) sample.value -= trend.at(sample.phase);
  }

  /// Of the oscillation that comes so many times an orbit.
  std::complex<double> amplitude(double harmonic) const {
    std::complex<double> sum;
    for (const auto& [phase, value, weight] : samples_)
      sum += weight * value * std::polar(1.0, harmonic * phase);
    return 2.0 * sum;
  }

  /// The largest in a band beside the line, which is wide enough to hold a harmonic of the radial motion.
  double band(double side) const {
    double largest = 0;
    for (int k = 0; k < 3; ++k) {
      largest = std::max(largest, std::abs(amplitude(line_harmonic + side * (line_flank + k * band_step))));
    }
    return largest;
  }

 private:
  struct Sample {
    double phase, value, weight;
  };
  std::vector<Sample> samples_;
};

/// The tilt in radians, if half the windows or more show its line.
inline std::optional<double> tilt_from_modulation(const Inspiral& inspiral, double e) {
  constexpr int most_windows = 6;
  constexpr double largest_clear_e = 0.2;  // Above it, the radial motion's harmonics need not fall steadily.
  if (e > largest_clear_e) return std::nullopt;
  const IndexRange stretch = longest_stretch(inspiral.phase);
  const double first = inspiral.phase[stretch.begin];
  const double room = inspiral.phase[stretch.end - 1] - first - (line_orbits + slip_orbits) * two_pi;
  if (room < 0) return std::nullopt;
  const auto index_of = [&](double phase) {
    return static_cast<std::size_t>(std::lower_bound(inspiral.phase.begin(), inspiral.phase.end(), phase) -
                                    inspiral.phase.begin());
  };
  const auto spectrum_from = [&](double start) {
    return PhaseSpectrum(inspiral, {index_of(start), index_of(start + line_orbits * two_pi)});
  };
  std::vector<double> lines;
  for (int window = 0; window < most_windows; ++window) {
    const double start = first + room * (window + 0.5) / most_windows;
    const PhaseSpectrum spectrum = spectrum_from(start);
    const double line = std::abs(spectrum.amplitude(line_harmonic));
    // Each harmonic of the radial motion is about e times the one before, and up to 4 e^3 of the flank may be
    // one.
    const double beside =
        std::max({spectrum.band(1), std::min(1.0, 2 * e) * spectrum.band(-1),
                  (std::abs(spectrum.amplitude(line_harmonic - line_flank)) - 4 * e * e * e) / 2});
    if (line > least_line && line > line_contrast * beside &&
        std::abs(std::arg(spectrum_from(start + slip_orbits * two_pi).amplitude(4) / spectrum.amplitude(4))) >
            least_slip) {
      lines.push_back(line);
    }
  }
  if (2 * lines.size() < most_windows) return std::nullopt;
  return 2 * std::atan(std::pow(median(lines) / 2, 0.25));
}

}  // namespace periastron::detail::checks
