// The effective-one-body model, the simulator and the corrections.
#include <benchmark/benchmark.h>

#include <boost/math/differentiation/autodiff.hpp>
#include <cmath>
#include <vector>

#include "periastron/measure/conservative.hpp"
#include "periastron/simulate/simulate.hpp"
#include "periastron/theory/eob.hpp"
#include "periastron/theory/predict.hpp"

namespace eob_bench {

using namespace periastron;

const Binary<>& binary() {
  static const auto binary = Binary<>::from_mass_ratio(2, 0.4, -0.3);
  return binary;
}

std::vector<double> grid(int size) {
  std::vector<double> m_omega;
  m_omega.reserve(static_cast<std::size_t>(size));
  for (int i = 0; i < size; ++i) m_omega.push_back(0.012 + 0.02 * i / size);
  return m_omega;
}

/// The time includes making the model.
void on_a_grid(benchmark::State& state) {
  const std::vector<double> frequencies = grid(1000);
  while (state.KeepRunning()) {
    const Eob eob(binary());
    for (const double m_omega : frequencies)
      benchmark::DoNotOptimize(eob.K(Frequency<>::from_m_omega(m_omega)));
  }
}

void cbrt_and_log(benchmark::State& state) {
  const std::vector<double> frequencies = grid(1000);
  while (state.KeepRunning()) {
    for (const double m_omega : frequencies) benchmark::DoNotOptimize(std::cbrt(m_omega) + std::log(m_omega));
  }
}

std::vector<Frequency<>> frequency_grid() {
  std::vector<Frequency<>> frequencies;
  for (const double m_omega : grid(1000)) frequencies.push_back(Frequency<>::from_m_omega(m_omega));
  return frequencies;
}

/// With its uncertainty. The peer is the Hamiltonian alone.
void best_on_a_grid(benchmark::State& state) {
  const std::vector<Frequency<>> frequencies = frequency_grid();
  while (state.KeepRunning()) {
    const Best model(binary());
    for (const Frequency<>& frequency : frequencies) benchmark::DoNotOptimize(model.predict(frequency));
  }
}

void eccentric_grid(benchmark::State& state) {
  const std::vector<Frequency<>> frequencies = frequency_grid();
  while (state.KeepRunning()) benchmark::DoNotOptimize(predict(Model::best, binary(), frequencies, 0.2));
}

void eccentric_one_by_one(benchmark::State& state) {
  const std::vector<Frequency<>> frequencies = frequency_grid();
  while (state.KeepRunning()) {
    const Best model(binary());
    for (const Frequency<>& frequency : frequencies) benchmark::DoNotOptimize(model.predict(frequency, 0.2));
  }
}

/// The potentials with two derivatives. Each frequency needs this four or five times.
template <class MakeVariable>
void potentials(benchmark::State& state, MakeVariable make) {
  const detail::EobHamiltonian<double> hamiltonian(binary(), EobVariant::calibrated);
  const std::vector<double> values = grid(1000);
  while (state.KeepRunning()) {
    for (const double value : values) {
      const auto u = make(value);
      auto f = hamiltonian.potentials(u, log(u));
      benchmark::DoNotOptimize(f);
    }
  }
}

void with_jet(benchmark::State& state) {
  potentials(state, [](double u) { return detail::Jet<double>::scaled(u); });
}

void with_boost(benchmark::State& state) {
  potentials(state, [](double u) { return boost::math::differentiation::make_fvar<double, 2>(u); });
}

void inspiral(benchmark::State& state) {
  while (state.KeepRunning()) benchmark::DoNotOptimize(simulate({}));
}

void corrections(benchmark::State& state) {
  const std::vector<double> frequencies = grid(20);
  while (state.KeepRunning()) {
    const Corrections corrections(binary());
    for (const double m_omega : frequencies) {
      MeasuredPoint point;
      point.m_omega = m_omega;
      point.K = Estimate{1.3, 1e-5};
      point.e = 0.02;
      benchmark::DoNotOptimize(corrections.apply(point, {0.008, 1.9, -1.1}));
    }
  }
}

BENCHMARK(on_a_grid)->Name("eob_grid/periastron");
BENCHMARK(cbrt_and_log)->Name("eob_grid/peer");
BENCHMARK(best_on_a_grid)->Name("circular_best/periastron");
BENCHMARK(on_a_grid)->Name("circular_best/peer");
BENCHMARK(eccentric_grid)->Name("eccentric_best_grid/periastron");
BENCHMARK(eccentric_one_by_one)->Name("eccentric_best_grid/peer");
BENCHMARK(with_jet)->Name("eob_derivatives/periastron");
BENCHMARK(with_boost)->Name("eob_derivatives/peer");
BENCHMARK(inspiral)->Name("simulate_default_inspiral");
BENCHMARK(corrections)->Name("corrections_at_20_frequencies");

}  // namespace eob_bench
