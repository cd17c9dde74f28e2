// The two sidebands along a run, once a fit to the phase has found l.
//
// A linear fit takes the trend and the lines off ln h. What is left is periodic in l, and windows of a few
// radial periods give the harmonics of its exponential. A filter multiplies each of those, at any e.
#pragma once

#include <algorithm>
#include <cmath>
#include <complex>
#include <vector>

#include "periastron/measure/detail/inspiral/final_fit.hpp"
#include "periastron/measure/detail/sidebands/amplitude.hpp"
#include "periastron/measure/detail/sidebands/offset.hpp"
#include "periastron/measure/sidebands.hpp"

namespace periastron::detail::whole_inspiral {

struct ModeReading {
  AmplitudeModel amplitude;  ///< A rough one.
  std::vector<SidebandSample> sidebands = {};
};

/// |e| over the first quarter of the nodes.
inline double opening_e(const FinalFit& fit) {
  const Vector e = eccentricity(fit.model, fit.data);
  return std::abs(mean_of(e, 0, e.size() / 4));
}

/// A loud wave needs fewer terms than its fit has, but for the lines of a precessing run.
inline Orders reading_orders(const FinalFit& fit) {
  Orders orders = fit.model.orders;
  if (opening_e(fit) < rule::faint_sidebands) return orders;
  orders[series::trend] = std::min(orders[series::trend], rule::reading_trend_terms);
  for (int m = 1; m <= series::modulated_multiples; ++m) {
    if (fit.data.first_line(m) != nullptr) continue;
    orders[series::gauge(m)] = std::min(orders[series::gauge(m)], rule::reading_terms);
    orders[series::sideband(m, 0)] = orders[series::sideband(m, 1)] = 0;
  }
  for (int m = series::modulated_multiples + 1; m <= series::gauge_multiples; ++m)
    orders[series::gauge(m)] = 0;
  for (int n = 1; n <= series::most_harmonics; ++n) {
    const int most = n > rule::reading_harmonics ? 0 : n == 1 ? rule::reading_terms : 1;
    orders[series::harmonic(n)] = std::min(orders[series::harmonic(n)], most);
  }
  return orders;
}

/// `modulation` is h/carrier - 1 at the nodes. The amplitude's noise is as FinalFit::noise_variance is.
inline std::vector<SidebandSample> sidebands_in_windows(const FinalFit& fit, const ComplexSeries& modulation,
                                                        double amplitude_variance) {
  const Vector& l = fit.values.l;
  const double periods = radial_periods(fit.values);
  const double width = two_pi * rule::window_periods(periods);
  // The square of Hann's window lets in far less of a wandering offset, but needs three periods.
  const bool is_wide = rule::window_periods(periods) > 2;
  // Near the plunge the trend is too steep for its series, and that would swamp a faint sideband.
  const double room = two_pi * (periods - (is_wide ? rule::unread_periods : 0)) - width;
  if (!(room > 0)) return {};
  const int steps = static_cast<int>(2 * room / width) + 1;
  const Vector chirp = chirp_rate(fit.model.coefficients(series::trend), fit.data);
  const Phasors radial = Phasors::of(l);
  const auto node_at = [&](double angle) {
    return std::lower_bound(l.data() + 1, l.data() + l.size() - 1, angle) - l.data();
  };
  std::vector<SidebandSample> result;
  for (int step = 0; step <= steps; ++step) {
    const double start = l(0) + room * step / steps;
    std::complex<double> carrier, upper, lower;
    double covered = 0, noise = 0;
    for (Index i = node_at(start), end = node_at(start + width); i < end; ++i) {
      const double span = std::min((l(i + 1) - l(i - 1)) / 2, two_pi / least_samples_per_orbit);
      const double hann = 2 * square(std::sin(two_pi / 2 * (l(i) - start) / width));
      const double weight = (is_wide ? hann * hann / 1.5 : hann) * span / width;
      const std::complex<double> value = weight * modulation.begin()[i], turn(radial.cos(i), radial.sin(i));
      carrier += value;
      upper += value * turn;
      lower += value * std::conj(turn);
      covered += weight;
      noise += square(weight) / std::max(square(fit.data.root_weight(i)), rule::least_trust);
    }
    constexpr double whole = 0.99;  // Across a gap the harmonics are not orthogonal.
    const Index middle = node_at(start + width / 2);
    const double m_omega = std::exp(fit.values.ln_omega_phi(middle));
    const double W = fit.advance.W(std::cbrt(m_omega));
    if (!(covered > whole && W > 1 / square(rule::most_K) && std::abs(lower) > 0)) continue;
    upper /= 1.0 + carrier;
    lower /= 1.0 + carrier;
    // The phase's noise is 2K times that of ln Omega. All of it may lie beside the weaker sideband.
    const double variance = 4 * fit.noise_variance / W + amplitude_variance;
    const double error = std::sqrt(variance * noise / std::min(std::norm(lower), std::norm(upper)));
    result.push_back({fit.data.t(middle), m_omega, 1 / std::sqrt(W), chirp(middle), std::abs(upper),
                      std::log(std::abs(upper / lower)), std::arg(-upper * lower), error});
  }
  return result;
}

inline ModeReading read_mode(const FinalFit& fit, const ComplexSeries& log_mode, const FitOptions& options) {
  const FitData& data = fit.data;
  const InspiralModel model = fit.model.with(reading_orders(fit));
  const ModelValues values = evaluate(model, data, true);
  const Matrix columns = amplitude_columns(model.orders, data, values);

  // ln h without the mean phase, whose series would need far more terms.
  const Vector ln_omega = on_grid(fit.model.coefficients(series::trend));
  const Vector mean_phase = data.values(
      data.integral(tabulate(ln_omega.size(), 1, [&](Index i, Index) { return std::exp(ln_omega(i)); })));
  const Matrix ln_h = tabulate(data.size(), 2, [&](Index i, Index part) {
    const std::complex<double> value = log_mode.begin()[i] - log_mode[0];
    return data.root_weight(i) * (part == 0 ? value.real() : value.imag() + 2 * mean_phase(i));
  });
  ModeReading result{AmplitudeModel(model.orders)};
  AmplitudeModel sized = result.amplitude;
  sized.series = model.with(sized.series.orders);
  Matrix gram = gram_matrix(columns);
  Vector penalties = sized.penalties(Priors(model, data, opening_e(fit), options), fit.noise_variance, 1);
  penalties.head(model.orders[series::trend]) /= square(rule::reading_freedom);
  for (Index k = 0; k < penalties.size(); ++k) gram(k, k) += penalties(k);
  const GramSolver solver(gram);
  const Matrix found = solver.solve(transposed_times(columns, ln_h));
  result.amplitude.move(found.col(0));

  const Index others = sized.series.orders.offset(series::harmonic(1));
  Matrix periodic = ln_h;
  periodic -= times(columns.leftCols(others), found.topRows(others));
  ComplexSeries modulation;
  for (Index i = 0; i < data.size(); ++i) {
    const double scale = data.root_weight(i) > 0 ? 1 / data.root_weight(i) : 0;
    modulation.push_back(std::exp(scale * std::complex<double>(periodic(i, 0), periodic(i, 1))) - 1.0);
  }
  // A loud wave's residual is that of the terms left out, and its amplitude is as good as its phase.
  double variance = 4 * fit.noise_variance;
  if (opening_e(fit) < rule::largest_mode_e) {
    Vector residual = ln_h.col(0);
    residual -= Vector(times(columns, found.col(0)));
    variance = BandNoise(data, columns, residual).after(solver, Vector::Zero(columns.cols())).variance;
  }
  result.sidebands = sidebands_in_windows(fit, modulation, variance);
  return result;
}

}  // namespace periastron::detail::whole_inspiral
