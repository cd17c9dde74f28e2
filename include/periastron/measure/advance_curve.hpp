/// @file
/// A measured K(m Omega) with its error band, and the other properties of the orbit at each frequency.
///
/// ```cpp
/// const Run run = simulate({});
/// const AdvanceCurve curve = fit_inspiral(find_inspiral(run)).curve.value();
/// const auto frequency = Frequency<>::from_m_omega(0.021);
/// if (curve.covers(frequency)) std::cout << curve.K(frequency).value << ' ' << curve.at(frequency).t;
/// ```
#pragma once

#include <memory>
#include <vector>

#include "periastron/core/errors.hpp"
#include "periastron/core/estimate.hpp"
#include "periastron/core/frequency.hpp"

namespace periastron {

/// A fitted inspiral at one time. Times and frequencies are in units of the total mass.
struct InspiralSample {
  double t = 0;             ///< The time.
  double omega_phi = 0;     ///< The mean of Omega over a radial period.
  double omega_r = 0;       ///< The rate of the radial phase.
  double radial_phase = 0;  ///< The mean anomaly l, a multiple of 2 pi at periastron.
  double e = 0;             ///< Half the amplitude of the first harmonic of ln Omega.
  double chirp_rate = 0;    ///< (dOmega_phi/dt)/Omega_phi^2.
  double oscillation = 0;   ///< ln(Omega/Omega_phi) in the data. NaN where a fit is carried back before them.
  double residual = 0;      ///< The data minus the fit, in ln Omega. NaN where K is read from periastra.
  double weight = 0;        ///< In the fit: about 1, and less at the ends and in noisy segments.
  double e_err = 0;         ///< The error of e at this time, from the noise and from the fit's choices.
  double radial_phase_err = 0;  ///< The same for the radial phase, in radians.
  /// ln(Omega at periastron/Omega at apastron): about 4 e, and infinite if a wave turns back at apastron.
  /// Zero if the fit does not give it.
  double swing = 0;
  double swing_err = 0;         ///< Its error.
  double periastron_phase = 0;  ///< The radial phase, near 0, at which the fitted oscillation peaks.
};

namespace detail {
struct AdvanceSeries;
}

/// Made by fit_inspiral. Each function of a frequency, but covers(), throws DomainError outside the range.
class AdvanceCurve {
 public:
  /// For fit_inspiral. `samples` are the two or more at which K holds.
  AdvanceCurve(std::vector<InspiralSample> samples, const detail::AdvanceSeries& series);
  /// The same for a long run, which has one series for each segment.
  AdvanceCurve(std::vector<InspiralSample> samples, std::vector<detail::AdvanceSeries> series);

  /// The lowest frequency at which K holds.
  double m_omega_min() const { return samples_.front().omega_phi; }
  /// The highest.
  double m_omega_max() const { return samples_.back().omega_phi; }
  /// Whether K holds at this frequency. For an orbit that hardly evolves, the range is a millionth wider.
  bool covers(const Frequency<>& frequency) const;

  /// Omega_phi/Omega_r, with its error.
  Estimate K(const Frequency<>& frequency) const;
  /// What K gains under each of a fixed list of independent errors. Their squares add up to that of K's
  /// error.
  std::vector<double> error_terms(const Frequency<>& frequency) const;
  /// Of K at two frequencies. It is zero between the segments of a long run, which have their own data.
  double covariance(const Frequency<>& a, const Frequency<>& b) const;
  /// m Omega_r.
  double radial_frequency(const Frequency<>& frequency) const {
    return frequency.m_omega() / K(frequency).value;
  }
  /// InspiralSample::e.
  double eccentricity(const Frequency<>& frequency) const { return at(frequency).e; }
  /// The inspiral when its mean frequency has this value. The members that describe the data are zero.
  InspiralSample at(const Frequency<>& frequency) const;

 private:
  /// The series that holds at a frequency.
  const detail::AdvanceSeries& series_at(const Frequency<>& frequency) const;

  std::vector<InspiralSample> samples_;  // In order of frequency.
  std::shared_ptr<const std::vector<detail::AdvanceSeries>> series_;
};

}  // namespace periastron

#ifndef PERIASTRON_COMPILED
#include "periastron/measure/impl/advance_curve.ipp"
#endif
