#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <utility>
#include <vector>

#include "periastron/core/detail/angles.hpp"
#include "periastron/core/detail/config.hpp"
#include "periastron/core/detail/strict_math.hpp"
#include "periastron/core/detail/unwrap.hpp"
#include "periastron/simulate/detail/add_noise.hpp"
#include "periastron/simulate/detail/initial_state.hpp"
#include "periastron/simulate/detail/tilted_waveform.hpp"
#include "periastron/simulate/simulate.hpp"

namespace periastron {
namespace detail {

// Limits on memory and time: far beyond any simulation of general relativity.
inline constexpr double most_simulated_samples = 1e7;
inline constexpr double most_simulated_orbits = 1e5;

/// The run's time must still advance in the plunge, where d(ln r)/dt reaches about -0.15.
inline constexpr double largest_lag = 4;

inline void check_waveform(const SimulationOptions& options, const Frequency<>& start) {
  const double radius = options.extraction_radius;
  if (!options.waveform) {
    if (radius == std::numeric_limits<double>::infinity()) return;
    throw DomainError("Only a waveform has an extraction radius");
  }
  if (options.coordinate_lag != 0) throw DomainError("A waveform has no coordinates that could lag");
  if (!(radius * start.x() >= 2)) {
    throw_domain_error("extraction radius", radius,
                       "at least twice the starting separation, " + to_text(2 / start.x(), 3));
  }
  const double shortest = wave_sampling::lead / (most_simulated_samples * start.m_omega());
  const double longest = wave_sampling::largest_turn / (2 * start.m_omega());
  if (options.step < shortest || options.step > longest) {
    throw_domain_error("step", options.step,
                       to_text(shortest, 3) + " to " + to_text(longest, 3) +
                           ", for a waveform that starts at this frequency");
  }
}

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
  require("orbits", options.orbits.value_or(1), false);
  require("radiation_reaction", options.radiation_reaction, true);
  require("white noise", options.noise.white, true);
  require("correlated noise", options.noise.correlated, true);
  require("correlation time", options.noise.correlation_time, false);
  require("noise once an orbit", options.noise.once_an_orbit, true);
  require("noise twice an orbit", options.noise.twice_an_orbit, true);
  if (!(std::abs(options.coordinate_lag) <= largest_lag)) {
    throw_domain_error("coordinate lag", options.coordinate_lag,
                       to_text(-largest_lag) + " to " + to_text(largest_lag));
  }
  const Frequency<> frequency = starting_frequency(options);
  const double start = frequency.m_omega();
  if (start < 1e-6) throw_domain_error("starting m Omega", start, "1e-6 or more");
  if (options.end && options.end->m_omega() <= start) {
    throw_domain_error("final m Omega", options.end->m_omega(), "above the starting " + to_text(start));
  }
  check_waveform(options, frequency);

