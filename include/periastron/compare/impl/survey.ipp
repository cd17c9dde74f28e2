#pragma once

#include <algorithm>
#include <cmath>
#include <tuple>

#include "periastron/compare/comparison.hpp"
#include "periastron/compare/survey.hpp"
#include "periastron/core/detail/angles.hpp"
#include "periastron/core/detail/config.hpp"
#include "periastron/core/detail/statistics.hpp"
#include "periastron/core/frequency_grid.hpp"

namespace periastron {

namespace detail {

/// That of the paper's comparisons.
inline constexpr double usual_m_omega = 0.021;

/// The usual frequency, or else a round one near it, clear of the range's ends where the error climbs.
inline Frequency<> survey_frequency(double lowest, double highest) {
  const double margin = std::pow(highest / lowest, 0.15);
  if (usual_m_omega >= lowest && usual_m_omega <= highest) return Frequency<>::from_m_omega(usual_m_omega);
  const std::vector<Frequency<>> round = round_frequencies(lowest * margin, highest / margin);
  return usual_m_omega < lowest ? round.front() : round.back();
}

inline void set_binary(SurveyRow& row, double q, double chi1, double chi2) {
  row.q = std::max(q, 1 / q);
  row.chi1 = q < 1 ? chi2 : chi1;
  row.chi2 = q < 1 ? chi1 : chi2;
}

inline bool has_binary(const SurveyRow& row) {
  return row.q && row.chi1 && row.chi2 && *row.q > 0 && std::abs(*row.chi1) <= 1 && std::abs(*row.chi2) <= 1;
}

inline bool same_group(const SurveyRow& a, const SurveyRow& b) {
  constexpr double tolerance = 2e-3;  // That of same_binary().
  const auto binary = [](const SurveyRow& row) {
    return Binary<>::from_mass_ratio(*row.q, *row.chi1, *row.chi2);
  };
  return a.chi_in_plane.has_value() == b.chi_in_plane.has_value() &&
         std::abs(a.chi_in_plane.value_or(0) - b.chi_in_plane.value_or(0)) <= tolerance &&
         same_binary(binary(a), binary(b));
}

inline void set_distances(std::vector<SurveyRow>& group) {
  const auto above_best = [](const SurveyRow& row) { return row.K_conservative->value - row.K_best->value; };
  for (SurveyRow& row : group) {
    if (!row.K_conservative || !row.K_best) continue;
    std::vector<double> others, errors;
    for (const SurveyRow& other : group) {
      if (&other == &row || !other.K_conservative || !other.K_best) continue;
      others.push_back(above_best(other));
      // The error of best cancels only at one frequency.
      const double of_best =
          other.m_omega == row.m_omega ? 0 : std::max(other.K_best->error, row.K_best->error);
      errors.push_back(std::hypot(other.K_conservative->error, of_best));
    }
    if (others.empty()) continue;
    std::sort(others.begin(), others.end());
    const double middle = (others[(others.size() - 1) / 2] + others[others.size() / 2]) / 2;
    // Most of each error is shared with the others, and so does not average down.
    row.sigmas_group = (middle - above_best(row)) / std::hypot(row.K_conservative->error, median(errors));
  }
}

}  // namespace detail

PERIASTRON_INLINE SurveyRow survey_run(const Run& run, const SurveyOptions& options) {
  MeasureOptions asked{Method::inspiral,
                       {options.at.value_or(Frequency<>::from_m_omega(detail::usual_m_omega))},
                       options.inspiral,
                       options.fit};
  asked.inspiral.allow_precession = true;
  const Analysis analysis = analyse(run, asked);
  Measurement result = analysis.measurement;
  SurveyRow row{run.name};
  if (const std::vector<double>& phase = analysis.inspiral.phase; !phase.empty())
    row.orbits = (phase.back() - phase.front()) / detail::two_pi;
  if (analysis.fit && analysis.fit->curve && analysis.summary.status == Status::ok) {
    row.m_omega_low = analysis.fit->curve->m_omega_min();
    row.m_omega_high = analysis.fit->curve->m_omega_max();
    row.resolutions = static_cast<double>(1 + analysis.lower_resolutions.size());
    row.residual = analysis.fit->residual_rms;
    if (!options.at && result.status != Status::ok)
      result = report(analysis, {detail::survey_frequency(*row.m_omega_low, *row.m_omega_high)});
  }
  row.status = result.status;
  row.reason = result.reason;
  row.diagnostics = result.diagnostics.only(Severity::warning);
  row.source = result.source;
  if (run.mass_ratio && run.chi1 && run.chi2) detail::set_binary(row, *run.mass_ratio, *run.chi1, *run.chi2);

  const MeasuredPoint& point = result.points.at(0);
  if (options.at || point.K) row.m_omega = point.m_omega;
  if (point.chi_in_plane || (result.binary && !result.is_precessing))
    row.chi_in_plane = point.chi_in_plane.value_or(0);
  if (point.binary) {
    const Binary<>& now = point.binary->aligned();
    detail::set_binary(row, now.mass_ratio(), now.chi1(), now.chi2());
  }
  row.e = point.e;
  row.K = point.K;
  row.K_conservative = point.K_conservative;
  const ComparedPoint best = compare(result, Model::best).points.at(0);
  if (best.K) row.K_best = Estimate{*best.K, best.K_err.value_or(0)};
  row.sigmas_best = best.sigmas;
  return row;
}

PERIASTRON_INLINE std::vector<SurveyRow> grouped(std::vector<SurveyRow> rows) {
  std::vector<std::vector<SurveyRow>> groups;
  std::vector<SurveyRow> unknown;
  for (SurveyRow& row : rows) {
    row.group = row.sigmas_group = std::nullopt;
    if (!detail::has_binary(row)) {
      unknown.push_back(std::move(row));
      continue;
    }
    const auto group = std::find_if(groups.begin(), groups.end(), [&](const std::vector<SurveyRow>& members) {
      return detail::same_group(members.front(), row);
    });
    (group == groups.end() ? groups.emplace_back() : *group).push_back(std::move(row));
  }
  // Rounded, so that the last digits of q do not come before the spins.
  std::vector<std::tuple<double, double, double, std::size_t>> order;
  order.reserve(groups.size());
  for (const std::vector<SurveyRow>& group : groups) {
    const SurveyRow& first = group.front();
    order.emplace_back(std::round(100 * std::log(*first.q)), std::round(100 * *first.chi1), *first.chi2,
                       order.size());
  }
  std::sort(order.begin(), order.end());
  rows.clear();
  for (std::size_t k = 0; k < order.size(); ++k) {
    std::vector<SurveyRow>& group = groups[std::get<3>(order[k])];
    detail::set_distances(group);
    for (SurveyRow& row : group) rows.emplace_back(std::move(row)).group = static_cast<double>(k + 1);
  }
  for (SurveyRow& row : unknown) rows.push_back(std::move(row));
  return rows;
}

}  // namespace periastron
