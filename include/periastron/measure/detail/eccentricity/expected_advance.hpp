// What is known of a run's K before it is fitted, and how its wave's e follows the orbit's.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <optional>

#include "periastron/core/detail/interpolation.hpp"
#include "periastron/core/estimate.hpp"
#include "periastron/core/run.hpp"
#include "periastron/measure/detail/checks/tides.hpp"
#include "periastron/measure/detail/eccentricity/constants.hpp"
#include "periastron/measure/detail/eccentricity/kepler.hpp"
#include "periastron/measure/reading.hpp"
#include "periastron/theory/best.hpp"
#include "periastron/theory/detail/hamiltonian_spread.hpp"
#include "periastron/theory/detail/in_plane.hpp"
#include "periastron/theory/detail/sidebands.hpp"

namespace periastron::detail::eccentricity_fit {

class ExpectedAdvance {
 public:
  /// What is not known of the binary is taken as equal masses without spin, and widens the prior.
  explicit ExpectedAdvance(const Run& run)
      : binary_(Binary<>::from_mass_ratio(run.mass_ratio.value_or(1), run.chi1.value_or(0),
                                          run.chi2.value_or(0))),
        best_(binary_),
        eob_(binary_),
        allowance_(binary_),
        tides_(run),
        is_known_(run.mass_ratio && run.chi1 && run.chi2),
        in_plane_spin_(run.in_plane_spin.value_or(0)) {
    if (!run.from_waveform) return;
    wave_ = run.wave_kind;
    inverse_radius_ = run.extraction_radius ? run.total_mass.value_or(1) / *run.extraction_radius
                      : wave_ == WaveKind::psi4 || run.is_at_finite_radius ? 1 / usual_radius
                                                                           : 0;
  }

  double nu() const { return binary_.symmetric_mass_ratio(); }
  bool is_known() const { return is_known_; }
  std::optional<WaveKind> wave() const { return wave_; }
  /// m/R of a wave's extraction.
  double inverse_radius() const { return inverse_radius_; }
  /// The same, as wide as if the spins were not known.
  ExpectedAdvance widened() const {
    ExpectedAdvance copy = *this;
    copy.is_known_ = false;
    return copy;
  }

  /// Of a circular orbit; 0 where there is no stable one.
  double W(double m_omega) const {
    try {
      return std::pow(best_.K(Frequency<>::from_m_omega(m_omega)), -2);
    } catch (const DomainError&) {
      return 0;
    }
  }

  /// Whether the models here reach an e that is read from the run.
  bool reaches(double m_omega, double e) const { return e < rule::largest_e * gain(m_omega); }

  /// K of the inspiral as this run shows it, at an e that is read from the run. Throws DomainError where
  /// there is no stable orbit.
  Estimate K(double m_omega, double e) const {
    const auto frequency = Frequency<>::from_m_omega(m_omega);
    const double e_orbit = std::min(e / gain(m_omega), rule::largest_e);
    const Prediction conservative = best_.predict(frequency, e_orbit > rule::circular_e ? e_orbit : 0);
    const double K = conservative.K, K3 = K * K * K;
    const double chirp = leading_chirp(nu(), m_omega) * chirp_enhancement(kepler_eccentricity(e_orbit));
    const Estimate of_stars = tides_.W(m_omega);
    // Tilted spins first enter W as (3/2) a^2 x^2 (pyEFPE), and a is at most twice the sum of the spins.
    const double W_uncertainty = (is_known_ ? 0 : rule::unknown_spins * m_omega) +
                                 6 * std::pow(in_plane_spin_ * frequency.x(), 2) + of_stars.error;
    const double lag = rule::lag_of_K * K3 * K3 * chirp * chirp + rule::radius_shift * inverse_radius_;
    // A wave's e gives the orbit's only by the gain at small e, and K grows as its square.
    const double conversion = wave_ ? 2 * (gain_uncertainty() + e * e) * (K - best_.K(frequency)) : 0;
    // K - 1 grows as 1/(1 - E^2), which the model is not asked to follow outside its range of e.
    const double beyond =
        3 * (K - 1) * (std::pow(e / gain(m_omega), 2) - (e_orbit > rule::circular_e ? e_orbit * e_orbit : 0));
    return {1 + with_W_added(K - 1, of_stars.value),
            std::hypot(conservative.uncertainty, std::hypot(lag, conversion, beyond),
                       std::hypot(W_uncertainty, allowance_.W_error(m_omega, best_.W(frequency))) * K3 / 2)};
  }

