// The corrections and the update of initial data, against values that owe nothing to the simulator.
#include <cmath>
#include <variant>

#include "periastron/measure/conservative.hpp"
#include "periastron/measure/next_initial_data.hpp"
#include "support/catch.hpp"
#include "support/reference_table.hpp"

namespace outside_values_test {

using namespace periastron;

TEST_CASE("A strain's shift of K is that of the Teukolsky equation, for every spin", "[measure]") {
  for (const auto& row : support::reference_table("teukolsky_mode.csv")) {
    const auto f = Frequency<>::from_m_omega(row.get("m_omega"));
    const double K = row.get("K");
    if (K > 3 || f.m_omega() < 0.008) continue;
    CAPTURE(row.get("chi"), f.m_omega());
    const Corrections corrections(Binary<>::from_mass_ratio(1e5, row.get("chi")), true);
    const double chirp = 1e-4;
    const Estimate slow = corrections.radiation(f, 0, {chirp}).value();
    const double first_order =
        (4 * slow.value - corrections.radiation(f, 0, {2 * chirp}).value().value) / (2 * chirp);
    CHECK_THAT(first_order, WithinAbs(row.get("shift"), 1.2 * slow.error / chirp));
    CHECK_THAT(first_order, WithinRel(row.get("shift"), 1.2 * K * f.x() * f.x()));
  }
}

TEST_CASE("An eccentric run's rates are those of a circular one by Peters' formulae", "[measure]") {
  // Of an ellipse with e = 0.3: f(e), its logarithmic slope, and the decay over 19/18.
  const double faster = 1.776243, slope = 1.130870, decay = 0.738209;
  const Corrections corrections(Binary<>::from_mass_ratio(1));
  const auto f = Frequency<>::from_m_omega(0.02);
  const InspiralRates eccentric = {0.007 * faster, 1.9 - slope * 1.1 * decay, -1.1 * decay};
  CHECK_THAT(corrections.radiation(f, 0.3, eccentric).value().value,
             WithinRel(corrections.radiation(f, 0, {0.007, 1.9, -1.1}).value().value, 1e-3));
}

TEST_CASE("The update of Omega_0 follows from that of p_t by the 1PN Hamiltonian", "[measure]") {
  // delta p_t/p_t = -(e/2) cos l (1 - (2 + nu)/r), as NCSAGravity/eccred has it.
  const double r = 1000, nu = GENERATE(0.05, 0.2), e = 1e-6, l = 0.7, p = (1 + 2 / r) / std::sqrt(r);
  const double next_p = p * (1 - e / 2 * std::cos(l) * (1 - (2 + nu) / r));
  const auto omega = [&](double p_t) { return p_t / r * (1 + (3 * nu - 1) * p_t * p_t / 2 - (3 + nu) / r); };
  const InitialOrbit found{{e, l}, Frequency<>::from_x(1 / r), 1 + 3 / r, nu};
  const auto next = std::get<ExcisionData>(next_initial_data(ExcisionData{r, omega(p), 0}, found));
  CHECK_THAT(next.omega0 - omega(p), WithinRel(omega(next_p) - omega(p), 3e-5));
}

}  // namespace outside_values_test
