// The model of a whole inspiral.
//
//   ln Omega = ln Omega_phi - ln <exp(wave)> + wave + gauge
//   wave     = A_1 cos l + sum over n >= 2 of (A_n cos n l + B_n sin n l)
//   gauge    = sum over m of (C_m cos m phi + D_m sin m phi), and the same in m phi - l and m phi + l
//   dl/dt    = Omega_phi sqrt(W),    W = 1/K^2 = 1 - x P(sqrt x)
//
// <...> is the mean over l, so Omega_phi is the mean of Omega. ln Omega_phi and the amplitudes are Chebyshev
// series in ln(t_c - t), and P is one in sqrt(x). The first harmonic has no sine, which would take over part
// of the phase.
//
// If the run precesses, the lines of its SpinImprint stand for exp(i phi) and exp(2 i phi).
#pragma once

#include <algorithm>
#include <cmath>
#include <complex>
#include <vector>

#include "periastron/measure/detail/inspiral/advance_series.hpp"
#include "periastron/measure/detail/inspiral/chebyshev.hpp"
#include "periastron/measure/detail/inspiral/constants.hpp"
#include "periastron/measure/detail/inspiral/normal_equations.hpp"
#include "periastron/measure/detail/inspiral/orders.hpp"
#include "periastron/measure/inspiral.hpp"

namespace periastron::detail::whole_inspiral {

/// To leading order in the radiation, Omega rises as (t_c - t)^(-3/8) and e falls as Omega^(-19/18): Peters
/// 1964, recalled. They only shape the series, and no result rests on them.
inline constexpr double chirp_exponent = 3.0 / 8;
inline constexpr double decay_exponent = chirp_exponent * 19 / 18;

/// size * (cos + i sin) of some angle, at each node.
struct Phasors {
  Vector cos, sin;

  template <class Size>
  static Phasors of(const Vector& angle, const Size& size) {
    Phasors result{Vector(angle.size()), Vector(angle.size())};
    for (Index i = 0; i < angle.size(); ++i) {
      const double cosine = std::cos(angle(i)), sine = std::sin(angle(i));
      result.cos(i) = size(i) * cosine;
      result.sin(i) = size(i) * sine;
    }
    return result;
  }
  static Phasors of(const Vector& angle) {
    return of(angle, [](Index) { return 1.0; });
  }

  /// Times another, or its conjugate if `sign` is -1.
  Phasors turned(const Phasors& by, double sign = 1) const {
    const auto combine = [](const Vector& a, const Vector& b, double factor, const Vector& c,
                            const Vector& d) -> Vector {
      return a.cwiseProduct(b) + factor * c.cwiseProduct(d);
    };
    return {combine(cos, by.cos, -sign, sin, by.sin), combine(sin, by.cos, sign, cos, by.sin)};
  }
};

/// A SpinLine at the first nodes, with a mean square of 1.
struct Line {
  Phasors wave;
  int multiple, terms;
  double share;
  int rank;  ///< Among the lines of its multiple.

  Line(const SpinLine& line, Index size, int rank_)
      : wave{tabulate(size, [&](Index i) { return line.carrier.begin()[i].real(); }),
             tabulate(size, [&](Index i) { return line.carrier.begin()[i].imag(); })},
        multiple(line.multiple),
        terms(line.terms),
        share(line.share),
        rank(rank_) {
    const double power = (wave.cos.squaredNorm() + wave.sin.squaredNorm()) / static_cast<double>(size);
    for (Vector* part : {&wave.cos, &wave.sin}) *part /= power > 0 ? std::sqrt(power) : 1;
  }
  int series() const { return series::line(multiple, rank); }
};

/// The first values of a series that may be empty.
inline Vector first_values(const std::vector<double>& values, Index size) {
  return tabulate(values.empty() ? 0 : size, [&](Index i) { return values.begin()[i]; });
}

/// The first nodes of an inspiral, with everything about them that no parameter changes.
struct FitData {
  Vector t, ln_omega, phi;
  Phasors orbit;  ///< Of phi.
  /// The square root of each node's weight in the fit.
  Vector root_weight;
  /// T_k(s) at the nodes, where s is linear in ln(t_c - t) and runs from -1 to 1.
  Matrix columns;
  /// dt/ds, and the leading-order decay of e, at the nodes and on the Chebyshev grid.
  Vector dt_ds, decay, grid_dt_ds, grid_decay;
  /// See SpinImprint.
  std::vector<Line> lines;
  Vector spin_spin_term;

  FitData(const Inspiral& inspiral, Index size)
      : t(tabulate(size, [&](Index i) { return inspiral.frequency.t.begin()[i]; })),
        ln_omega(tabulate(size, [&](Index i) { return std::log(inspiral.frequency.omega.begin()[i]); })),
        phi(tabulate(size, [&](Index i) { return inspiral.phase.begin()[i]; })),
        orbit(Phasors::of(phi)),
        spin_spin_term(first_values(inspiral.spin_imprint.spin_spin_term, size)) {
    for (const SpinLine& line : inspiral.spin_imprint.lines) {
      const auto is_alike = [&](const Line& other) { return other.multiple == line.multiple; };
      lines.emplace_back(line, size, static_cast<int>(std::count_if(lines.begin(), lines.end(), is_alike)));
    }
  }

  /// The first of the lines at a multiple of the orbital frequency, or null.
  const Line* first_line(int m) const {
    const auto found =
        std::find_if(lines.begin(), lines.end(), [&](const Line& line) { return line.multiple == m; });
    return found == lines.end() ? nullptr : &*found;
  }

