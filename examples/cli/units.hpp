// Flags that take a physical unit. A bare number keeps its geometric meaning.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "command.hpp"
#include "periastron/core/units.hpp"

namespace periastron::cli {

/// `2` or `60Msun`.
struct MassFlag {
  std::optional<double> bare;
  std::optional<Mass> physical;
};

CLI::Option* add_mass(CLI::App& app, MassFlag& mass, const std::string& help);

/// `a,b,c` or `start:stop:count`. Throws UsageError for text that is no such list.
std::vector<double> parse_numbers(const std::string& list);

/// The same, all of one kind.
struct FrequencyList {
  enum class Kind { m_omega, hertz, period };

  /// Throws UsageError for text that is no such list, or a value that is not positive.
  static FrequencyList parse(const std::string& list);

  /// Throws UsageError for periods, and for hertz without a mass.
  std::vector<Frequency<>> frequencies(const std::optional<Mass>& mass = {}) const;

  Kind kind = Kind::m_omega;
  std::vector<double> values;  ///< m Omega, hertz or seconds.
};

/// --at LIST, in m Omega or in hertz.
CLI::Option* add_frequencies(CLI::App& app, FrequencyList& list, const std::string& help);

}  // namespace periastron::cli
