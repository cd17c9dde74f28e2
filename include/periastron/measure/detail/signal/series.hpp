// What a series must be, and which of its samples cannot be the orbit's: fill values, and the like.
#pragma once

#include <algorithm>
#include <cmath>
#include <complex>
#include <cstddef>
#include <string>
#include <vector>

#include "periastron/core/detail/statistics.hpp"
#include "periastron/core/detail/strict_math.hpp"
#include "periastron/core/diagnostic.hpp"
#include "periastron/core/errors.hpp"
#include "periastron/core/time_series.hpp"
#include "periastron/measure/detail/signal/constants.hpp"

namespace periastron::detail {

inline bool all_finite(double value) { return std::isfinite(value); }
inline bool all_finite(const std::complex<double>& value) {
  return std::isfinite(value.real() + value.imag());
}
inline bool all_finite(const Vector3& value) {
  return std::isfinite(value[0]) && std::isfinite(value[1]) && std::isfinite(value[2]);
}

/// Holds a series to the contract in core/time_series.hpp.
template <class Value>
void require_series(const std::string& name, const std::vector<double>& t, const std::vector<Value>& values) {
  if (t.size() != values.size()) {
    throw InputError(name + " has " + std::to_string(t.size()) + " times but " +
                     std::to_string(values.size()) + " values");
  }
  for (std::size_t i = 0; i < t.size(); ++i) {
    if (!std::isfinite(t[i]) || !all_finite(values[i])) {
      throw InputError(name + ", sample " + std::to_string(i) + ": a time or value is not finite");
    }
    if (i > 0 && t[i] <= t[i - 1]) {
      throw InputError(name + ", sample " + std::to_string(i) + ": time " + to_text(t[i], 12) +
                       " does not come after " + to_text(t[i - 1], 12));
    }
  }
}

/// The median of some quantity over a few hundred samples. It skips repeated values, so that fill values do
/// not set it however many they are.
template <class Value, class Quantity>
double usual_value(const std::vector<Value>& values, const Quantity& quantity) {
  std::vector<double> list;
  for (std::size_t i = 1; i < values.size(); ++i) {
    if (values[i] == values[i - 1]) continue;
    list.push_back(quantity(values[i]));
    i += 2 * (values.size() / 1000);
  }
  return !list.empty() ? median(list) : values.empty() ? 0 : quantity(values[0]);
}

/// Leaves out each row of equal values for which `is_absurd(begin, end)` holds, and each absurd time.
template <class Value, class Test>
void drop_absurd(const std::string& name, std::vector<double>& t, std::vector<Value>& values,
                 Diagnostics& diagnostics, const Test& is_absurd) {
  const std::size_t size = t.size();
  if (size < 4) return;
  const double reach = signal_rule::absurd_offset * (t[3 * size / 4] - t[size / 4]);
  const auto first =
      static_cast<std::size_t>(std::lower_bound(t.begin(), t.end(), t[size / 2] - reach) - t.begin());
  const auto last =
      static_cast<std::size_t>(std::upper_bound(t.begin(), t.end(), t[size / 2] + reach) - t.begin());
  std::vector<std::size_t> dropped;
  for (std::size_t begin = 0, end = 1; begin < size; begin = end++) {
    while (end < size && values[end] == values[begin]) ++end;
    if (begin >= first && end <= last && !is_absurd(begin, end)) continue;
    for (std::size_t i = begin; i < end; ++i) dropped.push_back(i);
  }
  if (dropped.empty()) return;
  diagnostics.note(Code::absurd_samples,
                   "Left out of " + name +
                       ", as values that no orbit has: " + std::to_string(dropped.size()) + " of " +
                       std::to_string(size) + " samples, the first at t = " + to_text(t[dropped[0]]) + ".",
                   {{"samples", dropped.size()}, {"t", t[dropped[0]]}});
  std::size_t kept = dropped[0];
  for (std::size_t i = kept, next = 0; i < size; ++i) {
    if (next < dropped.size() && dropped[next] == i) {
      ++next;
    } else {
      t[kept] = t[i];
      values[kept++] = values[i];
    }
  }
  t.resize(kept);
  values.resize(kept);
}

/// Whether the samples from `begin` to `end` stand apart: `is_leap(before, after)` at each side that they
/// have.
template <class Test>
bool stands_apart(const std::vector<double>& values, std::size_t begin, std::size_t end,
                  const Test& is_leap) {
  return end - begin < values.size() && (begin == 0 || is_leap(values[begin - 1], values[begin])) &&
         (end == values.size() || is_leap(values[end - 1], values[end]));
}

}  // namespace periastron::detail
