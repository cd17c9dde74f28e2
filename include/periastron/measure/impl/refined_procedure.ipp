#pragma once

#include "periastron/core/detail/config.hpp"
#include "periastron/measure/detail/signal/cycles.hpp"
#include "periastron/measure/detail/window/refined_runs.hpp"
#include "periastron/measure/refined_procedure.hpp"

namespace periastron {

PERIASTRON_INLINE MeasuredPoint RefinedResult::at(const Frequency<>& frequency) const {
  MeasuredPoint point;
  point.m_omega = frequency.m_omega();
  point.status = status == Status::ok ? Status::outside_range : status;
  if (!row || !row->covers(frequency)) return point;
  point.status = Status::ok;
  point.K = Estimate{row->K(frequency), (row->K_upper(frequency) - row->K_lower(frequency)) / 2};

  // K depends on e^2, so e^2 is interpolated as K is, with the leading-order decay,
  // e^2 ~ Omega^(-19/9), taken out.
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

PERIASTRON_INLINE RefinedResult refined_procedure(const std::vector<Inspiral>& inspirals,
                                                  const RefinedOptions& options) {
  using namespace detail;
  if (inspirals.empty()) throw_domain_error("the number of runs", 0, "1 or more");
  RefinedResult result;
  const auto finished = [&] {
    result.notes = result.diagnostics.messages(Severity::note);
    return result;
  };
  const auto refuse = [&](Status status, const std::string& reason) {
    result.status = status;
    result.reason = reason;
    return finished();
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
      result.diagnostics.note(Code::run_left_out,
                              "Run " + std::to_string(i + 1) + " was left out: " + inspirals[i].reason);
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
  if (good.size() < window::fewest_trials) {
    if (is_very_eccentric(inspirals[0].cycles)) {
      return refuse(Status::too_eccentric, "The windows fit one sinusoid, and the run has e = " +
                                               to_text(inspirals[0].cycles.front().e, 2) +
                                               ". Use the whole-inspiral fit.");
    }
    runs.explain_failure(result);
    return finished();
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
    result.diagnostics.note(Code::range,
                            "The windows measure well from m Omega = " + to_text(chosen[0], 4) + " to " +
                                to_text(chosen[2], 4) +
                                "; the quadratic goes through both ends and the middle.",
                            {{"m_omega_low", chosen[0]}, {"m_omega_high", chosen[2]}});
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
    result.diagnostics.note(Code::fit, describe_point(ranked.front(), inspirals.size() > 1));
  }

  TableRow row =
      row_through({points[0].extrapolation, points[1].extrapolation, points[2].extrapolation}, good);
  row.binary = options.binary;
  note_row(result, row, points[1].extrapolation);
  result.status = Status::ok;
  result.row = row;
  result.points = points;
  return finished();
}

}  // namespace periastron
