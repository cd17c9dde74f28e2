// K at one frequency from sweeps of several widths, extrapolated to zero width: steps 2 and 3 of the refined
// procedure of Le Tiec et al. (2013), section II C, for one run.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "periastron/core/estimate.hpp"
#include "periastron/core/frequency.hpp"
#include "periastron/measure/window_fit.hpp"

namespace periastron {

/// What the windows of one width give near one frequency.
struct WidthValue {
  double orbits = 0;
  /// Their mean over up to three radial periods. The error is their scatter, not the error of the mean:
  /// overlapping windows are not independent.
  Estimate K;
};

/// K(width) = K.value + curvature width^2, fitted with each width weighted by its scatter.
struct WidthExtrapolation {
  double m_omega = 0;
  /// At zero width. The error is the larger of `scatter` and `drift`, which is the paper's rule.
  Estimate K;
  double e = 0;
  double curvature = 0;
  /// The scatter of the windows, carried through the extrapolation.
  double scatter = 0;
  /// |K(1.2 orbits) - K(0)| along the fitted curve.
  double drift = 0;
  /// The widths whose windows succeed at this frequency.
  std::vector<WidthValue> widths;
};

/// The sweeps of one series at several widths.
class WidthSweeps {
 public:
  static std::vector<double> default_widths() { return {1.2, 1.6, 2, 2.5, 3, 3.5, 4}; }

  /// The series is in units of m. Throws DomainError unless there are three or more different widths.
  explicit WidthSweeps(const FrequencySeries& series, std::vector<double> widths = default_widths()) {
    for (const double orbits : widths) detail::require_window_input(series, {orbits});
    std::sort(widths.begin(), widths.end());
    widths.erase(std::unique(widths.begin(), widths.end()), widths.end());
    if (widths.size() < fewest_widths) {
      detail::throw_domain_error("the number of different widths", widths.size(), "3 or more");
    }
    for (const double orbits : widths) sweeps_.push_back({orbits, sweep_windows(series, {orbits})});
  }

  /// The sweep nearest to three orbits in width, which tells when the run passes each frequency.
  const std::vector<WindowFit>& guide() const {
    return std::min_element(sweeps_.begin(), sweeps_.end(),
                            [](const Sweep& a, const Sweep& b) {
                              return std::abs(a.orbits - detail::search_orbits) <
                                     std::abs(b.orbits - detail::search_orbits);
                            })
        ->fits;
  }

  /// Empty unless three or more widths measure K on both sides of this frequency.
  std::optional<WidthExtrapolation> extrapolate(const Frequency<>& frequency) const {
    const WindowFit* const passage = passage_through(frequency.m_omega());
    if (passage == nullptr) return std::nullopt;
    WidthExtrapolation result;
    result.m_omega = frequency.m_omega();
    double best = 0;
    for (const Sweep& sweep : sweeps_) {
      const auto local = local_mean(sweep.fits, *passage, frequency);
      if (!local) continue;
      if (result.widths.empty() || local->K.error < best) best = local->K.error, result.e = local->e;
      result.widths.push_back({sweep.orbits, local->K});
    }
    if (result.widths.size() < fewest_widths) return std::nullopt;

    // A symmetric window's bias is even in its width.
    Line line;
    for (const WidthValue& width : result.widths) {
      line.add(width.orbits * width.orbits, width.K.value, 1 / (width.K.error * width.K.error));
    }
    result.curvature = line.slope();
    result.scatter = std::sqrt(line.intercept_variance());
    result.drift = std::abs(result.curvature) * 1.2 * 1.2;
    result.K = {line.intercept(), std::max(result.scatter, result.drift)};
    return result;
  }

 private:
  static constexpr std::size_t fewest_widths = 3;

  struct Sweep {
    double orbits;
    std::vector<WindowFit> fits;
  };

  struct LocalMean {
    Estimate K;
    double e;
  };

  /// A weighted straight line.
  struct Line {
    double n = 0, x = 0, xx = 0, y = 0, xy = 0;

    void add(double at, double value, double weight) {
      n += weight, x += weight * at, xx += weight * at * at, y += weight * value, xy += weight * at * value;
    }
    double slope() const { return (n * xy - x * y) / (n * xx - x * x); }
    double intercept() const { return (y - slope() * x) / n; }
    double intercept_variance() const { return xx / (n * xx - x * x); }
  };

  /// The guide's window whose Omega_phi is nearest, if some lie on each side.
  const WindowFit* passage_through(double m_omega) const {
    const WindowFit* nearest = nullptr;
    double distance = 0.03 * m_omega;
    bool below = false, above = false;
    for (const WindowFit& fit : guide()) {
      if (!fit.values) continue;
      const double offset = fit.values->omega_phi.value - m_omega;
      below = below || offset <= 0, above = above || offset >= 0;
      if (std::abs(offset) < distance) distance = std::abs(offset), nearest = &fit;
    }
    return below && above ? nearest : nullptr;
  }

  /// Averages (1 - W)/x, which changes far more slowly than K, under a Hann kernel.
  static std::optional<LocalMean> local_mean(const std::vector<WindowFit>& fits, const WindowFit& passage,
                                             const Frequency<>& frequency) {
    if (fits.empty() || !passage.values) return std::nullopt;
    const double time = passage.centre, period = detail::one_turn / passage.values->omega_r.value;
    const double reach = 1.5 * period;
    const double begin = std::max(time - reach, fits.front().centre);
    const double end = std::min(time + reach, fits.back().centre);
    // The windows' error goes round once in a radial period: in less, their scatter would hide it.
    // Late in a run each window gains much in frequency, so there the very last one is used.
    if (time < begin + period / 4 || time > end || end - begin < period) return std::nullopt;

    struct Sample {
      double tau, advance, weight;
    };
    std::vector<Sample> samples;
    Line advance, x, e;
    auto fit =
        std::partition_point(fits.begin(), fits.end(), [&](const auto& f) { return f.centre < begin; });
    double previous = begin, missing = 0;
    const double usual_step = detail::one_turn / (frequency.m_omega() * 3);
    for (; fit != fits.end() && fit->centre <= end; ++fit) {
      if (!fit->values) continue;
      if (fit->centre - previous > usual_step) missing += fit->centre - previous;
      previous = fit->centre;
      const WindowValues& values = *fit->values;
      const double tau = (fit->centre - time) / reach, hann = 1 + std::cos(tau * detail::one_turn / 2);
      const double own_x = std::cbrt(values.omega_phi.value * values.omega_phi.value);
      samples.push_back({tau, (1 - 1 / (values.K.value * values.K.value)) / own_x, hann});
      advance.add(tau, samples.back().advance, hann);
      x.add(tau, own_x, hann);
      e.add(tau, values.e.value, hann);
    }
    if (end - previous > usual_step) missing += end - previous;
    // Windows fail at a particular radial phase, so the mean of the rest would be biased.
    if (samples.size() < 6 || missing > 0.15 * (end - begin)) return std::nullopt;

    double squares = 0;
    for (const Sample& sample : samples) {
      squares +=
          sample.weight * std::pow(sample.advance - advance.intercept() - advance.slope() * sample.tau, 2);
    }
    const double W = 1 - frequency.x() * advance.intercept();
    if (!(W > 0)) return std::nullopt;
    const double K = 1 / std::sqrt(W);
    const double scatter = K * K * K / 2 * frequency.x() * std::sqrt(squares / advance.n);
    return LocalMean{{K, std::max(scatter, 1e-12)}, e.intercept()};
  }

  std::vector<Sweep> sweeps_;
};

}  // namespace periastron
