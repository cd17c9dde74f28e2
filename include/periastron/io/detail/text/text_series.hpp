// The rows of one quantity, gathered from its restart segments.
#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <system_error>
#include <utility>
#include <vector>

#include "periastron/io/detail/repair/motion.hpp"
#include "periastron/io/detail/repair/spins.hpp"
#include "periastron/io/detail/text/interpret.hpp"
#include "periastron/io/detail/text/request.hpp"

namespace periastron::detail::io {

/// The rows of one series, gathered from its segments.
struct TextSeries {
  std::optional<Interpretation> meaning;
  Columns columns;
  std::string name;  ///< Of the first file.
  std::string description;
  std::vector<std::string> preamble;
  std::vector<std::string> names;  ///< Of the columns read, where the header has them.
  std::size_t segments = 0;
  TimeUnit time_unit = TimeUnit::unstated;

  void append(std::istream& stream, const fs::path& file, const ReadOptions& options, bool has_partner,
              Diagnostics& diagnostics) {
    TextTable table(stream, file.string());
    const Interpretation found = interpret(table, options, has_partner);
    if (!meaning) {
      meaning = found;
      name = file.string();
      preamble = table.preamble();
      for (const std::size_t field : found.selection.fields) {
        names.push_back(table.header().names.empty() ? "" : lower_case(table.header().names[field]));
      }
      time_unit = unit_of_columns(found.selection.roles, names, name);
      describe(table, found);
    } else if (found.selection.roles != meaning->selection.roles) {
      throw InputError(file.string() + ": has other columns than the segment " + name);
    }
    std::error_code error;
    const auto bytes = fs::file_size(file, error);
    table.read(found.selection, columns, diagnostics, error ? 0 : bytes);
    ++segments;
  }

  void describe(const TextTable& table, const Interpretation& found) {
    description = " as " + std::string(found.layout->description) +
                  (found.assumed ? ", assuming" : ", with") + " columns ";
    for (std::size_t i = 0; i < found.selection.roles.size(); ++i) {
      description +=
          (i > 0 ? "," : "") + found.selection.roles[i] + '=' + std::to_string(found.selection.fields[i] + 1);
    }
    if (!table.traits().empty()) description += "; the text has " + listed(table.traits());
  }

  /// Takes the spins out of the rows, so that a row without them keeps its other values.
  std::optional<SpinSeries> take_spins(Diagnostics& diagnostics) {
    if (!meaning || !has_role(meaning->selection.roles, "chi1x")) return std::nullopt;
    auto& [content, fields, roles] = meaning->selection;
    const auto first = std::find(roles.begin(), roles.end(), "chi1x") - roles.begin();
    const auto body = [&](std::ptrdiff_t x) {
      return Columns{columns[0], std::move(columns.begin()[x]), std::move(columns.begin()[x + 1]),
                     std::move(columns.begin()[x + 2])};
    };
    std::array<Columns, 2> bodies = {body(first), body(first + 3)};
    const auto erase = [&](auto& list) { list.erase(list.begin() + first, list.begin() + first + 6); };
    erase(columns), erase(fields), erase(roles), erase(names);
    return spin_series(std::move(bodies), fs::path(name).filename().string(), diagnostics);
  }

  /// After the last segment.
  Content finish(Diagnostics& diagnostics) {
    if (!meaning) throw InputError("no segment holds any rows");
    const auto& roles = meaning->selection.roles;
    for (std::size_t i = 0; i < roles.size(); ++i) {
      if (roles[i] == "iteration" || std::any_of(columns[i].begin(), columns[i].end(), is_finite)) continue;
      throw InputError(name + ": column " + std::to_string(meaning->selection.fields[i] + 1) + " (" +
                       roles[i] + ") holds no finite number");
    }

    repair_rows(columns, meaning->selection.has_iteration(), fs::path(name).filename().string(), diagnostics);

    return meaning->selection.content;
  }
};

inline TextSeries read_segments(const Paths& files, const Request& request, Diagnostics& diagnostics) {
  const Layout* const layout = layout_of_file(files[0]);
  const bool needs_partner = request.columns.empty() && (layout == nullptr || !is_code_layout(*layout));
  TextSeries series;
  for (const fs::path& file : files) {
    try {
      series.append(*open_text(file, request), file, request, needs_partner && pair_up(file), diagnostics);
    } catch (const NoRows& error) {
      if (series.segments == 0 && &file == &files.back()) throw;
      diagnostics.note(Code::not_read, std::string(error.what()) + ", so this segment was left out.");
    }
  }
  return series;
}

/// The top of a file that will be read again.
struct TablePreview {
  TablePreview(const fs::path& file, const Request& request)
      : stream(open_text(file, request)), table(*stream, file.string()) {}
  std::unique_ptr<std::istream> stream;
  TextTable table;
};

/// "Read a.txt from 2 restart segments as ...".
inline std::string reading_note(const std::string& names, std::size_t segments,
                                const std::string& description) {
  return "Read " + names + (segments > 1 ? " from " + counted(segments, "restart segment") : "") +
         description + ".";
}

}  // namespace periastron::detail::io
