// The thresholds of the checks. Each follows from the estimate beside it, which says so where a real run had
// a part in it. tests/study/mistakes.cpp counts the mistakes that they catch, and the good runs that they
// stop.
#pragma once

#include <cstddef>

namespace periastron::detail::checks {

// The chirp.

/// Mean frequencies are taken over this many orbits on each side, or a third of the run if that is less. The
/// kernel then passes under 1% of the radial oscillation for K up to 1.5.
inline constexpr double smoothing_orbits = 2.5;
/// What the kernel passes is bounded as for this K, which few inspirals exceed in their first half.
inline constexpr double slowest_K = 1.7;
/// Or for the K of 1 - W = this times x/(1 - E^2), up to 4, if that is larger. Schwarzschild has 6.
inline constexpr double steepest_W = 7.5;
/// The second mean lies this share of the way to the end, so that the plunge stays out of it.
inline constexpr double chirp_span = 0.6;
/// A very eccentric run's chirp is read until the frequency has risen by this factor: e changes little in it.
inline constexpr double cycles_rise = 1.3;
/// No mean frequency is taken to be better than this share: the rounding of files and integrators.
inline constexpr double least_mean_error = 1e-7;
/// The error of the 3.5PN flux: its last terms are 1% to 3% of it at m Omega = 0.02 to 0.03.
inline constexpr double flux_error = 0.04;
/// Towards the plunge an orbit lags behind the circular ones, and chirps more slowly, at second order in
/// (dOmega/dt)/Omega^2. For equal masses that is about this at the last stable orbit, where half is allowed.
inline constexpr double lagging_growth = 0.06;
/// Data that lie past the last stable orbit are taken for a merger if they have fewer turns than this, or
/// half the frequency of a ringdown, whose (2,2) mode is at 0.37/m without spin and higher with it.
inline constexpr double merger_orbits = 8;
inline constexpr double ringdown_m_omega = 0.18;
/// Peters' factor holds for a Newtonian orbit. The e in it is taken to lie between these multiples of the e
/// of Omega, since the post-Newtonian eccentricities differ by 4x or so, and a strain's e is 4/5 of its
/// orbit's.
inline constexpr double least_e_factor = 0.4;
inline constexpr double usual_e_factor = 0.9;
inline constexpr double most_e_factor = 1.3;
/// Peters' factor diverges at 1. Beyond this e the chirp is given no upper bound to speak of.
inline constexpr double largest_e = 0.97;
/// With no second witness, a chirp must miss its bounds by this factor for a refusal: a mass off by half.
inline constexpr double gross_chirp_factor = 2;
/// This factor is a refusal whatever the positions say.
inline constexpr double impossible_chirp_factor = 10;
/// Below this share of the expected chirp an orbit is taken to be conservative on purpose.
inline constexpr double no_chirp = 0.02;
/// The spin that stands for "any": the models need less than 1.
inline constexpr double extreme_spin = 0.99;

// The bodies.

/// Kepler's law and the speeds are read from this many opening orbits, where the field is weakest.
inline constexpr double body_orbits = 6;
/// r/m - 1/x is 0 in Schwarzschild coordinates, -1 in harmonic ones, and near -1.5 for a puncture's trumpet.
/// Spin moves it by up to 0.2. These bounds leave half a mass or more to spare.
inline constexpr double least_radius_shift = -2.5;
inline constexpr double most_radius_shift = 0.7;
/// Omega^2 r^3 swings by e in each period. A few orbits are not whole periods, so its median may be off by
/// this share of that; and by the second number in any case.
inline constexpr double kepler_swing_share = 0.5;
inline constexpr double least_kepler_error = 0.002;
/// As the second witness to a slow chirp, Kepler's law is given nothing to spare.
inline constexpr double trumpet_radius_shift = -1.5;
/// Omega^2 r^3/m is 0.6 to 1.1 in all usual coordinates. Below this it refutes an assumed mass, if the
/// frequency rises by `least_rise`, as an inspiral's does.
inline constexpr double gross_kepler_ratio = 0.5;
inline constexpr double least_rise = 1.1;
/// The speeds give m2/m. Coordinates that move the centre of mass by 0.3 m at r = 10 m change that by this
/// much; moving punctures at q = 7 show 0.02. A stated q is doubted at twice this.
inline constexpr double share_error = 0.03;
/// Spins that differ by less change K by less than 0.5% when exchanged.
inline constexpr double like_spins = 0.05;

// Precession.

/// The angle in radians by which the axis may move, or be tilted: that allowed to an orbit's plane.
inline constexpr double most_wobble = 0.015;
/// The axis is found in this many stretches of the time before the merger, each from so many samples.
inline constexpr std::size_t axis_blocks = 16;
inline constexpr std::size_t axis_samples = 64;
/// A tilt puts a line at 4 (Omega - the rate of precession), which is 3.8 Omega at m Omega = 0.02. In windows
/// of five orbits it has fallen below a thirtieth at its flanks.
inline constexpr double line_orbits = 5;
inline constexpr double line_harmonic = 3.85;
inline constexpr double line_flank = 0.55;
inline constexpr double band_step = 0.25;
/// In half the windows, the line must stand this far over the band above it, and half as far over its lower
/// flank, towards which faster precession moves it. The flank keeps out the broad echoes of a real Psi4.
inline constexpr double line_contrast = 4;
/// The line must also slip against 4 Omega by this many radians in so many orbits, which is a precession of
/// Omega/150. One that keeps step is a fixed tilt, or the mixing of modes on a Cartesian grid, and leaves K
/// alone.
inline constexpr double least_slip = 0.25;
inline constexpr double slip_orbits = 1.5;
/// The least amplitude in ln Omega, that of a tilt of 0.1 radians.
inline constexpr double least_line = 1.25e-5;

// K against theory. The allowances are standard deviations, as shares of 1 - W.

/// The difference that draws a warning, in combined errors; and that within which an explanation fits.
inline constexpr double warning_errors = 5;
inline constexpr double fitting_errors = 3;
/// For a K without corrections: 1 - W grows as 1/(1 - e^2) at leading order, and this share of that is in
/// doubt.
inline constexpr double eccentricity_uncertainty = 0.3;
/// For the same: a wave's tail and an orbit's coordinates move K by 1e-3 at m Omega = 0.021, which is 0.002.
inline constexpr double uncorrected_uncertainty = 0.003;
/// For a wave, as a share of the correction for e, over x: the 1PN term of the strain's e is 0.74 x.
inline constexpr double wave_e_uncertainty = 1.5;
/// For a mass ratio read from the chirp or the speeds: 6% of nu W_1, which is a tenth of 1 - W at most.
inline constexpr double mass_ratio_uncertainty = 0.006;
/// The error of W past the last stable orbit, where best() gives none: its largest just before.
inline constexpr double unstable_W_error = 0.03;
/// An assumed mass is confirmed if 1 - W agrees to this share, which is 2% of the mass and 0.5% of K.
inline constexpr double confirming_share = 0.012;
/// Where the chirp must confirm it, the chirp must be predicted to this share: a fifth of the mass.
inline constexpr double loosest_confirming_chirp = 1.0 / 3;

}  // namespace periastron::detail::checks
