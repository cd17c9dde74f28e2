// How far the ratio of frequencies in a nearly circular inspiral lies above the conservative K.
#pragma once

#include <algorithm>
#include <cmath>
#include <complex>

#include "periastron/simulate/detail/slow_inspiral.hpp"
#include "periastron/theory/eob.hpp"

namespace periastron::detail {

/// One model of the inspiral, made to chirp at a given rate.
struct RadiationShift {
  double shift;
  double growth;  ///< d ln(chirp rate)/d ln Omega.
  double decay;   ///< d ln e/d ln Omega.
};

inline RadiationShift radiation_shift(const Eob<>& eob, SlowInspiral inspiral, double chirp_rate,
                                      double tilt = 0) {
  inspiral.radiate_at(chirp_rate, tilt);
  const double m_omega = inspiral.m_omega();
  const double reached = inspiral.chirp_rate();
  const std::complex<double> oscillation = inspiral.oscillation();
  const double shift = m_omega / oscillation.imag() - eob.K(Frequency<>::from_m_omega(m_omega));
  return {shift * (chirp_rate * chirp_rate) / (reached * reached), inspiral.chirp_growth(),
          oscillation.real() / (reached * m_omega)};
}

/// The shift as a linear function of growth and decay, through three models.
class ShiftPlane {
 public:
  ShiftPlane(const RadiationShift& base, const RadiationShift& a, const RadiationShift& b) : base_(base) {
    const RadiationShift u = {a.shift - base.shift, a.growth - base.growth, a.decay - base.decay};
    const RadiationShift v = {b.shift - base.shift, b.growth - base.growth, b.decay - base.decay};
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

/// Peters' quadrupole results for an eccentric orbit, over those for a circular one of the same frequency.
struct PetersFactors {
  explicit PetersFactors(double e) {
    const double e2 = e * e;
    const double flux = 1 + e2 * (73.0 / 24 + e2 * 37.0 / 96);
    chirp = flux / std::pow(1 - e2, 3.5);
    chirp_slope = 2 * e2 * ((73.0 / 24 + e2 * 37.0 / 48) / flux + 3.5 / (1 - e2));
    decay = (1 + e2 * 121.0 / 304) * (1 - e2) / flux;
  }

  double chirp;
  double chirp_slope;  ///< d ln(chirp)/d ln e.
  double decay;
};

}  // namespace periastron::detail
