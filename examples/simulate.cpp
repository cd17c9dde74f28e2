// Simulates a noisy inspiral, and prints the K that a measurement of it should find.
#include "periastron/simulate/simulate.hpp"

#include <cstdio>
#include <exception>
#include <variant>

int main() try {
  using namespace periastron;
  SimulationOptions options;
  options.binary = Binary<>::from_mass_ratio(2, 0.5, 0);
  options.eccentricity = 0.02;
  options.start = Frequency<>::from_m_omega(0.013);
  options.noise.white = 1e-5;
  const Run run = simulate(options);

  const Track& heavier = std::get<Trajectory>(run.motion).body1;
  std::printf("%zu samples, to the plunge at t = %.0f m\n", heavier.t.size(), heavier.t.back());

  const Eob truth(options.binary, options.hamiltonian);
  for (const double m_omega : {0.016, 0.021, 0.026}) {
    std::printf("m Omega = %.3f: the true K is %.6f\n", m_omega, truth.K(Frequency<>::from_m_omega(m_omega)));
  }
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
