// What a precessing run adds to a measured point: the spins of that moment, the precession frequency, and the
// errors that the spins in the plane cause.
#pragma once

#include <algorithm>
#include <cmath>
#include <complex>
#include <optional>
#include <vector>

#include "periastron/measure/detail/precession/interpolate.hpp"
#include "periastron/measure/measure.hpp"
#include "periastron/theory/tilted_binary.hpp"

namespace periastron::detail::precession {

/// The run's binary with the mean of its spins along the axis, if they are known.
inline std::optional<Binary<>> aligned_part(const Run& run, const std::vector<PlaneSample>& plane) {
  if (!run.mass_ratio) return std::nullopt;
  if (plane.empty() || !plane.front().spins) {
    if (!run.chi1 || !run.chi2) return std::nullopt;
    return Binary<>::from_mass_ratio(*run.mass_ratio, *run.chi1, *run.chi2);
  }
  double heavy = 0, light = 0;
  for (const PlaneSample& sample : plane) {
    heavy += sample.spins.value().chi1[2] / static_cast<double>(plane.size());
    light += sample.spins.value().chi2[2] / static_cast<double>(plane.size());
  }
  return Binary<>::from_mass_ratio(std::max(*run.mass_ratio, 1 / *run.mass_ratio),
                                   std::clamp(heavy, -1.0, 1.0), std::clamp(light, -1.0, 1.0));
}

/// When a signal has this mean frequency, in units of m.
inline double time_at(const Analysis& signal, double m_omega) {
  const auto frequency = Frequency<>::from_m_omega(m_omega);
  if (signal.fit && signal.fit->curve && signal.fit->curve->covers(frequency))
    return signal.fit->curve->at(frequency).t;
  const auto [before, after, share] = between(signal.inspiral.plane, m_omega, &PlaneSample::m_omega);
  return before.t + share * (after.t - before.t);
}

/// The plane at a time between its samples.
inline PlaneSample plane_at(const std::vector<PlaneSample>& plane, double t) {
  const auto [before, after, share] = between(plane, t);
  const auto mean = [share = share](const auto& a, const auto& b) { return a + share * (b - a); };
  PlaneSample sample{t, mean(before.phase, after.phase), mean(before.m_omega, after.m_omega)};
  if (before.precession && after.precession) {
    sample.precession = Estimate{mean(before.precession->value, after.precession->value),
                                 mean(before.precession->error, after.precession->error)};
  }
  if (before.spins) sample.spins.emplace();
  std::vector<double> times(plane.size());
  std::transform(plane.begin(), plane.end(), times.begin(), [](const PlaneSample& s) { return s.t; });
  interpolate(times, t, [&](std::size_t j, double weight) {
    sample.turning += weight * plane[j].turning;
    if (!sample.spins) return;
    sample.spins->chi1 = added(sample.spins->chi1, weight, plane[j].spins.value().chi1);
    sample.spins->chi2 = added(sample.spins->chi2, weight, plane[j].spins.value().chi2);
  });
  return sample;
}

/// The corrections are those of the aligned binary. The spin in the plane adds a term to W, which changes
/// them.
inline void allow_for_spin_in_plane(MeasuredPoint& point, double chi_in_plane) {
  // The correction for radiation grows as K^6 to K^8, and the one for eccentricity more slowly.
  constexpr double power_of_W = 4;
  const auto frequency = Frequency<>::from_m_omega(point.m_omega);
  const double K = point.K.value().value, added_W = in_plane_W(chi_in_plane, frequency);
  // The term's own growth with e. Its next order, and the kind of e, may change that by as much again.
  const double by_e = -K * K * K / 2 * (in_plane_W(chi_in_plane, frequency, point.e.value()) - added_W);
  Estimate &eccentricity = point.eccentricity_correction.value(),
           &radiation = point.radiation_correction.value();
  const double share = power_of_W * added_W * K * K;
  const double of_eccentricity = std::hypot(by_e, share * eccentricity.value),
               of_radiation = share * radiation.value;
  eccentricity = {eccentricity.value + by_e, std::hypot(eccentricity.error, of_eccentricity)};
  radiation.error = std::hypot(radiation.error, of_radiation);
  Estimate& conservative = point.K_conservative.value();
  conservative = {conservative.value - by_e, std::hypot(conservative.error, of_eccentricity, of_radiation)};
}

/// For a point of this signal that has a K.
inline void describe_precession(MeasuredPoint& point, const Analysis& signal) {
  const PlaneSample plane = plane_at(signal.inspiral.plane, time_at(signal, point.m_omega));
  if (plane.precession)
    point.m_omega_precession =
        Estimate{plane.precession->value * point.m_omega, plane.precession->error * point.m_omega};
  if (plane.spins && signal.aligned_part) {
    point.binary = TiltedBinary::from_mass_ratio(
        signal.aligned_part->mass_ratio(), at_most_unit(plane.spins->chi1), at_most_unit(plane.spins->chi2));
    point.chi_in_plane = point.binary->in_plane_chi_0();
  }
  if (point.K_conservative)
    allow_for_spin_in_plane(point, point.chi_in_plane.value_or(std::abs(spin_by_motion(plane))));
}

/// The plane itself is a convention at 3PN. Another centre for a spinning body, or the spin term of the mass
/// quadrupole, tilts it by about nu |chi1 + chi2| x^(3/2), with the spins' parts in the plane. That changes
/// Omega, and so K, by the tilt times the axis's turning. All of a run's signals share this error.
inline void add_error_of_plane(MeasuredPoint& point, const Analysis& signal) {
  const PlaneSample plane = plane_at(signal.inspiral.plane, time_at(signal, point.m_omega));
  const Binary<>& binary = signal.aligned_part.value();
  const double spins = plane.spins ? std::abs(in_plane(plane.spins->chi1) + in_plane(plane.spins->chi2))
                                   : std::abs(spin_by_motion(plane)) / binary.mass1();
  const double w = std::abs(plane.turning), x = Frequency<>::from_m_omega(point.m_omega).x();
  // The lean of a wave's axis changes K by the share w^2, and the tail adds about x to that.
  const double error =
      point.K.value().value * w *
      std::hypot(binary.symmetric_mass_ratio() * spins * point.m_omega, signal.reading.wave ? x * w : 0);
  for (Estimate* estimate : {&point.gauge_correction.value(), &point.K_conservative.value()})
    estimate->error = std::hypot(estimate->error, error);
}

}  // namespace periastron::detail::precession
