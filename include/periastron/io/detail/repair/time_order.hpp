// Rows as a code left them -> finite rows whose times increase strictly. Column 0 is the time.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <numeric>
#include <string>
#include <vector>

#include "periastron/core/detail/interpolation.hpp"
#include "periastron/core/errors.hpp"
#include "periastron/io/detail/text/strings.hpp"

namespace periastron::detail::io {

using Columns = std::vector<std::vector<double>>;
using RowIndices = std::vector<std::size_t>;

inline constexpr auto is_finite = [](double value) { return std::isfinite(value); };

inline void keep_rows(Columns& columns, const RowIndices& rows) {
  for (auto& column : columns) {
    std::vector<double> kept(rows.size());
    for (std::size_t i = 0; i < rows.size(); ++i) kept[i] = column[rows[i]];
    column.swap(kept);
  }
}

inline void drop_missing_rows(Columns& columns, const std::string& name, Diagnostics& diagnostics) {
  const auto whole = [&](const auto& column) { return std::all_of(column.begin(), column.end(), is_finite); };
  if (std::all_of(columns.begin(), columns.end(), whole)) return;
  RowIndices rows;
  for (std::size_t i = 0; i < columns[0].size(); ++i) {
    if (std::all_of(columns.begin(), columns.end(),
                    [&](const auto& column) { return is_finite(column[i]); })) {
      rows.push_back(i);
    }
  }
  diagnostics.note(Code::rows_left_out,
                   name + ": left out " + counted(columns[0].size() - rows.size(), "row") +
                       " with NaN, infinite or missing values.",
                   {{"rows", columns[0].size() - rows.size()}});
  keep_rows(columns, rows);
}

// A stretch is a range of rows whose times do not decrease.

/// A misplaced row at either end of a long stretch would make it seem to cover far more time than it does.
inline IndexRange without_strays(const std::vector<double>& t, IndexRange rows) {
  const double step = (t[rows.end - 2] - t[rows.begin + 1]) / static_cast<double>(rows.size() - 3);
  if (t[rows.begin + 1] - t[rows.begin] > 4 * step) ++rows.begin;
  if (t[rows.end - 1] - t[rows.end - 2] > 4 * step) --rows.end;
  return rows;
}

/// The part of a stretch whose times lie in [from, to].
inline IndexRange within(const std::vector<double>& t, IndexRange rows, double from, double to) {
  const double* const begin = t.data() + rows.begin;
  const double* const end = t.data() + rows.end;
  return {static_cast<std::size_t>(std::lower_bound(begin, end, from) - t.data()),
          static_cast<std::size_t>(std::upper_bound(begin, end, to) - t.data())};
}

/// Marks the earlier rows as replaced. If the later ones are the same solution to the last digit, earlier
/// rows at other times are as good as they, and stay.
inline void mark_redone(const Columns& columns, IndexRange earlier, IndexRange later,
                        std::vector<bool>& redone) {
  const auto& t = columns[0];
  RowIndices repeated;
  bool same = true;
  for (std::size_t row = earlier.begin; row < earlier.end; ++row) {
    const IndexRange twin = within(t, later, t[row], t[row]);
    if (twin.begin == twin.end) continue;
    repeated.push_back(row);
    same = same && columns[1][row] == columns[1][twin.begin];
  }
  for (const std::size_t row : repeated) redone[row] = true;
  if (same && !repeated.empty()) return;
  for (std::size_t row = earlier.begin; row < earlier.end; ++row) redone[row] = true;
}

/// The rows that no later restart has computed again. A restart is a long stretch that covers part of an
/// earlier one about as densely. Their times need not coincide, and to interleave them would turn the small
/// difference between two solutions into noise. Rows that are merely out of order form no such stretch.
inline RowIndices rows_not_redone(const Columns& columns, std::size_t& restarts) {
  const auto& t = columns[0];
  constexpr std::size_t long_stretch = 16;
  constexpr std::size_t most_stretches_back = 64;
  std::vector<IndexRange> stretches;
  for (std::size_t begin = 0, i = 1; i <= t.size(); ++i) {
    if (i < t.size() && t[i] >= t[i - 1]) continue;
    if (i - begin >= long_stretch) stretches.push_back(without_strays(t, {begin, i}));
    begin = i;
  }
  std::vector<bool> redone(t.size());
  for (std::size_t j = 1; j < stretches.size(); ++j) {
    bool restart = false;
    for (std::size_t i = j - std::min(j, most_stretches_back); i < j; ++i) {
      const double from = std::max(t[stretches[i].begin], t[stretches[j].begin]);
      const double to = std::min(t[stretches[i].end - 1], t[stretches[j].end - 1]);
      if (from > to) continue;
      const IndexRange earlier = within(t, stretches[i], from, to);
      const IndexRange later = within(t, stretches[j], from, to);
      if (later.size() < 4 || earlier.size() < 4 || 8 * later.size() < earlier.size()) continue;
      restart = true;
      mark_redone(columns, earlier, later, redone);
    }
    if (restart) ++restarts;
  }
  RowIndices rows;
  for (std::size_t i = 0; i < t.size(); ++i) {
    if (!redone[i]) rows.push_back(i);
  }
  return rows;
}

/// Refuses two bodies or two runs in one table: most of the times then come twice, with other values.
inline void require_one_series(const Columns& columns, const RowIndices& kept, const std::string& name) {
  const auto& t = columns[0];
  const auto& value = columns[1];
  if (3 * (t.size() - kept.size()) < 2 * kept.size()) return;
  std::size_t conflicts = 0;
  for (std::size_t row = 0; row < t.size(); ++row) {
    const auto after = std::lower_bound(kept.begin(), kept.end() - 1, t[row],
                                        [&](std::size_t i, double time) { return t[i] < time; });
    const double a = value[*after];
    const double b = t[*after] == t[row] || after == kept.begin() ? a : value[*(after - 1)];
    if (std::abs(value[row] - (a + b) / 2) > std::abs(a - b) + 0.02 * std::abs(a)) ++conflicts;
  }
  if (2 * conflicts > kept.size()) {
    throw InputError(name + ": " + counted(conflicts, "row") +
                     " repeat a time with other values: the data hold " +
                     "more than one body or run, or the wrong column is taken as the time");
  }
}

/// A job killed within a row's first number, and then restarted, leaves one row whose time has extra digits
/// in front: it leaps ahead, while its values lead into the rows that follow.
inline void drop_spliced_rows(Columns& columns, const std::string& name, Diagnostics& diagnostics) {
  const auto& t = columns[0];
  const auto change_after = [&](std::size_t i) {
    double sum = 0;
    for (std::size_t c = 1; c < columns.size(); ++c) sum += std::abs(columns[c][i + 1] - columns[c][i]);
    return sum;
  };
  RowIndices rows;
  for (std::size_t i = 0; i < t.size(); ++i) {
    const double step = i > 1 && i + 3 < t.size() ? t[i + 2] - t[i + 1] : 0;
    const auto is_step = [&](std::size_t from) { return std::abs(t[from + 1] - t[from] - step) < step / 2; };
    const bool leaps =
        step > 0 && is_step(i - 2) && is_step(i + 2) && t[i] > std::max(t[i - 1], t[i + 1]) + 8 * step;
    if (!leaps || change_after(i) > 2 * change_after(i + 1)) rows.push_back(i);
  }
  if (rows.size() == t.size()) return;
  diagnostics.note(Code::rows_left_out,
                   name + ": left out " + counted(t.size() - rows.size(), "row") + " whose time is damaged.",
                   {{"rows", t.size() - rows.size()}});
  keep_rows(columns, rows);
}

inline void order_by_time(Columns& columns, const std::string& name, Diagnostics& diagnostics) {
  const auto& t = columns[0];
  if (std::adjacent_find(t.begin(), t.end(), std::greater_equal<>()) == t.end()) return;
  drop_spliced_rows(columns, name, diagnostics);
  std::size_t restarts = 0;
  RowIndices rows = rows_not_redone(columns, restarts);
  const std::size_t redone = t.size() - rows.size();

  const auto earlier = [&](std::size_t i, std::size_t j) { return t[i] < t[j]; };
  const bool in_order = std::is_sorted(rows.begin(), rows.end(), earlier);
  if (!in_order) std::stable_sort(rows.begin(), rows.end(), earlier);
  const auto same_time = [&](std::size_t i, std::size_t j) { return t[i] == t[j]; };
  rows.erase(rows.begin(), std::unique(rows.rbegin(), rows.rend(), same_time).base());
  const std::size_t repeated = t.size() - redone - rows.size();
  require_one_series(columns, rows, name);

  if (restarts > 0) {
    diagnostics.note(Code::rows_reordered,
                     name + ": replaced " + counted(redone, "overlapping row") + " by the later ones of " +
                         counted(restarts, "restart") + ".",
                     {{"rows", redone}});
  }
  if (!in_order)
    diagnostics.note(Code::rows_reordered, name + ": sorted rows that were out of order in time.");
  if (repeated > 0) {
    diagnostics.note(
        Code::rows_left_out,
        name + ": left out " + counted(repeated, "row") + " whose time is repeated, and kept the last.",
        {{"rows", repeated}});
  }
  keep_rows(columns, rows);
}

}  // namespace periastron::detail::io
