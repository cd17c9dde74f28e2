// What a table holds: by the user's word, its header, its file's name, or the number of its columns.
#pragma once

#include "periastron/io/detail/text/column_list.hpp"
#include "periastron/io/detail/text/layouts.hpp"
#include "periastron/io/detail/text/text_table.hpp"

namespace periastron::detail::io {

struct Interpretation {
  const Layout* layout = nullptr;
  Selection selection;
  bool assumed = false;  ///< Nothing but their number says what the columns are.
};

inline const Layout* generic_layout(Content content) {
  if (content == Content::one_body) return layout_named("bodies");
  return layout_named(is_wave(content) ? "waveform" : "table");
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
    const auto is_frequency = [](const auto& row) { return !(std::abs(row[1]) > 0.5 || row[1] == 0); };
    const auto rows = table.first_rows();
    const bool steady = rows.empty() || !(std::abs(rows.back()[1] - rows[0][1]) > std::abs(rows[0][1]) / 2);
    return steady && std::all_of(rows.begin(), rows.end(), is_frequency) ? "t,omega" : "";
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
    for (const std::string& name : header.names) {
      const std::size_t unit = start_of_unit(name, "/_ ");
      if (unit != npos && role_of(name).empty() && !role_of(name.substr(0, unit)).empty())
        refuse_unit(table.name(), name);
    }
  } else if (table.width() == 3 || table.width() == 4) {
    cause += ", and no file for a second body lies beside it";
  }
  throw ColumnsError(table.name() + ": " + cause +
                     "; name the columns, as in t,x1,y1,z1,x2,y2,z2 or t=1,omega=5 or t,re,im");
}

