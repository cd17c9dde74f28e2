/// @file
/// The library's version. The build reads it from this file.
#pragma once

#include <string_view>

/// Everything in the library.
namespace periastron {

/// Major, minor and patch. A program keeps working with every later version of the same major number.
inline constexpr std::string_view version = "1.2.0";

}  // namespace periastron
