/// @file
/// From the K that was measured to the K that theory predicts: that of a circular orbit without radiation
/// reaction. This step uses a model, and has results of its own. measure() takes it; call it yourself for a K
/// that was found some other way.
///
/// ```cpp
/// MeasuredPoint point;
/// point.m_omega = 0.021;
/// point.K = Estimate{1.320672, 4e-6};
/// point.e = 0.0075;
/// const bool corrected = Corrections(Binary<>::from_mass_ratio(1)).apply(point, InspiralRates{0.0078});
/// ```
///
/// Only small differences are taken from the model, never K itself. Each error is the spread between
/// Hamiltonians, fluxes and coordinates, or comes from the last terms kept. docs/method/corrections.md has
/// the method, its tests and its limits.
#pragma once

#include <memory>
#include <optional>

#include "periastron/core/binary.hpp"
#include "periastron/core/errors.hpp"
#include "periastron/core/estimate.hpp"
#include "periastron/core/frequency.hpp"
#include "periastron/measure/measurement.hpp"
#include "periastron/measure/reading.hpp"
#include "periastron/theory/eob.hpp"

namespace periastron {

/// How a run is evolving at one frequency, as measured. The two slopes fix most of what the correction would
/// otherwise have to assume of the radiation reaction, and so shrink its error.
struct InspiralRates {
  /// (dOmega_phi/dt)/Omega_phi^2.
  double chirp_rate = 0;
  /// d ln(chirp_rate)/d ln Omega_phi, which is near 2.
  std::optional<double> chirp_growth = std::nullopt;
  /// d ln e/d ln Omega_phi, which is near -19/18.
  std::optional<double> eccentricity_decay = std::nullopt;
};

namespace detail {
struct CorrectionModels;
}

/// The corrections for one binary and one source. Make it once, and ask it for many frequencies. In each
/// function, `e` and `rates` are as that source shows them.
class Corrections {
 public:
  /// For an orbit, or with `from_waveform` for the (2,2) mode of the strain at infinity.
  explicit Corrections(const Binary<>& binary, bool from_waveform = false);

  /// For any source. Throws DomainError for a radius that is not positive, or a lag that is not finite.
  Corrections(const Binary<>& binary, const Reading& reading);

  /// K of the eccentric orbit less K of the circular one, at all orders in e. Empty too near the last stable
  /// orbit, where the orbit's e is above 0.5, and for a wave read within 1/(2 Omega) of the binary.
  std::optional<Estimate> eccentricity(const Frequency<>& frequency, double e) const;

  /// K of the inspiral less K of the conservative orbit. It is of second order in the chirp rate for an
  /// orbit, and of first for a wave. Empty where the inspiral is too fast for that, and where `eccentricity`
  /// is out of range.
  std::optional<Estimate> radiation(const Frequency<>& frequency, double e, const InspiralRates& rates) const;

  /// What the place of reading adds to K. For an orbit's coordinates it is zero, with an error. For a wave it
  /// is the shift at its radius. Empty where `radiation` is.
  std::optional<Estimate> gauge(const Frequency<>& frequency, double e, const InspiralRates& rates) const;

  /// Fills in the three corrections and K_conservative, or empties all four: if the point has no K or no e,
  /// or if a correction cannot be trusted. Returns whether they were filled in.
  bool apply(MeasuredPoint& point, const InspiralRates& rates) const;

 private:
  std::shared_ptr<const detail::CorrectionModels> models_;
  Reading reading_;
};

}  // namespace periastron

#ifndef PERIASTRON_COMPILED
#include "periastron/measure/impl/conservative.ipp"
#endif
