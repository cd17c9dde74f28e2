// A stream of bytes as lines of UTF-8, whatever its encoding and line ends, in constant memory.
#pragma once

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <istream>
#include <string>
#include <string_view>
#include <system_error>
#include <utility>
#include <vector>

#include "periastron/core/errors.hpp"
#include "periastron/io/detail/text/strings.hpp"
#include "periastron/io/read_options.hpp"

namespace periastron::detail::io {

namespace fs = std::filesystem;

/// A file with nothing in it yet. One restart segment may be so, but not a whole run.
class NoRows : public InputError {
 public:
  using InputError::InputError;
};

inline std::ifstream open_file(const fs::path& path) {
  std::error_code error;
  if (fs::is_directory(path, error)) throw InputError(path.string() + ": is a folder, not a file");
  if (const auto size = fs::file_size(path, error); !error && size > read_limits::text_bytes) {
    throw InputError(path.string() + ": is larger than the limit of " +
                     std::to_string(read_limits::text_bytes >> 30) + " GiB");
  }
  std::ifstream stream(path, std::ios::binary);
  if (!stream) {
    const std::string cause = std::generic_category().message(errno);
    throw InputError(path.string() + ": cannot be opened: " + cause);
  }
  return stream;
}

/// What a file is, if its first bytes show that it is not text.
inline std::string_view not_text(std::string_view start) {
  constexpr std::array<std::array<std::string_view, 2>, 10> kinds = {{
      {"\x1f\x8b", "is compressed: unpack it with gunzip"},
      {"BZh?1AY", "is compressed: unpack it with bunzip2"},
      {"\xfd\x37zXZ", "is compressed: unpack it with unxz"},
      {"\x28\xb5\x2f\xfd", "is compressed: unpack it with unzstd"},
      {"PK\x03\x04", "is a zip archive or a spreadsheet: unpack it, or save it as CSV"},
      {"\xd0\xcf\x11\xe0", "is a spreadsheet: save it as CSV"},
      {"\x93NUMPY", "is a NumPy array: write it as text with numpy.savetxt"},
      {"\x89HDF", "is HDF5, where text was expected"},
      {"version https://git-lfs", "is only a Git LFS pointer: fetch the data with git lfs pull"},
      {"/annex/objects/", "is only a git-annex pointer: fetch the data with git annex get"},
  }};
  for (const auto& [magic, meaning] : kinds) {
    if (matches(start.substr(0, magic.size()), magic)) return meaning;
  }
  return {};
}

class LineReader {
 public:
  LineReader(std::istream& stream, std::string name) : stream_(stream), name_(std::move(name)) {
    read_block(buffer_);
    if (buffer_.empty()) throw NoRows(name_ + ": the file is empty");
    if (const auto kind = not_text(buffer_); !kind.empty()) fail_file(kind);
    find_encoding();
    if (unit_ > 1) {
      raw_.swap(buffer_);
      decode();
    }
    if (starts_with(buffer_, byte_order_mark) && unit_ == 1) traits_.emplace_back("a byte-order mark");
    if (contains(std::string_view(buffer_).substr(0, 64), std::string_view("\0", 1))) {
      fail_file("is binary data, not text");
    }
    if (contains(buffer_, "\r\n")) {
      traits_.emplace_back("CRLF line ends");
    } else if (!contains(buffer_, "\n") && contains(buffer_, "\r")) {
      traits_.emplace_back("CR line ends");
      line_end_ = '\r';
    }
  }

  /// The next line without its end, valid until the next call. False at the end of the stream.
  bool next(std::string_view& line) {
    std::size_t end = buffer_.find(line_end_, at_);
    while (end == npos && buffer_.size() - at_ <= read_limits::line_bytes && refill()) {
      end = buffer_.find(line_end_, at_);
    }
    terminated_ = end != npos;
    if (!terminated_) end = buffer_.size();
    if (end == at_ && !terminated_) return false;
    ++number_;
    if (end - at_ > read_limits::line_bytes) {
      fail("the line is longer than the limit of " + std::to_string(read_limits::line_bytes) + " bytes");
    }
    line = std::string_view(buffer_.data() + at_, end - at_);
    at_ = terminated_ ? end + 1 : end;
    crlf_ = !line.empty() && line.back() == '\r';
    if (crlf_) line.remove_suffix(1);
    // Files joined with cat have a mark at the start of each.
    while (starts_with(line, byte_order_mark)) line.remove_prefix(byte_order_mark.size());
    return true;
  }

