/// @file
/// Every model by name, chosen at run time. docs/models.md ranks them, and says which to use where.
///
/// ```cpp
/// const Predictor predictor(model_from_string("pn-4.5"), Binary<>::from_mass_ratio(3, 0.5));
/// const double K = predictor.K(Frequency<>::from_m_omega(0.02));
/// ```
#pragma once

#include <array>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "periastron/core/binary.hpp"
#include "periastron/core/errors.hpp"
#include "periastron/core/frequency.hpp"
#include "periastron/core/units.hpp"
#include "periastron/theory/background.hpp"
#include "periastron/theory/best.hpp"
#include "periastron/theory/eob.hpp"
#include "periastron/theory/expansion.hpp"
#include "periastron/theory/kerr.hpp"
#include "periastron/theory/kerr_self_force.hpp"
#include "periastron/theory/post_newtonian.hpp"
#include "periastron/theory/schwarzschild.hpp"
#include "periastron/theory/second_order.hpp"
#include "periastron/theory/self_force.hpp"
#include "periastron/theory/test_spin.hpp"

namespace periastron {

/// The command's name for each is in its comment.
enum class Model {
  schwarzschild,        ///< `schwarzschild`: a test mass, with no spins.
  kerr,                 ///< `kerr`: a test mass around the heavier hole.
  test_spin,            ///< `test-spin`: kerr, plus the lighter body's spin to first order.
  test_spin_2,          ///< `test-spin-2`: the same to second order.
  pn_3_5,               ///< `pn-3.5`: the paper's series of K.
  background,           ///< `background`: the paper's W_SB.
  background_gsf,       ///< `background+gsf`: W_SB + nu W_1, with the Schwarzschild self-force fit.
  background_kerr_gsf,  ///< `background+kerr-gsf`: the same with the Kerr self-force.
  pn_4_5,               ///< `pn-4.5`: W^(-1/2), with W to 4.5PN.
  eob_uncalibrated,     ///< `eob-uncalibrated`: effective-one-body, with no input from simulations.
  eob,                  ///< `eob`: SEOBNRv5, calibrated to simulations.
  best,                 ///< `best`: second_order, joined to eob, with an uncertainty.
  second_order          ///< `second-order`: W_SB + nu W_1 + nu^2 W_2.
};

/// Every Model, in order.
inline constexpr auto all_models = [] {
  std::array<Model, static_cast<std::size_t>(Model::second_order) + 1> models{};
  for (std::size_t i = 0; i < models.size(); ++i) models[i] = static_cast<Model>(i);
  return models;
}();

/// The name that the command uses.
std::string to_string(Model model);

/// What the model is, in a few words.
std::string describe(Model model);

/// Throws InputError, with the list of names, for any other text.
Model model_from_string(std::string_view name);

/// True for schwarzschild and kerr (exact), pn-3.5 (with the eccentric terms of pn_elliptic_K), the two
/// effective-one-body models, and best.
bool has_eccentric_form(Model model);

/// One model of one binary. Its coefficients are computed once, so keep it for an array of frequencies.
class Predictor {
 public:
  /// Throws DomainError if the model does not hold for these spins.
  Predictor(Model model, const Binary<>& binary);
  /// The model at the projected spins, with in_plane_W of the spins that it knows of, and stars_W. The
  /// four models of a test body have no terms for a neutron star.
  Predictor(Model model, const TiltedBinary& binary);

  /// Negative past the last stable orbit. Throws DomainError outside the range of a fit.
  double W(const Frequency<>& frequency) const;
  /// This and the next also throw where the model has no stable orbit.
  double K(const Frequency<>& frequency) const;
  /// K - 1, to full relative precision.
  double K_minus_1(const Frequency<>& frequency) const;

  /// For an eccentric orbit of this mean frequency. Throws DomainError for a model with no eccentric form,
  /// above largest_eccentricity, and past the separatrix.
  double K(const Frequency<>& frequency, const Eccentricity& e) const;
  /// Its K - 1, which keeps its digits on a wide orbit.
  double K_minus_1(const Frequency<>& frequency, const Eccentricity& e) const;

  /// The frequency of the orbit with this time between periastra. Two orbits have it, and this is the wider.
  /// Throws DomainError if the period is shorter than any stable orbit's.
  Frequency<> frequency_of(const Mass& mass, const Period& period, const Eccentricity& e = {}) const;

  /// The circular orbit at which W falls to zero. Empty if the model's range or its orbits end sooner.
  std::optional<Frequency<>> last_stable_orbit() const;

 private:
  struct Formula;
  std::shared_ptr<const Formula> formula_;
};

}  // namespace periastron

#ifndef PERIASTRON_COMPILED
#include "periastron/theory/impl/models.ipp"
#endif
