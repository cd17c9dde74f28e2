// What `periastron eccentricity` prints and draws.
#pragma once

#include <vector>

#include "periastron/measure/eccentricity.hpp"
#include "plot.hpp"
#include "table_writer.hpp"

namespace periastron::cli {

/// In a table, the next initial data follow the rows as lines to paste.
void print_eccentricity(TableWriter& writer, Format format, const EccentricityResult& result);

/// The oscillation, its fit and the residuals, of runs that have samples.
Figure eccentricity_figure(const std::vector<EccentricityResult>& results);

}  // namespace periastron::cli