/// Columns taken by their place are only as good as the file's likeness to the layout.
inline Interpretation checked(const TextTable& table, const Layout* layout, const Selection& selection) {
  const auto refuse = [&](std::size_t field, const char* cause) {
    return ColumnsError(table.name() + ": is not laid out as " + std::string(layout->description) +
                        ": column " + std::to_string(field + 1) + cause + "; name the columns");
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

/// What is known of a table before its columns are chosen.
struct Clues {
  const TextTable& table;
  const Layout* forced;  ///< By the user.
  const Layout* layout;  ///< By the user, the file's name or a signature in its header.
  std::vector<std::string> roles;
  WaveLabel label;  ///< Of the file's name.

  bool is_code() const { return layout != nullptr && is_code_layout(*layout); }
  bool is_wave() const { return layout != nullptr && layout->name == "waveform"; }
  Selection select(std::string_view list) const {
    return select_columns(list, table.header().names, table.width(), table.name());
  }
};

inline const Layout* layout_by_name_or_signature(const TextTable& table) {
  if (const Layout* const layout = layout_of_file(table.name())) return layout;
  for (const std::string& line : table.preamble()) {
    for (const Layout& layout : layouts) {
      if (!layout.signature.empty() && contains(lower_case(line), layout.signature)) return &layout;
    }
  }
  return nullptr;
}

inline std::optional<Interpretation> by_options(const Clues& clues, const ReadOptions& options) {
  if (options.columns.empty()) return std::nullopt;
  const Selection selection = clues.select(options.columns);
  return Interpretation{generic_layout(selection.content), selection};
}

inline std::optional<Interpretation> by_header(const Clues& clues) {
  const auto selection = select_columns(clues.roles);
  if (!selection) return std::nullopt;
  const bool numbered = clues.table.header().line == npos;  // Such names may describe another table.
  if (clues.is_code() && numbered) return checked(clues.table, clues.layout, *selection);
  const Layout* const layout = clues.is_code() ? clues.layout : generic_layout(selection->content);
  if (clues.forced != nullptr && clues.forced != layout) return std::nullopt;
  return Interpretation{layout, *selection};
}

inline std::optional<Interpretation> by_layout(const Clues& clues) {
  if (!clues.is_code() && !(clues.is_wave() && clues.forced != nullptr)) return std::nullopt;
  const std::string_view list = columns_of(*clues.layout, clues.table.width());
  if (list.empty()) refuse_columns(clues.table);
  const Selection selection = clues.select(list);
  const bool time_is_elsewhere = has_role(clues.roles, "t") && clues.roles[selection.fields[0]] != "t";
  if (clues.forced == nullptr && time_is_elsewhere) refuse_columns(clues.table);
  return checked(clues.table, clues.layout, selection);
}

/// t, Re and Im, perhaps followed by the amplitude and more; or the one quantity that the file is named for.
inline std::string_view wave_columns_by_count(const TextTable& table, const WaveLabel& label) {
  if (table.width() == 2) {
    if (matches_any(label.rest, "*phase*|phi*")) return "t,phase22";
    return matches_any(label.rest, "*omega*|*freq*") ? "t,omega22" : "";
  }
  const auto rows = table.first_rows();
  const auto has_amplitude = [](const auto& row) {
    return std::abs(std::hypot(row[1], row[2]) - row[3]) <= 1e-3 * row[3];
  };
  const bool fits =
      table.width() == 3 || table.width() == 5 || std::all_of(rows.begin(), rows.end(), has_amplitude);
  return fits ? "t,re,im" : "";
}

inline Interpretation by_column_count(const Clues& clues, bool has_partner) {
  const TextTable& table = clues.table;
  const auto& [names, line, misfit] = table.header();
  // A header that is understood only in part may list the columns in any order.
  const bool is_bare_line = !names.empty() && line != npos && !is_comment(table.preamble()[line]);
  if (clues.forced == nullptr && (known_names(names) > 0 || is_bare_line || misfit > 0))
    refuse_columns(table);
  const bool is_body = clues.forced != nullptr ? clues.forced->name == "bodies" : has_partner;
  std::string_view list = columns_by_count(table, is_body);
  if (clues.is_wave()) list = wave_columns_by_count(table, clues.label);
  if (list.empty()) refuse_columns(table);
  const Selection selection = clues.select(list);
  return {generic_layout(selection.content), selection, true};
}

/// PunctureTracker has ten slots for each axis, and leaves zeros in those that follow no body.
inline Interpretation with_slots_in_use(const TextTable& table, Interpretation found) {
  std::vector<std::size_t>& fields = found.selection.fields;
  if (found.layout->name != "puncture-tracker" || found.selection.content != Content::two_bodies)
    return found;
  const std::size_t axes = has_role(found.selection.roles, "z1") ? 3 : 2, x = fields[1], y = fields[2];
  if (fields[1 + axes] != x + 1 || y < x || fields[axes] + (y - x) > table.width()) return found;
  const auto rows = table.first_rows();
  std::vector<std::size_t> in_use;
  for (std::size_t slot = 0; slot < y - x; ++slot) {
    const auto is_placed = [&](const auto& row) {
      return std::abs(row[x + slot]) + std::abs(row[y + slot]) > 0;
    };
    if (std::any_of(rows.begin(), rows.end(), is_placed)) in_use.push_back(slot);
  }
  if (in_use.size() == 1 && rows.size() > 1) {
    throw InputError(table.name() + ": follows one body only, in the slot " + std::to_string(in_use[0]) +
                     "; the other slots hold zeros");
  }
  for (std::size_t axis = 1; axis <= axes && in_use.size() > 1; ++axis) {
    fields[axes + axis] = fields[axis] + in_use[1];
    fields[axis] += in_use[0];
  }
  return found;
}

inline Interpretation interpret(const TextTable& table, const ReadOptions& options, bool has_partner) {
  const Layout* const forced = layout_named(options.format);
  Clues clues{table, forced, forced != nullptr ? forced : layout_by_name_or_signature(table),
              roles_of(table.header().names), wave_label(file_name(table.name()))};
  if (clues.layout == nullptr && clues.label.is_certain()) clues.layout = layout_named("waveform");
  if (const auto found = by_options(clues, options)) return *found;
  if (clues.is_code() && is_hdf5_layout(*clues.layout))
    throw InputError(table.name() + ": is not an HDF5 file");
  // In phase_l2_m2.txt, a column "phase" is the wave's. One that says "orbital" is not.
  const auto& names = table.header().names;
  const auto is_orbital = [](const std::string& name) { return contains(lower_case(name), "orb"); };
  const auto& mode = clues.label.mode;
  const bool named_as_wave = clues.label.kind || (mode && (mode->spelled_out || mode->is_dominant()));
  if (forced != nullptr ? clues.is_wave()
                        : named_as_wave && std::none_of(names.begin(), names.end(), is_orbital)) {
    take_as_waveform(clues.roles);
  }
  if (const auto found = by_header(clues)) return with_slots_in_use(table, *found);
  if (const auto found = by_layout(clues)) return with_slots_in_use(table, *found);
  return by_column_count(clues, has_partner);
}

}  // namespace periastron::detail::io
