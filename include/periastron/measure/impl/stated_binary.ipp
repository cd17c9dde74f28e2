#pragma once

#include <optional>
#include <utility>

#include "periastron/core/detail/config.hpp"
#include "periastron/core/errors.hpp"
#include "periastron/measure/stated_binary.hpp"

namespace periastron {

namespace detail {

/// The stated total mass in the unit of the run's times. Nothing if it cannot replace the run's own.
inline std::optional<double> stated_total_mass(Run& run, const StatedBinary& stated) {
  if (stated.total_mass || !stated.physical_mass) return stated.total_mass;
  const double seconds = stated.physical_mass->seconds();
  for (Run& wave : run.waveforms) {
    if (is_clock_unit(wave.time_unit)) wave.total_mass = seconds / seconds_in(wave.time_unit).value_or(1);
  }
  if (!run.total_mass && run.time_unit == TimeUnit::unstated) {
    run.diagnostics.note(Code::binary_stated,
                         "The mass is in solar masses, so the times are taken as seconds.");
    run.time_unit = TimeUnit::second;
  }
  if (const auto unit = seconds_in(run.time_unit); unit && (!run.total_mass || is_clock_unit(run.time_unit)))
    return seconds / *unit;
  run.diagnostics.note(Code::binary_stated,
                       "The run has its own unit of time and mass, so solar masses serve only for hertz.");
  return !run.total_mass && run.time_unit == TimeUnit::total_mass ? std::optional(1.0) : std::nullopt;
}

}  // namespace detail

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
  replace("mass", run.total_mass, detail::stated_total_mass(run, stated));
  if (stated.total_mass && (run.from_waveform || run.waveforms.empty()))
    run.diagnostics.revise(Code::time_unit_unknown, Severity::note, "The stated mass settles that.");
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
