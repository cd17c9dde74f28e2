// A run from text files: one table, or one for each body, variable, mode or radius; each in its segments.
#pragma once

#include <algorithm>
#include <map>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "periastron/io/detail/repair/radii.hpp"
#include "periastron/io/detail/text/text_wave.hpp"

namespace periastron::detail::io {

/// The files of body 1 and of body 2. A segment that holds only one of them is left out.
inline std::array<Paths, 2> files_of_bodies(const Paths& files, Diagnostics& diagnostics) {
  std::array<Paths, 2> bodies;
  for (const fs::path& file : files) {
    if (const auto pair = pair_up(file)) {
      bodies[0].push_back(pair->first);
      bodies[1].push_back(pair->second);
    } else {
      diagnostics.note(
          Code::not_read,
          short_name(file) + ": no file for the other body lies beside it, so this segment was left out.");
    }
  }
  if (!bodies[0].empty()) return bodies;
  throw ColumnsError(
      files[0].string() + ": holds one body, but no file for the other lies beside it, named alike " +
      "but for 0 and 1, 1 and 2, or A and B; if it holds the separation, name the columns t,dx,dy,dz");
}

/// `series` is that of `files`, which are one body's.
inline std::string read_both_bodies(Run& run, TextSeries& series, const Paths& files,
                                    const Request& request) {
  const std::array<Paths, 2> paths = files_of_bodies(files, run.diagnostics);
  std::array<TextSeries, 2> bodies;
  for (std::size_t i = 0; i < 2; ++i) {
    if (paths[i] == files) {
      Columns rows = std::move(series.columns);
      bodies[i] = series;
      bodies[i].columns = std::move(rows);
    } else {
      bodies[i] = read_segments(paths[i], request, run.diagnostics);
    }
    bodies[i].finish(run.diagnostics);
  }
  auto& [first, second] = bodies;
  if (first.meaning->selection.content != second.meaning->selection.content ||
      first.columns.size() != second.columns.size()) {
    throw InputError(second.name + ": has other columns than " + first.name);
  }
  if (first.columns == second.columns)
    throw InputError(second.name + ": holds the same body as " + first.name);
  run.motion = Trajectory{take_track(first.columns), take_track(second.columns)};
  series.segments = first.segments;
  return fs::path(first.name).filename().string() + " and " + fs::path(second.name).filename().string();
}

/// The file of another axis and slot, beside one such as pt_loc_x[0]..asc.
inline fs::path puncture_variable(fs::path file, char axis, char slot) {
  constexpr std::size_t axis_at = 7, slot_at = 9;  // Places in the name.
  std::string name = file.filename().string();
  if (!matches(file_name(file), layout_named("puncture-tracker-variables")->files))
    throw InputError(file.string() + ": is not named like pt_loc_x[0]..asc");
  name[axis_at] = axis;
  name[slot_at] = slot;
  return file.replace_filename(name);
}

/// The first two slots whose files hold more than zeros.
inline std::string slots_in_use(const fs::path& file, const Request& request) {
  std::string slots;
  for (char slot = '0'; slot <= '9' && slots.size() < 2; ++slot) {
    const auto is_placed = [&](char axis) {
      const fs::path variable = puncture_variable(file, axis, slot);
      if (std::error_code error; !fs::exists(variable, error)) return false;
      const auto rows = TablePreview(variable, request).table.first_rows();
      return std::any_of(rows.begin(), rows.end(), [](const auto& row) { return row.back() != 0; });
    };
    if (is_placed('x') || is_placed('y')) slots += slot;
  }
  if (slots.size() < 2)
    throw InputError(
        file.string() +
        ": the files beside it follow fewer than two bodies; their other slots are absent or hold zeros");
  return slots;
}

/// Carpet's default output, pt_loc_x[0]..asc to pt_loc_z[1]..asc. `files` are the segments of any one of
/// them.
inline Run read_puncture_variables(const Paths& files, const Request& request, const Layout& layout) {
  const std::string slots = slots_in_use(files[0], request);
  const Request one_value =
      request.with_columns(std::string(columns_of(layout, TablePreview(files[0], request).table.width())));
  Run run;
  const auto track_of = [&](char body) {
    std::vector<Columns> axes;
    for (const char axis : {'x', 'y', 'z'}) {
      Paths segments = files;
      for (fs::path& file : segments) file = puncture_variable(file, axis, body);
      std::error_code error;
      if (axis != 'z' || fs::exists(segments[0], error))
        axes.push_back(read_segments(segments, one_value, run.diagnostics).columns);
    }
    const std::string name = std::string("pt_loc_*[") + body + ']';
    Columns columns = join_on_time(std::move(axes), name, run.diagnostics);
    repair_rows(columns, false, name, run.diagnostics);
    return take_track(columns);
  };
  run.diagnostics.note(Code::read,
                       reading_note("pt_loc_*[" + slots.substr(0, 1) + "] and pt_loc_*[" + slots[1] + ']',
                                    files.size(), " as " + std::string(layout.description)));
  run.motion = Trajectory{track_of(slots[0]), track_of(slots[1])};
  return run;
}

/// One series, of any content. `is_trusted` waives the check of its mode: the user has named the columns.
inline Run read_text_series(const Paths& files, const Request& request, bool is_trusted,
                            const std::map<int, Paths>& other_modes = {}) {
  Run run;
  TextSeries series = read_complex_series(files, request, run.diagnostics);
  std::string names = fs::path(series.name).filename().string();
  const Content content = series.meaning->selection.content;
  if (content == Content::one_body) {
    names = read_both_bodies(run, series, files, request);
  } else {
    run.spins = series.take_spins(run.diagnostics);
    series.finish(run.diagnostics);
  }
  run.time_unit = series.time_unit;
  read_comments(run, series.preamble, series.name);
  if (is_wave(content)) {
    const WaveLabel label = wave_label(file_name(series.name));
    if (!is_trusted && !wave_label(series.names[1]).mode) {
      require_dominant_mode(label.mode ? label : label_of_preamble(series.preamble), series.name);
    }
    if (!is_trusted && !request.wave_kind && is_other_multipole(series.name)) {
      throw InputError(
          series.name +
          ": by its name it is a multipole of another variable than Psi4; declare its kind if it is a wave");
    }
    set_text_wave(run, series, request, other_modes);
  } else if (content != Content::one_body) {
    set_orbit(run, content, series.columns, names);
  }
  run.diagnostics.note_first(Code::read, reading_note(names, series.segments, series.description));
  return run;
}

/// GRChombo's Weyl4 tables hold Re and Im for each radius, below a line "# r = 50 50 100 100".
inline std::map<double, std::string> columns_by_radius(const fs::path& file, const Request& request) {
  std::map<double, std::string> lists;
  if (!request.columns.empty() || !contains(file_name(file), "weyl") || wave_label(file_name(file)).radius)
    return lists;
  const TablePreview preview(file, request);
  const std::vector<double> radii = comment_values(preview.table.preamble()).numbers("r");
  for (std::size_t i = 0; radii.size() + 1 == preview.table.width() && i + 1 < radii.size(); i += 2) {
    if (radii[i] > 0) lists[radii[i]] = "t=1,re=" + std::to_string(i + 2) + ",im=" + std::to_string(i + 3);
  }
  return lists;
}

/// BAM numbers its spheres, and gives the radius only in the first line of the first segment. Of the spheres
/// whose radius stays unknown, only the outermost is listed.
inline std::map<int, double> radii_of_spheres(const Paths& files, const Request& request) {
  std::map<int, double> radii;
  std::set<int> spheres;
  for (const fs::path& file : files) {
    const std::optional<int> sphere = wave_label(file_name(file)).sphere;
    if (!sphere || radii.count(*sphere) > 0) continue;
    spheres.insert(*sphere);
    try {
      const auto radius = label_of_preamble(TablePreview(file, request).table.preamble()).radius;
      if (radius) radii[*sphere] = *radius;
    } catch (const InputError&) {  // NOLINT(bugprone-empty-catch): reading the file will report it.
    }
  }
  const auto unknown =
      std::find_if(spheres.rbegin(), spheres.rend(), [&](int n) { return radii.count(n) == 0; });
  if (unknown != spheres.rend()) radii[*unknown] = unknown_radius;
  return radii;
}

/// `files` are all segments, modes and radii of one output.
inline Run read_text_run(const Paths& files, const Request& request) {
  const Layout* const layout =
      request.format.empty() ? layout_of_file(files[0]) : layout_named(request.format);
  if (layout == layout_named("puncture-tracker-variables") && request.columns.empty()) {
    return read_puncture_variables(files, request, *layout);
  }
  const bool is_trusted = !request.columns.empty();
  if (layout != nullptr && is_code_layout(*layout)) return read_text_series(files, request, is_trusted);

  std::map<double, std::map<int, Paths>> by_radius;
  std::set<double> radii;
  const std::map<int, double> spheres = radii_of_spheres(files, request);
  for (const fs::path& file : files) {
    WaveLabel label = wave_label(file_name(file));
    if (label.sphere && spheres.count(*label.sphere) == 0) continue;
    if (label.sphere) label.radius = spheres.at(*label.sphere);
    const Mode mode = label.mode.value_or(Mode{});
    if (mode.l == 2) by_radius[label.radius.value_or(unknown_radius)][mode.m].push_back(file);
    if (mode.is_dominant()) radii.insert(label.radius.value_or(unknown_radius));
  }
  if (radii.empty()) return read_text_series({files[0]}, request, is_trusted);
  const auto read = [&](double radius, const Request& how) {
    std::map<int, Paths> modes = by_radius[radius];
    const Paths dominant = modes.extract(modes.count(2) > 0 ? 2 : -2).mapped();
    return read_text_series(dominant, how, is_trusted, modes);
  };
  const auto lists = columns_by_radius(files[0], request);
  if (lists.empty())
    return read_radii(radii, request, files[0].string(),
                      [&](double radius) { return read(radius, request); });

  const double file_radius = *radii.begin();
  radii.clear();
  for (const auto& [radius, list] : lists) radii.insert(radius);
  return read_radii(radii, request, files[0].string(), [&](double radius) {
    Request how = request.with_columns(lists.at(radius));
    how.radius_of_columns = radius;
    return read(file_radius, how);
  });
}

}  // namespace periastron::detail::io
