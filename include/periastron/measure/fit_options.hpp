/// @file
/// The choices of the whole-inspiral fit that a user may override. The defaults need no tuning, and the
/// errors were tested with them alone.
///
/// ```cpp
/// const Run run = simulate({});
/// FitOptions options;
/// options.prior_width = 10;
/// const InspiralFit fit = fit_inspiral(find_inspiral(run), options);
/// ```
#pragma once

#include <optional>

namespace periastron {

/// For fit_inspiral. The default thresholds were set by trial, on real runs and on simulated inspirals other
/// than the study's.
struct FitOptions {
  /// Each series has more terms than the data fix, and all but its first are held by priors that assume a
  /// smooth inspiral. This multiplies the priors' widths: raise it to assume less, at the price of a larger
  /// error.
  double prior_width = 1;
  /// So many terms of ln Omega_phi(t) have no prior, from 2 to 28.
  int free_trend_terms = 2;
  /// The same for (1 - W)/x, which gives K, from 1 to 12.
  int free_advance_terms = 1;
  /// The same for the first harmonic's amplitude, which gives e, from 1 to 12.
  int free_amplitude_terms = 1;
  /// No higher harmonic of the radial motion is fitted. From 1 to 20, which is enough for e = 0.4.
  int most_harmonics = 20;
  /// Whether oscillations at multiples of the orbital frequency may be fitted.
  bool fit_gauge = true;

  /// There is no K unless the oscillation is somewhere this many times its error. In 150 circular
  /// inspirals with noise, none gave a K even at 6. A precessing run needs 2.5 times as much.
  double least_detection = 10;
  /// The fit ends where ln(Omega_phi/W) grows by this much in a radian of l. K is reported to 0.6 of it.
  double fastest_change = 0.13;
  /// K is reported where its relative error is below this, or below five times its least value and 3%.
  double largest_error = 0.003;
  /// Whether a wave's amplitude is used. Without it the wave is fitted by its phase, and taken for what it is
  /// said to be.
  bool use_amplitude = true;
};

}  // namespace periastron
