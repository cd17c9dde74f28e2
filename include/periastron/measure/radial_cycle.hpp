/// @file
/// One radial period of a very eccentric run, which needs no fit: K is the angle between two periastra.
#pragma once

namespace periastron {

/// An orbit from one periastron to the next. Times and frequencies are in units of the total mass.
struct RadialCycle {
  double start = 0;             ///< The time of the first periastron.
  double end = 0;               ///< That of the second.
  double K = 0;                 ///< The orbital phase gained between them, over 2 pi.
  double K_shift = 0;           ///< What K gains if the periastra are found by another rule.
  double e = 0;                 ///< Half the first harmonic of ln |Omega|.
  double e_shift = 0;           ///< What e gains if it is found from half as many points.
  double omega_periastron = 0;  ///< The geometric mean of Omega at the two periastra.
  double omega_apastron = 0;    ///< Omega half way between them. A wave's may be negative.
};

}  // namespace periastron
