// The library's version. The build reads it from this file.
#pragma once

#include <string_view>

namespace periastron {

inline constexpr std::string_view version = "1.0.0";

}  // namespace periastron
