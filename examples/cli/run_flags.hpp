// The flags that describe a run, for each subcommand that reads one.
#pragma once

#include <optional>
#include <string>

#include "options.hpp"
#include "periastron/core/star.hpp"
#include "periastron/io/read_options.hpp"
#include "periastron/measure/fit_option_names.hpp"
#include "periastron/measure/inspiral.hpp"
#include "periastron/measure/likely_cause.hpp"

namespace periastron::cli {

struct RunFlags {
  ReadOptions reading;
  InspiralOptions inspiral;
  FitOptions fit;
  BinaryFlags binary;
  MassFlag mass;
  Stars stars;

  /// Adds the flags as a group of their own, which the subcommand's later flags join too.
  void define(CLI::App& app);
  /// Throws UsageError or DomainError if the flags cannot hold for any run.
  void check() const;
  /// The run, with `stated` or else the flags in place of what its files say.
  Run read(const std::string& path, StatedBinary stated = {}) const;
};

/// A sentence that names the flag that may mend a refusal or a warning, with a space in front. May be empty.
std::string flag_to_try(Status status, LikelyCause cause = LikelyCause::none);

}  // namespace periastron::cli
