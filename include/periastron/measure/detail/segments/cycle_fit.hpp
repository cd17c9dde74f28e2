// K and e of a very eccentric run, as smooth curves through the values of its radial cycles.
//
// Such an orbit radiates at periastron, and between two periastra it is nearly a conservative one. So each
// cycle gives one point: its mean frequency, its K and its e.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "periastron/core/estimate.hpp"
#include "periastron/measure/detail/inspiral/range.hpp"
#include "periastron/measure/detail/segments/segment.hpp"
#include "periastron/measure/detail/signal/cycles.hpp"

namespace periastron::detail::whole_inspiral {

namespace curve_rule {
inline constexpr Index terms = 10;
/// Term k of a curve may be this many times its value, times the k-th power of half the segment's change().
/// That is the series of a function which changes by its own size while ln Omega changes by one.
inline constexpr double margin = 2;
/// Each term is at most this share of the one before, as for a pole three tenths of the span beyond its end.
inline constexpr double slowest_fall = 0.35;
/// Cycles are shared between two curves if there are this many, and their change() is above this.
inline constexpr std::size_t cycles_to_split = 32;
inline constexpr double change_to_split = 0.3;
/// Curves overlap by twice this many cycles.
inline constexpr std::size_t overlap = 2;
/// e and the radial phase are carried so many periods back from the first periastron.
inline constexpr double periods_back = 1.2;
/// No cycle's K or e is taken to be better than this: integrators and interpolation leave as much.
inline constexpr double least_K_error = 2e-8;
inline constexpr double least_e_error = 1e-6;
/// Of the frequencies at periastron and apastron, which are each one derivative. As a share of their ratio.
inline constexpr double least_ratio_error = 1e-4;
/// The cycles' K may scatter about their curve by this share of K - 1. More is not an inspiral's.
inline constexpr double most_scatter = 0.05;
}  // namespace curve_rule

/// The value at x of the cubic through the nearest points. Its error is the change from a lower degree.
inline Estimate between(const std::vector<double>& xs, const std::vector<double>& ys, double x) {
  const auto next = static_cast<std::size_t>(std::lower_bound(xs.begin(), xs.end(), x) - xs.begin());
  const auto through = [&](std::size_t points) {
    const IndexRange stencil = stencil_around(next, points, {0, xs.size()});
    double sum = 0;
    for (std::size_t j = stencil.begin; j < stencil.end; ++j)
      sum += lagrange_weight(xs, stencil, j, x) * ys[j];
    return sum;
  };
  const std::size_t points = std::min<std::size_t>(4, xs.size());
  const double value = through(points);
  return {value, std::abs(value - through(points - 1))};
}

/// A Chebyshev series through values whose errors are known only roughly.
struct Curve {
  Vector coefficients;
  Matrix covariance;
  double scatter = 0;  ///< The median distance of the values from it.

