/// @file
/// Results that were stored, as in a CSV file, beside fresh ones; and a catalogue's results by binary.
///
/// ```cpp
/// std::vector<Analysis> all = {analyse(read_run("my_run"))};
/// for (const Measurement& stored : read_measurements("k.csv")) all.push_back(stored_analysis(stored));
/// for (const Measurement& result : report_by_binary(all)) std::cout << measurement_table(result).csv();
/// ```
#pragma once

#include <vector>

#include "periastron/measure/measure.hpp"

namespace periastron {

/// A result without its fit, for every function that takes an Analysis. It has K only at its own frequencies.
inline Analysis stored_analysis(const Measurement& stored) { return {stored, {}, {}, {}, stored}; }

/// Whether stored_analysis() made it from a result with points.
inline bool is_stored(const Analysis& analysis) {
  return !analysis.summary.points.empty() && !analysis.fit && !analysis.refined;
}

/// report_together() for each binary, in the order in which they first come. A run that precesses, or has no
/// K, keeps a result of its own. So does one of unknown binary, unless all the others are of one binary.
std::vector<Measurement> report_by_binary(const std::vector<Analysis>& analyses,
                                          const std::vector<Frequency<>>& at = {});

}  // namespace periastron

#ifndef PERIASTRON_COMPILED
#include "periastron/measure/impl/stored.ipp"
#endif
