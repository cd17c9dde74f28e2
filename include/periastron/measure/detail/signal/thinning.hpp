// A raw orbit -> Omega at evenly spaced orbital phases.
//
// The phase is averaged first and differentiated afterwards. In the other order, noise that the derivative
// has raised at high frequencies would alias onto the radial oscillation.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <cstddef>
#include <limits>
#include <optional>
#include <vector>

#include "periastron/core/detail/linear_algebra.hpp"
#include "periastron/measure/detail/signal/raw_orbit.hpp"

namespace periastron::detail {

struct Node {
  double t = 0;
  double phase = 0;
  double omega = 0;
  double radius = 0;                   ///< Zero if the run has no positions.
  std::complex<double> log_mode = {};  ///< See Inspiral::log_mode. Zero if the run has no mode.
};

/// Whether the step from sample i - 1 to i is too long to compute across.
inline bool is_break(const RawOrbit& raw, std::size_t i) {
  const double step = std::abs(raw.phase[i] - raw.phase[i - 1]);
  return step > two_pi / least_samples_per_orbit || (step > node_spacing && is_hole(raw.t, i));
}

/// The values at `time` of the least-squares cubics through six or more samples of two series.
inline std::array<double, 2> smoothed_values(const std::vector<double>& t, const std::vector<double>& y,
                                             const std::vector<double>& z, IndexRange samples, double time) {
  const double scale = 2 / (t[samples.end - 1] - t[samples.begin]);
  const std::size_t middle = samples.begin + samples.size() / 2;
  // The sums of (u^3, u^2, u, 1) times u^3, 1, y and z.
  FixedMatrix<4> high = FixedMatrix<4>::Zero(), low = high, along_y = high, along_z = high;
  for (std::size_t j = samples.begin; j < samples.end; ++j) {
    const double u = (t[j] - time) * scale;
    const FixedMatrix<4> row(u * u * u, u * u, u, 1);
    high += row(0) * row;
    low += row;
    along_y += (y[j] - y[middle]) * row;
    along_z += (z[j] - z[middle]) * row;
  }
  // The Gram matrix of u^3, u^2, u, 1, y and z. Its last two columns need only keep it definite.
  Matrix gram = Matrix::Zero(6, 6);
  for (Eigen::Index k = 0; k < 4; ++k) {
    for (Eigen::Index i = k; i < 4; ++i) gram(i, k) = i + k < 4 ? high(i + k) : low(i + k - 3);
    gram(4, k) = along_y(k);
    gram(5, k) = along_z(k);
  }
  gram(4, 4) = gram(5, 5) = 1e100;
  // The constant is the last unknown, so the first step of the back substitution gives it.
  const std::optional<Matrix> L = cholesky_factor(gram);
  if (!L) return {y[middle], z[middle]};
  return {y[middle] + (*L)(4, 3) / (*L)(3, 3), z[middle] + (*L)(5, 3) / (*L)(3, 3)};
}

/// Appends the nodes of a stretch without breaks. Where samples are dense, a node is a cubic fitted to those
/// within one spacing of it. Elsewhere it is a sample.
inline void thin_piece(const RawOrbit& raw, IndexRange piece, std::vector<Node>& nodes) {
  const bool has_omega = !raw.omega.empty();
  const std::vector<double>& given = has_omega ? raw.omega : raw.phase;
  // The size of the orbit or of the wave is smoothed along with its phase.
  const std::vector<double>& given_size = !raw.radius.empty()  ? raw.radius
                                          : !raw.power.empty() ? raw.power
                                                               : given;
  std::vector<double> t;
  std::vector<double> phase;
  std::vector<double> value;
  std::vector<double> size;
  IndexRange window{piece.begin, piece.begin};
  std::size_t next = piece.begin + 1;
  for (double target = raw.phase[piece.begin] + node_spacing / 2;;) {
    while (next < piece.end && raw.phase[next] < target) ++next;
    if (next == piece.end) break;
    while (window.begin < next && raw.phase[window.begin] < target - node_spacing) ++window.begin;
    window.end = std::max(window.end, next);
    while (window.end < piece.end && raw.phase[window.end] < target + node_spacing) ++window.end;
    if (next - window.begin >= 3 && window.end - next >= 3) {
      const double share = (target - raw.phase[next - 1]) / (raw.phase[next] - raw.phase[next - 1]);
      t.push_back(raw.t[next - 1] + share * (raw.t[next] - raw.t[next - 1]));
      const std::array<double, 2> smooth = smoothed_values(raw.t, given, given_size, window, t.back());
      value.push_back(smooth[0]);
      size.push_back(smooth[1]);
      phase.push_back(target);
      target += node_spacing;
    } else {
      t.push_back(raw.t[next]);
      value.push_back(given[next]);
      size.push_back(given_size[next]);
      phase.push_back(raw.phase[next++]);
      target = phase.back() + 0.7 * node_spacing;
    }
  }

  const std::size_t reach = has_omega ? 0 : 4;
  for (std::size_t i = reach; i + reach < t.size(); ++i) {
    const double omega = has_omega ? value[i] : stencil_derivative(t, value, {i - reach, i + reach + 1}, i);
    if (!(omega > 0)) continue;
    nodes.push_back({t[i], phase[i], omega, raw.radius.empty() ? 0 : size[i]});
    if (!raw.power.empty())
      nodes.back().log_mode = {std::log(std::max(size[i], std::numeric_limits<double>::min())) / 2,
                               -2 * value[i]};
  }
}

inline std::vector<Node> thin(const RawOrbit& raw) {
  std::vector<Node> nodes;
  for (IndexRange piece; piece.begin < raw.t.size(); piece.begin = piece.end) {
    // A phase that turns back, as in junk, starts a new piece.
    double furthest = raw.phase[piece.begin];
    for (piece.end = piece.begin + 1; piece.end < raw.t.size() && !is_break(raw, piece.end); ++piece.end) {
      if (raw.phase[piece.end] < furthest - node_spacing) break;
      furthest = std::max(furthest, raw.phase[piece.end]);
    }
    thin_piece(raw, piece, nodes);
  }
  return nodes;
}

}  // namespace periastron::detail
