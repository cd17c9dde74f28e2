// A folder -> one Run: its best orbit and waveform at the highest resolution, and the same at lower ones.
#pragma once

#include <algorithm>
#include <iterator>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "periastron/io/detail/folders/outputs.hpp"
#include "periastron/io/detail/folders/read_files.hpp"

namespace periastron::detail::io {

/// The output to read, and any that could as well be the run that was meant.
struct Choice {
  const Output* best = nullptr;
  std::vector<const Output*> rivals;
};

/// Of the best kind, the one at the top of the folder. Other output of the same run lies above or below it.
inline Choice choose(std::vector<const Output*> outputs) {
  const auto order = [](const Output* output) {
    return std::tuple(output->in_other_stage, output->rank, output->variant, !output->place.empty());
  };
  std::stable_sort(outputs.begin(), outputs.end(), [&](auto* a, auto* b) { return order(a) < order(b); });
  Choice choice;
  for (const Output* output : outputs) {
    if (choice.best == nullptr) {
      choice.best = output;
    } else if (output->in_other_stage == choice.best->in_other_stage) {
      const bool nested =
          starts_with(output->place, choice.best->place) || starts_with(choice.best->place, output->place);
      const bool is_alike = order(output) == order(choice.best);
      if (is_alike || !nested || !may_be_one_run(first_file(*output), first_file(*choice.best)))
        choice.rivals.push_back(output);
    }
  }
  return choice;
}

class FolderReader {
 public:
  FolderReader(const fs::path& folder, const Request& request)
      : folder_(folder), request_(request), inventory_(folder, request) {
    std::vector<const Output*> orbits, waves;
    for (const auto& [series, output] : inventory_.orbits) orbits.push_back(&output);
    const Choice orbit = choose(orbits);
    for (const auto& [series, output] : inventory_.waves) {
      const bool is_beside =
          orbit.best == nullptr ||
          (output.place == orbit.best->place && may_be_one_run(first_file(output), first_file(*orbit.best)));
      if (is_beside || request.source == Source::waveform) waves.push_back(&output);
    }
    const Choice wave = choose(waves);
    if (request.source != Source::waveform) orbit_ = orbit.best;
    // Without an orbit's file, a waveform's is tried even for Source::orbit: some hold both.
    if (orbit_ == nullptr || (request.source == Source::both && wave.rivals.empty())) wave_ = wave.best;
    if (orbit_ == nullptr && wave_ == nullptr) refuse_no_run();
    require_one_run(orbit_ != nullptr ? orbit : wave);
  }

  /// Beside a neutron star, SpEC's horizons are one at most, and the waveform is all that there is to read.
  Run read() {
    if (inventory_.matter.empty()) return read_chosen();
    Run run;
    try {
      run = read_chosen();
    } catch (const InputError& error) {
      if (orbit_ == nullptr || wave_ == nullptr) throw InputError(error.what() + (". " + about_matter()));
      orbit_ = nullptr;
      run = read_chosen();
      run.diagnostics.note(Code::not_read, error.what() + std::string(", so only the waveform was read."));
    }
    run.diagnostics.note(Code::not_read, about_matter() + '.');
    warn_of_tides(run);
    return run;
  }

 private:
  std::string about_matter() const {
    return relative(inventory_.matter[0]) + std::string(matter_is_not_read);
  }

  std::string about_absent() const {
    const fs::path& data = inventory_.absent[0];
    return relative(data) + " is missing: " + fs::path(data).replace_extension(".json").filename().string() +
           " only describes the waveform in it";
  }

  Run read_chosen() {
    const std::vector<Level> levels = levels_to_read();
    Run run = read_level(levels[0], orbit_, wave_, request_);
    const fs::path data = files_at(levels[0], has(orbit_, levels[0]) ? orbit_ : wave_)[0];
    if (Located(data, folder_).series.has_parent_path()) {
      run.diagnostics.note_first(Code::read, "Found the run in " + relative(data.parent_path()) + ".");
    }
    if (levels.size() > 1) add_lower_resolutions(run, levels);
    note_unread_files(run, levels[0]);
    return run;
  }

  static bool has(const Output* output, const Level& level) {
    return output != nullptr && output->files.count(level) > 0;
  }
  static const Paths& files_at(const Level& level, const Output* output) { return output->files.at(level); }
  std::string relative(const fs::path& path) const { return path.lexically_relative(folder_).string(); }

  [[noreturn]] void refuse_no_run() const {
    if (inventory_.is_empty) throw InputError(folder_.string() + ": the folder is empty");
    if (!inventory_.absent.empty()) throw InputError(folder_.string() + ": " + about_absent());
    if (!inventory_.matter.empty())
      throw InputError(folder_.string() + ": holds no waveform, and " + about_matter());
    if (!inventory_.orbits.empty()) throw InputError(folder_.string() + ": holds an orbit, but no waveform");
    const std::string cause = inventory_.refusal.empty() ? stated_without_run(inventory_.metadata, request_)
                                                         : " (" + inventory_.refusal + ")";
    const std::string message = folder_.string() + ": holds no run in a known format" + cause;
    if (inventory_.lacks_columns) throw ColumnsError(message);
    throw InputError(message);
  }

  void require_one_run(const Choice& choice) const {
    if (choice.rivals.empty()) return;
    std::vector<std::string> names = {relative(first_file(*choice.best))};
    for (const Output* rival : choice.rivals) names.push_back(relative(first_file(*rival)));
    throw InputError(folder_.string() + ": holds more than one run (" + listed(names, 4) +
                     "); name one run's folder or file");
  }