  /// `shift` is each value's change under another way to find it. Its size is taken as that value's error,
  /// and raised if the values scatter more. Its smooth part is an error that no average removes.
  Curve(const Matrix& columns, const Vector& values, const Vector& shift, double least_error, double change) {
    const Index size = values.size(), terms = columns.cols();
    const double usual = std::max(median_size(shift), least_error), scale = median_size(values);
    double excess = 0;
    for (int round = 0; round < 4; ++round) {
      const Vector root_weight = tabulate(
          size, [&](Index i) { return 1 / std::hypot(std::max(std::abs(shift(i)), usual), excess); });
      const Matrix J =
          tabulate(size, terms, [&](Index i, Index k) { return root_weight(i) * columns(i, k); });
      const Matrix gram = gram_matrix(J);
      Matrix with_priors = gram;
      for (Index k = 1; k < terms; ++k)
        with_priors(k, k) +=
            1 / square(curve_rule::margin * scale *
                       std::pow(std::min(change / 2, curve_rule::slowest_fall), static_cast<double>(k)));
      const GramSolver solver(with_priors);
      const auto fitted = [&](const Vector& y) -> Vector {
        return solver.solve(transposed_times(J, product(y, root_weight)));
      };
      // About a constant, so that the ridge of the solver costs no digits.
      coefficients = fitted(tabulate(size, [&](Index i) { return values(i) - values(0); }));
      coefficients(0) += values(0);
      covariance = solver.inverse();
      const double freedom = static_cast<double>(size) - times(covariance, gram).trace();
      const Vector common = fitted(shift);
      for (Index k = 0; k < terms; ++k) covariance.col(k) += common(k) * common;
      covariance(0, 0) += square(least_error);

      const Vector left = values - Vector(times(columns, coefficients));
      scatter = median_size(left);
      const double ratio = product(left, root_weight).squaredNorm() / std::max(freedom, 1.0);
      if (ratio < 1.2) break;
      excess =
          std::sqrt(square(excess) + (ratio - 1) * static_cast<double>(size) / root_weight.squaredNorm());
    }
  }

  Estimate at(const Matrix& columns, Index row) const {
    double value = 0, variance = 0;
    for (Index k = 0; k < coefficients.size(); ++k) {
      value += columns(row, k) * coefficients(k);
      for (Index j = 0; j < coefficients.size(); ++j)
        variance += columns(row, k) * covariance(j, k) * columns(row, j);
    }
    return {value, std::sqrt(std::max(variance, 0.0))};
  }
};

/// How much the orbit changes from one cycle to another: the growth of ln(Omega/W).
inline double change(const RadialCycle& a, const RadialCycle& b) {
  return std::abs(std::log(mean_frequency(b) / mean_frequency(a))) + 2 * std::abs(std::log(b.K / a.K));
}

/// The slow course of the orbit, against the number of cycles since its first periastron.
class CycleClock {
 public:
  explicit CycleClock(const std::vector<RadialCycle>& cycles) : times_{cycles.front().start}, counts_{0} {
    for (const RadialCycle& cycle : cycles) {
      times_.push_back(cycle.end);
      middles_.push_back(counts_.back() + 0.5);
      counts_.push_back(counts_.back() + 1);
      ln_omega_.push_back(std::log(mean_frequency(cycle)));
    }
  }

  /// The time is a smoother function of the count than the count is of it, so that is what is interpolated.
  Estimate count(double time) const {
    const auto next = std::lower_bound(times_.begin() + 1, times_.end() - 1, time);
    const double period = *next - *(next - 1);
    Estimate count{counts_.begin()[next - times_.begin()] + (time - *next) / period, 0};
    for (int round = 0; round < 12; ++round) {
      const Estimate found = between(counts_, times_, count.value);
      const double step = (time - found.value) / period;
      count = {count.value + step, std::hypot(found.error / period, step)};
      if (std::abs(step) < 1e-8) break;
    }
    return count;
  }
  Estimate ln_omega(double count) const { return between(middles_, ln_omega_, count); }

