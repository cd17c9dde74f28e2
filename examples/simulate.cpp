// Simulates a noisy inspiral, measures it, and sets the result beside the K that is known to be true.
#include "periastron/simulate/simulate.hpp"

#include <cstdio>
#include <exception>

#include "periastron/measure/measure.hpp"

int main() try {
  using namespace periastron;
  SimulationOptions simulation;
  simulation.binary = Binary<>::from_mass_ratio(2, 0.5, 0);
  simulation.eccentricity = 0.02;
  simulation.start = Frequency<>::from_m_omega(0.013);
  simulation.noise.white = 1e-5;
  const Run run = simulate(simulation);

  MeasureOptions options;
  for (const double m_omega : {0.016, 0.021, 0.026}) options.at.push_back(Frequency<>::from_m_omega(m_omega));
  const Eob truth(simulation.binary, simulation.hamiltonian);

  std::printf("m Omega  K as measured  K_conservative        truth\n");
  for (const MeasuredPoint& point : measure(run, options).points) {
    if (!point.K || !point.K_conservative) return 1;
    std::printf("%.3f    %.6f       %.6f +- %.6f  %.6f\n", point.m_omega, point.K->value,
                point.K_conservative->value, point.K_conservative->error,
                truth.K(Frequency<>::from_m_omega(point.m_omega)));
  }
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
