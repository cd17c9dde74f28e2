// The basic procedure of Le Tiec et al. (2013), section II A. In a window of a few orbits about the time T,
//
//     Omega(t) = p0 [p1 - (t - T)]^p2 + p3 cos[p4 + p5 (t - T) + p6 (t - T)^2]
//
// is fitted by least squares. Then Omega_phi = p0 p1^p2, Omega_r = p5, K = Omega_phi/Omega_r and
// e = |p3|/(2 Omega_phi). The model lacks harmonics and the decay of e, so one window's K is off by 0.1% to
// several per cent, which its covariance does not include. refined_procedure() accounts for that.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "periastron/core/errors.hpp"
#include "periastron/core/estimate.hpp"
#include "periastron/core/time_series.hpp"
#include "periastron/measure/detail/window_search.hpp"
#include "periastron/measure/status.hpp"

namespace periastron {

struct WindowOptions {
  /// The width of a window in orbits, the paper's varpi: from 1 to 100.
  double orbits = 2;
  /// How many windows a sweep starts in each orbit: from 0.01 to 1000.
  double windows_per_orbit = 8;
};

struct WindowValues {
  Estimate omega_phi;
  Estimate omega_r;
  Estimate K;
  Estimate e;
  /// Of (Omega_phi, Omega_r, e), from the size and the correlation of the residuals.
  std::array<std::array<double, 3>, 3> covariance{};
  /// The root mean square of the residuals, over Omega_phi. Noise much faster than the orbit is averaged out.
  double residual = 0;
};

struct WindowFit {
  /// The window is centre - half_width <= t < centre + half_width.
  double centre = 0;
  double half_width = 0;
  Status status = Status::no_convergence;
  std::string reason;
  /// Present only if `status` is ok.
  std::optional<WindowValues> values;
};

namespace detail {

/// An oscillation is looked for in this many orbits at least: in fewer, any smooth wiggle passes for one.
inline constexpr double search_orbits = 3;

inline void require_window_input(const FrequencySeries& series, const WindowOptions& options) {
  if (!(options.orbits >= 1 && options.orbits <= 100)) {
    throw_domain_error("the window's width in orbits", options.orbits, "1 to 100");
  }
  if (!(options.windows_per_orbit >= 0.01 && options.windows_per_orbit <= 1000)) {
    throw_domain_error("windows_per_orbit", options.windows_per_orbit, "0.01 to 1000");
  }
  if (series.t.size() != series.omega.size()) {
    throw InputError("the series has " + std::to_string(series.t.size()) + " times but " +
                     std::to_string(series.omega.size()) + " frequencies");
  }
}

inline Eigen::Map<const Eigen::ArrayXd> window_segment(const std::vector<double>& values, std::size_t first,
                                                       std::size_t last) {
  return {values.data() + first, static_cast<Eigen::Index>(last - first)};
}

inline void require_samples(const FrequencySeries& series, std::size_t first, std::size_t last) {
  if (last - first > 1) {
    const double sum =
        window_segment(series.t, first, last).sum() + window_segment(series.omega, first, last).sum();
    const double shortest =
        (window_segment(series.t, first + 1, last) - window_segment(series.t, first, last - 1)).minCoeff();
    if (std::isfinite(sum) && shortest > 0) return;
  }
  for (std::size_t i = first; i < last; ++i) {
    if (!std::isfinite(series.t[i] + series.omega[i]) || (i > first && series.t[i] <= series.t[i - 1])) {
      throw InputError("sample " + std::to_string(i) + " (t = " + to_text(series.t[i]) + ", Omega = " +
                       to_text(series.omega[i]) + ") is not finite, or is not later than the one before");
    }
  }
}

/// Omega averaged over about a radial period around a time within the series. It only sizes windows.
inline double rough_mean_frequency(const FrequencySeries& series, double time) {
  const auto at = [&](double t) {
    return series.omega[std::min(first_sample_from(series, t), series.t.size() - 1)];
  };
  const double room = std::min(time - series.t.front(), series.t.back() - time);
  double mean = at(time);
  for (int pass = 0; pass < 2 && mean > 0; ++pass) {
    const double reach = std::min(room, 0.65 * one_turn / mean);
    mean = 0;
    for (int k = -7; k <= 7; k += 2) mean += at(time + k * reach / 8) / 8;
  }
  return mean;
}

/// A window of `orbits` that holds `window`, moved or cut to lie within the series.
inline WindowSpan search_span(const FrequencySeries& series, const WindowSpan& window, double orbits) {
  const double half = std::min(window.half_width * std::max(1.0, search_orbits / orbits),
                               (series.t.back() - series.t.front()) / 2);
  const double centre = std::min(std::max(window.centre, series.t.front() + half), series.t.back() - half);
  return window_span(series, centre, half);
}

inline std::vector<WindowNode> search_nodes(const FrequencySeries& series, const WindowSpan& span,
                                            double orbits) {
  return window_nodes(series, span, static_cast<std::size_t>(5 * std::max(orbits, search_orbits)));
}

/// The nonlinear parameters and the mean of the same curve, in another window's variable.
inline WindowModel moved_model(const WindowModel& model, const WindowSpan& from, const WindowSpan& to) {
  const double s = (to.centre - from.centre) / from.half_width, scale = to.half_width / from.half_width;
  WindowModel moved;
  moved.mean = model.mean * std::exp(model.slope * TrendExponent(model.bend, s).value);
  moved.slope = model.slope * scale / (1 - model.bend * s);
  moved.bend = std::clamp(model.bend * scale / (1 - model.bend * s), -largest_bend, largest_bend);
  moved.rate = (model.rate + 2 * model.chirp * s) * scale;
  moved.chirp = model.chirp * scale * scale;
  return moved;
}

/// The longest stretch without a sample, in a window that has two or more.
inline double longest_gap(const FrequencySeries& series, const WindowSpan& span) {
  const auto steps = window_segment(series.t, span.first + 1, span.last) -
                     window_segment(series.t, span.first, span.last - 1);
  return std::max({series.t[span.first] - span.centre + span.half_width, steps.maxCoeff(),
                   span.centre + span.half_width - series.t[span.last - 1]});
}

/// Whether a fitted sinusoid can be the radial motion: slower than the orbit, which a wobble of the
/// coordinates is not, with half a cycle or more in the window, and with a frequency that keeps its sign.
inline bool is_radial_motion(const WindowModel& model, double half_width) {
  const double K = model.mean * half_width / model.rate;
  return model.rate > one_turn / 4 && 2 * std::abs(model.chirp) < model.rate &&
         K > 1 + std::cbrt(model.mean * model.mean) / 2 &&
         std::hypot(model.cosine, model.sine) < 2 * model.mean;
}

inline bool oscillation_stands_out(const WindowSolver& solver, const WindowSearch& search) {
  const WindowModel& model = solver.model();
  const double explained = search.smooth_sum_of_squares - solver.sum_of_squares();
  const double amplitude = std::hypot(model.cosine, model.sine) / model.mean;
  // At large e the residuals are the orbit's own harmonics, not noise.
  const bool is_large = amplitude > 0.1 && explained > 2 * solver.sum_of_squares();
  return is_large || (amplitude > 1e-9 && explained > 60 * solver.noise_variance());
}

inline WindowValues window_values(const WindowSolver& solver, const WindowSpan& span) {
  const WindowModel& model = solver.model();
  const double amplitude = std::hypot(model.cosine, model.sine);
  const double omega_r = model.rate / span.half_width, K = model.mean / omega_r;
  const double e = amplitude / (2 * model.mean);

  std::array<WindowSolver::Vector, 3> gradients;
  gradients[0] << 1, 0, 0, 0, 0, 0, 0;
  gradients[1] << 0, 0, 0, 0, 0, 1 / span.half_width, 0;
  gradients[2] << -e / model.mean, e * model.cosine / (amplitude * amplitude),
      e * model.sine / (amplitude * amplitude), 0, 0, 0, 0;
  WindowValues values;
  values.covariance = solver.covariance(gradients);
  const auto& C = values.covariance;
  values.omega_phi = {model.mean, std::sqrt(C[0][0])};
  values.omega_r = {omega_r, std::sqrt(C[1][1])};
  values.K = {K, std::sqrt(C[0][0] - 2 * K * C[0][1] + K * K * C[1][1]) / omega_r};
  values.e = {e, std::sqrt(C[2][2])};
  values.residual =
      std::sqrt(solver.sum_of_squares() / static_cast<double>(span.last - span.first)) / model.mean;
  return values;
}

inline std::optional<WindowValues> solve_window(const FrequencySeries& series, const WindowSpan& window,
                                                std::size_t blocks, WindowModel model) {
  const std::size_t samples = window.last - window.first;
  for (;; blocks = samples) {
    const std::vector<WindowNode> nodes = window_nodes(series, window, blocks);
    WindowSolver solver(nodes);
    if (!solver.solve(model, 1e-5) || !is_radial_motion(solver.model(), window.half_width))
      return std::nullopt;
    const WindowValues values = window_values(solver, window);
    if (!(values.K.error < 0.1 * values.K.value)) return std::nullopt;
    // A residual this small may be the nodes' own error, and then a second pass takes every sample.
    if (values.residual > 1e-3 * values.e.value || nodes.size() == samples || blocks == samples)
      return values;
    model = solver.model();
  }
}

}  // namespace detail

/// Fits one window of a series in units of m. It needs no first guess. A window narrower than three orbits
/// also reads the three orbits around it, to find the oscillation and to tell it from noise.
/// Throws DomainError for an option out of range, and InputError if the samples read are not a valid series.
inline WindowFit fit_window(const FrequencySeries& series, double centre, const WindowOptions& options = {}) {
  using namespace detail;
  require_window_input(series, options);
  WindowFit fit;
  fit.centre = centre;
  const auto refuse = [&](Status status, const std::string& cause) {
    fit.status = status;
    fit.reason = "The window at t = " + to_text(centre) + " " + cause + ".";
    return fit;
  };

  if (series.t.empty()) return refuse(Status::too_short, "has no samples");
  if (!(centre >= series.t.front() && centre <= series.t.back())) {
    return refuse(Status::outside_range, "lies outside the series");
  }
  const double rough = rough_mean_frequency(series, centre);
  if (!std::isfinite(rough)) require_samples(series, 0, series.t.size());
  if (!(rough > 0)) return refuse(Status::no_orbit, "has no positive orbital frequency");
  if (rough > 0.5)
    return refuse(Status::bad_units, "has Omega = " + to_text(rough) + ", too high for m Omega");
  fit.half_width = options.orbits * one_turn / (2 * rough);
  if (centre - fit.half_width < series.t.front() || centre + fit.half_width > series.t.back()) {
    return refuse(Status::too_short, "reaches past an end of the series");
  }
  const WindowSpan window = window_span(series, centre, fit.half_width);
  const WindowSpan wide = search_span(series, window, options.orbits);
  require_samples(series, wide.first, wide.last);
  const std::size_t samples = window.last - window.first;
  if (static_cast<double>(samples) < std::max(11.0, 4 * options.orbits)) {
    return refuse(Status::undersampled, "has only " + std::to_string(samples) + " samples");
  }
  if (longest_gap(series, window) > 0.7 * fit.half_width) {
    return refuse(Status::undersampled, "has a gap of more than a third of its width");
  }

  const std::vector<WindowNode> coarse = search_nodes(series, wide, options.orbits);
  const WindowSearch search = search_window(coarse, wide.half_width);
  WindowSolver pilot(coarse);
  const bool found = pilot.solve(search.guess, 1e-2);
  if (!found || !is_radial_motion(pilot.model(), wide.half_width) || !oscillation_stands_out(pilot, search)) {
    return refuse(Status::no_oscillation, "shows no radial oscillation that stands out from trend and noise");
  }

  const auto blocks = static_cast<std::size_t>(std::max(12.0, 8 * options.orbits));
  fit.values = solve_window(series, window, blocks, moved_model(pilot.model(), wide, window));
  if (!fit.values) {
    return refuse(Status::no_convergence,
                  "has no best fit that describes a radial oscillation and gives K to 10%");
  }
  fit.status = Status::ok;
  return fit;
}

/// Fits every window that lies within the series, in order of time, and keeps those that fail too.
/// Each result is that of fit_window() at its centre. Empty if the series is shorter than one window.
inline std::vector<WindowFit> sweep_windows(const FrequencySeries& series,
                                            const WindowOptions& options = {}) {
  detail::require_window_input(series, options);
  detail::require_samples(series, 0, series.t.size());
  std::vector<WindowFit> fits;
  if (series.t.empty()) return fits;
  for (double centre = series.t.front(); centre < series.t.back();) {
    WindowFit fit = fit_window(series, centre, options);
    const double step = 2 * fit.half_width / (options.orbits * options.windows_per_orbit);
    // Across a gap that no window spans, or where a window has no width, go on from the next sample.
    const double next_sample = *std::upper_bound(series.t.begin(), series.t.end(), centre);
    const bool spanned = next_sample - centre < fit.half_width && centre + step > centre;
    centre = spanned ? centre + step : std::max(centre + step, next_sample);
    if (fit.status != Status::too_short) fits.push_back(std::move(fit));
  }
  return fits;
}

}  // namespace periastron
