// Eigen's arrays, and its products and factorisations behind functions that are compiled once: each new form
// of product in a header would cost every user seconds of compile time.
#pragma once

// GCC 12 warns of its own AVX-512 intrinsics wherever Eigen uses them.
#if defined(__AVX512F__) && !defined(__clang__) && defined(__GNUC__) && __GNUC__ == 12
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wuninitialized"
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#include <immintrin.h>
#pragma GCC diagnostic pop
#endif

#include <Eigen/Core>
#include <optional>

#include "periastron/core/detail/strict_math.hpp"

namespace periastron::detail {

// Eigen's alignment, and with it the way that it allocates, depends on -march. Unaligned storage does not, so
// it may be made in one file of a program and freed in another.
using Array = Eigen::Array<double, Eigen::Dynamic, 1, Eigen::DontAlign>;
using Vector = Eigen::Matrix<double, Eigen::Dynamic, 1, Eigen::DontAlign>;
template <int Rows, int Columns = 1>
using FixedMatrix = Eigen::Matrix<double, Rows, Columns,
                                  Eigen::DontAlign | (Rows == 1 && Columns != 1 ? Eigen::RowMajor : 0)>;
using Matrix = FixedMatrix<Eigen::Dynamic, Eigen::Dynamic>;
/// A Matrix, a Vector or a block of either, without a copy.
using MatrixView = Eigen::Ref<const Matrix>;

/// A B.
Matrix times(const MatrixView& A, const MatrixView& B);
/// A^T B.
Matrix transposed_times(const MatrixView& A, const MatrixView& B);
/// A^T A, in half the time.
Matrix gram_matrix(const MatrixView& A);

/// The lower triangular L with L L^T = A, from A's lower half. Empty unless A is positive definite.
std::optional<Matrix> cholesky_factor(const Matrix& A);
/// L^-1 B, for a lower triangular L.
Matrix solve_lower(const Matrix& L, Matrix B);
/// L^-T B. So solve_transposed(L, solve_lower(L, B)) is (L L^T)^-1 B.
Matrix solve_transposed(const Matrix& L, Matrix B);

struct LeastSquares {
  Vector solution;       ///< The x that makes |A x - b| least. Not finite if A's columns are dependent.
  Matrix factor;         ///< The lower triangular L with L L^T = A^T A, from the R of A = Q R.
  double residual_norm;  ///< |A x - b|.

  /// (A^T A)^-1: the covariance of x, if b has errors of 1.
  Matrix covariance() const {
    return gram_matrix(solve_lower(factor, Matrix::Identity(factor.rows(), factor.rows())));
  }
};

/// By QR, which does not square the condition number. For a few columns; a prior or a damping is one more
/// row.
LeastSquares least_squares(const MatrixView& A, const MatrixView& b);

}  // namespace periastron::detail

#ifndef PERIASTRON_COMPILED
#include "periastron/core/impl/linear_algebra.ipp"
#endif
