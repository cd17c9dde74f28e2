// Masses, spins and initial data from the codes' parameter files. Only plain numbers are read, no
// expressions.
//
// A puncture's bare mass is some per cent below its hole's mass, and more so with spin. It is never used.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>

#include "periastron/io/detail/folders/bodies.hpp"

namespace periastron::detail::io {

/// How a code spells the parameters of TwoPunctures. The keys of the two holes end in "plus" and "minus".
struct PunctureKeys {
  std::string_view prefix;
  std::string_view endings;  ///< Of a vector's components.
  std::string_view mass_switch;
  bool targets_if;  ///< The value of the switch for which the target masses are met.
  std::string_view target_mass;
  std::optional<double> default_mass;
  std::string_view spin;
  std::string_view momentum;
  SimulationCode code;
};

inline constexpr std::array<PunctureKeys, 4> puncture_keys = {{
    {"twopunctures::", "[0]|[1]|[2]", "give_bare_mass", false, "target_m_", 0.5, "par_s_", "par_p_",
     SimulationCode::two_punctures},
    {"twopuncturesx::", "[0]|[1]|[2]", "give_bare_mass", false, "target_m_", 0.5, "par_s_", "par_p_",
     SimulationCode::two_punctures_x},
    // GR-Athena++ and AthenaK
    {"", "1|2|3", "give_bare_mass", false, "target_m_", 1.0, "par_s_", "par_p_", SimulationCode::athena},
    // GRChombo
    {"tp_", "1|2|3", "calculate_target_masses", true, "target_mass_", std::nullopt, "spin_", "momentum_",
     SimulationCode::grchombo},
}};

inline std::optional<bool> switch_value(const KeyValues& values, const std::string& key) {
  const std::string text = lower_case(values.text(key).value_or(""));
  if (matches_any(text, "yes|y|true|t|1")) return true;
  if (matches_any(text, "no|n|false|f|0")) return false;
  return std::nullopt;
}

inline std::optional<Bodies> two_punctures_bodies(const KeyValues& values, const PunctureKeys& keys) {
  const auto key = [&](std::string_view name, const char* hole = "") {
    return std::string(keys.prefix).append(name) + hole;
  };
  const auto has = [&](std::string_view name, const char* hole) {
    return values.text(key(name, hole)).has_value();
  };
  if (!has("par_b", "") && !has("offset_", "plus") && !has(keys.target_mass, "plus") &&
      !has("par_m_", "plus"))
    return std::nullopt;
  Bodies bodies;
  std::array<std::optional<Vector3>, 2> momentum;
  for (std::size_t i = 0; i < 2; ++i) {
    const char* const hole = i == 0 ? "plus" : "minus";
    if (switch_value(values, key(keys.mass_switch)) == keys.targets_if) {
      bodies.mass[i] = values.number(key(keys.target_mass, hole), keys.default_mass).value_or(0);
    }
    bodies.set_spin(i, values.vector(key(keys.spin, hole), 0, keys.endings));
    momentum[i] = values.vector(key(keys.momentum, hole), 0, keys.endings);
  }
  const auto half = values.number(key("par_b"));
  const auto plus = values.number(key("offset_plus"), half),
             minus = values.number(key("offset_minus"), -half.value_or(0));
  if (plus && minus) {
    set_punctures(bodies, {*plus - *minus, 0, 0}, momentum[0], momentum[1], keys.code);
    // This exchanges the axes on the grid, and so in the tracks, but not in the spins and momenta.
    if (switch_value(values, key("swap_xz")) == true) bodies.separation = Vector3{0, 0, *plus - *minus};
  }
  return bodies;
}

/// The Einstein Toolkit's, GR-Athena++'s, AthenaK's or GRChombo's parameters.
inline Bodies puncture_bodies(const KeyValues& values, const std::string& source, Run& run) {
  for (const PunctureKeys& keys : puncture_keys) {
    const auto bodies = two_punctures_bodies(values, keys);
    if (!bodies) continue;
    const bool has_targets =
        switch_value(values, std::string(keys.prefix).append(keys.mass_switch)) == keys.targets_if;
    if (!has_targets) note_bare_masses(run, source);
    return *bodies;
  }
  Bodies boosted;  // GRChombo's own initial data.
  if (values.text("massa")) note_bare_masses(run, source);
  for (const std::string place : {"center", "offset"}) {
    const auto a = values.vector(place + 'a'), b = values.vector(place + 'b');
    if (a && b)
      set_punctures(boosted, combine(1, *a, -1, *b), values.vector("momentuma"), values.vector("momentumb"),
                    SimulationCode::grchombo_boosted);
  }
  return boosted;
}

/// SpECTRE's InitialData.yaml: the pipeline's targets. Its KerrSchild masses are free data, not the
/// horizons'.
inline Bodies spectre_bodies(const KeyValues& values, const std::string& /*source*/, Run& /*run*/) {
  Bodies bodies;
  for (std::size_t i = 0; i < 2; ++i) {
    const std::string hole = i == 0 ? "a" : "b";
    bodies.mass[i] = values.number("mass" + hole, values.number("mass_" + hole)).value_or(0);
    bodies.chi[i] = values.vector(values.text("spin_" + hole) ? "spin_" + hole : "dimensionlessspin" + hole);
  }
  const auto x = values.numbers("xcoords");
  const auto omega = values.number("angularvelocity"), adot = values.number("expansion");
  if (omega) bodies.normal = Vector3{0, 0, *omega};
  if (x.size() == 2 && omega && adot)
    bodies.initial_data = excision_data(x[1] - x[0], *omega, *adot, SimulationCode::spectre);
  return bodies;
}

/// SpEC's ID_Params.perl, or the initial data alone from its Params.input.
inline Bodies spec_bodies(const KeyValues& values, const std::string& /*source*/, Run& /*run*/) {
  Bodies bodies;
  bodies.mass = {values.number("$id_ma").value_or(0), values.number("$id_mb").value_or(0)};
  bodies.chi = {values.vector("@id_chia"), values.vector("@id_chib")};
  bodies.initial_data = excision_data(values, "$id_d", "$id_omega0", "$id_adot0", SimulationCode::spec);
  if (!bodies.initial_data)
    bodies.initial_data = excision_data(values, "$d0", "$omega0", "$adot0", SimulationCode::spec);
  return bodies;
}

}  // namespace periastron::detail::io
