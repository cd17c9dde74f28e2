// The empirical constants of the whole-inspiral fit. Those that a user may override are in FitOptions.
//
// Each says why it has its size. "By trial" means that it was set on real runs and on simulated inspirals
// other than the study's, and that no argument fixes it more closely. None comes from an optimisation.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>

namespace periastron::detail::whole_inspiral::rule {

/// A number of terms that grows with some measure of the data: base + slope * measure, rounded down.
struct Terms {
  double base;
  double slope;
  int least;
  int most;

  int operator()(double measure) const {
    const double terms = base + slope * measure;
    return terms > least ? static_cast<int>(std::min<double>(terms, most)) : least;
  }
};

// The search.

/// The values of P = (1 - W)/x that a search covers.
struct Band {
  double lowest;
  double highest;
  bool holds(double P) const { return P >= lowest && P <= highest; }
};
/// Schwarzschild's 6, with room to spare for any spins, mass ratio and eccentricity.
inline Band physical_P(double sqrt_x) { return {std::max(2.0, 5 - 11 * sqrt_x), 7.5 + 11 * sqrt_x}; }
/// Every K that a wrong total mass could suggest.
inline constexpr Band any_P = {1, 1e9};

struct Search {
  double orbits;
  bool physical_only;
};
/// Tried in turn. A faint oscillation needs the longer one, and the last only serves to name a wrong mass as
/// the cause. The lengths are by trial.
inline constexpr std::array<Search, 3> searches = {{{14, true}, {40, true}, {14, false}}};
/// Neighbouring trials differ by so many radians over the stretch: well inside a peak, which is 2 pi wide.
inline constexpr double trial_spacing = 1;
/// Omega and Omega_r beat about once in four orbits, and it takes two beats to tell them apart.
inline constexpr double orbits_for_gauge = 9;
/// A wide orbit has fewer beats. With less than the first number of them, an oscillation at Omega is not set
/// aside in the search; with less than the second, the rough fits have none.
inline constexpr double beats_to_search = 0.25;
inline constexpr double beats_to_fit = 0.7;
/// An orbit is wide if it has fewer beats than this in a turn: below m Omega = 0.004.
inline constexpr double wide_beats = 0.08;
/// A series in sqrt(x) spans at least this share of it to either side, even if the orbit does not evolve.
inline constexpr double least_half_width = 1e-3;

// The rough fits, which need only keep count of the cycles. Each series has the lesser of two numbers of
// terms: what the growth of ln Omega needs, and what the orbits can bear. All by trial.

inline constexpr Terms rough_trend_needs = {4.5, 9, 4, 13};
inline constexpr Terms rough_trend_bears = {3.5, 1.0 / 2, 4, 13};
inline constexpr Terms rough_advance_needs = {1.7, 3, 1, 4};
inline constexpr Terms rough_advance_bears = {1, 1.0 / 7, 1, 4};
inline constexpr Terms rough_amplitude_bears = {1, 1.0 / 8, 1, 3};
inline constexpr Terms rough_line_bears = {1, 1.0 / 5, 1, 6};
/// Above this e, P and the amplitude have two terms at least: a loud oscillation shows its change at once.
inline constexpr double loud_e = 0.01;
/// For the trend that sets t_c, against the growth of ln Omega.
inline constexpr Terms stiff_trend_needs = {2, 4, 2, 13};
/// For the trend before the oscillation is known, which would bend a longer series.
inline constexpr Terms pilot_trend_bears = {2, 1.0 / 5, 3, 13};
/// A rough fit has the harmonics, up to this one, that are above this share of the first.
inline constexpr int rough_harmonics = 6;
inline constexpr double rough_harmonic_share = 0.003;
/// A rough fit stops when a step promises less than this share of its cost.
inline constexpr double rough_tolerance = 0.02;
/// Each step adds this share of the orbits so far, or of those that would double Omega if they are fewer;
/// but no fewer than `least_step` orbits.
inline constexpr double step_share = 0.8;
inline constexpr double least_step = 4;

// How many terms the final fit has, against the number of radial periods. The priors limit them, so these
// need only be enough. By trial.

inline constexpr Terms trend_terms = {9, 0.8, 7, 28};
/// For P, and for the first harmonic's amplitude.
inline constexpr Terms slow_terms = {5, 0.4, 3, 10};
/// The spin-spin line's sidebands and its square have this share of its own terms.
inline constexpr Terms spin_sideband_terms = {0, 0.45, 1, 6};
/// Where two spins make K swing, P has a term for each of the swing's that is above this, in W.
inline constexpr double least_swing = 3e-6;
inline constexpr int most_swing_terms = 24;
/// Each harmonic of a Kepler orbit's ln Omega is about this many e times the one before.
inline constexpr double harmonic_ratio = 1.3;
/// A wave is fitted if this many times its amplitude is above the noise. That is the median residual over
/// `rough_excess` after a rough fit, which misses much, and over `final_excess` after a full one.
inline constexpr double faintest_wave = 5;
inline constexpr double rough_excess = 30;
inline constexpr double final_excess = 3;
/// A term is reported as found at this many errors.
inline constexpr double detected_term = 3;

// The priors. Their margins were read off 150 simulated inspirals, of other seeds than the study's, and the
// SpEC runs: nine in ten of the terms that stand out from the noise there are below one width.

/// Eccentricity changes P by about this many e^2: K grows by 0.33 e^2 at m Omega = 0.016.
inline constexpr double eccentric_effect = 5;
/// The post-Newtonian series of P converges as if it had a pole at this sqrt(x), or this far beyond the fit.
inline constexpr double series_pole = 0.7;
inline constexpr double pole_clearance = 1.4;
/// Over a narrow range, P changes by no more than this over W, times the change of ln sqrt(x).
inline constexpr double steepest_P = 3;
/// The time left until t_c is good to about this share.
inline constexpr double time_left_error = 0.3;
/// A prior's width over the size of its templates.
inline constexpr double trend_margin = 0.5;
inline constexpr double advance_margin = 3;
inline constexpr double amplitude_margin = 1.5;
inline constexpr double swing_margin = 1;
/// A gauge oscillation has no template. Each term may be this share of the one before.
inline constexpr double gauge_decay = 0.7;
/// Any term may be so many times the error of a mean over all nodes, since the noise may be stronger at low
/// frequencies and at the orbit's own than it is on average. Set by trial, on cuts of ten SpEC runs.
inline constexpr double slow_floor = 4;
inline constexpr double gauge_floor = 8;
/// The error includes the shift under priors that are this many times wider.
inline constexpr double wider_priors = 3;
/// It also includes that without so many orbits at each end, or this share of the nodes if that is less.
inline constexpr double first_orbits_cut = 2;
inline constexpr double first_share_cut = 1.0 / 6;
inline constexpr double last_orbits_cut = 1;
inline constexpr double last_share_cut = 1.0 / 8;

// Weights and noise. By trial.

/// The weights fall to zero within this many orbits of an end or a gap, and of a start that was found.
inline constexpr double edge_orbits = 0.25;
inline constexpr double opening_orbits = 1;
/// A stretch counts for less where its variance is over this many times the median.
inline constexpr double noisy_variance = 2;
/// The noise is taken to be this share of the oscillation at least, which moves K by about 1e-6. Below it,
/// the residuals are the model's own, and say nothing of the noise.
inline constexpr double harmless_residual = 2e-5;
/// The noise is measured between these multiples of Omega_phi, which hold Omega_r for any K up to 2.8.
inline constexpr double band_start = 0.35;
inline constexpr double band_width = 0.95;
/// In this many sine waves at least, which fix a standard deviation to 15%; and in blocks of so many orbits.
inline constexpr std::ptrdiff_t fewest_waves = 24;
inline constexpr double longest_block = 30;
/// The noise and the priors that depend on it are found in turn, until ln(variance) changes by less than
/// this.
inline constexpr int most_rounds = 6;
inline constexpr double settled_variance = 0.3;
/// So are the weights and the model. With more passes, the weights close in on the quietest stretch, and the
/// error falls below the scatter between cuts. A fit that has moved too far to be linear gets more.
inline constexpr int weighting_passes = 3;
inline constexpr int most_passes = 5;
inline constexpr double settled_weights = 0.2;

// Where there is a K. By trial.

/// W is held above this, so that a trial step past the last stable orbit has a finite cost.
inline constexpr double least_W = 0.003;
/// The fit ends where K reaches this.
inline constexpr double most_K = 4;
/// K is reported to this share of FitOptions::fastest_change. Later, radiation reaction bends K faster than a
/// short series can follow; but those cycles steady the end of the range.
inline constexpr double reported_change = 0.6;
/// It is reported this many radial periods inside the nodes that kept `least_trust` of their weight,
inline constexpr double margin_periods = 0.5;
inline constexpr double least_trust = 0.003;
/// where the oscillation is this many times its error,
inline constexpr double least_significance = 6;
/// that error being this at least, since rounding and integrators leave smooth lines below it,
inline constexpr double rounding_e = 1e-10;
/// and K's relative error is below FitOptions::largest_error, or so many times its least value and this.
/// Where the error climbs steeply, the series is extrapolating, and the error is itself uncertain.
inline constexpr double error_growth = 5;
inline constexpr double widest_error = 0.03;

inline constexpr std::ptrdiff_t least_nodes = 48;
/// Radial periods: fewer than the first are a trend in disguise, and with the last, length is no obstacle.
inline constexpr double periods_of_a_trend = 2;
inline constexpr double least_periods = 3;
inline constexpr double ample_periods = 5;
/// A wave at no physical frequency is blamed on the mass only if e is above this, and so many times the gauge
/// oscillation and the residuals.
inline constexpr double faint_e = 1e-4;
inline constexpr double clear_of_disturbance = 5;
/// A bound on e lies so many errors above the largest wave. It needs the orbits of five radial periods.
inline constexpr double bound_errors = 3;
inline constexpr double orbits_for_a_bound = 8;

}  // namespace periastron::detail::whole_inspiral::rule
