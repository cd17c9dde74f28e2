// Whether a fit describes its data. No test here uses a model of the binary.
#pragma once

#include <algorithm>
#include <cmath>
#include <complex>
#include <optional>
#include <string>
#include <vector>

#include "periastron/core/errors.hpp"
#include "periastron/measure/detail/inspiral/final_fit.hpp"

namespace periastron::detail::whole_inspiral {

namespace verdict_rule {
/// The run is judged in blocks of so many orbits, which overlap by half.
inline constexpr double block_orbits = 10;
/// A residual below this share of the oscillation hides nothing.
inline constexpr double small_residual = 0.25;
/// A line that is left in the residual counts if it has this share of the fitted amplitude, and is so many
/// times the median of the spectrum beside it. Noise gives 3.
inline constexpr double line_share = 0.5;
inline constexpr double line_contrast = 8;
/// No simulation's noise is this large in ln Omega, and so many times what its roughness implies.
inline constexpr double gross_residual = 0.01;
inline constexpr double smoothness = 5;
/// The data's own cycles can be counted where the oscillation is this many times all else,
inline constexpr double countable = 4;
/// and each must take 2 pi of the fit's radial phase, to this factor.
inline constexpr double cycle_tolerance = 1.4;
/// A bound on e is false if the frequency's plain swing implies this many times more, and an e above that of
/// any coordinate effect.
inline constexpr double swing_over_bound = 3;
inline constexpr double least_plain_e = 1e-3;
}  // namespace verdict_rule

/// Weighted rms values over some nodes.
struct BlockSizes {
  double oscillation = 0;  ///< Of the data about the fitted trend.
  double residual = 0;
  double roughness = 0;  ///< The white noise that has the residual's second differences.
  double amplitude = 0;  ///< Of the fit's first harmonic.

