// From a rough fit to the final one: its weights, its terms and its errors.
#pragma once

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "periastron/measure/detail/inspiral/guess.hpp"
#include "periastron/measure/detail/inspiral/linearised_fit.hpp"
#include "periastron/measure/sidebands.hpp"

namespace periastron::detail::whole_inspiral {

struct FinalFit {
  FitData data;
  InspiralModel model;
  ModelValues values = {};
  Vector trust = {};  ///< See trust_of().
  bool converged = false;
  double noise_variance = 0;     ///< Near the radial frequency.
  Matrix noise_covariance = {};  ///< Of the parameters, from the noise and the priors.
  Matrix covariance = {};        ///< The same, with the fit's choices.
  AdvanceSeries advance = {};    ///< With its part of that.
  /// Of a wave whose amplitude has true ones: see ../sidebands/with_amplitude.hpp.
  std::vector<SidebandSample> sidebands = {};
  bool is_of_mode = false;  ///< Whether that amplitude was fitted, too.
  double wander = 0;        ///< If so: what allow_for_kicks() would return of that fit.
  Vector penalties = {};    ///< The priors of the fit to the phase.
};

inline double radial_periods(const ModelValues& values) {
  return (values.l(values.l.size() - 1) - values.l(0)) / two_pi;
}

/// Every term that could rise above the noise.
inline Orders full_orders(const InspiralModel& model, double periods, double e, double noise,
                          const FitOptions& options) {
  Orders orders;
  orders[series::trend] = std::max(rule::trend_terms(periods), options.free_trend_terms);
  for (const int s : {series::advance, series::harmonic(1)})
    orders[s] = std::max(rule::slow_terms(periods), free_terms(s, options));
  orders[series::phase] = 1;
  // Each further term of an amplitude is about ten times smaller.
  const auto terms_for = [&](double amplitude, int least) {
    const double decades = std::log10(rule::faintest_wave * amplitude / noise);
    return decades > 0 ? rule::Terms{1.5, 1, least, orders[series::harmonic(1)] - 1}(decades) : least;
  };
  for (int n = 2; n <= options.most_harmonics; ++n)
    orders[series::harmonic(n)] = terms_for(std::pow(rule::harmonic_ratio * e, n), 0);
  for (int m = 1; m <= series::gauge_multiples && options.fit_gauge; ++m) {
    const double amplitude = model.amplitude(series::gauge(m));
    orders[series::gauge(m)] = terms_for(amplitude, m == 1 ? 2 : 1);
    for (int side = 0; side < 2 && m <= series::modulated_multiples; ++side)
      orders[series::sideband(m, side)] = terms_for(amplitude * e / 2, 0);
  }
  return orders;
}

/// The same with the terms that a precessing run needs besides.
inline Orders with_spin_terms(Orders orders, const InspiralModel& model, const FitData& data) {
  for (const Line& line : data.lines) {
    orders[line.series()] = std::max(orders[line.series()], line.terms);
    if (line.series() != series::gauge(2)) continue;
    for (const int s : {series::sideband(2, 0), series::sideband(2, 1), series::gauge(4)})
      orders[s] = std::max(orders[s], rule::spin_sideband_terms(line.terms));
  }
  const Vector swing = swing_of_P(model, data, rule::most_swing_terms);
  for (int k = orders[series::advance]; k < swing.size(); ++k) {
    if (std::abs(swing(k)) * square(model.centre) > rule::least_swing) orders[series::advance] = k + 1;
  }
  return orders;
}

/// The series for P, with its part of the covariance of all parameters.
inline AdvanceSeries advance_with_errors(const InspiralModel& model, const Matrix& covariance) {
  AdvanceSeries advance = model.advance();
  const Index first = model.orders.offset(series::advance), terms = model.orders[series::advance];
  for (Index k = first; k < first + terms; ++k)
    advance.covariance.emplace_back(&covariance(first, k), &covariance(first, k) + terms);
  return advance;
}

/// The covariance has two parts. One is that of the noise and the priors, from the inverse of the Gram
/// matrix. The other is the shift of the parameters under each other choice that could have been made.
inline void set_covariance(FinalFit& result, const Matrix& inverse, const BandNoise::Level& noise,
                           const std::vector<Vector>& shifts) {
  // The variance of Student's t, since the noise is itself measured; but no more than four times its own.
  result.noise_variance = noise.variance * noise.freedom / std::max(noise.freedom - 2, noise.freedom / 4);
  result.noise_covariance = inverse;
  result.noise_covariance *= result.noise_variance;
  Matrix& covariance = result.covariance = result.noise_covariance;
  for (const Vector& shift : shifts) {
    for (Index k = 0; k < shift.size(); ++k) covariance.col(k) += shift(k) * shift;
  }

  result.advance = advance_with_errors(result.model, covariance);
}

/// The other choices: wider priors, and fewer orbits at either end. `best(penalties, first, count)` gives the
/// parameters without `count` of the fit's `size` samples, from `first` on.
template <class Best>
std::vector<Vector> other_choices(const Vector& parameters, const Vector& penalties, Index size,
                                  double orbits, const Best& best) {
  const auto samples = [&](double cut, double share) {
    return static_cast<Index>(static_cast<double>(size) * std::min(cut / orbits, share));
  };
  const Index last = samples(rule::last_orbits_cut, rule::last_share_cut);
  std::vector<Vector> shifts = {
      best(tabulate(penalties.size(), [&](Index k) { return penalties(k) / square(rule::wider_priors); }), 0,
           0),
      best(penalties, 0, samples(rule::first_orbits_cut, rule::first_share_cut)),
      best(penalties, size - last, last)};
  for (Vector& shift : shifts) shift -= parameters;
  return shifts;
}

inline void set_errors(FinalFit& result, const LinearisedFit& fit, const Posterior& posterior) {
  const auto best = [&](const Vector& penalties, Index first, Index count) {
    return fit.best(penalties, first, count);
  };
  set_covariance(result, posterior.solver.inverse(), posterior.noise,
                 other_choices(posterior.model.parameters, posterior.penalties, result.data.size(),
                               result.data.orbits(), best));
}

/// Finds the weights and the model in turn, starting from a rough fit.
inline FinalFit refine(Trial trial, const FitOptions& options) {
  FinalFit result{std::move(trial.data), std::move(trial.model)};
  FitData& data = result.data;
  InspiralModel& model = result.model;
  const Vector coverage = data.root_weight;
  const Vector e = eccentricity(model, data);
  const double early_e = std::min(std::abs(mean_of(e, 0, e.size() / 4)), 0.6);
  const double harmless = rule::harmless_residual * 2 * median_size(e);
  result.values = evaluate(model, data);
  result.trust = trust_of(result.values.residual, harmless);
  double variance = square(std::max(harmless, median_size(result.values.residual) / rule::final_excess));
  for (int pass = 1;; ++pass) {
    data.root_weight =
        tabulate(data.size(), [&](Index i) { return coverage(i) * std::sqrt(result.trust(i)); });
    const double noise = std::max(harmless, median_size(result.values.residual) /
                                                (pass == 1 ? rule::rough_excess : rule::final_excess));
    model = model.with(with_spin_terms(
        full_orders(model, radial_periods(result.values), early_e, noise, options), model, data));
    const LinearisedFit fit(model, data);
    const Posterior posterior =
        fit.posterior(Priors(model, data, early_e, options), variance, square(harmless));
    variance = posterior.noise.variance;
    const bool stayed_linear = fit.polish(model, posterior, data, (pass == 1 ? 3 : 0.03) * variance);
    result.converged = stayed_linear || minimise(model, data, variance / 3, posterior.penalties);

    result.values = evaluate(model, data);
    const Vector trust = trust_of(result.values.residual, harmless);
    const Vector change =
        tabulate(data.size(), [&](Index i) { return std::abs(std::log(trust(i) / result.trust(i))); });
    const bool settled = pass >= rule::weighting_passes ||
                         (pass > 1 && mean_of(change, 0, data.size()) < rule::settled_weights);
    if ((settled && stayed_linear) || pass == rule::most_passes) {
      set_errors(result, fit, posterior);
      result.penalties = posterior.penalties;
      return result;
    }
    result.trust = trust;
  }
}

}  // namespace periastron::detail::whole_inspiral
