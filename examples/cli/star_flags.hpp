// The flags that make a body a neutron star.
#pragma once

#include "options.hpp"
#include "periastron/core/star.hpp"

namespace periastron::cli {

/// --lambda1, --quadrupole1 and --f-mode1, and the same for body 2.
inline void add_stars(CLI::App& app, Star& star1, Star& star2) {
  add_number(app, "--lambda1", star1.lambda, "Body 1 is a neutron star of this tidal deformability");
  add_number(app, "--quadrupole1", star1.quadrupole,
             "Its spin-induced quadrupole, over a black hole's: about 5");
  add_number(app, "--f-mode1", star1.m_omega_f,
             "Its f-mode's angular frequency times the total mass: about 0.15.\nWithout it, that mode's "
             "effect is an uncertainty")
      ->needs("--lambda1");
  add_number(app, "--lambda2", star2.lambda, "Body 2's");
  add_number(app, "--quadrupole2", star2.quadrupole, "Body 2's");
  add_number(app, "--f-mode2", star2.m_omega_f, "Body 2's")->needs("--lambda2");
}

}  // namespace periastron::cli
