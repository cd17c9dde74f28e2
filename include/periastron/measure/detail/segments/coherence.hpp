// Whether the radial oscillation keeps its phase, and the fit that follows if it does not.
//
// A simulation's noise acts on the orbit, and not only on the record of it. Each kick changes the complex
// amplitude of the oscillation for good, so that amplitude makes a random walk. Over many periods the walk
// outgrows the noise that is measured beside the radial frequency, and passes for a change of K. It is
//
//   sum over k >= 1 of (a_k cos l + b_k sin l) cos(pi k s)/k
//
// where s runs from 0 to 1 over the run, and all a_k and b_k have one variance. The marginal likelihood says
// whether that is above zero. If it is, the a_k and b_k join the fit as further unknowns.
#pragma once

#include <algorithm>
#include <cmath>

#include "periastron/measure/detail/inspiral/final_fit.hpp"

namespace periastron::detail::whole_inspiral {

namespace coherence_rule {
/// The walk has a term for every two radial periods, up to this many: the rest has under 2% of its variance.
inline constexpr Index most_terms = 32;
/// The fit's own series absorb the first six or so, and the test needs as many again.
inline constexpr Index least_terms = 12;
/// The test is made only if the residual has this many times the noise's power in those terms.
inline constexpr double suspect_power = 1.2;
/// Twice the gain in ln(likelihood) at which the walk counts as seen. Chance gives it once in 400 runs.
inline constexpr double least_evidence = 8;
}  // namespace coherence_rule

/// The terms of the walk at the nodes, without their 1/k, and times the root weights.
inline Matrix walk_columns(const FinalFit& fit, Index terms) {
  const Vector& l = fit.values.l;
  const Phasors wave = Phasors::of(l, fit.data.root_weight);
  const Matrix slow = chebyshev_columns(
      tabulate(l.size(),
               [&](Index i) { return std::cos(two_pi / 2 * (l(i) - l(0)) / (l(l.size() - 1) - l(0))); }),
      terms + 1);
  Matrix columns(l.size(), 2 * terms);
  for (Index k = 0; k < 2 * terms; ++k)
    set_column(columns, k, k % 2 == 0 ? wave.cos : wave.sin, slow, k / 2 + 1);
  return columns;
}

/// Returns the walk's rms in e, or zero if none is seen and the fit is left as it was.
inline double allow_for_kicks(FinalFit& fit) {
  using namespace coherence_rule;
  const Index terms = std::min(most_terms, static_cast<Index>(radial_periods(fit.values) / 2));
  if (terms < least_terms) return 0;
  const double noise = fit.noise_variance;
  const Matrix walk = walk_columns(fit, terms);
  const Vector along = transposed_times(walk, product(fit.values.residual, fit.data.root_weight));
  if (!(along.squaredNorm() > suspect_power * noise * walk.squaredNorm())) return 0;

  // How the parameters respond to each term, and the terms' equations once they have. All are over the noise.
  const Matrix overlap = transposed_times(evaluate(fit.model, fit.data, true).jacobian, walk);
  const Matrix response = times(fit.noise_covariance, overlap) / noise;
  const Matrix left = (gram_matrix(walk) - transposed_times(overlap, response)) / noise;
  // For a_k and b_k of some size, in units of that size.
  const auto widths = [&](double size) {
    return tabulate(2 * terms, [&](Index k) { return size / std::floor(static_cast<double>(k + 2) / 2); });
  };
  const auto factor = [&](const Vector& width) {
    return cholesky_factor(tabulate(2 * terms, 2 * terms, [&](Index i, Index k) {
      return width(i) * left(i, k) * width(k) + (i == k ? 1 : 0);
    }));
  };
  const double least_size = std::sqrt(noise / walk.col(0).squaredNorm());
  double best_size = 0, best_evidence = least_evidence;
  for (int step = 0; step < 24; ++step) {
    const double size = least_size * std::pow(1.4, step);
    const std::optional<Matrix> L = factor(widths(size));
    if (!L) break;
    double evidence = solve_lower(*L, product(widths(size), along) / noise).squaredNorm();
    for (Index k = 0; k < L->rows(); ++k) evidence -= 2 * std::log((*L)(k, k));
    if (evidence > best_evidence) best_size = size, best_evidence = evidence;
  }
  if (best_size == 0) return 0;

  const Vector width = widths(best_size);
  const Matrix L = factor(width).value();
  const Matrix shifts = solve_lower(
      L, tabulate(2 * terms, response.rows(), [&](Index k, Index i) { return width(k) * response(i, k); }));
  fit.model.parameters -= transposed_times(shifts, solve_lower(L, product(width, along) / noise));
  fit.values = evaluate(fit.model, fit.data);
  fit.noise_covariance += gram_matrix(shifts);
  fit.covariance += gram_matrix(shifts);
  fit.advance = advance_with_errors(fit.model, fit.covariance);
  return std::sqrt(width.squaredNorm() / 4) / 2;
}

}  // namespace periastron::detail::whole_inspiral
