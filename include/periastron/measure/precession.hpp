/// @file
/// The step that a precessing run takes between find_inspiral and the fit. measure() takes it by itself.
///
/// ```cpp
/// SimulationOptions simulation;
/// simulation.tilted_binary = TiltedBinary::from_mass_ratio(2, {0.6, 0, 0.3}, {0, 0.2, 0});
/// const Run run = simulate(simulation);
/// InspiralOptions options;
/// options.allow_precession = true;
/// const Inspiral inspiral = follow_precession(run, find_inspiral(run, options));
/// for (const PlaneSample& sample : inspiral.plane) std::cout << sample.t << ' ' << sample.axis[2] << '\n';
/// ```
#pragma once

#include "periastron/core/run.hpp"
#include "periastron/measure/inspiral.hpp"

namespace periastron {

/// The inspiral with its `plane` and its `spin_imprint`, and with the phase and the frequency in the plane of
/// the positions. For a wave, `run` is the one in the inertial frame, and `inspiral` is that of its
/// wave_frame(). An inspiral that was refused, or that has its plane already, is returned as it is. Throws
/// InputError for arrays that break the contract of core/time_series.hpp.
Inspiral follow_precession(const Run& run, Inspiral inspiral);

}  // namespace periastron

#ifndef PERIASTRON_COMPILED
#include "periastron/measure/impl/precession.ipp"
#endif
