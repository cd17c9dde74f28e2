// K of each closed-form model for an array of m Omega, beside std::cbrt and std::log of the same array.
// The time includes the model's coefficients, the checks on each frequency, and its cube root.
#include <benchmark/benchmark.h>

#include <cmath>
#include <cstddef>
#include <string>
#include <vector>

#include "periastron/theory/models.hpp"

namespace {

/// Times make()(m Omega) over 4096 frequencies in the span of Table I.
template <class Make>
void time_frequency_array(benchmark::State& state, const Make& make) {
  std::vector<double> m_omega(4096);
  std::vector<double> result(m_omega.size());
  for (std::size_t i = 0; i < m_omega.size(); ++i) m_omega[i] = 0.012 + 0.03 * static_cast<double>(i) / 4096;
  for ([[maybe_unused]] auto iteration : state) {
    benchmark::DoNotOptimize(m_omega.data());
    const auto function = make();
    for (std::size_t i = 0; i < m_omega.size(); ++i) result[i] = function(m_omega[i]);
    benchmark::DoNotOptimize(result.data());
    benchmark::ClobberMemory();
  }
}

template <class Make>
void add_array_benchmark(const std::string& name, Make make) {
  benchmark::RegisterBenchmark(name.c_str(),
                               [make](benchmark::State& state) { time_frequency_array(state, make); });
}

[[maybe_unused]] const bool theory_benchmarks_added = [] {
  using namespace periastron;
  for (const Model model : all_models) {
    // The last four models solve for an orbit, or sum three long series. eob_bench.cpp times them.
    if (model >= Model::eob_uncalibrated) continue;
    add_array_benchmark("closed_form_" + to_string(model) + "/periastron", [model] {
      return [predictor = Predictor(model, Binary<>::from_mass_ratio(3, 0.5, -0.2))](double m_omega) {
        return predictor.K(Frequency<>::from_m_omega(m_omega));
      };
    });
    add_array_benchmark("closed_form_" + to_string(model) + "/peer",
                        [] { return [](double m_omega) { return std::cbrt(m_omega) + std::log(m_omega); }; });
  }
  add_array_benchmark("cube_root/periastron", [] { return [](double x) { return detail::cube_root(x); }; });
  add_array_benchmark("cube_root/peer", [] { return [](double x) { return std::cbrt(x); }; });
  return true;
}();

}  // namespace
