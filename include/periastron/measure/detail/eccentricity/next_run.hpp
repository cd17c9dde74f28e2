// The next initial data from a fit, and the checks that the present ones belong to the run.
#pragma once

#include <algorithm>
#include <cmath>
#include <string>
#include <variant>

#include "periastron/measure/detail/eccentricity/curve.hpp"
#include "periastron/measure/detail/eccentricity/response.hpp"

namespace periastron::detail::eccentricity_fit {

/// Why initial data cannot be those of an orbit with this mean frequency, or nothing. An e of 0.3 doubles
/// Omega at periastron, and lowers the separation there by a third.
inline std::string mismatch(const InitialData& data, const InitialOrbit& orbit, double mass) {
  constexpr double tolerance =
      0.35;  // In the logarithm. Relativity accounts for up to 0.3 at a separation of 7 m.
  const double E = kepler_eccentricity(orbit.motion.e),
               u = eccentric_anomaly(E, wrapped(orbit.motion.mean_anomaly));
  const double omega = orbit.frequency.m_omega() * kepler_frequency(E, u) / mass;
  const double separation = mass * (1 - E * std::cos(u)) / orbit.frequency.x();
  const StartingValues given = values_of(data);
  if (given.separation > 0 && std::abs(std::log(given.separation / separation)) > tolerance)
    return "the separation is given as " + to_text(given.separation, 4) + ", and Kepler's law has " +
           to_text(separation, 2);
  if (std::holds_alternative<ExcisionData>(data) && std::abs(std::log(given.across / omega)) > tolerance)
    return "Omega_0 is given as " + to_text(given.across, 4) + ", and the run has " + to_text(omega, 2);
  return {};
}

/// Whether the radial part of the data would fit the run far better with the other sign.
inline bool seems_reversed(const InitialData& data, const InitialOrbit& orbit, const RadialState& state) {
  const Velocity velocity = starting_velocity(orbit, orbit.motion);
  const double expected = velocity.along / velocity.across - 2 * state.chirp / 3;
  const double given = values_of(data).along / values_of(data).across;
  return std::abs(given + expected) + 3 * state.e.error < std::abs(given) / 2 &&
         std::abs(given) > state.chirp / 3;
}

inline void add_next(EccentricityResult& result, EccentricityCurve& curve, const RadialMotion& target) {
  const ExpectedAdvance& expected = curve.expected();
  const auto refuse = [&](const std::string& why) {
    result.diagnostics.warn(Code::no_next_data, "There are no next initial data: " + why);
  };
  if (expected.inverse_radius() > 0)
    return refuse("a wave at a finite radius does not keep the orbit's clock. Give the bodies' positions.");
  const Answer answer = curve.read({0});
  if (!answer.state) return refuse("they need e at t = 0. " + answer.reason);
  const RadialState& state = *answer.state;
  if (answer.status != Status::ok && target.e == 0) {
    result.diagnostics.note(Code::no_next_data,
                            "There are no next initial data, since there is no measurable e to remove.");
    return;
  }
  const double e = std::min(state.e.value / expected.gain(state.m_omega), 0.5);
  const InitialOrbit orbit{{e, wrapped_positive(state.l.value)},
                           Frequency<>::from_m_omega(state.m_omega),
                           state.K.value,
                           expected.nu()};
  if (const std::string why = mismatch(*result.initial_data, orbit, curve.inspiral().total_mass);
      !why.empty())
    return refuse(why + " at t = 0. Check the units, and that the run's clock starts with the initial data.");

  result.next = next_initial_data(*result.initial_data, orbit, target);
  const double error = answer.status == Status::ok
                           ? e * std::hypot(state.e.error / state.e.value, state.l.error)
                           : answer.e_bound;
  result.diagnostics.note(
      Code::next_data,
      "The next initial data take the orbit at t = 0 from e = " + to_text(e, 4) + " and a mean anomaly of " +
          to_text(orbit.motion.mean_anomaly, 4) + " to e = " + to_text(target.e) +
          (target.e > 0 ? " and " + to_text(target.mean_anomaly) : "") +
          ", at the same separation. The fit's errors alone would miss by " + to_text(error, 2) + ".",
      {{"e", e}, {"mean_anomaly", orbit.motion.mean_anomaly}, {"error", error}});
  if (expected.wave())
    result.diagnostics.warn(
        Code::next_data_from_wave,
        "The next initial data are from a waveform. They hold only if its t = 0 is the retarded time of the "
        "initial data.");
  if (seems_reversed(*result.initial_data, orbit, state))
    result.diagnostics.warn(
        Code::initial_data_reversed,
        "The radial part of the initial data seems to have the wrong sign: it is negative for bodies that "
        "approach.");
}

}  // namespace periastron::detail::eccentricity_fit
