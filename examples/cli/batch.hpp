// How each run of a batch ended, and how the batch ends.
#pragma once

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <map>
#include <new>
#include <string>
#include <thread>
#include <vector>

#include "command.hpp"
#include "console.hpp"
#include "options.hpp"
#include "periastron/io/read_options.hpp"
#include "periastron/measure/status.hpp"

namespace periastron::cli {

/// What `work()` returns or, if it throws, what `failure(status, reason)` does. One bad run ends no batch.
template <class Work, class Failure>
auto result_or_failure(const Work& work, const Failure& failure) -> decltype(work()) {
  try {
    return work();
  } catch (const std::bad_alloc&) {
    return failure(Status::out_of_memory, "There is not enough memory to measure it.");
  } catch (const ColumnsError& cause) {
    return failure(Status::unreadable, std::string(cause.what()) + ". See --columns.");
  } catch (const std::exception& cause) {
    return failure(Status::unreadable, cause.what());
  }
}

/// The flags of every subcommand that takes many runs.
struct BatchFlags {
  std::size_t jobs = 1;
  bool quiet = false;

  void define(CLI::App& app) {
    const auto parse = [this](const std::string& text) {
      const std::uint64_t asked = parse_whole(text);
      jobs = asked == 0 ? std::thread::hardware_concurrency() : std::min<std::uint64_t>(asked, 1024);
    };
    add_parsed(app, "--jobs", "N", parse, "Measure N runs at once (by default, 1); 0 is one for each core");
    app.add_flag("--quiet", quiet, "Leave out the notes on each run");
  }

  /// What there is to say of one run. The advice follows its refusal, or else its last warning.
  void tell(const std::string& run, bool is_one_of_many, const std::vector<std::string>& notes,
            const std::vector<std::string>& warnings, const std::string& refusal,
            const std::string& advice) const {
    const std::string prefix = run.empty() ? "" : run + ": ";
    for (std::size_t i = 0; i < notes.size() && !quiet; ++i)
      note(is_one_of_many ? prefix + notes[i] : notes[i]);
    for (const std::string& text : warnings)
      warning(
          fmt::format("{}{}{}", prefix, text, refusal.empty() && &text == &warnings.back() ? advice : ""));
    // A reader's complaint begins with the file's path.
    const bool names_the_run = refusal.rfind(run + ":", 0) == 0 || refusal.rfind(run + ",", 0) == 0 ||
                               refusal.rfind(run + "/", 0) == 0;
    if (!refusal.empty()) error((names_the_run ? "" : prefix) + refusal + advice);
  }
};

class BatchSummary {
 public:
  void add(Status status) {
    ++counts_[status];
    ++total_;
  }
  std::size_t total() const { return total_; }

  ExitStatus exit_status() const {
    if (counts_.count(Status::unreadable) + counts_.count(Status::out_of_memory) != 0)
      return ExitStatus::bad_input;
    return counts_.size() > counts_.count(Status::ok) ? ExitStatus::no_result : ExitStatus::done;
  }

  std::string in_words() const {
    std::vector<std::string> parts;
    parts.reserve(counts_.size());
    for (const auto& [status, count] : counts_)
      parts.push_back(fmt::format("{} {}", count, to_string(status)));
    return fmt::format("{} runs: {}.", total_, fmt::join(parts, ", "));
  }

 private:
  std::map<Status, std::size_t> counts_;
  std::size_t total_ = 0;
};

}  // namespace periastron::cli
