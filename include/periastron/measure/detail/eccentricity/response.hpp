// The velocity with which an orbit of some e and mean anomaly passes a given separation.
#pragma once

#include <cmath>
#include <variant>

#include "periastron/core/detail/strict_math.hpp"
#include "periastron/measure/detail/eccentricity/kepler.hpp"
#include "periastron/measure/next_initial_data.hpp"

namespace periastron::detail::eccentricity_fit {

/// Across and along the separation, in units of a circular orbit's speed there.
struct Velocity {
  double across, along;
};

/// Kepler's orbit has across^2 = 1 + E cos f and along = E sin f/across, with f the true anomaly. Relativity
/// adds one factor g = K e/e_r, where e_r is the relative amplitude of the separation: the restoring force is
/// weaker by K^2, and Omega depends less steeply on r by e/e_r = 1 - (2 - nu) x. That holds at 1PN in both
/// harmonic and ADM coordinates. docs/method/eccentricity.md has the steps, and SpEC's measured response.
inline Velocity starting_velocity(const InitialOrbit& orbit, const RadialMotion& motion) {
  const double g = orbit.K / (1 + (2 - orbit.symmetric_mass_ratio) * orbit.frequency.x());
  const double E = kepler_eccentricity(motion.e);
  const double u = eccentric_anomaly(E, wrapped(motion.mean_anomaly));
  const double r = 1 - E * std::cos(u);
  const double cos_f = (std::cos(u) - E) / r, sin_f = std::sqrt(1 - E * E) * std::sin(u) / r;
  const double across = std::pow(1 + E * cos_f, 1 / (2 * g * g));
  return {across, E * sin_f / (g * across)};
}

inline void require_valid(const RadialMotion& motion, const char* e_name, const char* anomaly_name) {
  if (!(motion.e >= 0 && motion.e <= 0.5)) throw_domain_error(e_name, motion.e, "0 to 0.5");
  if (!std::isfinite(motion.mean_anomaly)) throw_domain_error(anomaly_name, motion.mean_anomaly, "finite");
}

/// The two kinds of data alike: the separation, Omega_0 or p_t, and adot_0 or p_r.
struct StartingValues {
  double separation, across, along;
};

inline StartingValues values_of(const InitialData& data) {
  return std::visit(
      [](const auto& kind) {
        const auto& [separation, across, along] = kind;
        return StartingValues{separation, across, along};
      },
      data);
}

inline void require_valid(const InitialData& data) {
  const bool punctures = std::holds_alternative<PunctureData>(data);
  const auto [separation, across, along] = values_of(data);
  if (!(separation >= 0 && std::isfinite(separation)))
    throw_domain_error("the initial separation", separation, "positive, or 0 if it is not known");
  if (!(across > 0 && std::isfinite(across)))
    throw_domain_error(punctures ? "p_t" : "Omega_0", across, "positive and finite");
  if (!(std::abs(along) < across))
    throw_domain_error(punctures ? "p_r" : "adot_0", along,
                       punctures ? "smaller in size than p_t" : "smaller in size than Omega_0");
}

}  // namespace periastron::detail::eccentricity_fit
