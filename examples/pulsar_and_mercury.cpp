// The periastron advance of the double pulsar and of Mercury, in the units that astronomers use.
// The measured values and the orbits are quoted second-hand: see docs/method/formulae.md.
#include <cstdio>
#include <exception>

#include "periastron/theory/pn_eccentric.hpp"
#include "periastron/theory/predict.hpp"

int main() try {
  using namespace periastron;
  // The masses of J0737-3039 A and B, the time between periastra, and the eccentricity from timing.
  const auto binary = Binary<>::from_masses(1.338185, 1.248868);
  const Mass mass = Mass::from_solar_masses(1.338185 + 1.248868);
  const Eccentricity e(0.087777023, EccentricityKind::time);
  const PredictedPoint pulsar = predict(Model::best, binary, mass, Period::from_days(0.1022515592973), e);
  std::printf("J0737-3039: %.6f degrees a year; measured 16.899323(13)\n",
              degrees_per_year(mass, Frequency<>::from_m_omega(pulsar.m_omega), pulsar.K_minus_1.value()));
  std::puts("  The pulsar's spin, left out here, takes away about 0.0005.");

  // The formula of pulsar timing gives the orders apart: period, e, the timed body's mass, its companion's.
  const TimedOrbit<> mercury{87.9691 * units::day, 0.205630, 1.66e-7 * units::solar_mass, units::solar_mass};
  std::printf("Mercury: %.4f arcseconds a century; measured 42.9799(9)\n",
              timed_advance(mercury).total() * 360 * 3600 * 100 * units::year / mercury.period);
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