  /// Finest first. Files that name no resolution cannot be compared with those that do.
  std::vector<Level> levels_to_read() const {
    const Level& top = (orbit_ != nullptr ? orbit_ : wave_)->files.begin()->first;
    if (!top.is_named()) return {top};
    std::set<Level> levels;
    for (const Output* output : {orbit_, wave_}) {
      if (output == nullptr) continue;
      for (const auto& [level, files] : output->files) {
        if (level.is_named()) levels.insert(level);
      }
    }
    return {levels.begin(), levels.end()};
  }

  void add_waveform(Run& run, const Paths& files) const {
    Request request = request_.with_columns("");
    request.source = Source::waveform;
    add_companion(run, [&] { return read_output(files, request).run; });
  }

  /// The outputs that may hold the chosen wave at other orders of extrapolation. Only the highest
  /// resolution's are of use.
  std::vector<const Output*> other_orders(const Level& level) const {
    std::vector<const Output*> found;
    if (!has(wave_, level) || !(level == levels_to_read()[0])) return found;
    const auto is_bundle = [](const fs::path& file) {
      return matches(file_name(file), "*extrawaveforms.h5");
    };
    const fs::path& chosen = first_file(*wave_);
    for (const auto& [series, output] : inventory_.waves) {
      const fs::path& file = first_file(output);
      const bool is_other_order =
          order_of(file) && order_of(file) != order_of(chosen) &&
          (is_bundle(chosen) || wave_label(file_name(file)).kind == wave_label(file_name(chosen)).kind);
      if (&output != wave_ && has(&output, level) && output.place == wave_->place &&
          (is_bundle(file) || is_other_order))
        found.push_back(&output);
    }
    return found;
  }

  Run read_level(const Level& level, const Output* orbit, const Output* wave, const Request& request) const {
    const Paths& files = files_at(level, has(orbit, level) ? orbit : wave);
    RunWithBodies reading = read_output(files, request);
    if (has(orbit, level) && has(wave, level)) add_waveform(reading.run, files_at(level, wave));
    for (const Output* other : other_orders(level)) {
      Request any_order = request_.with_columns(has(orbit, level) ? "" : request.columns);
      any_order.source = Source::waveform;
      any_order.extrapolation_order.reset();
      const Run* const first = first_wave(reading.run);
      if (first == nullptr || !first->extrapolation_order) break;
      if (first->wave_kind == WaveKind::psi4) any_order.wave_kind = WaveKind::psi4;
      add_orders(reading.run, [&] { return read_output(files_at(level, other), any_order).run; });
    }
    add_metadata(reading, Located(files[0], folder_), inventory_.metadata, request);
    reading.run.resolution = level.name;
    return std::move(reading.run);
  }

  /// A lower resolution is read from the same source as the highest, so that the two can be compared.
  void add_lower_resolutions(Run& run, const std::vector<Level>& levels) const {
    const Output* const orbit = has(orbit_, levels[0]) ? orbit_ : nullptr;
    const Output* const wave = orbit == nullptr || !run.waveforms.empty() ? wave_ : nullptr;
    // The next one gives the error. A second stands in if that has no K, but is not worth decoding a waveform
    // for.
    const std::size_t most = request_.all_resolutions ? levels.size() : wave != nullptr ? 1 : 2;
    std::vector<std::string> taken, unread;
    for (auto level = levels.begin() + 1; level != levels.end(); ++level) {
      if (taken.size() == most || !has(orbit != nullptr ? orbit : wave, *level)) {
        unread.push_back(level->name);
        continue;
      }
      try {
        run.lower_resolutions.push_back(read_level(*level, orbit, wave, request_));
        run.lower_resolutions.back().name = level->name;
        taken.push_back(level->name);
      } catch (const InputError& error) {
        run.diagnostics.warn(Code::unreadable_part,
                             error.what() + (", so the resolution " + level->name) + " was left out.");
      }
    }
    std::string note = "The highest resolution is " + levels[0].name;
    if (!taken.empty()) note += "; also read " + listed(taken);
    if (!unread.empty()) note += "; did not read " + listed(unread);
    run.diagnostics.note_first(Code::read, note + ".");
  }

  void note_unread_files(Run& run, const Level& top) const {
    const std::vector<const Output*> orders = other_orders(top);
    std::vector<std::string> names;
    for (const Outputs* outputs : {&inventory_.orbits, &inventory_.waves}) {
      for (const auto& [series, output] : *outputs) {
        const bool is_chosen =
            &output == orbit_ || &output == wave_ || std::count(orders.begin(), orders.end(), &output) > 0;
        for (const auto& [level, files] : output.files) {
          if (!is_chosen || level.is_named() != top.is_named()) names.push_back(relative(files[0]));
        }
      }
    }
    std::size_t other_modes = 0;
    for (const fs::path& file : has(wave_, top) ? files_at(top, wave_) : Paths()) {
      if (wave_label(file_name(file)).mode.value_or(Mode{}).l != 2) ++other_modes;
    }
    if (other_modes > 0)
      run.diagnostics.note(Code::not_read,
                           "Did not read " + counted(other_modes, "file") + " of modes other than l = 2.");
    if (!inventory_.absent.empty()) run.diagnostics.note(Code::not_read, about_absent() + '.');
    for (const auto& [copy, whole] : inventory_.copies)
      run.diagnostics.note(Code::not_read,
                           "Did not read " + relative(copy) + ", a copy of " + relative(whole) + '.');
    for (const fs::path& file : inventory_.others) names.push_back(relative(file));
    if (!names.empty())
      run.diagnostics.note(Code::not_read,
                           "Did not read " + listed(names, 4) + ", which the folder also holds.");
  }

  const fs::path& folder_;
  const Request& request_;
  Inventory inventory_;
  const Output* orbit_ = nullptr;
  const Output* wave_ = nullptr;
};

}  // namespace periastron::detail::io
