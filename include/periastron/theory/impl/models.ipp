#pragma once

#include <cmath>
#include <cstddef>
#include <optional>
#include <utility>
#include <variant>

#include "periastron/core/detail/config.hpp"
#include "periastron/theory/detail/eccentric_advance.hpp"
#include "periastron/theory/detail/in_plane.hpp"
#include "periastron/theory/models.hpp"

namespace periastron {
namespace detail {

struct ModelName {
  const char* name;
  const char* description;
};

/// In the order of Model.
inline constexpr std::array<ModelName, all_models.size()> model_names = {{
    {"schwarzschild", "a test mass, with no spins"},
    {"kerr", "a test mass around the heavier hole"},
    {"test-spin", "kerr, plus the lighter body's spin to first order"},
    {"test-spin-2", "kerr, plus the lighter body's spin to second order"},
    {"pn-3.5", "the paper's post-Newtonian series of K"},
    {"background", "the paper's symmetric background, W_SB"},
    {"background+gsf", "W_SB + nu W_1, with the Schwarzschild self-force fit"},
    {"background+kerr-gsf", "W_SB + nu W_1, with the Kerr self-force"},
    {"pn-4.5", "W^(-1/2), with W to 4.5PN"},
    {"eob-uncalibrated", "effective-one-body, with no input from simulations"},
    {"eob", "effective-one-body (SEOBNRv5), calibrated to simulations"},
    {"best", "second-order, joined to eob, with an uncertainty"},
    {"second-order", "W_SB + nu W_1 + nu^2 W_2, with W_2 measured for equal masses"},
}};

/// The paper's K series, with W = 1/K^2. The series of W says where its orbits end.
class PaperSeries {
 public:
  explicit PaperSeries(const Binary<>& binary) : K_(binary, paper_truncation), W_(binary, paper_truncation) {}

  double K_minus_1(const Frequency<>& frequency) const {
    W_.require_stable(frequency);
    const double advance = K_.K_minus_1(frequency);
    if (!(advance > 0))
      throw_domain_error("m Omega", frequency.m_omega(), "below where the K series falls to 1");
    return advance;
  }

  double K(const Frequency<>& frequency) const { return 1 + K_minus_1(frequency); }

  double W(const Frequency<>& frequency) const {
    const double series = W_.W(frequency);
    if (series <= 0) return series;
    const double value = K(frequency);
    return 1 / (value * value);
  }

 private:
  PnKSeries<> K_;
  PostNewtonian<> W_;
};

}  // namespace detail

PERIASTRON_INLINE std::string to_string(Model model) {
  return detail::model_names.at(static_cast<std::size_t>(model)).name;
}

PERIASTRON_INLINE std::string describe(Model model) {
  return detail::model_names.at(static_cast<std::size_t>(model)).description;
}

PERIASTRON_INLINE Model model_from_string(std::string_view name) {
  std::string known;
  for (const Model model : all_models) {
    if (name == to_string(model)) return model;
    known += (known.empty() ? "" : ", ") + to_string(model);
  }
  throw InputError("there is no model \"" + std::string(name) + "\": the models are " + known);
}

PERIASTRON_INLINE bool has_eccentric_form(Model model) {
  return model == Model::schwarzschild || model == Model::kerr || model == Model::pn_3_5 ||
         model == Model::eob_uncalibrated || model == Model::eob || model == Model::best;
}

struct Predictor::Formula {
  using Variant = std::variant<Schwarzschild<>, Kerr<>, TestSpin<>, detail::PaperSeries, Background<>,
                               Expansion<double, RationalW1<>>, Expansion<double, KerrSelfForce<>>,
                               PostNewtonian<>, Eob<>, SecondOrder<>, Best>;

  static Variant make(Model model, const TiltedBinary& whole) {
    const Binary<>& binary = whole.aligned();
    switch (model) {
      case Model::schwarzschild:
        return Schwarzschild<>();
      case Model::kerr:
        return Kerr<>(binary);
      case Model::test_spin:
        return TestSpin<>(binary);
      case Model::test_spin_2:
        return TestSpin<>(binary, TestSpinOrder::quadratic);
      case Model::pn_3_5:
        return detail::PaperSeries(binary);
      case Model::background:
        return Background<>(binary);
      case Model::background_gsf:
        return Expansion(Background<>(binary), RationalW1<>::self_force());
      case Model::background_kerr_gsf:
        return Expansion(Background<>(binary), KerrSelfForce<>(binary.chi_0()));
      case Model::pn_4_5:
        return PostNewtonian<>(binary);
      case Model::eob_uncalibrated:
        return Eob<>(binary, EobVariant::uncalibrated);
      case Model::eob:
        return Eob<>(binary);
      case Model::best:
        return Best(whole);
      case Model::second_order:
        return SecondOrder<>(binary);
    }
    detail::throw_domain_error("the model", static_cast<int>(model), "a value of Model");
  }

  /// The binary as the model knows it, if that adds to its W. `best` has those terms itself.
  static std::optional<TiltedBinary> with_added_terms(Model model, const TiltedBinary& binary) {
    if (model == Model::schwarzschild || model == Model::best || !(binary.is_tilted() || binary.has_star()))
      return std::nullopt;
    constexpr double test_mass_ratio = 1e16;
    return model == Model::kerr ? TiltedBinary::from_mass_ratio(test_mass_ratio, binary.spin1(), {}) : binary;
  }

  double added_W(const Frequency<>& frequency, double e = 0) const {
    if (!added) return 0;
    const double tilt = in_plane_W(*added, frequency, e);
    // The test-spin models take the heavier body's mass as their unit.
    if (model == Model::test_spin || model == Model::test_spin_2)
      return tilt / (binary.mass1() * binary.mass1());
    return tilt + stars_W(*added, frequency, e).value;
  }

