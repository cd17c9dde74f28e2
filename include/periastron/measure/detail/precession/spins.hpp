// The spins of a precessing run at each moment: its own in time, or else evolved from one moment.
#pragma once

#include <algorithm>
#include <cmath>
#include <complex>
#include <cstddef>
#include <string>
#include <utility>
#include <vector>

#include "periastron/core/run.hpp"
#include "periastron/measure/detail/precession/constants.hpp"
#include "periastron/measure/detail/precession/interpolate.hpp"
#include "periastron/measure/detail/signal/series.hpp"
#include "periastron/measure/inspiral.hpp"
#include "periastron/theory/precession.hpp"

namespace periastron::detail::precession {

/// The run's spins in time, if they cover its first `nodes` nodes without a gap. Otherwise null.
inline const SpinSeries* spins_in_time(const Run& run, Inspiral& inspiral, std::size_t nodes) {
  if (!run.spins) return nullptr;
  require_series("the spin of body 1", run.spins->t, run.spins->chi1);
  require_series("the spin of body 2", run.spins->t, run.spins->chi2);
  const std::vector<double>& t = run.spins->t;
  for (std::size_t i = 0; i < nodes; ++i) {
    const double time = inspiral.frequency.t[i] * inspiral.total_mass;
    const double reach = rule::spin_gap_orbits * two_pi / inspiral.frequency.omega[i] * inspiral.total_mass;
    const auto near = std::lower_bound(t.begin(), t.end(), time - reach);
    if (near != t.end() && *near < time + reach) continue;
    inspiral.diagnostics.note(Code::metadata_not_used, "The spins in time have no value near t = " +
                                                           to_text(time) + ", so they are not used.");
    return nullptr;
  }
  return &*run.spins;
}

/// Gives each sample the spins that the precession equations reach from `spins` at the time `from`, along the
/// run's own frequencies.
inline void evolve_spins(std::vector<PlaneSample>& plane, double mass_ratio, const SpinVectors& spins,
                         double from) {
  const PlaneSample &first = plane.front(), &later = plane[std::min<std::size_t>(4, plane.size() - 1)];
  const auto m_omega = [&](double t) {
    // Before the first sample, Omega^(-8/3) is linear in time, as in a leading-order inspiral.
    const double fall = std::max(0.0, 1 - std::pow(first.m_omega / later.m_omega, 8.0 / 3));
    if (t < first.t)
      return first.m_omega * std::pow(1 + fall * (first.t - t) / (later.t - first.t), -3.0 / 8);
    const auto [before, after, share] = between(plane, t);
    return before.m_omega + share * (after.m_omega - before.m_omega);
  };
  const Precession precession(mass_ratio);
  SpinState state = precession.evolve({{0, 0, 1}, spins.chi1, spins.chi2}, from, first.t, m_omega);
  MovingFrame frame;
  double t = first.t;
  for (PlaneSample& sample : plane) {
    state = precession.evolve(state, std::exchange(t, sample.t), sample.t, m_omega);
    frame.follow(direction_of(state.axis));
    sample.spins = SpinVectors{frame.components(state.spin1), frame.components(state.spin2)};
  }
}

/// How far the axis's motion is from what the samples' spins would cause, over the most that they could
/// cause. Evolved spins are in a frame of their own, so for them only the speeds are compared.
inline double misfit_of_spins(const std::vector<PlaneSample>& plane, double mass_ratio, bool speeds_only) {
  const Precession precession(mass_ratio);
  double misfit = 0, scale = 0;
  for (const PlaneSample& sample : plane) {
    const auto turning = [&](const Vector3& chi1, const Vector3& chi2) {
      return in_plane(
                 precession.rates({{0, 0, 1}, chi1, chi2}, Frequency<>::from_m_omega(sample.m_omega)).axis) /
             sample.m_omega;
    };
    const auto& [chi1, chi2] = sample.spins.value();
    const std::complex<double> expected = turning(chi1, chi2);
    misfit +=
        std::abs(speeds_only ? std::abs(sample.turning) - std::abs(expected) : sample.turning - expected);
    scale += std::abs(turning(chi1, {})) + std::abs(turning({}, chi2)) + 2 * rule::least_turning;
  }
  return misfit / scale;
}

/// The time at which Run::spin_vectors hold, in the run's unit.
inline double time_of_spin_vectors(const Run& run) {
  const std::vector<double>& t = run.motion.index() == 0   ? std::get<Trajectory>(run.motion).body1.t
                                 : run.motion.index() == 1 ? std::get<PhaseSeries>(run.motion).t
                                                           : std::get<FrequencySeries>(run.motion).t;
  // A reference time beyond the data's end is on another clock.
  return run.reference_time && *run.reference_time < t.back() ? *run.reference_time : t.front();
}

/// Keeps the samples' spins if they are those that move the plane, and else evolves the run's. The heavier
/// body's then come first.
inline void settle_spins(Inspiral& inspiral, const Run& run) {
  std::vector<PlaneSample>& plane = inspiral.plane;
  const auto are_amiss = [&](bool speeds_only) {
    return plane.front().has_axis() &&
           misfit_of_spins(plane, *run.mass_ratio, speeds_only) > rule::largest_spin_misfit;
  };
  const bool are_own = plane.front().spins && run.mass_ratio && !are_amiss(false);
  if (!are_own && plane.front().spins && run.mass_ratio) {
    inspiral.diagnostics.add(
        {Code::spins_against_plane,
         run.spin_vectors ? Severity::note : Severity::warning,
         "The spins in time would move the plane otherwise than it moves, so they are not used.",
         {},
         "Check q, the bodies' order, and that the spins have the frame and the times of the orbit."});
  }
  if (are_own) {
    inspiral.diagnostics.note(Code::binary_read,
                              "Each row has the run's own spins of that moment, averaged over an orbit.");
  } else if (run.spin_vectors && run.mass_ratio) {
    const double time = time_of_spin_vectors(run);
    evolve_spins(plane, *run.mass_ratio, *run.spin_vectors, time / inspiral.total_mass);
    inspiral.diagnostics.note(
        Code::binary_assumed,
        "Each row's spins are evolved by the precession equations, from those at t = " + to_text(time) + ".");
    if (are_amiss(true)) {
      inspiral.diagnostics.warn(Code::spins_against_plane,
                                "The stated spins would move the plane at another speed than it has.", {},
                                "Check q and the spins, whose z must lie along the orbit's axis.");
    }
  } else {
    for (PlaneSample& sample : plane) sample.spins.reset();
  }
  for (PlaneSample& sample : plane) {
    if (sample.spins && run.mass_ratio < 1.0) std::swap(sample.spins->chi1, sample.spins->chi2);
  }
}

}  // namespace periastron::detail::precession
