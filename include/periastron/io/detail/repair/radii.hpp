// A wave at several radii or orders of extrapolation -> one Run, with the further ones in its `waveforms`.
#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "periastron/core/run.hpp"
#include "periastron/io/detail/text/line_reader.hpp"

namespace periastron::detail::io {

/// Stands in a list of radii for a waveform that states none.
inline constexpr double unknown_radius = 0;

inline std::string listed_radii(const std::vector<double>& radii) {
  std::vector<std::string> texts(radii.size());
  std::transform(radii.begin(), radii.end(), texts.begin(),
                 [](double r) { return r > 0 ? to_text(r) : "unknown"; });
  return listed(texts, 16);
}

/// Which of the radii, outermost first, are worth reading.
inline std::vector<double> useful_radii(std::vector<double> radii, const ReadOptions& options,
                                        const std::string& name) {
  constexpr std::size_t most = 4;     // Enough to extrapolate in 1/R, and to see what is left.
  constexpr double widest_ratio = 5;  // Radii further in add more error than leverage.
  if (const auto& wanted = options.extraction_radius) {
    for (const double radius : radii) {
      if (radius == *wanted || std::abs(radius / *wanted - 1) < 0.005) return {radius};
    }
    throw InputError(name + ": has no waveform at the radius " + to_text(*wanted) + ", only at " +
                     listed_radii(radii));
  }
  // Beside an extrapolated wave, this drops all others.
  while (radii.back() < radii.front() / widest_ratio) radii.pop_back();
  if (radii.size() <= most) return radii;
  std::vector<double> spread(most);
  for (std::size_t i = 0; i < most; ++i) spread[i] = radii[i * (radii.size() - 1) / (most - 1)];
  return spread;
}

/// The outermost radius that can be read, with the others of use. One that cannot be read is no failure.
inline Run read_radii(const std::set<double>& all, const ReadOptions& options, const std::string& name,
                      const std::function<Run(double)>& read) {
  if (all.size() == 1) return read(*all.begin());
  std::vector<double> unread(all.rbegin(), all.rend()), taken;
  std::vector<Run> runs;
  std::vector<std::string> empty, unreadable;
  do {
    for (const double radius : useful_radii(unread, options, name)) {
      unread.erase(std::find(unread.begin(), unread.end(), radius));
      try {
        runs.push_back(read(radius));
        taken.push_back(radius);
      } catch (const NoRows& error) {
        empty.emplace_back(error.what());
      } catch (const InputError& error) {
        unreadable.emplace_back(error.what());
      }
    }
  } while (runs.empty() && !unread.empty() && !options.extraction_radius);
  if (runs.empty()) throw InputError(unreadable.empty() ? empty[0] : unreadable[0]);
  Run run = std::move(runs[0]);
  run.waveforms.assign(std::make_move_iterator(runs.begin() + 1), std::make_move_iterator(runs.end()));
  for (const std::string& cause : empty)
    run.diagnostics.note(Code::not_read, cause + ", so this radius was left out.");
  for (const std::string& cause : unreadable)
    run.diagnostics.warn(Code::unreadable_part, cause + ", so this radius was left out.");
  taken.erase(taken.begin());
  if (!taken.empty())
    run.diagnostics.note(Code::read, "Also read the wave at r = " + listed_radii(taken) + ".");
  if (!unread.empty())
    run.diagnostics.note(Code::not_read, "Did not read the wave at r = " + listed_radii(unread) + ".");
  return run;
}

/// The wave of a run, or the first of those beside its orbit. Null if it has none.
inline const Run* first_wave(const Run& run) {
  return run.from_waveform ? &run : run.waveforms.empty() ? nullptr : run.waveforms.data();
}

/// Adds what `read` gives of further orders of the run's wave. One that cannot be read is no failure.
inline void add_orders(Run& run, const std::function<Run()>& read) {
  std::vector<Run> found;
  try {
    Run wave = read();
    found = std::exchange(wave.waveforms, {});
    found.insert(found.begin(), std::move(wave));
  } catch (const InputError& error) {
    run.diagnostics.warn(Code::unreadable_part,
                         error.what() + std::string(", so this order of extrapolation was left out."));
  }
  for (Run& wave : found) {
    const auto is_same = [&](const Run& other) {
      return other.extrapolation_order == wave.extrapolation_order;
    };
    if (!wave.extrapolation_order || wave.wave_kind != first_wave(run)->wave_kind || is_same(run) ||
        std::any_of(run.waveforms.begin(), run.waveforms.end(), is_same))
      continue;
    run.diagnostics.note(Code::read, "Also read the order of extrapolation " +
                                         std::to_string(*wave.extrapolation_order) + ".");
    wave.diagnostics = wave.diagnostics.only(Severity::warning);
    run.waveforms.push_back(std::move(wave));
  }
}

/// Puts a waveform, and its further radii, beside an orbit, which takes over its notes and warnings. One that
/// cannot be read is no failure.
inline void add_companion(Run& orbit, const std::function<Run()>& read_wave) {
  Run wave;
  try {
    wave = read_wave();
  } catch (const InputError& error) {
    orbit.diagnostics.warn(Code::unreadable_part,
                           error.what() + std::string(", so the waveform was left out."));
    return;
  }
  orbit.diagnostics.merge(std::exchange(wave.diagnostics, {}));
  std::vector<Run> further = std::exchange(wave.waveforms, {});
  orbit.waveforms.push_back(std::move(wave));
  std::move(further.begin(), further.end(), std::back_inserter(orbit.waveforms));
}

/// For a file that may hold both.
inline Run orbit_and_waveform(bool has_orbit, const ReadOptions& options,
                              const std::function<Run()>& read_orbit, const std::function<Run()>& read_wave) {
  if (!has_orbit || options.source == Source::waveform || options.format == "waveform") return read_wave();
  Run run = read_orbit();
  if (options.source == Source::both) add_companion(run, read_wave);
  return run;
}

}  // namespace periastron::detail::io
