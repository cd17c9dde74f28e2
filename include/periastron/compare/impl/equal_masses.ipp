#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>

#include "periastron/compare/detail/equal_mass_data.hpp"
#include "periastron/compare/equal_masses.hpp"
#include "periastron/core/detail/config.hpp"
#include "periastron/theory/self_force.hpp"

namespace periastron {

PERIASTRON_INLINE EqualMassMeasurement equal_mass_measurement() {
  namespace data = detail::equal_mass_data;
  constexpr double nu = 0.25;
  const std::size_t size = data::rows.size();
  const std::vector<std::vector<double>> zeros(size, std::vector<double>(size));
  EqualMassMeasurement result{{}, zeros, zeros};
  const auto W2_by_K = [&](std::size_t i) { return -2 / (nu * nu * std::pow(data::rows.at(i).K, 3)); };
  const auto W2_by_rho = [&](std::size_t i) {
    return detail::rho_error(Frequency<>::from_m_omega(data::rows.at(i).m_omega).x()) / nu;
  };
  for (std::size_t i = 0; i < size; ++i) {
    const auto [m_omega, K, error] = data::rows.at(i);
    for (std::size_t j = 0; j < size; ++j) {
      const std::size_t later = std::max(i, j), earlier = std::min(i, j);
      const double correlation = i == j ? 1 : data::correlations.at(later * (later - 1) / 2 + earlier);
      result.K_covariance[i][j] = correlation * (error * data::rows.at(j).error);
      result.W2_covariance[i][j] =
          W2_by_K(i) * W2_by_K(j) * result.K_covariance[i][j] + W2_by_rho(i) * W2_by_rho(j);
    }
    const auto frequency = Frequency<>::from_m_omega(m_omega);
    const double W2 = (1 / (K * K) - 1 + 6 * frequency.x() - nu * SchwarzschildW1<>()(frequency)) / (nu * nu);
    result.points.push_back({m_omega, {K, error}, {W2, std::sqrt(result.W2_covariance[i][i])}});
  }
  return result;
}

}  // namespace periastron
