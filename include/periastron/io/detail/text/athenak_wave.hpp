// AthenaK's rpsi4_real_0100.txt and rpsi4_imag_0100.txt: one part of every mode, at one radius.
//
// As src/z4c/z4c_wave_extr.cpp writes them, the header is "# 1:time 2:2-2 3:2-1 4:20 5:21 6:22 7:3-3 ...".
// Some versions have the areal radius in column 2.
#pragma once

#include "periastron/io/detail/text/text_series.hpp"

namespace periastron::detail::io {

/// The modes' m, in the order of a waveform's Selection.
inline constexpr std::array<const char*, 5> athenak_modes = {"2", "-2", "-1", "0", "1"};

/// The time and the l = 2 modes: by the header, or in the usual places of a file that has none.
inline Selection athenak_columns(const TextTable& table) {
  Selection selection{Content::waveform, {0, 5, 1, 2, 3, 4}, {"t"}};
  std::vector<std::string_view> words;
  for (const std::string& line : table.preamble()) {
    split_fields(without_comment_mark(line), ' ', words);
    for (std::size_t column = 0; column < words.size(); ++column) {
      for (std::size_t i = 0; i < athenak_modes.size(); ++i) {
        if (ends_with(words[column], std::string(":2") + athenak_modes[i])) selection.fields[i + 1] = column;
      }
    }
  }
  if (*std::max_element(selection.fields.begin(), selection.fields.end()) >= table.width())
    throw ColumnsError(table.name() + ": has too few columns for the five l = 2 modes of AthenaK");
  return selection;
}

/// `files` are the segments of either part.
inline TextSeries read_athenak_wave(const Paths& files, const Request& request, Diagnostics& diagnostics) {
  TextSeries series;
  std::array<Columns, 2> parts;
  for (const fs::path& file : files) {
    const auto pair = pair_up_parts(file);
    if (!pair) throw InputError(file.string() + ": the waveform's other part does not lie beside it");
    try {
      TablePreview real(pair->first, request), imaginary(pair->second, request);
      real.table.read(athenak_columns(real.table), parts[0], diagnostics);
      imaginary.table.read(athenak_columns(imaginary.table), parts[1], diagnostics);
    } catch (const NoRows& error) {
      if (series.segments == 0 && &file == &files.back()) throw;
      diagnostics.note(Code::not_read, std::string(error.what()) + ", so this segment was left out.");
      continue;
    }
    if (series.segments++ > 0) continue;
    series.name = pair->first.string();
    series.description = " and " + pair->second.filename().string() + " as AthenaK's modes of Psi4";
  }
  Selection joined{Content::waveform, {}, {"t"}};
  std::vector<Columns> values;
  for (std::size_t i = 0; i < athenak_modes.size(); ++i) {
    for (std::size_t part = 0; part < 2; ++part) {
      joined.roles.push_back((part == 0 ? "re" : "im") + std::string(i == 0 ? "" : athenak_modes[i]));
      values.push_back({parts[part][0], std::move(parts[part][i + 1])});
    }
  }
  joined.fields.resize(joined.roles.size());
  series.names.resize(joined.roles.size());
  series.columns = join_on_time(std::move(values), short_name(series.name), diagnostics);
  series.meaning = Interpretation{layout_named("waveform"), std::move(joined)};
  return series;
}

}  // namespace periastron::detail::io
