// The refined procedure of Le Tiec et al. (2013), section II C, with a rule for each step done there by eye.
//
//  1. Three frequencies: the ends and the middle of the range in which the windows measure well.
//  2. At each, the run with the smallest error.
//  3. The extrapolation to zero width, and its error bar (window_widths.hpp).
//  4. Quadratics through K, K + dK and K - dK: a row like those of Table I.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "periastron/measure/detail/refined_row.hpp"
#include "periastron/measure/inspiral.hpp"
#include "periastron/measure/measurement.hpp"
#include "periastron/measure/table_row.hpp"
#include "periastron/measure/window_widths.hpp"

namespace periastron {

struct RefinedOptions {
  /// Only copied to the row: the measurement does not use it.
  std::optional<Binary<>> binary;
  /// The early, middle and late frequencies. Chosen from the data where absent.
  std::optional<std::array<Frequency<>, 3>> frequencies;
  /// Three or more widths, in orbits.
  std::vector<double> widths = WidthSweeps::default_widths();
};

/// One of the three frequencies.
struct RefinedPoint {
  /// The index of the run that measures best here.
  std::size_t run = 0;
  WidthExtrapolation extrapolation;
};

struct RefinedResult {
  Status status = Status::no_convergence;
  std::string reason;
  /// Present only if `status` is ok.
  std::optional<TableRow> row;
  /// Early, middle and late. Empty unless `status` is ok.
  std::vector<RefinedPoint> points;
  /// Every automatic choice, one sentence each. Runs are numbered from 1.
  std::vector<std::string> notes;

  /// K from the row, with half the band's width as its error. Without a K, the status says why.
  MeasuredPoint at(const Frequency<>& frequency) const {
    MeasuredPoint point;
    point.m_omega = frequency.m_omega();
    point.status = status == Status::ok ? Status::outside_range : status;
    if (!row || !row->covers(frequency)) return point;
    point.status = Status::ok;
    point.K = Estimate{row->K(frequency), (row->K_upper(frequency) - row->K_lower(frequency)) / 2};

    // K depends on e^2, so e^2 is interpolated as K is, with the leading-order decay taken out.
    detail::Triple x{}, squares{};
    for (std::size_t i = 0; i < 3; ++i) {
      const WidthExtrapolation& value = points.at(i).extrapolation;
      x[i] = value.m_omega;
      squares[i] = value.e * value.e * std::pow(value.m_omega / point.m_omega, 19.0 / 9);
    }
    point.e = std::sqrt(std::max(detail::quadratic_through(x, squares)(point.m_omega),
                                 *std::min_element(squares.begin(), squares.end()) / 2));
    return point;
  }
};

namespace detail {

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
      if (value && relative_error(*value) <= worst_window_error) points.push_back({run.index, *value});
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
        low = std::min(low, fit.values->omega_phi.value), high = std::max(high, fit.values->omega_phi.value);
      }
    }
    std::vector<double> trials;
    for (int i = 1; i < 128 && high > 1.001 * low; ++i)
      trials.push_back(low * std::pow(high / low, i / 128.0));
    return trials;
  }

  /// Why there is no range, from what happened to most windows.
  void explain_failure(RefinedResult& result) const {
    std::size_t all = 0, longest = 0;
    std::array<std::size_t, status_names.size()> counts{};
    for (const Entry& run : runs_) {
      for (const WindowFit& fit : run.sweeps.guide()) ++counts[static_cast<std::size_t>(fit.status)], ++all;
      longest = std::max(longest, run.sweeps.guide().size());
    }
    const auto count = [&](Status status) { return counts[static_cast<std::size_t>(status)]; };
    const std::string of_all = " of " + std::to_string(all) + " windows";
    if (2 * count(Status::undersampled) > all) {
      result.status = Status::undersampled;
      result.reason =
          std::to_string(count(Status::undersampled)) + of_all + " have too few samples, or a gap.";
    } else if (2 * count(Status::no_oscillation) > all) {
      result.status = Status::no_oscillation;
      result.reason = "No radial oscillation stands out from trend and noise in " +
                      std::to_string(count(Status::no_oscillation)) + of_all + ".";
    } else if (static_cast<double>(longest) < 4 * WindowOptions{}.windows_per_orbit) {
      result.status = Status::too_short;
      result.reason = "The inspiral is too short for the window method, which needs about seven orbits.";
    } else if (count(Status::ok) == all && trial_frequencies().empty()) {
      result.status = Status::too_short;
      result.reason =
          "The frequency rises by less than 0.1%, which is no range for a row. Fit single windows.";
    } else {
      result.status = Status::no_convergence;
      result.reason = "K comes from " + std::to_string(count(Status::ok)) + of_all +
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

inline std::string describe(const RefinedPoint& point, bool name_the_run) {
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
    result.notes.push_back("The middle error was raised to " + to_text(error, 2) +
                           ", so that the band holds between the three frequencies.");
  }
  if (!row.relative_to_schwarzschild) {
    result.notes.emplace_back(
        "The quadratics give K itself, not K/K_Schwarzschild, since the range passes m Omega = 0.045.");
  }
}

}  // namespace detail

