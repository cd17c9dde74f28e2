// The empirical constants of the fit to the complex mode. "By trial" is as in ../inspiral/constants.hpp.
#pragma once

#include "periastron/measure/detail/inspiral/constants.hpp"

namespace periastron::detail::whole_inspiral::rule {

// The offset.

/// Against the orbits: enough for a constant, a drift and the growth of the memory.
inline constexpr Terms offset_terms = {2, 0.2, 2, 6};
/// The radial oscillation itself imitates an offset of up to (leak + growth * rms) * rms, where rms is its
/// own size in ln|h|. The first is what leaks through the ends, and the second bounds its higher harmonics.
inline constexpr double offset_leak = 0.05;
inline constexpr double offset_growth = 3;
/// A smaller offset, over the wave's size, is left to the fit's own lines. Its square is near the noise.
inline constexpr double least_offset = 2e-3;
/// Nearer to the wave's own size, the phase no longer counts its cycles.
inline constexpr double largest_offset = 0.5;

// Reading the sidebands.

/// Above this e they are not read. The harmonics of ln h then converge too slowly.
inline constexpr double largest_sideband_e = 0.3;
/// Above this e, the series that take the trend and the lines off ln h need no more terms than the following.
inline constexpr double faint_sidebands = 0.01;
inline constexpr int reading_trend_terms = 16;
inline constexpr int reading_terms = 3;
inline constexpr int reading_harmonics = 4;
/// The priors of that trend are this many times wider than the fit's. At a small radius the gauge can make
/// the amplitude swell by 1% over a few orbits.
inline constexpr double reading_freedom = 100;
/// The radial periods in a window, against those of the run. Two are the fewest in which Hann's window tells
/// a harmonic from its neighbours.
inline constexpr Terms window_periods = {1, 1.0 / 6, 2, 1000};
/// A run that has periods to spare is not read in its last ones.
inline constexpr double unread_periods = 1;
/// A strain's |U/L| is the ratio of the two frequencies, less up to 0.1 in its logarithm and this many |U|^2.
/// Whatever is done to a strain raises it. An amplitude that is made as Omega^(2/3) has 0.28 less.
inline constexpr double false_sidebands = 0.19;
inline constexpr double eccentric_allowance = 0.3;
inline constexpr double least_ratio_error = 0.01;

// The fit.

/// Above this e the sidebands are far above any noise, and the harmonics too many for the rows.
inline constexpr double largest_mode_e = 0.05;
/// The phase alone must show the oscillation at so many errors, or its radial phase is no place to start.
inline constexpr double least_start = 4;
/// The whitening filter draws on so many earlier rows, against the orbits. Six span half an orbit: enough to
/// tell the two sidebands from each other and from the offset, and too few to single out the signal.
inline constexpr Terms whitening_order = {2, 0.25, 2, 6};
/// The noise that the phase alone leaves may fall by this factor, so fainter harmonics are fitted.
inline constexpr double expected_gain = 10;

/// Even a short run's trends have this many terms, so that they can follow a disturbance as fast as the
/// oscillation. Each may be this share of one before it that was beyond its prior. With both, 95% of the
/// values of simulated short runs with a slow disturbance of 1% lie within two errors, and 84% without.
inline constexpr int least_trend_terms = 24;
inline constexpr double ripple_decay = 0.5;
/// The first orbits are junk if they move the terms of P by so many errors, in the rms. Noise moves them by
/// less than one, since the rest of the data stay the same. By trial.
inline constexpr double junk_shift = 0.7;
/// The part of ln|h| that is out of step with ln Omega may change by as much as its own size, and by this
/// share of the oscillation at least. The tail and the chirp give a strain about that much.
inline constexpr double least_quadrature = 0.005;
/// The noise and the model are found in turn so many times. A fit that still moves by more than one error
/// gets more.
inline constexpr int mode_passes = 3;

inline constexpr int most_mode_passes = 6;

}  // namespace periastron::detail::whole_inspiral::rule
