#pragma once

#include <algorithm>
#include <cmath>

#include "periastron/compare/detail/independent_values.hpp"
#include "periastron/compare/difference.hpp"
#include "periastron/core/detail/config.hpp"
#include "periastron/measure/stored.hpp"

namespace periastron {

namespace detail {

/// Both corrected values are for e = 0, and adding the first's corrections to each leaves their difference as
/// it is. `correlation` is that of the models' errors. Coordinates, radii and resolutions are each run's own.
inline Estimate corrected_difference(const MeasuredPoint& a, const MeasuredPoint& b, double correlation) {
  double variance = std::pow(a.K_conservative->error, 2) + std::pow(b.K_conservative->error, 2);
  for (const auto member : {&MeasuredPoint::eccentricity_correction, &MeasuredPoint::radiation_correction})
    variance -=
        2 * correlation * (a.*member).value_or(Estimate{}).error * (b.*member).value_or(Estimate{}).error;
  return {b.K_conservative->value - a.K_conservative->value, std::sqrt(variance)};
}

/// Without a model, K - 1 grows as 1/(1 - e^2): the leading order. A strain's e is smaller than its orbit's,
/// and relativity changes the slope too, so the whole shift counts as its error.
inline Estimate plain_difference(const MeasuredPoint& a, const MeasuredPoint& b) {
  const double shift = (b.K->value - 1) * (*a.e * *a.e - *b.e * *b.e) / (1 - *a.e * *a.e);
  return {b.K->value + shift - a.K->value,
          std::hypot(std::hypot(a.K->error, b.K->error, shift), a.resolution_err.value_or(0),
                     b.resolution_err.value_or(0))};
}

}  // namespace detail

PERIASTRON_INLINE Difference difference(const Measurement& first, const Measurement& second) {
  Difference result{first.run, second.run};
  for (const MeasuredPoint& point : first.points) result.points.push_back({point.m_omega});
  for (const Measurement* run : {&second, &first}) {
    const std::string name = !run->run.empty() ? run->run
                             : run == &first   ? "The first run"
                                               : "The second run";
    result.diagnostics.merge(detail::diagnostics_of(*run).only(Severity::warning), name);
    if (run->status == Status::ok) continue;
    result.status = run->status;
    result.reason = name + ": " + run->reason;
  }
  if (!result.reason.empty()) return result;
  if (first.binary && second.binary && !same_binary(*first.binary, *second.binary))
    result.diagnostics.warn(Code::binaries_differ,
                            "The two runs are of different binaries, and the difference holds that too.");

  // A result from an orbit and a wave together lists the orbit's corrections, and has mostly the wave's
  // error.
  const bool is_joined = first.source == Source::both || second.source == Source::both;
  const double correlation =
      is_joined || !detail::is_read_alike(first, second) ? 0 : detail::correlation_of_runs(first, second);
  int uncorrected = 0, unlike = 0;
  for (std::size_t i = 0; i < first.points.size(); ++i) {
    const MeasuredPoint &a = first.points[i], *const b = detail::point_at(second, a.m_omega);
    if (b == nullptr || !a.K || !b->K || !a.e || !b->e) continue;
    const bool is_corrected = a.K_conservative && b->K_conservative;
    if (!is_corrected && a.e_kind != b->e_kind) {
      ++unlike;
      continue;
    }
    uncorrected += is_corrected ? 0 : 1;
    result.points[i] = {
        a.m_omega, a.e, b->e, a.K->value,
        is_corrected ? detail::corrected_difference(a, *b, correlation) : detail::plain_difference(a, *b)};
    result.status = Status::ok;
  }
  if (uncorrected > 0) {
    result.diagnostics.warn(
        Code::not_corrected,
        "At " + std::to_string(uncorrected) +
            " of the frequencies a run has no K_conservative, so the difference and its error leave out the "
            "coordinates, the radii and unequal chirps.",
        {{"frequencies", uncorrected}});
  }
  if (result.status != Status::ok) {
    result.reason =
        unlike > 0
            ? "The runs were read in different ways, and comparing those needs q and the spins of both."
            : "The two results have no frequency in common at which both have a K.";
  }
  return result;
}

PERIASTRON_INLINE Difference difference(const Analysis& first, const Analysis& second,
                                        const std::vector<Frequency<>>& at) {
  // A stored result has only its own frequencies.
  const bool second_leads = is_stored(second);
  const std::vector<Frequency<>> common =
      at.empty() ? frequencies_of(report(second_leads ? second : first)) : at;
  return difference(report(first, common), report(second, common));
}

}  // namespace periastron
