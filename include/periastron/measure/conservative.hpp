// From the K that was measured to the K that theory predicts: that of a circular orbit without radiation
// reaction. This is the one step of a measurement that uses a model, and it has results of its own.
//
//   const Corrections corrections(binary);
//   corrections.apply(point, {chirp_rate, chirp_growth, eccentricity_decay});
//
// Only small differences are taken from the model, never K itself. Each error is the spread between
// Hamiltonians, fluxes and coordinates. docs/corrections.md has the method, its tests and its limits.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>

#include "periastron/core/binary.hpp"
#include "periastron/core/errors.hpp"
#include "periastron/core/estimate.hpp"
#include "periastron/core/frequency.hpp"
#include "periastron/measure/detail/conservative_eccentricity.hpp"
#include "periastron/measure/detail/conservative_radiation.hpp"
#include "periastron/measure/measurement.hpp"
#include "periastron/theory/eob.hpp"

namespace periastron {

/// How a run is evolving at one frequency, as measured.
struct InspiralRates {
  /// (dOmega_phi/dt)/Omega_phi^2.
  double chirp_rate = 0;
  /// d ln(chirp_rate)/d ln Omega_phi, near 2, and d ln e/d ln Omega_phi, near -19/18. They fix most of what
  /// the correction would otherwise have to assume of the radiation reaction, and so shrink its error.
  std::optional<double> chirp_growth = std::nullopt;
  std::optional<double> eccentricity_decay = std::nullopt;
};

/// The two corrections, for one binary.
class Corrections {
 public:
  /// `from_waveform`: the frequency that was fitted is half that of a (2,2) waveform.
  explicit Corrections(const Binary<>& binary, bool from_waveform = false)
      : binary_(binary),
        from_waveform_(from_waveform),
        calibrated_(binary, EobVariant::calibrated),
        uncalibrated_(binary, EobVariant::uncalibrated),
        three_pn_(binary, EobVariant::three_pn) {}

  /// K of the eccentric orbit less K of the circular one, at all orders in e. Empty too near the last stable
  /// orbit, and above e = 0.5.
  std::optional<Estimate> eccentricity(const Frequency<>& frequency, double e) const {
    if (!is_trusted(frequency, e)) return std::nullopt;
    const auto shift = [&](const Model& model, detail::PhaseOffset offset) {
      return detail::eccentricity_shift(model.eob, model.dynamics.conservative(), model.circular(frequency),
                                        frequency.m_omega(), e, offset);
    };
    const detail::PhaseOffset phase = from_waveform_ ? detail::waveform_phase : detail::harmonic_azimuth;
    const auto value = shift(calibrated_, phase);
    const auto lower_order = shift(calibrated_, from_waveform_ ? detail::quadrupole_phase : nullptr);
    const auto uncalibrated = shift(uncalibrated_, phase);
    const auto three_pn = shift(three_pn_, phase);
    if (!value || !lower_order || !uncalibrated || !three_pn) return std::nullopt;

    const double hamiltonian = std::hypot(*uncalibrated - *value, *three_pn - *value) / std::sqrt(2.0);
    // A waveform's next term is half an order higher. An azimuth's is of order x^2, whatever the mass ratio.
    const double definition = from_waveform_
                                  ? (*value - *lower_order) / 2
                                  : std::hypot(*value - *lower_order, *value * frequency.x() * frequency.x());
    return Estimate{*value, std::hypot(hamiltonian, definition)};
  }

  /// K of the inspiral less K of the conservative orbit. It is second order in the chirp rate. Empty where
  /// the inspiral is too fast for that, and where `eccentricity` is out of range.
  std::optional<Estimate> radiation(const Frequency<>& frequency, double e,
                                    const InspiralRates& rates) const {
    if (!std::isfinite(rates.chirp_rate))
      detail::throw_domain_error("chirp rate", rates.chirp_rate, "finite");
    if (!is_trusted(frequency, e)) return std::nullopt;
    // The shift is found for the circular inspiral with this run's radiation reaction.
    // A waveform's e is 3/4 of the orbit's.
    const detail::PetersFactors peters(from_waveform_ ? 4 * e / 3 : e);
    const double chirp = std::abs(rates.chirp_rate) / peters.chirp;
    const double K = calibrated_.eob.K(frequency);
    const double expansion = chirp * K * K * K;
    if (expansion > largest_expansion) return std::nullopt;

    // A shift too small to compute among rounding errors is scaled from a larger one.
    const double rate = std::max(chirp, 0.005 / (K * K * K));
    const double scale = (chirp * chirp) / (rate * rate);
    Estimate shift = circular_radiation(frequency, rate, circular_rates(rates, peters));
    shift = {shift.value * scale, shift.error * scale};
    shift.error =
        std::hypot(shift.error, shift.value * (peters.chirp - 1), shift.value * 4 * expansion * expansion);

    if (from_waveform_) {
      // Waves of higher frequency leave later, scattered by the binary's own field, and that stretches the
      // radial period. From the phase 2 m omega ln(omega) of the tail, on the carrier and its two sidebands.
      const double tail = 2.17 * K * frequency.m_omega() * rates.chirp_rate;
      shift = {shift.value + tail, std::hypot(shift.error, tail * (K * K - 1) / 2, K * chirp * chirp)};
    }
    if (!std::isfinite(shift.value + shift.error)) return std::nullopt;
    return shift;
  }

