// An inspiral whose periastron advance is known: the effective-one-body Hamiltonian with radiation reaction.
//
//   SimulationOptions options;
//   options.binary = Binary<>::from_mass_ratio(3, 0.5, 0);
//   options.eccentricity = 0.02;
//   const Run run = simulate(options);
//   const double truth = Eob(options.binary, options.hamiltonian).K(Frequency<>::from_m_omega(0.02));
//
// See docs/simulating.md.
#pragma once

#include <algorithm>
#include <array>
#include <boost/numeric/odeint/stepper/controlled_runge_kutta.hpp>
#include <boost/numeric/odeint/stepper/dense_output_runge_kutta.hpp>
#include <boost/numeric/odeint/stepper/runge_kutta_dopri5.hpp>
#include <cmath>
#include <cstddef>
#include <limits>
#include <string>
#include <utility>
#include <vector>

#include "periastron/core/errors.hpp"
#include "periastron/core/run.hpp"
#include "periastron/simulate/detail/add_noise.hpp"
#include "periastron/simulate/detail/dynamics.hpp"
#include "periastron/simulate/detail/eccentric_orbit.hpp"
#include "periastron/simulate/detail/slow_inspiral.hpp"
#include "periastron/simulate/options.hpp"
#include "periastron/theory/eob.hpp"