/// Takes one or several runs of one binary. A run without an inspiral is left out, with a note.
/// Throws DomainError if there is no run, or for options out of range.
inline RefinedResult refined_procedure(const std::vector<Inspiral>& inspirals,
                                       const RefinedOptions& options = {}) {
  using namespace detail;
  if (inspirals.empty()) throw_domain_error("the number of runs", 0, "1 or more");
  RefinedResult result;
  const auto refuse = [&](Status status, const std::string& reason) {
    result.status = status;
    result.reason = reason;
    return result;
  };

  RefinedRuns runs;
  std::size_t left_out = 0;
  for (std::size_t i = 0; i < inspirals.size(); ++i) {
    if (inspirals[i].status == Status::ok) {
      runs.add(i, inspirals[i].frequency, options.widths);
      continue;
    }
    ++left_out;
    if (inspirals.size() > 1) {
      result.notes.push_back("Run " + std::to_string(i + 1) + " was left out: " + inspirals[i].reason);
    }
  }
  if (left_out == inspirals.size()) return refuse(inspirals[0].status, inspirals[0].reason);

  std::vector<std::optional<WidthExtrapolation>> trials;
  for (const double m_omega : runs.trial_frequencies()) {
    const std::vector<RefinedPoint> ranked = runs.ranked(m_omega);
    if (const auto reason = disagreement(ranked)) return refuse(Status::no_convergence, *reason);
    trials.push_back(ranked.empty() ? std::nullopt : std::optional(ranked.front().extrapolation));
  }
  std::vector<WidthExtrapolation> good = good_stretch(trials);
  if (good.size() < fewest_trials) {
    runs.explain_failure(result);
    return result;
  }

  Triple chosen{};
  if (options.frequencies) {
    for (std::size_t i = 0; i < 3; ++i) chosen[i] = (*options.frequencies)[i].m_omega();
    if (!(chosen[0] < chosen[1] && chosen[1] < chosen[2])) {
      throw_domain_error("the middle m Omega", chosen[1], "above the early one and below the late one");
    }
  } else {
    const double mean = (good.front().m_omega + good.back().m_omega) / 2;
    const auto middle = std::find_if(good.begin() + 1, good.end() - 2,
                                     [&](const auto& trial) { return trial.m_omega >= mean; });
    chosen = {good.front().m_omega, middle->m_omega, good.back().m_omega};
    result.notes.push_back("The windows measure well from m Omega = " + to_text(chosen[0], 4) + " to " +
                           to_text(chosen[2], 4) + "; the quadratic goes through both ends and the middle.");
  }

  std::vector<RefinedPoint> points;
  for (const double m_omega : chosen) {
    const std::vector<RefinedPoint> ranked = runs.ranked(m_omega);
    if (ranked.empty()) {
      return refuse(Status::outside_range,
                    "No run gives K at m Omega = " + to_text(m_omega) + ": the windows measure well from " +
                        to_text(good.front().m_omega, 4) + " to " + to_text(good.back().m_omega, 4) + ".");
    }
    points.push_back(ranked.front());
    result.notes.push_back(describe(ranked.front(), inspirals.size() > 1));
  }

  TableRow row =
      row_through({points[0].extrapolation, points[1].extrapolation, points[2].extrapolation}, good);
  row.binary = options.binary;
  note_row(result, row, points[1].extrapolation);
  result.status = Status::ok;
  result.row = row;
  result.points = points;
  return result;
}

}  // namespace periastron
