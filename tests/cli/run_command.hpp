// Runs the real command, and reads what it prints.
#pragma once

#include <fstream>
#include <nlohmann/json.hpp>
#include <sstream>
#include <string>
#include <vector>

#include "cli/process.hpp"
#include "support/catch.hpp"
#include "support/scratch_folder.hpp"
#include "support/tables.hpp"

namespace cli_test {

using periastron::cli::ProcessResult;
using periastron::cli::run_process;
using support::load_text;
using support::ScratchFolder;
using Words = std::vector<std::string>;

inline Words operator+(Words first, const Words& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

/// `before` is a program that starts the command, such as env.
inline ProcessResult command(const Words& arguments, const Words& before = {}) {
  return run_process(before + Words{PERIASTRON_COMMAND} + arguments).value();
}

/// Starts the program that follows it in `folder`.
inline Words inside(const ScratchFolder& folder) {
  return {"sh", "-c", R"(cd "$0" && exec "$@")", folder.path()};
}

inline nlohmann::json rows_of(const Words& arguments, int expected_status = 0) {
  const ProcessResult result = command(arguments + Words{"--format", "json"});
  INFO(result.err);
  REQUIRE(result.status == expected_status);
  return nlohmann::json::parse(result.out);
}

inline void check_refused(const Words& arguments, const std::string& message) {
  const ProcessResult result = command(arguments);
  INFO(message);
  CHECK(result.status == 2);
  CHECK(result.out.empty());
  CHECK_THAT(result.err, Mentions("error: ") && Mentions(message));
}

inline Words split(const std::string& text, char separator) {
  Words parts;
  std::istringstream stream(text);
  for (std::string part; std::getline(stream, part, separator);) parts.push_back(part);
  return parts;
}

/// Writes an equal-mass inspiral of about 13 orbits, and returns its path.
inline std::string simulated_run(const std::string& path, const std::string& eccentricity = "0.01") {
  const ProcessResult result =
      command({"simulate", "--q", "1", "--eccentricity", eccentricity, "--start", "0.016", "--output", path});
  INFO(result.err);
  REQUIRE(result.status == 0);
  return path;
}

}  // namespace cli_test
