// How many terms each series of the whole-inspiral model has, and where they lie in its parameter vector.
#pragma once

#include <array>
#include <cstddef>

#include "periastron/measure/detail/inspiral/arrays.hpp"

namespace periastron::detail::whole_inspiral {

/// The series, in the order of the parameter vector.
namespace series {
inline constexpr int trend = 0;
inline constexpr int advance = 1;
inline constexpr int phase = 2;
inline constexpr int gauge_multiples = 4;
inline constexpr int most_harmonics = 20;
/// An oscillation at m times the orbital frequency.
constexpr int gauge(int m) { return phase + m; }
/// Those at the first two multiples are modulated by the radial motion: at m phi - l (side 0) and m phi + l.
inline constexpr int modulated_multiples = 2;
constexpr int sideband(int m, int side) { return gauge(gauge_multiples) + 2 * m + side - 1; }
/// In a precessing run, each of those two multiples has several lines: see SpinImprint. This is line j.
inline constexpr int most_lines = 4;
constexpr int line(int m, int j) {
  return j == 0 ? gauge(m) : sideband(modulated_multiples, 1) + (m - 1) * (most_lines - 1) + j;
}
/// Harmonic n of the radial motion.
constexpr int harmonic(int n) { return line(modulated_multiples, most_lines - 1) + n; }
inline constexpr int count = harmonic(most_harmonics) + 1;
/// Parameters for each term: a cosine and a sine, or a single one.
constexpr int width(int s) { return s > phase && s != harmonic(1) ? 2 : 1; }
}  // namespace series

class Orders {
 public:
  int& operator[](int s) { return terms_[static_cast<std::size_t>(s)]; }
  int operator[](int s) const { return terms_[static_cast<std::size_t>(s)]; }

  Index length(int s) const { return Index{(*this)[s]} * series::width(s); }
  Index offset(int s) const {
    Index sum = 0;
    for (int before = 0; before < s; ++before) sum += length(before);
    return sum;
  }
  Index parameters() const { return offset(series::count); }

  /// The highest harmonic with any term.
  int harmonics() const {
    int n = series::most_harmonics;
    while (n > 0 && (*this)[series::harmonic(n)] == 0) --n;
    return n;
  }

 private:
  std::array<int, series::count> terms_{};
};

}  // namespace periastron::detail::whole_inspiral
