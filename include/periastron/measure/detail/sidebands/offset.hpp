// Takes a slow offset c(t) off the mode: a constant of integration, its drift, or the memory.
//
// In ln h an offset is the series c/h - (c/h)^2/2 + ..., whose lines a fit can only approximate. In h it is
// one term. It is found as the centre of the spiral that the mode draws: the c for which ln|h - c| is smooth.
// What is taken off is slow whatever its error, so that error lies far from both sidebands.
#pragma once

#include <algorithm>
#include <cmath>
#include <complex>
#include <cstddef>
#include <optional>
#include <vector>

#include "periastron/measure/detail/inspiral/trend.hpp"
#include "periastron/measure/detail/sidebands/constants.hpp"
#include "periastron/measure/detail/sidebands/nodes.hpp"

namespace periastron::detail::whole_inspiral {

/// c/h at the nodes, or nothing if no offset stands out from the radial oscillation.
inline ComplexSeries relative_offset(const ComplexSeries& log_mode, const FitData& data) {
  constexpr int steps = 3;  // Of Gauss and Newton. Each squares the error.
  const Index size = data.size();
  const Index trend_terms = rough_orders(data, 0)[series::trend];
  const Index terms = rule::offset_terms(data.orbits());
  ComplexSeries inverse, offset(log_mode.size());
  for (const std::complex<double>& value : log_mode) inverse.push_back(std::exp(log_mode[0].real() - value));
  Matrix J(size, trend_terms + 2 * terms);
  for (Index k = 0; k < trend_terms; ++k) set_column(J, k, data.root_weight, data.columns, k);
  for (int step = 0; step < steps; ++step) {
    Vector y(size);
    for (Index i = 0; i < size; ++i) {
      const std::complex<double> rest = 1.0 - offset.begin()[i];
      const std::complex<double> slope =
          data.root_weight(i) * inverse.begin()[i] * std::conj(rest) / std::norm(rest);
      y(i) = data.root_weight(i) * (log_mode.begin()[i].real() + std::log(std::norm(rest)) / 2);
      for (Index k = 0; k < terms; ++k) {
        J(i, trend_terms + k) = slope.real() * data.columns(i, k);
        J(i, trend_terms + terms + k) = -slope.imag() * data.columns(i, k);
      }
    }
    const Vector found = linear_fit(J, y);
    const Vector re = data.values(found.segment(trend_terms, terms)), im = data.values(found.tail(terms));
    double power = 0, largest = 0;
    for (Index i = 0; i < size; ++i) {
      offset.begin()[i] += std::complex<double>(re(i), im(i)) * inverse.begin()[i];
      power += square(data.root_weight(i)) * std::norm(offset.begin()[i]) / 2;
      largest = std::max(largest, std::norm(offset.begin()[i]));
    }
    y -= Vector(times(J, found));
    const double rms = y.norm() / data.root_weight.norm();
    if (!(std::sqrt(power) > (rule::offset_leak + rule::offset_growth * rms) * y.norm() &&
          largest > square(rule::least_offset) && largest < square(rule::largest_offset)))
      return {};
  }
  return offset;
}

struct CentredWave {
  Inspiral inspiral;
  double offset;  ///< The median of |c/h|.
};

/// Nothing if the inspiral has no mode, or the mode no offset. In a frame that precesses, an offset is not
/// slow.
inline std::optional<CentredWave> without_offset(const Inspiral& inspiral) {
  if (inspiral.log_mode.empty() || !inspiral.spin_imprint.lines.empty()) return std::nullopt;
  FitData data = opening_data(inspiral, static_cast<Index>(inspiral.phase.size()));
  // Under Hann's window, little of the radial oscillation is taken for an offset.
  for (Index i = 0; i < data.size(); ++i)
    data.root_weight(i) *=
        std::sin(two_pi / 2 * (static_cast<double>(i) + 0.5) / static_cast<double>(data.size()));
  const ComplexSeries offset = relative_offset(inspiral.log_mode, data);
  if (offset.empty()) return std::nullopt;

  ComplexSeries factors(offset.size());
  std::vector<double> sizes(offset.size());
  for (std::size_t i = 0; i < offset.size(); ++i)
    factors[i] = 1.0 - offset[i], sizes[i] = std::abs(offset[i]);
  std::optional<Inspiral> centred = multiplied(inspiral, factors);
  if (!centred) return std::nullopt;
  return CentredWave{std::move(*centred), median(sizes)};
}

}  // namespace periastron::detail::whole_inspiral
