// Columns of numbers -> the motion of a Run.
#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "periastron/core/detail/unwrap.hpp"
#include "periastron/core/run.hpp"
#include "periastron/io/detail/repair/geometry.hpp"
#include "periastron/io/detail/repair/rounded_times.hpp"
#include "periastron/io/detail/repair/time_order.hpp"
#include "periastron/io/detail/text/columns.hpp"

namespace periastron::detail::io {

/// Values with few digits cannot be repaired, but they limit what can be measured.
inline void note_few_digits(const std::vector<double>& values, const std::string& name,
                            Diagnostics& diagnostics) {
  std::vector<double> sample;
  for (std::size_t i = 0; i < values.size(); i += 1 + values.size() / 200) sample.push_back(values[i]);
  const auto [least, most] = std::minmax_element(sample.begin(), sample.end());
  const double size = std::max(std::abs(*least), std::abs(*most));
  const double digit = LastDigit(sample)(size);
  if (sample.size() < 32 || *least == *most || digit < 1e-7 * size || digit < 1e-8) return;
  diagnostics.note(Code::rounded_values,
                   name + ": the values are rounded to " + to_text(digit, 1) + ", which counts as noise.",
                   {{"step", digit}});
}

/// Leaves finite rows with strictly increasing times, and removes the iteration, which is the last column.
/// Each note begins with `name`.
inline void repair_rows(Columns& columns, bool has_iteration, const std::string& name,
                        Diagnostics& diagnostics) {
  if (has_iteration)
    std::replace_if(columns.back().begin(), columns.back().end(), std::not_fn(is_finite), -1.0);
  drop_missing_rows(columns, name, diagnostics);
  if (columns[0].empty()) throw InputError(name + ": no row has finite numbers in all the columns needed");
  order_by_time(columns, name, diagnostics);
  const auto& last = columns.back();
  const bool counts =
      has_iteration && std::adjacent_find(last.begin(), last.end(), std::greater_equal<>()) == last.end();
  rebuild_rounded_times(columns[0], counts ? &last : nullptr, name, diagnostics);
  if (has_iteration) columns.pop_back();
  note_few_digits(columns[1], name, diagnostics);
}

/// One table from several of one quantity each, with the rows at the times that all of them have.
inline Columns join_on_time(std::vector<Columns> parts, const std::string& name, Diagnostics& diagnostics) {
  std::size_t longest = 0;
  for (Columns& part : parts) {
    Diagnostics repeated;  // Each part has the same restarts.
    drop_missing_rows(part, name, diagnostics);
    order_by_time(part, name, &part == parts.data() ? diagnostics : repeated);
    longest = std::max(longest, part[0].size());
  }
  Columns joined(1 + parts.size());
  for (const double time : parts[0][0]) {
    const auto has_time = [&](const Columns& part) {
      return std::binary_search(part[0].begin(), part[0].end(), time);
    };
    if (!std::all_of(parts.begin(), parts.end(), has_time)) continue;
    joined[0].push_back(time);
    for (std::size_t i = 0; i < parts.size(); ++i)
      joined[i + 1].push_back(parts[i][1][sample_at(parts[i][0], time)]);
  }
  if (joined[0].empty()) throw InputError(name + ": the files have no time in common");
  if (joined[0].size() < longest) {
    diagnostics.note(Code::rows_left_out,
                     name + ": left out " + counted(longest - joined[0].size(), "time") +
                         " that not all of the files have.",
                     {{"rows", longest - joined[0].size()}});
  }
  return joined;
}

/// Takes the `axes` (2 or 3) columns from `first` on.
inline Track take_track(std::vector<double> t, Columns& columns, std::size_t first, std::size_t axes) {
  Track track{std::move(t), {}};
  track.position.reserve(track.t.size());
  for (std::size_t i = 0; i < track.t.size(); ++i) {
    track.position.push_back(
        {columns[first][i], columns[first + 1][i], axes == 3 ? columns[first + 2][i] : 0});
  }
  for (std::size_t axis = 0; axis < axes; ++axis) columns[first + axis] = std::vector<double>();
  return track;
}

inline Track take_track(Columns& columns) {
  return take_track(std::move(columns[0]), columns, 1, columns.size() - 1);
}

/// The angle that a direction has turned through, about the axis of its first quarter turn.
inline PhaseSeries phase_of_direction(Track track, const std::string& name, Diagnostics& diagnostics) {
  constexpr double largest_tilt = 0.05;  // Radians. A tilt i changes the angle by i^2/4.
  const Track origin{track.t, std::vector<Vector3>(track.t.size())};
  const Vector3 axis = unit(normal_at({track, origin}, track.t[0]));
  const Vector3 first = unit(track.position[0]);
  const Vector3 second = cross(axis, first);
  std::vector<double> phase, tilt;
  for (const Vector3& position : track.position) {
    phase.push_back(std::atan2(dot(position, second), dot(position, first)));
    tilt.push_back(std::abs(dot(unit(position), axis)));
  }
  if (!std::all_of(phase.begin(), phase.end(), is_finite))
    throw InputError(name + ": the positions are too large");
  if (median(tilt) > largest_tilt)
    diagnostics.warn(Code::plane_moves,
                     name + ": the orbit leaves its first plane, in which alone its phase is taken.");
  unwrap(track.t, phase);
  return {std::move(track.t), std::move(phase)};
}

/// For repaired columns of both bodies, their separation or its direction, or the orbital phase or frequency.
inline void set_orbit(Run& run, Content content, Columns& columns, const std::string& name) {
  auto& t = columns[0];
  if (content == Content::two_bodies) {
    const std::size_t axes = columns.size() / 2;
    Track first = take_track(t, columns, 1, axes);
    run.motion = Trajectory{std::move(first), take_track(std::move(t), columns, 1 + axes, axes)};
  } else if (content == Content::separation) {
    Track origin{t, std::vector<Vector3>(t.size())};
    run.motion = Trajectory{take_track(columns), std::move(origin)};
  } else if (content == Content::direction) {
    run.motion = phase_of_direction(take_track(columns), name, run.diagnostics);
  } else if (content == Content::phase) {
    run.motion = PhaseSeries{std::move(t), std::move(columns[1])};
  } else {
    run.motion = FrequencySeries{std::move(t), std::move(columns[1])};
  }
}

}  // namespace periastron::detail::io