 private:
  std::vector<double> times_, counts_, middles_, ln_omega_;
};

/// The curves through two or more of the cycles, at the inspiral's nodes.
inline Segment fit_cycles(const Inspiral& inspiral, const CycleClock& clock, IndexRange range) {
  using namespace curve_rule;
  const auto size = static_cast<Index>(range.size());
  const auto cycle = [&](Index i) -> const RadialCycle& {
    return inspiral.cycles[range.begin + static_cast<std::size_t>(i)];
  };
  const auto of_cycles = [&](const auto& quantity) {
    return tabulate(size, [&](Index i) { return quantity(cycle(i)); });
  };
  const Vector sqrt_x = of_cycles([](const RadialCycle& c) { return std::cbrt(mean_frequency(c)); });
  const auto [lowest, highest] = std::minmax_element(sqrt_x.data(), sqrt_x.data() + size);
  Segment segment{Status::ok};
  segment.is_from_cycles = true;
  AdvanceSeries& advance = segment.advance;
  advance.centre = (*highest + *lowest) / 2;
  advance.half_width = std::max((*highest - *lowest) / 2, rule::least_half_width * advance.centre);
  const auto columns_at = [&](const Vector& points) {
    return chebyshev_columns(
        tabulate(points.size(), [&](Index i) { return (points(i) - advance.centre) / advance.half_width; }),
        terms);
  };
  const Matrix columns = columns_at(sqrt_x);
  const double span = std::max(change(cycle(0), cycle(size - 1)), 6 * advance.half_width / advance.centre);

  const auto P_of = [](const RadialCycle& c, double K) {
    return (1 - 1 / square(K)) / std::pow(two_pi * K / (c.end - c.start), 2.0 / 3);
  };
  const double by_K = 2 / (square(advance.centre) * std::pow(cycle(0).K, 3));  // dP/dK.
  const Curve P(columns, of_cycles([&](const RadialCycle& c) { return P_of(c, c.K); }),
                of_cycles([&](const RadialCycle& c) {
                  return 2 * c.K_shift / std::pow(c.K, 3) / std::pow(mean_frequency(c), 2.0 / 3);
                }),
                by_K * least_K_error, span);
  if (!(P.scatter < most_scatter * std::abs(P.coefficients(0))))
    return flawed("the angle from one periastron to the next scatters by " +
                  to_text(two_pi * P.scatter / by_K, 2) + " radians");
  const Curve e(columns, of_cycles([](const RadialCycle& c) { return c.e; }),
                of_cycles([](const RadialCycle& c) { return c.e_shift; }), least_e_error, span);
  const Vector ratios = of_cycles([](const RadialCycle& c) { return c.omega_apastron / c.omega_periastron; });
  const Curve ratio(columns, ratios, Vector::Zero(size), least_ratio_error * median_size(ratios), span);
  advance.coefficients.assign(P.coefficients.data(), P.coefficients.data() + terms);
  for (Index k = 0; k < terms; ++k)
    advance.covariance.emplace_back(&P.covariance(0, k), &P.covariance(0, k) + terms);

  const auto add_sample = [&](double time, std::optional<double> omega) {
    const Estimate count = clock.count(time), ln_omega = clock.ln_omega(count.value);
    const Matrix here = columns_at(Vector::Constant(1, std::exp(ln_omega.value / 3)));
    const Estimate e_here = e.at(here, 0), ratio_here = ratio.at(here, 0);
    const RadialCycle& nearest = cycle(
        std::clamp(static_cast<Index>(count.value) - static_cast<Index>(range.begin), Index{0}, size - 1));
    const double growth = clock.ln_omega(count.value + 0.5).value - clock.ln_omega(count.value - 0.5).value;
    // Radiation makes a cycle differ from a conservative one at second order, and moves periastron at first.
    const double doubt = std::hypot(square(growth / two_pi), ln_omega.error);
    InspiralSample& sample = segment.samples.emplace_back();
    sample.t = time;
    sample.omega_phi = std::exp(ln_omega.value);
    sample.omega_r =
        sample.omega_phi * std::sqrt(std::max(advance.W(std::cbrt(sample.omega_phi)), rule::least_W));
    sample.radial_phase = two_pi * count.value;
    sample.radial_phase_err = std::hypot(two_pi * count.error, two_pi * nearest.K_shift,
                                         growth / two_pi * sample.omega_phi / nearest.omega_periastron);
    sample.e = e_here.value;
    sample.e_err = std::hypot(e_here.error, doubt * sample.e);
    sample.chirp_rate = growth / (two_pi * sample.omega_phi / sample.omega_r);
    sample.oscillation = omega ? std::log(*omega / sample.omega_phi) : NAN;
    sample.residual = NAN;
    sample.weight = omega ? 1 : 0;
    // The mean of two periastra is not quite the value half way between them.
    sample.swing = ratio_here.value > 0 ? -std::log(ratio_here.value) : HUGE_VAL;
    sample.swing_err =
        std::hypot(ratio_here.error / std::abs(ratio_here.value), square(growth) / 8, ln_omega.error);
    // K holds from the middle of the first cycle to that of the last, and at one node beyond each.
    const double inside = count.value - static_cast<double>(range.begin) - 0.5;
    if (inside < 0) segment.valid.begin = segment.samples.size() - 1;
    if (inside < static_cast<double>(size - 1)) segment.valid.end = segment.samples.size() + 1;
  };
  // The first curve reaches back to where most runs start. Before the first node, its samples have no weight.
  const std::vector<double>& t = inspiral.frequency.t;
  const double period = cycle(0).end - cycle(0).start;
  const double from = cycle(0).start - (range.begin == 0 ? periods_back * period : 0);
  for (int j = 0; from + j * period / 16 < t.front() - period / 32; ++j)
    add_sample(from + j * period / 16, {});
  for (auto i = static_cast<std::size_t>(std::lower_bound(t.begin(), t.end(), from) - t.begin());
       i < t.size() && t[i] <= cycle(size - 1).end; ++i)
    add_sample(t[i], inspiral.frequency.omega[i]);
  segment.valid.end = std::min(segment.valid.end, segment.samples.size());
  return segment;
}

/// The same, cut to where K's error is small, and refused if no binary has that K.
inline Segment checked(Segment segment, const FitOptions& options) {
  if (segment.status != Status::ok) return segment;
  IndexRange& valid = segment.valid;
  if (valid.end < valid.begin + 2) return flawed("too few samples lie between its periastra");
  const auto error = [&](std::size_t i) {
    const double sqrt_x = std::cbrt(segment.samples[i].omega_phi);
    return segment.advance.W(sqrt_x) > rule::least_W ? segment.advance.relative_error(sqrt_x) : HUGE_VAL;
  };
  const InspiralSample& middle = segment.samples[valid.begin + valid.size() / 2];
  const double limit = most_error(error(valid.begin + valid.size() / 2), options);
  while (valid.size() > 0 && !(error(valid.begin) < limit)) ++valid.begin;
  while (valid.size() > 0 && !(error(valid.end - 1) < limit)) --valid.end;
  if (valid.size() < 2) return flawed("its periastra fix K too poorly");

  // P grows as 1/(1 - E^2). An ellipse has E = tanh(swing/4), and a strain's swing is 3/4 of its orbit's.
  const double sqrt_x = std::cbrt(middle.omega_phi), E = std::tanh(middle.swing / 2.5);
  rule::Band band = rule::physical_P(sqrt_x);
  band.highest /= std::max(1 - E * E, 1e-9);
  if (band.holds(segment.advance.P(sqrt_x))) return segment;
  if (middle.omega_phi > middle.omega_r) return unphysical(middle);
  return flawed("the phase gains less than a turn from one periastron to the next");
}

/// Appends the segments for some cycles: one, or more if the orbit changes much over many.
inline void add_cycle_segments(const Inspiral& inspiral, const CycleClock& clock, IndexRange range,
                               const FitOptions& options, std::vector<Segment>& segments) {
  using namespace curve_rule;
  if (range.size() < cycles_to_split ||
      change(inspiral.cycles[range.begin], inspiral.cycles[range.end - 1]) < change_to_split) {
    segments.push_back(checked(fit_cycles(inspiral, clock, range), options));
    return;
  }
  const std::size_t middle = range.begin + range.size() / 2;
  add_cycle_segments(inspiral, clock, {range.begin, middle + overlap}, options, segments);
  add_cycle_segments(inspiral, clock, {middle - overlap, range.end}, options, segments);
}

}  // namespace periastron::detail::whole_inspiral
