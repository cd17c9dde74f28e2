// Measures K from arrays in memory, on a signal whose K is known.
#include <cmath>
#include <iostream>
#include <periastron/periastron.hpp>

int main() try {
  using periastron::Frequency;
  const auto true_K = [](double m_omega) {
    return 0.98 * periastron::schwarzschild_K(Frequency<>::from_m_omega(m_omega));
  };
  const auto mean_omega = [](double t) { return 0.016 * std::pow(1 - t / 4800, -0.375); };

  periastron::FrequencySeries series;
  double radial_phase = 0;
  for (int step = 0; step < 1000; ++step) {
    const double t = 4.0 * step;
    series.t.push_back(t);
    series.omega.push_back(mean_omega(t) * (1 + 0.01 * std::cos(radial_phase)));
    radial_phase += 4 * mean_omega(t + 2) / true_K(mean_omega(t + 2));
  }
  periastron::Run run;
  run.motion = series;

  periastron::MeasureOptions options;
  options.at = {Frequency<>::from_m_omega(0.02)};
  const auto K = periastron::measure(run, options).points.at(0).K;
  if (!K) return 1;
  std::cout << "K = " << K->value << " +- " << K->error << ", truly " << true_K(0.02) << '\n';
  return std::abs(K->value - true_K(0.02)) < 1e-3 ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
