// The model `best`. Its W is a sum:
//
//   the effective-one-body W
//   + what the expansion to second order in nu has beyond that, where the expansion holds
//   + the eccentricity's effect, from the Hamiltonian
//   + the terms of tilted spins, and of neutron stars
#pragma once

#include <algorithm>
#include <cmath>
#include <string_view>

#include "periastron/theory/detail/eccentric_advance.hpp"
#include "periastron/theory/detail/hamiltonian_spread.hpp"
#include "periastron/theory/detail/in_plane.hpp"
#include "periastron/theory/eob.hpp"
#include "periastron/theory/prediction.hpp"
#include "periastron/theory/second_order.hpp"
#include "periastron/theory/tilted_binary.hpp"

namespace periastron::detail {

/// What an eccentricity does at one mean frequency. The default is a circular orbit.
struct EccentricEffect {
  double W_shift = 0;
  double W_error = 0;
  double epsilon = 0;  ///< The eccentricity of the turning points.
};

class BestModel {
 public:
  explicit BestModel(const TiltedBinary& binary)
      : binary_(binary),
        eob_(binary.aligned()),
        expansion_(binary.aligned()),
        is_plain_(!binary.is_tilted() && !binary.has_star()) {}

  /// The costly part of an eccentric prediction. Its error is left out unless it is asked for.
  EccentricEffect effect_of(const Eccentricity& e, const Frequency<>& frequency, bool with_error) const {
    if (e.value() == 0) return {};
    const auto with = [&](EobVariant variant) {
      return EccentricOrbits(binary_.aligned(), variant).advance(frequency, e);
    };
    const EccentricAdvance orbit = with(EobVariant::calibrated);
    if (!with_error) return {orbit.W_shift, 0, orbit.epsilon};
    // A Hamiltonian that has no such orbit leaves the whole effect in doubt.
    const auto shift_with = [&](EobVariant variant) {
      try {
        return with(variant).W_shift;
      } catch (const DomainError&) {
        return 0.0;
      }
    };
    const double spread = hamiltonian_spread(orbit.W_shift, shift_with(EobVariant::uncalibrated),
                                             shift_with(EobVariant::three_pn));
    return {orbit.W_shift, std::hypot(orbit.W_error, spread), orbit.epsilon};
  }

  /// Throws DomainError where no circular orbit exists.
  double W_minus_1(const Frequency<>& frequency, const EccentricEffect& effect = {}) const {
    return terms_at(frequency, effect).sum;
  }

  /// Throws DomainError where there is no stable orbit, as does the next.
  double K_minus_1(const Frequency<>& frequency, const EccentricEffect& effect = {}) const {
    return advance_of(terms_at(frequency, effect), frequency, effect);
  }

  /// The prediction, and its K - 1.
  struct Result {
    Prediction prediction;
    double K_minus_1, W;
  };

  Result predict(const Frequency<>& frequency, const EccentricEffect& effect = {}) const {
    const Terms terms = terms_at(frequency, effect);
    const double advance = advance_of(terms, frequency, effect), K = 1 + advance;
    const double error = W_error(frequency, effect, terms);
    const std::string_view reason = why_extrapolating(frequency, effect.epsilon, error * K * K);
    return {{K, error * K * K * K / 2, !reason.empty(), reason}, advance, 1 + terms.sum};
  }

  /// Of a circular orbit, stable or not.
  double W_error(const Frequency<>& frequency) const {
    return W_error(frequency, {}, terms_at(frequency, {}));
  }

 private:
  struct Terms {
    double eob;         ///< W - 1 of the circular orbit.
    double weight;      ///< Of the expansion.
    double correction;  ///< What the expansion adds, with that weight.
    double sum;         ///< W - 1.
  };

  /// What the two models differ by starts as x^5, and on an eccentric orbit m/p takes the place of x.
  static double depth_factor(const EccentricEffect& effect) {
    const double s = 1 - effect.epsilon * effect.epsilon;
    return 1 / (s * s * s * s * s);
  }

  /// The expansion's terms in nu^2 are series that fail near x = 1/6 for equal masses, and later as nu falls.
  /// So the weight passes to the Hamiltonian there, and stays 1 for a test mass. The power outruns the
  /// expansion's highest, x^8.5.
  double weight_of_expansion(const Frequency<>& frequency) const {
    const double y2 = 36 * frequency.x() * frequency.x(), y8 = (y2 * y2) * (y2 * y2);
    const double four_nu = 4 * binary_.aligned().symmetric_mass_ratio();
    const double failure = four_nu * four_nu * four_nu * y8;
    return 1 / (1 + failure * failure);
  }

  Terms terms_at(const Frequency<>& frequency, const EccentricEffect& effect) const {
    Terms terms{eob_.W_minus_1(frequency), weight_of_expansion(frequency), 0, 0};
    terms.correction = terms.weight * (expansion_.W_minus_1(frequency) - terms.eob) * depth_factor(effect);
    terms.sum = terms.eob + terms.correction + effect.W_shift;
    if (!is_plain_)
      terms.sum +=
          in_plane_W(binary_, frequency, effect.epsilon) + stars_W(binary_, frequency, effect.epsilon).value;
    return terms;
  }

