// From the nodes to evenly spaced orbital phases, about eleven in an orbit, on which one filter can whiten
// the noise of a whole run. The residuals and the Jacobian take the same linear map, so its own error biases
// nothing.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <vector>

#include "periastron/core/detail/interpolation.hpp"
#include "periastron/measure/detail/inspiral/arrays.hpp"
#include "periastron/measure/detail/sidebands/nodes.hpp"

namespace periastron::detail::whole_inspiral {

class EvenRows {
 public:
  explicit EvenRows(const Vector& phi) {
    const Index nodes = phi.size();
    // Rows that were closer than the nodes would share their noise.
    const double step =
        std::max(node_spacing, median(tabulate(nodes - 1, [&](Index i) { return phi(i + 1) - phi(i); })) / 2);
    nodes_per_row_ = stride * step / node_spacing;
    const UnbrokenNodes unbroken(phi.data(), static_cast<std::size_t>(nodes));
    const double* const phase = phi.data();
    for (double start = phi(0); start + step * (taps - 1) < phi(nodes - 1); start += stride * step) {
      Row& row = rows_.emplace_back();
      const auto after = [&](double angle) {
        return static_cast<std::size_t>(std::upper_bound(phase + 1, phase + nodes - 1, angle) - phase);
      };
      const IndexRange piece = unbroken.around(after(start) - 1);
      row.middle = static_cast<Index>(after(start + step * (taps - 1) / 2));
      if (after(start + step * (taps - 1)) >= piece.end) continue;
      const std::size_t first = stencil_around(after(start), stencil_width, piece).begin;
      row.first = static_cast<Index>(first);
      for (std::size_t tap = 0; tap < taps; ++tap) {
        const double angle = start + step * static_cast<double>(tap);
        const IndexRange stencil = stencil_around(after(angle), stencil_width, piece);
        for (std::vector<double>& weights : row.weights) weights.resize(stencil.end - first);
        for (std::size_t i = stencil.begin; i < stencil.end; ++i) {
          const double weight = lagrange_weight(phase, stencil, i, angle) / kernel_sum;
          row.weights[0][i - first] += weight * mean_kernel[tap];
          row.weights[1][i - first] += weight * slope_kernel[tap] / (4 * step);
        }
      }
    }
  }

  Index size() const { return static_cast<Index>(rows_.size()); }
  /// How many nodes of the usual spacing a row stands for.
  double nodes_per_row() const { return nodes_per_row_; }
  Index node(Index row) const { return rows_.begin()[row].middle; }
  bool is_in_gap(Index row) const { return rows_.begin()[row].weights[0].empty(); }

  /// Each column's value at the rows.
  Matrix values(const MatrixView& columns) const { return apply(0, columns); }
  /// Each column's derivative by the wave's phase, 2 phi. That of ln|h| has as much noise as ln Omega.
  Matrix slopes(const MatrixView& columns) const { return apply(1, columns); }

 private:
  static constexpr double stride = 3;
  static constexpr std::size_t taps = 9;
  static constexpr std::size_t stencil_width = 6;
  /// Three running means of three, which vanish at each frequency that would alias onto the carrier; and
  /// their central difference.
  static constexpr std::array<double, taps> mean_kernel = {0, 1, 3, 6, 7, 6, 3, 1, 0};
  static constexpr std::array<double, taps> slope_kernel = {-1, -3, -5, -4, 0, 4, 5, 3, 1};
  static constexpr double kernel_sum = 27;

  struct Row {
    Index first = 0, middle = 0;
    std::array<std::vector<double>, 2> weights = {};
  };

  Matrix apply(std::size_t kernel, const MatrixView& columns) const {
    return tabulate(size(), columns.cols(), [&](Index j, Index k) {
      const Row& row = rows_.begin()[j];
      const double* value = columns.data() + k * columns.outerStride() + row.first;
      double sum = 0;
      for (const double weight : row.weights[kernel]) sum += weight * *value++;
      return sum;
    });
  }

  std::vector<Row> rows_;
  double nodes_per_row_ = stride;
};

}  // namespace periastron::detail::whole_inspiral
