// Standard output, for results, and standard error, for everything else.
#pragma once

#include <string>
#include <string_view>

namespace periastron::cli {

/// Writes to standard output at once. Throws if it cannot, as on a full disk.
void print(std::string_view text);

/// One line on standard error, after "note: ", "warning: " or "error: ".
void note(std::string_view text);
void warning(std::string_view text);
void error(std::string_view text);

/// Shows a line that the next output replaces, if standard error is a terminal.
void show_progress(std::string_view text);

/// That line for a batch. In a log, a note for each tenth of a long batch.
void show_progress(std::size_t done, std::size_t total, bool quiet);

/// `text` as one line of valid UTF-8: a control character becomes a space, and a stray byte U+FFFD.
std::string printable(std::string_view text);

/// The number of characters in valid UTF-8.
std::size_t count_characters(std::string_view text);

/// At most so many characters from the end of a long name, which is where paths differ.
std::string shortened_name(const std::string& name, std::size_t most);

}  // namespace periastron::cli
