// Times printed with few digits -> the even steps that they were rounded from.
//
// A step of 0.550681 printed as 0.550 or 0.551 puts noise of 1e-3 into Omega, which is as large as the
// signal. Wherever t = a + b n holds to the printed digits, with n the iteration or a count of steps, that
// line replaces the times. No time moves by more than one unit of its last digit.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <string>
#include <vector>

#include "periastron/core/detail/statistics.hpp"
#include "periastron/core/errors.hpp"
#include "periastron/io/detail/text/strings.hpp"

namespace periastron::detail::io {

/// The unit of the last digit that the times were printed with, in fixed or in scientific notation.
class LastDigit {
 public:
  explicit LastDigit(const std::vector<double>& t) {
    for (const double time : t) {
      while (fixed_ > finest && !is_multiple(time, fixed_)) fixed_ /= 10;
      while (relative_ > finest && !is_multiple(time, relative_ * decade(time))) relative_ /= 10;
      if (!is_coarse()) return;
    }
  }

  bool is_coarse() const { return fixed_ > finest || relative_ > finest; }
  double operator()(double time) const { return std::max(fixed_, relative_ * decade(time)); }

 private:
  static constexpr double finest = 2e-9;

  static double decade(double time) {
    return std::abs(time) < 1e-30 ? 1e-30 : std::pow(10.0, std::floor(std::log10(std::abs(time))));
  }
  static bool is_multiple(double time, double unit) {
    const double count = time / unit;
    return std::abs(count - std::round(count)) <= 1e-14 * std::abs(count);
  }

  double fixed_ = 1;
  double relative_ = 1;
};

/// The counts n of the rows from `begin` on, for as long as one line t = a + b n can pass through them all.
inline std::vector<double> even_steps(const std::vector<double>& t, const std::vector<double>* iteration,
                                      const LastDigit& last_digit, std::size_t begin) {
  std::vector<double> n = {0};
  double low = 0;
  double high = std::numeric_limits<double>::infinity();
  const double first_digit = last_digit(t[begin]);
  for (std::size_t i = begin + 1; i < t.size(); ++i) {
    const double step = t[i] - t[i - 1];
    const double slack = 0.5001 * (first_digit + last_digit(t[i]));
    double count = 1;
    if (iteration != nullptr) {
      count = (*iteration)[i] - (*iteration)[i - 1];
    } else if (10 * slack > step) {
      break;  // Digits this coarse would let uneven steps pass for even ones.
    } else if (i > begin + 1) {
      count = std::round(2 * step / (low + high));
      if (count * (high - low) > (low + high) / 4) break;  // Too long a gap to count the steps in it.
    }
    if (!(count > 0)) break;
    const double total = n.back() + count;
    low = std::max(low, (t[i] - t[begin] - slack) / total);
    high = std::min(high, (t[i] - t[begin] + slack) / total);
    if (!(low <= high)) break;
    n.push_back(total);
  }
  return n;
}

/// Replaces the stretch's times by their least-squares line if they look rounded from it, and returns by how
/// much they moved.
inline double straighten(double* t, const std::vector<double>& n, const LastDigit& last_digit) {
  const auto size = static_cast<double>(n.size());
  LineFit line;
  for (std::size_t i = 0; i < n.size(); ++i) line.add(n[i], t[i] - t[0]);
  double moved = 0;
  for (std::size_t i = 0; i < n.size(); ++i) {
    const double shift = std::abs(t[0] + line.at(n[i]) - t[i]);
    if (!(shift <= last_digit(t[i]) + last_digit(t[n.size() - 1]) / 10)) return 0;
    moved = std::max(moved, shift);
  }
  if (moved < 1e-6 * (t[n.size() - 1] - t[0]) / size) return 0;
  std::transform(n.begin(), n.end(), t, [&, first = t[0]](double count) { return first + line.at(count); });
  return moved;
}

/// `t` increases strictly, and still does afterwards.
inline void rebuild_rounded_times(std::vector<double>& t, const std::vector<double>* iteration,
                                  const std::string& name, Diagnostics& diagnostics) {
  constexpr std::size_t shortest = 32;
  if (t.size() < shortest) return;
  const double step = t[1] - t[0];
  const auto uneven = [step](double a, double b) { return std::abs(b - a - step) > 1e-6 * step; };
  if (std::adjacent_find(t.begin(), t.end(), uneven) == t.end()) return;
  const LastDigit last_digit(t);
  if (!last_digit.is_coarse()) return;

  std::vector<double> rebuilt = t;
  double moved = 0;
  for (std::size_t begin = 0; begin < t.size();) {
    const auto n = even_steps(t, iteration, last_digit, begin);
    if (n.size() >= shortest) moved = std::max(moved, straighten(&rebuilt[begin], n, last_digit));
    begin += n.size();
  }
  const auto not_later = [](double a, double b) { return !(a < b); };
  if (moved == 0 || std::adjacent_find(rebuilt.begin(), rebuilt.end(), not_later) != rebuilt.end()) return;
  t.swap(rebuilt);
  diagnostics.note(Code::rounded_values, name + ": rebuilt rounded times from " +
                                             (iteration != nullptr ? "the iteration" : "their even step") +
                                             ", which moved them by up to " + to_text(moved, 2) + ".");
}

}  // namespace periastron::detail::io
