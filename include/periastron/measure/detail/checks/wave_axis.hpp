// The orbit's axis from the l = 2 modes of its wave, and the (2,2) mode about that axis.
//
// The five modes are one complex, symmetric, trace-free tensor: Q_ij n_i n_j = sum of h_m Y_2m(n). An orbit
// about z has Q_xz = Q_yz = 0, by its symmetry under reflection, and almost no Q_zz. So the axis is the
// eigenvector of Re(Q Q^+) with the least eigenvalue.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <cstddef>
#include <vector>

#include "periastron/core/detail/unwrap.hpp"
#include "periastron/core/run.hpp"
#include "periastron/measure/detail/checks/constants.hpp"
#include "periastron/measure/detail/signal/separation.hpp"

namespace periastron::detail::checks {

using Complex = std::complex<double>;
using WaveTensor = std::array<std::array<Complex, 3>, 3>;
using RealTensor = std::array<Vector3, 3>;

inline bool has_side_modes(const WaveModes& modes) {
  return !modes.mode(-2).empty() && !modes.mode(-1).empty() && !modes.mode(1).empty() &&
         !modes.mode(2).empty();
}

/// A start for the search, square to no axis that a user would choose.
inline constexpr Vector3 any_axis = {0.01, 0.02, 1};

inline void require_modes(const WaveModes& modes) {
  for (int m = -2; m <= 2; ++m) {
    if (!modes.mode(m).empty() && modes.mode(m).size() != modes.t.size()) {
      throw InputError("the mode (2," + std::to_string(m) + ") has " + std::to_string(modes.mode(m).size()) +
                       " values for " + std::to_string(modes.t.size()) + " times");
    }
  }
}

/// The rms of (2,2) less the conjugate of (2,-2), over that of their sum. It is 0 for an aligned binary.
inline double asymmetry_of(const WaveModes& modes) {
  double difference = 0, sum = 0;
  for (std::size_t i = 0; i < modes.t.size(); ++i) {
    difference += std::norm(modes.mode(2)[i] - std::conj(modes.mode(-2)[i]));
    sum += std::norm(modes.mode(2)[i] + std::conj(modes.mode(-2)[i]));
  }
  return std::sqrt(difference / sum);
}

/// (2,2) and (2,-2) without their asymmetry. The other modes stay as they are.
inline WaveModes symmetric_modes(WaveModes modes) {
  for (std::size_t i = 0; i < modes.t.size(); ++i) {
    modes.mode(2)[i] = (modes.mode(2)[i] + std::conj(modes.mode(-2)[i])) / 2.0;
    modes.mode(-2)[i] = std::conj(modes.mode(2)[i]);
  }
  return modes;
}

inline WaveTensor wave_tensor(const WaveModes& modes, std::size_t i, bool with_m_zero) {
  const Complex I(0, 1);
  const Complex even = modes.mode(2)[i] + modes.mode(-2)[i];
  const Complex xy = I * (modes.mode(2)[i] - modes.mode(-2)[i]);
  const Complex xz = modes.mode(-1)[i] - modes.mode(1)[i];
  const Complex yz = -I * (modes.mode(1)[i] + modes.mode(-1)[i]);
  const Complex zero = with_m_zero && !modes.mode(0).empty() ? std::sqrt(2.0 / 3) * modes.mode(0)[i] : 0;
  return {{{even - zero, xy, xz}, {xy, -even - zero, yz}, {xz, yz, 2.0 * zero}}};
}

/// Adds Re(Q Q^+).
inline void add_power(RealTensor& power, const WaveTensor& Q) {
  for (std::size_t i = 0; i < 3; ++i) {
    for (std::size_t j = 0; j < 3; ++j) {
      for (std::size_t k = 0; k < 3; ++k) {
        power[i][j] += Q[i][k].real() * Q[j][k].real() + Q[i][k].imag() * Q[j][k].imag();
      }
    }
  }
}

/// The unit vector along v, or `fallback` if v has no direction.
inline Vector3 unit(const Vector3& v, const Vector3& fallback) {
  const double length = std::sqrt(dot(v, v));
  return length > 0 && std::isfinite(length) ? scaled(v, 1 / length) : fallback;
}

/// By inverse iteration from a nearby axis, whose sense it keeps. The eigenvalue is so near 0 that the
/// inverse is taken as the adjugate, which stays finite, and each pass gains three digits or more.
inline Vector3 weakest_axis(RealTensor power, Vector3 axis) {
  const double trace = power[0][0] + power[1][1] + power[2][2];
  for (Vector3& row : power) row = scaled(row, 1 / trace);
  const RealTensor adjugate = {cross(power[1], power[2]), cross(power[2], power[0]),
                               cross(power[0], power[1])};
  for (int pass = 0; pass < 3; ++pass) {
    axis = unit({dot(adjugate[0], axis), dot(adjugate[1], axis), dot(adjugate[2], axis)}, axis);
  }
  return axis;
}

/// The axis in each of some stretches between the junk radiation and the peak of the wave. The mode m = 0 is
/// left out: it matters only at second order in the tilt, and in a strain it holds the memory and often a
/// drift.
inline std::vector<Arc> wave_axes(const WaveModes& modes) {
  const std::vector<Complex>& h = modes.mode(2);
  const auto after_junk = h.begin() + static_cast<std::ptrdiff_t>(h.size() / 8);
  const auto peak =
      std::max_element(after_junk, h.end(), [](Complex a, Complex b) { return std::norm(a) < std::norm(b); });
  // A wave that ends before its merger may have its peak anywhere, at a periastron or when the tilt is least.
  const bool rings_down = std::norm(h.back()) < 0.01 * std::norm(*peak);
  const std::size_t first = h.size() / 8;
  const std::size_t count = (rings_down ? static_cast<std::size_t>(peak - h.begin()) : h.size()) - first;
  std::vector<Arc> axes;
  Vector3 axis = any_axis;
  for (std::size_t block = 0; block < axis_blocks && count >= axis_blocks; ++block) {
    RealTensor power{};
    for (std::size_t k = block * axis_samples; k < (block + 1) * axis_samples; ++k) {
      add_power(power, wave_tensor(modes, first + k * count / (axis_blocks * axis_samples), false));
    }
    axis = weakest_axis(power, axis);
    axes.emplace_back().normal = axis;
  }
  return axes;
}

/// The (2,2) mode in the frame that follows the axis, and does not turn about it. It is averaged with the
/// conjugate of (2,-2), which removes the asymmetry between the two that spins in the plane cause. The modes
/// m = +-1 are set to zero, which says that this is the orbit's frame.
inline WaveModes modes_about_axis(const WaveModes& modes, Vector3 axis) {
  WaveModes result;
  result.t = modes.t;
  const Vector3 first_axis = axis;
  Vector3 x = unit(cross({0, 1, 0}, axis), {1, 0, 0});
  for (std::size_t i = 0; i < modes.t.size(); ++i) {
    const WaveTensor Q = wave_tensor(modes, i, true);
    RealTensor power{};
    add_power(power, Q);
    axis = weakest_axis(power, axis);
    // Junk radiation may turn the axis over. After it, the axis has the sense that it was first found with.
    if (i <= modes.t.size() / 8 && dot(axis, first_axis) < 0) axis = scaled(axis, -1);
    const Vector3 y = unit(cross(axis, x), {0, 1, 0});
    x = cross(y, axis);
    // Q_ij m_i m_j/4 with m = x -+ i y gives the modes (2,+-2).
    Complex plus, mixed;
    for (std::size_t j = 0; j < 3; ++j) {
      for (std::size_t k = 0; k < 3; ++k) {
        plus += Q[j][k] * (x[j] * x[k] - y[j] * y[k]);
        mixed += Q[j][k] * (2 * x[j] * y[k]);
      }
    }
    result.mode(2).emplace_back(plus.real() / 4, -mixed.real() / 4);
    result.mode(-2).push_back(std::conj(result.mode(2).back()));
  }
  result.mode(1) = result.mode(-1) = std::vector<Complex>(modes.t.size());
  return result;
}

/// Half the phase of the (2,2) mode.
inline PhaseSeries orbital_phase_of(const WaveModes& modes) {
  PhaseSeries series{modes.t, {}};
  for (const Complex& h : modes.mode(2)) series.phase.push_back(-std::arg(h));
  unwrap(series.t, series.phase);
  for (double& phase : series.phase) phase /= 2;
  return series;
}

}  // namespace periastron::detail::checks
