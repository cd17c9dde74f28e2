// Masses and spins from the Einstein Toolkit's QuasiLocalMeasures, in quasilocalmeasures-qlm_scalars..asc.
#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "periastron/io/detail/folders/bodies.hpp"
#include "periastron/io/detail/text/text_series.hpp"

namespace periastron::detail::io {

/// The holes are the first two surfaces that have a mass when any two have. They are read a quarter of the
/// way to the file's end, or to the common horizon. The later `segments` only add to the spins in time.
inline Bodies quasi_local_bodies(const Paths& segments, const Request& request, Run& run) {
  const fs::path& file = segments.front();
  constexpr std::size_t per_surface = 4;  // The Christodoulou mass, and the spin vector.
  TablePreview preview(file, request);
  const auto& names = preview.table.header().names;
  Selection selection;
  const auto select = [&](const std::string& name) {
    const auto found = std::find(names.begin(), names.end(), name);
    if (found == names.end()) throw InputError(file.string() + ": its header names no column " + name);
    selection.fields.push_back(static_cast<std::size_t>(found - names.begin()));
    selection.roles.push_back(name);
  };
  select("time");
  std::size_t surfaces = 0;
  for (; surfaces < 2 || has_role(names, "qlm_mass[" + std::to_string(surfaces) + ']'); ++surfaces) {
    for (const char* name : {"qlm_mass[", "qlm_coordspinx[", "qlm_coordspiny[", "qlm_coordspinz["})
      select(name + std::to_string(surfaces) + ']');
  }
  Columns columns;
  preview.table.read(selection, columns, run.diagnostics);
  const std::size_t first_rows = columns[0].size();
  for (std::size_t i = 1; i < segments.size(); ++i) {
    try {
      TablePreview later(segments[i], request);
      if (later.table.header().names != names)
        throw InputError(short_name(segments[i]) + ": has other columns than the first segment");
      later.table.read(selection, columns, run.diagnostics);
    } catch (const InputError& error) {
      run.diagnostics.note(Code::not_read, error.what() + std::string(", so this segment was left out."));
    }
  }

  RowIndices holes, rows;  // The columns of their masses, and the rows in which they alone have one.
  for (std::size_t row = 0; row < columns[0].size(); ++row) {
    RowIndices massive;
    for (std::size_t mass = 1; mass < columns.size(); mass += per_surface) {
      if (columns[mass][row] > 0) massive.push_back(mass);
    }
    if (holes.empty() && massive.size() == 2) holes = massive;
    if (!holes.empty() && massive == holes) rows.push_back(row);
  }
  Bodies bodies;
  if (rows.empty()) return bodies;
  keep_rows(columns, rows);
  const auto row =
      static_cast<std::size_t>(std::lower_bound(rows.begin(), rows.end(), first_rows) - rows.begin()) / 4;
  std::array<Columns, 2> spins;
  for (std::size_t i = 0; i < 2; ++i) {
    const std::size_t mass = holes[i];
    bodies.mass[i] = columns[mass][row];
    bodies.set_spin(i, Vector3{columns[mass + 1][row], columns[mass + 2][row], columns[mass + 3][row]});
    check_steady_mass(run, columns[mass], "surface " + std::to_string(mass / per_surface));
    spins[i] = {columns[0], columns[mass + 1], columns[mass + 2], columns[mass + 3]};
    make_dimensionless(spins[i], bodies.mass[i]);
  }
  bodies.spins = spin_series(std::move(spins), file.filename().string(), run.diagnostics);
  bodies.time = columns[0][row];
  bodies.source = file.filename().string() + " at t = " + to_text(columns[0][row]);
  bodies.in_any_order = true;
  return bodies;
}

}  // namespace periastron::detail::io
