// What a fit to the whole inspiral says of its own choices.
#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <vector>

#include "periastron/measure/detail/segments/segment.hpp"

namespace periastron::detail::whole_inspiral {

inline std::string describe_terms(const InspiralFit& fit) {
  const InspiralOrders& orders = fit.orders;
  std::string gauge;
  for (const int m : orders.gauge_multiples) gauge += (gauge.empty() ? "" : ", ") + std::to_string(m);
  return " It finds " + std::to_string(orders.trend) + " terms for the trend, " +
         std::to_string(orders.advance) + " for K, " + std::to_string(orders.amplitude) +
         " for e, and harmonics up to " + std::to_string(orders.harmonics) +
         (gauge.empty() ? "" : "; gauge oscillations at " + gauge + " times Omega") + ". Its residual is " +
         to_text(fit.residual_rms, 2) + ".";
}

/// Adds the notes of a fit that was joined from this row of the segments.
inline void describe(InspiralFit& fit, const std::vector<Segment>& segments, IndexRange row,
                     double total_mass) {
  const auto time = [&](double t) { return "t = " + to_text(t * total_mass); };
  std::string text = (fit.is_of_complex_mode ? "The fit to the complex mode covers " : "The fit covers ") +
                     to_text(fit.radial_periods, 3) + " radial periods, to " + time(fit.samples.back().t) +
                     ".";
  if (fit.cycles_end)
    text += " Up to " + time(*fit.cycles_end) +
            ", e is so large that K is read from the angle between periastra.";
  if (fit.orders.trend > 0) text += describe_terms(fit);
  fit.diagnostics.note(Code::fit, text,
                       {{"radial_periods", fit.radial_periods}, {"residual", fit.residual_rms}});
  const double low = fit.curve->m_omega_min(), high = fit.curve->m_omega_max();
  const int digits = high > 1.01 * low ? 4 : high > 1.0001 * low ? 6 : 8;
  fit.diagnostics.note(
      Code::range, "K holds for m Omega from " + to_text(low, digits) + " to " + to_text(high, digits) + ".",
      {{"m_omega_low", low}, {"m_omega_high", high}});

  if (segments.size() > 1) {
    text = "The run was fitted in " + std::to_string(segments.size()) + " segments.";
    const auto why = [&](std::size_t k) {
      return segments[k].status == Status::ok ? " the segments do not agree where they meet."
             : segments[k].reason.empty()     ? " no radial oscillation stands out from the noise."
                                              : " the fit fails. " + segments[k].reason;
    };
    if (row.begin > 0)
      text += " Before " + time(fit.samples.front().t) + " none is used, since" + why(row.begin - 1);
    if (row.end < segments.size())
      text += " After " + time(fit.samples.back().t) + " none is used, since" + why(row.end);
    fit.diagnostics.note(Code::segments, text, {{"segments", segments.size()}, {"used", row.size()}});
  }
  double offset = 0, wander = 0;
  for (std::size_t k = row.begin; k < row.end; ++k) {
    offset = std::max(offset, segments[k].offset);
    wander = std::max(wander, segments[k].wander);
  }
  if (offset > 0) {
    fit.diagnostics.note(Code::fit,
                         "A slow offset, of " + to_text(100 * offset, 2) + "% of the wave, was taken off it.",
                         {{"offset", offset}});
  }
  if (wander > 0) {
    fit.diagnostics.note(
        Code::kicked_oscillation,
        "The radial phase is not coherent: it wanders by about " + to_text(wander, 2) +
            " radians, as when a simulation's noise kicks the orbit. The errors include that.",
        {{"wander", wander}});
  }
}

}  // namespace periastron::detail::whole_inspiral
