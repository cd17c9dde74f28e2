// The series of the Kerr self-force W_GSF through v^16 (8PN), and the published shift of the last stable
// orbit. The series is derived, through the first law, from the redshift series in the Black Hole
// Perturbation Toolkit's PostNewtonianSelfForce: see docs/method/formulae.md.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>

#include "periastron/core/scalar.hpp"
#include "periastron/theory/kerr.hpp"

namespace periastron::detail {

/// Re psi(1 + iy), Im psi(1 + iy) and Im psi'(1 + iy), to 1e-12, for |y| < 5. Boost has no complex digamma.
template <class T>
struct ComplexDigamma {
  T real = T(0);
  T imag = T(0);
  T derivative_imag = T(0);

  /// The recurrence up to z = 16 + iy, then the asymptotic series in w = 1/z.
  explicit ComplexDigamma(const T& y) {
    using std::log;
    for (int i = 1; i < 16; ++i) {
      const T k = ratio<T>(i, 1);
      const T norm = k * k + y * y;
      real -= k / norm;
      imag += y / norm;
      derivative_imag -= 2 * k * y / (norm * norm);
    }
    const T norm = 256 + y * y;
    real += log(norm) / 2;
    T odd_power = y / 16;  // atan(y/16) by its series, since Eigen's AutoDiff has no atan.
    for (int k = 1; k < 25; k += 2, odd_power *= T(-y * y / 256)) imag += odd_power / k;
    constexpr std::array<double, 8> series = {-1.0 / 2, -1.0 / 12, 0, 1.0 / 120, 0, -1.0 / 252, 0, 1.0 / 240};
    const T w_real = 16 / norm;
    const T w_imag = -y / norm;
    T power_real = w_real;
    T power_imag = w_imag;
    derivative_imag += w_imag;
    for (std::size_t n = 1; n <= series.size(); ++n) {
      real += fitted<T>(series[n - 1]) * power_real;
      imag += fitted<T>(series[n - 1]) * power_imag;
      const T next_real = power_real * w_real - power_imag * w_imag;
      power_imag = power_real * w_imag + power_imag * w_real;
      power_real = next_real;
      derivative_imag -= fitted<T>(static_cast<double>(n) * series[n - 1]) * power_imag;
    }
  }
};

/// W_GSF = v^3 times the sum of (plain[n] + logs[n - 5] L + squares[n - 11] L^2) v^n, with L = ln v.
template <class T>
struct KerrGsfSeries {
  std::array<T, 14> plain = zeros<T, 14>();
  std::array<T, 9> logs = zeros<T, 9>();
  std::array<T, 3> squares = zeros<T, 3>();

  /// The terms through v^12, which are polynomials in the spin.
  static KerrGsfSeries through_6pn(const T& a) {
    const auto c = [](double value) { return fitted<T>(value); };
    const T a2 = a * a;
    const T a4 = a2 * a2;
    // clang-format off
    const std::array<T, 10> to_v12 = {
             T(-10 * a),
             T(14 + 6 * a2),
             T(-27 * a),
             T(c(122.627416166626) + 25 * a2),
             T(-a * (c(140.75) + 4 * a2)),
             T(c(64.6405647571194) + c(65.75) * a2),
             T(-a * (c(342.349364320239) + 49 * a2)),
             T(c(-4639.31505799938) + c(628.035705491043) * a2 + 9 * a4),
             T(c(1993.42531183782) - a * (c(1950.09413048093) + c(186.5) * a2)),
             T(c(26695.9729698702) + c(1453.6113187601) * a2 + c(96.5) * a4)};
    const std::array<T, 5> logs_to_v12 = {
            c(334.933333333333),
            T(0),
            c(-3238.85714285714),
            T(c(-1875.2) * a),
            T(c(3816.80846560847) + c(1234.13333333333) * a2)};
    // clang-format on
    KerrGsfSeries series;
    std::copy(to_v12.begin(), to_v12.end(), series.plain.begin());
    std::copy(logs_to_v12.begin(), logs_to_v12.end(), series.logs.begin());
    return series;
  }

  KerrGsfSeries() = default;

