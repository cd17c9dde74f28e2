#pragma once

#include <array>
#include <cstddef>

#include "periastron/core/detail/config.hpp"
#include "periastron/theory/detail/eccentric_advance.hpp"
#include "periastron/theory/eccentricity.hpp"

namespace periastron {
namespace detail {

inline constexpr std::array<const char*, 6> eccentricity_kind_names = {"orbit", "waveform",       "gw",
                                                                       "time",  "turning-points", "psi4"};

}  // namespace detail

PERIASTRON_INLINE std::string to_string(EccentricityKind kind) {
  return detail::eccentricity_kind_names.at(static_cast<std::size_t>(kind));
}

PERIASTRON_INLINE EccentricityKind eccentricity_kind_from_string(std::string_view name) {
  std::string known;
  for (std::size_t i = 0; i < detail::eccentricity_kind_names.size(); ++i) {
    if (name == detail::eccentricity_kind_names[i]) return static_cast<EccentricityKind>(i);
    known += (i == 0 ? "" : ", ") + std::string(detail::eccentricity_kind_names[i]);
  }
  throw InputError("there is no eccentricity \"" + std::string(name) + "\": the kinds are " + known);
}

PERIASTRON_INLINE double convert_eccentricity(const Binary<>& binary, const Frequency<>& frequency,
                                              const Eccentricity& e, EccentricityKind to) {
  if (to == e.kind() || e.value() == 0) return e.value();
  return detail::EccentricOrbits(binary, EobVariant::calibrated).convert(frequency, e, to);
}

}  // namespace periastron