  const std::string& name() const { return name_; }
  /// The first few characters, until a line is read.
  std::string_view start() const { return std::string_view(buffer_).substr(0, 200); }
  /// The number of the line last given, from 1, and whether it had a line end.
  std::size_t number() const { return number_; }
  bool terminated() const { return terminated_; }
  std::string_view line_end() const { return crlf_ ? "\r\n" : std::string_view(&line_end_, 1); }
  /// How the file differs from plain text, as in "it has CRLF line ends".
  const std::vector<std::string>& traits() const { return traits_; }

  [[noreturn]] void fail(const std::string& cause) const {
    throw InputError(name_ + ", line " + std::to_string(number_) + ": " + cause);
  }

 private:
  static constexpr std::string_view byte_order_mark = "\xef\xbb\xbf";
  static constexpr std::size_t block_bytes = std::size_t{1} << 16;

  [[noreturn]] void fail_file(std::string_view cause) const {
    throw InputError(name_ + ": " + std::string(cause));
  }

  bool read_block(std::string& bytes) {
    const std::size_t before = bytes.size();
    bytes.resize(before + block_bytes);
    stream_.read(&bytes[before], block_bytes);
    if (stream_.bad()) fail_file("reading failed");
    bytes.resize(before + static_cast<std::size_t>(stream_.gcount()));
    return bytes.size() > before;
  }

  bool refill() {
    buffer_.erase(0, at_);
    at_ = 0;
    if (!read_block(unit_ == 1 ? buffer_ : raw_)) return false;
    if (unit_ > 1) decode();
    return true;
  }

  /// UTF-16 and UTF-32 show in their mark, or else in the zero bytes of their first characters.
  void find_encoding() {
    std::string shape = buffer_.substr(0, 8);
    for (char& c : shape) c = c == '\0' ? '0' : c == '\xff' ? 'F' : c == '\xfe' ? 'E' : 'c';
    if (matches_any(shape, "FE00*|c000c000|00EF*|000c000c")) {
      unit_ = 4;
    } else if (matches_any(shape, "FE*|c0c0c0c0|EF*|0c0c0c0c")) {
      unit_ = 2;
    } else {
      return;
    }
    big_endian_ = shape[0] == '0' || shape[0] == 'E';
    traits_.emplace_back(unit_ == 2 ? "UTF-16 characters" : "UTF-32 characters");
  }

  char32_t code_unit(std::size_t at) const {
    char32_t code = 0;
    for (std::size_t i = 0; i < unit_; ++i) {
      code = code << 8 | static_cast<unsigned char>(raw_[at + (big_endian_ ? i : unit_ - 1 - i)]);
    }
    return code;
  }

  /// Moves the whole characters of raw_ to buffer_.
  void decode() {
    std::size_t at = 0;
    for (; at + unit_ <= raw_.size(); at += unit_) {
      char32_t code = code_unit(at);
      if (unit_ == 2 && (code & 0xfc00) == 0xd800) {
        if (at + 4 > raw_.size()) break;
        if (const char32_t low = code_unit(at + 2); (low & 0xfc00) == 0xdc00) {
          code = 0x10000 + ((code & 0x3ff) << 10 | (low & 0x3ff));
          at += 2;
        }
      }
      const unsigned more = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
      constexpr std::array<char32_t, 4> lead = {0, 0xc0, 0xe0, 0xf0};
      buffer_ += static_cast<char>(lead[more] | code >> (6 * more));
      for (unsigned i = more; i-- > 0;) buffer_ += static_cast<char>(0x80 | (code >> (6 * i) & 0x3f));
    }
    raw_.erase(0, at);
  }

  std::istream& stream_;
  std::string name_;
  std::string raw_;
  std::string buffer_;
  std::vector<std::string> traits_;
  std::size_t at_ = 0;
  std::size_t number_ = 0;
  std::size_t unit_ = 1;
  char line_end_ = '\n';
  bool big_endian_ = false;
  bool terminated_ = true;
  bool crlf_ = false;
};

}  // namespace periastron::detail::io
