// The table of formats. A new code's text output needs one more row here, and nothing else.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <string>
#include <string_view>
#include <vector>

#include "periastron/io/detail/columns.hpp"
#include "periastron/io/detail/text_table.hpp"

namespace periastron::detail::io {

struct Layout {
  std::string_view name;
  std::string_view description;
  std::string_view files;      ///< Patterns for the file's name, in lower case.
  std::string_view signature;  ///< Text in the header that identifies a renamed file, in lower case.
  std::string_view columns;    ///< As in ReadOptions, for a file whose header does not name them.
};

/// In order of preference, for a folder that holds more than one.
inline constexpr std::array<Layout, 16> layouts = {{
    {"sxs", "SpEC horizons", "*horizons.h5|horizons_*.h5|horizons-*.h5", "", ""},
    {"spectre", "SpECTRE horizons", "*reductions*.h5", "", ""},
    {"puncture-tracker", "Einstein Toolkit PunctureTracker", "puncturetracker*pt_loc*", "pt_loc_x[1]",
     "iteration=1,t=9,x1=23,y1=33,z1=43,x2=24,y2=34,z2=44"},
    {"maya", "MAYA ShiftTracker", "shifttracker*", "shifttracker", "iteration,t,x,y,z"},
    {"grchombo", "GRChombo punctures", "*punctures.dat", "", "t,x1,y1,z1,x2,y2,z2"},
    {"bam", "BAM punctures", "moving_puncture_distance.*", "", "x1,y1,z1,x2,y2,z2,t=9"},
    {"bam-bodies", "BAM punctures", "moving_puncture_integrate*", "", "x,y,z,t=last"},
    {"gr-athena", "GR-Athena++ punctures", "*puncture_?.txt", "6:betax", "iteration,t,x,y,z"},
    {"athenak", "AthenaK compact objects", "*.co_?.txt", "", "iteration,t,x,y,z"},
    {"dendro", "Dendro-GR black-hole locations", "*bhlocations*", "bh1_x", "iteration,t,x1,y1,z1,x2,y2,z2"},
    {"amss-ncku", "AMSS-NCKU punctures", "bssn_bh.dat", "", "t,x1,y1,z1,x2,y2,z2"},
    {"ahfinder", "AHFinderDirect horizons", "bh*_diagnostics.ah*", "centroid_x", "iteration,t,x,y,z"},
    {"teobresums", "TEOBResumS dynamics", "dyn.txt|*_dyn.txt|dyn_interp*.txt", "momega:4", "t=1,omega=5"},
    {"bodies", "a table for each body", "", "", ""},
    {"table", "a table", "", "", ""},
    {"waveform", "a (2,2) waveform", "*h22*|*h_22*|*l2_m2*|*l2m2*|*strain*|*wave*|rh*|*_22.*", "", "t,re,im"},
}};

inline const Layout* layout_named(std::string_view name) {
  const auto is_it = [&](const Layout& layout) { return layout.name == name; };
  const auto found = std::find_if(layouts.begin(), layouts.end(), is_it);
  return found == layouts.end() ? nullptr : &*found;
}

inline const Layout* layout_of_file(const fs::path& file) {
  const std::string name = lower_case(file.filename().string());
  const auto is_it = [&](const Layout& layout) { return matches_any(name, layout.files); };
  const auto found = std::find_if(layouts.begin(), layouts.end(), is_it);
  return found == layouts.end() ? nullptr : &*found;
}

inline bool is_hdf5_layout(const Layout& layout) { return ends_with(layout.files, ".h5"); }

/// Whether the layout is one code's own, so that a file's name is enough to go by.
inline bool is_code_layout(const Layout& layout) { return &layout < layout_named("bodies"); }

struct Interpretation {
  const Layout* layout = nullptr;
  Selection selection;
  bool assumed = false;  ///< Nothing but their number says what the columns are.
};

inline const Layout* generic_layout(Content content) {
  if (content == Content::one_body) return layout_named("bodies");
  const bool wave =
      content == Content::waveform || content == Content::omega22 || content == Content::phase22;
  return layout_named(wave ? "waveform" : "table");
}

/// Whether columns 5 and 6 of the first rows are the velocity of columns 2 and 3, or the shift, which is
/// minus it.
inline bool holds_velocity(const TextTable& table) {
  const auto rows = table.first_rows();
  double size = 0, from_velocity = 0, from_shift = 0;
  for (std::size_t i = 1; i < rows.size(); ++i) {
    for (std::size_t x = 1; x <= 2; ++x) {
      const double rate = (rows[i][x] - rows[i - 1][x]) / (rows[i][0] - rows[i - 1][0]);
      const double stated = (rows[i][x + 3] + rows[i - 1][x + 3]) / 2;
      if (!std::isfinite(rate + stated)) continue;
      size += std::abs(stated);
      from_velocity += std::abs(rate - stated);
      from_shift += std::abs(rate + stated);
    }
  }
  return std::min(from_velocity, from_shift) < size / 3;
}

/// The columns of a table without names, from their number. Empty where that does not tell.
inline std::string_view columns_by_count(const TextTable& table, bool is_body) {
  const std::size_t width = table.width();
  if ((width == 7 || width == 10) && holds_velocity(table)) return "t,x,y,z";
  if (is_body && (width == 3 || width == 4)) return width == 3 ? "t,x,y" : "t,x,y,z";
  if (width == 2) {
    const auto is_small = [](const auto& row) { return !(std::abs(row[1]) > 0.5 || row[1] == 0); };
    const auto rows = table.first_rows();
    const bool steady = rows.empty() || !(std::abs(rows.back()[1] - rows[0][1]) > std::abs(rows[0][1]) / 2);
    return steady && std::all_of(rows.begin(), rows.end(), is_small) ? "t,omega" : "";
  }
  return width == 7 ? "t,x1,y1,z1,x2,y2,z2" : width == 5 ? "t,x1,y1,x2,y2" : "";
}

[[noreturn]] inline void refuse_columns(const TextTable& table) {
  const Header& header = table.header();
  std::string cause = "no header names its " + counted(table.width(), "column");
  if (header.misfit > 0) {
    cause = "the header has " + counted(header.misfit, "name") + ", but the rows have " +
            counted(table.width(), "column");
  } else if (!header.names.empty()) {
    std::vector<std::string> names(header.names.size());
    std::transform(header.names.begin(), header.names.end(), names.begin(),
                   [](auto& n) { return excerpt(n); });
    cause = "the columns " + listed(names) +
            " are not one time with positions, a frequency, a phase or a waveform";
  } else if (table.width() == 3 || table.width() == 4) {
    cause += ", and no file for a second body lies beside it";
  }
  throw InputError(table.name() + ": " + cause +
                   "; name the columns with --columns, as in t,x1,y1,z1,x2,y2,z2 or t=1,omega=5 or t,re,im");
}

/// Columns taken by their place are only as good as the file's likeness to the layout.
inline Interpretation checked(const TextTable& table, const Layout* layout, const Selection& selection) {
  const auto refuse = [&](std::size_t field, const char* cause) {
    return InputError(table.name() + ": is not laid out as " + std::string(layout->description) +
                      ": column " + std::to_string(field + 1) + cause + "; name the columns with --columns");
  };
  const std::size_t text = table.first_text_column();
  const bool is_read =
      std::find(selection.fields.begin(), selection.fields.end(), text) != selection.fields.end();
  if (!is_read && text < *std::max_element(selection.fields.begin(), selection.fields.end()))
    throw refuse(text, " holds text");
  if (!selection.has_iteration()) return {layout, selection};
  const std::size_t iteration = selection.fields.back();
  if (text == iteration) throw refuse(text, " holds text");
  for (const auto& row : table.first_rows()) {
    if (row[iteration] > std::floor(row[iteration])) throw refuse(iteration, " is no iteration");
  }
  return {layout, selection};
}

/// What a table holds. The user's word comes first, then the header, the file's name, and the number of
/// columns.
inline Interpretation interpret(const TextTable& table, const ReadOptions& options, bool has_partner) {
  const auto& names = table.header().names;
  const auto from_list = [&](std::string_view list) {
    return select_columns(list, names, table.width(), table.name());
  };
  if (!options.columns.empty()) {
    const Selection selection = from_list(options.columns);
    return {generic_layout(selection.content), selection};
  }

  const Layout* const forced = layout_named(options.format);
  const Layout* layout = forced != nullptr ? forced : layout_of_file(table.name());
  for (std::size_t i = 0; layout == nullptr && i < table.preamble().size(); ++i) {
    const std::string line = lower_case(table.preamble()[i]);
    for (const Layout& known : layouts) {
      if (!known.signature.empty() && contains(line, known.signature)) layout = &known;
    }
  }
  if (layout != nullptr && is_hdf5_layout(*layout)) throw InputError(table.name() + ": is not an HDF5 file");
  const bool by_code = layout != nullptr && is_code_layout(*layout);
  const bool by_wave = layout != nullptr && layout->name == "waveform";

  auto roles = roles_of(names);
  if (by_wave && forced != nullptr) take_as_waveform(roles);
  if (const auto selection = select_columns(roles)) {
    if (by_code && table.header().line == npos) return checked(table, layout, *selection);
    const Layout* const generic = generic_layout(selection->content);
    if (by_code || forced == nullptr || forced == generic) return {by_code ? layout : generic, *selection};
  }
  if (by_code || (by_wave && forced != nullptr)) {
    const Selection selection = from_list(layout->columns);
    if (forced == nullptr && has_role(roles, "t") && roles[selection.fields[0]] != "t") refuse_columns(table);
    return checked(table, layout, selection);
  }

  // A header that is understood only in part may list the columns in any order.
  const std::size_t known = known_names(names);
  const bool is_header = known > 0 || (!names.empty() && table.header().line != npos &&
                                       !is_comment(table.preamble()[table.header().line]));
  if (forced == nullptr && (is_header || table.header().misfit > 0)) refuse_columns(table);
  if (by_wave && (table.width() == 3 || table.width() == 5))
    return {layout, from_list(layout->columns), true};
  const bool is_body = forced != nullptr ? forced->name == "bodies" : has_partner;
  const std::string_view list = columns_by_count(table, is_body);
  if (list.empty() || by_wave) refuse_columns(table);
  const Selection selection = from_list(list);
  return {generic_layout(selection.content), selection, true};
}

}  // namespace periastron::detail::io
