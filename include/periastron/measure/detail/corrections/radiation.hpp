// How far the ratio of frequencies in a nearly circular inspiral lies above the conservative K.
#pragma once

#include <algorithm>
#include <cmath>
#include <complex>
#include <cstddef>
#include <optional>

#include "periastron/core/estimate.hpp"
#include "periastron/measure/detail/corrections/models.hpp"
#include "periastron/measure/detail/corrections/wave_oscillation.hpp"
#include "periastron/theory/detail/radiation.hpp"

namespace periastron::detail {

/// What a fit would find in one model of the inspiral.
struct RadiationShift {
  double shift;
  double chirp_rate;
  double growth;  ///< d ln(chirp rate)/d ln Omega.
  double decay;   ///< d ln e/d ln Omega.
};

/// `lambda` is the oscillation's at the middle radius.
inline RadiationShift as_fitted(const Eob<>& eob, const SlowInspiral& inspiral, const Complex& lambda,
                                const ReadFrequency& read) {
  constexpr std::size_t middle = SlowInspiral::middle;
  const auto& omega = read.mean;
  const auto chirp_rate = [&](std::size_t j) { return inspiral.rate(omega, j) / (omega[j] * omega[j]); };
  SlowInspiral::Series relative{};
  for (std::size_t j = 0; j < SlowInspiral::size; ++j) relative[j] = read.oscillation[j] / omega[j];
  // d(ln A)/dt + i dl/dt, in ln Omega = trend + A cos l.
  const Complex rate = lambda + inspiral.rate(relative, middle) / relative[middle];
  return {omega[middle] / rate.imag() - eob.K(Frequency<>::from_m_omega(omega[middle])), chirp_rate(middle),
          std::log(chirp_rate(middle + 1) / chirp_rate(middle - 1)) /
              std::log(omega[middle + 1] / omega[middle - 1]),
          rate.real() / (chirp_rate(middle) * omega[middle])};
}

/// One model of the inspiral, made to chirp at a given rate, and its small oscillation.
class ChirpingInspiral {
 public:
  ChirpingInspiral(const Eob<>& eob, const SlowInspiral& start, double chirp_rate, double tilt = 0)
      : eob_(&eob), inspiral_(start), wanted_(chirp_rate) {
    inspiral_.radiate_at(chirp_rate, tilt);
    z_ = inspiral_.oscillation();
  }

  /// As the orbit shows it, or else the wave. The model chirps at almost the rate wanted, and the rest is
  /// scaled: the orbit's shift is of second order in it, and what the wave adds mainly of first.
  RadiationShift shift(const std::optional<WaveModel>& wave) const {
    const Complex& lambda = z_.lambda[SlowInspiral::middle];
    const RadiationShift orbit = as_fitted(*eob_, inspiral_, lambda, {inspiral_.frequencies(), z_.omega});
    RadiationShift read =
        wave ? as_fitted(*eob_, inspiral_, lambda, wave_frequency(inspiral_, z_, *wave)) : orbit;
    const double scale = wanted_ / read.chirp_rate;
    read.shift = orbit.shift * scale * scale + (read.shift - orbit.shift) * scale;
    return read;
  }

 private:
  const Eob<>* eob_;
  SlowInspiral inspiral_;
  double wanted_;
  SlowInspiral::Oscillation z_{};
};

/// The shift as a linear function of growth and decay, through three models.
class ShiftPlane {
 public:
  ShiftPlane(const RadiationShift& base, const RadiationShift& a, const RadiationShift& b) : base_(base) {
    const RadiationShift u = {a.shift - base.shift, 0, a.growth - base.growth, a.decay - base.decay};
    const RadiationShift v = {b.shift - base.shift, 0, b.growth - base.growth, b.decay - base.decay};
    const double determinant = u.growth * v.decay - u.decay * v.growth;
    by_growth_ = (u.shift * v.decay - v.shift * u.decay) / determinant;
    by_decay_ = (v.shift * u.growth - u.shift * v.growth) / determinant;
  }

