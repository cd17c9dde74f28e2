#pragma once

#include <algorithm>
#include <cmath>
#include <string>

#include "periastron/core/detail/config.hpp"
#include "periastron/measure/circular_limit.hpp"
#include "periastron/measure/detail/combine/error_parts.hpp"
#include "periastron/measure/detail/combine/intercept.hpp"
#include "periastron/measure/detail/combine/runs.hpp"

namespace periastron {
namespace detail {

/// The point at e = 0, if runs of the leading kind have this frequency. Orbits, strains and Psi4 each define
/// e in their own way, so each kind is extrapolated alone, and they meet only in K_conservative.
inline std::optional<CircularPoint> circular_point_of_all(const std::vector<Measurement>& runs,
                                                          double m_omega, std::optional<WaveKind> leading) {
  const auto extrapolated = [&](std::optional<WaveKind> kind,
                                bool with_joined) -> std::optional<CircularPoint> {
    const auto points = usable_points(runs, m_omega, [&](const Measurement& run) {
      return run.wave_kind == kind && (with_joined || run.source != Source::both);
    });
    if (points.empty()) return std::nullopt;
    return circular_point(points, kind.has_value());
  };
  std::optional<CircularPoint> result = extrapolated(leading, true);
  if (!result || !result->point.K_conservative) return result;

  // A run that has an orbit and a waveform has joined them already.
  std::vector<Estimate> values;
  const auto is_joined = [](const Measurement& run) { return run.source == Source::both; };
  for (const MeasuredPoint& point : usable_points(runs, m_omega, is_joined)) {
    if (point.K_conservative) values.push_back(*point.K_conservative);
  }
  for (const std::optional<WaveKind> kind :
       {std::optional<WaveKind>(), {WaveKind::strain}, {WaveKind::psi4}}) {
    const std::optional<CircularPoint> alone = extrapolated(kind, false);
    if (alone && alone->point.K_conservative) values.push_back(*alone->point.K_conservative);
  }
  MeasuredPoint& point = result->point;
  if (values.empty() || !point.gauge_correction) return result;
  const Estimate mean = correlated_mean(values);
  point.gauge_correction =
      Estimate{point.gauge_correction->value + (point.K_conservative->value - mean.value),
               std::min(point.gauge_correction->error, mean.error)};
  point.K_conservative = mean;
  return result;
}

}  // namespace detail

PERIASTRON_INLINE bool same_binary(const Binary<>& a, const Binary<>& b) {
  constexpr double tolerance = 2e-3;
  const auto close = [](double x, double y) { return std::abs(x - y) <= tolerance; };
  const auto close_masses = [](double x, double y) { return std::abs(x - y) <= tolerance * std::max(x, y); };
  return (close_masses(a.mass2() * b.mass1(), a.mass1() * b.mass2()) && close(a.chi1(), b.chi1()) &&
          close(a.chi2(), b.chi2())) ||
         (close_masses(a.mass2() * b.mass2(), a.mass1() * b.mass1()) && close(a.chi1(), b.chi2()) &&
          close(a.chi2(), b.chi1()));
}

PERIASTRON_INLINE Measurement circular_limit(const std::vector<Measurement>& runs) {
  if (runs.empty()) throw InputError("There are no runs to extrapolate to zero eccentricity");
  Measurement result = detail::describe_together(runs);
  int measured = 0;
  int from_model = 0;
  double scatter = 1;
  for (const Measurement& run : runs) {
    for (const MeasuredPoint& asked : run.points) {
      const auto is_done = [&](const MeasuredPoint& done) {
        return detail::same_frequency(done.m_omega, asked.m_omega);
      };
      if (std::any_of(result.points.begin(), result.points.end(), is_done)) continue;
      const auto circular = detail::circular_point_of_all(runs, asked.m_omega, result.wave_kind);
      if (!circular) {
        result.points.emplace_back().m_omega = asked.m_omega;
        continue;
      }
      result.points.push_back(circular->point);
      ++measured;
      from_model += circular->used_model ? 1 : 0;
      scatter = std::max(scatter, circular->scatter);
    }
  }

  // Runs that were asked for the same frequencies keep their order. Runs on grids of their own are merged.
  if (result.points.size() > runs.front().points.size()) {
    std::sort(result.points.begin(), result.points.end(),
              [](const MeasuredPoint& a, const MeasuredPoint& b) { return a.m_omega < b.m_omega; });
  }
  if (measured == 0) {
    const bool any_ok = std::any_of(runs.begin(), runs.end(),
                                    [](const Measurement& run) { return run.status == Status::ok; });
    result.status = any_ok ? Status::outside_range : runs.front().status;
    result.reason = any_ok ? "No run has both K and e at any of the frequencies." : runs.front().reason;
    for (MeasuredPoint& point : result.points) point.status = result.status;
    return detail::rendered(std::move(result));
  }
  result.status = Status::ok;
  // The runs' fits give the shape of the intercept's error, and the extrapolation gives its size.
  detail::blend_fit_terms(result, runs, &MeasuredPoint::K);
  for (MeasuredPoint& point : result.points) {
    const double size = std::sqrt(detail::inner_product(point.fit_terms, point.fit_terms));
    for (double& term : point.fit_terms) term *= point.K.value().error / size;
    // The mean is no sharper than its sharpest run, and has that one's error from the coordinates.
    double least_error = HUGE_VAL;
    for (const Measurement& run : runs) {
      const MeasuredPoint* const own = detail::point_at(run, point.m_omega);
      if (own == nullptr || !own->K_conservative || !point.K_conservative ||
          own->K_conservative->error >= least_error)
        continue;
      least_error = own->K_conservative->error;
      point.coordinates_err = own->coordinates_err;
    }
  }
  result.diagnostics.note(Code::combined, "K is extrapolated to e = 0 in powers of e^2.");
  const auto is_other_kind = [&](const Measurement& run) {
    return run.status == Status::ok && run.wave_kind != result.wave_kind;
  };
  if (std::any_of(runs.begin(), runs.end(), is_other_kind)) {
    result.diagnostics.note(
        Code::combined,
        std::string("Orbits, strains and Psi4 each have an e of their own, so K is that of the ") +
            (result.wave_kind ? "strains" : "orbits") + ". The others enter only K_conservative.");
  }
  if (from_model > 0) {
    result.diagnostics.note(
        Code::combined,
        "At " + std::to_string(from_model) + " of " + std::to_string(measured) +
            " frequencies the runs do not fix the slope in e^2, and the Hamiltonian supplies it.",
        {{"frequencies", from_model}});
  }
  if (scatter > 2) {
    result.diagnostics.note(Code::runs_scatter,
                            "The runs differ by up to " + detail::to_text(scatter, 2) +
                                " times their errors, and the errors are enlarged to match.",
                            {{"factor", scatter}});
  }
  return detail::rendered(std::move(result));
}

}  // namespace periastron
