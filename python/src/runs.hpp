// Runs: from files, from arrays and from the simulator.
#pragma once

#include <nanobind/stl/array.h>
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
  return arrays;
}

inline void bind_runs(nb::module_& m) {
  nb::enum_<Source>(m, "Source")
      .value("orbit", Source::orbit)
      .value("waveform", Source::waveform)
      .value("both", Source::both);
  nb::enum_<WaveKind>(m, "WaveKind").value("strain", WaveKind::strain).value("psi4", WaveKind::psi4);
  nb::class_<ExcisionData>(m, "ExcisionData", "Initial data of SpEC and SpECTRE, in the run's own unit.")
      .def(nb::init<double, double, double>(), nb::arg("separation"), nb::arg("omega0"), nb::arg("adot0"))
      .def_ro("separation", &ExcisionData::separation)
      .def_ro("omega0", &ExcisionData::omega0)
      .def_ro("adot0", &ExcisionData::adot0)
      .def("__reduce__",
           [](const ExcisionData& data) {
             return nb::make_tuple(nb::type<ExcisionData>(),
                                   nb::make_tuple(data.separation, data.omega0, data.adot0));
           })
      .def("__repr__", [](const ExcisionData& data) {
        return nb::str("ExcisionData(separation={}, omega0={}, adot0={})")
            .format(data.separation, data.omega0, data.adot0);
      });
  nb::class_<PunctureData>(m, "PunctureData", "Initial data of two punctures. p_r is negative inward.")
      .def(nb::init<double, double, double>(), nb::arg("separation"), nb::arg("p_t"), nb::arg("p_r"))
      .def_ro("separation", &PunctureData::separation)
      .def_ro("p_t", &PunctureData::p_t)
      .def_ro("p_r", &PunctureData::p_r)
      .def("__reduce__",
           [](const PunctureData& data) {
             return nb::make_tuple(nb::type<PunctureData>(),
                                   nb::make_tuple(data.separation, data.p_t, data.p_r));
           })
      .def("__repr__", [](const PunctureData& data) {
        return nb::str("PunctureData(separation={}, p_t={}, p_r={})")
            .format(data.separation, data.p_t, data.p_r);
      });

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
      .def("stated",
           [](const Run& run, std::optional<double> mass, std::optional<double> q, std::optional<double> chi1,
              std::optional<double> chi2) { return with_stated_binary(run, {mass, q, chi1, chi2}); });

  m.def("read_run",
        [](const nb::bytes& path, const std::string& format, const std::string& columns, Source source,
           std::optional<WaveKind> kind, std::optional<double> radius, std::optional<int> order) {
          const std::string name = path_of(path);
          const nb::gil_scoped_release released;
          return read_run(name, {format, columns, source, kind, radius, order});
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
      [](const std::array<double, 3>& binary, double e, double start, double step, std::optional<double> end,
         std::optional<double> duration, std::optional<double> orbits,
         const std::optional<InitialData>& initial_data, std::optional<WaveKind> waveform, double radius,
         EobVariant hamiltonian, Flux flux, ReactionForce force, double radiation_reaction,
         const std::array<double, 5>& noise, std::uint64_t seed) {
        SimulationOptions options;
        options.binary = Binary<>::from_mass_ratio(binary[0], binary[1], binary[2]);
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
