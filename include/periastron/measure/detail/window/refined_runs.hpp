// Step 2 of the refined procedure, the choice among runs, and the sentences that report each step.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "periastron/measure/detail/window/refined_row.hpp"
#include "periastron/measure/refined_procedure.hpp"

namespace periastron::detail {

/// The runs of one binary that have an inspiral, and their sweeps.
class RefinedRuns {
 public:
  void add(std::size_t index, const FrequencySeries& series, const std::vector<double>& widths) {
    runs_.push_back({index, WidthSweeps(series, widths)});
  }

  /// Every run's value at a frequency, the best first.
  std::vector<RefinedPoint> ranked(double m_omega) const {
    std::vector<RefinedPoint> points;
    for (const Entry& run : runs_) {
      const auto value = run.sweeps.extrapolate(Frequency<>::from_m_omega(m_omega));
      if (value && relative_error(*value) <= window::worst_trial_error) points.push_back({run.index, *value});
    }
    std::stable_sort(points.begin(), points.end(), [](const RefinedPoint& a, const RefinedPoint& b) {
      return a.extrapolation.K.error < b.extrapolation.K.error;
    });
    return points;
  }

  /// Evenly in ln Omega over all that the windows reach. Empty if the frequency does not rise by 0.1%.
  std::vector<double> trial_frequencies() const {
    double low = 1, high = 0;
    for (const Entry& run : runs_) {
      for (const WindowFit& fit : run.sweeps.guide()) {
        if (!fit.values) continue;
        low = std::min(low, fit.values->omega_phi.value);
        high = std::max(high, fit.values->omega_phi.value);
      }
    }
    std::vector<double> trials;
    for (int i = 1; i < window::trial_steps && high > 1.001 * low; ++i)
      trials.push_back(low * std::pow(high / low, static_cast<double>(i) / window::trial_steps));
    return trials;
  }

  /// Why there is no range, from what happened to most windows.
  void explain_failure(RefinedResult& result) const {
    std::size_t all = 0, longest = 0;
    std::map<Status, std::size_t> counts;
    for (const Entry& run : runs_) {
      for (const WindowFit& fit : run.sweeps.guide()) ++counts[fit.status];
      all += run.sweeps.guide().size();
      longest = std::max(longest, run.sweeps.guide().size());
    }
    const std::string of_all = " of " + std::to_string(all) + " windows";
    if (2 * counts[Status::undersampled] > all) {
      result.status = Status::undersampled;
      result.reason =
          std::to_string(counts[Status::undersampled]) + of_all + " have too few samples, or a gap.";
    } else if (2 * counts[Status::no_oscillation] > all) {
      result.status = Status::no_oscillation;
      result.reason = "No radial oscillation stands out from trend and noise in " +
                      std::to_string(counts[Status::no_oscillation]) + of_all + ".";
    } else if (static_cast<double>(longest) < 4 * WindowOptions{}.windows_per_orbit) {
      result.status = Status::too_short;
      result.reason = "The inspiral is too short for the window method, which needs about seven orbits.";
    } else if (counts[Status::ok] == all && trial_frequencies().empty()) {
      result.status = Status::too_short;
      result.reason =
          "The frequency rises by less than 0.1%, which is no range for a row. Fit single windows.";
    } else {
      result.status = Status::no_convergence;
      result.reason = "K comes from " + std::to_string(counts[Status::ok]) + of_all +
                      ", but nowhere to 3%. The noise is too large, or e is (above 0.15 or so): try the "
                      "whole-inspiral fit.";
    }
  }

 private:
  struct Entry {
    std::size_t index;
    WidthSweeps sweeps;
  };
  std::vector<Entry> runs_;
};

/// A sentence, if two runs differ by more than errors and eccentricities can explain.
inline std::optional<std::string> disagreement(const std::vector<RefinedPoint>& ranked) {
  for (const RefinedPoint& other : ranked) {
    const WidthExtrapolation &a = ranked.front().extrapolation, &b = other.extrapolation;
    if (std::abs(a.K.value - b.K.value) >
        5 * std::hypot(a.K.error, b.K.error) + std::abs(a.e * a.e - b.e * b.e)) {
      return "Runs " + std::to_string(ranked.front().run + 1) + " and " + std::to_string(other.run + 1) +
             " give K = " + to_text(a.K.value) + " and " + to_text(b.K.value) +
             " at m Omega = " + to_text(a.m_omega, 4) +
             ", over five errors apart: they cannot be of one binary.";
    }
  }
  return std::nullopt;
}

inline std::string describe_point(const RefinedPoint& point, bool name_the_run) {
  const WidthExtrapolation& value = point.extrapolation;
  return "At m Omega = " + to_text(value.m_omega, 4) + ", " +
         (name_the_run ? "run " + std::to_string(point.run + 1) + " measures best: its " : "") +
         std::to_string(value.widths.size()) + " widths from " + to_text(value.widths.front().orbits) +
         " to " + to_text(value.widths.back().orbits) +
         " orbits extrapolate to K = " + to_text(value.K.value) + " +- " + to_text(value.K.error, 2) +
         ", the error being " +
         (value.drift > value.scatter ? "the drift from 1.2 orbits to zero." : "the windows' scatter.");
}

inline void note_row(RefinedResult& result, const TableRow& row, const WidthExtrapolation& middle) {
  const auto frequency = Frequency<>::from_m_omega(middle.m_omega);
  const double error = row.K_upper(frequency) - row.K(frequency);
  if (error > 1.05 * middle.K.error) {
    result.diagnostics.note(Code::fit,
                            "The middle error was raised to " + to_text(error, 2) +
                                ", so that the band holds between the three frequencies.",
                            {{"error", error}});
  }
  if (!row.relative_to_schwarzschild) {
    result.diagnostics.note(
        Code::fit,
        "The quadratics give K itself, not K/K_Schwarzschild, since the range passes m Omega = 0.045.");
  }
}

}  // namespace periastron::detail
