// The remainder of W_2, x^5 (c_0 + c_1 (6x) + c_2 (6x)^2), as fitted to compare/equal_masses.hpp.
// tests/study/fit_second_order.py writes this file.
#pragma once

#include <array>

namespace periastron::detail::second_order_fit {

// clang-format off
inline constexpr std::array<double, 3> coefficients = {967.4453, -701.1089, -1382.075};
inline constexpr std::array<std::array<double, 3>, 3> covariance = {{
    {245378, -735137.8, 561659.5},
    {-735137.8, 2866516, -2666583},
    {561659.5, -2666583, 3206431}}};
// clang-format on

}  // namespace periastron::detail::second_order_fit
