/// @file
/// K(m Omega) from one fit to a whole inspiral. The fit chooses its own range, weights and terms.
///
/// ```cpp
/// const Run run = simulate({});
/// const InspiralFit fit = fit_inspiral(find_inspiral(run));
/// if (fit.status == Status::ok) std::cout << fit.curve->K(Frequency<>::from_m_omega(0.021)).value;
/// ```
///
/// K is that of the inspiral as it is, eccentric and radiating; measure() also gives the conservative value.
/// The error covers the noise and the fit's own choices, but not the simulation's truncation error.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "periastron/core/errors.hpp"
#include "periastron/measure/advance_curve.hpp"
#include "periastron/measure/fit_options.hpp"
#include "periastron/measure/inspiral.hpp"
#include "periastron/measure/sidebands.hpp"

namespace periastron {

/// The numbers of terms that stand out from the noise. The fit has further ones, which their priors hold.
struct InspiralOrders {
  int trend = 0;      ///< In ln Omega_phi(t).
  int advance = 0;    ///< In (1 - W)/x.
  int amplitude = 0;  ///< In the first harmonic's amplitude.
  int harmonics = 0;  ///< The highest harmonic of the radial motion.
  /// The multiples of the orbital frequency at which a gauge oscillation was found and fitted.
  std::vector<int> gauge_multiples;
};

/// What fit_inspiral gives.
struct InspiralFit {
  Status status = Status::no_convergence;  ///< Whether there is a K.
  std::string reason;                      ///< Why not.
  /// Present if, and only if, the status is ok.
  std::optional<AdvanceCurve> curve;
  /// Present if the status is no_oscillation: e at the start of the inspiral is below this.
  std::optional<double> eccentricity_bound;

  /// The data that were fitted. These reach beyond the curve's range at both ends.
  std::vector<InspiralSample> samples;
  InspiralOrders orders;           ///< The terms that were found.
  double radial_periods = 0;       ///< How many the samples cover.
  double residual_rms = 0;         ///< The weighted rms of the residuals in ln Omega.
  std::vector<std::string> notes;  ///< The fit's choices, one sentence each.
  Diagnostics diagnostics = {};    ///< What `notes` is rendered from.
  /// Along the run, if it is a wave whose amplitude has true sidebands and whose e is below 0.3.
  std::vector<SidebandSample> sidebands = {};
  /// Whether the complex mode was fitted, and not its phase alone. It is if the sidebands are true, e is
  /// below 0.05, and the phase has noise enough to matter.
  bool is_of_complex_mode = false;
  /// If the run begins with a large e: the t/m up to which it was read from Inspiral::cycles. The samples
  /// have no residuals there.
  std::optional<double> cycles_end = {};
};

/// Fits Omega(t) over the whole inspiral. An inspiral that has no K, or one that was itself refused, gives a
/// status and a reason. Throws DomainError for an option outside its range, and InputError for arrays that
/// break the contract of core/time_series.hpp.
InspiralFit fit_inspiral(const Inspiral& inspiral, const FitOptions& options = {});

namespace detail {
/// (dOmega_phi/dt)/Omega_phi^2 at a frequency, from a short series for the trend alone.
double trend_chirp_rate(const Inspiral& inspiral, double m_omega);
}  // namespace detail

}  // namespace periastron

#ifndef PERIASTRON_COMPILED
#include "periastron/measure/impl/inspiral_fit.ipp"
#endif
