#pragma once

#include <algorithm>

#include "periastron/core/detail/config.hpp"
#include "periastron/core/diagnostic.hpp"

namespace periastron {

PERIASTRON_INLINE std::string Diagnostic::message() const {
  return (subject.empty() ? "" : subject + ": ") + text + (advice.empty() ? "" : ' ' + advice);
}

PERIASTRON_INLINE std::optional<double> Diagnostic::number(std::string_view name) const {
  for (const auto& [own_name, value] : numbers) {
    if (own_name == name) return value;
  }
  return std::nullopt;
}

PERIASTRON_INLINE void Diagnostics::add(Diagnostic diagnostic) { all_.push_back(std::move(diagnostic)); }

PERIASTRON_INLINE void Diagnostics::note(Code code, std::string text, Diagnostic::Numbers numbers) {
  add({code, Severity::note, std::move(text), std::move(numbers)});
}

PERIASTRON_INLINE void Diagnostics::warn(Code code, std::string text, Diagnostic::Numbers numbers,
                                         std::string advice) {
  add({code, Severity::warning, std::move(text), std::move(numbers), std::move(advice)});
}

PERIASTRON_INLINE void Diagnostics::note_first(Code code, std::string text) {
  all_.insert(all_.begin(), {code, Severity::note, std::move(text)});
}

PERIASTRON_INLINE void Diagnostics::merge(const Diagnostics& more, const std::string& subject) {
  const auto before = static_cast<std::ptrdiff_t>(size());
  for (Diagnostic next : more) {
    const auto is_same = [&](const Diagnostic& other) {
      return other.code == next.code && other.severity == next.severity && other.subject == next.subject &&
             other.text == next.text;
    };
    if (std::any_of(all_.begin(), all_.begin() + before, is_same)) continue;
    next.subject = subject + (subject.empty() || next.subject.empty() ? "" : ": ") + next.subject;
    add(std::move(next));
  }
}

PERIASTRON_INLINE void Diagnostics::revise(Code code, Severity severity, const std::string& advice) {
  for (Diagnostic& diagnostic : all_) {
    if (diagnostic.code != code || diagnostic.severity != Severity::warning) continue;
    diagnostic.severity = severity;
    diagnostic.advice = advice;
  }
}

PERIASTRON_INLINE const Diagnostic* Diagnostics::find(Code code) const {
  for (const Diagnostic& diagnostic : all_) {
    if (diagnostic.code == code) return &diagnostic;
  }
  return nullptr;
}

PERIASTRON_INLINE Diagnostics Diagnostics::only(Severity severity) const {
  Diagnostics chosen;
  for (const Diagnostic& diagnostic : all_) {
    if (diagnostic.severity == severity) chosen.add(diagnostic);
  }
  return chosen;
}

PERIASTRON_INLINE std::vector<std::string> Diagnostics::messages(Severity severity) const {
  std::vector<std::string> sentences;
  for (const Diagnostic& diagnostic : all_) {
    if (diagnostic.severity == severity) sentences.push_back(diagnostic.message());
  }
  return sentences;
}

PERIASTRON_INLINE Diagnostics detail::matching(const Diagnostics& known,
                                               const std::vector<std::string>& notes,
                                               const std::vector<std::string>& warnings) {
  Diagnostics result;
  for (const Severity severity : {Severity::note, Severity::warning}) {
    const Diagnostics alike = known.only(severity);
    const std::vector<std::string> messages = alike.messages(severity);
    for (const std::string& sentence : severity == Severity::note ? notes : warnings) {
      const auto place = std::find(messages.begin(), messages.end(), sentence) - messages.begin();
      result.add(alike.begin() + place == alike.end() ? Diagnostic{Code::uncoded, severity, sentence}
                                                      : alike.begin()[place]);
    }
  }
  return result;
}

}  // namespace periastron
