// The next initial data from a fit, and the checks that the present ones belong to the run.
#pragma once

#include <algorithm>
#include <cmath>
#include <string>
#include <variant>

#include "periastron/measure/detail/eccentricity/curve.hpp"
#include "periastron/measure/detail/eccentricity/response.hpp"

namespace periastron::detail::eccentricity_fit {

/// Positive for an orbit that is anticlockwise in the x-y plane: the area that both bodies sweep out.
inline double swept_area(const Trajectory& trajectory) {
  double area = 0;
  for (const Track* body : {&trajectory.body1, &trajectory.body2}) {
    const std::vector<Vector3>& r = body->position;
    for (std::size_t i = 0, before = r.size() - 1; i < r.size(); before = i++)
      area += r[before][0] * r[i][1] - r[before][1] * r[i][0];
  }
  return area / 2;
}

/// Data that a user states take the convention of the run's own. Where no file gives one, the code is that of
/// the tracks, and so is the sense.
inline InitialData in_convention_of(const Run& run, InitialData data) {
  InputConvention& convention = convention_of(data);
  if (auto own = run.initial_data; own && own->index() == data.index() && !convention.is_stated &&
                                   convention.code == SimulationCode::unknown)
    convention = convention_of(*own);
  if (convention.code == SimulationCode::unknown) convention.code = run.code;
  const auto* const trajectory = std::get_if<Trajectory>(&run.motion);
  if (!convention.is_stated && trajectory != nullptr)
    convention.forward = {0, swept_area(*trajectory) < 0 ? -1.0 : 1.0, 0};
  return data;
}

/// The radial velocity over the orbital one at t = 0: the oscillation's, and the inspiral's.
inline double radial_slope(const InitialOrbit& orbit, const RadialState& state) {
  const Velocity velocity = starting_velocity(orbit, orbit.motion);
  return velocity.along / velocity.across - 2 * state.chirp / 3;
}

inline std::string contrast(const char* name, double given, double found) {
  return name + (" is given as " + to_text(given, 4)) + ", and the run has " + to_text(found, 2);
}

/// Why the separation, and Omega_0 or p_t, cannot be those of this orbit, or nothing. An e of 0.3 doubles
/// Omega at periastron, and lowers the separation there by a third. Without the mass ratio, p_t has only an
/// upper limit.
inline std::string mismatch(const InitialData& data, const InitialOrbit& orbit, double mass,
                            bool knows_mass_ratio) {
  // In the logarithm. Relativity accounts for up to 0.3 in a separation of 7 m. The Omega_0 and p_t of real
  // runs lie within 0.11 of their orbits' at small e.
  constexpr double separation_tolerance = 0.35;
  const double tolerance = 0.2 + 0.3 * orbit.motion.e;
  const double E = kepler_eccentricity(orbit.motion.e),
               u = eccentric_anomaly(E, wrapped(orbit.motion.mean_anomaly));
  const double x = orbit.frequency.x(), r = 1 - E * std::cos(u);
  const StartingValues given = values_of(data);
  if (const double separation = mass * r / x;
      given.separation > 0 && std::abs(std::log(given.separation / separation)) > separation_tolerance)
    return "the separation is given as " + to_text(given.separation, 4) + ", and Kepler's law has " +
           to_text(separation, 2);

  // p_t = L/r of a circular orbit is nu m sqrt(x), times 1 + 3x/2 in the Hamiltonian's coordinates and about
  // 1 + 3x in those of real punctures.
  const bool is_momentum = std::holds_alternative<PunctureData>(data);
  const double nu = knows_mass_ratio ? orbit.symmetric_mass_ratio : 0.25;
  const double across = is_momentum ? mass * nu * std::sqrt(x * (1 - E * E)) * (1 + 2.25 * x) / r
                                    : orbit.frequency.m_omega() * kepler_frequency(E, u) / mass;
  const double excess = std::log(given.across / across);
  const bool fits = excess < tolerance && (excess > -tolerance || (is_momentum && !knows_mass_ratio));
  return fits ? "" : contrast(is_momentum ? "p_t" : "Omega_0", given.across, across);
}

/// Why adot_0 or p_r cannot be that of this orbit, as a warning. SpEC's adot_0 is a parameter of the gauge
/// too: with large spins or mass ratios, adot_0/Omega_0 lies up to 0.08 from the orbit's slope. So one that
/// agrees with the run's own files always stands.
inline std::optional<Diagnostic> radial_mismatch(const InitialData& data,
                                                 const std::optional<InitialData>& own,
                                                 const InitialOrbit& orbit, const RadialState& state) {
  const auto slope_of = [](const InitialData& any) { return values_of(any).along / values_of(any).across; };
  const double given = slope_of(data), found = radial_slope(orbit, state);
  const bool is_momentum = std::holds_alternative<PunctureData>(data);
  if (!is_momentum && own && own->index() == data.index() &&
      std::abs(given - slope_of(*own)) < state.chirp / 3)
    return std::nullopt;
  if (std::abs(given + found) + 3 * state.e.error < std::abs(given) / 2 &&
      std::abs(given) > state.chirp / 3) {
    return Diagnostic{Code::initial_data_reversed, Severity::warning,
                      "There are no next initial data: the radial part of the present ones seems to have the "
                      "wrong sign. It is negative for bodies that approach."};
  }
  const double e = orbit.motion.e;
  if (std::abs(given - found) <
      0.3 * e + 1.5 * state.chirp + 3 * std::hypot(state.e.error, e * state.l.error))
    return std::nullopt;
  const StartingValues values = values_of(data);
  return Diagnostic{
      Code::no_next_data,
      Severity::warning,
      "There are no next initial data: " +
          contrast(is_momentum ? "p_r" : "adot_0", values.along, found * values.across) + " at t = 0.",
      {{"given", values.along}, {"found", found * values.across}},
      is_momentum || own ? "Check that value."
                         : "If that value is right, put the run's parameter file or metadata beside it."};
}

inline void add_next(EccentricityResult& result, const Run& run, EccentricityCurve& curve,
                     const RadialMotion& target) {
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
  const double e = state.e.value / expected.gain(state.m_omega);
  if (!(e <= 0.5)) return refuse("e is " + to_text(e, 2) + " at t = 0, and the update holds up to 0.5.");
  const InitialOrbit orbit{{e, wrapped_positive(state.l.value)},
                           Frequency<>::from_m_omega(state.m_omega),
                           state.K.value,
                           expected.nu()};
  const double mass = curve.inspiral().total_mass;
  if (const std::string why = mismatch(*result.initial_data, orbit, mass, run.mass_ratio.has_value());
      !why.empty())
    return refuse(why +
                  " at t = 0. Check the units and the mass ratio, and that the run's clock starts with the "
                  "initial data.");

  if (const auto warning = radial_mismatch(*result.initial_data, run.initial_data, orbit, state))
    return result.diagnostics.add(*warning);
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
}

}  // namespace periastron::detail::eccentricity_fit
