// The eccentricity's effect at many frequencies, from a few orbits.
//
// It is smooth in ln Omega. The polynomial through 9 Chebyshev points is tested at the 8 between them, and
// that through all 17 is used. A span that fails the test is halved, until its points are cheaper to solve
// one by one.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "periastron/core/detail/interpolation.hpp"
#include "periastron/theory/detail/best_model.hpp"

namespace periastron::detail {

class EccentricSpan {
 public:
  static constexpr std::size_t size = 17;

  /// Empty where some orbit does not exist, or where the effect is not smooth enough.
  static std::optional<EccentricSpan> between(const BestModel& model, const Eccentricity& e, double lowest,
                                              double highest) {
    constexpr double tolerance = 0.005;  // Of the uncertainty.
    EccentricSpan span;
    try {
      // The highest frequency is the first to lose its orbit.
      for (std::size_t j = size; j-- > 0;) {
        const double share = (1 - std::cos(pi<double>() * static_cast<double>(j) / (size - 1))) / 2;
        const double m_omega = lowest * std::pow(highest / lowest, share);
        span.u_[j] = std::log(m_omega);
        span.effects_[j] = model.effect_of(e, Frequency<>::from_m_omega(m_omega), true);
      }
      for (std::size_t j = 1; j < size; j += 2) {
        const auto frequency = Frequency<>::from_m_omega(std::exp(span.u_[j]));
        const Prediction exact = model.predict(frequency, span.effects_[j]).prediction;
        const Prediction rough = model.predict(frequency, span.through<2>(span.u_[j])).prediction;
        const double miss =
            std::max(std::abs(rough.K - exact.K), std::abs(rough.uncertainty - exact.uncertainty));
        if (!(miss <= tolerance * exact.uncertainty)) return std::nullopt;
      }
    } catch (const DomainError&) {
      return std::nullopt;
    }
    return span;
  }

  EccentricEffect at(const Frequency<>& frequency) const { return through<1>(std::log(frequency.m_omega())); }

 private:
  /// Through every Stride-th node.
  template <std::size_t Stride>
  EccentricEffect through(double u) const {
    std::array<double, (size - 1) / Stride + 1> nodes{};
    for (std::size_t j = 0; j < nodes.size(); ++j) nodes[j] = u_[Stride * j];
    EccentricEffect sum;
    for (std::size_t j = 0; j < nodes.size(); ++j) {
      const double weight = lagrange_weight(nodes, {0, nodes.size()}, j, u);
      const EccentricEffect& node = effects_[Stride * j];
      sum = {sum.W_shift + weight * node.W_shift, sum.W_error + weight * node.W_error,
             sum.epsilon + weight * node.epsilon};
    }
    return sum;
  }

  std::array<double, size> u_{};  ///< ln(m Omega).
  std::array<EccentricEffect, size> effects_{};
};

/// One entry for each frequency, which is empty if its orbit is to be solved by itself.
inline std::vector<std::optional<EccentricEffect>> interpolated_effects(
    const BestModel& model, const Eccentricity& e, const std::vector<Frequency<>>& frequencies) {
  constexpr std::size_t fewest = 3 * EccentricSpan::size;
  std::vector<std::optional<EccentricEffect>> effects(frequencies.size());
  if (e.value() == 0 || frequencies.size() < fewest) return effects;
  std::vector<std::pair<double, std::size_t>> sorted;
  sorted.reserve(frequencies.size());
  for (std::size_t i = 0; i < frequencies.size(); ++i) sorted.emplace_back(frequencies[i].m_omega(), i);
  std::sort(sorted.begin(), sorted.end());

  for (std::vector<IndexRange> left = {{0, sorted.size()}}; !left.empty();) {
    const IndexRange range = left.back();
    left.pop_back();
    const double lowest = sorted[range.begin].first, highest = sorted[range.end - 1].first;
    if (range.size() < fewest || highest < (1 + 1e-9) * lowest) continue;
    if (const auto span = EccentricSpan::between(model, e, lowest, highest)) {
      for (std::size_t i = range.begin; i < range.end; ++i)
        effects[sorted[i].second] = span->at(frequencies[sorted[i].second]);
      continue;
    }
    const std::size_t middle = range.begin + range.size() / 2;
    left.insert(left.end(), {{range.begin, middle}, {middle, range.end}});
  }
  return effects;
}

}  // namespace periastron::detail
