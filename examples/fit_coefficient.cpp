#include <cmath>
#include <iostream>
#include <periastron/periastron.hpp>

// Fits the coefficients of x^5 and x^6 in K to the runs that are named, or else to a simulated one.
int main(int argc, char** argv) try {
  using namespace periastron;
  std::vector<Measurement> runs;
  for (int i = 1; i < argc; ++i) runs.push_back(measure(read_run(argv[i])));
  if (runs.empty()) runs.push_back(measure(simulate({})));

  const auto model = [](const Frequency<>& f, const Binary<>& binary, const std::vector<double>& c) {
    return Predictor(Model::pn_4_5, binary).K(f) + (c[0] + c[1] * f.x()) * std::pow(f.x(), 5);
  };
  const ModelFit fit = fit_model(model, runs, {0, 0});
  for (const Diagnostic& diagnostic : fit.diagnostics) std::cerr << diagnostic.message() << '\n';
  if (fit.status != Status::ok) throw InputError(fit.reason);
  for (std::size_t i = 0; i < fit.parameters.size(); ++i)
    std::cerr << 'c' << i << " = " << fit.parameters[i] << " +- " << fit.errors[i] << '\n';
  std::cerr << "chi squared is " << fit.chi_squared << " for " << fit.degrees_of_freedom
            << " degrees of freedom\n";

  // The fitted model of the first run's binary, as a table for the command to draw.
  std::cout << "m_omega,K\n";
  for (const Frequency<>& f : frequencies_of(runs[0]))
    std::cout << csv_row(
        {csv_number(f.m_omega()), csv_number(model(f, runs[0].binary.value(), fit.parameters))});
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
