// Averages over an orbit, with their derivatives, from a polynomial in the orbital phase through a window of
// nodes. The axis and the spins also nod twice an orbit, and move faster at each periastron. Those
// oscillations are fitted with the polynomial, and left out.
#pragma once

#include <algorithm>
#include <cmath>
#include <complex>
#include <utility>
#include <vector>

#include "periastron/measure/detail/inspiral/chebyshev.hpp"
#include "periastron/measure/detail/inspiral/normal_equations.hpp"
#include "periastron/measure/detail/precession/constants.hpp"

namespace periastron::detail::precession {

using Eigen::Index;
using whole_inspiral::tabulate;

/// What is averaged, with a row for each node.
struct NodeValues {
  std::vector<double> phase;
  Matrix values;

  /// The first columns: the time, and its derivative by the phase. The axis follows, and then any spins.
  static constexpr Index time = 0, pace = 1, axis = 2, spin1 = 5, spin2 = 8;
};

class OrbitAverage {
 public:
  /// `nodes` must outlive this. Only their first `columns` are averaged.
  OrbitAverage(const NodeValues& nodes, Index columns, double window_orbits)
      : nodes_(nodes),
        columns_(columns),
        reach_(std::min(window_orbits * two_pi, nodes.phase.back() - nodes.phase.front()) / 2) {
    // A run that is shorter than the window bears fewer terms.
    const double share = 2 * reach_ / (window_orbits * two_pi);
    terms_ = 1 + std::max<Index>(least_degree, std::lround(share * rule::window_degree));
    for (const double phase : nodes.phase) nodding_.push_back(std::polar(1.0, 2 * phase));
  }

  /// Row k has the k-th derivatives by the phase, up to the fourth. At the run's ends the window stays
  /// inside.
  Matrix at(double phase) {
    const double centre =
        std::max(std::min(phase, nodes_.phase.back() - reach_), nodes_.phase.front() + reach_);
    if (series_.size() == 0 || centre != centre_) fit(centre);
    // The derivatives of T_(k+1) = 2 u T_k - T_(k-1), by the phase.
    const double u = (phase - centre) / reach_;
    Matrix T = Matrix::Zero(derivatives, terms_);
    T(0, 0) = 1, T(0, 1) = u, T(1, 1) = 1 / reach_;
    for (Index k = 2; k < terms_; ++k) {
      for (Index n = 0; n < derivatives; ++n)
        T(n, k) = 2 * u * T(n, k - 1) - T(n, k - 2) +
                  (n > 0 ? 2 * static_cast<double>(n) * T(n - 1, k - 1) / reach_ : 0);
    }
    return times(T, series_.topRows(terms_));
  }

 private:
  static constexpr Index derivatives = 5;
  static constexpr Index least_degree = 3;

  /// A carrier at the window's nodes, and the length of the series for its amplitude.
  using Wave = std::pair<std::vector<std::complex<double>>, Index>;

  void fit(double centre) {
    const std::vector<double>& phase = nodes_.phase;
    const auto node_at = [&](double angle) {
      return std::lower_bound(phase.begin(), phase.end(), angle) - phase.begin();
    };
    const Index first = node_at(centre - reach_), size = std::max<Index>(1, node_at(centre + reach_) - first);
    const Vector u = tabulate(size, [&](Index i) { return (phase.begin()[first + i] - centre) / reach_; });
    Matrix T = whole_inspiral::chebyshev_columns(u, terms_);
    const Vector root_weight =
        tabulate(size, [&](Index i) { return whole_inspiral::square(1 - u(i) * u(i)); });
    for (Index k = 0; k < terms_; ++k) whole_inspiral::set_column(T, k, root_weight, T, k);
    const Matrix y = tabulate(size, columns_,
                              [&](Index i, Index j) { return root_weight(i) * nodes_.values(first + i, j); });

    std::vector<Wave> waves = {
        {{nodding_.begin() + first, nodding_.begin() + first + size}, rule::nodding_terms}};
    const Matrix design = with_waves(T, waves);
    series_ = whole_inspiral::linear_fit(design, y);
    centre_ = centre;

    // What is left of the time and of its derivative is the radial oscillation, and their ratio is its
    // frequency.
    Matrix left = times(design, series_.leftCols(2));
    left -= y.leftCols(2);
    const double oscillation = left.col(NodeValues::pace).norm(),
                 rate = oscillation / left.col(NodeValues::time).norm();
    const bool stands_out =
        oscillation > rule::least_radial_oscillation * y.col(NodeValues::pace).norm() && rate < 1;
    if (!stands_out || 2 * reach_ * rate < rule::least_radial_periods * two_pi) return;
    for (const auto& [of_orbit, of_radius, terms] : rule::radial_waves) {
      Wave& wave = waves.emplace_back(Wave{{}, terms});
      for (Index i = 0; i < size; ++i)
        wave.first.push_back(std::polar(1.0, (of_orbit + of_radius * rate) * reach_ * u(i)));
    }
    series_ = whole_inspiral::linear_fit(with_waves(T, waves), y);
  }

  static Matrix with_waves(const Matrix& T, const std::vector<Wave>& waves) {
    Index column = T.cols();
    for (const Wave& wave : waves) column += 2 * wave.second;
    Matrix design(T.rows(), column);
    design.leftCols(column = T.cols()) = T;
    for (const auto& [carrier, terms] : waves) {
      for (Index k = 0; k < terms; ++k, column += 2) {
        for (Index i = 0; i < T.rows(); ++i) {
          design(i, column) = T(i, k) * carrier.begin()[i].real();
          design(i, column + 1) = T(i, k) * carrier.begin()[i].imag();
        }
      }
    }
    return design;
  }

  const NodeValues& nodes_;
  Index columns_;
  double reach_;
  Index terms_ = 0;
  std::vector<std::complex<double>> nodding_;
  double centre_ = 0;
  Matrix series_;
};

}  // namespace periastron::detail::precession
