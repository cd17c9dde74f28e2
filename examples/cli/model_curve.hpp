// A model's values at a list of frequencies, as the tables and the figures show them.
#pragma once

#include <cstddef>
#include <limits>
#include <string>
#include <vector>

#include "periastron/theory/predict.hpp"
#include "plot.hpp"

namespace periastron::cli {

inline constexpr double no_value = std::numeric_limits<double>::quiet_NaN();

/// A PredictedPoint, with NaN for what it lacks.
struct ModelPoint {
  double m_omega, K, K_minus_1, W;
  double K_err;  ///< Only `best` has one.
  std::string status;
  double m_omega_precession = no_value;
};

struct ModelCurve {
  ModelCurve(Model of_model, const std::vector<PredictedPoint>& predicted);
  ModelCurve(Model of_model, const TiltedBinary& binary, const std::vector<Frequency<>>& frequencies,
             const Eccentricity& e = {})
      : ModelCurve(of_model, predict(of_model, binary, frequencies, e)) {}

  /// Adds K as a line, on the band of its uncertainty.
  void draw(Panel& panel) const;
  /// The same for K/K_reference - 1 in per cent. The reference has the same frequencies.
  void draw_against(const ModelCurve& reference, Panel& panel) const;

  Model model;
  std::vector<ModelPoint> points;
  /// One sentence for each status other than ok that some point has, with the first such point's reason.
  std::vector<std::string> warnings;
};

/// A model looks the same in every figure.
std::size_t model_colour(Model model);
std::size_t model_dash(Model model);

/// For differences from `best`, with a line at zero.
Panel against_best(const std::string& quantity);

/// Enough frequencies for a smooth line.
std::vector<Frequency<>> frequencies_to_draw(double lowest_m_omega, double highest_m_omega);

}  // namespace periastron::cli
