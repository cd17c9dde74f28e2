// Columns of numbers -> the spins in time of a Run.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <string>
#include <utility>
#include <variant>

#include "periastron/core/run.hpp"
#include "periastron/io/detail/repair/geometry.hpp"
#include "periastron/io/detail/repair/time_order.hpp"

namespace periastron::detail::io {

/// From each body's columns t, x, y and z of its dimensionless spin, at the times that both have. Their rows
/// are repaired as the orbit's are, whose notes serve for both. Spins that cannot be used are left out with a
/// note.
inline std::optional<SpinSeries> spin_series(std::array<Columns, 2> bodies, const std::string& name,
                                             Diagnostics& diagnostics) {
  // The coordinate spins of punctures exceed the true ones by a few per cent.
  constexpr double largest_spin = 1.1;
  if (bodies[0].empty() || bodies[1].empty()) return std::nullopt;
  try {
    for (Columns& body : bodies) {
      Diagnostics repeated;
      drop_missing_rows(body, name, repeated);
      if (body[0].empty()) throw InputError(name + ": no row has finite spins");
      order_by_time(body, name, repeated);
    }
    const auto& [first, second] = bodies;
    SpinSeries spins;
    for (std::size_t i = 0; i < first[0].size(); ++i) {
      const std::size_t j = sample_at(second[0], first[0][i]);
      const Vector3 chi1 = {first[1][i], first[2][i], first[3][i]},
                    chi2 = {second[1][j], second[2][j], second[3][j]};
      if (second[0][j] != first[0][i] || std::max(length(chi1), length(chi2)) > largest_spin) continue;
      spins.t.push_back(first[0][i]);
      spins.chi1.push_back(chi1);
      spins.chi2.push_back(chi2);
    }
    if (2 * spins.t.size() > std::min(first[0].size(), second[0].size())) return spins;
    throw InputError(name + ": most of the spins are above 1, or not at the same times for both bodies");
  } catch (const InputError& error) {
    diagnostics.note(Code::metadata_not_used,
                     error.what() + std::string(", so the spins in time were not used."));
    return std::nullopt;
  }
}

/// S -> S/m^2, in columns t, x, y and z.
inline void make_dimensionless(Columns& spin, double mass) {
  for (std::size_t axis = 1; axis < spin.size(); ++axis) {
    for (double& value : spin[axis]) value /= mass * mass;
  }
}

}  // namespace periastron::detail::io
