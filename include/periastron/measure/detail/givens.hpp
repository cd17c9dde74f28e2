// QR by Givens rotations, a row at a time. Eigen's QR would add a fifth to the time to compile a measurement.
#pragma once

#include <Eigen/Core>
#include <cmath>

namespace periastron::detail {

/// Makes R the triangular factor of its own rows and one more.
template <int Rows, int Columns>
void rotate_into(Eigen::Matrix<double, Rows, Columns>& R, Eigen::Matrix<double, 1, Columns> row) {
  for (Eigen::Index k = 0; k < Rows; ++k) {
    const double length = std::hypot(R(k, k), row[k]);
    if (length == 0) continue;
    const double cos = R(k, k) / length, sin = row[k] / length;
    const Eigen::Matrix<double, 1, Columns> turned = cos * R.row(k) + sin * row;
    row = cos * row - sin * R.row(k);
    R.row(k) = turned;
  }
}

}  // namespace periastron::detail
