// The panels of a single run's figure that only some runs have.
#pragma once

#include "periastron/measure/measure.hpp"
#include "plot.hpp"

namespace periastron::cli {

/// The precession frequency beside theory's, if the run has one.
void add_precession_panel(Figure& figure, const Measurement& run);

/// K and e of each resolution, if the run has several.
void add_convergence_panels(Figure& figure, const Analysis& analysis);

}  // namespace periastron::cli
