#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>

#include "periastron/core/detail/config.hpp"
#include "periastron/measure/detail/inspiral/range.hpp"
#include "periastron/measure/detail/sidebands/with_amplitude.hpp"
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

inline std::vector<InspiralSample> samples_of(const FinalFit& fit) {
  const Vector e = eccentricity(fit.model, fit.data);
  const Vector rate = chirp_rate(fit.model.coefficients(series::trend), fit.data);
  const Vector e_error = eccentricity_error(fit, fit.covariance);
  const Vector phase_error = radial_phase_error(fit);
  // A negative amplitude is the same wave half a period on.
  const double shift = e.sum() < 0 ? two_pi / 2 : 0;
  std::vector<InspiralSample> samples;
  for (Index i = 0; i < fit.data.size(); ++i) {
    const double omega_phi = std::exp(fit.values.ln_omega_phi(i));
    const double W = std::max(fit.advance.W(std::cbrt(omega_phi)), rule::least_W);
    samples.push_back({fit.data.t(i), omega_phi, omega_phi * std::sqrt(W), fit.values.l(i) + shift,
                       std::abs(e(i)), rate(i), fit.data.ln_omega(i) - fit.values.ln_omega_phi(i),
                       fit.values.residual(i), square(fit.data.root_weight(i)), e_error(i), phase_error(i)});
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

inline std::string describe(const InspiralFit& fit, double total_mass) {
  const InspiralOrders& orders = fit.orders;
  std::string gauge;
  for (const int m : orders.gauge_multiples) gauge += (gauge.empty() ? "" : ", ") + std::to_string(m);
  return (fit.is_of_complex_mode ? "The fit to the complex mode covers " : "The fit covers ") +
         to_text(fit.radial_periods, 3) +
         " radial periods, to t = " + to_text(fit.samples.back().t * total_mass) + ". It finds " +
         std::to_string(orders.trend) + " terms for the trend, " + std::to_string(orders.advance) +
         " for K, " + std::to_string(orders.amplitude) + " for e, and harmonics up to " +
         std::to_string(orders.harmonics) +
         (gauge.empty() ? "" : "; gauge oscillations at " + gauge + " times Omega") + ". Its residual is " +
         to_text(fit.residual_rms, 2) + ".";
}

/// The curve of a fit that is a measurement of K, or why it is none.
inline InspiralFit result_of(const FinalFit& fit, const Inspiral& inspiral, const FitOptions& options) {
  const double periods = radial_periods(fit.values);
  const double cost = sum_of_squares(fit.values, fit.data);
  if (!std::isfinite(cost + fit.advance.covariance[0][0]))
    return failed_fit(Status::no_convergence, "The fit to the whole inspiral diverged.");
  const Vector signal = significance(fit);
  if (!(*std::max_element(signal.data(), signal.data() + signal.size()) > options.least_detection))
    return failed_fit(Status::no_oscillation);
  const IndexRange valid = valid_nodes(fit, signal, options);
  if (periods < rule::least_periods || valid.size() < 2) {
    if (periods < rule::periods_of_a_trend || periods >= rule::ample_periods)
      return failed_fit(Status::no_oscillation);
    return failed_fit(Status::too_short,
                      "Too few radial periods: " + to_text(periods, 2) +
                          " before the plunge, and a fit to the whole inspiral needs about five.");
  }

  InspiralFit result;
  result.samples = samples_of(fit);
  std::vector<InspiralSample> kept(result.samples.data() + valid.begin, result.samples.data() + valid.end);
  for (const InspiralSample& sample : {kept.front(), kept[kept.size() / 2]}) {
    const double sqrt_x = std::cbrt(sample.omega_phi);
    if (rule::physical_P(sqrt_x).holds(fit.advance.P(sqrt_x))) continue;
    // A faint wave at such a frequency is more likely the noise, or what is left of a gauge oscillation.
    const double disturbance =
        std::max(fit.model.amplitude(series::gauge(1)), median_size(fit.values.residual));
    if (sample.e < std::max(rule::faint_e, rule::clear_of_disturbance * disturbance))
      return failed_fit(Status::no_oscillation);
    return failed_fit(
        Status::bad_units,
        "The frequency cannot be in units of the total mass: Omega oscillates once in " +
            to_text(sample.omega_phi / sample.omega_r, 3) +
            " orbits at m Omega = " + to_text(sample.omega_phi, 3) +
            ", which no binary does. Check the total mass, and that this is the orbital frequency.");
  }
  if (!fit.converged)
    return failed_fit(Status::no_convergence, "The fit to the whole inspiral did not settle.");

  result.status = Status::ok;
  result.curve.emplace(std::move(kept), fit.advance);
  result.orders = detected_orders(fit, cost / static_cast<double>(fit.data.size()));
  result.radial_periods = periods;
  result.sidebands = fit.sidebands;
  result.is_of_complex_mode = fit.is_of_mode;
  result.residual_rms = std::sqrt(cost / fit.data.root_weight.squaredNorm());
  result.diagnostics.note(Code::fit, describe(result, inspiral.total_mass),
                          {{"radial_periods", periods}, {"residual", result.residual_rms}});
  const double low = result.curve->m_omega_min(), high = result.curve->m_omega_max();
  result.diagnostics.note(Code::range,
                          "K holds for m Omega from " + to_text(low, 4) + " to " + to_text(high, 4) + ".",
                          {{"m_omega_low", low}, {"m_omega_high", high}});
  result.notes = result.diagnostics.messages(Severity::note);
  return result;
}

inline Inspiral before_plunge(Inspiral inspiral) {
  std::vector<double>& t = inspiral.frequency.t;
  t.erase(std::lower_bound(t.begin(), t.end(), inspiral.plunge_time.value_or(HUGE_VAL)), t.end());
  inspiral.frequency.omega.resize(t.size());
  inspiral.phase.resize(t.size());
  if (!inspiral.log_mode.empty()) inspiral.log_mode.resize(t.size());
  return inspiral;
}

/// Searches for the oscillation in one way after another, until a fit gives K.
inline InspiralFit search_and_fit(const Inspiral& inspiral, const FitOptions& options) {
  std::optional<InspiralFit> failure;
  Index searched = 0;
  for (const rule::Search search : rule::searches) {
    const Index size = std::max(rule::least_nodes, nodes_within(inspiral, search.orbits));
    if (search.physical_only && size == searched) continue;
    searched = size;
    const FitData opening = opening_data(inspiral, size);
    const Oscillation found = search_oscillation(opening, search.physical_only);
    const FinalFit fit = with_amplitude(
        refine(follow_oscillation(inspiral, opening, found, options), options), inspiral, options);
    InspiralFit result = result_of(fit, inspiral, options);
    if (result.status == Status::ok || (!search.physical_only && result.status == Status::bad_units))
      return result;
    if (failure) continue;
    // An oscillation at no physical frequency is, so far, only noise.
    if (result.status == Status::bad_units) result.status = Status::no_oscillation;
    if (result.status == Status::no_oscillation)
      result.eccentricity_bound =
          found.e + rule::bound_errors * found.e_unit_error * std::sqrt(fit.noise_variance);
    failure = std::move(result);
  }
  return *failure;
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

  const std::optional<CentredWave> centred = options.use_amplitude ? without_offset(inspiral) : std::nullopt;
  InspiralFit result = search_and_fit(centred ? centred->inspiral : inspiral, options);
  if (centred) {
    result.diagnostics.note(
        Code::fit,
        "A slow offset, of " + to_text(100 * centred->offset, 2) + "% of the wave, was taken off it.",
        {{"offset", centred->offset}});
    result.notes = result.diagnostics.messages(Severity::note);
  }
  if (!result.eccentricity_bound) return result;
  if (orbits < whole_inspiral::rule::orbits_for_a_bound) {
    return failed_fit(Status::too_short,
                      "Too few orbits: in " + to_text(orbits, 2) +
                          ", no radial oscillation can be told from the trend well enough to give K. "
                          "A fit to the whole inspiral needs about five radial periods.");
  }
  result.reason = "No radial oscillation stands out from the noise well enough to give K: e is below " +
                  to_text(*result.eccentricity_bound, 2) + ".";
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
