// K of one binary from three models, and the best one's uncertainty.
#include <cstdio>
#include <exception>

#include "periastron/theory/models.hpp"

int main() try {
  using namespace periastron;
  const auto binary = Binary<>::from_mass_ratio(3, 0.5, 0);  // q, chi1, chi2
  const Predictor paper(Model::pn_3_5, binary);
  const Predictor series(Model::pn_4_5, binary);
  const Best best_model(binary);

  std::puts("m Omega  pn-3.5   pn-4.5   best");
  for (const double m_omega : {0.01, 0.02, 0.03, 0.05}) {
    const auto frequency = Frequency<>::from_m_omega(m_omega);
    const Prediction p = best_model.predict(frequency);
    std::printf("%-7g  %.5f  %.5f  %.5f +- %.5f%s\n", m_omega, paper.K(frequency), series.K(frequency), p.K,
                p.uncertainty, p.extrapolating ? " (extrapolating)" : "");
  }
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
