// Whether the covariance of K is right: chi squared and the pull of a fitted coefficient, for one run and for
// twenty of a binary; and which part of the error is the cautious one.
//
//   study_covariance [GROUPS [FIRST_SEED]]
#include <cmath>
#include <cstdint>
#include <cstdio>
#include <exception>
#include <string>
#include <vector>

#include "periastron/compare/model_fit.hpp"
#include "periastron/core/frequency_grid.hpp"
#include "support/study.hpp"

namespace {

using namespace periastron;

constexpr std::uint64_t runs_in_a_group = 20;

struct Moments {
  double count = 0, squares = 0, within_two = 0;
  void add(double pull) { count += 1, squares += pull * pull, within_two += std::abs(pull) < 2 ? 1 : 0; }
  double rms() const { return std::sqrt(squares / count); }
};

struct FitTally {
  Moments pulls;
  double chi_squared = 0, freedom = 0;

  /// The model is the truth plus a term in x^4, whose coefficient is truly 0.
  void add(const std::vector<Measurement>& runs, EobVariant hamiltonian) {
    const auto model = [&](const Frequency<>& f, const Binary<>& binary, const std::vector<double>& c) {
      return Eob<>(binary, hamiltonian).K(f) + c[0] * std::pow(f.x(), 4);
    };
    const ModelFit fit = fit_model(model, runs, {0});
    if (fit.status != Status::ok) return;
    pulls.add(fit.parameters[0] / fit.errors[0]);
    chi_squared += fit.chi_squared;
    freedom += fit.degrees_of_freedom;
  }
  void print(const std::string& name) const {
    std::printf("| %s | %.0f | %.1f | %.2f | %.2f | %.0f%% |\n", name.c_str(), pulls.count,
                freedom / pulls.count, chi_squared / freedom, pulls.rms(),
                100 * pulls.within_two / pulls.count);
  }
};

/// The simulator's coordinates do not lag, so their error would hide the others.
Measurement without_gauge_error(Measurement result) {
  for (MeasuredPoint& point : result.points) {
    if (point.K_conservative)
      point.K_conservative->error =
          std::sqrt(std::pow(point.K_conservative->error, 2) - std::pow(point.gauge_correction->error, 2));
  }
  return result;
}

void study_noise(const char* name, const Noise& noise, std::uint64_t groups, std::uint64_t first) {
  FitTally one, twenty;
  Moments of_fit, of_corrections, whole;
  for (std::uint64_t group = first; group < first + groups; ++group) {
    // The Hamiltonian, the flux and the force are drawn too, so the corrections are wrong as they may be.
    SimulationOptions options = support::study_case(group).options;
    options.binary = Binary<>::from_mass_ratio(1 + static_cast<double>(group % 5) / 2,
                                               options.binary.chi1() / 2, options.binary.chi2() / 2);
    options.start = Frequency<>::from_m_omega(0.015);
    options.eccentricity = 0.003;
    options.noise = {};
    const Measurement quiet = without_gauge_error(measure(simulate(options)));
    for (const MeasuredPoint& point : quiet.points) {
      if (!point.K_conservative) continue;
      const double truth =
          Eob<>(options.binary, options.hamiltonian).K(Frequency<>::from_m_omega(point.m_omega));
      of_corrections.add((point.K_conservative->value - truth) / point.K_conservative->error);
    }
    std::vector<Measurement> runs;
    for (std::uint64_t i = 0; i < runs_in_a_group; ++i) {
      options.noise = noise;
      options.noise.seed = group * runs_in_a_group + i;
      const Measurement run = measure(simulate(options), {Method::inspiral, frequencies_of(quiet), {}});
      runs.push_back(without_gauge_error(run));
      one.add({runs.back()}, options.hamiltonian);
      for (std::size_t k = 0; k < run.points.size(); ++k) {
        const MeasuredPoint& point = run.points[k];
        if (!point.K_conservative) continue;
        const double truth =
            Eob<>(options.binary, options.hamiltonian).K(Frequency<>::from_m_omega(point.m_omega));
        of_fit.add((point.K->value - quiet.points[k].K->value) / point.K->error);
        whole.add((point.K_conservative->value - truth) / point.K_conservative->error);
      }
    }
    twenty.add(runs, options.hamiltonian);
  }
  one.print(std::string(name) + ", one run");
  twenty.print(std::string(name) + ", twenty runs");
  std::fprintf(stderr,
               "%s: the rms miss over its error is %.2f for the fit, %.2f for the corrections, and %.2f for "
               "the whole with the gauge error\n",
               name, of_fit.rms(), of_corrections.rms(), whole.rms());
}

}  // namespace

int main(int argc, char** argv) try {
  const std::uint64_t groups = argc > 1 ? std::stoull(argv[1]) : 30,
                      first = argc > 2 ? std::stoull(argv[2]) : 70000;
  std::printf(
      "| Noise | Fits | Degrees of freedom | Chi squared for each | rms pull | Within 2 errors "
      "|\n|---|---|---|---|---|---|\n");
  study_noise("white", {1e-3}, groups, first);
  study_noise("correlated", {0, 3e-4, 60}, groups, first);
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "study_covariance [GROUPS [FIRST_SEED]]: %s\n", error.what());
  return 2;
}
