#pragma once

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>
#include <vector>

#include "periastron/core/detail/config.hpp"
#include "periastron/measure/advance_curve.hpp"
#include "periastron/measure/detail/inspiral/advance_series.hpp"

namespace periastron {

PERIASTRON_INLINE AdvanceCurve::AdvanceCurve(std::vector<InspiralSample> samples,
                                             const detail::AdvanceSeries& series)
    : AdvanceCurve(std::move(samples), std::vector{series}) {}

PERIASTRON_INLINE AdvanceCurve::AdvanceCurve(std::vector<InspiralSample> samples,
                                             std::vector<detail::AdvanceSeries> series)
    : samples_(std::move(samples)),
      series_(std::make_shared<const std::vector<detail::AdvanceSeries>>(std::move(series))) {
  // They come in order of time, in which the frequency of a run that hardly evolves may fall.
  const auto is_slower = [](const InspiralSample& a, const InspiralSample& b) {
    return a.omega_phi < b.omega_phi;
  };
  if (!std::is_sorted(samples_.begin(), samples_.end(), is_slower))
    std::sort(samples_.begin(), samples_.end(), is_slower);
}

PERIASTRON_INLINE bool AdvanceCurve::covers(const Frequency<>& frequency) const {
  // Without this, the frequency of a geodesic could not be asked for.
  constexpr double narrow_range = 1e-4, slack = 1e-6;
  const double margin = m_omega_max() < (1 + narrow_range) * m_omega_min() ? slack * m_omega_min() : 0;
  return frequency.m_omega() >= m_omega_min() - margin && frequency.m_omega() <= m_omega_max() + margin;
}

PERIASTRON_INLINE const detail::AdvanceSeries& AdvanceCurve::series_at(const Frequency<>& frequency) const {
  if (!covers(frequency)) {
    detail::throw_domain_error(
        "m Omega", frequency.m_omega(),
        detail::to_text(m_omega_min()) + " to " + detail::to_text(m_omega_max()) + ", where K was measured");
  }
  return *std::find_if(series_->begin(), series_->end() - 1, [&](const detail::AdvanceSeries& series) {
    return frequency.m_omega() <= series.last_m_omega;
  });
}

PERIASTRON_INLINE Estimate AdvanceCurve::K(const Frequency<>& frequency) const {
  const detail::AdvanceSeries& series = series_at(frequency);
  const double K = 1 / std::sqrt(series.W(frequency.sqrt_x()));
  return {K, K * series.relative_error(frequency.sqrt_x())};
}

PERIASTRON_INLINE std::vector<double> AdvanceCurve::error_terms(const Frequency<>& frequency) const {
  const detail::AdvanceSeries& own = series_at(frequency);
  const double by_P = frequency.x() / (2 * std::pow(own.W(frequency.sqrt_x()), 1.5));
  std::vector<double> terms;
  for (const detail::AdvanceSeries& series : *series_) {
    if (&series != &own) {
      terms.resize(terms.size() + series.covariance.size());
      continue;
    }
    for (const double term : series.error_terms(frequency.sqrt_x())) terms.push_back(by_P * term);
  }
  return terms;
}

PERIASTRON_INLINE double AdvanceCurve::covariance(const Frequency<>& a, const Frequency<>& b) const {
  const std::vector<double> of_a = error_terms(a), of_b = error_terms(b);
  return std::inner_product(of_a.begin(), of_a.end(), of_b.begin(), 0.0);
}

PERIASTRON_INLINE InspiralSample AdvanceCurve::at(const Frequency<>& frequency) const {
  InspiralSample result;
  result.omega_phi = frequency.m_omega();
  result.omega_r = radial_frequency(frequency);
  const auto after =
      std::partition_point(samples_.begin() + 1, samples_.end() - 1,
                           [&](const InspiralSample& sample) { return sample.omega_phi < result.omega_phi; });
  const InspiralSample& a = *(after - 1);
  const InspiralSample& b = *after;
  const double share =
      b.omega_phi > a.omega_phi
          ? std::clamp((result.omega_phi - a.omega_phi) / (b.omega_phi - a.omega_phi), 0.0, 1.0)
          : 0;
  for (const auto member :
       {&InspiralSample::t, &InspiralSample::radial_phase, &InspiralSample::e, &InspiralSample::chirp_rate,
        &InspiralSample::e_err, &InspiralSample::radial_phase_err, &InspiralSample::swing_err,
        &InspiralSample::periastron_phase}) {
    result.*member = a.*member + share * (b.*member - a.*member);
  }
  result.swing = std::isinf(a.swing + b.swing) ? HUGE_VAL : a.swing + share * (b.swing - a.swing);
  return result;
}

}  // namespace periastron
