// Runs: from files, from arrays and from the simulator.
#pragma once

#include <nanobind/stl/array.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/variant.h>

#include "pickle.hpp"

namespace periastron::python {

template <class Motion>
Run run_of(Motion motion) {
  Run run;
  run.motion = std::move(motion);
  return run;
}

inline Run run_of_modes(const Reals& t, const std::array<std::optional<Complexes>, 5>& by_m, WaveKind kind,
                        std::optional<double> radius, bool is_finite) {
  WaveModes modes{values_of(t)};
  for (std::size_t i = 0; i < by_m.size(); ++i) {
    if (by_m[i]) modes.by_m[i].assign(by_m[i]->data(), by_m[i]->data() + by_m[i]->size());
  }
  Run run = run_from_modes(std::move(modes));
  run.wave_kind = kind;
  run.extraction_radius = radius;
  run.is_at_finite_radius = is_finite;
  return run;
}

/// The run's own arrays, by the names that measure() takes.
inline nb::dict arrays_of(const Run& run) {
  nb::dict arrays;
  if (run.modes) {
    arrays["t"] = run.modes->t;
    arrays[run.wave_kind == WaveKind::psi4 ? "psi4" : "h22"] = run.modes->mode(2);
  } else if (const auto* bodies = std::get_if<Trajectory>(&run.motion)) {
    arrays["t"] = bodies->body1.t;
    arrays["t2"] = bodies->body2.t;
    arrays["position1"] = bodies->body1.position;
    arrays["position2"] = bodies->body2.position;
  } else if (const auto* phase = std::get_if<PhaseSeries>(&run.motion)) {
    arrays["t"] = phase->t;
    arrays["phase"] = phase->phase;
  } else {
    arrays["t"] = std::get<FrequencySeries>(run.motion).t;
    arrays["omega"] = std::get<FrequencySeries>(run.motion).omega;
  }
  if (run.modes) arrays["modes"] = run.modes->by_m;
  if (run.spins) {
    arrays["t_spins"] = run.spins->t;
    arrays["spin1"] = run.spins->chi1;
    arrays["spin2"] = run.spins->chi2;
  }
  return arrays;
}

/// `across` and `along` are the names and the members of its two velocities or momenta.
template <class Data>
void bind_initial_data(nb::module_& m, const char* name, const char* doc,
                       std::pair<const char*, double Data::*> across,
                       std::pair<const char*, double Data::*> along) {
  using Convention = std::tuple<int, Vector3, Vector3, bool>;
  nb::class_<Data>(m, name, doc)
      .def(nb::init<double, double, double>(), nb::arg("separation"), nb::arg(across.first),
           nb::arg(along.first))
      .def("__init__",  // For a pickle.
           [](Data* self, const Vector3& values, const Convention& convention) {
             const auto& [code, outward, forward, is_stated] = convention;
             new (self) Data{values[0],
                             values[1],
                             values[2],
                             {static_cast<SimulationCode>(code), outward, forward, is_stated}};
           })
      .def_ro("separation", &Data::separation)
      .def_ro(across.first, across.second)
      .def_ro(along.first, along.second)
      .def(
          "input_lines",
          [](const Data& data) {
            nb::dict lines;
            for (const InputLines& one : input_lines(data)) lines[one.code.c_str()] = one.text;
            return lines;
          },
          "The lines to paste, by the code that they are for.")
      .def("__reduce__",
           [=](const Data& data) {
             const auto& [code, outward, forward, is_stated] = data.convention;
             return nb::make_tuple(
                 nb::type<Data>(),
                 nb::make_tuple(Vector3{data.separation, data.*across.second, data.*along.second},
                                Convention{static_cast<int>(code), outward, forward, is_stated}));
           })
      .def("__repr__", [=](const Data& data) {
        return nb::str("{}(separation={}, {}={}, {}={})")
            .format(name, data.separation, across.first, data.*across.second, along.first,
                    data.*along.second);
      });
}

/// A run whose times are in seconds, and were counted from `origin`.
inline Run on_clock(Run run, bool is_in_seconds, double origin) {
  if (is_in_seconds) run.time_unit = TimeUnit::second;
  if (origin == 0) return run;
  const std::string note = "The times were counted from " + std::to_string(origin) +
                           ", to keep their digits. The notes and the samples count from there.";
  run.diagnostics.note(Code::rounded_values, note);
  run.notes.push_back(note);
  return run;
}

inline void bind_runs(nb::module_& m) {
  nb::enum_<Source>(m, "Source")
      .value("orbit", Source::orbit)
      .value("waveform", Source::waveform)
      .value("both", Source::both);
  nb::enum_<WaveKind>(m, "WaveKind").value("strain", WaveKind::strain).value("psi4", WaveKind::psi4);
  bind_initial_data<ExcisionData>(m, "ExcisionData",
                                  "Initial data of SpEC and SpECTRE, in the run's own unit.",
                                  {"omega0", &ExcisionData::omega0}, {"adot0", &ExcisionData::adot0});
  bind_initial_data<PunctureData>(m, "PunctureData", "Initial data of two punctures. p_r is negative inward.",
                                  {"p_t", &PunctureData::p_t}, {"p_r", &PunctureData::p_r});

  nb::class_<Run>(m, "Run")
      .def("arrays", arrays_of)
      .def("__getstate__", [](Run& run) { return state_of(run); })
      .def("__setstate__", [](Run& run, nb::handle state) { restore(*new (&run) Run(), state); })
      .def("write", [](const Run& run, const nb::bytes& path) { write_run(path_of(path), run); })
      .def("beside",
           [](Run orbit, const Run& wave) {
             orbit.waveforms.push_back(wave);
             return orbit;
           })
      .def("on_clock", on_clock)
      .def("of_solar_masses",
           [](const Run& run, double solar_masses) {
             StatedBinary stated;
             stated.physical_mass = Mass::from_solar_masses(solar_masses);
             return with_stated_binary(run, stated);
           })
      .def_prop_ro("total_mass", [](const Run& run) { return run.total_mass; })
      .def_prop_ro("seconds_in_unit", [](const Run& run) { return seconds_in(run.time_unit); })
      .def("with_stars",
           [](const Run& run, const std::array<double, 2>& lambda, const std::array<double, 2>& quadrupole,
              std::optional<double> f_mode1, std::optional<double> f_mode2) {
             StatedBinary stated;
             stated.stars = {{lambda[0], quadrupole[0], f_mode1}, {lambda[1], quadrupole[1], f_mode2}};
             return with_stated_binary(run, stated);
           })
      .def("stated",
           [](const Run& run, std::optional<double> mass, std::optional<double> q, std::optional<double> chi1,
              std::optional<double> chi2, std::optional<Vector3> spin1, std::optional<Vector3> spin2) {
             StatedBinary stated{mass, q, chi1, chi2};
             stated.spin1 = spin1;
             stated.spin2 = spin2;
             return with_stated_binary(run, stated);
           })
      .def("with_spins", [](const Run& run, const Reals& t, const Vectors& chi1, const Vectors& chi2) {
        return with_spins(run, {values_of(t), values_of(chi1), values_of(chi2)});
      });

  m.def("read_run", [](const nb::bytes& path, const std::string& format, const std::string& columns,
                       Source source, std::optional<WaveKind> kind, std::optional<double> radius,
                       std::optional<int> order, bool all_resolutions) {
    const std::string name = path_of(path);
    const nb::gil_scoped_release released;
    return read_run(name, {format, columns, source, kind, radius, order, all_resolutions});
  });
  m.def("from_omega", [](const Reals& t, const Reals& omega) {
    return run_of(FrequencySeries{values_of(t), values_of(omega)});
  });
  m.def("from_phase", [](const Reals& t, const Reals& phase) {
    return run_of(PhaseSeries{values_of(t), values_of(phase)});
  });
  m.def("from_positions", [](const Reals& t, const Vectors& first, const Vectors& second) {
    return run_of(Trajectory{{values_of(t), values_of(first)}, {values_of(t), values_of(second)}});
  });
  m.def("from_modes", run_of_modes, WithoutGil());
  nb::class_<HorizonSeries>(m, "Horizon")
      .def("__init__", [](HorizonSeries* self, const Reals& t, const Vectors& centre, const Reals& mass,
                          const Vectors& chi) {
        new (self) HorizonSeries{{values_of(t), values_of(centre)}, values_of(mass), values_of(chi)};
      });
  m.def("from_horizons", run_from_horizons);
}

inline void bind_simulator(nb::module_& m) {
  nb::enum_<EobVariant>(m, "Hamiltonian")
      .value("calibrated", EobVariant::calibrated)
      .value("uncalibrated", EobVariant::uncalibrated)
      .value("3pn", EobVariant::three_pn);
  nb::enum_<Flux>(m, "Flux")
      .value("post-newtonian", Flux::post_newtonian)
      .value("quadrupole", Flux::quadrupole);
  nb::enum_<ReactionForce>(m, "Force")
      .value("harmonic", ReactionForce::harmonic)
      .value("burke-thorne", ReactionForce::burke_thorne)
      .value("quasi-circular", ReactionForce::quasi_circular);
  m.def(
      "simulate",
      [](const std::array<double, 7>& binary, double e, double start, double step, std::optional<double> end,
         std::optional<double> duration, std::optional<double> orbits,
         const std::optional<InitialData>& initial_data, std::optional<WaveKind> waveform, double radius,
         EobVariant hamiltonian, Flux flux, ReactionForce force, double radiation_reaction,
         const std::array<double, 5>& noise, std::uint64_t seed) {
        SimulationOptions options;
        Binary<>::from_mass_ratio(binary[0], binary[3], binary[6]);  // It names an impossible chi1 or chi2.
        options.tilted_binary = TiltedBinary::from_mass_ratio(binary[0], {binary[1], binary[2], binary[3]},
                                                              {binary[4], binary[5], binary[6]});
        options.eccentricity = e;
        options.start = Frequency<>::from_m_omega(start);
        options.step = step;
        if (end) options.end = Frequency<>::from_m_omega(*end);
        options.duration = duration;
        options.orbits = orbits;
        options.initial_data = initial_data;
        options.waveform = waveform;
        options.extraction_radius = radius;
        options.hamiltonian = hamiltonian;
        options.flux = flux;
        options.force = force;
        options.radiation_reaction = radiation_reaction;
        options.noise = {noise[0], noise[1], noise[2], noise[3], noise[4], seed};
        return simulate(options);
      },
      WithoutGil());
}

}  // namespace periastron::python
