// The figure of `measure --plot`.
#pragma once

#include <vector>

#include "periastron/compare/comparison.hpp"
#include "periastron/measure/measure.hpp"
#include "periastron/theory/models.hpp"
#include "plot.hpp"

namespace periastron::cli {

/// K beside the models, and each run's distance from them. For a single run with a whole-inspiral fit, also
/// the oscillation and the residuals. Each run's status must be ok.
Figure measure_figure(std::vector<Analysis> runs, const std::vector<Model>& models,
                      const std::vector<NamedModel>& own_models = {});

}  // namespace periastron::cli
