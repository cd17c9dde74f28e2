#include "console.hpp"

#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <nlohmann/json.hpp>
#include <system_error>

namespace periastron::cli {
namespace {

bool progress_is_shown = false;

void write_to_stderr(const std::string& text) { std::fwrite(text.data(), 1, text.size(), stderr); }

void clear_progress() {
  if (progress_is_shown) write_to_stderr("\r\x1b[K");
  progress_is_shown = false;
}

/// Names from files must not be able to move the cursor or restyle the terminal.
void write_message(const char* kind, std::string_view text) {
  std::string message = kind;
  for (std::size_t start = 0; start < text.size();) {
    const std::size_t end = std::min(text.find('\n', start), text.size());
    message += printable(text.substr(start, end - start)) + '\n';
    start = end + 1;
  }
  clear_progress();
  write_to_stderr(message);
}

}  // namespace

void print(std::string_view text) {
  clear_progress();
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
    throw std::system_error(errno, std::generic_category(), "cannot write to standard output");
  }
}

void note(std::string_view text) { write_message("note: ", text); }
void warning(std::string_view text) { write_message("warning: ", text); }
void error(std::string_view text) { write_message("error: ", text); }

void show_progress(std::string_view text) {
  if (isatty(STDERR_FILENO) == 0) return;
  clear_progress();
  write_to_stderr(printable(text));
  progress_is_shown = true;
}

void show_progress(std::size_t done, std::size_t total, bool quiet) {
  if (done >= total) return;
  const std::string text = std::to_string(done) + " of " + std::to_string(total) + " runs done";
  const bool ends_a_tenth = total >= 10 && 10 * done / total > 10 * (done - 1) / total;
  isatty(STDERR_FILENO) == 0 && ends_a_tenth && !quiet ? note(text + ".") : show_progress(text);
}

std::string printable(std::string_view text) {
  using nlohmann::json;
  std::string line(text);
  std::replace_if(line.begin(), line.end(), [](unsigned char c) { return c < 0x20 || c == 0x7f; }, ' ');
  if (std::all_of(line.begin(), line.end(), [](unsigned char c) { return c < 0x80; })) return line;
  return json::parse(json(line).dump(-1, ' ', false, json::error_handler_t::replace)).get<std::string>();
}

std::size_t count_characters(std::string_view text) {
  const auto starts_a_character = [](unsigned char c) { return (c & 0xc0U) != 0x80; };
  return static_cast<std::size_t>(std::count_if(text.begin(), text.end(), starts_a_character));
}

std::string shortened_name(const std::string& name, std::size_t most) {
  std::string text = printable(name);
  if (count_characters(text) <= most) return text;
  std::size_t start = 0;
  while (count_characters(std::string_view(text).substr(start)) >= most) ++start;
  while ((static_cast<unsigned char>(text[start]) & 0xc0U) == 0x80) ++start;
  const std::size_t folder = text.find('/', start);
  return "…" + text.substr(folder < text.size() - 1 ? folder : start);
}

}  // namespace periastron::cli
