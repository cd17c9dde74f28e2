// How far the orbital plane moves.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <string>
#include <vector>

#include "periastron/measure/detail/signal/separation.hpp"

namespace periastron::detail {

/// The usual angle, in radians, between the orbital plane and its mean.
inline double plane_wobble(const std::vector<Arc>& arcs) {
  if (arcs.empty()) return 0;
  Vector3 mean{};
  for (const Arc& arc : arcs) {
    for (std::size_t axis = 0; axis < 3; ++axis) mean[axis] += arc.normal[axis];
  }
  std::vector<double> angles;
  angles.reserve(arcs.size());
  for (const Arc& arc : arcs) {
    const Vector3 sine = cross(arc.normal, mean);
    angles.push_back(std::atan2(std::sqrt(dot(sine, sine)), dot(arc.normal, mean)));
  }
  return quantile(angles, 0.75);
}

}  // namespace periastron::detail
