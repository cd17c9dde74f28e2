/// @file
/// The two exceptions that the library throws. A fit that fails is not one: it is a result with a Status.
#pragma once

#include <array>
#include <charconv>
#include <cmath>
#include <stdexcept>
#include <string>

#include "periastron/core/scalar_traits.hpp"

namespace periastron {

/// An argument lies outside a function's domain. The message names the quantity, its value and the range.
class DomainError : public std::domain_error {
 public:
  using std::domain_error::domain_error;
};

/// A file or an array cannot be read or written. The message names the file, line or value, and the cause.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

namespace detail {

/// A number for a message, the same in every locale. Up to a million it has no exponent: 120, not 1.2e+02.
inline std::string to_text(double value, int digits = 6) {
  std::array<char, 40> buffer{};
  const double size = std::abs(value);
  if (digits < 6 && size < 1e6 && size + 0.5 >= std::pow(10.0, digits)) {
    const double last_digit = std::pow(10.0, std::floor(std::log10(size)) + 1 - digits);
    return to_text(std::round(value / last_digit) * last_digit);
  }
  const auto written =
      std::to_chars(buffer.data(), buffer.data() + buffer.size(), value, std::chars_format::general, digits);
  return {buffer.data(), written.ptr};
}

template <class T>
[[noreturn]] void throw_domain_error(const char* quantity, const T& value, const std::string& allowed) {
  throw DomainError(std::string(quantity) + " = " + to_text(to_double(value), 10) +
                    " is outside the allowed range: " + allowed);
}

/// The same, with no string for the caller to build, so that a check stays small enough to be inlined.
template <class T>
[[noreturn]] void throw_domain_error(const char* quantity, const T& value, const char* allowed) {
  throw_domain_error(quantity, value, std::string(allowed));
}

}  // namespace detail
}  // namespace periastron
