// What several runs of one binary have in common.
#pragma once

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include "periastron/core/detail/strict_math.hpp"
#include "periastron/measure/circular_limit.hpp"

namespace periastron::detail {

/// Each run's point at this frequency, if it has K and e, and `is_wanted` says so of the run. A run that was
/// given twice counts once.
template <class Filter>
std::vector<MeasuredPoint> usable_points(const std::vector<Measurement>& runs, double m_omega,
                                         const Filter& is_wanted) {
  std::vector<MeasuredPoint> points;
  for (const Measurement& run : runs) {
    if (!is_wanted(run)) continue;
    for (const MeasuredPoint& point : run.points) {
      if (!same_frequency(point.m_omega, m_omega) || point.status != Status::ok || !point.K || !point.e)
        continue;
      if (!(point.K->error > 0 && std::isfinite(point.K->value + point.K->error + *point.e))) {
        throw InputError(run.run + " at m Omega = " + to_text(m_omega) +
                         ": K and e must be finite, and K's error positive");
      }
      const auto is_copy = [&](const MeasuredPoint& other) {
        return other.K->value == point.K->value && other.e == point.e;
      };
      if (std::none_of(points.begin(), points.end(), is_copy)) points.push_back(point);
    }
  }
  return points;
}

/// Whose K a combined result gives: the orbits' if some have one, or else the strains', or else Psi4's.
inline std::optional<WaveKind> leading_kind(const std::vector<Measurement>& runs) {
  std::optional<WaveKind> kind = runs.front().wave_kind;
  bool found = false;
  for (const Measurement& run : runs) {
    if (run.status != Status::ok) continue;
    if (!found || run.wave_kind < kind) kind = run.wave_kind;
    found = true;
  }
  return kind;
}

inline bool same_stars(const Stars& a, const Stars& b) {
  const auto same = [](const Star& one, const Star& other) {
    return one.lambda == other.lambda && one.quadrupole == other.quadrupole;
  };
  return (same(a.star1, b.star1) && same(a.star2, b.star2)) ||
         (same(a.star1, b.star2) && same(a.star2, b.star1));
}

/// The name, method, source, warnings and binary of the runs together, with a note on each that is left out
/// or unidentified.
inline Measurement describe_together(const std::vector<Measurement>& runs) {
  Measurement result;
  result.method = runs.front().method;
  result.wave_kind = leading_kind(runs);
  std::string known;
  std::optional<Stars> stars;
  for (const Measurement& run : runs) {
    result.run += (&run == &runs.front() ? "" : " + ") + run.run;
    if (run.status == Status::ok && run.is_precessing)
      throw InputError(run.run +
                       " precesses, so its K depends on the spins of each moment, and cannot be combined "
                       "with another run's");
    if (run.status == Status::ok) {
      result.diagnostics.merge(diagnostics_of(run).only(Severity::warning), run.run);
      if (stars && !same_stars(*stars, run.stars))
        throw InputError(run.run +
                         " differs from the runs before it in its neutron stars, and so is another binary");
      result.stars = stars.emplace(run.stars);
      if (run.source)
        result.source = result.source.value_or(*run.source) == run.source ? run.source : Source::both;
    }
    if (run.status != Status::ok) {
      result.diagnostics.note(Code::run_left_out, run.run + " is left out: " + run.reason);
    } else if (!run.binary) {
      result.diagnostics.note(Code::binary_assumed,
                              "The masses and spins of " + run.run +
                                  " are unknown: it is taken to be the same binary as the others.");
    } else if (!result.binary) {
      result.binary = run.binary;
      known = run.run;
    } else if (!same_binary(*result.binary, *run.binary)) {
      const auto text = [](const Binary<>& b) {
        return " (q = " + to_text(b.mass_ratio()) + ", spins " + to_text(b.chi1()) + " and " +
               to_text(b.chi2()) + ")";
      };
      throw InputError(known + text(*result.binary) + " and " + run.run + text(*run.binary) +
                       " are not runs of one binary");
    }
  }
  return result;
}

}  // namespace periastron::detail
