// The periastron advance of the double pulsar and of Mercury, in the units that astronomers use.
// The measured values and the orbits are quoted second-hand: see docs/models.md.
#include <cstdio>
#include <exception>

#include "periastron/theory/pn_eccentric.hpp"

int main() try {
  using namespace periastron;
  constexpr double sun = 4.925490947e-6 / 86400;  // G M/c^3, in days.
  constexpr double year = 365.25;

  // Period, eccentricity, the mass of the body that is timed, and its companion's.
  const TimedOrbit<> pulsar{0.1022515592973, 0.087777023, 1.338185 * sun, 1.248868 * sun};
  const TimedAdvance<> terms = timed_advance(pulsar);
  const double degrees_a_year = 360 * year / pulsar.period;
  std::printf("J0737-3039: %.6f (1PN) + %.6f (2PN) degrees a year; measured 16.899323(13)\n",
              terms.first_order * degrees_a_year, terms.second_order * degrees_a_year);
  std::puts("  The pulsar's spin, left out here, takes away about 0.0005.");

  const TimedOrbit<> mercury{87.9691, 0.205630, 1.66e-7 * sun, sun};
  std::printf("Mercury: %.4f arcseconds a century; measured 42.9799(9)\n",
              timed_advance(mercury).total() * 360 * 3600 * 100 * year / mercury.period);
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
