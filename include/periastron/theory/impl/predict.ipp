#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>

#include "periastron/core/detail/config.hpp"
#include "periastron/theory/detail/eccentric_grid.hpp"
#include "periastron/theory/precession.hpp"
#include "periastron/theory/predict.hpp"

namespace periastron {
namespace detail {

/// Does the work for a point, and turns a refusal into its status.
template <class Work>
void with_status(PredictedPoint& point, Model model, const Eccentricity& e, const Work& work) {
  try {
    work();
  } catch (const DomainError& cause) {
    const bool unstable = point.W.value_or(1) <= 0 || dynamic_cast<const PastSeparatrix*>(&cause) != nullptr;
    point.status = unstable ? PredictionStatus::no_stable_orbit : PredictionStatus::outside_range;
    if (e.value() > 0 && !has_eccentric_form(model)) point.status = PredictionStatus::no_eccentric_form;
    point.reason = cause.what();
  }
}

inline void fill_with_best(PredictedPoint& point, const BestModel& model, const Frequency<>& frequency,
                           const EccentricEffect& effect) {
  try {
    const auto [prediction, K_minus_1, W] = model.predict(frequency, effect);
    point = {point.m_omega,
             prediction.extrapolating ? PredictionStatus::extrapolating : PredictionStatus::ok,
             prediction.K,
             K_minus_1,
             W,
             prediction.uncertainty,
             std::string(prediction.reason)};
  } catch (const DomainError&) {
    if (effect.epsilon == 0) point.W = 1 + model.W_minus_1(frequency);
    throw;
  }
}

inline void fill_with(PredictedPoint& point, const Predictor& model, const Frequency<>& frequency,
                      const Eccentricity& e) {
  if (e.value() == 0) point.W = model.W(frequency);
  const double K_minus_1 = model.K_minus_1(frequency, e);
  point.K_minus_1 = K_minus_1;
  point.K = e.value() == 0 ? model.K(frequency) : 1 + K_minus_1;
  if (e.value() > 0) point.W = 1 / ((1 + K_minus_1) * (1 + K_minus_1));
}

/// Where the binary's own Hamiltonian has no such orbit, as on a very wide one, e stands for it.
inline double turning_points_of(const Binary<>& binary, const Frequency<>& frequency, const Eccentricity& e) {
  try {
    return convert_eccentricity(binary, frequency, e, EccentricityKind::turning_points);
  } catch (const DomainError&) {
    return e.value();
  }
}

/// The leading torque goes as the mean of 1/r^3, and so as (1 - e^2)^(-3/2).
inline std::optional<double> precession_of(Model model, const TiltedBinary& binary,
                                           const Frequency<>& frequency, double epsilon) {
  constexpr double test_mass_ratio = 1e16;
  if (model == Model::schwarzschild) return std::nullopt;
  const bool test_mass = model == Model::kerr;
  const std::optional<double> circular =
      Precession(test_mass ? test_mass_ratio : std::min(binary.aligned().mass_ratio(), test_mass_ratio))
          .frequency({{0, 0, 1}, binary.spin1(), test_mass ? Vector3{} : binary.spin2()}, frequency);
  if (!circular) return std::nullopt;
  return *circular / std::pow(1 - epsilon * epsilon, 1.5);
}

}  // namespace detail

PERIASTRON_INLINE std::string to_string(PredictionStatus status) {
  constexpr std::array<const char*, 5> names = {"ok", "extrapolating", "no_stable_orbit", "outside_range",
                                                "no_eccentric_form"};
  return names.at(static_cast<std::size_t>(status));
}

PERIASTRON_INLINE std::vector<PredictedPoint> predict(Model model, const TiltedBinary& binary,
                                                      const std::vector<Frequency<>>& frequencies,
                                                      const Eccentricity& e) {
  std::optional<Predictor> predictor;
  const auto best = model == Model::best ? std::optional<detail::BestModel>(binary) : std::nullopt;
  const auto effects = best ? detail::interpolated_effects(*best, e, frequencies)
                            : std::vector<std::optional<detail::EccentricEffect>>();
  std::vector<PredictedPoint> points(frequencies.size());
  for (std::size_t i = 0; i < points.size(); ++i) {
    PredictedPoint& point = points[i];
    const Frequency<>& frequency = frequencies[i];
    point.m_omega = frequency.m_omega();
    detail::with_status(point, model, e, [&] {
      double epsilon = 0;
      if (best) {
        const auto& known = effects[i];
        const detail::EccentricEffect effect = known ? *known : best->effect_of(e, frequency, true);
        detail::fill_with_best(point, *best, frequency, effect);
        epsilon = effect.epsilon;
      } else {
        if (!predictor) predictor.emplace(model, binary);
        detail::fill_with(point, *predictor, frequency, e);
        if (binary.is_tilted()) epsilon = detail::turning_points_of(binary.aligned(), frequency, e);
      }
      if (binary.is_tilted())
        point.m_omega_precession = detail::precession_of(model, binary, frequency, epsilon);
    });
  }
  return points;
}

PERIASTRON_INLINE PredictedPoint predict(Model model, const TiltedBinary& binary, const Mass& mass,
                                         const Period& period, const Eccentricity& e) {
  PredictedPoint point;
  point.m_omega = 2 * detail::pi<double>() * mass.seconds() / period.seconds();
  detail::with_status(point, model, e, [&] {
    point = predict(model, binary, {Predictor(model, binary).frequency_of(mass, period, e)}, e).front();
  });
  return point;
}

PERIASTRON_INLINE LastStableOrbit last_stable_orbit(Model model, const TiltedBinary& binary) {
  LastStableOrbit orbit{PredictionStatus::outside_range};
  std::optional<Frequency<>> found;
  try {
    found = Predictor(model, binary).last_stable_orbit();
  } catch (const DomainError& cause) {
    orbit.reason = cause.what();
    return orbit;
  }
  if (!found) {
    orbit.reason = "its range, or its family of circular orbits, ends while W is still positive";
    return orbit;
  }
  orbit.status = PredictionStatus::ok;
  orbit.m_omega = found->m_omega();
  const Binary<>& aligned = binary.aligned();
  if (model > Model::test_spin_2 && !binary.is_tilted() && aligned.symmetric_mass_ratio() > 0) {
    const double kerr = Kerr<>(aligned).last_stable_orbit().m_omega();
    orbit.shift = (found->m_omega() / kerr - 1) * aligned.mass_ratio();
  }
  if (model != Model::best) return orbit;
  const detail::BestModel best(binary);
  const double step = 1e-4 * found->m_omega();
  const double slope = (1 + best.W_minus_1(Frequency<>::from_m_omega(found->m_omega() - step))) / step;
  orbit.m_omega_err = best.W_error(*found) / slope;
  orbit.status = PredictionStatus::extrapolating;
  orbit.reason = "no simulation measures K so near the plunge";
  return orbit;
}

}  // namespace periastron
