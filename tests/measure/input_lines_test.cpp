// The next initial data, pasted into the run's own input, give the same binary.

#include <string>

#include "io/read_checks.hpp"
#include "periastron/measure/eccentricity.hpp"
#include "periastron/simulate/simulate.hpp"

namespace input_lines_test {

using namespace periastron;
using namespace read_checks;
using namespace support;

Run simulated(const InitialData& data) {
  SimulationOptions options;
  options.binary = Binary<>::from_mass_ratio(1, 0.6, 0.6);
  options.initial_data = data;
  options.orbits = 4;
  options.step = 4;
  return simulate(options);
}

const PunctureData punctures{12, 0.0822, -0.0004};

/// The rows of that run, mirrored in the x-z plane if it is to be clockwise.
std::string tracks(double sense) {
  static const Rows anticlockwise = rows_of(std::get<Trajectory>(simulated(punctures).motion));
  Rows rows = anticlockwise;
  for (Row& row : rows) row[2] *= sense, row[5] *= sense;
  return table_text(rows, " ");
}

EccentricityResult fitted(const Run& run, const std::optional<InitialData>& stated = {}) {
  EccentricityOptions options;
  options.initial_data = stated;
  options.at_time = 0;
  return measure_eccentricity(run, options);
}

TEST_CASE("The lines to paste keep the run's code, sense and layout") {
  struct Case {
    const char *name, *text, *expected;
  };
  const auto [name, text, expected] = GENERATE(
      Case{"run.par",
           "TwoPunctures::par_b = 6\nTwoPunctures::par_P_plus[0] = -0.0004\nTwoPunctures::par_P_plus[1] = "
           "-0.0822\n"
           "TwoPunctures::par_P_minus[0] = 0.0004\nTwoPunctures::par_P_minus[1] = 0.0822\n",
           "\nTwoPunctures::par_P_plus[1] = -0.0"},
      Case{"run.par",
           "TwoPuncturesX::par_b = 6\nTwoPuncturesX::par_P_plus[0] = -0.0004\nTwoPuncturesX::par_P_plus[2] = "
           "0.0822\n"
           "TwoPuncturesX::par_P_minus[0] = 0.0004\nTwoPuncturesX::par_P_minus[2] = -0.0822\n",
           "\nTwoPuncturesX::par_P_plus[2] = 0.0"},
      Case{"run.athinput",
           "par_b = 6\npar_P_plus1 = -0.0004\npar_P_plus2 = -0.0822\npar_P_minus1 = 0.0004\npar_P_minus2 = "
           "0.0822\n",
           "\npar_P_plus2 = -0.0"},
      Case{"params.txt",
           "TP_offset_plus = -6\nTP_offset_minus = 6\nTP_momentum_plus = 0.0004 0.0822 0\n"
           "TP_momentum_minus = -0.0004 -0.0822 0\n",
           "\nTP_momentum_minus = "},
      Case{"params.txt",
           "offsetA = 0 6 0\noffsetB = 0 -6 0\nmomentumA = 0.0822 -0.0004 0\nmomentumB = -0.0822 0.0004 0\n",
           "\nmomentumB = -0.0"});
  CAPTURE(text);
  const Run run = read_files({{"punctures.dat", tracks(-1)}, {name, text}});
  const auto next = std::get<PunctureData>(fitted(run).next.value());
  const std::string lines = input_lines(next).at(0).text;
  CHECK_THAT(lines, Mentions(expected));

  // A later line replaces an earlier one.
  const auto pasted = std::get<PunctureData>(
      read_files({{"punctures.dat", tracks(-1)}, {name, text + lines}}).initial_data.value());
  const InputConvention before = std::get<PunctureData>(run.initial_data.value()).convention;
  CHECK(pasted.separation == 12);
  CHECK_THAT(pasted.p_t, WithinRel(next.p_t, 1e-10));
  CHECK_THAT(pasted.p_r, WithinRel(next.p_r, 1e-10));
  CHECK_THAT(pasted.p_t, WithinRel(0.08, 0.01));
  for (std::size_t i = 0; i < 3; ++i)
    CHECK_THAT(pasted.convention.forward[i], WithinAbs(before.forward[i], 1e-12));

  // Values that the user states keep the file's convention.
  CHECK(input_lines(fitted(run, punctures).next.value()).at(0).text.substr(0, 9) == lines.substr(0, 9));
}

TEST_CASE("Without a parameter file, the tracks give the code and the sense") {
  const auto lines = [](const char* name, double sense) {
    return input_lines(fitted(read_text(tracks(sense), name), punctures).next.value()).at(0);
  };
  CHECK_THAT(lines("punctures.dat", 1).text, Mentions("TP_momentum_plus = "));
  CHECK_THAT(lines("bssn_BH.dat", 1).code, Mentions("no code's syntax"));
  CHECK_THAT(lines("orbit.txt", 1).text, Mentions("par_P_plus[1] = 0.0"));
  CHECK_THAT(lines("orbit.txt", -1).text, Mentions("par_P_plus[1] = -0.0"));
  CHECK_THAT(lines("orbit.txt", -1).code, Mentions("the orbit clockwise"));

  const Run spectre =
      read_files({{"orbit.txt", tracks(-1)},
                  {"InitialData.yaml", "XCoords: [-6, 6]\nAngularVelocity: -0.0236\nExpansion: -1e-4\n"}});
  const auto flags = input_lines(fitted(spectre).next.value());
  REQUIRE(flags.size() == 1);
  CHECK_THAT(flags[0].text, Mentions("--orbital-angular-velocity=-0.02"));
}

TEST_CASE("Stated data that contradict the run give no update") {
  const auto refusal = [](const Run& run, const InitialData& stated) {
    const EccentricityResult result = fitted(run, stated);
    CHECK(result.e);
    CHECK(!result.next);
    return joined_notes(result.warnings);
  };
  const Run run = simulated(punctures);
  CHECK(run.diagnostics.find(Code::simulated_coordinates) != nullptr);
  CHECK(fitted(run).next);
  for (const double factor : {8.0, 2.0, 0.5})
    CHECK_THAT(refusal(run, PunctureData{12, factor * 0.0822, -0.0004}), Mentions("p_t is given as"));
  CHECK_THAT(refusal(run, PunctureData{12, 0.0822, -0.006}), Mentions("p_r is given as -0.006"));

  const Run excised = simulated(ExcisionData{16, 0.0152, -4e-5});
  CHECK(fitted(excised).next);
  CHECK_THAT(refusal(excised, ExcisionData{16, 0.0152, -6e-4}), Mentions("adot_0 is given as -0.0006"));
}

}  // namespace input_lines_test
