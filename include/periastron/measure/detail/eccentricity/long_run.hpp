// The eccentricity from a whole-inspiral fit: between its samples, or carried back from its start.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <vector>

#include "periastron/core/detail/interpolation.hpp"
#include "periastron/measure/detail/eccentricity/orbit_model.hpp"
#include "periastron/measure/inspiral_fit.hpp"

namespace periastron::detail::eccentricity_fit {

/// The error of ln Omega_phi over that of e. The trend and the first harmonic, 2 e, are fitted alike.
inline constexpr double trend_error_ratio = 2;

/// The samples whose e holds: those half a radial period inside the fit's ends, and all at which K holds.
inline IndexRange sound_samples(const InspiralFit& fit) {
  const std::vector<InspiralSample>& samples = fit.samples;
  const auto is_sound = [&](const InspiralSample& sample) {
    return sample.t < fit.cycles_end.value_or(-HUGE_VAL) ||
           fit.curve->covers(Frequency<>::from_m_omega(sample.omega_phi)) ||
           std::min(sample.radial_phase - samples.front().radial_phase,
                    samples.back().radial_phase - sample.radial_phase) > two_pi / 2;
  };
  return {
      static_cast<std::size_t>(std::find_if(samples.begin(), samples.end(), is_sound) - samples.begin()),
      static_cast<std::size_t>(samples.rend() - std::find_if(samples.rbegin(), samples.rend(), is_sound))};
}

inline bool is_before(const InspiralSample& sample, const Moment& moment) {
  return moment.m_omega ? sample.omega_phi < *moment.m_omega : sample.t < moment.t;
}

/// For a moment within the samples. K's error is left infinite.
inline RadialState interpolated(const std::vector<InspiralSample>& samples, IndexRange within,
                                const Moment& moment) {
  const auto next = static_cast<std::size_t>(
      std::partition_point(samples.data() + within.begin, samples.data() + within.end - 1,
                           [&](const InspiralSample& sample) { return is_before(sample, moment); }) -
      samples.data());
  const IndexRange stencil = stencil_around(next, 4, {0, samples.size()});
  std::array<double, 4> key{}, weight{};
  for (std::size_t j = 0; j < stencil.size(); ++j)
    key[j] = moment.m_omega ? samples[stencil.begin + j].omega_phi : samples[stencil.begin + j].t;
  for (std::size_t j = 0; j < stencil.size(); ++j)
    weight[j] = lagrange_weight(key, {0, stencil.size()}, j, moment.m_omega.value_or(moment.t));
  const auto value = [&](double InspiralSample::* member) {
    double sum = 0;
    for (std::size_t j = 0; j < stencil.size(); ++j) sum += weight[j] * samples[stencil.begin + j].*member;
    return sum;
  };
  const double m_omega = moment.m_omega.value_or(value(&InspiralSample::omega_phi));
  return {moment.m_omega ? value(&InspiralSample::t) : moment.t,
          m_omega,
          value(&InspiralSample::chirp_rate),
          {value(&InspiralSample::e), samples[next].e_err},
          {value(&InspiralSample::radial_phase), samples[next].radial_phase_err},
          {m_omega / value(&InspiralSample::omega_r), HUGE_VAL}};
}

/// The same, with K where the fit gives one.
inline RadialState read_between(const InspiralFit& fit, IndexRange within, const Moment& moment) {
  RadialState state = interpolated(fit.samples, within, moment);
  const auto frequency = Frequency<>::from_m_omega(state.m_omega);
  if (fit.curve->covers(frequency)) state.K = fit.curve->K(frequency);
  // At a given frequency, the time is in doubt too.
  if (moment.m_omega)
    state.l.error =
        std::hypot(state.l.error, trend_error_ratio * state.e.error / (state.chirp * state.K.value));
  return state;
}

/// The model that starts from a reading of the fit. The reading's errors replace the first four priors, and
/// its K sharpens the prior of K.
inline FittedOrbit orbit_through(const RadialState& anchor, const ExpectedAdvance& expected) {
  constexpr double chirp_uncertainty = 0.01;  // Near the end of a series. By trial.
  const OrbitModel model(expected, anchor.t, anchor.m_omega, anchor.e.value, 0, 0.01);
  FittedOrbit orbit{model, Vector::Zero(model.size()), Matrix::Identity(model.size(), model.size())};
  const auto set = [&](Index k, double value, double error) {
    orbit.parameters(k) = value;
    orbit.covariance(k, k) = error * error;
  };
  set(place::level, 0, trend_error_ratio * anchor.e.error);
  set(place::chirp, anchor.chirp / model.chirp_scale() - 1,
      std::hypot(chirp_uncertainty * anchor.chirp, anchor.e.error) / model.chirp_scale());

  const double cos = std::cos(anchor.l.value), sin = std::sin(anchor.l.value);
  const double along = anchor.e.error, across = anchor.e.value * anchor.l.error;
  set(place::e_cos, anchor.e.value * cos, std::hypot(along * cos, across * sin));
  set(place::e_sin, anchor.e.value * sin, std::hypot(along * sin, across * cos));
  orbit.covariance(place::e_cos, place::e_sin) = orbit.covariance(place::e_sin, place::e_cos) =
      (along * along - across * across) * cos * sin;

  const Estimate W = model.table().W(0);
  const double K = anchor.K.value, error = 2 * anchor.K.error / (K * K * K * W.error);
  set(place::advance, (1 / (K * K) - W.value) / W.error / (1 + error * error),
      error / std::hypot(1.0, error));
  return orbit;
}

}  // namespace periastron::detail::eccentricity_fit
