/// @file
/// What to simulate.
#pragma once

#include <limits>
#include <optional>

#include "periastron/core/binary.hpp"
#include "periastron/core/frequency.hpp"
#include "periastron/core/run.hpp"
#include "periastron/simulate/noise.hpp"
#include "periastron/simulate/radiation_reaction.hpp"
#include "periastron/theory/eob_variant.hpp"
#include "periastron/theory/tilted_binary.hpp"

namespace periastron {

/// The binary, its orbit and its dynamics. Times and lengths are in units of the total mass.
struct SimulationOptions {
  /// The masses and spins.
  Binary<> binary = Binary<>::from_mass_ratio(1);
  /// At the start, from 0 to 0.5, as a measurement defines it: half the first harmonic of ln Omega.
  double eccentricity = 0.01;
  /// The mean frequency at the start, which is at apastron.
  Frequency<> start = Frequency<>::from_m_omega(0.014);
  /// The time between samples.
  double step = 2;
  /// The run ends in the plunge, or sooner: when the instantaneous frequency reaches `end`, or at `duration`.
  std::optional<Frequency<>> end;
  /// The latest time.
  std::optional<double> duration;

  /// The run's true circular, conservative K is that of `Eob(binary, hamiltonian)`.
  EobVariant hamiltonian = EobVariant::calibrated;
  /// How fast a circular orbit shrinks.
  Flux flux = Flux::post_newtonian;
  /// How the reaction acts on an eccentric one.
  ReactionForce force = ReactionForce::harmonic;
  /// A factor on the radiation reaction. 0 gives a conservative orbit, which needs a `duration`.
  double radiation_reaction = 1;
  /// Added to the finished orbit.
  Noise noise;

  /// Start from these, in the Hamiltonian's coordinates, in place of `start` and `eccentricity`.
  std::optional<InitialData> initial_data = {};
  /// The most orbits to follow.
  std::optional<double> orbits = {};

  /// Give the (2,2) mode of this quantity, in place of the positions.
  std::optional<WaveKind> waveform = {};
  /// Where that wave is read.
  double extraction_radius = std::numeric_limits<double>::infinity();
  /// From -4 to 4. The positions are given at the time t + coordinate_lag ln r, so that the separation lags
  /// behind Omega as it does in real simulations. About 1 is as much as SpEC has. A waveform has no such lag.
  double coordinate_lag = 0;

  /// A binary with tilted spins, in place of `binary`. Its spins are those at the start, where the axis is +z
  /// and body 1 lies along +x. The run's true K is the model `eob` at the spins of each moment.
  std::optional<TiltedBinary> tilted_binary = {};
};

}  // namespace periastron
