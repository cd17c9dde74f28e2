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
/// The series that take the trend and the lines off ln h need no more terms than these.
inline constexpr int reading_trend_terms = 16;
inline constexpr int reading_terms = 3;
inline constexpr int reading_harmonics = 4;
/// The radial periods in a window, against those of the run. Two are the fewest in which Hann's window tells
/// a harmonic from its neighbours.
inline constexpr Terms window_periods = {1, 1.0 / 6, 2, 1000};
/// A wave's ln|U/L| is never so far below the strain's: whatever is done to a wave weakens L. An amplitude
/// that was made from the frequency, as Omega^(2/3), is 0.2 below.
inline constexpr double false_sidebands = 0.13;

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

/// The part of ln|h| that is out of step with ln Omega may change by as much as its own size, and by this
/// share of the oscillation at least. The tail and the chirp give a strain about that much.
inline constexpr double least_quadrature = 0.005;
/// The noise and the model are found in turn so many times. A fit that still moves by more than one error
/// gets more.
inline constexpr int mode_passes = 3;

inline constexpr int most_mode_passes = 6;

}  // namespace periastron::detail::whole_inspiral::rule
