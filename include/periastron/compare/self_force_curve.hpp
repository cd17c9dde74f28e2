/// @file
/// (W - W_SB)/nu of one simulation: its measurement of W_1 in W = W_SB + nu W_1 + nu^2 W_2 + ..., which is
/// Eq. (35) of Le Tiec et al. (2013).
///
/// ```cpp
/// const SelfForceCurve curve = self_force_curve(measure(read_run("my_run")));
/// for (const SelfForcePoint& point : curve.points) std::cout << point.m_omega << ' ' << point.W1.value <<
/// '\n';
/// ```
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "periastron/core/binary.hpp"
#include "periastron/core/detail/decomposition.hpp"
#include "periastron/core/errors.hpp"
#include "periastron/core/estimate.hpp"
#include "periastron/core/frequency.hpp"
#include "periastron/measure/measurement.hpp"
#include "periastron/measure/table_row.hpp"
#include "periastron/theory/background.hpp"

namespace periastron {

/// One frequency of a curve.
struct SelfForcePoint {
  double m_omega = 0;  ///< The frequency.
  /// (W - W_SB)/nu, which is W_1 + nu W_2 + ...
  Estimate W1;
  /// The part of the error that every run shares: that of the corrections in K_conservative, the gauge's too.
  double shared_error = 0;
  /// The shift of W1 under each of the fit's independent errors, where the measurement has them.
  std::vector<double> fit_terms = {};
};

/// Which K a curve was made from.
enum class SelfForceSource {
  table_row,       ///< K of a row, uncorrected.
  K,               ///< K as measured, with its eccentricity and radiation reaction.
  K_conservative,  ///< The corrected K, which is what the expansion in nu describes.
};

/// The points of one binary.
struct SelfForceCurve {
  /// Curves with the same name and binary count as one run, whose errors do not average down.
  std::string name;
  Binary<> binary;                              ///< Its mass ratio and spins.
  SelfForceSource source = SelfForceSource::K;  ///< Which K was used.
  std::vector<SelfForcePoint> points;           ///< In rising order of frequency.
  /// What was left out or could not be corrected, one sentence each.
  std::vector<std::string> notes;
  /// The warnings of the measurements that it was made from.
  std::vector<std::string> warnings = {};
  /// Whether each point's error includes the simulations' own, from their resolution.
  bool includes_resolution = false;
};

/// At evenly spaced frequencies over the row's range, with half the band's width as the error.
/// Throws DomainError if the row has no binary, or for fewer than two points.
SelfForceCurve self_force_curve(const TableRow& row, std::size_t points = 100);

/// From K_conservative, or from K if no point has that. The two are never mixed in one curve.
/// A run without a K gives no points. Throws DomainError if the measurement has no binary.
SelfForceCurve self_force_curve(const Measurement& measurement);

/// One curve for each binary. Several runs of one binary are first extrapolated to e = 0 by circular_limit(),
/// which combines them at the frequencies that they share. Throws DomainError for a run without a binary.
std::vector<SelfForceCurve> self_force_curves(const std::vector<Measurement>& measurements);

/// W_1 depends on the spins, so each of these groups is fitted alone. The order is kept.
std::vector<std::vector<SelfForceCurve>> group_by_spins(const std::vector<SelfForceCurve>& curves);

}  // namespace periastron

/// @cond
PERIASTRON_DECOMPOSES_INTO(periastron::SelfForcePoint, &periastron::SelfForcePoint::m_omega,
                           &periastron::SelfForcePoint::W1, &periastron::SelfForcePoint::shared_error);
/// @endcond

#ifndef PERIASTRON_COMPILED
#include "periastron/compare/impl/self_force_curve.ipp"
#endif
