// Where in phase space a simulated orbit starts.
#pragma once

#include <algorithm>
#include <cmath>
#include <variant>

#include "periastron/core/detail/roots.hpp"
#include "periastron/core/errors.hpp"
#include "periastron/simulate/options.hpp"
#include "periastron/theory/detail/eccentric_orbit.hpp"
#include "periastron/theory/detail/slow_inspiral.hpp"
#include "periastron/theory/eob.hpp"

namespace periastron::detail {

/// The largest (chirp rate) K^3 at the start. The slow inspiral is a series in it, which fails soon after.
inline constexpr double fastest_start = 0.15;

/// The slow inspiral through the starting frequency, displaced to the apastron of the eccentric orbit.
inline OrbitState state_at_apastron(const SimulationOptions& options, const RadiatingDynamics& dynamics) {
  const Eob eob(options.binary, options.hamiltonian);
  const double m_omega = options.start.m_omega();
  const double K = eob.K(options.start);
  const auto [r, L] = eob.circular_orbit(options.start);
  const OrbitState circular = {r, 0, L};

  SlowInspiral inspiral(dynamics, circular, 1 / (K * K));
  inspiral.radiate(options.radiation_reaction);
  if (!(std::abs(inspiral.chirp_rate()) * K * K * K < fastest_start &&
        std::abs(inspiral.m_omega() / m_omega - 1) < 0.01)) {
    throw_domain_error("starting m Omega", m_omega, "low enough that the binary is not yet plunging");
  }
  OrbitState state = inspiral.state();
  if (options.eccentricity == 0) return state;

  const double e = std::max(options.eccentricity, smallest_quadrature_e);
  const auto orbit = eccentric_orbit(dynamics.conservative(), circular, m_omega, e, 1e-6);
  if (!orbit) {
    throw_domain_error("eccentricity", options.eccentricity,
                       "small enough for a bound orbit at m Omega = " + to_text(m_omega));
  }
  const double scale = options.eccentricity / e;
  const double p = r + (orbit->p - r) * scale * scale;
  state.r = p / (1 - orbit->epsilon * scale);
  state.L += (orbit->L - L) * scale * scale;
  return state;
}

/// Within these limits an orbit is bound, and its e is below about 0.6.
namespace initial_data_limits {
inline constexpr double closest = 6;
inline constexpr double widest = 1e4;
/// Of Omega, over Kepler's for a circular orbit.
inline constexpr double slowest = 0.7;
inline constexpr double fastest = 1.2;
/// Of the radial velocity, over Kepler's orbital one.
inline constexpr double steepest = 0.3;
}  // namespace initial_data_limits

/// The mean frequency at the start. For initial data it is only Kepler's at their separation.
inline Frequency<> starting_frequency(const SimulationOptions& options) {
  using namespace initial_data_limits;
  if (!options.initial_data) return options.start;
  const double r = std::visit([](const auto& data) { return data.separation; }, *options.initial_data);
  if (!(r >= closest && r <= widest))
    throw_domain_error("separation", r, to_text(closest) + " to " + to_text(widest));
  return Frequency<>::from_x(1 / r);
}

/// `unit` is the quantity's value on Kepler's circular orbit, or that of its tangential partner.
inline void require_bound(const char* name, double value, double unit, bool is_radial) {
  using namespace initial_data_limits;
  const double lowest = unit * (is_radial ? -steepest : slowest);
  const double highest = unit * (is_radial ? steepest : fastest);
  if (value >= lowest && value <= highest) return;
  throw_domain_error(
      name, value,
      to_text(lowest, 3) + " to " + to_text(highest, 3) + ", for a bound orbit at this separation");
}

inline OrbitState state_of(const PunctureData& data, const ConservativeDynamics& dynamics) {
  const double r = data.separation;
  // The momentum of a circular orbit about a Schwarzschild hole.
  const double circular = dynamics.nu() / std::sqrt(r - 3);
  require_bound("p_t", data.p_t, circular, false);
  require_bound("p_r", data.p_r, circular, true);
  return {r, data.p_r / dynamics.nu(), r * data.p_t / dynamics.nu()};
}

inline OrbitState state_of(const ExcisionData& data, const ConservativeDynamics& dynamics) {
  const double r = data.separation;
  require_bound("omega0", data.omega0, std::pow(r, -1.5), false);
  require_bound("adot0", data.adot0, std::pow(r, -1.5), true);
  // Each velocity hardly depends on the other's momentum, so they are solved for in turn.
  const Radius at = dynamics.at(r);
  OrbitState state = {r, 0, 0};
  for (int round = 0; round < 12; ++round) {
    state.L = find_root([&](double L) { return dynamics.rates(at, state.p_r, L).omega - data.omega0; }, 0, r)
                  .value();
    state.p_r =
        find_root([&](double p_r) { return dynamics.rates(at, p_r, state.L).r - r * data.adot0; }, -1, 1)
            .value();
  }
  return state;
}

inline OrbitState initial_state(const SimulationOptions& options, const RadiatingDynamics& dynamics) {
  if (!options.initial_data) return state_at_apastron(options, dynamics);
  const ConservativeDynamics& conservative = dynamics.conservative();
  const OrbitState state =
      std::visit([&](const auto& data) { return state_of(data, conservative); }, *options.initial_data);
  const Radius at = conservative.at(state.r);
  if (!(conservative.radial_momentum(at, 0, state.L) > std::abs(state.p_r))) {
    throw DomainError("These initial data give no bound orbit: lower the orbital frequency or the momenta");
  }
  return state;
}

}  // namespace periastron::detail
