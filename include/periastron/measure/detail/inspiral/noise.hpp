// The weights of the nodes, and the level of the noise that matters to K.
#pragma once

#include <algorithm>
#include <cmath>

#include "periastron/measure/detail/inspiral/model.hpp"
#include "periastron/measure/detail/signal/constants.hpp"

namespace periastron::detail::whole_inspiral {

/// The root of each node's share of the orbital phase, brought smoothly to zero at the ends and beside a gap:
/// a sharp edge would let fast noise leak into the radial frequency.
inline Vector coverage_root_weights(const Vector& phi, double opening_orbits) {
  const Index size = phi.size();
  const auto is_gap = [&](Index i) {
    return i == size || phi(i) - phi(i - 1) > 1.01 * two_pi / least_samples_per_orbit;
  };
  const auto ramp = [](double angle, double orbits) {
    const double share = std::clamp((angle + node_spacing) / (orbits * two_pi), 0.0, 1.0);
    return share * share * (3 - 2 * share);
  };
  Vector root_weight(size);
  for (Index begin = 0, end = 0; begin < size; begin = end) {
    for (end = begin + 1; !is_gap(end);) ++end;
    for (Index i = begin; i < end; ++i) {
      const double share = (phi(std::min(i + 1, end - 1)) - phi(std::max(i - 1, begin))) / (2 * node_spacing);
      root_weight(i) = std::sqrt(std::max(share, 0.0) *
                                 ramp(phi(i) - phi(begin), begin == 0 ? opening_orbits : rule::edge_orbits) *
                                 ramp(phi(end - 1) - phi(i), rule::edge_orbits));
    }
  }
  return root_weight;
}

/// 1 where the mean of `power` within `reach` samples is as large as usual or below `harmless`, and the ratio
/// of the two where it is larger.
inline Vector trust_from(const Vector& power, Index reach, double harmless) {
  const Index size = power.size();
  const auto running_mean = [&](const Vector& values) {
    return tabulate(size, [&](Index i) {
      const Index first = std::max<Index>(0, i - reach);
      return mean_of(values, first, std::min(size, i + reach + 1) - first);
    });
  };
  const Vector variance = running_mean(running_mean(power));
  const double usual = std::max(rule::noisy_variance * median(variance), harmless);
  return tabulate(size, [&](Index i) { return usual / std::max(variance(i), usual); });
}

/// The share of its weight that each node keeps: 1 where the residuals are as large as usual or below
/// `harmless`, and the ratio of variances where they are larger, as in junk, a change of grid or a restart.
///
/// It is their second difference over an eighth of an orbit that counts. The residuals themselves grow
/// wherever the fit has let go of the data, so that a weight that had once fallen would fall further.
inline Vector trust_of(const Vector& residual, double harmless) {
  const Index size = residual.size();
  const Vector rough = tabulate(size, [&](Index i) {
    constexpr Index step = nodes_per_orbit / 8;
    const Index middle = std::clamp(i, step, size - 1 - step);
    return square(residual(middle - step) - 2 * residual(middle) + residual(middle + step));
  });
  return trust_from(rough, nodes_per_orbit / 3, square(harmless));
}

/// Finds the variance of the white noise that has as much power near the radial frequency as the residuals.
///
/// Residuals are far from white: they are red in spectral codes, and blue where positions are noisy. Only
/// their power near Omega_r moves K. It is read off sine waves in that band. A fit absorbs part of each wave,
/// so the power found is divided by the part that is left.
class BandNoise {
 public:
  struct Level {
    double variance = 0;
    double freedom = 0;  ///< The degrees of freedom of that estimate.
  };

  /// Rows of `jacobian` and `residual` carry the root weights.
  BandNoise(const FitData& data, const Matrix& jacobian, const Vector& residual) {
    const auto blocks = static_cast<Index>(std::ceil(data.orbits() / rule::longest_block));
    for (Index b = 0; b < blocks; ++b) {
      const Index first = data.size() * b / blocks;
      const Index count = data.size() * (b + 1) / blocks - first;
      add(sine_waves(data.phi, first, count), jacobian, residual, first);
    }
  }

  /// For a fit that adds waves of its own.
  BandNoise() = default;

  /// Listens along these waves, too. They span the rows from `first` on.
  void add(const Matrix& waves, const Matrix& jacobian, const Vector& residual, Index first) {
    blocks_.push_back({transposed_times(jacobian.middleRows(first, waves.rows()), waves),
                       transposed_times(waves, residual.segment(first, waves.rows()))});
    norm_ += waves.squaredNorm();
    waves_ += static_cast<double>(waves.cols());
  }

  /// The level that is left once the parameters have changed by `step` to fit the data.
  Level after(const GramSolver& solver, const Vector& step) const {
    double found = 0;
    double left = norm_;
    for (const Block& block : blocks_) {
      Matrix along = block.along_residual;
      along -= transposed_times(block.along_columns, step);
      found += along.squaredNorm();
      left -= solver.whiten(block.along_columns).squaredNorm();
    }
    left = std::max(left, 1e-9 * norm_);
    return {found / left, left / norm_ * waves_};
  }

 private:
  struct Block {
    Matrix along_columns, along_residual;
  };

  /// The sines in the band that vanish at both ends of some nodes. In a short run they reach further.
  static Matrix sine_waves(const Vector& phi, Index first, Index count) {
    const double half_turns = 2 * (phi(first + count - 1) - phi(first)) / two_pi;
    const double lowest = std::max(1.0, std::round(rule::band_start * half_turns));
    const auto angle = [&](Index i) { return (phi(first + i) - phi(first)) / half_turns; };
    Matrix sines(count,
                 std::max<Index>(rule::fewest_waves, static_cast<Index>(rule::band_width * half_turns)));
    for (Index i = 0; i < count; ++i) {
      sines(i, 0) = std::sin(lowest * angle(i));
      sines(i, 1) = std::sin((lowest + 1) * angle(i));
    }
    const Vector cos = tabulate(count, [&](Index i) { return std::cos(angle(i)); });
    for (Index k = 2; k < sines.cols(); ++k) next_by_recurrence(sines, k, cos);
    return sines;
  }

  std::vector<Block> blocks_;
  double waves_ = 0;
  double norm_ = 0;  ///< The waves' sum of squares.
};

}  // namespace periastron::detail::whole_inspiral