  // The quadrupole formula's time to merger, so that a run far too long is refused before it starts.
  const double rate = 256.0 / 5 * options.binary.symmetric_mass_ratio() * options.radiation_reaction;
  if (rate == 0 && !options.duration && !options.orbits) {
    throw DomainError("An orbit without radiation reaction never ends: give it a duration");
  }
  const double span = std::pow(frequency.x(), -4) - (options.end ? std::pow(options.end->x(), -4) : 0);
  constexpr double never = std::numeric_limits<double>::infinity();
  const double time = std::min(
      {span / rate, options.duration.value_or(never), options.orbits.value_or(never) * two_pi / start});
  const double orbits = time * start / two_pi;
  if (time / options.step > most_simulated_samples || orbits > most_simulated_orbits) {
    throw DomainError("The run would have about " + to_text(time / options.step, 2) + " samples and " +
                      to_text(orbits, 2) + " orbits, and the limits are " + to_text(most_simulated_samples) +
                      " and " + to_text(most_simulated_orbits) +
                      ": start at a higher frequency, or give a longer step or a duration");
  }
}

/// Both bodies about their centre of mass, with the noise. `separation` gives the vector from body 2 to
/// body 1.
template <class Point, class Separation>
Trajectory trajectory_of(const std::vector<Point>& orbit, const Separation& separation,
                         const SimulationOptions& options) {
  Trajectory trajectory;
  std::vector<double> phase;
  for (const Point& y : orbit) {
    const Vector3 r = separation(y);
    trajectory.body1.t.push_back(options.step * static_cast<double>(phase.size()));
    trajectory.body1.position.push_back(added({}, options.binary.mass2(), r));
    trajectory.body2.position.push_back(added({}, -options.binary.mass1(), r));
    phase.push_back(y[3]);
  }
  trajectory.body2.t = trajectory.body1.t;
  add_noise(trajectory, phase, options.noise);
  return trajectory;
}

template <class Point>
Trajectory trajectory_in_plane(const std::vector<Point>& orbit, const SimulationOptions& options) {
  return trajectory_of(
      orbit, [](const Point& y) { return Vector3{y[0] * std::cos(y[3]), y[0] * std::sin(y[3]), 0}; },
      options);
}

/// The factor on the (2,2) mode at each time that disturbs half its phase as the noise does the orbit's.
template <class Point>
std::vector<Complex> wave_noise(const std::vector<Point>& orbit, const SimulationOptions& options) {
  const auto [a, b] = trajectory_in_plane(orbit, options);
  std::vector<Complex> factors;
  for (std::size_t i = 0; i < orbit.size(); ++i) {
    const Complex disturbance = std::conj(in_plane(added(a.position[i], -1, b.position[i]))) *
                                std::polar(1 / orbit[i][0], orbit[i][3]);
    factors.push_back(disturbance * disturbance);
  }
  return factors;
}

/// Makes `run` this wave, which has no times yet.
inline void set_wave(Run& run, WaveModes modes, const SimulationOptions& options) {
  if (modes.mode(2).empty())
    throw DomainError("The binary plunges at once, and leaves no waveform: start it wider");
  std::vector<double> phase;
  for (const Complex& h : modes.mode(2)) {
    modes.t.push_back(options.step * static_cast<double>(phase.size()));
    phase.push_back(-std::arg(h));
  }
  unwrap(modes.t, phase);
  for (double& value : phase) value /= 2;
  run.motion = PhaseSeries{modes.t, std::move(phase)};
  run.modes = std::move(modes);
  run.from_waveform = true;
  run.wave_kind = options.waveform.value();
  run.extraction_radius = options.extraction_radius;
}

inline Run aligned_run(const SimulationOptions& options, const RadiatingDynamics& dynamics,
                       const OrbitState& start) {
  const PlanarMotion motion{dynamics, options.radiation_reaction};
  const auto orbit = integrate_orbit(options, motion, PhasePoint{start.r, start.p_r, start.L, 0});
  Run run;
  run.in_plane_spin = 0;
  if (!options.waveform) {
    run.motion = trajectory_in_plane(orbit, options);
    return run;
  }
  WaveModes modes;
  std::vector<Complex>& h = modes.mode(2) = waveform(options, motion, orbit, starting_frequency(options));
  const std::vector<Complex> noise = wave_noise(orbit, options);
  for (std::size_t i = 0; i < h.size(); ++i) h[i] *= noise[i];
  set_wave(run, std::move(modes), options);
  return run;
}

inline Run tilted_run(const SimulationOptions& options, const OrbitState& start) {
  const TiltedMotion motion(options);
  const auto orbit = integrate_orbit(options, motion, motion.start(start));
  Run run;
  SpinSeries& spins = run.spins.emplace();
  for (const TiltedPoint& y : orbit) {
    spins.t.push_back(options.step * static_cast<double>(spins.t.size()));
    spins.chi1.push_back(at_most_unit(Orientation(y).spin1));
    spins.chi2.push_back(at_most_unit(Orientation(y).spin2));
  }
  run.spin_vectors = SpinVectors{spins.chi1[0], spins.chi2[0]};
  run.in_plane_spin = std::abs(std::pow(options.binary.mass1(), 2) * in_plane(spins.chi1[0]) +
                               std::pow(options.binary.mass2(), 2) * in_plane(spins.chi2[0]));
  if (!options.waveform) {
    run.motion = trajectory_of(orbit, [&](const TiltedPoint& y) { return motion.separation(y); }, options);
    return run;
  }
  const Signals wave = tilted_waveform(options, motion, orbit, starting_frequency(options));
  const std::vector<Complex> noise = wave_noise(orbit, options);
  WaveModes modes;
  for (std::size_t i = 0; i < wave[0].size(); ++i) {
    FiveModes h = {wave[0][i], wave[1][i], wave[2][i], wave[3][i], wave[4][i]};
    const MovingFrame frame = Orientation(orbit[i]).frame;
    add_dominant_mode(h, (noise[i] - 1.0) * dominant_mode(h, frame), frame);
    for (std::size_t m = 0; m < h.size(); ++m) modes.by_m[m].push_back(h[m]);
  }
  set_wave(run, std::move(modes), options);
  return run;
}

}  // namespace detail

PERIASTRON_INLINE Run simulate(const SimulationOptions& options) {
  SimulationOptions used = options;
  const auto& tilted = options.tilted_binary;
  if (tilted) used.binary = tilted->aligned();
  detail::check_simulation(used);
  const Binary<>& binary = used.binary;
  const detail::RadiatingDynamics dynamics({binary, used.hamiltonian}, binary, used.flux, used.force);
  const detail::OrbitState start = detail::initial_state(used, dynamics);
  Run run = tilted && tilted->in_plane_chi1() + tilted->in_plane_chi2() > 0
                ? detail::tilted_run(used, start)
                : detail::aligned_run(used, dynamics, start);
  run.name = "simulation";
  run.total_mass = 1;
  run.mass_ratio = binary.mass_ratio();
  run.chi1 = binary.chi1();
  run.chi2 = binary.chi2();
  run.initial_data = options.initial_data;
  if (options.initial_data) {
    run.diagnostics.note(
        Code::simulated_coordinates,
        "The initial data were taken in the Hamiltonian's coordinates. Those of SpEC and of "
        "puncture codes differ, so there the same numbers give an e that differs by 0.1 or more.");
  }
  return detail::rendered(std::move(run));
}

}  // namespace periastron
