// Arithmetic on Vector3.
#pragma once

#include <cmath>
#include <complex>

#include "periastron/core/time_series.hpp"

namespace periastron::detail {

inline double dot(const Vector3& a, const Vector3& b) { return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]; }
inline Vector3 cross(const Vector3& a, const Vector3& b) {
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}
inline Vector3 scaled(const Vector3& a, double factor) {
  return {factor * a[0], factor * a[1], factor * a[2]};
}
/// a + factor b.
inline Vector3 added(const Vector3& a, double factor, const Vector3& b) {
  return {a[0] + factor * b[0], a[1] + factor * b[1], a[2] + factor * b[2]};
}
inline double length(const Vector3& v) { return std::sqrt(dot(v, v)); }
/// The unit vector along v, or z if v has no direction.
inline Vector3 direction_of(const Vector3& v) {
  const double size = length(v);
  return size > 0 && std::isfinite(size) ? scaled(v, 1 / size) : Vector3{0, 0, 1};
}
/// v, shortened to a length of 1 if it is longer. Rounding and averaging can take a spin past that.
inline Vector3 at_most_unit(const Vector3& v) { return length(v) > 1 ? direction_of(v) : v; }
/// x + i y.
inline std::complex<double> in_plane(const Vector3& v) { return {v[0], v[1]}; }

/// A frame whose z follows an axis, and which does not turn about it.
struct MovingFrame {
  Vector3 x = {1, 0, 0};
  Vector3 z = {0, 0, 1};

  Vector3 y() const { return cross(z, x); }
  Vector3 components(const Vector3& v) const { return {dot(v, x), dot(v, y()), dot(v, z)}; }

  /// Takes the shortest turn to the next axis, a unit vector.
  void follow(const Vector3& axis) {
    const double closeness = 1 + dot(z, axis);
    if (closeness > 1e-6) x = added(x, -dot(x, axis) / closeness, added(z, 1, axis));
    x = direction_of(added(x, -dot(x, axis), axis));
    z = axis;
  }
};

}  // namespace periastron::detail
