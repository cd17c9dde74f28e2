// How a subcommand joins the `periastron` command. Each lives in a source file of its own, which derives
// from Subcommand and defines one Registered object. The sources are compiled as one translation unit.
#pragma once

#include <CLI/CLI.hpp>
#include <map>
#include <memory>
#include <stdexcept>
#include <string>
#include <utility>

namespace periastron::cli {

/// In rising order of gravity, so that a batch ends with the largest of its runs'.
enum class ExitStatus {
  done = 0,
  no_result = 1,  ///< Some input was read, but gave no result at all.
  bad_input = 2,  ///< Wrong usage, unreadable input or unwritable output.
};

/// The arguments cannot be obeyed. The message names the flag and the value.
class UsageError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

class Subcommand {
 public:
  virtual ~Subcommand() = default;
  /// Adds the options, bound to members of this object.
  virtual void define(CLI::App& app) = 0;
  /// Does the work. An exception is printed as an error, and ends in ExitStatus::bad_input.
  virtual ExitStatus run() = 0;
};

struct SubcommandEntry {
  std::string summary;
  std::string examples;
  std::unique_ptr<Subcommand> subcommand;
};

inline std::map<std::string, SubcommandEntry>& subcommands() {
  static std::map<std::string, SubcommandEntry> by_name;
  return by_name;
}

/// `examples` closes the subcommand's --help, under the heading "Examples:".
template <class Derived>
struct Registered {
  Registered(const std::string& name, std::string summary, std::string examples) {
    subcommands()[name] = {std::move(summary), std::move(examples), std::make_unique<Derived>()};
  }
};

}  // namespace periastron::cli
