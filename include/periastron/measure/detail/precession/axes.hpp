// The orbit's axis at each of an inspiral's nodes, from the positions or from the l = 2 modes.
#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "periastron/measure/detail/checks/wave_axis.hpp"
#include "periastron/measure/detail/precession/interpolate.hpp"
#include "periastron/measure/detail/signal/separation.hpp"
#include "periastron/measure/inspiral.hpp"

namespace periastron::detail::precession {

/// The direction of r x v at the nodes.
inline std::vector<Vector3> orbit_axes(const Trajectory& trajectory, const Inspiral& inspiral) {
  const Track r = separation(trajectory);
  const std::vector<double>& t = inspiral.frequency.t;
  std::array<std::vector<double>, 3> along;
  for (const double time : t) {
    const Vector3 n = direction_of(vector_at(r.t, r.position, time * inspiral.total_mass));
    for (std::size_t k = 0; k < 3; ++k) along[k].push_back(n[k]);
  }
  std::vector<Vector3> axes;
  for (IndexRange piece; piece.begin < t.size(); piece.begin = piece.end) {
    const auto is_gap = [&](std::size_t i) { return inspiral.phase[i] - inspiral.phase[i - 1] > two_pi / 4; };
    for (piece.end = piece.begin + 1; piece.end < t.size() && !is_gap(piece.end);) ++piece.end;
    for (std::size_t i = piece.begin; i < piece.end; ++i) {
      const auto rate = [&](std::size_t k) {
        return stencil_derivative(t, along[k], stencil_around(i, 7, piece), i);
      };
      const Vector3 axis = cross({along[0][i], along[1][i], along[2][i]}, {rate(0), rate(1), rate(2)});
      axes.push_back(piece.size() > 1 || axes.empty() ? direction_of(axis) : axes.back());
    }
  }
  return axes;
}

/// The axis about which the wave turns, in the sense of the orbit.
inline std::vector<Vector3> wave_axes(const WaveModes& modes, const Inspiral& inspiral) {
  std::vector<Vector3> axes;
  Vector3 axis = checks::any_axis;
  checks::RealTensor before{};
  double sense = 0;
  for (const double time : inspiral.frequency.t) {
    checks::WaveTensor Q{};
    interpolate(modes.t, time * inspiral.total_mass, [&](std::size_t sample, double weight) {
      const checks::WaveTensor term = checks::wave_tensor(modes, sample, true);
      for (std::size_t k = 0; k < 9; ++k) Q[k / 3][k % 3] += weight * term[k / 3][k % 3];
    });
    checks::RealTensor power{};
    checks::add_power(power, Q);
    axes.push_back(axis = checks::weakest_axis(power, axis));
    // Each row of the mass quadrupole turns in the orbit's sense.
    for (std::size_t k = 0; k < 3; ++k) {
      const Vector3 row = {Q[k][0].real(), Q[k][1].real(), Q[k][2].real()};
      sense += dot(axis, direction_of(cross(before[k], row)));
      before[k] = row;
    }
  }
  for (Vector3& each : axes) each = scaled(each, sense < 0 ? -1 : 1);
  return axes;
}

}  // namespace periastron::detail::precession