  /// The strain's e over the orbit's, for small e.
  double strain_gain(double m_omega) const { return gain_of(WaveKind::strain, m_omega); }

  /// The same of the run's own e.
  double gain(double m_omega) const { return wave_ ? gain_of(*wave_, m_omega) : 1; }

  /// How far the strain at infinity may be from what this wave implies: a share of e, or radians of l. For
  /// Psi4 the gain is that of small e, and a finite radius acts through 1/(omega R).
  double error_of_strain(double m_omega, double e) const {
    return std::hypot(wave_ == WaveKind::psi4 ? gain_uncertainty() + e * e : 0,
                      rule::radius_uncertainty * inverse_radius_ / (2 * m_omega));
  }

 private:
  /// Beside the last stable orbit and past it, that of an orbit a little wider.
  double gain_of(WaveKind kind, double m_omega) const {
    constexpr double nearest = 0.9, highest_m_omega = 0.1;
    const auto last = eob_.last_stable_orbit();
    const double stable = std::min({m_omega, highest_m_omega, last ? nearest * last->m_omega() : m_omega});
    const auto model = SidebandModel::at(binary_, eob_, Frequency<>::from_m_omega(stable));
    if (!model) throw_domain_error("m Omega", m_omega, "that of an orbit whose wave has a model");
    return (*model)(Extraction::at_infinity(kind)).e_ratio();
  }

  double gain_uncertainty() const {
    return std::hypot(rule::gain_uncertainty, is_known_ ? 0 : rule::gain_by_spins);
  }

  Binary<> binary_;
  Best best_;
  Eob<> eob_;
  HamiltonianAllowance allowance_;
  checks::Tides tides_;
  bool is_known_;
  double in_plane_spin_;
  std::optional<WaveKind> wave_;
  double inverse_radius_ = 0;
};

/// The expected K along one inspiral, on which e decays, as a polynomial in u = ln(Omega/Omega_ref).
class AdvanceTable {
 public:
  AdvanceTable() = default;

  /// From as far before `first_u` as the inspiral can be carried, to `last_u`. `e` is the run's own at u = 0.
  AdvanceTable(const ExpectedAdvance& expected, double omega_ref, double e, double first_u, double last_u)
      : omega_ref_(omega_ref) {
    const double gain = expected.gain(omega_ref);
    const auto e_at = [&](double u) {
      constexpr int steps = 16;
      double value = e / gain;
      for (int step = 0; step < steps; ++step)
        value *= std::exp(-leading_decay(kepler_eccentricity(std::min(value, rule::largest_e))) * u / steps);
      return value;
    };
    constexpr double step_back = 0.05;
    double lowest = first_u - step_back;
    while (lowest - step_back > first_u + std::log(rule::farthest_back) &&
           e_at(lowest - step_back) < rule::largest_e)
      lowest -= step_back;
    for (std::size_t j = 0; j < size; ++j) {
      u_[j] =
          lowest + (last_u - lowest) * (1 - std::cos(two_pi / 2 * static_cast<double>(j) / (size - 1))) / 2;
      const double m_omega = omega_ref * std::exp(u_[j]);
      const auto [K, error] = expected.K(m_omega, e_at(u_[j]) * expected.gain(m_omega));
      W_[j] = 1 / (K * K);
      ln_width_[j] = std::log(2 * error / (K * K * K));
    }
  }

  double lowest_m_omega() const { return omega_ref_ * std::exp(u_.front()); }

  /// W = 1/K^2, and its prior's width.
  Estimate W(double u) const {
    double W = 0, ln_width = 0;
    for (std::size_t j = 0; j < size; ++j) {
      const double weight = lagrange_weight(u_, {0, size}, j, u);
      W += weight * W_[j];
      ln_width += weight * ln_width_[j];
    }
    return {W, std::exp(ln_width)};
  }

 private:
  static constexpr std::size_t size = 6;
  double omega_ref_ = 0;
  std::array<double, size> u_{}, W_{}, ln_width_{};
};

}  // namespace periastron::detail::eccentricity_fit
