// Options that several subcommands share.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "command.hpp"
#include "periastron/core/binary.hpp"
#include "periastron/core/frequency.hpp"
#include "periastron/theory/models.hpp"
#include "table_writer.hpp"
#include "units.hpp"

namespace periastron::cli {

/// The parts between separators, without the spaces around them.
std::vector<std::string> split_at(const std::string& text, char separator);

/// These throw UsageError unless all of `text` is such a number. The decimal mark is a point in every locale.
double parse_finite(const std::string& text);
std::uint64_t parse_whole(const std::string& text);

/// An option whose text goes to `parse`. What that throws is reported under the flag's name.
CLI::Option* add_parsed(CLI::App& app, const std::string& flag, const std::string& value_name,
                        const std::function<void(const std::string&)>& parse, const std::string& help);

/// An option that takes one of a few words.
template <class Value>
void add_choice(CLI::App& app, const std::string& flag, Value& value,
                const std::vector<std::pair<std::string, Value>>& choices, const std::string& help) {
  const auto choose = [&value, choices](const std::string& text) {
    std::string names;
    for (const auto& [name, choice] : choices) {
      if (name == text) {
        value = choice;
        return;
      }
      names += (names.empty() ? "" : ", ") + name;
    }
    throw UsageError("'" + text + "' is not one of " + names);
  };
  add_parsed(app, flag, "NAME", choose, help);
}

/// An option that takes one finite number.
CLI::Option* add_number(CLI::App& app, const std::string& flag, double& value, const std::string& help);
CLI::Option* add_number(CLI::App& app, const std::string& flag, std::optional<double>& value,
                        const std::string& help);

/// --format table|csv|json.
void add_format(CLI::App& app, Format& format);

/// --at LIST, where LIST is `0.016,0.021` or `start:stop:count`, in m Omega.
CLI::Option* add_frequencies(CLI::App& app, std::vector<Frequency<>>& frequencies, const std::string& help);

/// A list of the models' names, or `all`. A name given twice counts once.
void add_models(CLI::App& app, const std::string& flag, std::vector<Model>& models, const std::string& help);

/// --plot-size and --caption, which set figure_style().
void add_figure_style(CLI::App& app);

/// Those, and --plot FILE. A name that write_figure() would refuse is refused before any work is done.
void add_plot(CLI::App& app, std::optional<std::string>& picture, const std::string& help);

struct BinaryFlags {
  std::optional<double> q;
  std::optional<double> chi1;
  std::optional<double> chi2;
  std::optional<Vector3> spin1, spin2;

  /// An absent q counts as 1, and an absent spin as 0. Throws DomainError for an impossible value.
  Binary<> binary() const {
    return Binary<>::from_mass_ratio(q.value_or(1), chi1.value_or(0), chi2.value_or(0));
  }
  /// The same with the spin vectors.
  TiltedBinary tilted(const Star& star1 = {}, const Star& star2 = {}) const {
    binary();  // It names an impossible --chi1 or --chi2.
    return TiltedBinary::from_mass_ratio(q.value_or(1), spin1.value_or(Vector3{0, 0, chi1.value_or(0)}),
                                         spin2.value_or(Vector3{0, 0, chi2.value_or(0)}), star1, star2);
  }
};

/// --q, --chi1, --chi2, --spin1 and --spin2. Returns --q, for a subcommand that requires it.
CLI::Option* add_binary(CLI::App& app, BinaryFlags& flags);

/// For a label. It is never -0.
double rounded(double value, int decimals);

/// "q = 3, chi1 = 0.5, chi2 = 0".
std::string binary_in_words(const Binary<>& binary);

/// The same for a figure: "q = 3, χ₁ = 0.5, χ₂ = 0".
std::string binary_in_symbols(const Binary<>& binary);

}  // namespace periastron::cli