  /// Puts t_c so long after the last node.
  void set_time_left(double time_left) {
    const double t_c = t(size() - 1) + time_left;
    const double longest = t_c - t(0);
    const double half_span = std::log(longest / time_left) / 2;
    const auto decay_at = [&](const Vector& s) {
      return tabulate(s.size(), [&](Index i) { return std::exp(-decay_exponent * half_span * (s(i) + 1)); });
    };
    const Vector s =
        tabulate(size(), [&](Index i) { return std::log(longest / (t_c - t(i))) / half_span - 1; });
    columns = chebyshev_columns(s, ChebyshevGrid::size);
    dt_ds = tabulate(size(), [&](Index i) { return half_span * (t_c - t(i)); });
    decay = decay_at(s);
    const Vector& grid = ChebyshevGrid::get().points;
    grid_dt_ds = tabulate(
        grid.size(), [&](Index i) { return half_span * longest * std::exp(-half_span * (grid(i) + 1)); });
    grid_decay = decay_at(grid);
  }

  Index size() const { return t.size(); }
  double orbits() const { return (phi(size() - 1) - phi(0)) / two_pi; }
  Vector values(const Vector& series) const { return times(columns.leftCols(series.size()), series); }
  /// The series for the integral over time, from the first node, of functions given on the Chebyshev grid.
  Matrix integral(Matrix rates) const {
    for (Index k = 0; k < rates.cols(); ++k) set_column(rates, k, grid_dt_ds, rates, k);
    return times(ChebyshevGrid::get().to_integral, rates);
  }
};

inline Vector on_grid(const Vector& series) {
  return times(ChebyshevGrid::get().columns.leftCols(series.size()), series);
}

/// sqrt(x) = (m Omega)^(1/3).
inline Vector sqrt_x_of(const Vector& ln_omega) {
  return tabulate(ln_omega.size(), [&](Index i) { return std::exp(ln_omega(i) / 3); });
}

struct InspiralModel {
  Orders orders;
  Vector parameters;
  double centre = 0;  ///< See AdvanceSeries.
  double half_width = 1;

  /// Sets the first parameters of a series.
  void set(int s, const Vector& values) {
    std::copy_n(values.data(), std::min(values.size(), orders.length(s)),
                parameters.data() + orders.offset(s));
  }
  /// The coefficients of a series; of its cosine (0) or sine (1) if it has both.
  Vector coefficients(int s, int part = 0) const {
    const Index first = orders.offset(s) + part;
    return tabulate(orders[s], [&](Index k) {
      return part < series::width(s) ? parameters(first + k * series::width(s)) : 0;
    });
  }
  /// The rough size of a gauge oscillation or a harmonic.
  double amplitude(int s) const {
    return std::sqrt(coefficients(s, 0).squaredNorm() + coefficients(s, 1).squaredNorm());
  }
  AdvanceSeries advance() const {
    const double* first = parameters.data() + orders.offset(series::advance);
    return {centre, half_width, {first, first + orders[series::advance]}};
  }
  /// The terms of P at some frequencies.
  Matrix advance_columns(const Vector& sqrt_x) const {
    return chebyshev_columns(
        tabulate(sqrt_x.size(), [&](Index i) { return (sqrt_x(i) - centre) / half_width; }),
        orders[series::advance]);
  }

  InspiralModel moved(const Vector& step) const {
    InspiralModel result = *this;
    result.parameters += step;
    return result;
  }

  /// The same model with other orders: new terms are zero.
  InspiralModel with(const Orders& other) const {
    InspiralModel result{other, Vector::Zero(other.parameters()), centre, half_width};
    Index from = 0, to = 0;
    for (int s = 0; s < series::count; from += orders.length(s), to += other.length(s++))
      std::copy_n(parameters.data() + from, std::min(orders.length(s), other.length(s)),
                  result.parameters.data() + to);
    return result;
  }
};

/// Half the first harmonic's amplitude at the nodes, with its sign.
inline Vector eccentricity(const InspiralModel& model, const FitData& data) {
  const Vector amplitude = data.values(model.coefficients(series::harmonic(1)));
  return tabulate(data.size(), [&](Index i) { return data.decay(i) * amplitude(i) / 2; });
}

/// The sum of the lines at a multiple of the orbital frequency. Its cosine is their part of ln Omega.
inline Phasors sum_of_lines(const InspiralModel& model, const FitData& data, int m) {
  Phasors sum{Vector::Zero(data.size()), Vector::Zero(data.size())};
  for (const Line& line : data.lines) {
    const int s = line.series();
    if (line.multiple != m || model.orders[s] == 0) continue;
    const Phasors term =
        line.wave.turned({data.values(model.coefficients(s, 0)), data.values(model.coefficients(s, 1))}, -1);
    sum.cos += term.cos;
    sum.sin += term.sin;
  }
  return sum;
}

/// (dOmega_phi/dt)/Omega_phi^2 at the nodes.
inline Vector chirp_rate(const Vector& trend, const FitData& data) {
  const Vector ln_omega = data.values(trend);
  const Vector slope = data.values(chebyshev_derivative(trend));
  return tabulate(data.size(), [&](Index i) { return slope(i) / (data.dt_ds(i) * std::exp(ln_omega(i))); });
}

}  // namespace periastron::detail::whole_inspiral
