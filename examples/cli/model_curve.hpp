// A model's values at a list of frequencies, where a frequency without a value does not lose the others.
#pragma once

#include <cstddef>
#include <limits>
#include <string>
#include <vector>

#include "periastron/theory/models.hpp"
#include "plot.hpp"

namespace periastron::cli {

inline constexpr double no_value = std::numeric_limits<double>::quiet_NaN();

struct ModelPoint {
  double m_omega = no_value;
  double K = no_value;
  double K_minus_1 = no_value;
  double W = no_value;
  /// Only `best` has one.
  double K_err = no_value;
  /// ok, extrapolating, no_stable_orbit or outside_range.
  const char* status = "ok";
};

struct ModelCurve {
  ModelCurve(Model of_model, const Binary<>& binary, const std::vector<Frequency<>>& frequencies);

  /// Adds K as a line, on the band of its uncertainty.
  void draw(Panel& panel, std::size_t colour, std::size_t dash) const;

  Model model;
  std::vector<ModelPoint> points;
  /// One sentence for each status other than ok that some point has, with the first such point's reason.
  std::vector<std::string> warnings;
};

/// Enough frequencies for a smooth line.
std::vector<Frequency<>> frequencies_to_draw(double lowest_m_omega, double highest_m_omega);

}  // namespace periastron::cli
