// What the columns of a table mean, from the names in its header.
#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "periastron/io/detail/text/column_units.hpp"
#include "periastron/io/detail/text/wave_names.hpp"

namespace periastron::detail::io {

enum class Content { two_bodies, waveform, omega22, phase22, omega, phase, one_body, separation, direction };

inline bool is_wave(Content content) {
  return content == Content::waveform || content == Content::omega22 || content == Content::phase22;
}

struct ContentRoles {
  Content content;
  std::string_view required;
  std::string_view with_z;
};

/// In order of preference, for a table that holds more than one.
inline constexpr std::array<ContentRoles, 9> content_roles = {{
    {Content::two_bodies, "x1,y1,x2,y2", "x1,y1,z1,x2,y2,z2"},
    {Content::separation, "dx,dy", "dx,dy,dz"},
    {Content::waveform, "re,im", ""},
    {Content::omega22, "omega22", ""},
    {Content::phase22, "phase22", ""},
    {Content::omega, "omega", ""},
    {Content::phase, "phase", ""},
    {Content::one_body, "x,y", "x,y,z"},
    {Content::direction, "towardx,towardy,towardz", ""},
}};

/// Both spins in time, in the frame of the positions or of the modes.
inline constexpr std::string_view spin_roles = "chi1x,chi1y,chi1z,chi2x,chi2y,chi2z";

/// The columns to read: time, then the values in the order of content_roles, then any further l = 2
/// modes (re-2, im-2, ...), then any spins, then any iteration.
struct Selection {
  Content content = Content::two_bodies;
  std::vector<std::size_t> fields;
  std::vector<std::string> roles;
  bool has_iteration() const { return roles.back() == "iteration"; }
};

/// A column's name without case, punctuation and unit. A unit that would change the numbers' meaning stays,
/// so that the name is not recognised.
inline std::string plain_name(std::string_view name) {
  std::string text = lower_case(trim(name));
  for (const char* omega : {"\xce\xa9", "\xcf\x89"}) replace_all(text, omega, "omega");
  for (const char* phi : {"\xce\xa6", "\xcf\x86", "\xcf\x95"}) replace_all(text, phi, "phi");
  for (const char* plus : {"h+", "h_+"}) replace_all(text, plus, "hplus");
  if (const std::size_t start = start_of_unit(text); start != npos) {
    const std::string_view unit = trim(std::string_view(text).substr(start + 1), "[]() ");
    if (time_unit_named(plain_unit(unit)) ||
        matches_any(unit, "m_*|1/m_*|m^*|rad|radian*|rad/m_*|geom*|t|-") || unit.empty())
      text.erase(start);
  }
  if (ends_with(text, "/m")) text.resize(text.size() - 2);
  const auto is_mark = [](char c) { return !is_letter(c) && !is_digit(c); };
  text.erase(std::remove_if(text.begin(), text.end(), is_mark), text.end());
  return text;
}

/// The role of a column that names its mode, as Re(psi4_{l=2,m=-1}) and Mag{rMPsi4(2,2)} do.
inline std::optional<std::string> role_in_mode(std::string_view name) {
  const WaveLabel label = wave_label(name);
  if (!label.mode) return std::nullopt;
  if (label.mode->l != 2) return "";
  const std::string part = plain_name(label.rest);
  const std::string m = label.mode->m == 2 ? "" : std::to_string(label.mode->m);
  if (matches_any(part, "re*|*re|*real|mag*")) return "re" + m;
  if (matches_any(part, "im*|*im|*imag|arg*")) return "im" + m;
  if (!m.empty()) return "";
  if (matches_any(part, "phase*|phi*")) return "phase22";
  if (matches_any(part, "omega*|momega*")) return "omega22";
  return std::nullopt;
}

/// The role of a column of this name, or nothing. A position comes back as its axis and body: "x", "y0",
/// "z2".
inline std::string role_of(std::string_view name) {
  constexpr std::array<std::array<std::string_view, 2>, 13> aliases = {{
      {"t", "t|time|times|cctktime|coordtime|coordinatetime|simtime|tsim|tm"},
      {"retarded", "u|tr|tret|tretarded|trext|trstar|*retardedtime"},
      {"iteration", "iteration|iter|it|itt|cctkiteration|timestep|step|cycle"},
      {"omega", "omega|momega|omegam|omegaphi|momegaphi|orbitalfrequency|orbitalomega|frequency|freq"},
      {"omegaorb", "omegaorb|momegaorb|omegaorbit|omegaorbital"},
      {"phase", "phase|phi|orbitalphase|phiorb|phaseorb"},
      {"omega22", "omega22|momega22|omegagw|gwomega"},
      {"phase22", "phase22|phi22|phigw|phasegw|gwphase"},
      {"amplitude", "amp|amplitude|amp22|ampl|a22|absh|absh22"},
      {"re", "re|real|reh|reh22|h22re|h22real|hre|hreal|realh|realh22|re22|rerh*|repsi4*|rerpsi4*|hplus|hp"},
      {"im",
       "im|imag|imh|imh22|h22im|h22imag|him|himag|imagh|imagh22|im22|imrh*|impsi4*|imrpsi4*|hcross|hc|hx"},
      {"dx", "dx|sepx"},
      {"dy", "dy|sepy"},
  }};
  if (const auto role = role_in_mode(name)) return *role;
  for (const char* part : {"re", "im"}) {
    if (matches(lower_case(name), part + std::string("(?)"))) return part;
  }
  std::string text = plain_name(name);
  if (matches(text, "toward?")) return text;
  if (matches_any(text, "chi1x|chi1y|chi1z|chi2x|chi2y|chi2z")) return text;
  for (const auto& [role, names] : aliases) {
    if (matches_any(text, names)) return std::string(role);
  }
  if (matches_any(text, "dz|sepz")) return "dz";
  for (const char* word :
       {"ptloc", "centroid", "inertialcenter", "puncture", "position", "pos", "body", "bh"}) {
    replace_all(text, word, "");
  }
  if (text.size() == 2 && text[1] >= 'x') std::swap(text[0], text[1]);
  if (text.empty() || text.size() > 2 || text[0] < 'x') return {};
  if (text.size() == 2 && (text[1] == 'a' || text[1] == 'b')) text[1] = text[1] == 'a' ? '1' : '2';
  return text.size() == 1 || is_digit(text[1]) ? text : std::string();
}

inline bool has_role(const std::vector<std::string>& roles, std::string_view role) {
  return std::find(roles.begin(), roles.end(), role) != roles.end();
}

inline void rename_role(std::vector<std::string>& roles, const std::string& from, const std::string& to) {
  std::replace(roles.begin(), roles.end(), from, to);
}

inline void take_as_waveform(std::vector<std::string>& roles) {
  if (!has_role(roles, "phase22")) rename_role(roles, "phase", "phase22");
  if (!has_role(roles, "omega22")) rename_role(roles, "omega", "omega22");
}

/// The role of each column of a header.
inline std::vector<std::string> roles_of(const std::vector<std::string>& names) {
  std::vector<std::string> roles(names.size());
  std::transform(names.begin(), names.end(), roles.begin(), role_of);
  // An ending that the time shares with other names, as in t_e, r_e, phi_e, tells nothing.
  for (std::size_t i = 0; i < names.size() && !has_role(roles, "t"); ++i) {
    const std::string time = lower_case(names[i]);
    if (!matches_any(time, "t_?*|t ?*|time_?*")) continue;
    const std::string ending = time.substr(time.find_first_of("_ "));
    const bool wave = matches_any(ending, "?22|?gw");
    for (std::size_t j = 0; j < names.size(); ++j) {
      if (!ends_with(lower_case(names[j]), ending) || (wave && j != i)) continue;
      roles[j] = role_of(names[j].substr(0, names[j].size() - ending.size()));
    }
  }

  if (has_role(roles, "retarded") && has_role(roles, "re")) {
    rename_role(roles, "t", "");
    rename_role(roles, "retarded", "t");
  }
  rename_role(roles, "retarded", "");
  // In Carpet's output, x, y and z are the place of a variable on the grid.
  if (has_role(names, "ix") || has_role(names, "data")) {
    for (const char* axis : {"x", "y", "z"}) rename_role(roles, axis, "");
  }
  if (has_role(roles, "x0")) {
    for (std::string& role : roles) {
      if (role.size() == 2 && is_digit(role[1])) ++role[1];
    }
  }
  if (!has_role(roles, "x") && has_role(roles, "x1") != has_role(roles, "x2")) {
    const std::string body = has_role(roles, "x1") ? "1" : "2";
    if (!has_role(roles, body == "1" ? "y2" : "y1")) {
      for (const char* axis : {"x", "y", "z"}) rename_role(roles, axis + body, axis);
    }
  }
  if (!has_role(roles, "omega")) rename_role(roles, "omegaorb", "omega");
  if (has_role(roles, "amplitude")) take_as_waveform(roles);
  return roles;
}

/// The best complete set among the roles. Nothing if there is none, or if one of its roles occurs twice.
inline std::optional<Selection> select_columns(const std::vector<std::string>& roles) {
  for (const ContentRoles& candidate : content_roles) {
    const auto present = [&](std::string_view role) { return has_role(roles, role); };
    auto wanted = split(candidate.required, ',');
    if (!std::all_of(wanted.begin(), wanted.end(), present)) continue;
    if (!candidate.with_z.empty()) {
      const auto all = split(candidate.with_z, ',');
      if (static_cast<std::size_t>(std::count_if(all.begin(), all.end(), present)) > wanted.size())
        wanted = all;
    }
    wanted.insert(wanted.begin(), "t");
    for (const char* mode : {"re-2,im-2", "re-1,im-1", "re0,im0", "re1,im1"}) {
      const auto parts = split(mode, ',');
      const bool has_mode = candidate.content == Content::waveform && present(parts[0]) && present(parts[1]);
      if (has_mode) wanted.insert(wanted.end(), parts.begin(), parts.end());
    }
    const auto spins = split(spin_roles, ',');
    const auto is_single = [&](std::string_view role) {
      return std::count(roles.begin(), roles.end(), role) == 1;
    };
    const bool has_frame = candidate.content == Content::two_bodies ||
                           candidate.content == Content::separation || candidate.content == Content::waveform;
    if (has_frame && std::all_of(spins.begin(), spins.end(), is_single))
      wanted.insert(wanted.end(), spins.begin(), spins.end());
    if (std::count(roles.begin(), roles.end(), "iteration") == 1) wanted.emplace_back("iteration");
    Selection selection{candidate.content, {}, {}};
    for (const std::string_view role : wanted) {
      if (std::count(roles.begin(), roles.end(), role) != 1) return std::nullopt;
      const auto field = std::find(roles.begin(), roles.end(), role) - roles.begin();
      selection.fields.push_back(static_cast<std::size_t>(field));
      selection.roles.emplace_back(role);
    }
    return selection;
  }
  return std::nullopt;
}

}  // namespace periastron::detail::io
