// A waveform from text: its modes in one table or in several, and what its names and header say of it.
#pragma once

#include <algorithm>
#include <cmath>
#include <complex>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "periastron/io/detail/repair/waveform.hpp"
#include "periastron/io/detail/text/athenak_wave.hpp"
#include "periastron/io/detail/text/comments.hpp"
#include "periastron/io/detail/text/text_series.hpp"

namespace periastron::detail::io {

/// Refuses a name that shows another mode than (2,2) or (2,-2).
inline void require_dominant_mode(const WaveLabel& label, const std::string& file) {
  if (!label.mode || label.mode->is_dominant()) return;
  throw InputError(file + ": holds the mode " + label.mode->text() +
                   " by its name or header, but K is read from the (2,2) mode");
}

/// What lines such as "# WEYLSCAL4::Psi4r l=2 m=2 r=75.00" and "# (l,m) = 2 2" say.
inline WaveLabel label_of_preamble(const std::vector<std::string>& preamble) {
  WaveLabel found;
  for (const std::string& line : preamble) {
    std::string text = lower_case(without_comment_mark(line));
    if (!found.kind) found.kind = kind_in(text);
    if (starts_with(text, "column") || starts_with(text, "[")) continue;
    while (contains(text, "  ")) replace_all(text, "  ", " ");
    replace_all(text, " =", "=");
    replace_all(text, "= ", "=");
    if (!found.mode && matches_any(text, "(l,m)=*|l=*m=*|* l=*m=*"))
      found.mode = wave_label(';' + text.substr(text.find(contains(text, "(l,m)") ? "(l,m)" : "l="))).mode;
    for (const std::string_view word : split(text, ' ')) {
      if (!found.radius && matches_any(word, "r=*|radius=*")) found.radius = wave_label(word).radius;
    }
  }
  return found;
}

/// The clearest word counts: a comment's key, the column's name, the file's, the header, and the folder's
/// name.
inline WaveFacts wave_facts(Run& run, const TextSeries& series, const Request& request) {
  const fs::path file = series.name;
  const WaveLabel name = wave_label(file_name(file));
  const WaveLabel folder = wave_label(file.parent_path().filename().string());
  const WaveLabel header = label_of_preamble(series.preamble);
  const KeyValues comments = comment_values(series.preamble);
  WaveFacts facts;
  for (const auto kind : {kind_in(lower_case(comments.text("wave_kind").value_or(""))),
                          kind_in(series.names[1]), name.kind, header.kind, folder.kind}) {
    if (!facts.kind) facts.kind = kind;
  }
  const std::string key = lower_case(comments.text("wave_kind").value_or(""));
  for (const std::string& text : {key, series.names[1], file_name(file)}) {
    facts.other_quantity = other_quantity_in(text);
    if (kind_in(text) || !facts.other_quantity.empty()) break;
  }
  // GR-Athena++ writes Psi4 to wave_r100.00.txt, and names only the mode in its header.
  if (!facts.kind && name.radius && starts_with(file_name(file), "wave_r")) facts.kind = WaveKind::psi4;
  facts.order = name.order ? name.order : folder.order;
  for (const auto radius : {request.radius_of_columns, name.radius, header.radius}) {
    if (!facts.radius) facts.radius = radius;
  }
  if (!facts.radius && facts.order) facts.radius = HUGE_VAL;
  facts.in_units_of_mass =
      name.in_units_of_mass || ends_with(series.names[0], "/m") || matches(folder.rest, "extrap*_rit*");
  facts.begins_with_simulation = facts.radius && std::isfinite(*facts.radius);
  if (const auto text = comments.text("extraction_radius")) {
    facts.radius = parse_number(*text);
    facts.begins_with_simulation = false;
    if (!(facts.radius > 0.0))
      throw InputError(series.name + ": extraction_radius = " + excerpt(*text) + " is not possible");
  }
  // The CoRe database gives the time in units of M, but the radius and M itself in solar masses.
  if (const auto mass = comments.number("m"); series.names[0] == "u/m" && mass && *mass > 0) {
    if (facts.radius) *facts.radius /= *mass;
    warn_of_tides(run);
  }
  return facts;
}

/// A table of t, Re and Im; or two tables, of the real and of the imaginary part.
inline TextSeries read_complex_series(const Paths& files, const Request& request, Diagnostics& diagnostics) {
  if (request.columns.empty() && athenak_radius(file_name(files[0])))
    return read_athenak_wave(files, request, diagnostics);
  if (!request.columns.empty() || !pair_up_parts(files[0]) ||
      TablePreview(files[0], request).table.width() != 2) {
    return read_segments(files, request, diagnostics);
  }
  Paths real, imaginary;
  for (const fs::path& file : files) {
    const auto pair = pair_up_parts(file);
    if (!pair) throw InputError(file.string() + ": the waveform's other part does not lie beside it");
    real.push_back(pair->first);
    imaginary.push_back(pair->second);
  }
  const Request one_value = request.with_columns("t,phase");
  TextSeries series = read_segments(real, one_value, diagnostics);
  series.columns =
      join_on_time({std::move(series.columns), read_segments(imaginary, one_value, diagnostics).columns},
                   short_name(real[0]), diagnostics);
  series.meaning =
      Interpretation{layout_named("waveform"), {Content::waveform, {0, 1, 1}, {"t", "re", "im"}}};
  series.description =
      " and " + imaginary[0].filename().string() + " as the real and imaginary parts of a (2,2) waveform";
  return series;
}

/// The modes among a table's columns, which may be magnitudes and arguments.
inline ModeColumns take_modes(TextSeries& series) {
  ModeColumns modes;
  Columns& columns = series.columns;
  for (std::size_t re = 1; re + 1 < columns.size(); re += 2) {
    for (std::size_t i = 0; starts_with(series.names[re], "mag") && i < columns[0].size(); ++i) {
      const double argument = columns[re + 1][i];
      columns[re + 1][i] = columns[re][i] * std::sin(argument);
      columns[re][i] *= std::cos(argument);
    }
    int m = 2;
    std::string_view role = std::string_view(series.meaning->selection.roles[re]).substr(2);
    take_integer(role, m);
    modes[m] = {columns[0], std::move(columns[re]), std::move(columns[re + 1])};
  }
  return modes;
}

/// For a finished series of any of the waveform's contents. `other_modes` are the files of m = -2 to 1.
inline void set_text_wave(Run& run, TextSeries& series, const Request& request,
                          const std::map<int, Paths>& other_modes = {}) {
  const std::string name = fs::path(series.name).filename().string();
  WaveFacts facts = wave_facts(run, series, request);
  set_wave_facts(run, facts, request, name);
  Columns& columns = series.columns;
  const Content content = series.meaning->selection.content;
  if (facts.other_quantity == the_news && content != Content::waveform)
    throw InputError(name + ": holds the news, which is measured only from its complex mode");
  if (content == Content::omega22) {
    for (double& omega : columns[1]) omega /= 2;
    run.motion = FrequencySeries{std::move(columns[0]), std::move(columns[1])};
    return;
  }
  const auto [least, most] = std::minmax_element(columns.back().begin(), columns.back().end());
  const bool is_polar = content == Content::waveform && columns.size() == 3 &&
                        *std::min_element(columns[1].begin(), columns[1].end()) >= 0 && *most - *least > 6;
  if (is_polar) {
    run.diagnostics.note(Code::wave_taken_as,
                         name +
                             ": the first of the waveform's columns is never negative, so they were taken as "
                             "amplitude and phase.");
    // The phase may turn by more than half a turn in a step, so it is kept as it is.
    PhaseSeries motion = half_phase(columns[0], columns[2]);
    series.names[1] = "mag";
    ModeColumns modes = take_modes(series);
    set_waveform(run, modes, facts, name);
    if (facts.other_quantity.empty()) run.motion = std::move(motion);
    return;
  }
  if (content == Content::phase22) {
    run.motion = half_phase(std::move(columns[0]), std::move(columns.back()));
    return;
  }
  ModeColumns modes = take_modes(series);
  for (const auto& [m, files] : other_modes) {
    try {
      Diagnostics repeated;
      TextSeries other = read_complex_series(files, request, repeated);
      if (other.meaning->selection.content == Content::waveform) modes[m] = take_modes(other)[2];
    } catch (const InputError& error) {
      run.diagnostics.note(Code::not_read, error.what() + std::string(", so this mode was left out."));
    }
  }
  set_waveform(run, modes, facts, name);
}

}  // namespace periastron::detail::io
