// The remainder of W_2, x^5 (c_0 + c_1 (6x) + c_2 (6x)^2), as fitted to compare/equal_masses.hpp.
// tests/study/fit_second_order.py writes this file.
#pragma once

#include <array>

namespace periastron::detail::second_order_fit {

// clang-format off
inline constexpr std::array<double, 3> coefficients = {957.1023, -985.9789, -986.4716};
inline constexpr std::array<std::array<double, 3>, 3> covariance = {{
    {290102.4, -802214.9, 443693.5},
    {-802214.9, 2961789, -2454668},
    {443693.5, -2454668, 3176037}}};
// clang-format on

}  // namespace periastron::detail::second_order_fit
