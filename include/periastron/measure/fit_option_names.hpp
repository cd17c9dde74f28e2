/// @file
/// FitOptions by name, as the command's `--fit` and Python's `fit=` take them.
#pragma once

#include <cmath>
#include <string>
#include <string_view>
#include <type_traits>

#include "periastron/core/errors.hpp"
#include "periastron/measure/fit_options.hpp"

namespace periastron {

/// Sets the member of that name. A `bool` takes 0 or 1. Throws InputError, with the list of names, for any
/// other name, and DomainError if the member cannot hold the value.
inline void set_fit_option(FitOptions& options, std::string_view name, double value) {
  std::string names;
  const auto set = [&](const char* own_name, auto& member) {
    using Member = std::remove_reference_t<decltype(member)>;
    names.append(names.empty() ? "" : ", ").append(own_name);
    if (name != own_name) return false;
    constexpr double largest = 1e9;
    if (!(std::abs(value) < largest) || static_cast<double>(static_cast<Member>(value)) != value) {
      detail::throw_domain_error(own_name, value,
                                 std::is_same_v<Member, bool>  ? "0 or 1"
                                 : std::is_same_v<Member, int> ? "a whole number"
                                                               : "below 1e9");
    }
    member = static_cast<Member>(value);
    return true;
  };
  if (set("prior_width", options.prior_width) || set("free_trend_terms", options.free_trend_terms) ||
      set("free_advance_terms", options.free_advance_terms) ||
      set("free_amplitude_terms", options.free_amplitude_terms) ||
      set("most_harmonics", options.most_harmonics) || set("fit_gauge", options.fit_gauge) ||
      set("least_detection", options.least_detection) || set("fastest_change", options.fastest_change) ||
      set("largest_error", options.largest_error) || set("use_amplitude", options.use_amplitude))
    return;
  throw InputError("'" + std::string(name) + "' is not one of " + names);
}

}  // namespace periastron
