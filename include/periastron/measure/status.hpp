/// @file
/// Why a measurement has, or lacks, a value.
#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <string_view>

namespace periastron {

/// Why a measurement has, or lacks, a value.
enum class Status {
  ok,              ///< There is a value.
  outside_range,   ///< The run gives K, but not at this frequency.
  no_orbit,        ///< The bodies do not go round each other, as in a head-on collision.
  too_short,       ///< Too few orbits or radial periods.
  no_oscillation,  ///< No radial oscillation stands out from the noise.
  undersampled,    ///< Too few samples in an orbit.
  bad_units,       ///< The frequency is not that of the stated binary, in units of its total mass.
  precessing,      ///< The orbital plane moves: outside the aligned-spin theory.
  no_convergence,  ///< The fit found no minimum that describes the data.
  unreadable,      ///< The run's files could not be read.
  out_of_memory,   ///< The machine had too little memory for the run.
  inconsistent,    ///< The run contradicts its stated mass ratio.
  too_eccentric,   ///< The orbit is too eccentric to be read.
};

namespace detail {
inline constexpr std::array<std::string_view, 13> status_names = {
    "ok",           "outside_range", "no_orbit",       "too_short",  "no_oscillation", "undersampled",
    "bad_units",    "precessing",    "no_convergence", "unreadable", "out_of_memory",  "inconsistent",
    "too_eccentric"};
}  // namespace detail

/// The name in the CSV's `status` column.
constexpr std::string_view to_string(Status status) {
  return detail::status_names[static_cast<std::size_t>(status)];
}

/// The status of that name, if there is one.
constexpr std::optional<Status> status_from_string(std::string_view name) {
  for (std::size_t i = 0; i < detail::status_names.size(); ++i) {
    if (detail::status_names[i] == name) return static_cast<Status>(i);
  }
  return std::nullopt;
}

}  // namespace periastron
