// What the place of reading adds to K: an orbit's coordinates, or a wave's finite radius.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>

#include "periastron/core/estimate.hpp"
#include "periastron/measure/detail/corrections/eccentricity.hpp"
#include "periastron/measure/detail/corrections/radiation.hpp"
#include "periastron/measure/reading.hpp"

namespace periastron::detail {

/// Coordinates that are not symmetric in time shift the radial phase by an angle in proportion to Omega. Its
/// drift during the inspiral moves K by K^2 (chirp rate) Omega times some length, here in units of m.
namespace coordinate_error {
/// That length, from the gap between horizons and strain in eight SpEC runs without spin. Runs with spins of
/// 0.99 and -0.95 have the same gap, although their lags differ threefold. So a lag is no measure of it.
inline constexpr double usual_length = 1.42;
/// What a lag itself adds to that length, as simulated inspirals show it. It counts only where it is surely
/// more.
inline constexpr double per_lag = 1.1;
inline constexpr double sure_errors = 3;
}  // namespace coordinate_error

inline double coordinates_error(const std::optional<Estimate>& lag, double m_omega, double K,
                                double chirp_rate) {
  using namespace coordinate_error;
  const double sure_lag = lag ? std::abs(lag->value) - sure_errors * lag->error : 0;
  return std::max(usual_length, per_lag * sure_lag) * K * K * std::abs(chirp_rate) * m_omega;
}

/// In units of m.
namespace radius_error {
/// The near field is that of flat space. An areal radius exceeds a code's by about m, and the leading term in
/// m/R of Teukolsky's solution is 3m/(4R) of the near field. So the error is the change from R to R + 2m.
inline constexpr double curvature = 2;

}  // namespace radius_error

/// Eccentricity raises a wave's shift by these multiples of the fraction by which it speeds the chirp. That
/// fraction of the shift is the error.
namespace eccentric_gain {
/// The tail's shift is of first order in the chirp rate. Simulated strain gives 1.2, and Psi4 1.6.
inline constexpr double radiation = 1;
/// Simulated Psi4 at R from 75 to 200 gives 1.5 to 3.3.
inline constexpr double radius = 2.4;
}  // namespace eccentric_gain

inline Extraction extraction_of(const Reading& reading) {
  return {reading.wave.value(), reading.radius.value_or(std::numeric_limits<double>::infinity())};
}

/// For a wave of eccentricity `e`, sent by `sending` and `inspiral`.
inline Estimate radius_shift(const CorrectionModels& models, const Reading& reading,
                             const Frequency<>& frequency, double e, const SendingOrbit& sending,
                             const ChirpingInspiral& inspiral) {
  const Extraction read = extraction_of(reading);
  const auto shift = [&](const Extraction& at) {
    return inspiral.shift(WaveModel(at, models.binary, frequency)).shift;
  };
  const double here = shift(read);
  // The error if the wave was really read in another way. Its e then means another orbit, too.
  const auto change = [&](const Extraction& other) {
    const double other_e = sending.period.e_of({other, models.binary, frequency}).value_or(sending.orbit.e);
    return std::hypot(shift(other) - here,
                      scaled_shift(models.calibrated, sending.orbit, other_e, e) -
                          scaled_shift(models.calibrated, sending.orbit, sending.wave_e, e));
  };
  if (!reading.radius) return Estimate{0, change({read.kind, usual_radius})};
  // A file does not say how a strain at a finite radius was made. If the radius is an estimate, it is that of
  // the near field that was seen.
  const double zerilli_radius = read.radius * (reading.inverse_radius_err ? zerilli_gain : 1);
  double origin = read.kind == WaveKind::strain ? change({read.kind, zerilli_radius, true}) : 0;
  if (reading.inverse_radius_err)
    origin = std::hypot(origin, change({read.kind, 1 / (1 / read.radius + *reading.inverse_radius_err)}));
  return Estimate{here - shift({read.kind, std::numeric_limits<double>::infinity()}),
                  std::hypot(change({read.kind, read.radius + radius_error::curvature}), origin)};
}

}  // namespace periastron::detail
