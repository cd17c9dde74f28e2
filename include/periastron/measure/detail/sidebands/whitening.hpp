// A filter that makes the noise of the complex mode white.
//
// That noise is far from white, and differs between the two sides of the carrier: a real strain's wanders
// slowly, at a thousand times the level beside its upper sideband. So the residuals of the frequency and of
// the amplitude are predicted together from their last few rows, and only what cannot be predicted is fitted.
// This is generalised least squares for a vector autoregression. It weights each frequency, and so each
// sideband, by its own noise.
#pragma once

#include <algorithm>
#include <cmath>

#include "periastron/measure/detail/inspiral/normal_equations.hpp"

namespace periastron::detail::whole_inspiral {

/// Rows come in pairs: 2j is the frequency's at EvenRows' row j, and 2j + 1 the amplitude's. A whitened pair
/// j draws on the pairs j to j + order.
class Whitening {
 public:
  /// `root_weight` is of each whitened pair. White noise of `least_variance` is added to the residuals'.
  Whitening(const Vector& residual, const Vector& root_weight, double least_variance) {
    const Index pairs = root_weight.size();
    const Index span = residual.size() - 2 * (pairs - 1);
    Matrix covariance = gram_matrix(
        tabulate(pairs, span, [&](Index j, Index k) { return root_weight(j) * residual(2 * j + k); }));
    covariance /= root_weight.squaredNorm();
    for (Index k = 0; k < span; ++k) covariance(k, k) += least_variance;
    // With C = L L^T, the last rows of L^-1 are the errors of prediction, in units of their size.
    filter_ = GramSolver(covariance).whiten(Matrix::Identity(span, span)).bottomRows(2).transpose();
  }

  Matrix operator()(const MatrixView& rows, const Vector& root_weight) const {
    const Index span = filter_.rows();
    const double *const first = filter_.data(), *const second = first + span;
    Matrix result(2 * root_weight.size(), rows.cols());
    for (Index k = 0; k < rows.cols(); ++k) {
      const double* column = rows.data() + k * rows.outerStride();
      for (Index j = 0; j < root_weight.size(); ++j, column += 2) {
        double a = 0, b = 0;
        for (Index i = 0; i < span; ++i) a += first[i] * column[i], b += second[i] * column[i];
        result(2 * j, k) = root_weight(j) * a;
        result(2 * j + 1, k) = root_weight(j) * b;
      }
    }
    return result;
  }

 private:
  Matrix filter_;
};

}  // namespace periastron::detail::whole_inspiral
