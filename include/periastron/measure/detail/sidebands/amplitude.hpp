// The model of ln|h|. It has the series of ln Omega, with sizes of its own, and so is linear once l is known:
//
//   ln|h| = trend + gauge + harmonics of l + B_1 sin l
//
// The last term, which ln Omega lacks, is called the quadrature. It is small, since a wave is loudest when
// its frequency peaks. That is what lets either sideband alone fix l.
#pragma once

#include <algorithm>
#include <cmath>
#include <utility>

#include "periastron/measure/detail/inspiral/priors.hpp"
#include "periastron/measure/detail/inspiral/residual.hpp"
#include "periastron/measure/detail/sidebands/constants.hpp"

namespace periastron::detail::whole_inspiral {

/// One vector after another.
inline Vector joined(const Vector& a, const Vector& b) {
  return tabulate(a.size() + b.size(), [&](Index i) { return i < a.size() ? a(i) : b(i - a.size()); });
}

/// The orders of ln Omega's series, without those that set l.
inline Orders linear_orders(Orders orders) {
  orders[series::advance] = orders[series::phase] = 0;
  return orders;
}

/// A real trend has slow ripples that no template has, and that may be far above the noise beside a sideband.
/// So each of its terms, from `first` on in `penalties`, may also be as large as the rms of the later half.
/// And a term that is found beyond its prior widens the next ones, which the oscillation may have hidden.
inline void allow_for_ripples(Vector& penalties, Index first, const Vector& trend, double variance) {
  const Vector squares = product(trend, trend);
  const Index terms = trend.size();
  const double later = mean_of(squares, terms - terms / 2, terms / 2);
  double earlier = 0;
  for (Index k = 1; k < terms; ++k) {
    double& penalty = penalties(first + k);
    earlier *= square(rule::ripple_decay);
    if (squares(k) * penalty > variance) earlier = std::max(earlier, squares(k));
    penalty /= 1 + penalty * std::max(later, earlier) / variance;
  }
}

struct AmplitudeModel {
  InspiralModel series;  ///< With linear_orders().
  Vector quadrature;     ///< As many terms as the first harmonic has.

  /// Zero, with the terms of a model of ln Omega.
  explicit AmplitudeModel(const Orders& orders)
      : series{linear_orders(orders), Vector::Zero(linear_orders(orders).parameters())},
        quadrature(Vector::Zero(orders[whole_inspiral::series::harmonic(1)])) {}

  Vector parameters() const { return joined(series.parameters, quadrature); }
  void move(const Vector& step) {
    series.parameters += step.head(series.parameters.size());
    quadrature += step.tail(quadrature.size());
  }

  /// The same with more terms, which are zero.
  AmplitudeModel with(const Orders& orders) const {
    AmplitudeModel result(orders);
    result.series = series.with(result.series.orders);
    std::copy_n(quadrature.data(), std::min(quadrature.size(), result.quadrature.size()),
                result.quadrature.data());
    return result;
  }

  /// The priors are those of ln Omega's series. The quadrature's are `share` as wide as the first harmonic's.
  Vector penalties(const Priors& priors, double variance, double share) const {
    const Vector own = priors.penalties(series, variance);
    const Index first = series.orders.offset(whole_inspiral::series::harmonic(1));
    return joined(own, tabulate(quadrature.size(), [&](Index k) { return own(first + k) / square(share); }));
  }
};

/// The terms of an AmplitudeModel at the nodes, weighted as the Jacobian in `values` is.
inline Matrix amplitude_columns(const Orders& orders, const FitData& data, const ModelValues& values) {
  const Index trend_terms = orders[series::trend];
  const Index lines = orders.parameters() - orders.offset(series::phase + 1);
  const Index quadrature_terms = orders[series::harmonic(1)];
  Matrix columns(data.size(), trend_terms + lines + quadrature_terms);
  for (Index k = 0; k < trend_terms; ++k) set_column(columns, k, data.root_weight, data.columns, k);
  columns.middleCols(trend_terms, lines) = values.jacobian.rightCols(lines);
  const Vector sine = tabulate(
      data.size(), [&](Index i) { return data.root_weight(i) * data.decay(i) * std::sin(values.l(i)); });
  for (Index k = 0; k < quadrature_terms; ++k)
    set_column(columns, trend_terms + lines + k, sine, data.columns, k);
  return columns;
}

}  // namespace periastron::detail::whole_inspiral