  double advance_of(const Terms& terms, const Frequency<>& frequency, const EccentricEffect& effect) const {
    const double W = 1 + terms.sum;
    if (effect.epsilon > 0 && !(W > 0)) {
      throw PastSeparatrix("no stable orbit of this eccentricity has m Omega = " +
                           to_text(frequency.m_omega(), 10) + ": that is at or past the separatrix");
    }
    if (effect.epsilon == 0 && (!(W > 0) || terms.eob <= -1)) require_stable_up_to(frequency);
    return -terms.sum / (W + std::sqrt(W));
  }

  /// Where the Hamiltonian's own orbits are unstable, a positive W may belong to an inner family.
  void require_stable_up_to(const Frequency<>& frequency) const {
    constexpr int steps = 64;
    const auto W = [&](double x) { return 1 + W_minus_1(Frequency<>::from_x(x)); };
    const double step = frequency.x() / steps;
    for (int i = 1; i <= steps; ++i) {
      if ((i == steps ? 1 + W_minus_1(frequency) : W(i * step)) > 0) continue;
      const double x = find_root(W, (i - 0.999) * step, i * step).value_or(i * step);
      throw_domain_error("m Omega", frequency.m_omega(),
                         "below the model's last stable orbit, m Omega = " + to_text(x * std::sqrt(x)));
    }
  }

  double W_error(const Frequency<>& frequency, const EccentricEffect& effect, const Terms& terms) const {
    // Past the expansion's range, the error grows as x^5, the first order that neither model has.
    const bool inside = frequency.m_omega() <= expansion_.m_omega_max();
    const auto at = inside ? frequency : Frequency<>::from_m_omega(expansion_.m_omega_max());
    const double circular = expansion_.error(at) * (inside ? 1 : std::pow(frequency.x() / at.x(), 5));
    // The correction is in doubt where it is handed over, and its own terms in e^2 are not known.
    const double handed_over = (1 - terms.weight) * terms.correction;
    const double by_e = 2 * effect.epsilon * effect.epsilon * terms.correction;
    const double error =
        std::hypot(circular * depth_factor(effect), handed_over, std::hypot(by_e, effect.W_error));
    if (is_plain_) return error;
    return std::hypot(error, in_plane_W_error(binary_, frequency, effect.epsilon),
                      stars_W(binary_, frequency, effect.epsilon).error);
  }

  /// The limits are those of the simulations that the model has been set against: docs/method/accuracy.md.
  std::string_view why_extrapolating(const Frequency<>& frequency, double epsilon,
                                     double relative_W_error) const {
    constexpr double lowest = 0.012,
                     highest = 0.042;  // Table I. Below it the series vouches for every binary.
    constexpr double slack = 1e-3, slight = 0.1;
    // The frequency of a circular orbit whose radius is this orbit's p.
    const double depth = frequency.m_omega() / std::pow(1 - epsilon * epsilon, 1.5);
    if (depth <= lowest) return {};
    if (2 * relative_W_error > 1) return "the orbit is within two uncertainties of the last stable one";
    if (frequency.m_omega() > highest * (1 + 1e-12)) return "m Omega is above 0.042, the highest in Table I";
    if (frequency.m_omega() > expansion_.m_omega_max())
      return "m Omega is past the last stable orbit of a test mass";
    if (epsilon > slight && depth > highest)
      return "with this e, the orbit lies deeper than a circular one at m Omega = 0.042";

    const Binary<>& aligned = binary_.aligned();
    const double across1 = binary_.in_plane_chi1(), across2 = binary_.in_plane_chi2();
    const double largest = std::max(std::hypot(aligned.chi1(), across1), std::hypot(aligned.chi2(), across2));
    const bool twins =
        aligned.mass_difference() < 0.01 && std::abs(aligned.chi_a()) < 0.01 && across1 + across2 < 0.01;
    if (largest > (!twins ? 0.9 : aligned.chi1() > 0 ? 0.994 : 0.97) + slack)
      return "a spin is larger than those checked: 0.9, or -0.97 to 0.994 for equal masses and spins";
    if (binary_.in_plane_chi_0() > 0.75) return "the spin in the plane is above 0.75, the largest checked";
    if (epsilon > slight && std::max(across1, across2) > slight)
      return "no simulation checked has both tilted spins and an e above 0.1";
    if (epsilon > 0.3 && largest > slight) return "no simulation checked has both spin and an e above 0.3";
    if (binary_.has_star()) return "no simulation has checked the terms of a neutron star";
    return {};
  }

  TiltedBinary binary_;
  Eob<> eob_;
  SecondOrder<> expansion_;
  bool is_plain_;  ///< Aligned black holes.
};

}  // namespace periastron::detail
