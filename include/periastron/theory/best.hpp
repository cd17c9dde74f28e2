/// @file
/// The best value of K that the library has, with an uncertainty, for a circular or eccentric orbit.
///
/// ```cpp
/// const auto binary = Binary<>::from_mass_ratio(3, 0.5);
/// const Prediction circular = best(binary, Frequency<>::from_m_omega(0.02));
/// const Prediction eccentric = best(binary, Frequency<>::from_m_omega(0.02), 0.1);
/// ```
///
/// For aligned black holes on a circular orbit it is SecondOrder, which hands over to the effective-one-body
/// model near the last stable orbit of comparable masses. That model also gives the effect of an
/// eccentricity. Tilted spins and neutron stars add their terms. The uncertainty is the sum in quadrature of
/// each part's error. It is an estimate and not a bound: docs/method/accuracy.md says how often it covers the
/// data.
#pragma once

#include <memory>
#include <string_view>

#include "periastron/core/binary.hpp"
#include "periastron/core/frequency.hpp"
#include "periastron/theory/eccentricity.hpp"
#include "periastron/theory/eob.hpp"
#include "periastron/theory/kerr.hpp"
#include "periastron/theory/kerr_self_force.hpp"
#include "periastron/theory/post_newtonian.hpp"
#include "periastron/theory/prediction.hpp"
#include "periastron/theory/test_spin.hpp"
#include "periastron/theory/tilted_binary.hpp"

namespace periastron {

namespace detail {
class BestModel;
}

/// For many frequencies of one binary. Copies share their coefficients, which never change.
class Best {
 public:
  /// Prepares both models.
  explicit Best(const Binary<>& binary);
  /// The same, for tilted spins or neutron stars.
  explicit Best(const TiltedBinary& binary);

  /// Negative past the last stable orbit, where the others throw DomainError.
  double W(const Frequency<>& frequency) const;
  /// K alone.
  double K(const Frequency<>& frequency) const;
  /// K - 1, to full relative precision.
  double K_minus_1(const Frequency<>& frequency) const;
  /// K with its uncertainty.
  Prediction predict(const Frequency<>& frequency) const;

  /// For an eccentric orbit of this mean frequency. These three throw DomainError above largest_eccentricity,
  /// and past the separatrix.
  double K(const Frequency<>& frequency, const Eccentricity& e) const;
  /// Its K - 1, which keeps its digits on a wide orbit.
  double K_minus_1(const Frequency<>& frequency, const Eccentricity& e) const;
  /// Its K with the uncertainty.
  Prediction predict(const Frequency<>& frequency, const Eccentricity& e) const;

 private:
  std::shared_ptr<const detail::BestModel> model_;
};

/// One prediction. Throws DomainError where there is no stable orbit.
Prediction best(const Binary<>& binary, const Frequency<>& frequency);

/// K(binary, frequency, e): the same for an eccentric orbit, tilted spins, or both. It takes a Binary too.
Prediction best(const TiltedBinary& binary, const Frequency<>& frequency, const Eccentricity& e = {});

}  // namespace periastron

#ifndef PERIASTRON_COMPILED
#include "periastron/theory/impl/best.ipp"
#endif
