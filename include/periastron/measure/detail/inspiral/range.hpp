// Where a fit to the whole inspiral is a measurement of K.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>

#include "periastron/core/detail/interpolation.hpp"
#include "periastron/measure/detail/inspiral/final_fit.hpp"

namespace periastron::detail::whole_inspiral {

/// The standard deviation at each row of `columns` of a series, whose coefficients are `to_series` times the
/// parameters from `first` on. It changes slowly, so it is interpolated between every eighth row.
inline Vector series_error(const Matrix& columns, const Matrix& to_series, const Matrix& covariance,
                           Index first) {
  constexpr Index stride = 8;
  const Index last = columns.rows() - 1;
  const Index terms = to_series.cols();
  const auto row = [&](Index i) { return std::min(i * stride, last); };
  const Matrix slopes = times(
      tabulate(last / stride + 2, to_series.rows(), [&](Index i, Index k) { return columns(row(i), k); }),
      to_series);
  const Matrix half = times(slopes, covariance.block(first, first, terms, terms));
  const Vector errors = tabulate(half.rows(), [&](Index i) {
    double variance = 0;
    for (Index k = 0; k < terms; ++k) variance += half(i, k) * slopes(i, k);
    return std::sqrt(std::max(variance, 0.0));
  });
  return tabulate(last + 1, [&](Index i) {
    const Index j = i / stride;
    const double share =
        static_cast<double>(i - row(j)) / static_cast<double>(std::max<Index>(1, row(j + 1) - row(j)));
    return errors(j) + share * (errors(j + 1) - errors(j));
  });
}

/// The error of e at each node, for this covariance of the parameters.
inline Vector eccentricity_error(const FinalFit& fit, const Matrix& covariance) {
  const int s = series::harmonic(1);
  const Index terms = fit.model.orders[s];
  const Matrix half = tabulate(terms, terms, [](Index i, Index k) { return i == k ? 0.5 : 0; });
  return product(fit.data.decay,
                 series_error(fit.data.columns, half, covariance, fit.model.orders.offset(s)));
}

/// The error of the radial phase at each node. Its parameters are the first: the trend, P and the first
/// phase.
inline Vector radial_phase_error(const FinalFit& fit) {
  const Matrix derivatives = phase_derivatives(fit.model, fit.data);
  const Matrix with_first_phase = tabulate(derivatives.rows(), derivatives.cols() + 1, [&](Index i, Index k) {
    return k < derivatives.cols() ? derivatives(i, k) : static_cast<double>(i == 0);
  });
  return series_error(fit.data.columns, with_first_phase, fit.covariance, 0);
}

/// The first harmonic at each node, in units of its error from the noise. Negative where it has changed sign.
inline Vector significance(const FinalFit& fit) {
  const Vector e = eccentricity(fit.model, fit.data);
  const Vector error = eccentricity_error(fit, fit.noise_covariance);
  const double sign = e.sum() < 0 ? -1 : 1;
  return tabulate(error.size(), [&](Index i) { return sign * e(i) / std::max(error(i), rule::rounding_e); });
}

/// The largest relative error at which K is reported, in a fit whose least is this.
inline double most_error(double least_error, const FitOptions& options) {
  return std::max(options.largest_error, std::min(rule::error_growth * least_error, rule::widest_error));
}

/// The longest row of nodes at which K holds: some way inside the trusted data, with an oscillation that is
/// plainly there, and an error small enough to be linear.
inline IndexRange valid_nodes(const FinalFit& fit, const Vector& signal, const FitOptions& options) {
  const Vector& l = fit.values.l;
  const Vector sqrt_x = sqrt_x_of(fit.values.ln_omega_phi);
  const Vector error = tabulate(l.size(), [&](Index i) {
    return fit.advance.W(sqrt_x(i)) > rule::least_W ? fit.advance.relative_error(sqrt_x(i)) : HUGE_VAL;
  });
  const double least_error = *std::min_element(error.data(), error.data() + error.size());
  const double limit = most_error(least_error, options);
  Index first = 0;
  Index last = l.size() - 1;
  while (first < last && fit.trust(first) < rule::least_trust) ++first;
  while (first < last && fit.trust(last) < rule::least_trust) --last;
  const Index slow = adiabatic_nodes(fit.model, fit.data, rule::reported_change * options.fastest_change);
  IndexRange best;
  IndexRange row;
  for (Index i = 0; i < slow; ++i) {
    row.end = static_cast<std::size_t>(i + 1);
    const bool inside = std::min(l(i) - l(first), l(last) - l(i)) > rule::margin_periods * two_pi;
    if (!(inside && signal(i) > rule::least_significance && error(i) < limit)) row.begin = row.end;
    if (row.size() > best.size()) best = row;
  }
  return best;
}

}  // namespace periastron::detail::whole_inspiral
