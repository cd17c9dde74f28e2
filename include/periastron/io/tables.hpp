/// @file
/// The table of each kind of result. docs/csv.md describes the columns. A new column comes after the others.
#pragma once

#include <string>
#include <vector>

#include "periastron/compare/comparison.hpp"
#include "periastron/compare/self_force_fit.hpp"
#include "periastron/io/result_table.hpp"
#include "periastron/measure/eccentricity.hpp"
#include "periastron/measure/measure.hpp"

namespace periastron {

/// The column `format_version`. A new column does not change it; a changed meaning would.
inline constexpr int measurement_csv_version = 1;

/// A row for each point, or one for the status and the reason if there is none. Each model adds its columns.
ResultTable measurement_table(const Measurement& measurement, const std::vector<Model>& models = {});

/// The same, with comparisons that were made already, as those of your own models are.
ResultTable compared_table(const Measurement& measurement, const std::vector<Comparison>& comparisons);

/// K and e of each resolution, and how far each K lies from the first's: see report_resolutions().
ResultTable convergence_table(const std::vector<Measurement>& resolutions);

/// A row for each time or frequency.
ResultTable eccentricity_table(const EccentricityResult& result);

/// A row for each sample that was fitted. There are none unless the analysis has a whole-inspiral fit with a
/// K.
ResultTable sample_table(const Analysis& analysis);

/// The rows of the kind `data`: W_1 and W_2 at each point. This and the next two have the same columns.
ResultTable self_force_table(const std::vector<SelfForceCurve>& curves);

/// The rows of the kind `fit`: W_1 and W_GSF at each frequency.
ResultTable self_force_table(const std::string& name, const FittedW1& fitted,
                             const std::vector<Frequency<>>& at);

/// The rows `c1` to `c3`: the coefficients, and their covariance.
ResultTable self_force_table(const std::string& name, const FittedW1& fitted);

}  // namespace periastron

#ifndef PERIASTRON_COMPILED
#include "periastron/io/impl/tables.ipp"
#endif
