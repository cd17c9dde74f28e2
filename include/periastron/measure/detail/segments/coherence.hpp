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
#include <optional>

#include "periastron/measure/detail/inspiral/final_fit.hpp"

namespace periastron::detail::whole_inspiral {

namespace coherence_rule {
/// The walk has a term for every two radial periods, up to this many: the rest has under 2% of its variance.
inline constexpr Index most_terms = 32;
/// The fit's own series absorb the first six or so, and the test needs as many again.
inline constexpr Index least_terms = 12;
/// The test is made only if, in some few neighbours among those, the residual has this share of the power
/// that the noise has before a fit.
inline constexpr Index neighbours = 4;
inline constexpr double suspect_power = 0.7;
/// Twice the gain in ln(likelihood) at which the walk counts as seen. Chance gives it once in 40 runs.
/// The bar is low because most long, faint simulations show a walk, and to miss one makes the error too
/// small.
inline constexpr double least_evidence = 4;
/// So many sizes are tried, in this ratio, from that which the noise alone would give the first term.
inline constexpr int sizes = 24;
inline constexpr double size_ratio = 1.4;
/// The walk and the noise are found so many times. The noise keeps this share of its variance at least.
inline constexpr int rounds = 3;
inline constexpr double least_noise_share = 0.01;
/// A walk's faster terms show in the residual, so a true one is at most a few times as large as that. One of
/// this many times stands in for a smooth misfit.
inline constexpr double largest_walk = 10;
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

/// Whether the residual has more power in the walk's slowest terms than the noise would give it.
inline bool hints_at_walk(const FinalFit& fit, const Vector& residual) {
  using namespace coherence_rule;
  const Matrix walk = walk_columns(fit, least_terms);
  const Vector along = transposed_times(walk, residual);
  const double expected = 2 * neighbours * fit.noise_variance * walk.col(0).squaredNorm();
  for (Index k = 0; k + neighbours <= least_terms; ++k) {
    if (along.segment(2 * k, 2 * neighbours).squaredNorm() > suspect_power * expected) return true;
  }
  return false;
}

struct Walk {
  Vector widths;        ///< Of a_k/k and b_k/k.
  double evidence = 0;  ///< Twice its ln(likelihood), over that of no walk.
};

/// The likeliest walk. The equations are those of the fit's own parameters, with their priors, and then of
/// the walk's terms.
inline Walk likeliest_walk(const NormalEquations& equations, Index own, double noise) {
  // The terms' equations once the other parameters have responded to them.
  const Index terms = equations.gradient.size() - own;
  const Matrix overlap = equations.gram.topRightCorner(own, terms);
  const Matrix response = GramSolver(equations.gram.topLeftCorner(own, own)).solve(overlap);
  const Matrix absorbed = transposed_times(overlap, response);
  const Vector along =
      equations.gradient.tail(terms) - Vector(transposed_times(response, equations.gradient.head(own)));

  Walk best{{}, -HUGE_VAL};
  for (int step = 0; step < coherence_rule::sizes; ++step) {
    const double size =
        std::sqrt(noise / equations.gram(own, own)) * std::pow(coherence_rule::size_ratio, step);
    const Vector widths =
        tabulate(terms, [&](Index k) { return size / std::floor(static_cast<double>(k + 2) / 2); });
    const std::optional<Matrix> L = cholesky_factor(tabulate(terms, terms, [&](Index i, Index k) {
      return widths(i) * widths(k) * (equations.gram(own + i, own + k) - absorbed(i, k)) / noise +
             (i == k ? 1 : 0);
    }));
    if (!L) break;
    double evidence = solve_lower(*L, product(widths, along)).squaredNorm() / square(noise);
    for (Index k = 0; k < terms; ++k) evidence -= 2 * std::log((*L)(k, k));
    if (evidence > best.evidence) best = {widths, evidence};
  }
  return best;
}

/// Returns the walk's rms in e, or zero if none is seen and the fit is left as it was.
inline double allow_for_kicks(FinalFit& fit) {
  using namespace coherence_rule;
  const Index terms = std::min(most_terms, static_cast<Index>(radial_periods(fit.values) / 2));
  const Vector residual = product(fit.values.residual, fit.data.root_weight);
  if (terms < least_terms || !hints_at_walk(fit, residual)) return 0;

  const Index own = fit.model.parameters.size();
  Matrix jacobian(residual.size(), own + 2 * terms);
  jacobian.leftCols(own) = evaluate(fit.model, fit.data, true).jacobian;
  jacobian.rightCols(2 * terms) = walk_columns(fit, terms);
  const NormalEquations equations(jacobian, residual);
  const Vector parameters =
      tabulate(jacobian.cols(), [&](Index k) { return k < own ? fit.model.parameters(k) : 0; });
  std::optional<BandNoise> band;
  // The walk has raised the noise that was measured without it, so the two are found in turn.
  double noise = fit.noise_variance;
  for (int round = 1;; ++round) {
    Vector penalties = tabulate(jacobian.cols(), [&](Index k) {
      return k < own ? fit.penalties(k) * noise / fit.noise_variance : 0;
    });
    const Walk walk = likeliest_walk(equations.penalised(penalties, parameters), own, noise);
    if (walk.widths.size() == 0 || (round == 1 && !(walk.evidence > least_evidence))) return 0;
    for (Index k = 0; k < 2 * terms; ++k) penalties(own + k) = noise / square(walk.widths(k));
    const NormalEquations posterior = equations.penalised(penalties, parameters);
    const GramSolver solver(posterior.gram);
    const Vector step = solver.solve(posterior.gradient);
    // A walk that stands in for a smooth misfit is far too large for one linear step, which then spoils the
    // fit. Its error is kept, but not its values.
    InspiralModel moved = fit.model;
    moved.parameters += step.head(own);
    ModelValues values = evaluate(moved, fit.data);
    const Vector walked = times(jacobian.rightCols(2 * terms), step.tail(2 * terms));
    const bool is_better = Vector(product(values.residual, fit.data.root_weight) - walked).squaredNorm() <
                           residual.squaredNorm();
    if (is_better && round < rounds) {
      if (!band) band.emplace(fit.data, jacobian, residual);
      noise = std::clamp(band->after(solver, step).variance, least_noise_share * fit.noise_variance,
                         fit.noise_variance);
      continue;
    }
    if (is_better) {
      fit.model = std::move(moved);
      fit.values = std::move(values);
    }
    fit.covariance -= fit.noise_covariance;
    fit.noise_covariance = solver.inverse().topLeftCorner(own, own);
    fit.noise_covariance *= noise;
    fit.covariance += fit.noise_covariance;
    fit.advance = advance_with_errors(fit.model, fit.covariance);
    // Each cosine has a mean square of 1/2, there are two parts, and the first harmonic is 2 e.
    return std::sqrt(walk.widths.squaredNorm() / 4) / 2;
  }
}

}  // namespace periastron::detail::whole_inspiral