  BlockSizes(const FinalFit& fit, const Vector& e, Index first, Index end) {
    const Vector& r = fit.values.residual;
    double weights = 1e-300;
    for (Index i = first + 1; i + 1 < end; ++i) {
      const double weight = square(fit.data.root_weight(i));
      weights += weight;
      oscillation += weight * square(fit.data.ln_omega(i) - fit.values.ln_omega_phi(i));
      residual += weight * square(r(i));
      roughness += weight * square(r(i - 1) - 2 * r(i) + r(i + 1)) / 6;
      amplitude += weight * square(2 * e(i));
    }
    for (double* size : {&oscillation, &residual, &roughness, &amplitude}) *size = std::sqrt(*size / weights);
  }
};

/// The amplitude of a line that stands out in the residual near the radial frequency, or zero.
inline double line_in_residual(const FinalFit& fit, Index first, Index end) {
  // The spectrum is taken under a Hann window, from 0.4 to 2 times the fit's radial frequency.
  constexpr std::size_t lines = 25, first_near = 3, last_near = 15;
  constexpr double lowest = 0.4, spacing = 1.0 / 15;
  const Vector& l = fit.values.l;
  std::vector<std::complex<double>> sums(lines);
  double weights = 1e-300;
  for (Index i = first; i < end; ++i) {
    const double angle = l(i) - l(first);
    const double weight =
        square(fit.data.root_weight(i) * std::sin(two_pi / 2 * angle / (l(end - 1) - l(first))));
    std::complex<double> term = weight * fit.values.residual(i) * std::polar(1.0, lowest * angle);
    const std::complex<double> turn = std::polar(1.0, spacing * angle);
    for (std::complex<double>& sum : sums) sum += std::exchange(term, term * turn);
    weights += weight;
  }
  std::vector<double> sizes(lines);
  for (std::size_t k = 0; k < lines; ++k) sizes[k] = 2 * std::abs(sums[k]) / weights;
  const double line = *std::max_element(&sizes[first_near], &sizes[last_near]);
  return line > verdict_rule::line_contrast * median(sizes) ? line : 0;
}

/// Whether the fit has one radial period for each of the data's: from one rise through the trend to the next.
/// The data must pass `margin` on each side of it.
inline bool counts_the_cycles(const FinalFit& fit, Index first, Index end, double margin) {
  double last_rise = 0;
  bool has_risen = false, is_low = false;
  for (Index i = first + 1; i < end; ++i) {
    const double height = fit.data.ln_omega(i) - fit.values.ln_omega_phi(i);
    if (fit.data.phi(i) - fit.data.phi(i - 1) > two_pi / 4 || fit.trust(i) < rule::least_trust) {
      has_risen = false;
      is_low = false;
    } else if (is_low && height > margin) {
      const double periods = has_risen ? (fit.values.l(i) - last_rise) / two_pi : 1;
      if (std::max(periods, 1 / periods) > verdict_rule::cycle_tolerance) return false;
      last_rise = fit.values.l(i);
      has_risen = true;
      is_low = false;
    } else if (height < -margin) {
      is_low = true;
    }
  }
  return true;
}

/// The rms of the fitted oscillations that are not radial, from the series `first` on.
inline double other_lines(const FinalFit& fit, int first = series::gauge(1)) {
  double sum = 0;
  for (int s = first; s < series::harmonic(1); ++s) sum += square(fit.model.amplitude(s)) / 2;
  return std::sqrt(sum);
}

/// The first way in which a fit fails to describe its data, if there is one.
inline std::optional<std::string> flaw_of(const FinalFit& fit, double total_mass) {
  using namespace verdict_rule;
  const Index size = fit.data.size();
  const Vector e = eccentricity(fit.model, fit.data);
  const double others = other_lines(fit);
  const Index halves = std::max<Index>(2, static_cast<Index>(2 * fit.data.orbits() / block_orbits));
  for (Index b = 0; b + 2 <= halves; ++b) {
    const Index first = size * b / halves, end = size * (b + 2) / halves;
    const auto where = [&] {
      return "near t = " + to_text(fit.data.t((first + end) / 2) * total_mass, 3) + ", ";
    };
    const BlockSizes sizes(fit, e, first, end);
    if (sizes.residual > small_residual * sizes.amplitude) {
      if (sizes.residual > std::max(gross_residual, smoothness * sizes.roughness))
        return where() + "it leaves a smooth residual of " + to_text(sizes.residual, 2) + " in ln Omega";
      if (const double line = line_in_residual(fit, first, end); line > line_share * sizes.amplitude) {
        return where() + "it leaves an oscillation of " + to_text(line, 2) +
               " in ln Omega, beside its own of " + to_text(sizes.amplitude, 2);
      }
    }
    if (sizes.oscillation > countable * (sizes.residual + others) &&
        !counts_the_cycles(fit, first, end, sizes.oscillation / 2))
      return where() + "it has not as many radial periods as the frequency has peaks";
  }
  return std::nullopt;
}

/// Whether W is held at its floor over more than the last tenth of the nodes.
inline bool rests_on_limit(const FinalFit& fit) {
  for (Index i = 0; i < fit.data.size() * 9 / 10; i += nodes_per_orbit) {
    if (fit.advance.W(std::exp(fit.values.ln_omega_phi(i) / 3)) <= rule::least_W) return true;
  }
  return false;
}

/// The e that the swing of the frequency implies in the opening orbits, without the white noise and without
/// the lines that can be told from a radial oscillation.
inline double plain_eccentricity(const FinalFit& fit) {
  const BlockSizes sizes(
      fit, eccentricity(fit.model, fit.data), 0,
      std::min(fit.data.size(), static_cast<Index>(verdict_rule::block_orbits) * nodes_per_orbit));
  const double others = other_lines(fit, series::gauge(beats(fit.data) > 1 ? 1 : 2));
  return std::sqrt(
      std::max(square(sizes.oscillation) - square(2 * sizes.roughness) - square(2 * others), 0.0) / 2);
}

/// Whether a bound on e can hold beside that plain e. Noise may raise a small swing, but not a gross one.
inline bool allows_bound(double plain, double bound) {
  using namespace verdict_rule;
  return plain < std::max(least_plain_e, (plain < gross_residual ? swing_over_bound : 1) * bound);
}

}  // namespace periastron::detail::whole_inspiral
