#pragma once

#include <optional>
#include <utility>

#include "periastron/core/detail/config.hpp"
#include "periastron/core/errors.hpp"
#include "periastron/measure/stated_binary.hpp"

namespace periastron {

PERIASTRON_INLINE Run with_stated_binary(Run run, const StatedBinary& stated, const std::string& prefix) {
  run.diagnostics = detail::diagnostics_of(run);
  const auto replace = [&](const char* name, std::optional<double>& own, const std::optional<double>& given) {
    if (given && own && *given != *own) {
      run.diagnostics.note(Code::binary_stated,
                           prefix + name + ' ' + detail::to_text(*given, 15) + " replaces the run's own " +
                               detail::to_text(*own) + ".",
                           {{"stated", *given}, {"own", *own}});
    }
    if (given) own = given;
  };
  replace("mass", run.total_mass, stated.total_mass);
  replace("q", run.mass_ratio, stated.mass_ratio);
  replace("chi1", run.chi1, stated.chi1);
  replace("chi2", run.chi2, stated.chi2);

  const auto take_as_zero = [&](const std::string& name, std::optional<double>& chi) {
    if (!chi)
      run.diagnostics.note(Code::binary_assumed, name + " is taken as 0, since nothing states it. Give " +
                                                     prefix + name + " to set it.");
    chi = chi.value_or(0);
  };
  if (run.mass_ratio && (stated.mass_ratio || stated.chi1 || stated.chi2)) {
    take_as_zero("chi1", run.chi1);
    take_as_zero("chi2", run.chi2);
  }
  for (Run& lower : run.lower_resolutions) lower = with_stated_binary(std::move(lower), stated, prefix);
  return detail::rendered(std::move(run));
}

}  // namespace periastron
