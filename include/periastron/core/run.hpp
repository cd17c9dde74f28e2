/// @file
/// One simulation in memory: what a reader or the simulator gives, and what a measurement takes.
#pragma once

#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "periastron/core/detail/decomposition.hpp"
#include "periastron/core/diagnostic.hpp"
#include "periastron/core/initial_data.hpp"
#include "periastron/core/star.hpp"
#include "periastron/core/time_series.hpp"
#include "periastron/core/units.hpp"

namespace periastron {

/// What K is read from.
enum class Source {
  orbit,     ///< The bodies' coordinates.
  waveform,  ///< The (2,2) mode of the wave.
  both,      ///< Each of the two that the run has.
};

/// Which quantity a waveform is.
enum class WaveKind {
  strain,  ///< h.
  psi4,    ///< The Weyl scalar Psi4, the strain's second derivative in time.
};

/// Both bodies' dimensionless spins at one moment, with z along the orbit's axis.
struct SpinVectors {
  Vector3 chi1 = {};  ///< Body 1's.
  Vector3 chi2 = {};  ///< Body 2's.
};

/// What a user states of a binary, in place of what its run says. The members are those of Run.
struct StatedBinary {
  std::optional<double> total_mass = {};  ///< In the run's own unit.
  std::optional<double> mass_ratio = {};  ///< q = m1/m2.
  std::optional<double> chi1 = {};        ///< Along the orbital angular momentum.
  std::optional<double> chi2 = {};        ///< Along the orbital angular momentum.
  /// The total mass in solar masses, in place of `total_mass`. It is converted to the run's `time_unit`,
  /// which is taken as the second if the run states neither that nor a mass.
  std::optional<Mass> physical_mass = {};
  /// Body 1's spin as a vector, in place of `chi1`. See Run::spin_vectors.
  std::optional<Vector3> spin1 = {};
  std::optional<Vector3> spin2 = {};  ///< Body 2's.
  Stars stars = {};                   ///< If either is a neutron star.
};

/// One simulation. Times, lengths and masses share one unit, with G = c = 1. Only `motion` is required.
struct Run {
  std::string name;  ///< For messages and results.
  /// The orbit, in any one of its forms.
  std::variant<Trajectory, PhaseSeries, FrequencySeries> motion;
  /// True if `motion` is half the phase or frequency of a (2,2) waveform.
  bool from_waveform = false;

  /// The sum of the Christodoulou masses. Taken as 1, with a note, where it is unknown.
  std::optional<double> total_mass;
  /// q = m1/m2, which may be below 1.
  std::optional<double> mass_ratio;
  std::optional<double> chi1;  ///< Body 1's dimensionless spin, along the orbital angular momentum.
  std::optional<double> chi2;  ///< Body 2's.
  /// The size of (S1 + S2)/m^2 within the orbital plane, where the spin vectors are known.
  std::optional<double> in_plane_spin;
  /// The time by which junk radiation has gone, where the run's own files state it.
  std::optional<double> relaxation_time;

  /// What was assumed, repaired or left out in making this run, one sentence each.
  std::vector<std::string> notes;
  /// What may make a result from this run wrong, one sentence each.
  std::vector<std::string> warnings = {};

  /// If `from_waveform`: of which quantity.
  WaveKind wave_kind = WaveKind::strain;
  /// If `from_waveform`: where it was extracted. Infinite if it was extrapolated. Where it is unknown, a
  /// strain is taken to be at infinity, and Psi4's is estimated from its sidebands.
  std::optional<double> extraction_radius = {};
  /// If `from_waveform`: the complex modes that `motion` was made from, where they are at hand.
  std::optional<WaveModes> modes = {};

  /// The time at which the run's own files state its masses, spins and eccentricity.
  std::optional<double> reference_time = {};
  /// What the simulation was started from, where its files say.
  std::optional<InitialData> initial_data = {};

  /// Further readings of the same simulation, each `from_waveform`: the wave beside an orbit, and the wave at
  /// further radii or orders of extrapolation. They share this run's binary, and its total mass unless they
  /// have one of their own.
  std::vector<Run> waveforms = {};
  /// The same simulation at lower resolutions, the next highest first.
  std::vector<Run> lower_resolutions = {};
  /// What `notes` and `warnings` are rendered from. A sentence that you add to those is kept, as
  /// Code::uncoded.
  Diagnostics diagnostics = {};
  /// The two spin vectors in time, where the run has them.
  std::optional<SpinSeries> spins = {};
  /// If `from_waveform`: the order N of its extrapolation to infinity, where that is known.
  std::optional<int> extrapolation_order = {};
  /// The name of this resolution, such as "Lev3", if its files give one.
  std::string resolution = {};
  /// If `from_waveform` and there is no `extraction_radius`: whether that radius is known to be finite.
  bool is_at_finite_radius = false;
  /// The unit of its times, where a header or the user names one.
  TimeUnit time_unit = TimeUnit::unstated;
  /// The code that wrote it, where its files' names show that.
  SimulationCode code = SimulationCode::unknown;
  /// The spins at `reference_time`, or else at the first time of the data. A precessing run without `spins`
  /// has them evolved from these.
  std::optional<SpinVectors> spin_vectors = {};
  /// If either body is a neutron star. The checks and the models allow for that, and the corrections do not.
  Stars stars = {};
};

}  // namespace periastron

/// @cond
PERIASTRON_DECOMPOSES_INTO(periastron::StatedBinary, &periastron::StatedBinary::total_mass,
                           &periastron::StatedBinary::mass_ratio, &periastron::StatedBinary::chi1,
                           &periastron::StatedBinary::chi2);
/// @endcond
