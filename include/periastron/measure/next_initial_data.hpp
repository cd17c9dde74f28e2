/// @file
/// One step of eccentricity control: from the orbit that some initial data gave, to the data for another
/// orbit at the same separation. measure_eccentricity takes this step by itself; docs/method/eccentricity.md
/// derives it.
///
/// ```cpp
/// const ExcisionData present{17.39287751, 0.01297066, -3.30644e-05};
/// const InitialOrbit found{{0.01675, 6.2607}, Frequency<>::from_m_omega(0.01243), 1.202, 0.25};
/// for (const InputLines& lines : input_lines(next_initial_data(present, found))) std::cout << lines.text;
/// ```
#pragma once

#include <string>
#include <vector>

#include "periastron/core/errors.hpp"
#include "periastron/core/frequency.hpp"
#include "periastron/core/run.hpp"

namespace periastron {

/// The radial motion of an orbit at one time. By default there is none.
struct RadialMotion {
  double e = 0;             ///< Half the first harmonic of ln Omega, from 0 to 0.5.
  double mean_anomaly = 0;  ///< In radians, and 0 at periastron.
};

/// What a run's orbit was found to be at t = 0.
struct InitialOrbit {
  RadialMotion motion;          ///< Of the orbit, not of its waveform.
  Frequency<> frequency;        ///< The mean one.
  double K;                     ///< Omega_phi/Omega_r.
  double symmetric_mass_ratio;  ///< It enters at the first post-Newtonian order only.
};

/// Data of the same kind, unit, separation and convention, whose orbit has the `target` motion at t = 0. A
/// step leaves a few per cent of the difference. Throws DomainError for values that no orbit has.
InitialData next_initial_data(const InitialData& present, const InitialOrbit& found,
                              const RadialMotion& target = {});

/// Initial data as one code takes them.
struct InputLines {
  std::string code;  ///< The code, where the lines go, and what they assume.
  std::string text;  ///< The lines, each with its end.
};

/// In the code, the sense and the layout of the data's `convention`, so that they give the same binary. Where
/// the code is unknown: for SpEC and SpECTRE, or for TwoPunctures. A separation of 0 counts as unknown, and
/// is left out.
std::vector<InputLines> input_lines(const InitialData& data);

}  // namespace periastron

#ifndef PERIASTRON_COMPILED
#include "periastron/measure/impl/next_initial_data.ipp"
#endif
