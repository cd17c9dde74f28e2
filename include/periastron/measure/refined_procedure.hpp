/// @file
/// The refined procedure of Le Tiec et al. (2013), section II C, with a rule for each step done there by eye.
///
///  1. Three frequencies: the ends and the middle of the range in which the windows measure well.
///  2. At each, the run with the smallest error.
///  3. The extrapolation to zero width, and its error bar (window_widths.hpp).
///  4. Quadratics through K, K + dK and K - dK: a row like those of Table I.
///
/// ```cpp
/// const RefinedResult result = refined_procedure({find_inspiral(read_run("my_run"))});
/// if (result.row) std::cout << result.row->K(Frequency<>::from_m_omega(0.021));
/// ```
#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "periastron/measure/inspiral.hpp"
#include "periastron/measure/measurement.hpp"
#include "periastron/measure/table_row.hpp"
#include "periastron/measure/window_widths.hpp"

namespace periastron {

/// Overrides of the automatic choices.
struct RefinedOptions {
  /// Only copied to the row: the measurement does not use it.
  std::optional<Binary<>> binary;
  /// The early, middle and late frequencies. Chosen from the data where absent.
  std::optional<std::array<Frequency<>, 3>> frequencies;
  /// Three or more widths, in orbits.
  std::vector<double> widths = WidthSweeps::default_widths();
};

/// One of the three frequencies.
struct RefinedPoint {
  /// The index of the run that measures best here.
  std::size_t run = 0;
  /// What that run gives.
  WidthExtrapolation extrapolation;
};

/// A row, and how it was made.
struct RefinedResult {
  Status status = Status::no_convergence;  ///< Whether there is a row.
  std::string reason;                      ///< The cause of any other status than ok, in a sentence.
  /// Present only if `status` is ok.
  std::optional<TableRow> row;
  /// Early, middle and late. Empty unless `status` is ok.
  std::vector<RefinedPoint> points;
  /// Every automatic choice, one sentence each. Runs are numbered from 1.
  std::vector<std::string> notes;
  Diagnostics diagnostics = {};  ///< What `notes` are rendered from.

  /// K from the row, with half the band's width as its error. Without a K, the status says why.
  MeasuredPoint at(const Frequency<>& frequency) const;
};

/// Takes one or several runs of one binary. A run without an inspiral is left out, with a note.
/// Throws DomainError if there is no run, or for options out of range.
RefinedResult refined_procedure(const std::vector<Inspiral>& inspirals, const RefinedOptions& options = {});

}  // namespace periastron

#ifndef PERIASTRON_COMPILED
#include "periastron/measure/impl/refined_procedure.ipp"
#endif
