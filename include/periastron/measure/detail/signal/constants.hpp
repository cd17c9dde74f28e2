// The constants that take a run to Omega(t). Those marked "by trial" were set on real runs and on simulated
// inspirals other than the study's; none comes from an optimisation.
#pragma once

#include <cstddef>

#include "periastron/core/detail/angles.hpp"

namespace periastron::detail {

/// A radial period is longer than an orbit, so this resolves the 16 harmonics and more that e = 0.3 has.
inline constexpr int nodes_per_orbit = 32;
inline constexpr double node_spacing = two_pi / nodes_per_orbit;
/// With fewer, the fourth multiple of the orbital frequency, which the fit has, is aliased.
inline constexpr int least_samples_per_orbit = 8;

namespace signal_rule {

/// A sample is absurd at this many times the usual frequency, or the usual distance from its track's middle.
/// Both are beyond any inspiral: m Omega = 0.001 at a separation of 100 m, and 0.3 at the merger.
inline constexpr double absurd_frequency = 1000;
inline constexpr double absurd_distance = 20;
/// The same for a time or a phase, where only the loss of digits must be stopped.
inline constexpr double absurd_offset = 1e6;
/// No orbit's frequency changes by this factor in a step.
inline constexpr double frequency_leap = 3;
/// The bodies have merged where their separation is this share of its largest. By trial.
inline constexpr double merged_separation = 0.01;

/// This share of the times asked for is kept after them. In two orbits it holds the five nodes that a
/// derivative needs.
inline constexpr double asked_margin = 0.12;

/// The plunge begins where so many orbits have each raised Omega by this share. By trial; four orbits average
/// over two radial periods or more, and the fit sets its own, earlier, end.
inline constexpr double plunge_orbits = 4;
inline constexpr double plunge_growth = 0.12;

/// Above this ln(Omega at periastron/Omega at apastron), which e = 0.34 gives, a run is read from its
/// periastra. Its junk and its plunge are then sought only outside them: the rules here would take apastron
/// for junk.
inline constexpr double large_swing = 1.45;
/// Above this one, which e = 0.2 gives, a periastron can pass for the start of the plunge.
inline constexpr double misleading_swing = 0.8;

/// Before a wave arrives, and in its first burst, the phase's rate over a node's time is more than this
/// factor from the usual one. An orbit of e = 0.7 stays within it. That has ended once so many orbits pass
/// without it.
inline constexpr double erratic_rate = 10;
inline constexpr double calm_orbits = 2;

/// A jump is this many times what is unexplained in the steps within `jump_reach` of it: 23 standard
/// deviations of white noise. The least, in radians, is above any that the real runs' regridding leaves.
inline constexpr double jump_contrast = 20;
inline constexpr std::size_t jump_reach = 18;
inline constexpr double least_jump = 2e-4;

/// A wave whose m Omega is in this range, for fewer orbits than this, is a merger or a ringdown: remnants
/// ring at 0.19 to 0.5, and only a very light body spends more orbits there.
inline constexpr double least_ringdown = 0.15;
inline constexpr double most_ringdown = 0.5;
inline constexpr double ringdown_orbits = 20;

/// Later junk is sought in the first quarter orbits, by comparison with the first 32. It is this many times
/// rougher than the quantile `usual_roughness` of them, and rougher than `harmless_roughness` in ln Omega. By
/// trial.
inline constexpr std::size_t quarters_searched = 12;
inline constexpr std::size_t quarters_compared = 32;
inline constexpr double junk_roughness = 10;
inline constexpr double usual_roughness = 0.65;
inline constexpr double harmless_roughness = 1e-7;

/// A run precesses if its plane moves by more (in radians), or has more spin within it (in m^2). By trial.
inline constexpr double most_wobble = 0.015;
inline constexpr double most_in_plane_spin = 0.02;

}  // namespace signal_rule
}  // namespace periastron::detail