  /// Fills in both corrections and K_conservative, or empties all three: if the point has no K or no e, or if
  /// either correction cannot be trusted. Returns whether they were filled in.
  bool apply(MeasuredPoint& point, const InspiralRates& rates) const {
    point.eccentricity_correction = point.radiation_correction = point.K_conservative = std::nullopt;
    if (!point.K || !point.e) return false;
    const auto frequency = Frequency<>::from_m_omega(point.m_omega);
    const std::optional<Estimate> first = eccentricity(frequency, *point.e);
    const std::optional<Estimate> second = first ? radiation(frequency, *point.e, rates) : std::nullopt;
    if (!first || !second) return false;
    point.eccentricity_correction = first;
    point.radiation_correction = second;
    point.K_conservative = Estimate{point.K->value - first->value - second->value,
                                    std::hypot(point.K->error, first->error, second->error)};
    return true;
  }

 private:
  /// The series runs in (chirp rate) K^3. Here the shift is 1% of K.
  static constexpr double largest_expansion = 0.14;
  static constexpr double smallest_W = 0.1;

  struct Model {
    Model(const Binary<>& binary, EobVariant variant)
        : eob(binary, variant),
          dynamics({binary, variant}, binary, Flux::post_newtonian, ReactionForce::harmonic),
          last_stable(eob.last_stable_orbit()) {}

    detail::OrbitState circular(const Frequency<>& frequency) const {
      const auto orbit = eob.circular_orbit(frequency);
      return {orbit.separation, 0, orbit.angular_momentum};
    }

    detail::SlowInspiral inspiral(const Frequency<>& frequency) const {
      return {dynamics, circular(frequency), eob.W(frequency)};
    }

    Eob<> eob;
    detail::RadiatingDynamics dynamics;
    std::optional<Frequency<>> last_stable;
  };

  bool is_trusted(const Frequency<>& frequency, double e) const {
    if (!(e >= 0)) detail::throw_domain_error("e", e, "0 or more");
    const double m_omega = frequency.m_omega();
    const auto is_stable = [&](const Model& model) {
      return (!model.last_stable || m_omega < model.last_stable->m_omega()) &&
             model.eob.W(frequency) > smallest_W;
    };
    // Above m Omega = 0.12 some spins leave the Hamiltonians with no circular orbit.
    return e <= 0.5 && m_omega >= 1e-6 && m_omega <= 0.12 && is_stable(calibrated_) &&
           is_stable(uncalibrated_) && is_stable(three_pn_);
  }

  static InspiralRates circular_rates(InspiralRates rates, const detail::PetersFactors& peters) {
    for (std::optional<double>* slope : {&rates.chirp_growth, &rates.eccentricity_decay}) {
      if (*slope && !std::isfinite(**slope)) slope->reset();
    }
    const double decay = rates.eccentricity_decay.value_or(-19.0 / 18 * peters.decay);
    if (rates.chirp_growth) *rates.chirp_growth -= peters.chirp_slope * decay;
    if (rates.eccentricity_decay) *rates.eccentricity_decay /= peters.decay;
    return rates;
  }

  Estimate circular_radiation(const Frequency<>& frequency, double rate,
                              const InspiralRates& measured) const {
    const detail::SlowInspiral start = calibrated_.inspiral(frequency);
    const auto with = [&](Flux flux, ReactionForce force, double tilt) {
      const detail::RadiatingDynamics dynamics(calibrated_.dynamics.conservative(), binary_, flux, force);
      return detail::radiation_shift(calibrated_.eob, start.with(dynamics), rate, tilt);
    };
    const auto base = with(Flux::post_newtonian, ReactionForce::harmonic, 0);
    const auto damped = with(Flux::post_newtonian, ReactionForce::quasi_circular, 0);
    const auto quadrupole = with(Flux::quadrupole, ReactionForce::harmonic, 0);
    const auto burke_thorne = with(Flux::post_newtonian, ReactionForce::burke_thorne, 0);
    const auto three_pn = detail::radiation_shift(three_pn_.eob, three_pn_.inspiral(frequency), rate);
    const detail::ShiftPlane plane(base, with(Flux::post_newtonian, ReactionForce::harmonic, -0.5), damped);

    // A slope far from every model's is noise, and is followed only so far.
    const double growth =
        std::clamp(measured.chirp_growth.value_or(base.growth), base.growth - 0.6, base.growth + 0.6);
    const double decay =
        std::clamp(measured.eccentricity_decay.value_or(base.decay), base.decay - 0.6, base.decay + 0.3);
    const double flux = measured.chirp_growth ? plane.miss(quadrupole) : quadrupole.shift - base.shift;
    const double force = measured.eccentricity_decay ? 0 : damped.shift - base.shift;
    const double coordinates = plane.miss(burke_thorne);
    // Neither flux is the true one, so the value is the mean of the two.
    return {plane.at(growth, decay) + flux / 2,
            std::hypot(std::hypot(flux / std::sqrt(2.0), force), coordinates, plane.miss(three_pn))};
  }

  Binary<> binary_;
  bool from_waveform_;
  Model calibrated_;
  Model uncalibrated_;
  Model three_pn_;
};

}  // namespace periastron