  double at(double growth, double decay) const {
    return base_.shift + by_growth_ * (growth - base_.growth) + by_decay_ * (decay - base_.decay);
  }

  /// What the plane fails to predict of another model.
  double miss(const RadiationShift& other) const { return other.shift - at(other.growth, other.decay); }

 private:
  RadiationShift base_;
  double by_growth_;
  double by_decay_;
};

/// The circular inspiral that has a run's radiation reaction: its rates, less what eccentricity adds to them.
struct CircularRates {
  CircularRates(double chirp_rate, std::optional<double> chirp_growth, std::optional<double> decay_of_e,
                double e) {
    const PetersFactors peters(e);
    speed_up = peters.chirp;
    chirp = std::abs(chirp_rate) / peters.chirp;
    if (decay_of_e && std::isfinite(*decay_of_e)) decay = *decay_of_e / peters.decay;
    if (chirp_growth && std::isfinite(*chirp_growth)) {
      growth = *chirp_growth - peters.chirp_slope * decay.value_or(circular_decay) * peters.decay;
    }
  }

  double chirp;
  double speed_up;  ///< The run's chirp rate over this one.
  std::optional<double> growth, decay;
};

/// How far a measured slope is followed from the model's. The simulator's fluxes and forces lie within these,
/// so a slope beyond them is noise.
namespace slope_reach {
inline constexpr double growth = 0.6;
inline constexpr double faster_decay = 0.6;
inline constexpr double slower_decay = 0.3;
}  // namespace slope_reach

struct CircularShift {
  double usual;        ///< With the usual flux and force.
  Estimate departure;  ///< What the run's own slopes add to that. The error is the spread between models.
};

/// The shift of a circular inspiral that chirps at `rate`, with the slopes that were measured.
inline CircularShift circular_shift(const CorrectionModels& models, const Frequency<>& frequency, double rate,
                                    const CircularRates& measured, const std::optional<WaveModel>& wave) {
  const CorrectionModel& model = models.calibrated;
  const SlowInspiral start = model.inspiral(frequency);
  const auto with = [&](Flux flux, ReactionForce force, double tilt) {
    const RadiatingDynamics dynamics(model.dynamics.conservative(), models.binary, flux, force);
    return ChirpingInspiral(model.eob, start.with(dynamics), rate, tilt).shift(wave);
  };
  const auto base = with(Flux::post_newtonian, ReactionForce::harmonic, 0);
  const auto tilted = with(Flux::post_newtonian, ReactionForce::harmonic, -0.5);
  const auto damped = with(Flux::post_newtonian, ReactionForce::quasi_circular, 0);
  const auto quadrupole = with(Flux::quadrupole, ReactionForce::harmonic, 0);
  const auto burke_thorne = with(Flux::post_newtonian, ReactionForce::burke_thorne, 0);
  const auto three_pn =
      ChirpingInspiral(models.three_pn.eob, models.three_pn.inspiral(frequency), rate).shift(wave);
  const ShiftPlane plane(base, tilted, damped);

  const double growth = std::clamp(measured.growth.value_or(base.growth), base.growth - slope_reach::growth,
                                   base.growth + slope_reach::growth);
  const double decay = std::clamp(measured.decay.value_or(base.decay), base.decay - slope_reach::faster_decay,
                                  base.decay + slope_reach::slower_decay);
  const double flux = measured.growth ? plane.miss(quadrupole) : quadrupole.shift - base.shift;
  const double force = measured.decay ? 0 : damped.shift - base.shift;
  // Neither flux is the true one, so the value is the mean of the two.
  return {
      base.shift,
      {plane.at(growth, decay) + flux / 2 - base.shift,
       std::hypot(std::hypot(flux / std::sqrt(2.0), force), plane.miss(burke_thorne), plane.miss(three_pn))}};
}

}  // namespace periastron::detail
