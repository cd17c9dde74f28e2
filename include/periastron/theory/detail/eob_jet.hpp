// Forward automatic differentiation to second order in one variable.
//
// Boost.Math's autodiff gives the same numbers, and a test holds that. It is too slow for the root searches
// here: see `eob_derivatives` in tests/benchmarks/eob_bench.cpp.
#pragma once

#include <cmath>

namespace periastron::detail {

/// f(h) = value + first h + half_second h^2 + O(h^3).
template <class T>
struct Jet {
  T value = T(0);
  T first = T(0);
  T half_second = T(0);

  static Jet constant(const T& x) { return {x, T(0), T(0)}; }
  /// x (1 + h), so that derivatives come out as x f' and x^2 f'': of the size of f, however small x is.
  static Jet scaled(const T& x) { return {x, x, T(0)}; }

  friend Jet operator+(const Jet& a, const Jet& b) {
    return {a.value + b.value, a.first + b.first, a.half_second + b.half_second};
  }
  friend Jet operator-(const Jet& a, const Jet& b) {
    return {a.value - b.value, a.first - b.first, a.half_second - b.half_second};
  }
  friend Jet operator*(const Jet& a, const Jet& b) {
    return {a.value * b.value, a.value * b.first + a.first * b.value,
            a.value * b.half_second + a.first * b.first + a.half_second * b.value};
  }
  friend Jet operator/(const Jet& a, const Jet& b) {
    const T inverse = 1 / b.value;
    const T f = a.value * inverse;
    const T df = (a.first - f * b.first) * inverse;
    return {f, df, (a.half_second - f * b.half_second - df * b.first) * inverse};
  }

  friend Jet operator+(const T& a, const Jet& b) { return {a + b.value, b.first, b.half_second}; }
  friend Jet operator*(const T& a, const Jet& b) { return {a * b.value, a * b.first, a * b.half_second}; }

  friend Jet sqrt(const Jet& a) {
    using std::sqrt;
    const T f = sqrt(a.value);
    const T inverse = 1 / (2 * f);
    const T df = a.first * inverse;
    return {f, df, (a.half_second - df * df) * inverse};
  }
  friend Jet log(const Jet& a) {
    using std::log;
    const T df = a.first / a.value;
    return {log(a.value), df, a.half_second / a.value - df * df / 2};
  }
};

}  // namespace periastron::detail
