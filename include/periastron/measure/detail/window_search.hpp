// The first guess of a window fit, from the data alone: a periodogram of what a smooth trend leaves.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <vector>

#include "periastron/measure/detail/window_model.hpp"

namespace periastron::detail {

struct WindowSearch {
  WindowModel guess;
  /// The sum of squares left by a trend with no oscillation: a power law times a quartic.
  double smooth_sum_of_squares = 0;
};

/// The power law of a Newtonian inspiral, Omega ~ (t_c - t)^(-3/8), with the mean and slope of the nodes.
inline WindowModel newtonian_trend(const std::vector<WindowNode>& nodes) {
  double n = 0, s = 0, ss = 0, y = 0, sy = 0;
  for (const WindowNode& node : nodes) {
    const double ws = node.weight * node.s;
    n += node.weight, s += ws, ss += ws * node.s, y += node.weight * node.omega, sy += ws * node.omega;
  }
  const double rise = (n * sy - s * y) / (n * ss - s * s);
  WindowModel model;
  model.mean = (y - rise * s) / n;
  model.slope = rise / model.mean;
  model.bend = std::clamp(8 * model.slope / 3, -0.7, 0.7);
  return model;
}

/// Tries radial frequencies from 0.2 to 1.1 times the orbital one. Needs more than five distinct nodes.
inline WindowSearch search_window(const std::vector<WindowNode>& nodes, double half_width) {
  WindowSearch search{newtonian_trend(nodes)};
  WindowModel& guess = search.guess;
  const double lowest = 0.2 * guess.mean * half_width, highest = 1.1 * guess.mean * half_width;
  constexpr double step = 0.6;
  const double chirp_per_rate = guess.slope / 3;

  struct Point {
    std::array<double, 5> basis;
    double left, cos, sin, step_cos, step_sin;
  };
  std::vector<Point> points(nodes.size());
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    const double s = nodes[i].s, root = std::sqrt(nodes[i].weight), warped = s + chirp_per_rate * s * s;
    points[i] = {{root * std::exp(guess.slope * TrendExponent(guess.bend, s).value)},
                 root * nodes[i].omega,
                 root * std::cos(lowest * warped),
                 root * std::sin(lowest * warped),
                 std::cos(step * warped),
                 std::sin(step * warped)};
  }

  // Orthonormal trends of rising degree, by Stieltjes' recurrence. The search removes the first three.
  constexpr std::size_t searched = 3;
  for (std::size_t k = 0; k < 5; ++k) {
    double norm = 0, overlap = 0, centre = 0;
    for (std::size_t i = 0; i < points.size(); ++i) {
      const double b = points[i].basis[k];
      norm += b * b, overlap += b * points[i].left, centre += b * b * nodes[i].s;
    }
    const double length = std::sqrt(norm);
    for (std::size_t i = 0; i < points.size(); ++i) {
      auto& basis = points[i].basis;
      basis[k] /= length;
      if (k < searched) points[i].left -= overlap / length * basis[k];
      if (k < 4) basis[k + 1] = (nodes[i].s - centre / norm) * basis[k] - (k > 0 ? length * basis[k - 1] : 0);
    }
    if (k >= searched) search.smooth_sum_of_squares -= overlap * overlap / norm;
  }
  for (const Point& point : points) search.smooth_sum_of_squares += point.left * point.left;

  double best = -1;
  for (int trial = 0; lowest + trial * step <= highest; ++trial) {
    double cc = 0, cs = 0, ss = 0, cy = 0, sy = 0;
    std::array<double, searched> c{}, s{};
    for (Point& p : points) {
      cc += p.cos * p.cos, cs += p.cos * p.sin, ss += p.sin * p.sin, cy += p.cos * p.left,
          sy += p.sin * p.left;
      for (std::size_t k = 0; k < searched; ++k) c[k] += p.cos * p.basis[k], s[k] += p.sin * p.basis[k];
      const double turned = p.cos * p.step_cos - p.sin * p.step_sin;
      p.sin = p.sin * p.step_cos + p.cos * p.step_sin;
      p.cos = turned;
    }
    for (std::size_t k = 0; k < searched; ++k) cc -= c[k] * c[k], cs -= c[k] * s[k], ss -= s[k] * s[k];
    const double power = (cy * cy * ss - 2 * cy * sy * cs + sy * sy * cc) / (cc * ss - cs * cs);
    if (power > best) {
      best = power;
      guess.rate = lowest + trial * step;
    }
  }
  guess.chirp = chirp_per_rate * guess.rate;
  return search;
}

}  // namespace periastron::detail
