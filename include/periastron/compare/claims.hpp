/// @file
/// The numerical claims of Le Tiec et al. 2013, each beside the value that this library computes for it.
/// docs/method/paper.md lists those that fail.
///
/// ```cpp
/// for (const Claim& claim : paper_claims()) std::cout << claim.id << ' ' << claim.holds() << '\n';
/// ```
#pragma once

#include <string>
#include <vector>

#include "periastron/compare/paper_quantities.hpp"
#include "periastron/measure/find_inspiral.hpp"
#include "periastron/measure/window_widths.hpp"
#include "periastron/simulate/simulate.hpp"
#include "periastron/theory/models.hpp"

namespace periastron {

/// One claim. "Of order" is read as within a factor of 3, and "a few" as 5 at most.
struct Claim {
  std::string id;        ///< A short name that does not change.
  std::string section;   ///< Where the paper makes it.
  std::string quantity;  ///< What is computed, with its unit.
  std::string stated;    ///< What the paper says of that.
  double value = 0;      ///< What this library finds.
  double lowest = 0;     ///< The least value that counts as agreement.
  double highest = 0;    ///< The largest.

  /// Whether the value agrees with the paper.
  bool holds() const { return value >= lowest && value <= highest; }
};

/// In the paper's order. It simulates and measures one inspiral.
std::vector<Claim> paper_claims();

}  // namespace periastron

#ifndef PERIASTRON_COMPILED
#include "periastron/compare/impl/claims.ipp"
#endif
