#pragma once

#include <algorithm>
#include <cmath>
#include <limits>

#include "periastron/core/detail/config.hpp"
#include "periastron/core/detail/strict_math.hpp"
#include "periastron/measure/conservative.hpp"
#include "periastron/measure/detail/corrections/gauge.hpp"

namespace periastron {
namespace detail {

/// The corrections at one frequency and e, which share their model of the orbit.
class PointCorrections {
 public:
  /// Empty outside the corrections' range.
  static std::optional<PointCorrections> at(const CorrectionModels& models, const Reading& reading,
                                            const Frequency<>& frequency, double e) {
    if (!models.hold_at(frequency, e)) return std::nullopt;
    PointCorrections result(models, reading, frequency, e);
    if (!reading.wave) return result;
    const Extraction read = extraction_of(reading);
    if (2 * frequency.m_omega() * read.radius < 1) return std::nullopt;
    result.sending_ =
        sending_orbit(models.calibrated, result.wave_.emplace(read, models.binary, frequency), frequency, e);
    if (!result.sending_) return std::nullopt;
    return result;
  }

  std::optional<Estimate> eccentricity() const {
    if (!sending_) return orbit_eccentricity_shift(*models_, frequency_, e_);
    return wave_eccentricity_shift(*models_, extraction_of(*reading_), frequency_, e_, *sending_);
  }

  /// The shift is found for the circular inspiral that has this run's radiation reaction.
  std::optional<Estimate> radiation(const InspiralRates& rates) const {
    const std::optional<CircularRates> circular = circular_rates(rates);
    if (!circular) return std::nullopt;
    // What is too small to compute among rounding errors is scaled from a faster inspiral.
    const double rate = std::max(circular->chirp, smallest_expansion / (K_ * K_ * K_));
    const double scale = (circular->chirp * circular->chirp) / (rate * rate);
    const CircularShift found = circular_shift(*models_, frequency_, rate, *circular, wave_);
    Estimate shift = {(found.usual + found.departure.value) * scale, found.departure.error * scale};
    if (wave_) {
      const ChirpingInspiral inspiral = usual_inspiral(*circular);
      const auto without = [&](WaveTerm term) {
        const auto at_infinity = Extraction::at_infinity(reading_->wave.value());
        return inspiral.shift(WaveModel(at_infinity, models_->binary, frequency_, term)).shift;
      };
      const double whole = without(WaveTerm::none);
      shift.value = whole + found.departure.value * scale;
      const double by_wave = whole - inspiral.shift(std::nullopt).shift;
      shift.error = std::hypot(shift.error, by_wave * test_mass_shift_error(frequency_, K_));
      for (const WaveTerm term : last_wave_terms) {
        shift.error = std::hypot(shift.error, share_of_last_term * (without(term) - whole));
      }
    }
    return at_this_e(shift, *circular, wave_ ? eccentric_gain::radiation : 0);
  }

  std::optional<Estimate> gauge(const InspiralRates& rates) const {
    const std::optional<CircularRates> circular = circular_rates(rates);
    if (!circular) return std::nullopt;
    if (!sending_)
      return Estimate{0, coordinates_error(reading_->lag, frequency_.m_omega(), K_, rates.chirp_rate)};
    const bool is_in_doubt =
        reading_->inverse_radius_err || (!reading_->radius && reading_->wave == WaveKind::psi4);
    if (std::isinf(extraction_of(*reading_).radius) && !is_in_doubt) return Estimate{0, 0};
    const Estimate shift =
        radius_shift(*models_, *reading_, frequency_, e_, *sending_, usual_inspiral(*circular));
    return at_this_e(shift, *circular, eccentric_gain::radius);
  }

 private:
  /// Of (chirp rate) K^3.
  static constexpr double smallest_expansion = 0.005;

  PointCorrections(const CorrectionModels& models, const Reading& reading, const Frequency<>& frequency,
                   double e)
      : models_(&models),
        reading_(&reading),
        frequency_(frequency),
        e_(e),
        K_(models.calibrated.eob.K(frequency)) {}

