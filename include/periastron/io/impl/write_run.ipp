#pragma once

#include <algorithm>
#include <string>
#include <variant>
#include <vector>

#include "periastron/core/detail/config.hpp"
#include "periastron/io/detail/text/comment_keys.hpp"
#include "periastron/io/detail/text/strings.hpp"
#include "periastron/io/write_run.hpp"

namespace periastron {
namespace detail::io {

/// Spins at other times than the table's are not written.
class SpinColumns {
 public:
  SpinColumns(const std::optional<SpinSeries>& spins, const std::vector<double>& t) {
    if (spins && std::min({spins->t.size(), spins->chi1.size(), spins->chi2.size()}) >= t.size() &&
        std::equal(t.begin(), t.end(), spins->t.begin()))
      spins_ = &*spins;
  }
  const char* end_of_header() const {
    return spins_ != nullptr ? ",chi1x,chi1y,chi1z,chi2x,chi2y,chi2z\n" : "\n";
  }
  void end_row(std::string& text, std::size_t i) const {
    if (spins_ != nullptr) {
      for (const double value : spins_->chi1[i]) append_number(text += ',', value);
      for (const double value : spins_->chi2[i]) append_number(text += ',', value);
    }
    text += '\n';
  }

 private:
  const SpinSeries* spins_ = nullptr;
};

inline void append_table(std::string& text, const Trajectory& trajectory,
                         const std::optional<SpinSeries>& spins) {
  const auto& [a, b] = trajectory;
  if (a.t != b.t || a.position.size() != a.t.size() || b.position.size() != b.t.size()) {
    throw InputError(
        "the two bodies are not given at the same times, so they cannot be written as one table");
  }
  const SpinColumns spin_columns(spins, a.t);
  (text += "t,x1,y1,z1,x2,y2,z2") += spin_columns.end_of_header();
  for (std::size_t i = 0; i < a.t.size(); ++i) {
    append_number(text, a.t[i]);
    for (const double value : a.position[i]) append_number(text += ',', value);
    for (const double value : b.position[i]) append_number(text += ',', value);
    spin_columns.end_row(text, i);
  }
}

inline void append_table(std::string& text, const std::string& name, const std::vector<double>& t,
                         const std::vector<double>& values, bool from_waveform) {
  if (t.size() != values.size()) throw InputError("t and " + name + " differ in length");
  text += "t," + name + (from_waveform ? "22\n" : "\n");
  for (std::size_t i = 0; i < t.size(); ++i) {
    append_number(text, t[i]);
    append_number(text += ',', from_waveform ? 2 * values[i] : values[i]);
    text += '\n';
  }
}

inline void append_table(std::string& text, const WaveModes& modes, WaveKind kind,
                         const std::optional<SpinSeries>& spins) {
  const SpinColumns spin_columns(spins, modes.t);
  std::vector<int> written;
  text += 't';
  for (int m = 2; m >= -2; --m) {
    if (m < 2 && modes.mode(m).empty()) continue;
    if (modes.t.size() != modes.mode(m).size())
      throw InputError("t and the (2," + std::to_string(m) + ") mode differ in length");
    for (const char* part : {",re", ",im"})
      ((text += part) += kind == WaveKind::psi4 ? "_psi4_2" : "_h2") += std::to_string(m);
    written.push_back(m);
  }
  text += spin_columns.end_of_header();
  for (std::size_t i = 0; i < modes.t.size(); ++i) {
    append_number(text, modes.t[i]);
    for (const int m : written) {
      append_number(text += ',', modes.mode(m)[i].real());
      append_number(text += ',', modes.mode(m)[i].imag());
    }
    spin_columns.end_row(text, i);
  }
}

inline void append_comment(std::string& text, const std::string& key, double value) {
  append_number(text += "# " + key + " = ", value);
  text += '\n';
}

inline void append_comments(std::string& text, const ExcisionData& data) {
  append_comment(text, "initial_separation", data.separation);
  append_comment(text, "initial_omega0", data.omega0);
  append_comment(text, "initial_adot0", data.adot0);
}

inline void append_comments(std::string& text, const PunctureData& data) {
  append_comment(text, "initial_separation", data.separation);
  append_comment(text, "initial_p_t", data.p_t);
  append_comment(text, "initial_p_r", data.p_r);
}

}  // namespace detail::io

PERIASTRON_INLINE std::string run_table(const Run& run) {
  std::string text;
  for (const auto& [key, member] : detail::io::comment_keys) {
    if (const auto& value = run.*member) detail::io::append_comment(text, key, *value);
  }
  if (run.initial_data)
    std::visit([&](const auto& data) { detail::io::append_comments(text, data); }, *run.initial_data);
  if (run.from_waveform && run.wave_kind == WaveKind::psi4) text += "# wave_kind = psi4\n";

  if (run.from_waveform && run.modes) {
    detail::io::append_table(text, *run.modes, run.wave_kind, run.spins);
  } else if (const auto* phase = std::get_if<PhaseSeries>(&run.motion)) {
    detail::io::append_table(text, "phase", phase->t, phase->phase, run.from_waveform);
  } else if (const auto* frequency = std::get_if<FrequencySeries>(&run.motion)) {
    detail::io::append_table(text, "omega", frequency->t, frequency->omega, run.from_waveform);
  } else {
    detail::io::append_table(text, std::get<Trajectory>(run.motion), run.spins);
  }
  return text;
}

PERIASTRON_INLINE void write_run(const std::filesystem::path& path, const Run& run) {
  write_file(path, run_table(run));
}

}  // namespace periastron
