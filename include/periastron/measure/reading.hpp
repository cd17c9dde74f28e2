/// @file
/// Where a K was read: from an orbit's coordinates, or from a wave at some radius. Each needs its own
/// corrections.
///
/// ```cpp
/// const Run run = simulate({});
/// const Inspiral inspiral = find_inspiral(run);
/// const Corrections corrections(Binary<>::from_mass_ratio(1), reading_of(run, inspiral,
/// fit_inspiral(inspiral)));
/// ```
#pragma once

#include <optional>

#include "periastron/core/detail/decomposition.hpp"
#include "periastron/core/estimate.hpp"
#include "periastron/core/run.hpp"
#include "periastron/measure/inspiral_fit.hpp"

namespace periastron {

/// The source of one K. By default, an orbit of whose coordinates nothing is known.
struct Reading {
  /// The quantity, if the frequency is half that of a (2,2) mode.
  std::optional<WaveKind> wave = {};
  /// That wave's extraction radius in units of m, and infinite if it was extrapolated. Where it is unknown, a
  /// strain is taken to be at infinity, and Psi4 gets the error that R = 100 would cause.
  std::optional<double> radius = {};
  /// An orbit's lag, in units of m: the angle by which the oscillation of the separation lags behind that of
  /// Omega, less the angle that harmonic coordinates give, over Omega. It sets the gauge error.
  std::optional<Estimate> lag = {};
  /// The error of m/R, if `radius` is only an estimate. That estimate may be infinite.
  std::optional<double> inverse_radius_err = {};
  /// The order of a wave's extrapolation to infinity, where that is known.
  std::optional<int> extrapolation_order = {};
};

namespace detail {
/// An unknown radius has the error that this one would cause: most codes read Psi4 between 50 m and 200 m.
inline constexpr double usual_radius = 100;
}  // namespace detail

/// What the run says of itself, with no lag.
Reading reading_of(const Run& run, const Inspiral& inspiral);

/// The same, and the lag too if the run has positions and the fit has a K. `inspiral` and `fit` are this
/// run's.
Reading reading_of(const Run& run, const Inspiral& inspiral, const InspiralFit& fit);

}  // namespace periastron

/// @cond
PERIASTRON_DECOMPOSES_INTO(periastron::Reading, &periastron::Reading::wave, &periastron::Reading::radius,
                           &periastron::Reading::lag);
/// @endcond

#ifndef PERIASTRON_COMPILED
#include "periastron/measure/impl/reading.ipp"
#endif