  /// Empty if the inspiral is too fast for the series.
  std::optional<CircularRates> circular_rates(const InspiralRates& rates) const {
    if (!std::isfinite(rates.chirp_rate)) throw_domain_error("chirp rate", rates.chirp_rate, "finite");
    const CircularRates circular(rates.chirp_rate, rates.chirp_growth, rates.eccentricity_decay,
                                 sending_ ? sending_->orbit_e : e_);
    if (circular.chirp * K_ * K_ * K_ > correction_limits::largest_expansion) return std::nullopt;
    return circular;
  }

  ChirpingInspiral usual_inspiral(const CircularRates& circular) const {
    constexpr double slowest = 1e-12;  // So that a chirp rate of 0 is not divided by.
    const CorrectionModel& model = models_->calibrated;
    return {model.eob, model.inspiral(frequency_), std::max(circular.chirp, slowest)};
  }

  /// From a shift that was found for e = 0, and to fourth order in the chirp rate.
  std::optional<Estimate> at_this_e(const Estimate& found, const CircularRates& circular, double gain) const {
    const double expansion = circular.chirp * K_ * K_ * K_;
    const double excess = circular.speed_up - 1;
    const Estimate shift = {found.value * (1 + gain * excess),
                            std::hypot(found.error * (1 + gain * excess), found.value * excess,
                                       found.value * 4 * expansion * expansion)};
    if (!std::isfinite(shift.value + shift.error)) return std::nullopt;
    return shift;
  }

  const CorrectionModels* models_;
  const Reading* reading_;
  Frequency<> frequency_;
  double e_;
  double K_;
  std::optional<WaveModel> wave_;
  std::optional<SendingOrbit> sending_;
};

}  // namespace detail

PERIASTRON_INLINE Corrections::Corrections(const Binary<>& binary, bool from_waveform)
    : Corrections(binary, from_waveform ? Reading{WaveKind::strain} : Reading{}) {}

PERIASTRON_INLINE Corrections::Corrections(const Binary<>& binary, const Reading& reading)
    : models_(std::make_shared<detail::CorrectionModels>(detail::CorrectionModels{binary})),
      reading_(reading) {
  if (const double radius = reading.radius.value_or(1); !(radius > 0)) {
    detail::throw_domain_error("extraction radius", radius, "positive");
  }
  if (const Estimate lag = reading.lag.value_or(Estimate{}); !std::isfinite(lag.value + lag.error)) {
    detail::throw_domain_error("lag", lag.value + lag.error, "finite, as must its error be");
  }
}

PERIASTRON_INLINE std::optional<Estimate> Corrections::eccentricity(const Frequency<>& frequency,
                                                                    double e) const {
  const auto here = detail::PointCorrections::at(*models_, reading_, frequency, e);
  return here ? here->eccentricity() : std::nullopt;
}

PERIASTRON_INLINE std::optional<Estimate> Corrections::radiation(const Frequency<>& frequency, double e,
                                                                 const InspiralRates& rates) const {
  const auto here = detail::PointCorrections::at(*models_, reading_, frequency, e);
  return here ? here->radiation(rates) : std::nullopt;
}

PERIASTRON_INLINE std::optional<Estimate> Corrections::gauge(const Frequency<>& frequency, double e,
                                                             const InspiralRates& rates) const {
  const auto here = detail::PointCorrections::at(*models_, reading_, frequency, e);
  return here ? here->gauge(rates) : std::nullopt;
}

PERIASTRON_INLINE bool Corrections::apply(MeasuredPoint& point, const InspiralRates& rates) const {
  point.eccentricity_correction = point.radiation_correction = point.gauge_correction = point.K_conservative =
      std::nullopt;
  if (!point.K || !point.e) return false;
  const auto here =
      detail::PointCorrections::at(*models_, reading_, Frequency<>::from_m_omega(point.m_omega), *point.e);
  const std::optional<Estimate> first = here ? here->eccentricity() : std::nullopt;
  const std::optional<Estimate> second = first ? here->radiation(rates) : std::nullopt;
  const std::optional<Estimate> third = second ? here->gauge(rates) : std::nullopt;
  if (!first || !second || !third) return false;
  point.eccentricity_correction = first;
  point.radiation_correction = second;
  point.gauge_correction = third;
  point.K_conservative =
      Estimate{point.K->value - first->value - second->value - third->value,
               std::hypot(std::hypot(point.K->error, first->error, second->error), third->error)};
  return true;
}

}  // namespace periastron
