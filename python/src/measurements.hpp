// K, the eccentricity and the self-force fits.
#pragma once

#include <sstream>

#include "runs.hpp"

namespace periastron::python {

/// What `measure` and `eccentricity` share.
struct Settings {
  InspiralOptions inspiral;
  FitOptions fit;
};

inline void bind_measurements(nb::module_& m) {
  nb::enum_<Method>(m, "Method").value("inspiral", Method::inspiral).value("window", Method::window);
  nb::class_<Settings>(m, "Settings")
      .def("__init__", [](Settings* self, std::optional<double> from, std::optional<double> to,
                          bool allow_precession, const Diagnostic::Numbers& fit) {
        new (self) Settings{{from, to, allow_precession}, {}};
        for (const auto& [name, value] : fit) set_fit_option(self->fit, name, value);
      });

  nb::class_<Measurement>(m, "Measurement")
      .def_prop_ro("status", [](const Measurement& result) { return text(to_string(result.status)); })
      .def_prop_ro("diagnostics", [](const Measurement& result) { return tuples_of(result.diagnostics); })
      .def("table", [](const Measurement& result) { return columns_of(measurement_table(result)); })
      .def("write", [](const Measurement& result, const nb::bytes& path) {
        write_file(path_of(path), measurement_csv({result}));
      });
  m.def("read_measurements", [](const nb::bytes& path) { return read_measurements(path_of(path)); });
  m.def("parse_measurements", [](const std::vector<std::vector<std::string>>& rows) {
    std::stringstream stream;
    for (const std::vector<std::string>& row : rows) stream << csv_row(row);
    return read_measurements(stream, "the pickled result");
  });

  nb::class_<Analysis>(m, "Analysis")
      .def_prop_ro("measurement", [](const Analysis& analysis) { return analysis.measurement; })
      .def("resolutions",
           [](const Analysis& analysis, const Reals& at) {
             return columns_of(convergence_table(report_resolutions(analysis, frequencies_at(at))));
           })
      .def("samples", [](const Analysis& analysis) { return columns_of(sample_table(analysis)); });
  m.def(
      "analyse",
      [](const Run& run, Method method, const Reals& at, const Settings& settings) {
        return analyse(run, {method, frequencies_at(at), settings.inspiral, settings.fit});
      },
      WithoutGil());
  m.def(
      "report",
      [](const Analysis& analysis, const Reals& at) { return report(analysis, frequencies_at(at)); },
      WithoutGil());
  m.def(
      "report_together",
      [](const std::vector<Analysis>& analyses, const Reals& at) {
        return report_together(analyses, frequencies_at(at));
      },
      WithoutGil());
  m.def("stored_analysis", stored_analysis);
  m.def(
      "report_by_binary",
      [](const std::vector<Analysis>& analyses, const Reals& at) {
        return report_by_binary(analyses, frequencies_at(at));
      },
      WithoutGil());
}

inline void bind_eccentricity(nb::module_& m) {
  m.def("eccentricity",
        [](const Run& run, const Reals& times, const Reals& at, const Settings& settings,
           const std::optional<InitialData>& initial_data, double target_e, double target_anomaly) {
          const EccentricityOptions options{{},
                                            {},
                                            settings.inspiral,
                                            {},
                                            initial_data,
                                            {target_e, target_anomaly},
                                            settings.fit,
                                            values_of(times),
                                            frequencies_at(at)};
          const EccentricityResult result = [&] {
            const nb::gil_scoped_release released;
            return measure_eccentricity(run, options);
          }();
          ResultTable samples{{{"t"}, {"oscillation"}, {"residual"}, {"weight"}}};
          for (const InspiralSample& sample : result.samples)
            samples.rows.push_back(
                {sample.t * result.total_mass, sample.oscillation, sample.residual, sample.weight});
          return nb::make_tuple(columns_of(eccentricity_table(result)), tuples_of(result.diagnostics),
                                result.next, text(to_string(result.source)), columns_of(samples));
        });
}

inline nb::dict fitted_curves(const std::vector<SelfForceCurve>& curves, const Reals& at,
                              const SelfForceOptions& options) {
  SelfForceFit fit = fit_self_force(curves, options);
  std::vector<std::string> warnings;
  for (const SelfForceCurve& curve : curves) {
    for (const std::string& note : curve.notes) fit.notes.push_back(curve.name + ": " + note);
    warnings.insert(warnings.end(), curve.warnings.begin(), curve.warnings.end());
  }
  nb::dict fields;
  fields["status"] = text(to_string(fit.status));
  fields["reason"] = text(fit.reason);
  fields["notes"] = texts(fit.notes);
  fields["warnings"] = texts(warnings);
  fields["misfit"] = fit.misfit;
  fields["data"] = columns_of(self_force_table(curves));
  if (!fit.fitted) return fields;
  const RationalW1<>& curve = fit.fitted->curve;
  fields["fit"] = columns_of(self_force_table(
      "", *fit.fitted,
      at.size() > 0 ? frequencies_at(at) : round_frequencies(curve.m_omega_min, curve.m_omega_max)));
  fields["coefficients"] = std::array{curve.c1, curve.c2, curve.c3};
  fields["covariance"] = fit.fitted->covariance;
  return fields;
}

inline void bind_self_force(nb::module_& m) {
  nb::enum_<SelfForceWeights>(m, "Weights")
      .value("automatic", SelfForceWeights::automatic)
      .value("equal", SelfForceWeights::equal)
      .value("error", SelfForceWeights::by_error);
  m.def("self_force",
        [](const std::vector<Measurement>& runs, const Reals& at, SelfForceWeights weights, bool pool_spins) {
          return fitted_curves(self_force_curves(runs), at, {weights, pool_spins});
        });
  m.def("table_one_self_force", [](double chi, const Reals& at) {
    std::vector<SelfForceCurve> curves;
    for (const TableRow& row : table_one_self_force_rows(chi)) curves.push_back(self_force_curve(row));
    return fitted_curves(curves, at, {});
  });
}

}  // namespace periastron::python
