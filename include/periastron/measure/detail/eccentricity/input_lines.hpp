// Initial data in the syntax, the sense and the layout of each code's input.
#pragma once

#include <array>
#include <string>
#include <vector>

#include "periastron/measure/next_initial_data.hpp"

namespace periastron::detail {

inline std::string input_number(double value) { return to_text(value + 0.0, 12); }  // Never -0.

inline bool is_clockwise(const InputConvention& convention) {
  return convention.outward[0] * convention.forward[1] < convention.outward[1] * convention.forward[0];
}

inline std::vector<InputLines> lines_for(const ExcisionData& data) {
  const std::string omega = input_number(is_clockwise(data.convention) ? -data.omega0 : data.omega0);
  const std::string adot = input_number(data.adot0), separation = input_number(data.separation);
  std::vector<InputLines> lines;
  if (data.convention.code != SimulationCode::spectre) {
    lines.push_back(
        {"SpEC, in Params.input", "$Omega0 = " + omega + ";\n$adot0 = " + adot + ";\n" +
                                      (data.separation > 0 ? "$D0 = " + separation + ";\n" : "")});
  }
  if (data.convention.code != SimulationCode::spec) {
    lines.push_back({"SpECTRE, after spectre bbh generate-id",
                     (data.separation > 0 ? "--separation=" + separation + " " : "") +
                         "--orbital-angular-velocity=" + omega + " --radial-expansion-velocity=" + adot +
                         "\n"});
  }
  return lines;
}

/// How a code's input spells the momenta of two punctures.
struct PunctureSyntax {
  const char* place;
  const char* prefix;
  std::array<const char*, 2> momenta;
  /// Of the three components. Without them, a vector is one line, and the positions are not given by par_b.
  std::array<const char*, 3> endings = {};
};

inline PunctureSyntax puncture_syntax(SimulationCode code) {
  constexpr std::array plus_and_minus = {"par_P_plus", "par_P_minus"};
  switch (code) {
    case SimulationCode::two_punctures_x:
      return {"TwoPuncturesX", "TwoPuncturesX::", plus_and_minus, {"[0]", "[1]", "[2]"}};
    case SimulationCode::athena:
      return {"GR-Athena++ or AthenaK, in <problem>", "", plus_and_minus, {"1", "2", "3"}};
    case SimulationCode::grchombo:
      return {"GRChombo, with TwoPunctures", "", {"TP_momentum_plus", "TP_momentum_minus"}};
    case SimulationCode::grchombo_boosted:
      return {"GRChombo", "", {"momentumA", "momentumB"}};
    case SimulationCode::other:
      return {"In no code's syntax: x, y and z", "", {"momentum_plus", "momentum_minus"}};
    default:
      return {"TwoPunctures", "TwoPunctures::", plus_and_minus, {"[0]", "[1]", "[2]"}};
  }
}

inline std::vector<InputLines> lines_for(const PunctureData& data) {
  const auto& [code, outward, forward, is_stated] = data.convention;
  // par_b puts the plus puncture on the x axis, at the larger x.
  const bool is_known =
      code != SimulationCode::other && (puncture_syntax(code).endings[0] == nullptr || outward[0] > 1 - 1e-9);
  const PunctureSyntax syntax = puncture_syntax(is_known ? code : SimulationCode::other);
  const bool by_component = syntax.endings[0] != nullptr;
  InputLines lines{syntax.place, ""};
  const auto add = [&](const std::string& name, const std::string& value) {
    lines.text += syntax.prefix + name + " = " + value + "\n";
  };
  if (by_component && data.separation > 0) add("par_b", input_number(data.separation / 2));
  for (std::size_t body = 0; body < 2; ++body) {
    std::string vector;
    for (std::size_t i = 0; i < 3; ++i) {
      const std::string value =
          input_number((body == 0 ? 1 : -1) * (data.p_r * outward[i] + data.p_t * forward[i]));
      vector += (i > 0 ? " " : "") + value;
      if (by_component && (outward[i] != 0 || forward[i] != 0))
        add(std::string(syntax.momenta[body]) + syntax.endings[i], value);
    }
    if (!by_component) add(syntax.momenta[body], vector);
  }
  if (!is_stated) {
    lines.code += std::string(", with the plus puncture at larger x and the orbit ") +
                  (is_clockwise(data.convention) ? "clockwise" : "anticlockwise") + " in the x-y plane";
  } else if (!is_known) {
    lines.code += ", with plus the first body of the run's files";
  }
  return {lines};
}

}  // namespace periastron::detail
