/// @file
/// A model of your own, which compare(), rank() and fit_model() take as they take the library's.
///
/// ```cpp
/// const NamedModel mine{"1PN", [](const Frequency<>& f, const Binary<>&) { return 1 + 3 * f.x(); }};
/// std::cout << compare(measure(read_run("my_run")), mine).points.at(0).diff.value() << '\n';
/// ```
#pragma once

#include <cmath>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "periastron/theory/models.hpp"

namespace periastron {

/// K of a circular orbit. Where it has none, it throws DomainError or returns NaN.
using KFunction = std::function<double(const Frequency<>&, const Binary<>&)>;

/// The same, with free parameters.
using KFamily =
    std::function<double(const Frequency<>&, const Binary<>&, const std::vector<double>& parameters)>;

/// A model with its name.
struct NamedModel {
  std::string name;  ///< For tables and figures.
  KFunction K;       ///< The model.

  /// K, or nothing where the model has none.
  std::optional<double> operator()(const Frequency<>& frequency, const Binary<>& binary) const {
    try {
      const double value = K(frequency, binary);
      return std::isfinite(value) ? std::optional(value) : std::nullopt;
    } catch (const DomainError&) {
      return std::nullopt;
    }
  }
};

/// One of the library's models.
inline NamedModel named_model(Model model) {
  return {to_string(model), [model](const Frequency<>& frequency, const Binary<>& binary) {
            return Predictor(model, binary).K(frequency);
          }};
}

}  // namespace periastron
