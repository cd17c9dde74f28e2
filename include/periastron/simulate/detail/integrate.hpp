// The orbit from its start into the plunge, by Boost.Odeint.
#pragma once

#include <array>
#include <boost/numeric/odeint/stepper/controlled_runge_kutta.hpp>
#include <boost/numeric/odeint/stepper/dense_output_runge_kutta.hpp>
#include <boost/numeric/odeint/stepper/runge_kutta_dopri5.hpp>
#include <cmath>
#include <limits>
#include <vector>

#include "periastron/core/detail/angles.hpp"
#include "periastron/simulate/options.hpp"
#include "periastron/theory/detail/radiating_dynamics.hpp"

namespace periastron::detail {

/// r, p_r, L and the azimuth.
using PhasePoint = std::array<double, 4>;

enum class Direction { forward = 1, backward = -1 };

/// The derivative in time of an orbit with aligned spins.
struct PlanarMotion {
  const RadiatingDynamics& dynamics;
  double radiation_reaction;

  PhasePoint operator()(const PhasePoint& y) const {
    const OrbitRates rates = dynamics.rates(dynamics.conservative().at(y[0]), y[1], y[2], radiation_reaction);
    return {rates.r, rates.p_r, rates.L, rates.omega};
  }
};

/// The orbit at multiples of `options.step` from t = 0, until one of the options' limits or the plunge. A
/// Point begins as a PhasePoint does, and `motion` gives its derivative.
template <class Motion, class Point>
std::vector<Point> integrate_orbit(const SimulationOptions& options, const Motion& motion, const Point& start,
                                   Direction direction = Direction::forward) {
  namespace odeint = boost::numeric::odeint;
  constexpr double tolerance = 1e-12;  // Absolute. It keeps ln Omega well below the noise of any real run.
  const auto equations = [&](const Point& y, Point& dy, double /*t*/) {
    dy = motion(y);
    // The run's time is the Hamiltonian's, plus lag ln r.
    const double pace = static_cast<int>(direction) / (1 + options.coordinate_lag * dy[0] / y[0]);
    // A trial step that falls through the horizon is made to fail the error test.
    const bool has_failed = !std::isfinite(dy[0] + dy[1] + dy[2] + dy[3]);
    for (double& rate : dy) rate = has_failed ? 1e3 : pace * rate;
  };
  using Controlled = odeint::controlled_runge_kutta<odeint::runge_kutta_dopri5<Point>>;
  odeint::dense_output_runge_kutta<Controlled> stepper(
      Controlled(typename Controlled::error_checker_type(tolerance, 0)));
  std::vector<Point> orbit = {start};
  stepper.initialize(orbit.front(), 0.0, 0.1);

  constexpr double never = std::numeric_limits<double>::infinity();
  const double last_time = options.duration.value_or(never);
  const double last_phase = two_pi * options.orbits.value_or(never);
  const double last_omega = options.end ? options.end->m_omega() : never;
  for (double omega = 0;;) {
    stepper.do_step(equations);
    const Point& now = stepper.current_state();
    for (Point y{};;) {
      const double t = options.step * static_cast<double>(orbit.size());
      if (t > last_time) return orbit;
      if (t > stepper.current_time()) break;
      stepper.calc_state(t, y);
      if (y[3] > last_phase) return orbit;
      orbit.push_back(y);
    }
    // The plunge ends where the frequency peaks, near the light ring. Some spins leave no peak.
    const Point rates = motion(now);
    const bool peaked = rates[3] < omega && rates[0] < 0 && now[1] < -0.1 && now[0] < 6;
    omega = rates[3];
    if (peaked || now[0] < 1.5 || omega >= last_omega || stepper.current_time() >= last_time) return orbit;
    // Otherwise a stalled integration would never end.
    if (stepper.current_time_step() < 1e-6) return orbit;
  }
}

}  // namespace periastron::detail
