// The twelve figures of Le Tiec et al. 2013.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "periastron/core/binary.hpp"
#include "periastron/core/run.hpp"
#include "periastron/measure/inspiral.hpp"
#include "plot.hpp"

namespace periastron::cli {

struct PaperFigure {
  /// The file's name, without its extension.
  std::string name;
  /// Absent if the runs give nothing to draw.
  std::optional<Figure> figure;
};

struct PaperRun {
  explicit PaperRun(const Run& run);

  std::string name;
  /// Empty where the masses are unknown.
  std::string binary;
  Inspiral inspiral;
};

/// Figures 1 to 3, from runs that have an inspiral.
std::vector<PaperFigure> window_figures(const std::vector<PaperRun>& runs);

/// Figures 1 to 3, from inspirals that are simulated for them.
std::vector<PaperFigure> simulated_window_figures();

/// Figures 4 to 12, from Table I and the models.
std::vector<PaperFigure> table_figures();

}  // namespace periastron::cli
