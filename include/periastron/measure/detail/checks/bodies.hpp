// What the two bodies' positions say of the masses: Kepler's law, and the ratio of their speeds.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <variant>
#include <vector>

#include "periastron/measure/detail/checks/chirp.hpp"
#include "periastron/measure/detail/signal/separation.hpp"

namespace periastron::detail::checks {

struct Kinematics {
  /// The median m Omega and r/m, over phase. A Newtonian orbit of any e has both at r = p, where Omega^2 r^3
  /// = m.
  double m_omega = 0;
  double separation = 0;
  /// |v2|/|v1|, which is m1/m2. Empty if the positions were made from their difference.
  std::optional<double> mass_ratio;
  /// The share by which the radial oscillation may have moved kepler_ratio().
  double error = 0;

  /// Omega^2 r^3/m, and what it would be in coordinates with r/m = 1/x + shift.
  double kepler_ratio() const { return m_omega * m_omega * std::pow(separation, 3); }
  double kepler_ratio(double shift) const { return std::pow(1 + shift * std::cbrt(m_omega * m_omega), 3); }
};

inline Vector3 difference(const Vector3& a, const Vector3& b) {
  return {a[0] - b[0], a[1] - b[1], a[2] - b[2]};
}

inline Vector3 position_at(const Track& track, double time) {
  const auto next = std::lower_bound(track.t.begin(), track.t.end(), time) - track.t.begin();
  const IndexRange stencil = stencil_around(static_cast<std::size_t>(next), 4, {0, track.t.size()});
  Vector3 position{};
  for (std::size_t j = stencil.begin; j < stencil.end; ++j) {
    const double weight = lagrange_weight(track.t, stencil, j, time);
    for (std::size_t axis = 0; axis < 3; ++axis) position[axis] += weight * track.position[j][axis];
  }
  return position;
}

/// Empty unless the run has positions. Medians keep out stray samples, and a drift of the centre of mass.
inline std::optional<Kinematics> measured_kinematics(const Run& run, const Inspiral& inspiral) {
  const auto* const trajectory = std::get_if<Trajectory>(&run.motion);
  if (trajectory == nullptr) return std::nullopt;
  const IndexRange stretch = longest_stretch(inspiral.phase);
  std::vector<double> omegas, separations, shares;
  Vector3 last_body1{}, last_r{};
  for (std::size_t i = stretch.begin;
       i < stretch.end && inspiral.phase[i] < inspiral.phase[stretch.begin] + body_orbits * two_pi; ++i) {
    const double time = inspiral.frequency.t[i] * inspiral.total_mass;
    const Vector3 body1 = position_at(trajectory->body1, time);
    const Vector3 r = difference(body1, position_at(trajectory->body2, time));
    // Body 1 makes the share m2/m of each step of the separation.
    const Vector3 step = difference(r, last_r);
    const double share = dot(difference(body1, last_body1), step) / dot(step, step);
    if (i > stretch.begin && std::isfinite(share)) {
      omegas.push_back(inspiral.frequency.omega[i]);
      separations.push_back(std::sqrt(dot(r, r)) / inspiral.total_mass);
      shares.push_back(share);
    }
    last_body1 = body1;
    last_r = r;
  }
  if (shares.empty()) return std::nullopt;
  Kinematics bodies{median(omegas), median(separations), {}};
  std::vector<double> ratios;
  ratios.reserve(omegas.size());
  for (std::size_t i = 0; i < omegas.size(); ++i)
    ratios.push_back(Kinematics{omegas[i], separations[i], {}}.kepler_ratio());
  const double low = quantile(ratios, 0.05), high = quantile(ratios, 0.95);
  bodies.error = kepler_swing_share * (high - low) / (high + low) + least_kepler_error;
  // A separation alone is stored as one body at rest, or as two exactly opposite.
  constexpr double exact = 1e-12;
  const double share = median(shares);
  if (share > exact && share < 1 - exact && std::abs(share - 0.5) > exact)
    bodies.mass_ratio = (1 - share) / share;
  return bodies;
}

}  // namespace periastron::detail::checks
