// An exact Schwarzschild geodesic, and its quadrupole wave. It shares no code with the library.
// The equations are those of Cutler, Kennefick and Poisson, Phys. Rev. D 50, 3816 (1994), recalled.
#pragma once

#include <algorithm>
#include <cmath>
#include <complex>
#include <optional>
#include <vector>

#include "periastron/core/run.hpp"

namespace support {

/// The radius is p/(1 + E cos chi), in units of the mass.
class Geodesic {
 public:
  static constexpr double pi = 3.141592653589793;

  Geodesic(double p, double E) : p_(p), E_(E), time_(terms), phase_(terms) {
    for (int i = 0; i < points; ++i) {
      const double chi = pi * (i + 0.5) / points;
      for (std::size_t n = 0; n < terms; ++n) {
        const auto order = static_cast<double>(n);
        const double weight = (n == 0 ? 1 : 2 * std::cos(order * chi) / order) / points;
        time_[n] += weight * dphi_dchi(chi) / omega(chi);
        phase_[n] += weight * dphi_dchi(chi);
      }
    }
  }

  double K() const { return phase_[0]; }
  double m_omega() const { return phase_[0] / time_[0]; }
  double period() const { return 2 * pi * time_[0]; }
  double omega(double chi) const {
    const double k = E_ * std::cos(chi);
    return (p_ - 2 - 2 * k) * (1 + k) * (1 + k) / (p_ * std::sqrt(p_ * ((p_ - 2) * (p_ - 2) - 4 * E_ * E_)));
  }
  /// Half the first harmonic of ln Omega.
  double e() const {
    double sum = 0;
    for (int i = 0; i < points; ++i) {
      const double chi = pi * (i + 0.5) / points;
      sum += std::log(omega(chi)) * std::cos(integral(time_, chi) / time_[0]) * dphi_dchi(chi) / omega(chi);
    }
    return sum / points / time_[0];
  }

  /// From apastron at t = 0, with `per_turn` samples in a turn at periastron. Its body is too light to
  /// radiate.
  periastron::Run run(double orbits, double per_turn, std::optional<periastron::WaveKind> wave = {}) const {
    const double step = 2 * pi / (omega(0) * per_turn);
    periastron::PhaseSeries series;
    std::vector<std::complex<double>> h;
    double chi = pi;
    for (int i = 0; series.phase.empty() || series.phase.back() - series.phase.front() < 2 * pi * orbits;
         ++i) {
      for (double change = 1; std::abs(change) > 1e-9; chi += std::clamp(change, -0.5, 0.5))
        change = (period() / 2 + i * step - integral(time_, chi)) * omega(chi) / dphi_dchi(chi);
      series.t.push_back(i * step);
      series.phase.push_back(integral(phase_, chi));
      if (wave) h.push_back(strain(chi, series.phase.back()));
    }
    periastron::Run run;
    run.total_mass = 1;
    run.mass_ratio = 1e12;
    run.chi1 = run.chi2 = 0;
    if (wave) {
      periastron::WaveModes& modes = run.modes.emplace();
      series.phase.clear();
      for (std::size_t i = 1; i + 1 < h.size(); ++i) {
        modes.t.push_back(series.t[i]);
        modes.mode(2).push_back(wave == periastron::WaveKind::strain ? h[i]
                                                                     : h[i - 1] - 2.0 * h[i] + h[i + 1]);
        const double last = series.phase.empty() ? 0 : series.phase.back();
        series.phase.push_back(last + std::remainder(-std::arg(modes.mode(2).back()) / 2 - last, pi));
      }
      series.t = modes.t;
      run.from_waveform = true;
      run.wave_kind = *wave;
      run.extraction_radius = HUGE_VAL;
    }
    run.motion = std::move(series);
    return run;
  }

  /// The quadrupole formula's (2,2) mode, up to a factor.
  std::complex<double> strain(double chi, double phi) const {
    const double r = p_ / (1 + E_ * std::cos(chi)), across = r * omega(chi);
    const double along = r * E_ * std::sin(chi) / p_ * across / dphi_dchi(chi);
    return std::complex<double>(1 / r + across * across - along * along, 2 * along * across) *
           std::polar(1.0, -2 * phi);
  }
  /// The frequency of that mode at periastron (chi = 0) or apastron, halved.
  double wave_omega(double chi) const {
    constexpr double h = 1e-5;
    const auto at = [&](double angle) { return strain(angle, integral(phase_, angle)); };
    return -std::arg(at(chi + h) / at(chi - h)) / (4 * h) * omega(chi) / dphi_dchi(chi);
  }

 private:
  static constexpr int points = 128;
  static constexpr std::size_t terms = 80;

  double dphi_dchi(double chi) const { return std::sqrt(p_ / (p_ - 6 - 2 * E_ * std::cos(chi))); }
  /// series[0] chi + the sum of series[n] sin(n chi).
  static double integral(const std::vector<double>& series, double chi) {
    const double twice_cos = 2 * std::cos(chi);
    double b1 = 0, b2 = 0;
    for (std::size_t n = terms - 1; n > 0; --n) {
      const double b = series[n] + twice_cos * b1 - b2;
      b2 = b1, b1 = b;
    }
    return series[0] * chi + b1 * std::sin(chi);
  }

  double p_, E_;
  std::vector<double> time_, phase_;
};

}  // namespace support
