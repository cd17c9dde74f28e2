// The constants of the eccentricity of a run. Those marked "by trial" were set on simulated runs whose seeds
// are not the study's. None comes from an optimisation, or from a real run's result.
#pragma once

namespace periastron::detail::eccentricity_fit::rule {

// Which fit, and of what.

/// Two orbits of samples give this many of Omega(t), with a margin: a derivative is lost at each end.
inline constexpr double least_orbits = 1.6;
/// With this many radial periods the whole-inspiral fit needs no prior: see docs/method/measuring.md.
inline constexpr double periods_of_a_long_run = 5;
/// The short fit takes no more orbits, since its series are short. Any K gives a long run in as many.
inline constexpr double most_orbits = 8;
/// It ends where ln(Omega/W) grows by this in a radian of l. The whole-inspiral fit reports to 0.08, and ends
/// at 0.13.
inline constexpr double fastest_change = 0.1;
/// The frequency is carried back to this share of the fit's first, unless e passes `largest_e` sooner.
inline constexpr double farthest_back = 0.6;
inline constexpr double largest_e = 0.45;
/// A request may lie so many radians of orbit after the last node: the samples reach that far.
inline constexpr double margin_after = 1.2;

// What counts as found.

/// An oscillation stands out at so many errors. By trial: at four, smooth noise can pass for one in two
/// orbits.
inline constexpr double detection = 5;
/// A bound lies so many errors above the fit.
inline constexpr double bound_errors = 3;
/// The data contradict the prior's K at so many errors.
inline constexpr double contradiction = 4;

// The verdict on a short fit.

/// The fit may not pass this e, and has failed if it ends above this share of it.
inline constexpr double wall_e = 0.55;
inline constexpr double near_wall = 0.97;
/// It has failed too if a smooth residual is above the first, which a strain's offset of 3% leaves, and above
/// the second times the first harmonic.
inline constexpr double gross_residual = 0.05;
inline constexpr double residual_share = 0.1;
/// A bound is false if the frequency's plain swing implies this many times more, and more than the second.
inline constexpr double swing_over_bound = 3;
inline constexpr double least_plain_e = 0.03;

// The priors, each one standard deviation.

/// Of each term of ln(chirp) in ln Omega, over x K^2. The 1PN and tail terms of the flux give slopes of -2 x
/// and 4 pi x^1.5, and each derivative gains a factor 1/W towards the last stable orbit.
inline constexpr double chirp_freedom = 4;
/// -d ln e/d ln Omega exceeds Peters' value by the first times x in simulated inspirals, and differs from
/// that by less than the second times x K^2. The third is for orbits from codes with a quasi-circular force,
/// which adds 0.4.
inline constexpr double decay_excess = 0.6;
inline constexpr double decay_freedom = 1;
inline constexpr double other_decay = 0.2;
/// Below this e, K is that of a circular orbit to 1e-6, and far quicker to find.
inline constexpr double circular_e = 1e-3;
/// Radiation reaction raises K by 1.5 K^6 chirp^2, and a waveform's K by 5 times: see
/// docs/method/corrections.md.
inline constexpr double lag_of_K = 4;
/// A wave extracted at a radius R has a K higher by about this times m/R: the same page. R is `usual_radius`
/// if unknown.
inline constexpr double radius_shift = 0.45;
/// The uncertainty of the ratio of a wave's e to the orbit's, at small e; and what a finite radius R adds, in
/// units of 1/(omega R). By trial.
inline constexpr double gain_uncertainty = 0.02;
inline constexpr double radius_uncertainty = 0.5;
/// Spins of 0.9 change that ratio by 5%.
inline constexpr double gain_by_spins = 0.03;
/// The uncertainty of W, over m Omega, if the spins are not known: the spin-orbit term 7 a m Omega, for an a
/// of 0.6.
inline constexpr double unknown_spins = 4;
/// Each harmonic may differ from Kepler's by this share more than the one before: times K - 1 for an orbit,
/// whose departure is relativistic, and as it stands for a wave, whose frequency has another shape.
inline constexpr double shape_freedom = 0.6;
/// Harmonics have free terms while those may exceed this in ln Omega, and up to the last that the band holds.
inline constexpr double negligible_harmonic = 1e-9;
inline constexpr int most_harmonics = 9;

// The noise.

/// The fit reads frequencies up to this multiple of Omega. Above it, thinning has changed the noise.
inline constexpr double band = 5;
/// No run's ln Omega is taken to be better than this: integrators and stencils leave as much.
inline constexpr double least_noise = 1e-8;
/// No gauge oscillation is taken to be larger unless it is seen. Moving punctures have 6e-4.
inline constexpr double largest_hidden_gauge = 3e-3;

}  // namespace periastron::detail::eccentricity_fit::rule
