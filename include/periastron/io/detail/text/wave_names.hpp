// What the name of a file, a dataset or a column says of a waveform: its mode, its radius and its kind.
// All text here is in lower case.
#pragma once

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <optional>
#include <string>
#include <string_view>

#include "periastron/core/run.hpp"
#include "periastron/io/detail/text/plain_number.hpp"

namespace periastron::detail::io {

struct Mode {
  int l = 2;
  int m = 2;
  bool spelled_out = false;  ///< As l2_m2, which can mean nothing else. A bare h32 might be a grid spacing.

  bool is_dominant() const { return l == 2 && std::abs(m) == 2; }
  std::string text() const { return '(' + std::to_string(l) + ',' + std::to_string(m) + ')'; }
};

inline bool starts_word(std::string_view text, std::size_t at) { return at == 0 || !is_letter(text[at - 1]); }

/// Passes over `word` if it stands at the front.
inline bool take_word(std::string_view& text, std::string_view word) {
  if (!starts_with(text, word)) return false;
  text.remove_prefix(word.size());
  return true;
}

inline bool take_integer(std::string_view& text, int& value) {
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error == std::errc()) text.remove_prefix(static_cast<std::size_t>(end - text.data()));
  return error == std::errc();
}

/// l2_m-2, l2m2 or l2,m2; or the l2 of l2-r0100, a file with every m.
inline std::optional<Mode> take_spelled_mode(std::string_view& text) {
  Mode mode{0, 0, true};
  if (!take_word(text, "l") || !take_integer(text, mode.l) || mode.l < 0 || mode.l > 32) return std::nullopt;
  mode.m = mode.l;
  if (matches_any(text, "-r0*|-r1*|-r2*|-rinf*")) return mode;
  if (matches_any(text, "_m*|,m*|-m*|.m*")) text.remove_prefix(1);
  if (!take_word(text, "m")) return std::nullopt;
  const bool negative = take_word(text, "m") || take_word(text, "n");
  if (!take_integer(text, mode.m) || mode.m < -mode.l || mode.m > mode.l) return std::nullopt;
  if (negative) mode.m = -mode.m;
  return mode;
}

/// 22, 2-1, 2_2 or 2,2.
inline std::optional<Mode> take_two_digits(std::string_view& text) {
  if (text.empty() || text[0] < '2' || text[0] > '8') return std::nullopt;
  Mode mode{text[0] - '0'};
  text.remove_prefix(matches_any(text, "?_*|?,*") ? 2 : 1);
  const std::size_t length = text.size();
  if (!take_integer(text, mode.m) || mode.m < -mode.l || mode.m > mode.l) return std::nullopt;
  return length - text.size() == (mode.m < 0 ? 2U : 1U) ? std::optional(mode) : std::nullopt;
}

/// The mode that the text names, which is removed from it.
inline std::optional<Mode> take_mode(std::string& text) {
  for (const bool spelled : {true, false}) {
    for (std::size_t at = 0; at < text.size(); ++at) {
      const std::string_view before = std::string_view(text).substr(0, at);
      std::string_view rest = std::string_view(text).substr(at);
      const auto mode = spelled ? take_spelled_mode(rest) : take_two_digits(rest);
      if (!mode) continue;
      const char* const labels =
          "*(|*(l,m)|*psi4|*psi4_|*strain_|*mode|*mode_|*integral_|h|h_|*_h|*_h_|*(h|*(h_|*rh|*rh_|*eh|*eh_|*"
          "mh|*mh_";
      if (spelled ? !starts_word(text, at) && !matches_any(before, "*y|*h") : !matches_any(before, labels))
        continue;
      text.erase(at, text.size() - at - rest.size());
      return mode;
    }
  }
  return std::nullopt;
}

/// The radius in r100.00, r00400 or rinf, which is removed from the text. Below 10, r3 is a count.
inline std::optional<double> take_radius(std::string& text) {
  for (std::size_t at = text.find('r'); at != npos; at = text.find('r', at + 1)) {
    if (!starts_word(text, at)) continue;
    std::string_view rest = std::string_view(text).substr(at + 1);
    take_word(rest, "adius");
    double radius = 0;
    const char* const end = plain_number(rest.data(), rest.data() + rest.size(), radius);
    if (end == nullptr || !(radius >= 10)) continue;
    const auto length = static_cast<std::size_t>(end - text.data()) - at;
    text.erase(at, end[-1] == '.' ? length - 1 : length);
    return radius;
  }
  return std::nullopt;
}

/// Psi4 or the strain, whichever is named first.
inline std::optional<WaveKind> kind_in(std::string_view text) {
  for (std::size_t at = 0; at < text.size(); ++at) {
    const std::string_view rest = text.substr(at);
    if (matches_any(rest.substr(0, 5), "psi4*|psi_4|weyl*")) return WaveKind::psi4;
    const bool is_strain = starts_with(rest, "strain") && !ends_with(text.substr(0, at), "con");
    const bool is_h =
        starts_word(text, at) && matches_any(rest.substr(0, 7), "rh_*|rh.*|rh2*|rhoverm|hlm*|h22*|h_22*");
    if (is_strain || is_h) return WaveKind::strain;
  }
  return std::nullopt;
}

/// Whether the word stands at `at`, and no letter follows it.
inline bool is_word_at(std::string_view text, std::size_t at, std::string_view word) {
  const std::size_t end = at + word.size();
  return starts_with(text.substr(at), word) && (end == text.size() || !is_letter(text[end]));
}

