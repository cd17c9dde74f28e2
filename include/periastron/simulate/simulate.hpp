/// @file
/// An inspiral whose periastron advance is known: the effective-one-body Hamiltonian with radiation reaction.
/// It tests a measurement, or shows what a planned simulation could measure. docs/simulating.md has the
/// equations.
///
/// ```cpp
/// SimulationOptions options;
/// options.binary = Binary<>::from_mass_ratio(3, 0.5, 0);
/// options.eccentricity = 0.02;
/// const Run run = simulate(options);
/// const double truth = Eob(options.binary, options.hamiltonian).K(Frequency<>::from_m_omega(0.02));
/// ```
#pragma once

#include "periastron/core/errors.hpp"
#include "periastron/core/run.hpp"
#include "periastron/simulate/options.hpp"
#include "periastron/theory/eob.hpp"

namespace periastron {

/// Both bodies' positions in the x-y plane, about their centre of mass, with the masses and spins. Body 1 is
/// the heavier. With `options.waveform` the run is the wave instead: its `modes` hold R h_22/m or R m
/// Psi4_22, and its `motion` is half their phase. With tilted spins the plane starts as the x-y plane, the
/// run has its `spins` in time, and a wave has all five l = 2 modes. Throws DomainError for options out of
/// range, or if no such orbit exists.
Run simulate(const SimulationOptions& options);

}  // namespace periastron

#ifndef PERIASTRON_COMPILED
#include "periastron/simulate/impl/simulate.ipp"
#endif
