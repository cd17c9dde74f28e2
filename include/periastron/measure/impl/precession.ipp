#pragma once

#include <variant>
#include <vector>

#include "periastron/core/detail/config.hpp"
#include "periastron/measure/detail/precession/axes.hpp"
#include "periastron/measure/detail/precession/imprint.hpp"
#include "periastron/measure/detail/precession/spins.hpp"
#include "periastron/measure/precession.hpp"

namespace periastron {

PERIASTRON_INLINE Inspiral follow_precession(const Run& run, Inspiral inspiral) {
  using namespace detail::precession;
  if (inspiral.status != Status::ok || !inspiral.plane.empty()) return inspiral;
  detail::require_series("the inspiral", inspiral.frequency.t, inspiral.frequency.omega);
  detail::require_series("the inspiral's phase", inspiral.frequency.t, inspiral.phase);
  if (inspiral.phase.size() < 2) throw InputError("the inspiral has fewer than two samples");
  inspiral.is_precessing = true;
  // The sidebands are modelled for aligned spins. In GT0468 and in NRSur7dq2 the amplitude only blunts the
  // fit.
  inspiral.log_mode.clear();
  inspiral.diagnostics = detail::diagnostics_of(inspiral);

  std::vector<Vector3> axes;
  Lean lean = lean_of_orbit;
  if (const auto* trajectory = std::get_if<Trajectory>(&run.motion)) {
    axes = orbit_axes(*trajectory, inspiral);
  } else if (run.from_waveform && run.modes && detail::checks::has_side_modes(*run.modes)) {
    detail::checks::require_modes(*run.modes);
    axes = wave_axes(*run.modes, inspiral);
    lean = run.wave_kind == WaveKind::psi4 ? lean_of_psi4 : lean_of_strain;
  }
  const SpinSeries* spins =
      axes.empty() ? nullptr : spins_in_time(run, inspiral, nodes_before_plunge(inspiral));
  inspiral.plane = follow_plane(inspiral, axes, lean, spins);
  take_off_lean(inspiral, lean);
  settle_spins(inspiral, run);
  const bool is_lone = run.from_waveform && axes.empty() && !(run.modes && !run.modes->mode(-2).empty());
  inspiral.spin_imprint = spin_imprint(inspiral, run.mass_ratio, is_lone);
  return detail::rendered(std::move(inspiral));
}

}  // namespace periastron
