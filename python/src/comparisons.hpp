// Results against models and against each other, and surveys.
#pragma once

#include "measurements.hpp"

namespace periastron::python {

/// `function(m_omega, q, chi1, chi2, *parameters)`. It is called with the GIL held, and what it raises is
/// passed on.
inline KFamily family_of(const nb::object& function) {
  return [function](const Frequency<>& frequency, const Binary<>& binary,
                    const std::vector<double>& parameters) {
    return nb::cast<double>(function(frequency.m_omega(), binary.mass_ratio(), binary.chi1(), binary.chi2(),
                                     *nb::cast(parameters)));
  };
}

/// A name with None is one of the library's models.
using Models = std::vector<std::pair<std::string, nb::object>>;

inline NamedModel named_model_of(const std::string& name, const nb::object& function) {
  if (function.is_none()) return named_model(model_from_string(name));
  return ModelTable{name, {}, family_of(function)}.model();
}

inline nb::tuple table_and_diagnostics(const ResultTable& table) {
  return nb::make_tuple(columns_of(table), tuples_of(table.diagnostics));
}

inline void bind_comparisons(nb::module_& m) {
  m.def("compare", [](const Measurement& result, const Models& models) {
    std::vector<Comparison> comparisons;
    for (const auto& [name, function] : models)
      comparisons.push_back(function.is_none() ? compare(result, model_from_string(name))
                                               : compare(result, named_model_of(name, function)));
    return table_and_diagnostics(compared_table(result, comparisons));
  });
  m.def("covariance", [](const Measurement& result) {
    const Covariance found = covariance(result);
    return std::pair(found.total, found.shared);
  });
  m.def("table_one_measurements", [] { return as_measurements(table_one()); });
  m.def("rank", [](const Models& models, const std::vector<Measurement>& runs) {
    std::vector<NamedModel> named;
    for (const auto& [name, function] : models) named.push_back(named_model_of(name, function));
    return table_and_diagnostics(ranking_table(rank(named, runs)));
  });
  m.def("fit", [](const nb::object& function, const std::vector<Measurement>& runs, const Reals& start) {
    const ModelFit fit = fit_model(family_of(function), runs, values_of(start));
    return nb::make_tuple(text(to_string(fit.status)), text(fit.reason), fit.parameters, fit.errors,
                          fit.covariance, fit.chi_squared, fit.degrees_of_freedom,
                          tuples_of(fit.diagnostics));
  });
  m.def("difference", [](const Analysis& first, const Analysis& second, const Reals& at) {
    return table_and_diagnostics(difference_table(difference(first, second, frequencies_at(at))));
  });
}

inline std::optional<Frequency<>> frequency_at(std::optional<double> m_omega) {
  return m_omega ? std::optional(Frequency<>::from_m_omega(*m_omega)) : std::nullopt;
}

inline void bind_survey(nb::module_& m) {
  nb::class_<SurveyFile>(m, "SurveyFile")
      .def("__init__", [](SurveyFile* self, const nb::bytes& path) { new (self) SurveyFile(path_of(path)); })
      .def("has", [](const SurveyFile& file, const nb::bytes& name,
                     std::optional<double> at) { return file.has(path_of(name), frequency_at(at)); })
      .def("add",
           [](SurveyFile& file, const nb::bytes& name, SurveyRow row) {
             row.run = path_of(name);
             file.add(row);
           })
      .def("finish", [](SurveyFile& file) { return columns_of(survey_table(file.finish())); });
  nb::class_<SurveyRow>(m, "SurveyRow").def("__init__", [](SurveyRow* self, const std::string& reason) {
    new (self) SurveyRow{"", Status::unreadable, reason};
  });
  m.def(
      "survey_run",
      [](const Run& run, std::optional<double> at, const Settings& settings) {
        return survey_run(run, {frequency_at(at), settings.inspiral, settings.fit});
      },
      WithoutGil());
}

}  // namespace periastron::python
