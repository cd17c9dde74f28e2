// The metadata of the SXS, RIT and CoRe catalogues, and the .bbh files of TwoPunctures and of
// arXiv:0709.0093.
#pragma once

#include <string>

#include "periastron/io/detail/folders/bodies.hpp"

namespace periastron::detail::io {

/// SXS's or RIT's keys that begin with `when`: reference_, relaxed_ or initial_.
inline Bodies catalogue_bodies_at(const KeyValues& values, const std::string& when) {
  Bodies bodies;
  for (std::size_t i = 0; i < 2; ++i) {
    const char body = "12"[i];
    bodies.mass[i] = values.number(when + "mass" + body).value_or(0);
    bodies.set_spin(i, values.vector(when + "spin" + body));
    if (const auto chi = values.vector(when + "dimensionless_spin" + body)) bodies.chi[i] = chi;
    // RIT leaves out the components that are zero by symmetry.
    const std::string rit_key = when + (when == "initial_" ? "bh_chi" : "chi") + body;
    if (values.text(rit_key + 'z')) bodies.chi[i] = values.vector(rit_key, 0);
  }
  bodies.normal = values.vector(when + "orbital_frequency");
  if (values.text(when + "lnhatz")) bodies.normal = values.vector(when + "lnhat", 0);
  bodies.time = values.number(when + (when == "relaxed_" ? "measurement_time" : "time"));
  bodies.relaxed = bodies.time.has_value();
  return bodies;
}

/// CoRe's spins are used only where they are zero, since their unit is not documented.
inline Bodies core_bodies(const KeyValues& values) {
  Bodies bodies;
  for (std::size_t i = 0; i < 2; ++i) {
    bodies.mass[i] = values.number(std::string("id_mass_star") + "ab"[i]).value_or(0);
    if (values.vector(std::string("id_spin_star") + "ab"[i]) == Vector3{}) bodies.chi[i] = Vector3{};
  }
  const auto mass = values.number("id_mass"), q = values.number("id_mass_ratio");
  if (!bodies.has_masses() && mass && q) bodies.mass = {*mass * *q / (1 + *q), *mass / (1 + *q)};
  bodies.normal = Vector3{0, 0, 1};
  return bodies;
}

inline Bodies catalogue_bodies(const KeyValues& values, const std::string& source, Run& run) {
  Bodies bodies;
  for (const char* when : {"reference_", "relaxed_", "initial_"}) {
    if (!bodies.has_masses()) bodies = catalogue_bodies_at(values, when);
    const std::string key = when + std::string("eccentricity");
    if (const auto text = values.text(key); text && !values.number(key)) {
      run.diagnostics.note(Code::metadata_not_used, source + ": its eccentricity " + excerpt(*text) +
                                                        " is not a number; e is measured anyway.");
    }
  }
  const auto says = [&](const char* key, const char* word) {
    return contains(lower_case(values.text(key).value_or("")), word);
  };
  const bool is_core = values.text("id_mass") || values.text("id_eos");
  if (is_core) bodies = core_bodies(values);
  if (is_core || says("object1", "ns") || says("object2", "ns")) warn_of_tides(run);
  if (says("keywords", "deprecated")) {
    run.diagnostics.warn(
        Code::deprecated_run,
        source + " marks this simulation as deprecated: its authors advise against using it.");
  }
  bodies.initial_data = excision_data(values, "initial_separation", "initial_orbital_frequency",
                                      "initial_adot", SimulationCode::spec);
  return bodies;
}

inline Bodies bbh_bodies(const KeyValues& values, const std::string& source, Run& run) {
  Bodies bodies;
  for (std::size_t i = 0; i < 2; ++i) {
    const std::string body = i == 0 ? "1" : "2";
    bodies.mass[i] =
        values.number("mass" + body, values.number("initial_bh_puncture_adm_mass" + body)).value_or(0);
    bodies.set_spin(i, values.vector("initial_bh_spin" + body));
    bodies.set_spin(i, values.vector("after_junkradiation_spin" + body));
  }
  const auto first = values.vector("initial_bh_position1"), second = values.vector("initial_bh_position2");
  if (first && second) {
    set_punctures(bodies, combine(1, *first, -1, *second), values.vector("initial_bh_momentum1"),
                  values.vector("initial_bh_momentum2"),
                  contains(lower_case(source), "twopuncturesx") ? SimulationCode::two_punctures_x
                                                                : SimulationCode::unknown);
  }
  if (!bodies.has_masses() &&
      (values.text("initial_bh_puncture_bare_mass1") || values.text("initial_bh_mass_parameter1"))) {
    note_bare_masses(run, source);
  }
  return bodies;
}

}  // namespace periastron::detail::io
