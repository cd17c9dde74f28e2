#pragma once

#include <algorithm>
#include <cmath>

#include "periastron/core/detail/config.hpp"
#include "periastron/theory/best.hpp"
#include "periastron/theory/detail/eccentric_advance.hpp"
#include "periastron/theory/detail/hamiltonian_spread.hpp"
#include "periastron/theory/detail/hybrid.hpp"
#include "periastron/theory/detail/in_plane.hpp"

namespace periastron {

struct Best::Models {
  // The span of Table I. Below it the post-Newtonian series vouches for every binary.
  static constexpr double lowest_simulated = 0.012;
  static constexpr double highest_simulated = 0.042;

  TiltedBinary binary;
  Eob<> eob;
  detail::Hybrid hybrid;

  // Past the range of the second model, the error grows as x^5, the first order that neither model has.
  double W_error(const Frequency<>& frequency) const {
    const bool inside = frequency.m_omega() <= hybrid.m_omega_max();
    const auto at = inside ? frequency : Frequency<>::from_m_omega(hybrid.m_omega_max());
    const double error = std::hypot(eob.W_minus_1(at) - hybrid.W_minus_1(at), hybrid.error(at));
    return inside ? error : error * std::pow(frequency.x() / at.x(), 5);
  }

  detail::EccentricAdvance eccentric(const Frequency<>& frequency, const Eccentricity& e,
                                     EobVariant variant = EobVariant::calibrated) const {
    return detail::EccentricOrbits(binary.aligned(), variant).advance(frequency, e);
  }

  // Of the eccentricity's effect. A Hamiltonian that has no such orbit leaves the whole effect in doubt.
  double hamiltonian_spread(const Frequency<>& frequency, const Eccentricity& e, double W_shift) const {
    const auto with = [&](EobVariant variant) {
      try {
        return eccentric(frequency, e, variant).W_shift;
      } catch (const DomainError&) {
        return 0.0;
      }
    };
    return detail::hamiltonian_spread(W_shift, with(EobVariant::uncalibrated), with(EobVariant::three_pn));
  }

  double with_tilt(double K_minus_1, const Frequency<>& frequency, double e = 0) const {
    return detail::with_W_added(K_minus_1, in_plane_W(binary, frequency, e));
  }

  Prediction prediction(const Frequency<>& frequency, double K, double error_of_W) const {
    const std::string_view reason = why_extrapolating(frequency.m_omega(), error_of_W * K * K);
    return {K, error_of_W * K * K * K / 2, !reason.empty(), reason};
  }

  std::string_view why_extrapolating(double m_omega, double relative_W_error) const {
    if (m_omega <= lowest_simulated) return {};
    if (2 * relative_W_error > 1) return "the orbit is within two uncertainties of the last stable one";
    if (m_omega > highest_simulated * (1 + 1e-12)) return "m Omega is above 0.042, the highest in Table I";
    if (m_omega > hybrid.m_omega_max()) return "m Omega is past the last stable orbit of a test mass";
    const Binary<>& aligned = binary.aligned();
    const double largest = std::max(std::hypot(aligned.chi1(), binary.in_plane_chi1()),
                                    std::hypot(aligned.chi2(), binary.in_plane_chi2()));
    const bool twins = aligned.mass_difference() < 0.01 && std::abs(aligned.chi_a()) < 0.01 &&
                       binary.in_plane_chi1() + binary.in_plane_chi2() < 0.01;
    if (largest <= (twins ? 0.97 : KerrSelfForce<>::max_spin) + 1e-3) return {};
    return "a spin is larger than those checked: 0.9, or 0.97 for equal masses and spins";
  }
};

PERIASTRON_INLINE Best::Best(const Binary<>& binary) : Best(TiltedBinary(binary)) {}

PERIASTRON_INLINE Best::Best(const TiltedBinary& binary)
    : models_(std::make_shared<Models>(
          Models{binary, Eob<>(binary.aligned()), detail::Hybrid(binary.aligned())})) {}

PERIASTRON_INLINE double Best::W(const Frequency<>& frequency) const {
  return models_->eob.W(frequency) + in_plane_W(models_->binary, frequency);
}

PERIASTRON_INLINE double Best::K(const Frequency<>& frequency) const { return 1 + K_minus_1(frequency); }

PERIASTRON_INLINE double Best::K_minus_1(const Frequency<>& frequency) const {
  return models_->with_tilt(models_->eob.K_minus_1(frequency), frequency);
}

PERIASTRON_INLINE Prediction Best::predict(const Frequency<>& frequency) const {
  const double value = K(frequency);
  const double tilt = detail::in_plane_W_error(models_->binary, frequency, 0);
  return models_->prediction(frequency, value, std::hypot(models_->W_error(frequency), tilt));
}

PERIASTRON_INLINE double Best::K(const Frequency<>& frequency, const Eccentricity& e) const {
  return 1 + K_minus_1(frequency, e);
}

PERIASTRON_INLINE double Best::K_minus_1(const Frequency<>& frequency, const Eccentricity& e) const {
  if (e.value() == 0) return K_minus_1(frequency);
  const detail::EccentricAdvance orbit = models_->eccentric(frequency, e);
  return models_->with_tilt(orbit.K_minus_1, frequency, orbit.epsilon);
}

PERIASTRON_INLINE Prediction Best::predict(const Frequency<>& frequency, const Eccentricity& e) const {
  if (e.value() == 0) return predict(frequency);
  const detail::EccentricAdvance orbit = models_->eccentric(frequency, e);
  // The circular error is of order x^5, and on an eccentric orbit m/p takes the place of x.
  const double circular = models_->W_error(frequency) / std::pow(1 - orbit.epsilon * orbit.epsilon, 5);
  const double eccentric =
      std::hypot(orbit.W_error, models_->hamiltonian_spread(frequency, e, orbit.W_shift));
  const double tilt = detail::in_plane_W_error(models_->binary, frequency, orbit.epsilon);
  return models_->prediction(frequency, 1 + models_->with_tilt(orbit.K_minus_1, frequency, orbit.epsilon),
                             std::hypot(circular, eccentric, tilt));
}

PERIASTRON_INLINE Prediction best(const TiltedBinary& binary, const Frequency<>& frequency,
                                  const Eccentricity& e) {
  return Best(binary).predict(frequency, e);
}

PERIASTRON_INLINE Prediction best(const Binary<>& binary, const Frequency<>& frequency) {
  return Best(binary).predict(frequency);
}

}  // namespace periastron
