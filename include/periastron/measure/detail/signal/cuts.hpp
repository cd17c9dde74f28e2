// Where junk radiation ends and the plunge begins. Neither rule uses a model or the unit of time.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include "periastron/measure/detail/signal/thinning.hpp"

namespace periastron::detail {

/// (dOmega/dt)/Omega^2 over some nodes: the slope of ln Omega against the phase. The weights fall to zero at
/// both ends, which keeps the radial oscillation out of it.
inline double mean_chirp(const std::vector<Node>& nodes, IndexRange range) {
  const double first = nodes[range.begin].phase;
  const double span = nodes[range.end - 1].phase - first;
  LineFit line;
  for (std::size_t i = range.begin; i < range.end; i += 2) {
    const double u = (nodes[i].phase - first) / span;
    line.add(nodes[i].phase, std::log(nodes[i].omega), u * u * (1 - u) * (1 - u));
  }
  return line.slope();
}

/// The first node of the plunge, or nodes.size() if there is none. It is not before the time `earliest`.
inline std::size_t plunge_node(const std::vector<Node>& nodes, double earliest = -HUGE_VAL) {
  constexpr double plunging = signal_rule::plunge_growth / two_pi;
  constexpr double span = signal_rule::plunge_orbits * two_pi;
  constexpr double unsettled = two_pi / 2;
  std::size_t begin = 0;
  for (std::size_t i = 0; i < nodes.size(); i += 4) {
    if (nodes[i].phase < nodes.front().phase + unsettled + span || nodes[i].t < earliest) continue;
    while (nodes[begin].phase < nodes[i].phase - span) ++begin;
    // A gap would bias the slope; it is judged again once the window has enough nodes.
    double widest = 0;
    for (std::size_t j = begin + 1; j <= i; ++j)
      widest = std::max(widest, nodes[j].phase - nodes[j - 1].phase);
    const bool whole = widest < two_pi / 4 && nodes[i].phase - nodes[begin].phase > 0.9 * span;
    if (i - begin < 12) continue;
    if (mean_chirp(nodes, {begin, i + 1}) > (whole ? 1 : 3) * plunging) return i;
  }
  return nodes.size();
}

/// The time from which the phase turns like an orbit's. Before a wave arrives its phase is noise, and in its
/// first burst it may race or turn back.
inline double arrival_time(const RawOrbit& raw) {
  const std::vector<double>& t = raw.t;
  const double usual = usual_rate(t, raw.phase);
  std::size_t calm = 0;
  for (std::size_t i = 1, anchor = 0; i < t.size() && 2 * t[i] < t.front() + t.back(); ++i) {
    const double expected = usual * (t[i] - t[anchor]);
    if (expected < node_spacing) continue;
    const double ratio = (raw.phase[i] - raw.phase[anchor]) / expected;
    if (ratio > signal_rule::erratic_rate || ratio < 1 / signal_rule::erratic_rate) calm = i;
    if (raw.phase[i] - raw.phase[calm] > signal_rule::calm_orbits * two_pi) break;
    anchor = i;
  }
  return t[calm];
}

/// The first node after the junk, of those before `end`: ln Omega is compared with the polynomial through its
/// neighbours, and the opening quarter orbits that are far rougher than the following ones are dropped, until
/// two in a row are not.
inline std::size_t settled_node(const std::vector<Node>& nodes, std::size_t end) {
  constexpr std::size_t reach = 4;
  using namespace signal_rule;
  std::vector<double> roughness(quarters_compared, 0);
  std::vector<std::size_t> last_node(quarters_compared, 0);
  std::vector<double> t(2 * reach);
  std::size_t quarters = 0;
  for (std::size_t i = reach; i + reach < end; ++i) {
    const double elapsed = std::max(0.0, nodes[i].phase - nodes.front().phase);
    if (elapsed >= quarters_compared * two_pi / 4) break;
    if (nodes[i + reach].phase - nodes[i - reach].phase > 1.01 * two_pi) continue;
    const auto neighbour = [&](std::size_t j) { return nodes[i - reach + j + (j < reach ? 0 : 1)]; };
    for (std::size_t j = 0; j < t.size(); ++j) t[j] = neighbour(j).t;
    double expected = 0;
    double gain = 0;
    for (std::size_t j = 0; j < t.size(); ++j) {
      const double weight = lagrange_weight(t, {0, t.size()}, j, nodes[i].t);
      expected += weight * std::log(neighbour(j).omega);
      gain += std::abs(weight);
    }
    // Beside a gap the neighbours are all on one side, and extrapolating from them says nothing.
    if (gain > 5) continue;
    const auto quarter = static_cast<std::size_t>(elapsed / (two_pi / 4));
    roughness[quarter] = std::max(roughness[quarter], std::abs(std::log(nodes[i].omega) - expected));
    last_node[quarter] = i;
    quarters = quarter + 1;
  }
  if (quarters < quarters_searched) return 0;
  roughness.resize(quarters);
  const double usual = std::max(harmless_roughness, quantile(roughness, usual_roughness));
  std::size_t settled = 0;
  for (std::size_t quarter = 0, quiet = 0; quarter < std::min(quarters_searched, quarters / 3) && quiet < 2;
       ++quarter) {
    quiet = roughness[quarter] > junk_roughness * usual ? 0 : quiet + 1;
    if (quiet == 0) settled = last_node[quarter] + 1;
  }
  return settled;
}

}  // namespace periastron::detail
