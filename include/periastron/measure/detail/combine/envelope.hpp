// The difference between two resolutions as a smooth envelope over frequency.
//
// The difference itself is no error bar: it vanishes where the two curves cross, and where one of them ends.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>
#include <vector>

namespace periastron::detail {

/// The differences that are added should have their usual growth with frequency divided out.
class Envelope {
 public:
  /// Where to take the differences, in a range that both resolutions cover. Its very ends are mostly noise.
  static std::vector<double> nodes(double lowest, double highest) {
    constexpr int count = 12;
    std::vector<double> m_omegas;
    for (int i = 0; i < count && lowest <= highest; ++i)
      m_omegas.push_back(lowest * std::pow(highest / lowest, (i + 0.5) / count));
    return m_omegas;
  }

  void add(double m_omega, double difference) {
    nodes_.emplace_back(std::log(m_omega), std::abs(difference));
  }

  /// At least the difference at each node, and level beyond the last. Empty if there is no node.
  std::optional<double> operator()(double m_omega) const {
    if (nodes_.empty()) return std::nullopt;
    // A difference counts over this range of ln Omega: about half that of a usual run.
    constexpr double reach = 0.3;
    // This norm is the largest of its terms to a few per cent, and has no corners.
    constexpr double power = 48;
    const auto [first, last] = std::minmax_element(nodes_.begin(), nodes_.end());
    const double here = std::clamp(std::log(m_omega), first->first, last->first);
    std::vector<double> terms;
    terms.reserve(nodes_.size());
    for (const auto& [place, size] : nodes_)
      terms.push_back(size * std::exp(-std::pow((here - place) / reach, 2) / 2));
    const double largest = *std::max_element(terms.begin(), terms.end());
    double sum = 0;
    for (const double term : terms) sum += largest > 0 ? std::pow(term / largest, power) : 0;
    return largest * std::pow(sum, 1 / power);
  }

 private:
  std::vector<std::pair<double, double>> nodes_;  // ln(m Omega), and the size of the difference there.
};

}  // namespace periastron::detail
