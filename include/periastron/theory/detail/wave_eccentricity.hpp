// The e of a wave, from the conservative orbit that sends it.
//
// In the frame that turns at the mean frequency, the mode is periodic. Its harmonic k is a component at
// 2 Omega + k Omega_r, which the filter multiplies. The orbit is r = a (1 - epsilon cos xi), and all is
// smooth and periodic in xi, so the midpoint rule converges geometrically.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <optional>

#include "periastron/theory/detail/eccentric_orbit.hpp"
#include "periastron/theory/detail/wave_filter.hpp"

namespace periastron::detail {

/// A wave as the simulator makes it.
struct WaveModel {
  WaveModel(const Extraction& extraction, const Binary<>& binary, const Frequency<>& frequency,
            WaveTerm left_out = WaveTerm::none)
      : mode(binary, left_out), filter(extraction, binary, frequency) {}

  InstantaneousMode mode;
  WaveFilter filter;
};

/// One radial period, at even steps of xi, which must resolve the highest harmonic.
template <std::size_t Size, int MostHarmonics>
class SampledPeriod {
 public:
  static constexpr std::size_t size = Size;
  static constexpr int most_harmonics = MostHarmonics;
  using Values = std::array<double, size>;

  /// Harmonic k falls about as e^k, so few leave out almost nothing of the first. Their number then jumps
  /// with e, and a root search needs all.
  enum class Harmonics { as_needed, all };

  SampledPeriod(const ConservativeDynamics& dynamics, const EccentricOrbit& orbit,
                Harmonics harmonics = Harmonics::as_needed)
      : orbit_(orbit),
        reach_(harmonics == Harmonics::all ? most_harmonics
                                           : std::min(4 + static_cast<int>(50 * orbit.e), most_harmonics)) {
    const double a = orbit.p / (1 - orbit.epsilon * orbit.epsilon);
    const double energy =
        ConservativeDynamics::turning_energy(dynamics.at(a * (1 + orbit.epsilon)), orbit.L).value;
    Values azimuth_rate{};
    for (std::size_t j = 0; j < size; ++j) {
      const double r = a * (1 - orbit.epsilon * std::cos(xi(j)));
      const Radius at = dynamics.at(r);
      states_[j] = {r, std::copysign(dynamics.radial_momentum(at, energy, orbit.L), std::sin(xi(j))),
                    orbit.L};
      rates_[j] = dynamics.rates(at, states_[j].p_r, orbit.L);
      const double dt = a * orbit.epsilon * std::sin(xi(j)) / rates_[j].r;
      weights_[j] = dt * orbit.m_omega / (orbit.K * size);
      azimuth_rate[j] = (rates_[j].omega - orbit.m_omega) * dt;
    }
    for (std::size_t j = 0; j < size; ++j) {
      radial_turn_[j] = std::polar(1.0, xi(j) + size * oscillating_integral(weights_, j));
      azimuth_turn_[j] = std::polar(1.0, -2 * oscillating_integral(azimuth_rate, j));
    }
  }

  /// The wave's frequency over its mean, at each xi. Empty if it does not stay positive, as Psi4's does not
  /// on a very eccentric orbit.
  std::optional<Values> frequency_of(const WaveModel& wave) const {
    std::array<Complex, size> source{};
    std::array<Complex, size> turn{};  // exp(i k l).
    for (std::size_t j = 0; j < size; ++j) {
      source[j] = wave.mode(states_[j], rates_[j]) * azimuth_turn_[j] * weights_[j];
      turn[j] = std::pow(std::conj(radial_turn_[j]), reach_);
    }
    std::array<Complex, size> read{};
    std::array<Complex, size> read_rate{};  // i d/dt.
    for (int k = -reach_; k <= reach_; ++k) {
      const double omega = orbit_.m_omega * (2 + k / orbit_.K);
      Complex harmonic = 0;
      for (std::size_t j = 0; j < size; ++j) harmonic += source[j] * turn[j];
      harmonic *= wave.filter(omega);
      for (std::size_t j = 0; j < size; ++j) {
        const Complex component = harmonic * std::conj(turn[j]);
        read[j] += component;
        read_rate[j] += omega * component;
        turn[j] *= radial_turn_[j];
      }
    }
    Values ratio{};
    for (std::size_t j = 0; j < size; ++j) {
      ratio[j] = (read_rate[j] * std::conj(read[j])).real() / (std::norm(read[j]) * 2 * orbit_.m_omega);
      if (!(ratio[j] > 0)) return std::nullopt;
    }
    return ratio;
  }

  /// The mode's components at 2 Omega - Omega_r, 2 Omega and 2 Omega + Omega_r.
  std::array<Complex, 3> central_harmonics(const WaveModel& wave) const {
    Complex lower = 0, carrier = 0, upper = 0;
    for (std::size_t j = 0; j < size; ++j) {
      const Complex source = wave.mode(states_[j], rates_[j]) * azimuth_turn_[j] * weights_[j];
      lower += source * std::conj(radial_turn_[j]);
      carrier += source;
      upper += source * radial_turn_[j];
    }
    const auto gain = [&](double k) { return wave.filter(orbit_.m_omega * (2 + k / orbit_.K)); };
    return {lower * gain(-1), carrier * gain(0), upper * gain(1)};
  }

  /// Half the first harmonic of the logarithm of the wave's frequency.
  std::optional<double> e_of(const WaveModel& wave) const {
    const std::optional<Values> ratio = frequency_of(wave);
    if (!ratio) return std::nullopt;
    Complex first = 0;
    for (std::size_t j = 0; j < size; ++j) first += std::log((*ratio)[j]) * weights_[j] * radial_turn_[j];
    return std::abs(first);
  }

 private:
  static double xi(std::size_t j) { return two_pi * (static_cast<double>(j) + 0.5) / size; }

  /// The integral over xi of a periodic function less its mean, at node j, term by term of its Fourier
  /// series.
  static double oscillating_integral(const Values& values, std::size_t j) {
    static const Values kernel = [] {
      Values sums{};
      for (std::size_t gap = 0; gap < size; ++gap) {
        for (std::size_t k = 1; k < size / 2; ++k) {
          sums[gap] +=
              2 * std::sin(two_pi * static_cast<double>(k * gap) / size) / static_cast<double>(k * size);
        }
      }
      return sums;
    }();
    double sum = 0;
    for (std::size_t i = 0; i < size; ++i) sum += kernel[i <= j ? j - i : size + j - i] * values[i];
    return sum;
  }

  EccentricOrbit orbit_;
  int reach_;  ///< The highest harmonic.
  std::array<OrbitState, size> states_{};
  std::array<OrbitRates, size> rates_{};
  Values weights_{};                          ///< For a mean over time.
  std::array<Complex, size> radial_turn_{};   ///< exp(i l), with l the mean anomaly.
  std::array<Complex, size> azimuth_turn_{};  ///< exp(-2i (phi - Omega t)).
};

/// For e up to 0.5.
using RadialPeriod = SampledPeriod<48, 20>;
/// For e up to 0.85, at fifty times the cost.
using FineRadialPeriod = SampledPeriod<432, 220>;

}  // namespace periastron::detail
