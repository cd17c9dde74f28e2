#pragma once

#include <cmath>
#include <string>
#include <variant>
#include <vector>

#include "periastron/core/detail/config.hpp"
#include "periastron/measure/detail/eccentricity/input_lines.hpp"
#include "periastron/measure/detail/eccentricity/response.hpp"
#include "periastron/measure/next_initial_data.hpp"

namespace periastron {

PERIASTRON_INLINE InitialData next_initial_data(const InitialData& present, const InitialOrbit& found,
                                                const RadialMotion& target) {
  using namespace detail::eccentricity_fit;
  require_valid(present);
  require_valid(found.motion, "the orbit's e", "the orbit's mean anomaly");
  require_valid(target, "the target's e", "the target's mean anomaly");
  const double nu = found.symmetric_mass_ratio;
  if (!(nu >= 0 && nu <= 0.25)) detail::throw_domain_error("nu", nu, "0 to 0.25");
  if (!(found.K >= 1 && std::isfinite(found.K))) detail::throw_domain_error("K", found.K, "1 or more");

  const Velocity now = starting_velocity(found, found.motion);
  const Velocity wanted = starting_velocity(found, target);
  const double across = wanted.across / now.across - 1;
  const double along = (wanted.along - now.along) / now.across;

  // From H = p^2/2 - 1/r + (3 nu - 1) p^4/8 - ((3 + nu) p^2 + nu p_r^2)/(2 r) + 1/(2 r^2), the 1PN
  // Hamiltonian in ADM coordinates (recalled): a momentum responds more than the velocity by 1 + nu x along
  // the separation, and by 1 + (1 - 3 nu) x across it.
  const double x = found.frequency.x();
  if (const auto* data = std::get_if<PunctureData>(&present)) {
    return PunctureData{data->separation, data->p_t * (1 + across * (1 + nu * x)),
                        data->p_r + data->p_t * along * (1 + nu * x), data->convention};
  }
  const auto& data = std::get<ExcisionData>(present);
  return ExcisionData{data.separation, data.omega0 * (1 + across * (1 + (4 * nu - 1) * x)),
                      data.adot0 + data.omega0 * along, data.convention};
}

PERIASTRON_INLINE std::vector<InputLines> input_lines(const InitialData& data) {
  return std::visit([](const auto& kind) { return detail::lines_for(kind); }, data);
}

}  // namespace periastron