inline constexpr std::string_view the_news = "the news";

/// A quantity that is neither Psi4 nor the strain, if it is named before those are. Else empty. At infinity,
/// the (2,2) mode of Psi3 is that of the news.
inline std::string_view other_quantity_in(std::string_view text) {
  constexpr std::array<std::array<std::string_view, 2>, 3> scalars = {
      {{"psi0", "Psi0"}, {"psi1", "Psi1"}, {"psi2", "Psi2"}}};
  for (std::size_t at = 0; at < text.size() && !kind_in(text.substr(0, at)); ++at) {
    const auto is_here = [&](std::string_view word) {
      const std::string_view rest = text.substr(std::min(text.size(), at + word.size()));
      // Psi22 is a mode's name.
      return starts_with(text.substr(at), word) &&
             (rest.empty() || starts_with(rest, "overm") ||
              !(is_letter(rest[0]) || (is_digit(word.back()) && is_digit(rest[0]))));
    };
    if (is_here("news") || is_here("hdot") || is_here("psi3")) return the_news;
    for (const auto& [word, name] : scalars) {
      if (is_here(word)) return name;
    }
  }
  return {};
}

/// The N of Strain_N2.h5 or Extrapolated_N3.dir.
inline std::optional<int> order_in(std::string_view text) {
  if (!matches_any(text, "*extrap*|*strain_n*|*psi4_n*|*asymptotic*")) return std::nullopt;
  for (std::size_t at = text.find("_n"); at != npos; at = text.find("_n", at + 1)) {
    const std::string_view rest = text.substr(at + 2);
    if (!rest.empty() && is_digit(rest[0]) &&
        (rest.size() == 1 || !(is_digit(rest[1]) || is_letter(rest[1]))))
      return rest[0] - '0';
  }
  return std::nullopt;
}

/// Cauchy-characteristic evolution carries a wave to infinity. A radius in its name is the worldtube's.
inline bool names_cce(std::string_view text) {
  for (std::size_t at = text.find("cce"); at != npos; at = text.find("cce", at + 1)) {
    if (is_word_at(text, at, "cce") || matches(text.substr(at), "ccer0*")) return true;
  }
  return false;
}

/// The radius in AthenaK's rpsi4_real_0100.txt or rpsi4_imag_0100.txt. Nothing for another name.
inline std::optional<double> athenak_radius(std::string_view name) {
  int radius = 0;
  if (!take_word(name, "rpsi4_real_") && !take_word(name, "rpsi4_imag_")) return std::nullopt;
  const bool fits = matches(name, "????.*") && take_integer(name, radius) && radius > 0 && name[0] == '.';
  return fits ? std::optional<double>(radius) : std::nullopt;
}

/// In BAM's Rpsi4mode2m1_r12.l0, m is a minus, 12 numbers the sphere, and l0 is the grid's level. The sphere
/// and the level are removed from the text.
inline std::optional<int> take_sphere(std::string& text) {
  if (!matches(text, "r*mode*_r*.l*")) return std::nullopt;
  const std::size_t start = text.rfind("_r"), sign = text.find("mode") + 5;
  std::string_view rest = std::string_view(text).substr(start + 2);
  int sphere = 0;
  if (!take_integer(rest, sphere) || !starts_with(rest, ".l")) return std::nullopt;
  if (text[sign] == 'm') text[sign] = '-';
  text.erase(start);
  return sphere;
}

struct WaveLabel {
  std::optional<Mode> mode;
  std::optional<double> radius;
  std::optional<WaveKind> kind;
  bool in_units_of_mass = false;
  std::string rest;  ///< Without mode and radius: the same for all files of one waveform.

  std::string_view other_quantity = {};
  std::optional<int> order = {};
  double worldtube = 0;            ///< The radius that CCE started from.
  std::optional<int> sphere = {};  ///< BAM's number for a radius.

  /// Whether the name alone shows that this is a mode of a wave.
  bool is_certain() const { return mode && (mode->spelled_out || kind); }
};

inline WaveLabel wave_label(std::string_view name) {
  WaveLabel label;
  label.rest = lower_case(name);
  const auto is_filler = [](char c) { return contains("={} \t", std::string_view(&c, 1)); };
  label.rest.erase(std::remove_if(label.rest.begin(), label.rest.end(), is_filler), label.rest.end());
  label.other_quantity = other_quantity_in(label.rest);
  if (label.other_quantity.empty()) label.kind = kind_in(label.rest);
  label.order = order_in(label.rest);
  label.in_units_of_mass = matches_any(label.rest, "*overm*|*rmpsi4*|*geometricunits*|*extrap*_rit*");
  if (const auto radius = athenak_radius(label.rest))
    return {Mode{2, 2, true}, radius, label.kind, false, "rpsi4_parts"};
  label.sphere = take_sphere(label.rest);
  label.mode = take_mode(label.rest);
  if (names_cce(label.rest)) {
    std::string rest = label.rest;
    label.worldtube = take_radius(rest).value_or(0);
    label.radius = HUGE_VAL;
    return label;
  }
  label.radius = take_radius(label.rest);
  // In SpEC's names, the order N = -1 stands for no extrapolation.
  const bool extrapolated = matches_any(label.rest, "*extrap*|*asymptotic*") &&
                            !matches_any(label.rest, "*n-1*|*outer*|*unextrap*");
  if (!label.radius && (extrapolated || label.order)) label.radius = HUGE_VAL;
  return label;
}

}  // namespace periastron::detail::io
