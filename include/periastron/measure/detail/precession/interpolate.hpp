// A series, or the plane, between its samples.
#pragma once

#include <algorithm>
#include <cmath>
#include <complex>
#include <cstddef>
#include <vector>

#include "periastron/core/detail/interpolation.hpp"
#include "periastron/core/detail/vectors.hpp"
#include "periastron/measure/orbital_plane.hpp"

namespace periastron::detail::precession {

/// Calls `add(j, weight)` for the six samples that interpolate a series at a time. Beyond its ends, a series
/// keeps its last value.
template <class Add>
void interpolate(const std::vector<double>& t, double time, const Add& add) {
  time = std::clamp(time, t.front(), t.back());
  const auto next = static_cast<std::size_t>(std::lower_bound(t.begin(), t.end(), time) - t.begin());
  const IndexRange stencil = stencil_around(next, 6, {0, t.size()});
  for (std::size_t j = stencil.begin; j < stencil.end; ++j) add(j, lagrange_weight(t, stencil, j, time));
}

inline Vector3 vector_at(const std::vector<double>& t, const std::vector<Vector3>& values, double time) {
  Vector3 sum{};
  interpolate(t, time, [&](std::size_t j, double weight) { sum = added(sum, weight, values[j]); });
  return sum;
}

struct Between {
  const PlaneSample &before, &after;
  double share;  ///< Of the way from the one to the other, from 0 to 1.
};

/// The two samples between which a member that rises has this value.
inline Between between(const std::vector<PlaneSample>& plane, double value,
                       double PlaneSample::* member = &PlaneSample::t) {
  const auto after = std::partition_point(plane.begin() + 1, plane.end() - 1,
                                          [&](const PlaneSample& s) { return s.*member < value; });
  const double first = after[-1].*member, second = after[0].*member;
  return {after[-1], after[0], second > first ? std::clamp((value - first) / (second - first), 0.0, 1.0) : 0};
}

/// x + i y of (m1 chi1 + m2 chi2)/m, up to a turn of 90 degrees, as the axis's motion shows it. At leading
/// order that is x^(3/2) times the sum of (3 + X) X chi/2 over the bodies' mass fractions X.
inline std::complex<double> spin_by_motion(const PlaneSample& sample) {
  constexpr double usual_coupling = 1.85;  // (3 + X)/2 lies between 1.75 and 2 for the heavier body.
  return sample.turning / (usual_coupling * sample.m_omega);
}

}  // namespace periastron::detail::precession
