/// @file
/// A model beside a measurement, point by point.
///
/// ```cpp
/// for (const ComparedPoint& point : compare(measure(read_run("my_run")), Model::best).points)
///   if (point.sigmas) std::cout << point.m_omega << ' ' << *point.sigmas << '\n';
/// ```
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "periastron/compare/named_model.hpp"
#include "periastron/measure/measurement.hpp"

namespace periastron {

/// A model at one point of a measurement. It is set against K_conservative, or against K where there is none.
struct ComparedPoint {
  double m_omega = 0;                ///< The frequency.
  std::optional<double> K = {};      ///< The model's.
  std::optional<double> K_err = {};  ///< Its uncertainty, if it states one.
  std::optional<double> diff = {};   ///< The model's K over the measured one, less 1.
  /// The model's K less K_conservative, over both errors together. The error of K alone leaves out the
  /// corrections, and so gives none.
  std::optional<double> sigmas = {};
  /// The model's K at the point's own e, to be set against MeasuredPoint::K_eccentric(). Empty below e =
  /// 0.02, and for a model of circular orbits. Where there is no K_conservative, `diff` and `sigmas` refer to
  /// this.
  std::optional<double> K_at_e = {};
  std::optional<double> K_at_e_err = {};   ///< Its uncertainty, if it states one, with what e's error adds.
  std::optional<double> sigmas_at_e = {};  ///< Its distance from K_eccentric(), over both errors together.
};

/// What compare() gives.
struct Comparison {
  std::string name;                   ///< The model's.
  std::vector<ComparedPoint> points;  ///< One for each point of the measurement.
  Diagnostics diagnostics = {};       ///< A warning for each reason why the model has no K, or extrapolates.
};

/// The points are empty of values if the measurement has no K, or no binary.
Comparison compare(const Measurement& measurement, Model model);

/// The same for a model of your own, which needs aligned spins.
Comparison compare(const Measurement& measurement, const NamedModel& model);

}  // namespace periastron

#ifndef PERIASTRON_COMPILED
#include "periastron/compare/impl/comparison.ipp"
#endif
