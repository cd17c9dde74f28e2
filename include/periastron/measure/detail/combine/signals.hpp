// One K from all of a run's signals: its orbit, its wave at each radius, and its other resolutions.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

#include "periastron/measure/detail/combine/envelope.hpp"
#include "periastron/measure/detail/combine/error_parts.hpp"
#include "periastron/measure/detail/combine/join.hpp"
#include "periastron/measure/detail/combine/orders.hpp"
#include "periastron/measure/detail/pipeline/correct.hpp"
#include "periastron/measure/detail/pipeline/standard_values.hpp"

namespace periastron::detail {

/// The points of one resolution, with its further waveforms in K_conservative. The strain and Psi4 define e
/// differently, so only the radii of one kind are extrapolated together.
inline Measurement joined(const Analysis& resolution, const Frequencies& at) {
  Measurement result = corrected(resolution, at);
  add_e_gw(result, resolution);
  if (result.status != Status::ok || resolution.waveforms.empty()) return result;
  std::vector<Measurement> waves;
  waves.reserve(resolution.waveforms.size());
  for (const Analysis& wave : resolution.waveforms)
    waves.push_back(is_other_order(resolution, wave) ? Measurement()
                                                     : corrected(wave, frequencies_of(result)));

  std::vector<Measurement> parts = {result};
  parts.insert(parts.end(), waves.begin(), waves.end());

  for (std::size_t k = 0; k < waves.size() && !result.wave_kind; ++k)
    add_e_gw(waves[k], resolution.waveforms[k]);

  std::optional<double> disagreement;
  for (std::size_t i = 0; i < result.points.size(); ++i) {
    MeasuredPoint& point = result.points[i];
    for (const Measurement& wave : waves) {
      if (!point.K || result.wave_kind || wave.points.empty()) continue;
      const std::optional<Estimate>& e_gw = wave.points[i].e_gw;
      if (e_gw && (!point.e_gw || e_gw->error < point.e_gw->error)) point.e_gw = e_gw;
    }
    if (!is_corrected(point)) continue;
    const auto over_radii = [&](WaveKind kind, std::vector<MeasuredPoint> radii) {
      for (std::size_t k = 0; k < waves.size(); ++k) {
        // A wave of unknown radius has no place on a line through the others.
        if (waves[k].wave_kind == kind && (radii.empty() || resolution.waveforms[k].reading.radius))
          radii.push_back(waves[k].points[i]);
      }
      return radii.empty() ? MeasuredPoint() : join_radii(radii);
    };
    if (result.wave_kind) {
      point = over_radii(*result.wave_kind, {point});
      continue;
    }
    const MeasuredPoint strain = over_radii(WaveKind::strain, {});
    const MeasuredPoint psi4 = over_radii(WaveKind::psi4, {});
    const bool psi4_is_sharper =
        is_corrected(psi4) &&
        (!is_corrected(strain) || psi4.K_conservative->error < strain.K_conservative->error);
    const JoinedPoint both = join_sources(point, psi4_is_sharper ? psi4 : strain);
    point = both.point;
    if (both.used_waveform) result.source = Source::both;
    if (both.disagree && !disagreement) disagreement = point.m_omega;
  }
  blend_fit_terms(result, parts, &MeasuredPoint::K_conservative);
  if (disagreement) {
    result.diagnostics.warn(Code::sources_disagree,
                            "The orbit and the waveform disagree on K_conservative, as at m Omega = " +
                                to_text(*disagreement) + ". Where they do, it is the orbit's alone.",
                            {{"m_omega", *disagreement}});
  }
  return result;
}

/// Only like is set against like: the joined results if both draw on the same sources, and else a signal that
/// both have. That is K_conservative where both have one, and else K.
inline Envelope change_of_K(const Analysis& high, const Analysis& low) {
  const FittedRange first = fitted_range(high), second = fitted_range(low);
  Frequencies at;
  for (const double m_omega :
       Envelope::nodes(std::max(first.lowest, second.lowest), std::min(first.highest, second.highest)))
    at.push_back(Frequency<>::from_m_omega(m_omega));
  Envelope envelope;
  const auto compare = [&](const Measurement& a, const Measurement& b) {
    if (a.source != b.source || a.wave_kind != b.wave_kind) return false;
    for (std::size_t i = 0; i < at.size(); ++i) {
      const MeasuredPoint &p = a.points[i], &q = b.points[i];
      if (!p.K || !q.K) continue;
      const double change = p.K_conservative && q.K_conservative
                                ? p.K_conservative->value - q.K_conservative->value
                                : p.K->value - q.K->value;
      envelope.add(p.m_omega, change / truncation_growth(p));
    }
    return true;
  };
  if (at.empty() || compare(joined(high, at), joined(low, at))) return envelope;
  const auto signal = [](const Analysis& resolution, std::size_t i) -> const Analysis& {
    return i == 0 ? resolution : resolution.waveforms[i - 1];
  };
  for (std::size_t i = 0; i <= high.waveforms.size(); ++i) {
    for (std::size_t k = 0; k <= low.waveforms.size(); ++k) {
      if (compare(corrected(signal(high, i), at), corrected(signal(low, k), at))) return envelope;
    }
  }
  return envelope;
}

/// The result of a whole run.
inline Measurement combined(const Analysis& analysis, const Frequencies& at) {
  Measurement result = joined(analysis, at);
  for (MeasuredPoint& point : result.points) {
    if (result.is_precessing && point.K_conservative) precession::add_error_of_plane(point, analysis);
  }
  if (result.status == Status::ok) add_extrapolation_error(result, analysis);
  if (result.status != Status::ok || analysis.lower_resolutions.empty()) return result;
  Envelope envelope;
  // A further resolution stands in if the next has no frequency or no source in common with this one.
  for (const Analysis& lower : analysis.lower_resolutions) {
    if (!envelope(1)) envelope = change_of_K(analysis, lower);
  }
  if (!envelope(1)) {
    result.diagnostics.note(
        Code::one_resolution,
        "No other resolution has a K from the same source at the same frequencies, so the "
        "simulation's own error is missing from the errors.");
    return result;
  }
  for (MeasuredPoint& point : result.points) {
    if (!point.K) continue;
    point.resolution_err = envelope(point.m_omega).value() * truncation_growth(point);
    if (point.K_conservative)
      point.K_conservative->error = std::hypot(point.K_conservative->error, *point.resolution_err);
  }
  return result;
}

}  // namespace periastron::detail
