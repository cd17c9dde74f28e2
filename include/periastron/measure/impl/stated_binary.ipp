#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "periastron/core/detail/config.hpp"
#include "periastron/core/detail/vectors.hpp"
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

namespace detail {

/// The part of a stated spin that lies along the axis.
inline std::optional<double> stated_along_axis(const std::optional<double>& chi,
                                               const std::optional<Vector3>& spin, const std::string& prefix,
                                               char body) {
  if (!spin) return chi;
  const std::string name = prefix + "spin" + body;
  if (chi)
    throw InputError(prefix + "chi" + body + " and " + name + " state the same spin: give one of them");
  if (!(length(*spin) <= 1 + 1e-12)) throw_domain_error(("|" + name + "|").c_str(), length(*spin), "0 to 1");
  return (*spin)[2];
}

/// For a run whose chi1 and chi2 are the stated ones already.
inline void state_spin_vectors(Run& run, const StatedBinary& stated, const std::string& prefix) {
  const bool has_vector = stated.spin1 || stated.spin2;
  if (run.spins && (has_vector || stated.chi1 || stated.chi2)) {
    run.diagnostics.note(Code::binary_stated,
                         has_vector ? "The stated spins replace the run's spins in time."
                                    : "If the run precesses, its rows keep its spins in time. Give " +
                                          prefix + "spin1 and " + prefix + "spin2 to replace those.");
  }
  if (has_vector) {
    run.spins.reset();
    for (Run& wave : run.waveforms) wave.spins.reset();
  }
  if (!has_vector && !run.spin_vectors) return;
  const auto vector = [](const std::optional<Vector3>& given, Vector3 own,
                         const std::optional<double>& along) {
    if (given) return *given;
    const double z = along.value_or(own[2]), across = std::hypot(own[0], own[1]),
                 room = std::sqrt(std::max(0.0, 1 - z * z));
    own = scaled(own, across > room ? room / across : 1);
    return Vector3{own[0], own[1], z};
  };
  const SpinVectors own = run.spin_vectors.value_or(SpinVectors{});
  const auto& [chi1, chi2] = run.spin_vectors.emplace(
      SpinVectors{vector(stated.spin1, own.chi1, run.chi1), vector(stated.spin2, own.chi2, run.chi2)});
  if (!has_vector || !run.mass_ratio) return;
  const double q = *run.mass_ratio;
  run.in_plane_spin = std::abs(q * q * in_plane(chi1) + in_plane(chi2)) / ((1 + q) * (1 + q));
}

inline void state_stars(Run& run, const Stars& stars) {
  stars.star1.require_valid();
  stars.star2.require_valid();
  if (!stars.any()) return;
  run.stars = stars;
  if (run.diagnostics.find(Code::neutron_star) == nullptr)
    run.diagnostics.warn(Code::neutron_star, neutron_star_warning);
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
  replace("chi1", run.chi1, detail::stated_along_axis(stated.chi1, stated.spin1, prefix, '1'));
  replace("chi2", run.chi2, detail::stated_along_axis(stated.chi2, stated.spin2, prefix, '2'));

  const auto take_as_zero = [&](const std::string& name, std::optional<double>& chi) {
    if (!chi)
      run.diagnostics.note(Code::binary_assumed, name + " is taken as 0, since nothing states it. Give " +
                                                     prefix + name + " to set it.");
    chi = chi.value_or(0);
  };
  if (run.mass_ratio && (stated.mass_ratio || stated.chi1 || stated.chi2 || stated.spin1 || stated.spin2)) {
    take_as_zero("chi1", run.chi1);
    take_as_zero("chi2", run.chi2);
  }
  detail::state_spin_vectors(run, stated, prefix);
  detail::state_stars(run, stated.stars);
  for (Run& lower : run.lower_resolutions) lower = with_stated_binary(std::move(lower), stated, prefix);
  return detail::rendered(std::move(run));
}

}  // namespace periastron
