#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>

#include "periastron/core/detail/config.hpp"
#include "periastron/measure/detail/segments/description.hpp"
#include "periastron/measure/detail/segments/division.hpp"
#include "periastron/measure/detail/signal/series.hpp"
#include "periastron/measure/inspiral_fit.hpp"

namespace periastron {
namespace detail::whole_inspiral {

inline InspiralFit failed_fit(Status status, std::string reason = {}) {
  InspiralFit result;
  result.status = status;
  result.reason = std::move(reason);
  return result;
}

inline void require_valid(const FitOptions& options) {
  const auto require_terms = [](const char* name, int terms, int least, int most) {
    if (terms < least || terms > most)
      throw_domain_error(name, terms, std::to_string(least) + " to " + std::to_string(most));
  };
  require_terms("free_trend_terms", options.free_trend_terms, 2, 28);
  require_terms("free_advance_terms", options.free_advance_terms, 1, 12);
  require_terms("free_amplitude_terms", options.free_amplitude_terms, 1, 12);
  require_terms("most_harmonics", options.most_harmonics, 1, series::most_harmonics);
  for (const auto& [name, value] :
       {std::pair("prior_width", options.prior_width), std::pair("least_detection", options.least_detection),
        std::pair("fastest_change", options.fastest_change),
        std::pair("largest_error", options.largest_error)}) {
    if (!(value > 0 && std::isfinite(value))) throw_domain_error(name, value, "positive and finite");
  }
}

inline void require_valid(const SpinImprint& imprint, std::size_t nodes) {
  bool is_valid = imprint.spin_spin_term.empty() || imprint.spin_spin_term.size() >= nodes;
  for (const SpinLine& line : imprint.lines) {
    const auto is_alike = [&](const SpinLine& other) { return other.multiple == line.multiple; };
    is_valid = is_valid && line.carrier.size() >= nodes && line.terms > 0 &&
               line.terms <= ChebyshevGrid::size && (line.multiple == 1 || line.multiple == 2) &&
               std::count_if(imprint.lines.begin(), imprint.lines.end(), is_alike) <= series::most_lines;
  }
  if (!is_valid) {
    throw InputError(
        "the spins' imprint needs at most four lines at each of the multiples 1 and 2, each of 1 to 32 "
        "terms, and a value at each of the inspiral's " +
        std::to_string(nodes) + " times");
  }
}

inline void require_valid(const std::vector<RadialCycle>& cycles) {
  for (std::size_t k = 0; k < cycles.size(); ++k) {
    const RadialCycle& cycle = cycles[k];
    const double sum = cycle.end - cycle.start + cycle.K + cycle.K_shift + cycle.e + cycle.e_shift +
                       cycle.omega_periastron + cycle.omega_apastron;
    if (!std::isfinite(sum) || !(cycle.end > cycle.start && cycle.K > 0 && cycle.omega_periastron > 0) ||
        (k > 0 && cycle.start != cycles[k - 1].end)) {
      throw InputError("the inspiral's radial cycle " + std::to_string(k) +
                       " must start where the last one ends, and have a positive period, K and frequency");
    }
  }
}

inline Inspiral before_plunge(Inspiral inspiral) {
  std::vector<double>& t = inspiral.frequency.t;
  t.erase(std::lower_bound(t.begin(), t.end(), inspiral.plunge_time.value_or(HUGE_VAL)), t.end());
  inspiral.frequency.omega.resize(t.size());
  inspiral.phase.resize(t.size());
  if (!inspiral.log_mode.empty()) inspiral.log_mode.resize(t.size());
  const auto is_late = [&](const RadialCycle& cycle) { return t.empty() || cycle.end > t.back(); };
  inspiral.cycles.erase(std::find_if(inspiral.cycles.begin(), inspiral.cycles.end(), is_late),
                        inspiral.cycles.end());
  return inspiral;
}

/// Why a run gives no K, from the first of its segments.
inline InspiralFit refusal(const Segment& segment, const Inspiral& inspiral) {
  const double orbits = orbits_in(inspiral, {0, inspiral.phase.size()});
  const bool is_short = orbits < rule::orbits_for_a_bound;
  if (const double swing = opening_swing(inspiral); swing > signal_rule::large_swing &&
                                                    segment.status != Status::too_eccentric &&
                                                    (segment.is_flawed || inspiral.cycles.size() < 2)) {
    const std::string cause = "Omega swings by a factor of " + to_text(std::exp(swing), 2) +
                              " or more, so K must be read from three periastra in a row";
    if (is_short && inspiral.cycles.size() < 2)
      return failed_fit(Status::too_short, "Too few radial periods: " + cause + ".");
    return failed_fit(Status::too_eccentric,
                      "The run is too eccentric for its samples: " + cause +
                          ". Each must be smooth, and have more than " +
                          std::to_string(least_samples_per_orbit) + " samples a turn. " +
                          (inspiral.cycles.size() < 2 ? "No three are." : segment.reason));
  }
  if (is_short && (segment.eccentricity_bound || segment.is_flawed)) {
    return failed_fit(Status::too_short,
                      "Too few orbits: in " + to_text(orbits, 2) +
                          ", no radial oscillation can be told from the trend well enough to give K. "
                          "A fit to the whole inspiral needs about five radial periods.");
  }
  if (!segment.eccentricity_bound) return failed_fit(segment.status, segment.reason);
  InspiralFit result = failed_fit(
      segment.status, "No radial oscillation stands out from the noise well enough to give K: e is below " +
                          to_text(*segment.eccentricity_bound, 2) + ".");
  result.eccentricity_bound = segment.eccentricity_bound;
  return result;
}

}  // namespace detail::whole_inspiral

PERIASTRON_INLINE InspiralFit fit_inspiral(const Inspiral& inspiral, const FitOptions& options) {
  using namespace detail;
  using namespace detail::whole_inspiral;
  whole_inspiral::require_valid(options);
  if (inspiral.status != Status::ok) return failed_fit(inspiral.status, inspiral.reason);
  require_series("the inspiral", inspiral.frequency.t, inspiral.frequency.omega);
  require_series("the inspiral's phase", inspiral.frequency.t, inspiral.phase);
  if (!inspiral.log_mode.empty())
    require_series("the inspiral's mode", inspiral.frequency.t, inspiral.log_mode);
  whole_inspiral::require_valid(inspiral.spin_imprint, inspiral.phase.size());
  whole_inspiral::require_valid(inspiral.cycles);
  if (inspiral.plunge_time && !inspiral.phase.empty() && *inspiral.plunge_time <= inspiral.frequency.t.back())
    return fit_inspiral(before_plunge(inspiral), options);
  const auto size = static_cast<Index>(inspiral.phase.size());
  if (size < whole_inspiral::rule::least_nodes) {
    return failed_fit(Status::too_short, "Too few samples: " + std::to_string(size) +
                                             ", and a fit to the whole inspiral needs " +
                                             std::to_string(whole_inspiral::rule::least_nodes) + " or more.");
  }
  const double orbits = (inspiral.phase.back() - inspiral.phase.front()) / two_pi;
  if (!(orbits > 0 && orbits < static_cast<double>(size))) {
    return failed_fit(Status::undersampled,
                      "Too few samples: " + std::to_string(size) + " in " + to_text(orbits, 3) + " orbits.");
  }

  // The spins' lines absorb noise beside the radial frequency, and what is left there looks like a signal.
  // The waves of NRSur7dq2, which have no oscillation, reach twice the usual threshold, and the real runs
  // over five times.
  constexpr double stricter_if_precessing = 2.5;
  FitOptions used = options;
  if (!inspiral.spin_imprint.lines.empty()) used.least_detection *= stricter_if_precessing;
  std::vector<Segment> segments = segments_of(inspiral, used);
  const IndexRange row = longest_row(segments);
  if (row.size() == 0) return refusal(segments.front(), inspiral);
  InspiralFit result = joined(segments, row);
  describe(result, segments, row, inspiral.total_mass);
  result.notes = result.diagnostics.messages(Severity::note);
  return result;
}

PERIASTRON_INLINE double detail::trend_chirp_rate(const Inspiral& inspiral, double m_omega) {
  using namespace whole_inspiral;
  const FitData data = opening_data(inspiral, static_cast<Eigen::Index>(inspiral.phase.size()));
  const Vector trend = pilot_trend(data, 4);
  const Vector ln_omega = data.values(trend);
  Eigen::Index node = 0;
  while (node + 1 < data.size() && ln_omega(node) + ln_omega(node + 1) < 2 * std::log(m_omega)) ++node;
  return whole_inspiral::chirp_rate(trend, data)(node);
}

}  // namespace periastron