  double aligned_K_minus_1(const Frequency<>& frequency) const {
    return std::visit([&](const auto& formula) { return formula.K_minus_1(frequency); }, variant);
  }

  detail::EccentricAdvance eccentric(const Frequency<>& frequency, const Eccentricity& e) const {
    if (!has_eccentric_form(model)) {
      detail::throw_domain_error("e", e.value(), "0, since " + to_string(model) + " has no eccentric form");
    }
    if (model == Model::pn_3_5) {
      const double e_t = convert_eccentricity(binary, frequency, e, EccentricityKind::time);
      const double shift =
          pn_elliptic_K_minus_1(binary, frequency, e_t) - pn_elliptic_K_minus_1(binary, frequency, 0);
      return {aligned_K_minus_1(frequency) + shift, 0, 0, e_t};
    }
    // At nu = 0 the Hamiltonian is exactly that of a geodesic.
    const bool geodesic = model == Model::schwarzschild || model == Model::kerr;
    const Binary<> test_mass =
        Binary<>::from_symmetric_mass_ratio(0, model == Model::kerr ? binary.chi1() : 0);
    const EobVariant hamiltonian =
        model == Model::eob_uncalibrated ? EobVariant::uncalibrated : EobVariant::calibrated;
    return detail::EccentricOrbits(geodesic ? test_mass : binary, hamiltonian).advance(frequency, e);
  }

  Variant variant;
  Model model;
  Binary<> binary;
  std::optional<TiltedBinary> added;
};

PERIASTRON_INLINE Predictor::Predictor(Model model, const Binary<>& binary)
    : Predictor(model, TiltedBinary(binary)) {}

PERIASTRON_INLINE Predictor::Predictor(Model model, const TiltedBinary& binary)
    : formula_(std::make_shared<Formula>(Formula{Formula::make(model, binary), model, binary.aligned(),
                                                 Formula::with_added_terms(model, binary)})) {}

PERIASTRON_HOT_INLINE double Predictor::W(const Frequency<>& frequency) const {
  const double aligned =
      std::visit([&](const auto& formula) { return formula.W(frequency); }, formula_->variant);
  return aligned + formula_->added_W(frequency);
}

PERIASTRON_HOT_INLINE double Predictor::K(const Frequency<>& frequency) const {
  if (formula_->added) return 1 + K_minus_1(frequency);
  return std::visit([&](const auto& formula) { return formula.K(frequency); }, formula_->variant);
}

PERIASTRON_HOT_INLINE double Predictor::K_minus_1(const Frequency<>& frequency) const {
  return detail::with_W_added(formula_->aligned_K_minus_1(frequency), formula_->added_W(frequency));
}

PERIASTRON_INLINE double Predictor::K(const Frequency<>& frequency, const Eccentricity& e) const {
  return e.value() == 0 ? K(frequency) : 1 + K_minus_1(frequency, e);
}

PERIASTRON_INLINE double Predictor::K_minus_1(const Frequency<>& frequency, const Eccentricity& e) const {
  if (e.value() == 0) return K_minus_1(frequency);
  if (const Best* whole = std::get_if<Best>(&formula_->variant)) return whole->K_minus_1(frequency, e);
  const detail::EccentricAdvance orbit = formula_->eccentric(frequency, e);
  return detail::with_W_added(orbit.K_minus_1, formula_->added_W(frequency, orbit.epsilon));
}

PERIASTRON_INLINE Frequency<> Predictor::frequency_of(const Mass& mass, const Period& period,
                                                      const Eccentricity& e) const {
  // Secant steps from below rise to the first root of n K(Omega) - Omega, or past it, or pass its minimum.
  const double n = 2 * detail::pi<double>() * mass.seconds() / period.seconds();
  const auto shortfall = [&](double m_omega) {
    return n * K(Frequency<>::from_m_omega(m_omega), e) - m_omega;
  };
  double m_omega = n;
  double left = shortfall(n);
  for (double step = left; left > 1e-9 * n;) {
    const double before = std::exchange(left, shortfall(m_omega += step));
    if (left < 0)
      return Frequency<>::from_m_omega(
          detail::find_root(shortfall, m_omega - step, m_omega).value_or(m_omega));
    step *= left / (before - left);
    if (left >= before || m_omega + step > 3 * n) {
      throw detail::PastSeparatrix("no stable orbit of this mass has a period as short as " +
                                   detail::to_text(period.seconds()) + " s");
    }
  }
  return Frequency<>::from_m_omega(m_omega + left);
}

PERIASTRON_INLINE std::optional<Frequency<>> Predictor::last_stable_orbit() const {
  const auto is_stable = [&](double x) {
    try {
      return K(Frequency<>::from_x(x)) > 0;
    } catch (const DomainError&) {
      return false;
    }
  };
  constexpr double step = 1.03, widest = 1e-3, at_zero = 1e-9;
  double lower = widest;
  while (lower < 1 && is_stable(lower * step)) lower *= step;
  if (lower >= 1 || !is_stable(lower)) return std::nullopt;
  for (double gap = lower * (step - 1); gap > 1e-16 * lower; gap /= 2) {
    if (is_stable(lower + gap / 2)) lower += gap / 2;
  }
  // The paper's series of K has no zero of its own, and ends where that of W does.
  if (formula_->model != Model::pn_3_5 && W(Frequency<>::from_x(lower)) > at_zero) return std::nullopt;
  if (formula_->model == Model::pn_3_5 && W(Frequency<>::from_x(lower * (1 + at_zero))) > 0)
    return std::nullopt;
  return Frequency<>::from_x(lower);
}

}  // namespace periastron
