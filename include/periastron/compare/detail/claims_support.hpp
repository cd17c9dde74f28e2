// The subsets of Table I that the paper discusses, and the sums behind its claims and figures.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <vector>

#include "periastron/compare/ranking.hpp"
#include "periastron/compare/self_force_fit.hpp"
#include "periastron/compare/table_one.hpp"
#include "periastron/measure/detail/frequency_grid.hpp"
#include "periastron/theory/post_newtonian.hpp"

namespace periastron::detail::paper {

using Rows = std::vector<TableRow>;

/// The rows whose binary passes the test.
template <class Test>
Rows rows_where(const Test& test) {
  Rows rows;
  for (const TableRow& row : table_one()) {
    if (test(binary_of(row))) rows.push_back(row);
  }
  return rows;
}

inline Rows rows_without_spin() {
  return rows_where([](const Binary<>& b) { return b.chi1() == 0; });
}

/// The paper leaves out q = 1, for its large errors.
inline Rows rows_with_spin_down() {
  return rows_where([](const Binary<>& b) { return b.chi1() == -0.5 && b.mass_ratio() > 1; });
}

inline Rows rows_with_equal_spins() {
  Rows rows = rows_where([](const Binary<>& b) { return b.mass_ratio() == 1 && b.chi_a() == 0; });
  std::sort(rows.begin(), rows.end(),
            [](const TableRow& a, const TableRow& b) { return binary_of(a).chi1() < binary_of(b).chi1(); });
  return rows;
}

inline std::vector<Frequency<>> grid(double lowest, double highest) {
  return even_frequencies(lowest, highest, 41);
}

inline std::vector<Frequency<>> grid(const TableRow& row) { return grid(row.m_omega_min, row.m_omega_max); }

struct Extremes {
  double least = std::numeric_limits<double>::infinity();
  double most = -std::numeric_limits<double>::infinity();

  void add(double value) {
    least = std::min(least, value);
    most = std::max(most, value);
  }
  double largest() const { return std::max(std::abs(least), std::abs(most)); }
};

/// Of quantity(frequency).
template <class Quantity>
Extremes extremes(double lowest, double highest, const Quantity& quantity) {
  Extremes result;
  for (const Frequency<>& frequency : grid(lowest, highest)) result.add(quantity(frequency));
  return result;
}

/// Of quantity(row, frequency), over each row's range.
template <class Quantity>
Extremes extremes(const Rows& rows, const Quantity& quantity) {
  Extremes result;
  for (const TableRow& row : rows) {
    for (const Frequency<>& frequency : grid(row)) result.add(quantity(row, frequency));
  }
  return result;
}

/// W_NR - W_SB, for a K of this row.
inline double excess_W(const TableRow& row, const Frequency<>& frequency, double K) {
  return 1 / (K * K) - background_W(binary_of(row), frequency);
}

/// (K_NR - K_PN)/K_NR.
inline double pn_shortfall(const TableRow& row, const Frequency<>& frequency,
                           PnOrder order = PnOrder::pn_3_5) {
  return 1 - pn_K_series(binary_of(row), frequency, {order, paper_truncation.spin}) / row.K(frequency);
}

/// W_GSF by the paper's 3.5PN series of W: its slope in the mass ratio, for a test mass.
inline double pn_gsf(double chi, const Frequency<>& frequency) {
  constexpr double step = 1e-7;
  return (pn_W(Binary<>::from_masses(1, step, chi), frequency, paper_truncation) -
          pn_W(Binary<>::from_symmetric_mass_ratio(0, chi), frequency, paper_truncation)) /
         step;
}

inline FittedW1 refit(const Rows& rows) {
  std::vector<SelfForceCurve> curves;
  for (const TableRow& row : rows) curves.push_back(self_force_curve(row));
  const SelfForceFit fit = fit_self_force(curves);
  if (!fit.fitted) throw InputError("Table I could not be refitted. " + fit.reason);
  return *fit.fitted;
}

}  // namespace periastron::detail::paper
