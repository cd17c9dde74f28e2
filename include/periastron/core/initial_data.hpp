/// @file
/// What a simulation is started from, and how its code's input states that.
#pragma once

#include <variant>

#include "periastron/core/detail/decomposition.hpp"
#include "periastron/core/time_series.hpp"

namespace periastron {

/// Whose input a run was started from.
enum class SimulationCode {
  unknown,           ///< Nothing says.
  other,             ///< A code whose input this library does not write.
  spec,              ///< SpEC.
  spectre,           ///< SpECTRE.
  two_punctures,     ///< The Einstein Toolkit or MAYA, with the thorn TwoPunctures.
  two_punctures_x,   ///< The Einstein Toolkit, with the thorn TwoPuncturesX.
  athena,            ///< GR-Athena++ or AthenaK.
  grchombo,          ///< GRChombo, with TwoPunctures.
  grchombo_boosted,  ///< GRChombo, with its own boosted holes.
};

/// How an input file lays the orbit out. The first body is the one that the code calls plus, or A.
struct InputConvention {
  SimulationCode code = SimulationCode::unknown;  ///< Whose syntax it has.
  Vector3 outward = {1, 0, 0};                    ///< The unit vector from the second body to the first.
  Vector3 forward = {0, 1, 0};  ///< The unit vector across that, along which the first body moves.
  bool is_stated = false;       ///< Whether a file gave these directions. If not, they are assumed.
};

/// Initial data as SpEC and SpECTRE take them, in the run's own unit.
struct ExcisionData {
  double separation = 0;            ///< D_0.
  double omega0 = 0;                ///< The orbital frequency, positive in either sense.
  double adot0 = 0;                 ///< The expansion rate (dD/dt)/D, negative inward.
  InputConvention convention = {};  ///< For input_lines.
};

/// Initial data of two punctures, in the run's own unit. The momenta are those of either puncture.
struct PunctureData {
  double separation = 0;            ///< Between the punctures.
  double p_t = 0;                   ///< Across the separation, and positive.
  double p_r = 0;                   ///< Along the separation, negative inward.
  InputConvention convention = {};  ///< For input_lines.
};

/// The orbit's parameters at t = 0.
using InitialData = std::variant<ExcisionData, PunctureData>;

/// That of either kind of data.
inline InputConvention& convention_of(InitialData& data) {
  return std::visit([](auto& kind) -> InputConvention& { return kind.convention; }, data);
}

}  // namespace periastron

/// @cond
PERIASTRON_DECOMPOSES_INTO(periastron::ExcisionData, &periastron::ExcisionData::separation,
                           &periastron::ExcisionData::omega0, &periastron::ExcisionData::adot0);
PERIASTRON_DECOMPOSES_INTO(periastron::PunctureData, &periastron::PunctureData::separation,
                           &periastron::PunctureData::p_t, &periastron::PunctureData::p_r);
/// @endcond
