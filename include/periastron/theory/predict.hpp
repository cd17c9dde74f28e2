/// @file
/// Any model at a list of frequencies, where one without a K does not lose the others.
///
/// ```cpp
/// const auto binary = Binary<>::from_mass_ratio(3, 0.5);
/// for (const PredictedPoint& point : predict(Model::best, binary, even_frequencies(0.01, 0.2, 5), 0.1)) {
///   std::cout << point.m_omega << ' ' << to_string(point.status) << ' ' << point.K.value_or(0) << '\n';
/// }
/// ```
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "periastron/core/units.hpp"
#include "periastron/theory/models.hpp"

namespace periastron {

/// The first two come with a K.
enum class PredictionStatus {
  ok,                ///< The model holds.
  extrapolating,     ///< Nothing vouches for `best`, or for its uncertainty.
  no_stable_orbit,   ///< Past the model's last stable orbit or separatrix.
  outside_range,     ///< The model is not defined for this frequency, spin or eccentricity.
  no_eccentric_form  ///< The model is for circular orbits only.
};

/// The enumerator's name.
std::string to_string(PredictionStatus status);

/// One model at one frequency.
struct PredictedPoint {
  double m_omega = 0;                              ///< The mean azimuthal frequency.
  PredictionStatus status = PredictionStatus::ok;  ///< Whether there is a K.
  std::optional<double> K = {};                    ///< Omega_phi/Omega_r.
  std::optional<double> K_minus_1 = {};            ///< To full relative precision.
  std::optional<double> W = {};  ///< 1/K^2. A circular orbit has one, negative, past the last stable orbit.
  std::optional<double> K_err = {};  ///< One standard deviation. Only `best` has one.
  std::string reason = {};           ///< The cause of any status but ok.
  /// m Omega_prec of tilted spins: see Precession. Its dependence on e is that of the leading order.
  std::optional<double> m_omega_precession = {};
};

/// The innermost stable circular orbit of a model.
struct LastStableOrbit {
  /// `outside_range` if the model has none, and `extrapolating` for `best`, which no simulation tests there.
  PredictionStatus status = PredictionStatus::ok;
  std::optional<double> m_omega = {};      ///< Its frequency.
  std::optional<double> m_omega_err = {};  ///< One standard deviation. Only `best` has one.
  /// C in m Omega = M Omega_Kerr (1 + C/q), with the heavier body's spin. Empty for tilted spins, and for a
  /// test body.
  std::optional<double> shift = {};
  std::string reason = {};  ///< The cause of any status but ok.
};

/// One point for each frequency, in their order. On more than 50, `best` interpolates the effect of e between
/// a few orbits, to within a hundredth of its uncertainty.
std::vector<PredictedPoint> predict(Model model, const TiltedBinary& binary,
                                    const std::vector<Frequency<>>& frequencies, const Eccentricity& e = {});

/// For the orbit that has this time between periastra. Where there is none, m_omega is 2 pi m/period.
PredictedPoint predict(Model model, const TiltedBinary& binary, const Mass& mass, const Period& period,
                       const Eccentricity& e = {});

/// Where the model's W falls to zero.
LastStableOrbit last_stable_orbit(Model model, const TiltedBinary& binary);

}  // namespace periastron

#ifndef PERIASTRON_COMPILED
#include "periastron/theory/impl/predict.ipp"
#endif
