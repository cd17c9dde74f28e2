#include <iostream>
#include <periastron/periastron.hpp>

// Measures the run named by the first argument, or else a simulated one, and sets the best model beside it.
int main(int argc, char** argv) try {
  using namespace periastron;
  const Run run = argc > 1 ? read_run(argv[1]) : simulate(SimulationOptions());

  const auto frequency = Frequency<>::from_m_omega(0.021);
  MeasureOptions options;
  options.at = {frequency};
  const Measurement result = measure(run, options);
  if (result.status != Status::ok) throw InputError(result.reason);

  const Estimate K = *result.points[0].K;
  std::cout << "measured: K = " << K.value << " +- " << K.error << '\n';
  if (result.binary) std::cout << "predicted: K = " << best(*result.binary, frequency).K << '\n';
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
