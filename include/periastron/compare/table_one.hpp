/// @file
/// Table I of Le Tiec et al. 2013 (arXiv:1309.0541): K of 22 simulated binaries, with its error band.
/// The row q = 8 without spin has two minus signs that the printed table lacks: see docs/method/paper.md.
///
/// ```cpp
/// std::cout << table_one_row(Binary<>::from_mass_ratio(3, 0.5)).K(Frequency<>::from_m_omega(0.02));
/// ```
#pragma once

#include <vector>

#include "periastron/core/binary.hpp"
#include "periastron/core/errors.hpp"
#include "periastron/measure/table_row.hpp"

namespace periastron {

/// The rows, in the paper's order. Each has its binary.
std::vector<TableRow> table_one();

/// The row whose q and spins are within 1e-3 of the binary's. Throws DomainError if there is none.
TableRow table_one_row(const Binary<>& binary);

/// The rows that measure the self-force at the spin `chi`, which is 0, -0.5 or 0.5: those with that spin on
/// the larger hole, and none on the smaller. As in section VI C, q = 1 is left out at -0.5, for its large
/// errors.
std::vector<TableRow> table_one_self_force_rows(double chi);

}  // namespace periastron

#ifndef PERIASTRON_COMPILED
#include "periastron/compare/impl/table_one.ipp"
#endif
