// Two bodies' tracks -> their separation -> the angle that it sweeps.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include "periastron/core/detail/interpolation.hpp"
#include "periastron/core/detail/unwrap.hpp"
#include "periastron/core/detail/vectors.hpp"
#include "periastron/core/time_series.hpp"
#include "periastron/measure/detail/signal/series.hpp"

namespace periastron::detail {

inline void require_series(const Trajectory& trajectory) {
  require_series("body 1", trajectory.body1.t, trajectory.body1.position);
  require_series("body 2", trajectory.body2.t, trajectory.body2.position);
}

/// The vector between the bodies, up to its sign. If their times differ, the track with more samples is
/// interpolated to the other's times, but never into a hole or beyond its ends.
inline Track separation(const Trajectory& trajectory) {
  const bool first_is_denser = trajectory.body1.t.size() > trajectory.body2.t.size();
  const Track& dense = first_is_denser ? trajectory.body1 : trajectory.body2;
  const Track& sparse = first_is_denser ? trajectory.body2 : trajectory.body1;

  Track result;
  result.t.reserve(sparse.t.size());
  result.position.reserve(sparse.t.size());
  std::size_t next = 0;
  for (std::size_t i = 0; i < sparse.t.size(); ++i) {
    const double time = sparse.t[i];
    while (next < dense.t.size() && dense.t[next] < time) ++next;
    if (next == dense.t.size()) break;
    Vector3 r = sparse.position[i];
    const auto subtract = [&](std::size_t j, double weight) {
      for (std::size_t axis = 0; axis < 3; ++axis) r[axis] -= weight * dense.position[j][axis];
    };
    if (dense.t[next] == time) {
      subtract(next, 1);
    } else if (next == 0 || is_hole(dense.t, next)) {
      continue;
    } else {
      const IndexRange stencil = stencil_around(next, 6, {0, dense.t.size()});
      for (std::size_t j = stencil.begin; j < stencil.end; ++j) {
        subtract(j, lagrange_weight(dense.t, stencil, j, time));
      }
    }
    result.t.push_back(time);
    result.position.push_back(r);
  }
  return result;
}

/// The orbit over an arc of about an eighth of a turn.
struct Arc {
  double t = 0;
  Vector3 normal{};
  double radius = 0;
};

struct SweptAngle {
  /// Good modulo 2 pi across a long step. Its derivative is |r x v|/r^2.
  std::vector<double> phase;
  std::vector<Arc> arcs;
};

/// Whether the arcs' plane changes by more than their noise would explain, within four orbits.
inline bool plane_turns(const std::vector<Arc>& arcs) {
  constexpr double least_angle = 0.005;
  const std::size_t apart = std::min<std::size_t>(32, arcs.size() / 2);
  std::size_t turned = 0;
  for (std::size_t i = apart; i < arcs.size(); ++i)
    turned += length(cross(arcs[i - apart].normal, arcs[i].normal)) > least_angle;
  return apart > 2 && 2 * turned > arcs.size() - apart;
}

/// The angle again, with each step taken in the plane of a short chord about it. An axis that leaps from arc
/// to arc puts a sawtooth of up to 1e-4 into the frequency of a precessing orbit.
inline std::vector<double> angle_about_moving_axis(const std::vector<Vector3>& r,
                                                   const std::vector<double>& rough) {
  constexpr double chord = 0.1;  // Radians. Long enough that noise hardly tilts it.
  std::vector<double> phase(r.size(), 0);
  for (std::size_t i = 1, reach = 0; i < r.size(); ++i) {
    const std::size_t room = std::min(i - 1, r.size() - 1 - i);
    const auto span = [&](std::size_t k) { return std::abs(rough[i + k] - rough[i - 1 - k]); };
    for (reach = std::min(reach, room); reach < room && span(reach) < chord;) ++reach;
    while (reach > 0 && span(reach - 1) >= chord) --reach;
    double step = rough[i] - rough[i - 1];
    // A chord across a gap fixes no plane.
    if (span(reach) < two_pi / 4 && span(reach) >= chord) {
      const Vector3 axis = scaled(direction_of(cross(r[i - 1 - reach], r[i + reach])),
                                  rough[i + reach] > rough[i - 1 - reach] ? 1 : -1);
      step = std::atan2(dot(axis, cross(r[i - 1], r[i])),
                        dot(r[i - 1], r[i]) - dot(r[i - 1], axis) * dot(r[i], axis));
    }
    phase[i] = phase[i - 1] + step;
  }
  return phase;
}

/// Each arc's angles are taken in its own plane. That follows a plane that is tilted or moves, and noise
/// across the plane does not add up as it would in the length of the path.
inline SweptAngle swept_angle(const Track& separation) {
  const std::vector<Vector3>& r = separation.position;
  SweptAngle result;
  result.phase.assign(r.size(), 0);
  Vector3 normal{};
  for (std::size_t first = 0; first + 1 < r.size();) {
    const double radius_squared = dot(r[first], r[first]);
    std::size_t last = first + 1;
    for (; last + 1 < r.size(); ++last) {
      const double along = dot(r[first], r[last]);
      if (along <= 0 || 2 * along * along < radius_squared * dot(r[last], r[last])) break;
    }
    // Nearly parallel ends fix no plane, and the last one stays.
    const Vector3 area = cross(r[first], r[last]);
    const double size = std::sqrt(dot(area, area));
    const double least_sine = result.arcs.empty() ? 1e-6 : 0.3;
    if (size > least_sine * std::sqrt(radius_squared * dot(r[last], r[last]))) {
      normal = scaled(area, (dot(area, normal) < 0 ? -1 : 1) / size);
      result.arcs.push_back({separation.t[first], normal, std::sqrt(radius_squared)});
    }
    const Vector3 y_axis = cross(normal, r[first]);
    const Vector3 x_axis = cross(y_axis, normal);
    for (std::size_t i = first + 1; i <= last; ++i) {
      result.phase[i] = result.phase[first] + std::atan2(dot(r[i], y_axis), dot(r[i], x_axis));
    }
    first = last;
  }
  if (plane_turns(result.arcs)) result.phase = angle_about_moving_axis(r, result.phase);
  return result;
}

}  // namespace periastron::detail
