/// @file
/// A catalogue at a glance: one row for each run, set against `best` and against the other runs of its
/// binary.
///
/// ```cpp
/// std::vector<SurveyRow> rows;
/// for (const char* path : {"run_a", "run_b"}) rows.push_back(survey_run(read_run(path)));
/// std::cout << survey_table(grouped(rows)).csv();
/// ```
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "periastron/measure/measure.hpp"

namespace periastron {

/// One run. What could not be found is empty.
struct SurveyRow {
  std::string run;                              ///< Its name.
  Status status = Status::no_convergence;       ///< Whether it has a K at `m_omega`.
  std::string reason = {};                      ///< Why not.
  Diagnostics diagnostics = {};                 ///< Its warnings.
  std::optional<double> q = {};                 ///< The mass ratio, 1 or more.
  std::optional<double> chi1 = {};              ///< The heavier body's spin along the orbit's axis.
  std::optional<double> chi2 = {};              ///< The lighter body's.
  std::optional<double> chi_in_plane = {};      ///< As in MeasuredPoint, and 0 for aligned spins.
  std::optional<double> orbits = {};            ///< Between the junk radiation and the plunge.
  std::optional<double> e = {};                 ///< At `m_omega`.
  std::optional<double> m_omega_low = {};       ///< The lowest frequency at which K holds.
  std::optional<double> m_omega_high = {};      ///< The highest.
  std::optional<double> resolutions = {};       ///< How many have a K.
  std::optional<double> residual = {};          ///< The rms of the fit's residuals in ln Omega.
  std::optional<double> m_omega = {};           ///< The frequency of the values.
  std::optional<Estimate> K = {};               ///< As measured.
  std::optional<Estimate> K_conservative = {};  ///< What the models predict.
  std::optional<Estimate> K_best = {};          ///< The model `best`, with its uncertainty.
  std::optional<double> sigmas_best = {};       ///< As in ComparedPoint: positive if `best` is the higher.
  std::optional<Source> source = {};            ///< What was read.
  /// The number of its binary, from 1. This and the next are set by grouped().
  std::optional<double> group = {};
  /// The median of the group's other runs less this one, over both errors together. Each is taken as its
  /// distance from `best`, so that runs at different frequencies can be compared.
  std::optional<double> sigmas_group = {};

  /// (m1 chi1 + m2 chi2)/m.
  std::optional<double> effective_spin() const {
    return q && chi1 && chi2 ? std::optional((*q * *chi1 + *chi2) / (*q + 1)) : std::nullopt;
  }
};

/// How to survey. A precessing run is always measured.
struct SurveyOptions {
  /// Where to report K. By default at m Omega = 0.021, or as near to it as each run's range allows.
  std::optional<Frequency<>> at = {};
  InspiralOptions inspiral = {};  ///< The span of time to use.
  FitOptions fit = {};            ///< For the whole-inspiral fit.
};

/// Measures one run. It throws what measure() throws.
SurveyRow survey_run(const Run& run, const SurveyOptions& options = {});

/// The rows by binary, in rising order of q and the spins. Those whose binary is unknown come last.
std::vector<SurveyRow> grouped(std::vector<SurveyRow> rows);

}  // namespace periastron

#ifndef PERIASTRON_COMPILED
#include "periastron/compare/impl/survey.ipp"
#endif
