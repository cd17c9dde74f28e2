// Shrinks the samples of a window to a few dozen weighted nodes that pose the same least-squares problem.
//
// The window is cut into blocks. In each, the samples give way to the three Gauss nodes of their own
// distribution in time, which carry the values of the block's least-squares parabola. For a model that is
// smooth across a block, the sum of squares changes by a constant and by terms of sixth order in the block's
// width. Unlike thinning, this keeps all the averaging of noise, and it never interpolates across a gap.
#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <array>
#include <boost/math/constants/constants.hpp>
#include <cmath>
#include <cstddef>
#include <vector>

#include "periastron/core/time_series.hpp"

namespace periastron::detail {

inline constexpr double one_turn = boost::math::double_constants::two_pi;

struct WindowNode {
  double s = 0;  ///< (t - centre)/half_width.
  double omega = 0;
  double weight = 1;  ///< The number of samples that it stands for.
};

/// The samples [first, last) of a series, which lie within half_width of centre.
struct WindowSpan {
  double centre = 0;
  double half_width = 0;
  std::size_t first = 0;
  std::size_t last = 0;
};

inline std::size_t first_sample_from(const FrequencySeries& series, double time) {
  return static_cast<std::size_t>(std::lower_bound(series.t.begin(), series.t.end(), time) -
                                  series.t.begin());
}

inline WindowSpan window_span(const FrequencySeries& series, double centre, double half_width) {
  return {centre, half_width, first_sample_from(series, centre - half_width),
          first_sample_from(series, centre + half_width)};
}

/// Appends the Gauss nodes of the samples [first, last). False if their times are too bunched to have any.
inline bool append_gauss_nodes(const FrequencySeries& series, const WindowSpan& span, std::size_t first,
                               std::size_t last, std::vector<WindowNode>& nodes) {
  const double middle = (series.t[first] + series.t[last - 1]) / 2;
  const double radius = series.t[last - 1] - middle;
  const double per_radius = 1 / radius;
  const double base = series.omega[first];
  // Two samples at a time, for the vector instructions. An odd one out is paired with zeros.
  using Pair = Eigen::Array2d;
  std::array<Pair, 8> sums;
  sums.fill(Pair::Zero());
  const auto add = [&sums](const Pair& u, const Pair& y) {
    const Pair uu = u * u, uuu = uu * u;
    sums[0] += u, sums[1] += uu, sums[2] += uuu, sums[3] += uu * uu, sums[4] += uuu * uu;
    sums[5] += y, sums[6] += y * u, sums[7] += y * uu;
  };
  std::size_t i = first;
  for (; i + 1 < last; i += 2) {
    add((Pair(&series.t[i]) - middle) * per_radius, Pair(&series.omega[i]) - base);
  }
  if (i < last) add(Pair((series.t[i] - middle) * per_radius, 0.0), Pair(series.omega[i] - base, 0.0));
  const double m1 = sums[0].sum(), m2 = sums[1].sum(), m3 = sums[2].sum(), m4 = sums[3].sum();
  const double m5 = sums[4].sum(), y0 = sums[5].sum(), y1 = sums[6].sum(), y2 = sums[7].sum();

  // The monic orthogonal polynomials: P1 = u - a0, P2 = u^2 + p u + q, P3 = (u - a2) P2 - (n2/n1) P1.
  const auto n0 = static_cast<double>(last - first);
  const double a0 = m1 / n0, n1 = m2 - a0 * m1;
  const double p = -(m3 - a0 * m2) / n1, q = -(m2 + p * m1) / n0;
  const double n2 = m4 + p * m3 + q * m2;
  if (!(n2 > 0.01 * n0)) return false;
  const double a2 = (m5 + p * m4 + q * m3) / n2 + p;

  // The roots of P3 = u^3 + b u^2 + c u + d, by Viete's formula.
  const double b = p - a2, c = q - a2 * p - n2 / n1, d = a0 * n2 / n1 - a2 * q;
  const double r = std::sqrt(b * b - 3 * c) / 3;
  const double cosine = (9 * b * c - 2 * b * b * b - 27 * d) / (54 * r * r * r);
  const double along = std::cos(std::acos(std::clamp(cosine, -1.0, 1.0)) / 3);
  const double across = std::sqrt(3 * (1 - along * along));
  for (const double root : {-along - across, -along + across, 2 * along}) {
    const double u = r * root - b / 3, P1 = u - a0, P2 = (u + p) * u + q;
    nodes.push_back({(middle - span.centre + radius * u) / span.half_width,
                     base + y0 / n0 + (y1 - a0 * y0) * P1 / n1 + (y2 + p * y1 + q * y0) * P2 / n2,
                     1 / (1 / n0 + P1 * P1 / n1 + P2 * P2 / n2)});
  }
  return true;
}

/// The nodes of a window cut into equal blocks, in order of time. A sparse block keeps its own samples.
inline std::vector<WindowNode> window_nodes(const FrequencySeries& series, const WindowSpan& span,
                                            std::size_t blocks) {
  std::vector<WindowNode> nodes;
  nodes.reserve(4 * blocks);
  const double* const t = series.t.data();
  std::size_t first = span.first;
  for (std::size_t block = 1; block <= blocks; ++block) {
    const double edge = 2 * static_cast<double>(block) / static_cast<double>(blocks) - 1;
    const double* const end =
        std::lower_bound(t + first, t + span.last, span.centre + edge * span.half_width);
    const auto last = static_cast<std::size_t>(end - t);
    if (last - first <= 4 || !append_gauss_nodes(series, span, first, last, nodes)) {
      for (std::size_t i = first; i < last; ++i) {
        nodes.push_back({(t[i] - span.centre) / span.half_width, series.omega[i], 1});
      }
    }
    first = last;
  }
  return nodes;
}

}  // namespace periastron::detail