namespace periastron {
namespace detail {

inline constexpr double most_simulated_samples = 1e7;
inline constexpr double most_simulated_orbits = 1e5;

inline void check_simulation(const SimulationOptions& options) {
  const auto require = [](const char* name, double value, bool may_be_zero) {
    if (!(std::isfinite(value) && (value > 0 || (may_be_zero && value == 0)))) {
      throw_domain_error(name, value, may_be_zero ? "0 or more, and finite" : "positive and finite");
    }
  };
  if (!(options.eccentricity >= 0 && options.eccentricity <= 0.5)) {
    throw_domain_error("eccentricity", options.eccentricity, "0 to 0.5");
  }
  require("step", options.step, false);
  require("duration", options.duration.value_or(1), false);
  require("radiation_reaction", options.radiation_reaction, true);
  require("white noise", options.noise.white, true);
  require("correlated noise", options.noise.correlated, true);
  require("correlation time", options.noise.correlation_time, false);
  require("noise once an orbit", options.noise.once_an_orbit, true);
  require("noise twice an orbit", options.noise.twice_an_orbit, true);
  const double start = options.start.m_omega();
  if (start < 1e-6) throw_domain_error("starting m Omega", start, "1e-6 or more");
  if (options.end && options.end->m_omega() <= start) {
    throw_domain_error("final m Omega", options.end->m_omega(), "above the starting " + to_text(start));
  }

  // The quadrupole formula's time to merger, so that a run far too long is refused before it starts.
  const double rate = 256.0 / 5 * options.binary.symmetric_mass_ratio() * options.radiation_reaction;
  if (rate == 0 && !options.duration) {
    throw DomainError("An orbit without radiation reaction never ends: give it a duration");
  }
  const double span = std::pow(options.start.x(), -4) - (options.end ? std::pow(options.end->x(), -4) : 0);
  const double time =
      std::min(span / rate, options.duration.value_or(std::numeric_limits<double>::infinity()));
  const double orbits = time * start / (2 * pi<double>());
  if (time / options.step > most_simulated_samples || orbits > most_simulated_orbits) {
    throw DomainError("The run would have about " + to_text(time / options.step, 2) + " samples and " +
                      to_text(orbits, 2) + " orbits, and the limits are " + to_text(most_simulated_samples) +
                      " and " + to_text(most_simulated_orbits) +
                      ": start at a higher frequency, or give a longer step or a duration");
  }
}

/// The slow inspiral through the starting frequency, displaced to the apastron of the eccentric orbit.
inline OrbitState initial_state(const SimulationOptions& options, const RadiatingDynamics& dynamics) {
  const Eob eob(options.binary, options.hamiltonian);
  const double m_omega = options.start.m_omega();
  const double K = eob.K(options.start);
  const auto [r, L] = eob.circular_orbit(options.start);
  const OrbitState circular = {r, 0, L};

  SlowInspiral inspiral(dynamics, circular, 1 / (K * K));
  inspiral.radiate(options.radiation_reaction);
  if (!(std::abs(inspiral.chirp_rate()) * K * K * K < 0.15 &&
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

/// r, p_r, L and the azimuth.
using PhasePoint = std::array<double, 4>;

struct SampledOrbit {
  std::vector<double> t, r, phase;
};

inline SampledOrbit integrate_orbit(const SimulationOptions& options, const RadiatingDynamics& dynamics,
                                    const OrbitState& start) {
  namespace odeint = boost::numeric::odeint;
  const auto rates_at = [&](const PhasePoint& y) {
    return dynamics.rates(dynamics.conservative().at(y[0]), y[1], y[2], options.radiation_reaction);
  };
  const auto equations = [&](const PhasePoint& y, PhasePoint& dy, double /*t*/) {
    const OrbitRates rates = rates_at(y);
    dy = {rates.r, rates.p_r, rates.L, rates.omega};
    // A trial step that falls through the horizon is made to fail the error test.
    if (!std::isfinite(rates.r + rates.p_r + rates.L + rates.omega)) dy.fill(1e3);
  };
  using Controlled = odeint::controlled_runge_kutta<odeint::runge_kutta_dopri5<PhasePoint>>;
  odeint::dense_output_runge_kutta<Controlled> stepper(Controlled(Controlled::error_checker_type(1e-12, 0)));
  stepper.initialize(PhasePoint{start.r, start.p_r, start.L, 0}, 0.0, 0.1);

  const double last_time = options.duration.value_or(std::numeric_limits<double>::infinity());
  const double last_omega = options.end ? options.end->m_omega() : std::numeric_limits<double>::infinity();
  SampledOrbit orbit{{0}, {start.r}, {0}};
  for (double omega = 0;;) {
    stepper.do_step(equations);
    const PhasePoint& now = stepper.current_state();
    for (PhasePoint y{};;) {
      const double t = options.step * static_cast<double>(orbit.t.size());
      if (t > last_time) return orbit;
      if (t > stepper.current_time()) break;
      stepper.calc_state(t, y);
      orbit.t.push_back(t);
      orbit.r.push_back(y[0]);
      orbit.phase.push_back(y[3]);
    }
    // The plunge ends where the frequency peaks, near the light ring. Some spins leave no peak.
    const OrbitRates rates = rates_at(now);
    const bool peaked = rates.omega < omega && rates.r < 0 && now[1] < -0.1 && now[0] < 6;
    omega = rates.omega;
    if (peaked || now[0] < 1.5 || omega >= last_omega || stepper.current_time() >= last_time) return orbit;
    // Otherwise a stalled integration would never end.
    if (stepper.current_time_step() < 1e-6) return orbit;
  }
}

}  // namespace detail

/// Both bodies' positions in the x-y plane, about their centre of mass, with the masses and spins. Body 1 is
/// the heavier. Throws DomainError for options out of range, or if no such orbit exists.
inline Run simulate(const SimulationOptions& options) {
  detail::check_simulation(options);
  const Binary<>& binary = options.binary;
  const detail::RadiatingDynamics dynamics({binary, options.hamiltonian}, binary, options.flux,
                                           options.force);
  const detail::SampledOrbit orbit =
      detail::integrate_orbit(options, dynamics, detail::initial_state(options, dynamics));

  Trajectory trajectory{{orbit.t, {}}, {orbit.t, {}}};
  trajectory.body1.position.reserve(orbit.t.size());
  trajectory.body2.position.reserve(orbit.t.size());
  for (std::size_t i = 0; i < orbit.t.size(); ++i) {
    const double x = orbit.r[i] * std::cos(orbit.phase[i]);
    const double y = orbit.r[i] * std::sin(orbit.phase[i]);
    trajectory.body1.position.push_back({binary.mass2() * x, binary.mass2() * y, 0});
    trajectory.body2.position.push_back({-binary.mass1() * x, -binary.mass1() * y, 0});
  }
  detail::add_noise(trajectory, orbit.phase, options.noise);

  Run run;
  run.name = "simulation";
  run.motion = std::move(trajectory);
  run.total_mass = 1;
  run.mass_ratio = binary.mass_ratio();
  run.chi1 = binary.chi1();
  run.chi2 = binary.chi2();
  run.in_plane_spin = 0;
  return run;
}

}  // namespace periastron
