/// @file
/// The stable code of every note and warning. docs/checks.md says what each means, and what to do about it.
#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <string_view>

/// @cond
// One line for each code, so that the enumerators and their names cannot fall out of step. A name is never
// changed, since users store it.
// clang-format off
#define PERIASTRON_CODES(X) \
  X(uncoded) \
  /* Files. */ \
  X(read) \
  X(not_read) \
  X(unreadable_part) \
  X(rows_left_out) \
  X(rows_reordered) \
  X(rounded_values) \
  X(wave_taken_as) \
  X(wave_declared_otherwise) \
  X(metadata_not_used) \
  X(metadata_disagree) \
  X(time_unit_unknown) \
  X(deprecated_run) \
  X(hybrid_waveform) \
  /* The binary. */ \
  X(binary_read) \
  X(binary_stated) \
  X(binary_assumed) \
  X(bodies_exchanged) \
  X(mass_assumed) \
  X(mass_confirmed) \
  X(mass_not_steady) \
  X(neutron_star) \
  /* The signal. */ \
  X(span) \
  X(absurd_samples) \
  X(padding) \
  X(sampling) \
  X(frame) \
  X(plane_moves) \
  X(spins_against_plane) \
  X(clock_jump) \
  X(phase_jump) \
  X(radius_unknown) \
  X(radius_finite) \
  X(radius_estimated) \
  X(wave_is_other_kind) \
  X(wave_at_other_radius) \
  X(wave_filtered) \
  /* The checks. */ \
  X(chirp_against_mass) \
  X(kepler_against_mass) \
  X(speeds_against_q) \
  X(no_chirp) \
  X(lone_mode_tilted) \
  X(K_against_theory) \
  X(K_ambiguous) \
  /* The fits and their corrections. */ \
  X(fit) \
  X(range) \
  X(segments) \
  X(sidebands_disturbed) \
  X(kicked_oscillation) \
  X(no_circular_limit) \
  X(not_corrected) \
  /* Several signals and runs. */ \
  X(signal_not_used) \
  X(signal_replaced) \
  X(sources_disagree) \
  X(resolutions) \
  X(one_resolution) \
  X(unfinished_resolution) \
  X(extrapolation) \
  X(one_extrapolation) \
  X(run_left_out) \
  X(combined) \
  X(runs_scatter) \
  X(not_combined) \
  X(poor_fit) \
  X(binaries_differ) \
  X(stored_without_gauge) \
  /* The eccentricity and the next initial data. */ \
  X(moment) \
  X(anomaly_undetermined) \
  X(e_gw) \
  X(no_e_gw) \
  X(next_data) \
  X(no_next_data) \
  X(next_data_from_wave) \
  X(initial_data_reversed) \
  X(simulated_coordinates) \
  /* Models. */ \
  X(model_extrapolates) \
  X(model_not_compared)
// clang-format on
/// @endcond

namespace periastron {

/// What a Diagnostic is about. `uncoded` is a sentence that a user put into `notes` or `warnings`, or one
/// that was stored without a code.
enum class Code {
/// @cond
#define PERIASTRON_ENUMERATOR(name) name,
  PERIASTRON_CODES(PERIASTRON_ENUMERATOR)
#undef PERIASTRON_ENUMERATOR
  /// @endcond
};

/// @cond
namespace detail {
#define PERIASTRON_NAME(name) std::string_view(#name),
inline constexpr std::array code_names = {PERIASTRON_CODES(PERIASTRON_NAME)};
#undef PERIASTRON_NAME
}  // namespace detail
/// @endcond

/// The enumerator's name, as in the column `warning_codes`.
constexpr std::string_view to_string(Code code) { return detail::code_names[static_cast<std::size_t>(code)]; }

/// The code of that name, if there is one.
constexpr std::optional<Code> code_from_string(std::string_view name) {
  for (std::size_t i = 0; i < detail::code_names.size(); ++i) {
    if (detail::code_names[i] == name) return static_cast<Code>(i);
  }
  return std::nullopt;
}

}  // namespace periastron

#undef PERIASTRON_CODES
