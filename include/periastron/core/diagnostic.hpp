/// @file
/// What a reader or a measurement has to say, in a form that a program can filter. The sentences in `notes`
/// and `warnings` are rendered from these.
///
/// ```cpp
/// const Measurement result = measure(read_run("my_run"));
/// if (const Diagnostic* found = result.diagnostics.find(Code::K_against_theory))
///   std::cout << found->number("errors").value() << " errors from theory\n";
/// ```
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "periastron/core/diagnostic_code.hpp"

namespace periastron {

/// How much a Diagnostic matters.
enum class Severity {
  note,     ///< A choice, an assumption or a repair.
  warning,  ///< Something that may make the result wrong, although it is marked ok.
};

/// "note" or "warning".
constexpr std::string_view to_string(Severity severity) {
  return severity == Severity::note ? "note" : "warning";
}

/// One note or warning. Its code and the names of its numbers are stable, and its words are not.
struct Diagnostic {
  /// Each number with its name.
  using Numbers = std::vector<std::pair<std::string, double>>;

  Code code = Code::uncoded;           ///< What it is about.
  Severity severity = Severity::note;  ///< How much it matters.
  std::string text = {};               ///< What was found or done.
  Numbers numbers = {};                ///< The numbers concerned.
  std::string advice = {};             ///< The likely cause, or what to do, where the two are told apart.
  std::string subject = {};            ///< The run or the signal, if the result draws on several.

  /// The subject, the text and the advice, as they stand in `notes` or `warnings`.
  std::string message() const;
  /// The number of that name, if it has one.
  std::optional<double> number(std::string_view name) const;
};

/// Diagnostics, in the order in which they arose.
class Diagnostics {
 public:
  /// Adds one.
  void add(Diagnostic diagnostic);
  /// Adds a note.
  void note(Code code, std::string text, Diagnostic::Numbers numbers = {});
  /// Adds a warning.
  void warn(Code code, std::string text, Diagnostic::Numbers numbers = {}, std::string advice = {});
  /// Adds a note before all others.
  void note_first(Code code, std::string text);
  /// Adds those of `more` that are not here already, as being about `subject`.
  void merge(const Diagnostics& more, const std::string& subject = {});
  /// Gives the warnings with this code another severity and other advice, in the light of later evidence.
  void revise(Code code, Severity severity, const std::string& advice);

  /// The first with this code, or null.
  const Diagnostic* find(Code code) const;
  /// Those of one severity.
  Diagnostics only(Severity severity) const;
  /// The messages of one severity.
  std::vector<std::string> messages(Severity severity) const;

  std::vector<Diagnostic>::const_iterator begin() const { return all_.begin(); }  ///< For a loop.
  std::vector<Diagnostic>::const_iterator end() const { return all_.end(); }      ///< For a loop.
  std::size_t size() const { return all_.size(); }                                ///< How many there are.
  bool empty() const { return all_.empty(); }                                     ///< Whether there are none.

 private:
  std::vector<Diagnostic> all_;
};

namespace detail {

/// A diagnostic for each sentence: the one that it was rendered from, or an uncoded one.
Diagnostics matching(const Diagnostics& known, const std::vector<std::string>& notes,
                     const std::vector<std::string>& warnings);

/// The library writes only `diagnostics`, and renders them before it hands a result out.
template <class Result>
Result rendered(Result result) {
  result.notes = result.diagnostics.messages(Severity::note);
  result.warnings = result.diagnostics.messages(Severity::warning);
  return result;
}

/// The diagnostics of what a user hands in, who may have added sentences to it or removed some.
template <class Given>
Diagnostics diagnostics_of(const Given& given) {
  return matching(given.diagnostics, given.notes, given.warnings);
}

}  // namespace detail

}  // namespace periastron

#ifndef PERIASTRON_COMPILED
#include "periastron/core/impl/diagnostic.ipp"
#endif
