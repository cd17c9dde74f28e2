/// @file
/// The tables of rank(), fit_model() and difference(). docs/csv.md describes the columns.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "periastron/compare/difference.hpp"
#include "periastron/compare/model_fit.hpp"
#include "periastron/io/result_table.hpp"

namespace periastron {

/// A row for each model, the best first.
ResultTable ranking_table(const Ranking& ranking);

/// A row for each parameter, with its row of the covariance. `names` has one for each.
ResultTable fit_table(const ModelFit& fit, const std::vector<std::string>& names);

/// A row for each frequency, or one for the status and the reason if there is none.
ResultTable difference_table(const Difference& difference);

}  // namespace periastron

#ifndef PERIASTRON_COMPILED
#include "periastron/io/impl/comparison_tables.ipp"
#endif
