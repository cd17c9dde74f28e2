// (W - W_SB)/nu of one simulation: its measurement of W_1 (Le Tiec et al. 2013, section VI).
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "periastron/core/binary.hpp"
#include "periastron/core/errors.hpp"
#include "periastron/core/estimate.hpp"
#include "periastron/core/frequency.hpp"
#include "periastron/measure/measurement.hpp"
#include "periastron/measure/table_row.hpp"
#include "periastron/theory/background.hpp"

namespace periastron {

struct SelfForcePoint {
  double m_omega = 0;
  /// (W - W_SB)/nu, which is W_1 + nu W_2 + ...
  Estimate W1;
  /// The part of the error that every run shares: that of the corrections in K_conservative.
  double shared_error = 0;
};

/// Which K a curve was made from.
enum class SelfForceSource {
  table_row,       ///< K of a row, uncorrected.
  K,               ///< K as measured, with its eccentricity and radiation reaction.
  K_conservative,  ///< The corrected K, which is what the expansion in nu describes.
};

struct SelfForceCurve {
  /// Curves with the same name and binary count as one run, whose errors do not average down.
  std::string name;
  Binary<> binary;
  SelfForceSource source = SelfForceSource::K;
  std::vector<SelfForcePoint> points;
  /// What was left out or could not be corrected, one sentence each.
  std::vector<std::string> notes;
};

namespace detail {

/// Spins closer than this give the same W_1 to 0.1% or so.
inline constexpr double same_spin = 0.01;

/// (chi1, chi2), with the larger spin first where equal masses leave the labels free.
inline std::pair<double, double> labelled_spins(const Binary<>& binary) {
  const bool exchange = binary.mass_difference() < 1e-3 && std::abs(binary.chi2()) > std::abs(binary.chi1());
  return exchange ? std::pair(binary.chi2(), binary.chi1()) : std::pair(binary.chi1(), binary.chi2());
}

inline bool have_same_spins(const Binary<>& a, const Binary<>& b) {
  const auto close = [](double x, double y) { return std::abs(x - y) <= same_spin; };
  const bool labels_are_free = std::min(a.mass_difference(), b.mass_difference()) < 1e-3;
  return (close(a.chi1(), b.chi1()) && close(a.chi2(), b.chi2())) ||
         (labels_are_free && close(a.chi1(), b.chi2()) && close(a.chi2(), b.chi1()));
}

inline Binary<> known_binary(const Measurement& measurement) {
  if (measurement.binary) return *measurement.binary;
  throw DomainError("the run " + measurement.run + " has no mass ratio and spins, which (W - W_SB)/nu needs");
}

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

/// At evenly spaced frequencies over the row's range, with half the band's width as the error.
/// Throws DomainError if the row has no binary, or for fewer than two points.
inline SelfForceCurve self_force_curve(const TableRow& row, std::size_t points = 100) {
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

/// From K_conservative, or from K if no point has that. The two are never mixed in one curve.
/// A run without a K gives no points. Throws DomainError if the measurement has no binary.
inline SelfForceCurve self_force_curve(const Measurement& measurement) {
  const auto is_corrected = [](const MeasuredPoint& point) {
    return point.status == Status::ok && point.K_conservative;
  };
  const bool corrected = std::any_of(measurement.points.begin(), measurement.points.end(), is_corrected);
  SelfForceCurve curve{measurement.run,
                       detail::known_binary(measurement),
                       corrected ? SelfForceSource::K_conservative : SelfForceSource::K,
                       {},
                       {}};
  const Background<> background(curve.binary);
  for (const MeasuredPoint& point : measurement.points) {
    const std::optional<Estimate>& K = corrected ? point.K_conservative : point.K;
    if (point.status != Status::ok || !K) continue;
    const double shared = std::hypot(point.eccentricity_correction.value_or(Estimate{}).error,
                                     point.radiation_correction.value_or(Estimate{}).error);
    curve.points.push_back(detail::self_force_point(background, point.m_omega, *K, corrected ? shared : 0));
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

/// W_1 depends on the spins, so each of these groups is fitted alone. The order is kept.
inline std::vector<std::vector<SelfForceCurve>> group_by_spins(const std::vector<SelfForceCurve>& curves) {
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

}  // namespace periastron
