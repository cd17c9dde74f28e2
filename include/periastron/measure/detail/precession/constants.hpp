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
/// The nodding at twice the orbital frequency has so many terms.
inline constexpr int nodding_terms = 3;
/// The radial oscillation is fitted too if it is this share of the frequency, and the window holds so many
/// periods.
inline constexpr double least_radial_oscillation = 3e-4;
inline constexpr double least_radial_periods = 3.5;
/// Its waves, as multiples of the orbital and the radial frequency, with their numbers of terms.
struct RadialWave {
  int of_orbit, of_radius, terms;
};
inline constexpr std::array<RadialWave, 4> radial_waves = {{{0, 1, 3}, {2, -1, 2}, {2, 1, 1}, {0, 2, 1}}};
/// The error of the precession frequency is its change with this window,
inline constexpr double wider_window_orbits = 11;
/// and this share, which the lean leaves in Kerr orbits. In simulated waves the tail leaves the larger one.
inline constexpr double least_precession_error = 1e-4;
inline constexpr double least_wave_precession_error = 1e-3;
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
/// The offset drifts, so each line has another term for so many orbits.
inline constexpr double orbits_for_an_offset_term = 25;
inline constexpr double least_offset_share = 0.02;
/// The line of the asymmetry between (2,2) and (2,-2).
inline constexpr int asymmetry_terms = 4;

}  // namespace periastron::detail::precession::rule
