// A Run as plain Python objects, and back, for pickle and copy. Each member is stored by its name, so that a
// pickle still opens when a later release has more.
#pragma once

#include <type_traits>
#include <variant>

#include "convert.hpp"

namespace periastron::python {

// clang-format off
#define PERIASTRON_MEMBER(name) visit(#name, value.name)
template <class Visit> void members(Track& value, const Visit& visit) { PERIASTRON_MEMBER(t), PERIASTRON_MEMBER(position); }
template <class Visit> void members(Trajectory& value, const Visit& visit) { PERIASTRON_MEMBER(body1), PERIASTRON_MEMBER(body2); }
template <class Visit> void members(PhaseSeries& value, const Visit& visit) { PERIASTRON_MEMBER(t), PERIASTRON_MEMBER(phase); }
template <class Visit> void members(FrequencySeries& value, const Visit& visit) { PERIASTRON_MEMBER(t), PERIASTRON_MEMBER(omega); }
template <class Visit> void members(WaveModes& value, const Visit& visit) { PERIASTRON_MEMBER(t), PERIASTRON_MEMBER(by_m); }
template <class Visit> void members(SpinVectors& value, const Visit& visit) { PERIASTRON_MEMBER(chi1), PERIASTRON_MEMBER(chi2); }
template <class Visit> void members(Star& value, const Visit& visit) { PERIASTRON_MEMBER(lambda), PERIASTRON_MEMBER(quadrupole), PERIASTRON_MEMBER(m_omega_f); }
template <class Visit> void members(Stars& value, const Visit& visit) { PERIASTRON_MEMBER(star1), PERIASTRON_MEMBER(star2), PERIASTRON_MEMBER(has_unstated); }
// clang-format on

template <class Visit>
void members(SpinSeries& value, const Visit& visit) {
  PERIASTRON_MEMBER(t), PERIASTRON_MEMBER(chi1), PERIASTRON_MEMBER(chi2);
}

template <class Visit>
void members(Diagnostic& value, const Visit& visit) {
  PERIASTRON_MEMBER(code), PERIASTRON_MEMBER(severity), PERIASTRON_MEMBER(text), PERIASTRON_MEMBER(numbers),
      PERIASTRON_MEMBER(advice), PERIASTRON_MEMBER(subject);
}

template <class Visit>
void members(Run& value, const Visit& visit) {
  PERIASTRON_MEMBER(name), PERIASTRON_MEMBER(motion), PERIASTRON_MEMBER(from_waveform),
      PERIASTRON_MEMBER(total_mass), PERIASTRON_MEMBER(mass_ratio), PERIASTRON_MEMBER(chi1),
      PERIASTRON_MEMBER(chi2), PERIASTRON_MEMBER(in_plane_spin), PERIASTRON_MEMBER(relaxation_time),
      PERIASTRON_MEMBER(notes), PERIASTRON_MEMBER(warnings), PERIASTRON_MEMBER(wave_kind),
      PERIASTRON_MEMBER(extraction_radius), PERIASTRON_MEMBER(modes), PERIASTRON_MEMBER(reference_time),
      PERIASTRON_MEMBER(initial_data), PERIASTRON_MEMBER(waveforms), PERIASTRON_MEMBER(lower_resolutions),
      PERIASTRON_MEMBER(diagnostics), PERIASTRON_MEMBER(spins), PERIASTRON_MEMBER(spin_vectors),
      PERIASTRON_MEMBER(extrapolation_order), PERIASTRON_MEMBER(resolution),
      PERIASTRON_MEMBER(is_at_finite_radius), PERIASTRON_MEMBER(time_unit), PERIASTRON_MEMBER(code),
      PERIASTRON_MEMBER(stars);
}
#undef PERIASTRON_MEMBER

template <class T, class... Types>
constexpr bool is_one_of = (std::is_same_v<T, Types> || ...);
template <class T>
constexpr bool has_members = is_one_of<T, Track, Trajectory, PhaseSeries, FrequencySeries, WaveModes,
                                       SpinSeries, SpinVectors, Star, Stars, Diagnostic, Run>;
template <class T>
constexpr bool is_optional =
    is_one_of<T, std::optional<WaveModes>, std::optional<SpinSeries>, std::optional<SpinVectors>>;
template <class T>
constexpr bool is_list = is_one_of<T, std::vector<Run>, std::vector<std::string>>;

template <class T>
nb::object state_of(T& value) {
  if constexpr (has_members<T>) {
    nb::dict state;
    members(value, [&](const char* name, auto& member) { state[name] = state_of(member); });
    return std::move(state);
  } else if constexpr (is_list<T> || std::is_same_v<T, Diagnostics>) {
    nb::list state;
    for (auto element : value) state.append(state_of(element));
    return std::move(state);
  } else if constexpr (is_optional<T>) {
    return value ? state_of(*value) : nb::none();
  } else if constexpr (std::is_same_v<T, decltype(Run::motion)>) {
    return nb::make_tuple(value.index(), std::visit([](auto& form) { return state_of(form); }, value));
  } else if constexpr (std::is_same_v<T, std::string>) {
    return nb::bytes(value.data(), value.size());  // A name from a file may be in any encoding.
  } else if constexpr (is_one_of<T, Code, Severity, WaveKind>) {
    return text(to_string(value));
  } else if constexpr (is_one_of<T, TimeUnit, SimulationCode>) {
    return nb::int_(static_cast<int>(value));
  } else {
    return nb::cast(value, nb::rv_policy::copy);
  }
}

template <class T>
void restore(T& value, nb::handle state) {
  if constexpr (has_members<T>) {
    members(value, [&](const char* name, auto& member) {
      if (nb::cast<nb::dict>(state).contains(name)) restore(member, state[name]);
    });
  } else if constexpr (is_list<T>) {
    for (const nb::handle element : state) restore(value.emplace_back(), element);
  } else if constexpr (std::is_same_v<T, Diagnostics>) {
    for (const nb::handle element : state) {
      Diagnostic diagnostic;
      restore(diagnostic, element);
      value.add(diagnostic);
    }
  } else if constexpr (is_optional<T>) {
    if (!state.is_none()) restore(value.emplace(), state);
  } else if constexpr (std::is_same_v<T, decltype(Run::motion)>) {
    const int form = nb::cast<int>(state[0]);
    value = form == 0 ? T(Trajectory()) : form == 1 ? T(PhaseSeries()) : T(FrequencySeries());
    std::visit([&](auto& series) { restore(series, state[1]); }, value);
  } else if constexpr (std::is_same_v<T, std::string>) {
    value = path_of(nb::cast<nb::bytes>(state));
  } else if constexpr (std::is_same_v<T, Code>) {
    value = code_from_string(nb::cast<std::string>(state)).value_or(Code::uncoded);
  } else if constexpr (is_one_of<T, Severity, WaveKind>) {
    value = nb::cast<std::string>(state) == to_string(T{1}) ? T{1} : T{0};  // Each has two values.
  } else if constexpr (is_one_of<T, TimeUnit, SimulationCode>) {
    value = static_cast<T>(nb::cast<int>(state));
  } else {
    value = nb::cast<T>(state);
  }
}

}  // namespace periastron::python
