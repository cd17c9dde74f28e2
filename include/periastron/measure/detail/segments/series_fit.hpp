// One segment of an inspiral by the series of detail/inspiral: search, fit, verdict, and the range of K.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>
#include <vector>

#include "periastron/measure/detail/inspiral/range.hpp"
#include "periastron/measure/detail/segments/coherence.hpp"
#include "periastron/measure/detail/segments/segment.hpp"
#include "periastron/measure/detail/segments/verdict.hpp"
#include "periastron/measure/detail/sidebands/with_amplitude.hpp"

namespace periastron::detail::whole_inspiral {

/// ln Omega at periastron less that at apastron: twice the sum of the odd harmonics.
inline Vector fitted_swing(const FinalFit& fit) {
  Vector sum = Vector::Zero(fit.data.size()), decay = 2 * fit.data.decay;
  const Vector two_more = product(fit.data.decay, fit.data.decay);
  for (int n = 1; n <= fit.model.orders.harmonics(); n += 2, decay = product(decay, two_more))
    sum += product(decay, fit.data.values(fit.model.coefficients(series::harmonic(n))));
  return sum;
}

/// Where the harmonics peak, from where the first does, by a step of Newton's method. `sign` is that
/// harmonic's.
inline Vector fitted_periastron(const FinalFit& fit, double sign) {
  Vector slope = Vector::Zero(fit.data.size()), curvature = slope, size = sign * fit.data.decay;
  const Vector step = size;
  for (int n = 1; n <= fit.model.orders.harmonics(); ++n, size = product(size, step)) {
    slope += n * product(size, fit.data.values(fit.model.coefficients(series::harmonic(n), 1)));
    curvature += n * n * product(size, fit.data.values(fit.model.coefficients(series::harmonic(n), 0)));
  }
  return tabulate(slope.size(), [&](Index i) { return curvature(i) > 0 ? slope(i) / curvature(i) : 0; });
}

/// `wander` is what allow_for_kicks() found.
inline std::vector<InspiralSample> samples_of(const FinalFit& fit, double wander) {
  const Vector e = eccentricity(fit.model, fit.data);
  const Vector rate = chirp_rate(fit.model.coefficients(series::trend), fit.data);
  const Vector e_error = eccentricity_error(fit, fit.covariance);
  const Vector swing = fitted_swing(fit);
  const Vector periastron = fitted_periastron(fit, e.sum() < 0 ? -1 : 1);
  const Vector phase_error = radial_phase_error(fit);
  // A negative amplitude is the same wave half a period on.
  const double shift = e.sum() < 0 ? two_pi / 2 : 0;
  std::vector<InspiralSample> samples;
  samples.reserve(static_cast<std::size_t>(e.size()));
  for (Index i = 0; i < fit.data.size(); ++i) {
    const double omega_phi = std::exp(fit.values.ln_omega_phi(i));
    const double W = std::max(fit.advance.W(std::cbrt(omega_phi)), rule::least_W);
    samples.push_back({fit.data.t(i), omega_phi, omega_phi * std::sqrt(W), fit.values.l(i) + shift,
                       std::abs(e(i)), rate(i), fit.data.ln_omega(i) - fit.values.ln_omega_phi(i),
                       fit.values.residual(i), square(fit.data.root_weight(i)),
                       std::hypot(e_error(i), wander),
                       std::hypot(phase_error(i), wander / std::max(std::abs(e(i)), 1e-300))});
    samples.back().swing = std::abs(swing(i));
    samples.back().swing_err = 4 * samples.back().e_err;
    samples.back().periastron_phase = periastron(i);
  }
  return samples;
}

/// Each series up to its last term that stands out from the noise. `variance` is that of all the residuals.
inline InspiralOrders detected_orders(const FinalFit& fit, double variance) {
  const auto terms = [&](int s, double noise_ratio = 1) {
    const Index first = fit.model.orders.offset(s);
    Index k = first + fit.model.orders.length(s) - 1;
    while (k >= first + (s == series::harmonic(1) ? 1 : 0) &&
           square(fit.model.parameters(k)) <
               square(rule::detected_term) * noise_ratio * fit.noise_covariance(k, k))
      --k;
    return static_cast<int>(k - first + series::width(s)) / series::width(s);
  };
  // Away from the radial frequency, the noise may be stronger.
  const double elsewhere = std::max(1.0, variance / fit.noise_variance);
  InspiralOrders orders{
      terms(series::trend), terms(series::advance), terms(series::harmonic(1)), series::most_harmonics, {}};
  // A high harmonic decays so fast that its terms are not known one by one. It counts if it exceeds the
  // residuals.
  const auto is_found = [&](int s) {
    return terms(s, elsewhere) > 0 || square(fit.model.amplitude(s)) > square(rule::detected_term) * variance;
  };
  while (orders.harmonics > 1 && !is_found(series::harmonic(orders.harmonics))) --orders.harmonics;
  for (int m = 1; m <= series::gauge_multiples; ++m) {
    if (terms(series::gauge(m), elsewhere) > 0) orders.gauge_multiples.push_back(m);
  }
  return orders;
}

/// The segment of a fit that is a measurement of K, or why it is none.
inline Segment segment_of(const FinalFit& fit, double wander, const FitOptions& options) {
  const double periods = radial_periods(fit.values);
  const double cost = sum_of_squares(fit.values, fit.data);
  if (!std::isfinite(cost + fit.advance.covariance[0][0])) return flawed("it diverged");
  const Vector signal = significance(fit);
  if (!(*std::max_element(signal.data(), signal.data() + signal.size()) > options.least_detection))
    return {Status::no_oscillation};
  const IndexRange valid = valid_nodes(fit, signal, options);
  if (periods < rule::least_periods || valid.size() < 2) {
    if (periods < rule::periods_of_a_trend || periods >= rule::ample_periods) return {Status::no_oscillation};
    return {Status::too_short, "Too few radial periods: " + to_text(periods, 2) +
                                   " before the plunge, and a fit to the whole inspiral needs about five."};
  }

  Segment segment{Status::ok};
  segment.samples = samples_of(fit, wander);
  for (const std::size_t i : {valid.begin, valid.begin + valid.size() / 2}) {
    const InspiralSample& sample = segment.samples[i];
    const double sqrt_x = std::cbrt(sample.omega_phi);
    if (rule::physical_P(sqrt_x).holds(fit.advance.P(sqrt_x))) continue;
    // A faint wave at such a frequency is more likely the noise, or what is left of a gauge oscillation.
    const double disturbance =
        std::max(fit.model.amplitude(series::gauge(1)), median_size(fit.values.residual));
    if (sample.e < std::max(rule::faint_e, rule::clear_of_disturbance * disturbance))
      return {Status::no_oscillation};
    return unphysical(sample);
  }
  if (!fit.converged) return flawed("it did not settle");
  if (rests_on_limit(fit)) return flawed("its radial frequency rests on the lowest that is allowed");

  segment.valid = valid;
  segment.sidebands = fit.sidebands;
  segment.is_of_mode = fit.is_of_mode;
  segment.advance = fit.advance;
  segment.orders = detected_orders(fit, cost / static_cast<double>(fit.data.size()));
  segment.residual_rms = std::sqrt(cost / fit.data.root_weight.squaredNorm());
  segment.wander = wander / segment.samples[valid.begin + valid.size() / 2].e;
  return segment;
}

/// The fit that follows from a rough one, if it passes the verdict.
inline Segment fit_from(const Inspiral& inspiral, Trial rough, const Oscillation& found,
                        const FitOptions& options) {
  FinalFit fit = refine(std::move(rough), options);
  if (const std::optional<std::string> flaw = flaw_of(fit, inspiral.total_mass)) return flawed(*flaw);
  double wander = allow_for_kicks(fit);
  const double plain = plain_eccentricity(fit);
  // The fit of the complex mode has its own test for kicks. It is not trusted if it misses those of the
  // phase.
  if (FinalFit mode = with_amplitude(fit, inspiral, options); wander > 0 && !(mode.wander > 0)) {
    fit.sidebands = std::move(mode.sidebands);
  } else {
    fit = std::move(mode);
    wander = fit.wander;
  }
  Segment segment = segment_of(fit, wander, options);
  if (segment.status != Status::no_oscillation && segment.status != Status::bad_units) return segment;

  const double bound =
      found.e + rule::bound_errors * std::hypot(found.e_unit_error * std::sqrt(fit.noise_variance), wander);
  if (allows_bound(plain, bound)) {
    segment.eccentricity_bound = bound;
  } else if (segment.status == Status::no_oscillation) {
    return flawed("it finds no radial oscillation, where the frequency swings as for e = " +
                  to_text(plain, 2));
  }
  return segment;
}

/// The rough fit of a faint wave's phase may see a plunge where there is none. The sharper fit of its mode
/// shows that, and is then carried on to the true end.
inline Segment carried_on(Segment segment, const Inspiral& inspiral, const Oscillation& found,
                          const FitOptions& options) {
  constexpr Index least_gain = Index{2} * nodes_per_orbit;
  const auto size = static_cast<Index>(segment.samples.size()),
             all = static_cast<Index>(inspiral.phase.size());
  if (!segment.is_of_mode || all - size < least_gain) return segment;
  // P goes on along its tangent from the middle, where it is best known.
  const double middle = std::cbrt(segment.samples[segment.valid.begin + segment.valid.size() / 2].omega_phi);
  const AdvanceSeries line{middle, 1, {segment.advance.P(middle), segment.advance.P_slope(middle)}};
  const FitData data = opening_data(inspiral, all);
  const Orders orders = rough_orders(data, found.e);
  const Trial whole{data, starting_model(data, orders, pilot_trend(data, orders[series::trend]), line)};
  const Index end = adiabatic_nodes(whole.model, data, options.fastest_change);
  if (end - size < least_gain) return segment;
  Segment longer = fit_from(inspiral, shortened(inspiral, whole, end), found, options);
  return longer.is_of_mode && longer.last_time() > segment.last_time() ? longer : segment;
}

/// Searches for the oscillation in one way after another, until a fit gives K.
inline Segment search_and_fit(const Inspiral& inspiral, const FitOptions& options) {
  std::optional<Segment> failure;
  Index searched = 0;
  for (const rule::Search search : rule::searches) {
    const Index size = std::max(rule::least_nodes, nodes_within(inspiral, search.orbits));
    if (search.physical_only && size == searched) continue;
    searched = size;
    const FitData opening = opening_data(inspiral, size);
    const Oscillation found = search_oscillation(opening, search.physical_only);
    Segment segment =
        fit_from(inspiral, follow_oscillation(inspiral, opening, found, options), found, options);
    if (segment.status == Status::ok) return carried_on(std::move(segment), inspiral, found, options);
    if (segment.status == Status::bad_units) {
      if (!search.physical_only) return {segment.status, segment.reason};
      // An oscillation at no physical frequency is, so far, only noise.
      segment = segment.eccentricity_bound ? Segment{Status::no_oscillation, {}, segment.eccentricity_bound}
                                           : flawed("its oscillation is at no physical frequency");
    }
    if (!failure) failure = std::move(segment);
  }
  return *failure;
}

inline Segment fit_series(const Inspiral& inspiral, const FitOptions& options) {
  const std::optional<CentredWave> centred = options.use_amplitude ? without_offset(inspiral) : std::nullopt;
  Segment segment = search_and_fit(centred ? centred->inspiral : inspiral, options);
  if (centred) segment.offset = centred->offset;
  return segment;
}

}  // namespace periastron::detail::whole_inspiral
