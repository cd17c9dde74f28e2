// periastron._core: the library's calls, with no logic of their own. python/periastron gives them their
// manners.
#include <exception>

#include "comparisons.hpp"
#include "expansion.hpp"
#include "measurements.hpp"
#include "runs.hpp"
#include "theory.hpp"

namespace periastron::python {
namespace {

void raise_value_error(const std::exception_ptr& thrown, void* /*payload*/) {
  try {
    std::rethrow_exception(thrown);
  } catch (const InputError& cause) {
    PyErr_SetObject(PyExc_ValueError, text(cause.what()).ptr());
  }
}

}  // namespace
}  // namespace periastron::python

NB_MODULE(_core, m) {  // NOLINT(performance-unnecessary-value-param)
  namespace python = periastron::python;
  nanobind::register_exception_translator(python::raise_value_error);
  m.attr("version") = python::text(periastron::version);
  python::bind_runs(m);
  python::bind_simulator(m);
  python::bind_measurements(m);
  python::bind_eccentricity(m);
  python::bind_self_force(m);
  python::bind_comparisons(m);
  python::bind_survey(m);
  python::bind_theory(m);
  python::bind_expansion(m);
}
