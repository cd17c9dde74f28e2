#pragma once

#include <algorithm>
#include <cmath>
#include <optional>

#include "periastron/compare/detail/spins.hpp"
#include "periastron/compare/self_force_curve.hpp"
#include "periastron/core/detail/config.hpp"
#include "periastron/core/detail/strict_math.hpp"
#include "periastron/measure/circular_limit.hpp"
#include "periastron/measure/detail/combine/error_parts.hpp"

namespace periastron {
namespace detail {

inline Binary<> known_binary(const Measurement& measurement) {
  if (measurement.binary) return *measurement.binary;
  if (measurement.is_precessing)
    throw DomainError("the run " + measurement.run + " precesses, and (W - W_SB)/nu needs aligned spins");
  throw DomainError("the run " + measurement.run + " has no mass ratio and spins, which (W - W_SB)/nu needs");
}

/// Eq. (35) of Le Tiec et al. (2013), solved for W_1.
inline SelfForcePoint self_force_point(const Background<>& background, double m_omega, const Estimate& K,
                                       double shared_K_error) {
  const double nu = background.binary().symmetric_mass_ratio();
  if (!(nu > 0)) throw_domain_error("nu", nu, "above 0, since (W - W_SB)/nu is wanted");
  if (!(K.value > 0 && std::isfinite(K.value))) throw_domain_error("K", K.value, "positive and finite");
  if (!(K.error >= 0 && std::isfinite(K.error))) throw_domain_error("the error of K", K.error, "0 or more");
  const double W = 1 / (K.value * K.value), per_K = 2 * W / (K.value * nu);
  return {m_omega,
          {(W - background.W(Frequency<>::from_m_omega(m_omega))) / nu, per_K * K.error},
          per_K * std::min(shared_K_error, K.error)};
}

}  // namespace detail

PERIASTRON_INLINE SelfForceCurve self_force_curve(const TableRow& row, std::size_t points) {
  using detail::to_text;
  if (!row.binary) throw DomainError("the row has no mass ratio and spins, which (W - W_SB)/nu needs");
  if (points < 2) detail::throw_domain_error("the number of points", points, "2 or more");
  const Binary<>& binary = *row.binary;
  SelfForceCurve curve{"q = " + to_text(binary.mass_ratio(), 4), binary, SelfForceSource::table_row, {}, {}};
  const Background<> background(binary);
  for (std::size_t i = 0; i < points; ++i) {
    const double fraction = static_cast<double>(i) / static_cast<double>(points - 1);
    const auto at =
        Frequency<>::from_m_omega(row.m_omega_min + fraction * (row.m_omega_max - row.m_omega_min));
    const Estimate K{row.K(at), std::abs(row.K_upper(at) - row.K_lower(at)) / 2};
    curve.points.push_back(detail::self_force_point(background, at.m_omega(), K, 0));
  }
  return curve;
}

PERIASTRON_INLINE SelfForceCurve self_force_curve(const Measurement& measurement) {
  const auto is_corrected = [](const MeasuredPoint& point) {
    return point.status == Status::ok && point.K_conservative;
  };
  const bool corrected = std::any_of(measurement.points.begin(), measurement.points.end(), is_corrected);
  SelfForceCurve curve{measurement.run,
                       detail::known_binary(measurement),
                       corrected ? SelfForceSource::K_conservative : SelfForceSource::K,
                       {},
                       {},
                       measurement.warnings,
                       corrected};
  const Background<> background(curve.binary);
  for (const MeasuredPoint& point : measurement.points) {
    const std::optional<Estimate>& K = corrected ? point.K_conservative : point.K;
    if (point.status != Status::ok || !K) continue;
    const detail::ErrorParts parts(point);
    curve.includes_resolution = curve.includes_resolution && point.resolution_err;
    SelfForcePoint& added =
        curve.points.emplace_back(detail::self_force_point(background, point.m_omega, *K, parts.shared()));
    for (const double term : parts.fit_terms) added.fit_terms.push_back(-term * added.W1.error / K->error);
  }
  std::stable_sort(curve.points.begin(), curve.points.end(),
                   [](const SelfForcePoint& a, const SelfForcePoint& b) { return a.m_omega < b.m_omega; });

  if (const std::size_t lacking = measurement.points.size() - curve.points.size(); lacking > 0) {
    curve.notes.push_back(std::to_string(lacking) + " of " + std::to_string(measurement.points.size()) +
                          " points have no " + (corrected ? "K_conservative" : "K") + " and are left out.");
  }
  if (!corrected && !curve.points.empty()) {
    curve.notes.emplace_back(
        "There is no K_conservative, so K is used, with its eccentricity and radiation reaction left in.");
  }
  return curve;
}

PERIASTRON_INLINE std::vector<std::vector<SelfForceCurve>> group_by_spins(
    const std::vector<SelfForceCurve>& curves) {
  std::vector<std::vector<SelfForceCurve>> groups;
  for (const SelfForceCurve& curve : curves) {
    const auto group = std::find_if(groups.begin(), groups.end(), [&](const auto& members) {
      return std::all_of(members.begin(), members.end(), [&](const SelfForceCurve& member) {
        return detail::have_same_spins(member.binary, curve.binary);
      });
    });
    (group == groups.end() ? groups.emplace_back() : *group).push_back(curve);
  }
  return groups;
}

PERIASTRON_INLINE std::vector<SelfForceCurve> self_force_curves(
    const std::vector<Measurement>& measurements) {
  std::vector<std::vector<Measurement>> binaries;
  for (const Measurement& run : measurements) {
    const Binary<> binary = detail::known_binary(run);
    const auto same = std::find_if(binaries.begin(), binaries.end(), [&](const auto& runs) {
      return same_binary(detail::known_binary(runs.front()), binary);
    });
    (same == binaries.end() ? binaries.emplace_back() : *same).push_back(run);
  }

  std::vector<SelfForceCurve> curves;
  for (const std::vector<Measurement>& runs : binaries) {
    if (runs.size() == 1) {
      curves.push_back(self_force_curve(runs.front()));
      continue;
    }
    const Measurement circular = circular_limit(runs);
    SelfForceCurve& curve = curves.emplace_back(self_force_curve(circular));
    curve.name =
        std::to_string(runs.size()) + " runs at q = " + detail::to_text(curve.binary.mass_ratio(), 4);
    curve.notes.insert(curve.notes.begin(), circular.notes.begin(), circular.notes.end());
    curve.notes.insert(curve.notes.begin(), "These are " + circular.run + ".");
    if (std::all_of(runs.begin(), runs.end(), [&](const Measurement& run) {
          return 2 * run.points.size() < circular.points.size() + 2;
        })) {
      curve.notes.emplace_back(
          "The runs share few frequencies. To combine them fully, measure all at the same ones.");
    }
  }
  return curves;
}

}  // namespace periastron
