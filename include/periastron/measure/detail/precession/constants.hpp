// The constants that follow a moving plane. Those marked "by trial" were set on the precessing SpEC runs and
// on inspirals other than the study's.
#pragma once

#include <array>

namespace periastron::detail::precession::rule {

/// The plane is found so many orbits apart. It turns by 0.5 rad in that time at most, so that six samples
/// interpolate it to 1e-4.
inline constexpr double sample_orbits = 0.5;
/// It is averaged over a window of so many orbits, with a polynomial of this degree. By trial: a shorter
/// window lets the radial oscillation through, and a longer one cannot follow two spins.
inline constexpr double window_orbits = 8;
inline constexpr int window_degree = 7;
/// The error of the precession frequency is its larger change with these windows,
inline constexpr std::array<double, 2> other_window_orbits = {6, 11};
/// and this share, which covers what the lean leaves in Kerr orbits and in simulated inspirals.
inline constexpr double least_precession_error = 1e-4;
/// There is no precession frequency if the axis moves less than this in a radian of the orbit, or if its
/// relative error is larger than this.
inline constexpr double least_turning = 1e-4;
inline constexpr double largest_precession_error = 0.25;
/// Spins in time must have a value within so many orbits of each node.
inline constexpr double spin_gap_orbits = 0.5;
/// Spins belong to a run if they move its plane as it moves, to this share of the most that they could. The
/// precessing SpEC runs are within 0.1, and inspirals with only the leading couplings within 0.35.
inline constexpr double largest_spin_misfit = 0.5;

// The lengths of the series for the lines' amplitudes. By trial.

/// The spin-spin line that the axis's motion gives; the heavier body's own beside it, or as the only one; and
/// the two of the lighter body.
inline constexpr int main_line_terms = 8;
inline constexpr int heavy_line_terms = 6;
inline constexpr int sole_line_terms = 14;
inline constexpr int weak_line_terms = 3;
/// Below this (m1 - m2)/m, the two spins turn so alike that the heavier body's line stands for all.
inline constexpr double least_mass_difference = 0.02;
/// The three lines of a fixed offset. One whose carrier is smaller than this is left out.
inline constexpr std::array<int, 3> offset_terms = {3, 3, 2};
inline constexpr double least_offset_share = 0.02;
/// The line of the asymmetry between (2,2) and (2,-2).
inline constexpr int asymmetry_terms = 4;

}  // namespace periastron::detail::precession::rule
