/// @file
/// The result of measuring a run, whatever the method: the rows of the measurement CSV.
#pragma once

#include <cmath>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "periastron/core/binary.hpp"
#include "periastron/core/estimate.hpp"
#include "periastron/core/run.hpp"
#include "periastron/measure/likely_cause.hpp"
#include "periastron/measure/status.hpp"
#include "periastron/theory/eccentricity.hpp"
#include "periastron/theory/tilted_binary.hpp"

namespace periastron {

/// How K is found from Omega(t).
enum class Method {
  inspiral,  ///< One fit to the whole inspiral.
  window,    ///< The paper's refined procedure, from fits in short windows.
};

/// The name in the CSV's column `method`.
constexpr std::string_view to_string(Method method) {
  return method == Method::window ? "window" : "inspiral";
}

/// The name in the CSV's column `source`.
constexpr std::string_view to_string(Source source) {
  return source == Source::orbit ? "orbit" : source == Source::waveform ? "waveform" : "both";
}

/// The name in the CSV's column `wave_kind`.
constexpr std::string_view to_string(WaveKind kind) { return kind == WaveKind::psi4 ? "psi4" : "strain"; }

/// The kind of the e that is measured from a wave of this kind, or else from an orbit.
constexpr EccentricityKind eccentricity_kind(std::optional<WaveKind> wave) {
  return !wave                     ? EccentricityKind::orbit
         : *wave == WaveKind::psi4 ? EccentricityKind::psi4
                                   : EccentricityKind::waveform;
}

/// K at one frequency. Every optional is empty unless `status` is ok. K_conservative and the corrections need
/// the binary, and K_conservative = K - eccentricity_correction - radiation_correction - gauge_correction.
struct MeasuredPoint {
  double m_omega = 0;                     ///< The mean orbital frequency, in units of the total mass.
  Status status = Status::outside_range;  ///< Whether there is a K at this frequency.
  /// Omega_phi/Omega_r of the inspiral as it is, eccentric and radiating. The error is the fit's alone.
  std::optional<Estimate> K;
  /// Half the amplitude of the first harmonic of ln Omega. A strain's is about 4/5 of its orbit's, so give a
  /// model eccentricity(), and not this.
  std::optional<double> e;

  std::optional<Estimate> eccentricity_correction;  ///< What the eccentricity adds to K.
  std::optional<Estimate> radiation_correction;     ///< What the inspiral and the wave's travel add to K.
  /// K of a circular orbit without radiation reaction, which is what the models predict.
  std::optional<Estimate> K_conservative;

  /// What the place of reading adds to K: an orbit's coordinates, or a waveform's finite radius.
  std::optional<Estimate> gauge_correction = {};
  /// How far the next resolution's result lies from this one, as a smooth envelope over frequency. It is part
  /// of K_conservative's error.
  std::optional<double> resolution_err = {};
  /// The error of e.
  std::optional<double> e_err = {};
  /// The same as `radial_phase`, which is the better name: a waveform's standard mean anomaly differs.
  std::optional<double> mean_anomaly = {};
  /// The phase of the first harmonic when the run has this frequency: 0 at periastron, and in [0, 2 pi).
  std::optional<double> radial_phase = {};
  /// Which eccentricity `e` is.
  EccentricityKind e_kind = EccentricityKind::orbit;
  /// The standard eccentricity of the run's waveform (Shaikh et al., arXiv:2302.11257).
  std::optional<Estimate> e_gw = {};
  /// The spread between the waveform's orders of extrapolation. It is part of K_conservative's error.
  std::optional<double> extrapolation_err = {};
  /// For a run that precesses: the size within the orbital plane of (m1 chi1 + m2 chi2)/m, at this moment.
  std::optional<double> chi_in_plane = {};
  /// The rate at which the orbit's axis goes round its cone, times the total mass. Empty where it hardly
  /// moves.
  std::optional<Estimate> m_omega_precession = {};
  /// For a run that precesses: the binary with the spins of this moment, averaged over an orbit.
  std::optional<TiltedBinary> binary = {};
  /// The shift of K under each of the fit's independent errors. covariance() is made from them.
  std::vector<double> fit_terms = {};
  /// The part of K_conservative's error that is from an orbit's coordinates. A waveform beside it makes it
  /// less.
  std::optional<double> coordinates_err = {};

  /// K of the conservative orbit that has this e: K less the corrections for radiation and gauge. An orbit
  /// too eccentric for K_conservative still has this. Empty where those two corrections are.
  std::optional<Estimate> K_eccentric() const {
    if (!K || !radiation_correction) return std::nullopt;
    const Estimate gauge = gauge_correction.value_or(Estimate{});
    return Estimate{K->value - radiation_correction->value - gauge.value,
                    std::hypot(std::hypot(K->error, radiation_correction->error, gauge.error),
                               resolution_err.value_or(0), extrapolation_err.value_or(0))};
  }

  /// e with its kind, as best() and predict() take it. Throws DomainError if there is no e.
  Eccentricity eccentricity() const {
    if (!e) throw DomainError("there is no e at m Omega = " + detail::to_text(m_omega));
    return {*e, e_kind};
  }
};

/// K of one run, or of several together, at each frequency.
struct Measurement {
  std::string run;                   ///< The run's name.
  Method method = Method::inspiral;  ///< How K was found.
  /// ok if some point has a K.
  Status status = Status::no_convergence;
  std::string reason;              ///< The cause of any other status, in a sentence.
  std::optional<Binary<>> binary;  ///< Present if the mass ratio and both spins are known, and aligned.
  /// One for each frequency asked for, in that order. A failed run with none asked for has none.
  std::vector<MeasuredPoint> points;
  /// Every automatic choice, assumption and repair, one sentence each.
  std::vector<std::string> notes;

  /// What may make the result wrong although it is marked ok, one sentence each. Read them before publishing.
  std::vector<std::string> warnings = {};
  /// What was read. With Source::both, K and e are the orbit's, and K_conservative draws on the waveform too.
  /// Empty if nothing was read, or if a stored file does not say.
  std::optional<Source> source = {};
  /// The total mass that was used, in the run's own unit.
  std::optional<double> total_mass = {};
  /// With Source::waveform: the quantity whose K and e these are.
  std::optional<WaveKind> wave_kind = {};
  /// The mistake that would explain a refusal or a warning of the cross-checks.
  LikelyCause likely_cause = LikelyCause::none;
  /// What `notes` and `warnings` are rendered from.
  Diagnostics diagnostics = {};
  /// The name of the resolution that was measured, if its files give one.
  std::string resolution = {};
  /// Whether the spins are tilted. `binary` is then empty, and each point has its own.
  bool is_precessing = false;
  /// If either body is a neutron star. As in `binary`, body 1 is the heavier.
  Stars stars = {};
};

/// The frequency of each point.
inline std::vector<Frequency<>> frequencies_of(const Measurement& measurement) {
  std::vector<Frequency<>> at;
  at.reserve(measurement.points.size());
  for (const MeasuredPoint& point : measurement.points)
    at.push_back(Frequency<>::from_m_omega(point.m_omega));
  return at;
}

namespace detail {

/// Allows for the rounding of a grid, or of a file.
inline bool same_frequency(double a, double b) { return a - b <= 1e-9 * a && b - a <= 1e-9 * a; }

/// Null if there is none.
inline const MeasuredPoint* point_at(const Measurement& measurement, double m_omega) {
  for (const MeasuredPoint& point : measurement.points) {
    if (same_frequency(point.m_omega, m_omega)) return &point;
  }
  return nullptr;
}

}  // namespace detail

}  // namespace periastron
