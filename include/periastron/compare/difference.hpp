/// @file
/// Two measurements, such as a model's waveform and a simulation, at the same frequency and the same e.
///
/// ```cpp
/// const Difference found = difference(analyse(read_run("my_run")), analyse(simulate({})));
/// for (const DifferencePoint& point : found.points)
///   if (point.difference) std::cout << point.difference->value << " +- " << point.difference->error << '\n';
/// ```
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "periastron/measure/measure.hpp"

namespace periastron {

/// The two at one frequency. Every optional is empty unless both have a K there.
struct DifferencePoint {
  double m_omega = 0;                  ///< The frequency.
  std::optional<double> e = {};        ///< The first's, at which both are taken.
  std::optional<double> other_e = {};  ///< The second's own, in its own kind.
  std::optional<double> K = {};        ///< The first's, as measured.
  /// The second's K less the first's, once the second is carried to the first's e and read as the first was.
  /// The errors of corrections that both need largely cancel in it.
  std::optional<Estimate> difference = {};
};

/// What difference() gives.
struct Difference {
  std::string run;                           ///< The first's name.
  std::string other_run;                     ///< The second's.
  Status status = Status::outside_range;     ///< ok if some point has a difference.
  std::string reason = {};                   ///< Why not.
  std::vector<DifferencePoint> points = {};  ///< One for each point of the first.
  Diagnostics diagnostics = {};              ///< The warnings of both, and how they were compared.
};

/// At the frequencies that both have.
Difference difference(const Measurement& first, const Measurement& second);

/// At these frequencies, or else at round ones over the first's range.
Difference difference(const Analysis& first, const Analysis& second, const std::vector<Frequency<>>& at = {});

}  // namespace periastron

#ifndef PERIASTRON_COMPILED
#include "periastron/compare/impl/difference.ipp"
#endif
