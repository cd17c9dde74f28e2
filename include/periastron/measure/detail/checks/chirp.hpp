// How fast an inspiral's frequency rises, and how fast it should. Neither depends on K.
//
// By the quadrupole formula, dOmega/dt = (96/5) nu x^(5/2) Omega^2. So (m Omega)^(-5/3) falls by 32 nu for
// each radian of orbital phase. That fall over 32 is the "rate" here: nu, times factors near 1.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <optional>
#include <vector>

#include "periastron/core/detail/angles.hpp"
#include "periastron/core/detail/interpolation.hpp"
#include "periastron/core/detail/statistics.hpp"
#include "periastron/core/run.hpp"
#include "periastron/measure/detail/checks/constants.hpp"
#include "periastron/measure/detail/signal/cycles.hpp"
#include "periastron/measure/inspiral.hpp"
#include "periastron/theory/detail/radiation.hpp"
#include "periastron/theory/eob.hpp"

namespace periastron::detail::checks {

/// A way to misread a run: its phase is `phase` times the orbit's, and its mass is `mass` times that in use.
struct Misreading {
  double phase = 1;
  double mass = 1;
};

struct Chirp {
  double early = 0;  ///< The mean m Omega at the start of the stretch that was used.
  double late = 0;   ///< That at its end.
  double rate = 0;
  double error = 0;   ///< A bound on what the radial oscillation adds to the rate.
  double e = 0;       ///< Roughly, in the middle of the stretch.
  double orbits = 0;  ///< In the run, between gaps.

