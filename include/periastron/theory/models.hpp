// Every model by name, chosen at run time. docs/models.md ranks them, and says which to use where.
//
//   const Predictor predictor(model_from_string("pn-4.5"), Binary<>::from_mass_ratio(3, 0.5));
//   const double K = predictor.K(Frequency<>::from_m_omega(0.02));
#pragma once

#include <array>
#include <cstddef>
#include <string>
#include <string_view>
#include <variant>

#include "periastron/core/binary.hpp"
#include "periastron/core/errors.hpp"
#include "periastron/core/frequency.hpp"
#include "periastron/theory/background.hpp"
#include "periastron/theory/best.hpp"
#include "periastron/theory/eob.hpp"
#include "periastron/theory/expansion.hpp"
#include "periastron/theory/kerr.hpp"
#include "periastron/theory/kerr_self_force.hpp"
#include "periastron/theory/post_newtonian.hpp"
#include "periastron/theory/schwarzschild.hpp"
#include "periastron/theory/self_force.hpp"
#include "periastron/theory/test_spin.hpp"

namespace periastron {

enum class Model {
  schwarzschild,
  kerr,
  test_spin,
  test_spin_2,
  pn_3_5,
  background,
  background_gsf,
  background_kerr_gsf,
  pn_4_5,
  eob_uncalibrated,
  eob,
  best
};

namespace detail {

struct ModelName {
  Model model;
  const char* name;
  const char* description;
};

inline constexpr std::array<ModelName, 12> model_names = {{
    {Model::schwarzschild, "schwarzschild", "a test mass, with no spins"},
    {Model::kerr, "kerr", "a test mass around the heavier hole"},
    {Model::test_spin, "test-spin", "kerr, plus the lighter body's spin to first order"},
    {Model::test_spin_2, "test-spin-2", "kerr, plus the lighter body's spin to second order"},
    {Model::pn_3_5, "pn-3.5", "the paper's post-Newtonian series of K"},
    {Model::background, "background", "the paper's symmetric background, W_SB"},
    {Model::background_gsf, "background+gsf", "W_SB + nu W_1, with the Schwarzschild self-force fit"},
    {Model::background_kerr_gsf, "background+kerr-gsf", "W_SB + nu W_1, with the Kerr self-force"},
    {Model::pn_4_5, "pn-4.5", "W^(-1/2), with W to 4.5PN"},
    {Model::eob_uncalibrated, "eob-uncalibrated", "effective-one-body, with no input from simulations"},
    {Model::eob, "eob", "effective-one-body (SEOBNRv5), calibrated to simulations"},
    {Model::best, "best", "eob, with an uncertainty"},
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

inline constexpr auto all_models = [] {
  std::array<Model, detail::model_names.size()> models{};
  for (std::size_t i = 0; i < models.size(); ++i) models[i] = detail::model_names[i].model;
  return models;
}();

/// The name that the command uses.
inline std::string to_string(Model model) {
  return detail::model_names.at(static_cast<std::size_t>(model)).name;
}

/// What the model is, in a few words.
inline std::string describe(Model model) {
  return detail::model_names.at(static_cast<std::size_t>(model)).description;
}

/// Throws InputError, with the list of names, for any other text.
inline Model model_from_string(std::string_view name) {
  std::string known;
  for (const auto& entry : detail::model_names) {
    if (name == entry.name) return entry.model;
    known += (known.empty() ? "" : ", ") + std::string(entry.name);
  }
  throw InputError("there is no model \"" + std::string(name) + "\": the models are " + known);
}

/// One model of one binary. Its coefficients are computed once, so keep it for an array of frequencies.
class Predictor {
 public:
  /// Throws DomainError if the model does not hold for these spins.
  Predictor(Model model, const Binary<>& binary) : formula_(make(model, binary)) {}

  /// Negative past the last stable orbit. Throws DomainError outside the range of a fit.
  double W(const Frequency<>& frequency) const {
    return std::visit([&](const auto& formula) { return formula.W(frequency); }, formula_);
  }

  /// These two also throw where the model has no stable orbit.
  double K(const Frequency<>& frequency) const {
    return std::visit([&](const auto& formula) { return formula.K(frequency); }, formula_);
  }
  double K_minus_1(const Frequency<>& frequency) const {
    return std::visit([&](const auto& formula) { return formula.K_minus_1(frequency); }, formula_);
  }

 private:
  using Formula = std::variant<Schwarzschild<>, Kerr<>, TestSpin<>, detail::PaperSeries, Background<>,
                               Expansion<double, RationalW1<>>, Expansion<double, KerrSelfForce<>>,
                               PostNewtonian<>, Eob<>>;

  static Formula make(Model model, const Binary<>& binary) {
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
      case Model::best:
        return Eob<>(binary);
    }
    detail::throw_domain_error("the model", static_cast<int>(model), "a value of Model");
  }

  Formula formula_;
};

}  // namespace periastron
