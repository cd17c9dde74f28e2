// What a formula needs in order to hold at the full precision of any scalar type: built-in,
// Boost.Multiprecision, or Boost's autodiff. No Boost header is included.
#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <limits>
#include <type_traits>

#include "periastron/core/errors.hpp"

namespace periastron::detail {

template <class T, class = void>
struct RealOf {
  using type = T;
};
template <class T>
struct RealOf<T, std::void_t<typename T::root_type>> {
  using type = typename T::root_type;
};

/// T without its derivatives.
template <class T>
using Real = typename RealOf<T>::type;

/// T, in an argument from which it is not deduced, so that a literal converts.
template <class T>
using Same = std::enable_if_t<true, T>;

template <class T>
T ratio(long long numerator, long long denominator) {
  const Real<T> value = static_cast<Real<T>>(numerator) / static_cast<Real<T>>(denominator);
  return T(value);
}

/// A fitted or measured number, whose own error is far above the rounding of a double.
template <class T>
T fitted(double value) {
  return T(static_cast<Real<T>>(value));
}

template <class T>
T pi() {
  using std::acos;
  const Real<T> value = acos(Real<T>(-1));
  return T(value);
}

template <class T>
T log_of(int n) {
  using std::log;
  const Real<T> value = log(static_cast<Real<T>>(n));
  return T(value);
}

/// Euler's constant. Beyond long double it is summed as a ratio of Bessel series, with error pi exp(-4n).
template <class T>
T euler_gamma() {
  using R = Real<T>;
  if constexpr (std::is_floating_point_v<R>) {
    return T(static_cast<R>(0.577215664901532860606512090082402431L));
  } else {
    using std::log;
    const int n = 2 + static_cast<int>(-static_cast<double>(R(log(std::numeric_limits<R>::epsilon()))) / 4);
    R a = -log_of<R>(n);
    R b = 1;
    R sum_a = a;
    R sum_b = b;
    for (int k = 1; k < 4 * n; ++k) {
      b = b * n * n / k / k;
      a = (a * n * n / k + b) / k;
      sum_a += a;
      sum_b += b;
    }
    return T(R(sum_a / sum_b));
  }
}

/// (1 - e)^(-1/3) to 2e-7, for |e| <= 0.1.
inline double cube_root_series(double e) {
  const double e2 = e * e;
  return (1 + e * (1.0 / 3)) + e2 * (2.0 / 9 + e * (14.0 / 81)) + e2 * e2 * (35.0 / 243 + e * (91.0 / 729));
}

/// The cube root of x >= 0, to 1.5 ulp. It has no division and is inlined: see the benchmark "cube_root".
inline double cube_root(double x) {
  if (!(x > 1e-300 && x < 1e300)) return std::cbrt(x);
  std::uint64_t bits = 0;
  std::memcpy(&bits, &x, sizeof x);
  bits = 0x553ef0ff289dd796U - bits / 3;
  double r = 0;  // x^(-1/3), to 4% from the bits of x.
  std::memcpy(&r, &bits, sizeof r);
  r *= cube_root_series(1 - (x * r) * (r * r));
  const double y = x * r * r;
  const double d = 1 - y * r;
  return y + y * d * (2.0 / 3 + d * (5.0 / 9));
}

inline float cube_root(float x) { return static_cast<float>(cube_root(static_cast<double>(x))); }
inline long double cube_root(long double x) { return std::cbrt(x); }

/// The Newton step removes the error that comes from rounding the exponent 1/3.
template <class T>
T cube_root(const T& x) {
  using std::pow;
  if (x == 0) return x;
  const T y = pow(x, ratio<Real<T>>(1, 3));
  return y - (y - x / (y * y)) / 3;
}

/// (1 - e)^(-1/3), for e < 1.
template <class T>
inline T inverse_cube_root_of_one_minus(const T& e) {
  if constexpr (std::is_same_v<T, double>) {
    if (std::abs(e) < 0.1) {
      const double r = cube_root_series(e);
      const double d = 1 - ((1 - e) * r) * (r * r);
      return r + r * d * (1.0 / 3 + d * (2.0 / 9));
    }
  }
  return 1 / cube_root(T(1 - e));
}

/// c[0] + c[1] v + c[2] v^2 + ..., by Estrin's scheme, whose products can run side by side.
template <class T, std::size_t N>
inline T polynomial(const std::array<T, N>& c, const T& v) {
  if constexpr (N == 1) {
    return c[0];
  } else {
    std::array<T, (N + 1) / 2> pairs{};
    for (std::size_t i = 0; i < N / 2; ++i) pairs[i] = c[2 * i] + c[2 * i + 1] * v;
    if constexpr (N % 2 == 1) pairs[N / 2] = c[N - 1];
    return polynomial(pairs, T(v * v));
  }
}

template <class T>
inline void require_positive(const char* name, const T& value) {
  if (!(value > 0 && value <= std::numeric_limits<Real<T>>::max())) {
    throw_domain_error(name, value, "positive and finite");
  }
}

template <class T>
void require_spin(const char* name, const T& chi) {
  if (!(chi >= -1 && chi <= 1)) throw_domain_error(name, chi, "-1 to 1");
}

}  // namespace periastron::detail
