/// @file
/// From a run to the stretch of Omega(t) that can be fitted, or to the reason that there is none.
///
/// ```cpp
/// const Run run = simulate({});
/// InspiralOptions options;
/// options.from = 500;
/// const Inspiral inspiral = find_inspiral(run, options);
/// if (inspiral.status != Status::ok) std::cerr << inspiral.reason;
/// ```
#pragma once

#include "periastron/core/errors.hpp"
#include "periastron/core/run.hpp"
#include "periastron/measure/inspiral.hpp"

namespace periastron {

/// Omega(t) of a run in units of its total mass, without the junk radiation at its start and the plunge at
/// its end. Samples that no orbit has, such as fill values, are left out with a note.
///
/// A run that cannot give K (head-on, too short, undersampled, in other units, precessing) comes back with
/// that status and a reason. Throws InputError for arrays that break the contract of core/time_series.hpp,
/// and DomainError for a mass that is not positive or options that are not in order.
Inspiral find_inspiral(const Run& run, const InspiralOptions& options = {});

namespace detail {
/// find_inspiral() without its look at the total mass, for a caller that goes on to check_run().
Inspiral cut_inspiral(const Run& run, const InspiralOptions& options);
}  // namespace detail

}  // namespace periastron

#ifndef PERIASTRON_COMPILED
#include "periastron/measure/impl/find_inspiral.ipp"
#endif
