// Changes to a wave at its nodes, which keep its phase, its frequency and its mode in step.
#pragma once

#include <algorithm>
#include <cmath>
#include <complex>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "periastron/core/detail/interpolation.hpp"
#include "periastron/measure/detail/signal/constants.hpp"
#include "periastron/measure/inspiral.hpp"

namespace periastron::detail {

using ComplexSeries = std::vector<std::complex<double>>;

/// The nodes on the same side of every gap as a given one.
class UnbrokenNodes {
 public:
  UnbrokenNodes(const double* phase, std::size_t size) {
    for (std::size_t i = 1; i < size; ++i) {
      const double step = phase[i] - phase[i - 1];
      if (!(step > 0 && step < 1.01 * two_pi / least_samples_per_orbit)) starts_.push_back(i);
    }
    starts_.push_back(size);
  }

  IndexRange around(std::size_t i) const {
    const auto next = std::upper_bound(starts_.begin(), starts_.end(), i);
    return {*(next - 1), *next};
  }

 private:
  std::vector<std::size_t> starts_ = {0};
};

/// The derivative in time of a series at the nodes, by the stencil that gave Omega.
inline std::vector<double> rate_at_nodes(const Inspiral& inspiral, const std::vector<double>& values) {
  constexpr std::size_t width = 9;
  const UnbrokenNodes unbroken(inspiral.phase.data(), inspiral.phase.size());
  std::vector<double> rates(values.size());
  for (std::size_t i = 0; i < rates.size(); ++i)
    rates[i] =
        stencil_derivative(inspiral.frequency.t, values, stencil_around(i, width, unbroken.around(i)), i);
  return rates;
}

/// The wave times factors whose real parts are positive. Nothing if its frequency does not stay so.
inline std::optional<Inspiral> multiplied(Inspiral inspiral, const ComplexSeries& factors) {
  std::vector<double> turn(factors.size());
  for (std::size_t i = 0; i < factors.size(); ++i) {
    const std::complex<double> change = std::log(factors[i]);
    inspiral.log_mode[i] += change;
    turn[i] = -change.imag() / 2;
  }
  const std::vector<double> rates = rate_at_nodes(inspiral, turn);
  for (std::size_t i = 0; i < factors.size(); ++i) {
    inspiral.phase[i] += turn[i];
    inspiral.frequency.omega[i] += rates[i];
    if (!(inspiral.frequency.omega[i] > 0)) return std::nullopt;
  }
  return inspiral;
}

/// i dh/dt = (2 Omega + i d ln|h|/dt) h.
inline std::optional<Inspiral> differentiated(Inspiral inspiral) {
  std::vector<double> ln_size;
  ln_size.reserve(inspiral.log_mode.size());
  for (const std::complex<double>& value : inspiral.log_mode) ln_size.push_back(value.real());
  const std::vector<double> growth = rate_at_nodes(inspiral, ln_size);
  ComplexSeries factors(growth.size());
  for (std::size_t i = 0; i < factors.size(); ++i) factors[i] = {2 * inspiral.frequency.omega[i], growth[i]};
  inspiral.cycles.clear();
  return multiplied(std::move(inspiral), factors);
}

/// Leaves out the nodes before a time.
inline void start_at(Inspiral& inspiral, double time) {
  std::vector<double>& t = inspiral.frequency.t;
  const auto count = std::lower_bound(t.begin(), t.end(), time) - t.begin();
  const auto cut = [&](auto& values) {
    if (!values.empty()) values.erase(values.begin(), values.begin() + count);
  };
  for (auto* values : {&t, &inspiral.frequency.omega, &inspiral.phase, &inspiral.separation,
                       &inspiral.spin_imprint.spin_spin_term})
    cut(*values);
  cut(inspiral.log_mode);
  for (SpinLine& line : inspiral.spin_imprint.lines) cut(line.carrier);
  const auto is_kept = [&](const RadialCycle& cycle) { return cycle.start >= time; };
  inspiral.cycles.erase(inspiral.cycles.begin(),
                        std::find_if(inspiral.cycles.begin(), inspiral.cycles.end(), is_kept));
}

}  // namespace periastron::detail