  /// For |a| < 1.
  explicit KerrGsfSeries(const T& a) : KerrGsfSeries(through_6pn(a)) {
    using std::log;
    using std::sqrt;
    const auto c = [](double value) { return fitted<T>(value); };
    const T a2 = a * a;
    const T a4 = a2 * a2;
    const T kappa = sqrt(T(1 - a2));
    const T log_kappa = log(kappa);
    const T psi_1 = ComplexDigamma<T>(T(a / kappa)).real;
    const ComplexDigamma<T> psi_2(T(2 * a / kappa));
    const T a_imag_psi = a * psi_2.imag + kappa / 2;  // a Im psi(2ia/kappa), which has no pole at a = 0.
    // clang-format off
    const std::array<T, 4> from_v13 = {
             T(c(-19956.4297705195) + a * (c(26243.6377977575) - c(1709.44463627458) * a2 - c(24.8) * a4)
               - c(172.8) * a * (1 + 3 * a2) * (psi_2.real + log_kappa)),
             T(c(37876.0300564053) - c(15863.8421141031) * a - c(5577.682311474) * a2 + c(634.313944109106) * a4),
             T(c(40411.2649692012) + c(6174.49617467539) * a2
               - a * (c(89041.7255987166) + c(10122.4700792576) * a2 + c(191.75) * a4)
               + a * (c(134.4) * a2 - c(291.2)) * log_kappa
               + a * (c(201.6) * a2 - c(268.8)) * psi_1
               - c(22.4) * a * (1 + 3 * a2) * psi_2.real),
             T(c(-961222.970918415) + c(134007.738427932) * a - c(30532.1096944176) * a2
               + c(5585.56128215316) * a4 + c(54.75) * a4 * a2
               + kappa * (c(-145.112380952381) - c(447.565714285714) * a2 + c(2.44571428571429) * a4)
               + (c(588.8) + c(7410.13333333333) * a2 + 1808 * a4) * log_kappa
               + (c(366.933333333333) * a2 - c(275.2) * a4) * psi_1
               + (c(579.2) + c(7062.4) * a2 + c(2073.6) * a4) * psi_2.real
               + c(590.232380952381) * (1 + 3 * a2) * a_imag_psi
               + a * (c(3475.2) * kappa - c(4633.6) / kappa) * psi_2.derivative_imag)};
    const std::array<T, 4> logs_from_v13 = {
            T(a * (c(12337.8285714286) - c(1036.8) * a2)),
            T(c(82329.1476286643) - c(1859.35238095238) * a2),
            T(a * (c(26691.3707231041) - c(5725.86666666667) * a2)),
            T(c(-343367.431183657) - c(20789.4652557319) * a2 + c(4820.8) * a4)};
    squares = {c(-8626.30603174603), T(0), c(83190.1315192744)};
    // clang-format on
    std::copy_backward(from_v13.begin(), from_v13.end(), plain.end());
    std::copy_backward(logs_from_v13.begin(), logs_from_v13.end(), logs.end());
  }

  KerrGsfSeries operator-(const KerrGsfSeries& other) const {
    KerrGsfSeries difference = *this;
    for (std::size_t n = 0; n < plain.size(); ++n) difference.plain[n] -= other.plain[n];
    for (std::size_t n = 0; n < logs.size(); ++n) difference.logs[n] -= other.logs[n];
    for (std::size_t n = 0; n < squares.size(); ++n) difference.squares[n] -= other.squares[n];
    return difference;
  }

  T operator()(const T& v) const {
    using std::log;
    const T v3 = v * v * v;
    const T L = log(v);
    return v3 * (polynomial(plain, v) +
                 v3 * v * v * L * (polynomial(logs, v) + v3 * v3 * L * polynomial(squares, v)));
  }

  /// The series without its terms above v^power, for a power of 13 or more.
  KerrGsfSeries truncated(std::size_t power) const {
    KerrGsfSeries result = *this;
    for (std::size_t n = power + 1; n <= 16; ++n) {
      result.plain.at(n - 3) = result.logs.at(n - 8) = result.squares.at(n - 14) = T(0);
    }
    return result;
  }
};

/// C in (M + mu) Omega = M Omega_Kerr (1 + C mu/M), for the spin whose last stable orbit has velocity v.
/// The polynomial in v through eight values of Isoyama et al. 2014, which were read second-hand.
template <class T>
T kerr_isco_shift(const T& v) {
  constexpr std::array<double, 8> shifts = {1.314016, 1.286093, 1.25101539, 1.245568,
                                            1.239927, 1.249234, 1.29319,    1.38157};
  static const std::array<double, 8> velocities = [] {
    std::array<double, 8> values = {-0.9, -0.5, 0, 0.1, 0.3, 0.5, 0.7, 0.9};  // Their spins.
    for (double& value : values)
      value = Kerr<double>(value).velocity(Kerr<double>(value).last_stable_orbit());
    return values;
  }();
  std::array<T, 8> nodes;
  for (std::size_t i = 0; i < nodes.size(); ++i) nodes[i] = fitted<T>(velocities[i]);
  // Lagrange's formula, here for any scalar.
  T sum = T(0);
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    T term = fitted<T>(shifts[i]);
    for (std::size_t j = 0; j < nodes.size(); ++j) {
      if (j != i) term *= (v - nodes[j]) / (nodes[i] - nodes[j]);
    }
    sum += term;
  }
  return sum;
}

}  // namespace periastron::detail
