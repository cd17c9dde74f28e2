/// @file
/// A batch of runs from a spreadsheet: their paths, with the masses and spins that their own files lack.
///
///     path,q,chi1,chi2
///     q2/orbit.csv,2,0.3,0
///
/// ```cpp
/// for (const RunTableRow& row : read_run_table("runs.csv")) std::cout << row.path << '\n';
/// ```
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "periastron/core/detail/decomposition.hpp"
#include "periastron/core/errors.hpp"
#include "periastron/core/run.hpp"

namespace periastron {

/// One run of a batch.
struct RunTableRow {
  std::filesystem::path path;      ///< Ready to be opened: a relative one is taken from the table's folder.
  StatedBinary binary;             ///< An empty cell states nothing.
  std::vector<std::string> notes;  ///< The table's columns that were not used.
  std::vector<std::string> warnings = {};  ///< Those of them by which this run's spins are tilted.
};

/// The rows of a CSV file with the column `path`, and any of `mass`, `q`, `m1`, `m2`, `chi1` and `chi2`, or
/// `chi1x` to `chi2z`. m1 and m2 give q, and the total mass unless `mass` does. docs/formats.md has the other
/// spellings. "-" is standard input. Throws InputError, which names the line, for a value that is no number,
/// is impossible, or contradicts another.
std::vector<RunTableRow> read_run_table(const std::filesystem::path& table);

}  // namespace periastron

/// @cond
PERIASTRON_DECOMPOSES_INTO(periastron::RunTableRow, &periastron::RunTableRow::path,
                           &periastron::RunTableRow::binary, &periastron::RunTableRow::notes);
/// @endcond

#ifndef PERIASTRON_COMPILED
#include "periastron/io/impl/run_table.ipp"
#endif
