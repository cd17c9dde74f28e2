// How well a model agrees with rows such as Table I's, at the ends and the middle of each row's range.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "periastron/core/errors.hpp"
#include "periastron/measure/table_row.hpp"
#include "periastron/theory/models.hpp"

namespace periastron {

struct Agreement {
  /// The points at which the model has a K, and how many of them lie inside the band.
  int points = 0;
  int inside = 0;
  /// The points outside the model's domain.
  int refused = 0;
  /// Of |K_model/K_row - 1|.
  double rms = 0;
  double worst = 0;
};

namespace detail {

inline Binary<> binary_of(const TableRow& row) {
  if (!row.binary) throw InputError("a row without q and spins cannot be compared with a model");
  return *row.binary;
}

}  // namespace detail

/// Throws InputError for a row whose binary is unknown.
inline Agreement agreement_of(Model model, const std::vector<TableRow>& rows) {
  Agreement result;
  double squares = 0;
  for (const TableRow& row : rows) {
    for (const double m_omega : {row.m_omega_min, (row.m_omega_min + row.m_omega_max) / 2, row.m_omega_max}) {
      const Binary<> binary = detail::binary_of(row);
      const auto frequency = Frequency<>::from_m_omega(m_omega);
      double K = 0;
      try {
        K = Predictor(model, binary).K(frequency);
      } catch (const DomainError&) {
        ++result.refused;
        continue;
      }
      const double difference = std::abs(K / row.K(frequency) - 1);
      ++result.points;
      if (K >= row.K_lower(frequency) && K <= row.K_upper(frequency)) ++result.inside;
      squares += difference * difference;
      result.worst = std::max(result.worst, difference);
    }
  }
  if (result.points > 0) result.rms = std::sqrt(squares / result.points);
  return result;
}

}  // namespace periastron