  /// What would have been found without the mistake.
  Chirp without(const Misreading& mistake) const {
    const double scale = mistake.mass / mistake.phase;
    const double factor = mistake.phase * std::pow(scale, -5.0 / 3);
    return {early * scale, late * scale, rate * factor, error * factor, e, orbits / mistake.phase};
  }
};

/// The samples of the stretch that has the most orbits, and no step of a quarter orbit.
inline IndexRange longest_stretch(const std::vector<double>& phase) {
  IndexRange longest{0, 1};
  for (std::size_t begin = 0, i = 1; i < phase.size(); ++i) {
    if (phase[i] - phase[i - 1] > two_pi / 4) begin = i;
    if (phase[i] - phase[begin] > phase[longest.end - 1] - phase[longest.begin]) longest = {begin, i + 1};
  }
  return longest;
}

struct SmoothedOrbit {
  double m_omega;
  double e;
};

/// Under the kernel (1 - u^2)^3, with u = (phase - centre)/reach. The mean frequency is phase over time, and
/// ln Omega scatters about its trend by sqrt(2) e.
inline SmoothedOrbit smoothed_orbit(const Inspiral& inspiral, double centre, double reach) {
  const std::vector<double>& phase = inspiral.phase;
  LineFit trend;
  double weights = 0, time = 0, squares = 0, spread = 0;
  for (std::size_t i = 1; i + 1 < phase.size() && phase[i] < centre + reach; ++i) {
    const double u = (phase[i] - centre) / reach;
    if (u <= -1) continue;
    const double weight = std::pow(1 - u * u, 3) * (phase[i + 1] - phase[i - 1]);
    const double log_omega = std::log(inspiral.frequency.omega[i]);
    trend.add(u, log_omega, weight);
    weights += weight;
    time += weight / inspiral.frequency.omega[i];
    squares += weight * log_omega * log_omega;
    spread += weight * u * u;
  }
  const double variance =
      (squares - std::pow(trend.slope(), 2) * spread) / weights - std::pow(trend.mean_y(), 2);
  return {weights / time, std::sqrt(std::max(variance, 0.0) / 2)};
}

/// From the radial cycles of an eccentric run, whose mean frequencies hold no oscillation at all. Its e is
/// that of an ellipse with the first cycle's swing.
inline Chirp chirp_of_cycles(const std::vector<RadialCycle>& cycles, double orbits) {
  const double early = mean_frequency(cycles.front());
  std::size_t last = 0;
  double apart = 0;
  do {
    apart += two_pi * (cycles[last].K + cycles[last + 1].K) / 2;
    ++last;
  } while (last + 1 < cycles.size() && mean_frequency(cycles[last + 1]) < cycles_rise * early);
  const double late = mean_frequency(cycles[last]), y_early = std::pow(early, -5.0 / 3);
  const double doubt = std::abs(cycles.front().K_shift) + std::abs(cycles[last].K_shift) + least_mean_error;
  return {early,
          late,
          (y_early - std::pow(late, -5.0 / 3)) / (32 * apart),
          5 * doubt * y_early / (32 * apart),
          std::tanh(swing_of(cycles.front()) / 4),
          orbits};
}

/// Empty if no two orbits are free of gaps.
inline std::optional<Chirp> measured_chirp(const Inspiral& inspiral) {
  if (inspiral.phase.empty()) return std::nullopt;
  const IndexRange stretch = longest_stretch(inspiral.phase);
  const double first = inspiral.phase[stretch.begin];
  const double span = inspiral.phase[stretch.end - 1] - first;
  if (span < 2 * two_pi) return std::nullopt;
  if (inspiral.cycles.size() > 1 && is_very_eccentric(inspiral.cycles))
    return chirp_of_cycles(inspiral.cycles, span / two_pi);
  const double reach = std::min(smoothing_orbits * two_pi, span / 3);
  const double apart = std::max(chirp_span * (span - 2 * reach), std::min(reach, span - 2 * reach));
  const SmoothedOrbit early = smoothed_orbit(inspiral, first + reach, reach);
  const SmoothedOrbit late = smoothed_orbit(inspiral, first + reach + apart, reach);

  const double y_early = std::pow(early.m_omega, -5.0 / 3);
  const double y_late = std::pow(late.m_omega, -5.0 / 3);
  // The kernel's Fourier transform is 105 j_3(z)/z^3, whose envelope is 105/z^4.
  const double least_W =
      1 - steepest_W * std::pow(early.m_omega, 2.0 / 3) / std::max(1 - 2 * early.e * early.e, 0.1);
  const double K = std::max(slowest_K, 1 / std::sqrt(std::max(least_W, 1.0 / 16)));
  const double passed = std::min(1.0, 105 / std::pow(reach / K, 4));
  const double leak =
      5.0 / 3 * (passed * 2 * (early.e * y_early + late.e * y_late) + least_mean_error * y_early);
  return Chirp{early.m_omega,
               late.m_omega,
               (y_early - y_late) / (32 * apart),
               leak / (32 * apart),
               std::sqrt((early.e * early.e + late.e * late.e) / 2),
               span / two_pi};
}

/// How much faster an eccentric orbit's frequency rises.
inline double peters_factor(double e) { return chirp_enhancement(std::min(e, largest_e)); }

/// The rate of a circular orbit over the same frequencies, by two fluxes.
struct CircularRate {
  double post_newtonian;
  double quadrupole;
};

/// From dL/dt = -flux/Omega, with the effective-one-body L(Omega). Huge past the last stable orbit.
inline CircularRate circular_rate(const Binary<>& binary, const Chirp& chirp) {
  const Eob<> eob(binary);
  const FluxSeries flux(binary);
  const auto L = [&](double m_omega) {
    return eob.circular_orbit(Frequency<>::from_m_omega(m_omega)).angular_momentum;
  };
  // The phase spent at each frequency, over its Newtonian value, is averaged by Simpson's rule.
  constexpr std::array<double, 3> weights = {1.0 / 6, 4.0 / 6, 1.0 / 6};
  constexpr double step = 1e-4;
  const double middle =
      std::pow((std::pow(chirp.early, -5.0 / 3) + std::pow(chirp.late, -5.0 / 3)) / 2, -0.6);
  const std::array<double, 3> places = {chirp.early, middle, chirp.late};
  CircularRate slowness{1e-9, 1e-9};
  try {
    for (std::size_t i = 0; i < 3; ++i) {
      const double slope = 3 * std::cbrt(places[i]) * (L(places[i]) - L(places[i] * (1 + step))) / step;
      if (slope <= 0) break;
      slowness.post_newtonian += weights[i] * slope / flux(std::cbrt(places[i] * places[i]));
      slowness.quadrupole += weights[i] * slope;
    }
  } catch (const DomainError&) {  // NOLINT(bugprone-empty-catch): no time is spent where there is no orbit.
  }
  const double nu = binary.symmetric_mass_ratio();
  return {nu / slowness.post_newtonian, nu / slowness.quadrupole};
}

/// The rate that general relativity gives, as well as it is known here.
inline double expected_rate(const Binary<>& binary, const Chirp& chirp) {
  return circular_rate(binary, chirp).post_newtonian * peters_factor(usual_e_factor * chirp.e);
}

/// The stated binary, with this spin wherever none is stated. Without q it has equal masses, which chirp
/// fastest.
inline Binary<> with_spin(const StatedBinary& stated, double chi) {
  return Binary<>::from_mass_ratio(stated.mass_ratio.value_or(1), stated.chi1.value_or(chi),
                                   stated.chi2.value_or(chi));
}

/// The measured rate over the nearest that the stated binary allows: 1 if it is allowed. The bounds take in
/// both fluxes, so the series' whole correction to the quadrupole formula counts as uncertain.
inline double chirp_excess(const StatedBinary& stated, const Chirp& chirp) {
  const CircularRate fast = circular_rate(with_spin(stated, -extreme_spin), chirp);
  const double most = std::max(fast.post_newtonian, fast.quadrupole) * (1 + flux_error) *
                      peters_factor(most_e_factor * chirp.e);
  if (chirp.rate - chirp.error > most) return (chirp.rate - chirp.error) / most;
  if (!stated.mass_ratio) return 1;
  const CircularRate slow =
      stated.chi1 && stated.chi2 ? fast : circular_rate(with_spin(stated, extreme_spin), chirp);
  const double growth = 96.0 / 5 * chirp.rate * std::pow(chirp.late, 5.0 / 3);  // (dOmega/dt)/Omega^2.
  const double least = std::min(slow.post_newtonian, slow.quadrupole) * (1 - flux_error) *
                       peters_factor(least_e_factor * chirp.e) / (1 + std::pow(growth / lagging_growth, 2));
  return std::clamp((chirp.rate + chirp.error) / least, 0.0, 1.0);
}

}  // namespace periastron::detail::checks
