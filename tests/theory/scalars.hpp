// The high-precision scalar of the theory tests, and measures of agreement that work in any scalar.
#pragma once

#include <boost/multiprecision/cpp_bin_float.hpp>
#include <cmath>

#include "periastron/core/binary.hpp"
#include "periastron/core/frequency.hpp"

namespace theory_test {

using Big = boost::multiprecision::cpp_bin_float_50;

template <class T>
double gap(const T& a, const T& b) {
  return std::abs(static_cast<double>(T(a - b)));
}

template <class T>
double relative_gap(const T& a, const T& b) {
  return gap(a, b) / std::abs(static_cast<double>(b));
}

/// The power of h at which difference(h) starts.
template <class Difference>
double leading_power(const Difference& difference) {
  const Big ratio = difference(Big("1e-7")) / difference(Big("1e-8"));
  return std::log10(std::abs(static_cast<double>(ratio)));
}

/// The PN order, or power of x, at which difference(frequency) starts.
template <class Difference>
double leading_pn_order(const Difference& difference) {
  return leading_power([&](const Big& x) { return difference(periastron::Frequency<Big>::from_x(x)); });
}

/// No symmetry and no zero, so that no term hides.
inline periastron::Binary<Big> generic_binary() {
  return periastron::Binary<Big>::from_mass_ratio(Big("2.3"), Big("0.7"), Big("-0.4"));
}

inline periastron::Frequency<> at(double m_omega) { return periastron::Frequency<>::from_m_omega(m_omega); }

}  // namespace theory_test
