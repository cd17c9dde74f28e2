// K of a circular orbit from several runs of one binary, by extrapolation in e^2.
#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <string>
#include <vector>

#include "periastron/core/binary.hpp"
#include "periastron/core/errors.hpp"
#include "periastron/measure/detail/givens.hpp"
#include "periastron/measure/measurement.hpp"

namespace periastron {

/// Whether q agrees to 0.2% and each spin to 0.002, as it does in runs that were meant to be of one binary.
/// With equal masses, either body may be called the first.
inline bool same_binary(const Binary<>& a, const Binary<>& b) {
  constexpr double tolerance = 2e-3;
  const auto close = [](double x, double y) { return std::abs(x - y) <= tolerance; };
  const auto close_masses = [](double x, double y) { return std::abs(x - y) <= tolerance * std::max(x, y); };
  return (close_masses(a.mass2() * b.mass1(), a.mass1() * b.mass2()) && close(a.chi1(), b.chi1()) &&
          close(a.chi2(), b.chi2())) ||
         (close_masses(a.mass2() * b.mass2(), a.mass1() * b.mass1()) && close(a.chi1(), b.chi2()) &&
          close(a.chi2(), b.chi1()));
}

namespace detail {

struct EccentricValue {
  double e;
  Estimate K;
};

struct Intercept {
  Estimate K;
  double scatter = 1;  ///< The factor by which the error was enlarged to match the residuals.
};

/// Least squares for K = K_0 + c_1 e^2 + c_2 e^4 + c_3 e^6, with each c_k held within about 2^(k-1) `slope`
/// of zero. So the data fix as many terms as they can, and the others go into the error.
inline Intercept fit_intercept(const std::vector<EccentricValue>& values, double slope) {
  constexpr int unknowns = 4;
  using Row = Eigen::Matrix<double, 1, unknowns + 1>;  // 1, the three terms, the data.
  // The triangular factor starts from the priors' rows.
  Eigen::Matrix<double, unknowns + 1, unknowns + 1> R = decltype(R)::Zero();
  for (Eigen::Index k = 1; k < unknowns; ++k) R(k, k) = 1;
  const double origin = values.front().K.value;
  for (const auto& [e, K] : values) {
    const double first = slope * e * e / K.error;
    rotate_into(R, Row(1 / K.error, first, 2 * e * e * first, 4 * e * e * e * e * first,
                       (K.value - origin) / K.error));
  }

  // The first row of R's inverse gives K_0 and its variance.
  Row inverse = Row::Unit(0);
  Estimate K_0 = {origin, 0};
  auto freedom = static_cast<double>(values.size());
  for (Eigen::Index k = 0; k < unknowns; ++k) {
    for (Eigen::Index j = 0; j < k; ++j) inverse[k] -= inverse[j] * R(j, k);
    inverse[k] /= R(k, k);
    K_0 = {K_0.value + inverse[k] * R(k, unknowns), std::hypot(K_0.error, inverse[k])};
    // A term that the data fix takes a degree of freedom. One that they leave to its prior does not.
    freedom -= k == 0 ? 1 : 1 - 1 / (R(k, k) * R(k, k));
  }
  const double scatter = std::max(1.0, R(unknowns, unknowns) / std::sqrt(std::max(1.0, freedom)));
  return {{K_0.value, K_0.error * scatter}, scatter};
}

struct CircularPoint {
  MeasuredPoint point;
  bool used_model = false;
  double scatter = 1;
};

/// `points` are at one frequency, and each has K and e.
inline CircularPoint circular_point(const std::vector<MeasuredPoint>& points) {
  // Radiation reaction is the same for all the runs, so its error is one run's, and does not average down.
  const MeasuredPoint* reference = nullptr;
  bool all_corrected = true;
  for (const MeasuredPoint& point : points) {
    if (!point.radiation_correction || !point.eccentricity_correction) {
      all_corrected = false;
    } else if (reference == nullptr ||
               point.radiation_correction->error < reference->radiation_correction->error) {
      reference = &point;
    }
  }

  std::vector<EccentricValue> measured;
  std::vector<EccentricValue> corrected;
  double model_slope = 0;
  for (const MeasuredPoint& point : points) {
    EccentricValue value = {*point.e, *point.K};
    if (all_corrected)
      value.K.value += reference->radiation_correction->value - point.radiation_correction->value;
    measured.push_back(value);
    if (!all_corrected) continue;
    value.K.value -= point.eccentricity_correction->value;
    corrected.push_back(value);
    if (value.e > 0)
      model_slope = std::max(model_slope, point.eccentricity_correction->error / (value.e * value.e));
  }

  // Twice the slope of a test mass in Schwarzschild, roughly: wide enough to leave it to the data.
  const double K = points.front().K->value;
  Intercept fit = fit_intercept(measured, K * std::abs(K * K - 1));
  CircularPoint result;
  if (all_corrected) {
    const Intercept aided = fit_intercept(corrected, model_slope);
    result.used_model = 2 * aided.K.error < fit.K.error;
    if (result.used_model) fit = aided;
  }
  result.scatter = fit.scatter;
  result.point.m_omega = points.front().m_omega;
  result.point.status = Status::ok;
  result.point.K = fit.K;
  result.point.e = 0;
  if (reference != nullptr) {
    const Estimate& radiation = *reference->radiation_correction;
    result.point.eccentricity_correction = Estimate{};
    result.point.radiation_correction = radiation;
    result.point.K_conservative =
        Estimate{fit.K.value - radiation.value, std::hypot(fit.K.error, radiation.error)};
  }
  return result;
}

inline bool same_frequency(double a, double b) { return std::abs(a - b) <= 1e-9 * a; }

/// Each run's point at this frequency, if it has K and e. A run that was given twice counts once.
inline std::vector<MeasuredPoint> usable_points(const std::vector<Measurement>& runs, double m_omega) {
  std::vector<MeasuredPoint> points;
  for (const Measurement& run : runs) {
    for (const MeasuredPoint& point : run.points) {
      if (!same_frequency(point.m_omega, m_omega) || point.status != Status::ok || !point.K || !point.e)
        continue;
      if (!(point.K->error > 0 && std::isfinite(point.K->value + point.K->error + *point.e))) {
        throw InputError(run.run + " at m Omega = " + to_text(m_omega) +
                         ": K and e must be finite, and K's error positive");
      }
      const auto is_copy = [&](const MeasuredPoint& other) {
        return other.K->value == point.K->value && other.e == point.e;
      };
      if (std::none_of(points.begin(), points.end(), is_copy)) points.push_back(point);
    }
  }
  return points;
}

/// The name, method and binary of the runs together, with a note on each that is left out or unidentified.
inline Measurement describe_together(const std::vector<Measurement>& runs) {
  Measurement result;
  result.method = runs.front().method;
  std::string known;
  for (const Measurement& run : runs) {
    result.run += (&run == &runs.front() ? "" : " + ") + run.run;
    if (run.status != Status::ok) {
      result.notes.push_back(run.run + " is left out: " + run.reason);
    } else if (!run.binary) {
      result.notes.push_back("The masses and spins of " + run.run +
                             " are unknown: it is taken to be the same binary as the others.");
    } else if (!result.binary) {
      result.binary = run.binary;
      known = run.run;
    } else if (!same_binary(*result.binary, *run.binary)) {
      const auto text = [](const Binary<>& b) {
        return " (q = " + to_text(b.mass_ratio()) + ", spins " + to_text(b.chi1()) + " and " +
               to_text(b.chi2()) + ")";
      };
      throw InputError(known + text(*result.binary) + " and " + run.run + text(*run.binary) +
                       " are not runs of one binary");
    }
  }
  return result;
}

}  // namespace detail

/// One Measurement at e = 0, with a point for each frequency that any of the runs has. Its K still includes
/// radiation reaction, and its K_conservative does not.
///
/// The slope in e^2 comes from the runs. Where their eccentricities are too alike for that, the runs' own
/// eccentricity corrections supply it, and a note says so. Where the runs scatter by more than their errors,
/// the error grows to match. Throws InputError if there are no runs, or if they are of different binaries.
inline Measurement circular_limit(const std::vector<Measurement>& runs) {
  if (runs.empty()) throw InputError("There are no runs to extrapolate to zero eccentricity");
  Measurement result = detail::describe_together(runs);
  int measured = 0;
  int from_model = 0;
  double scatter = 1;
  for (const Measurement& run : runs) {
    for (const MeasuredPoint& asked : run.points) {
      const auto is_done = [&](const MeasuredPoint& done) {
        return detail::same_frequency(done.m_omega, asked.m_omega);
      };
      if (std::any_of(result.points.begin(), result.points.end(), is_done)) continue;
      const std::vector<MeasuredPoint> points = detail::usable_points(runs, asked.m_omega);
      if (points.empty()) {
        result.points.emplace_back().m_omega = asked.m_omega;
        continue;
      }
      const detail::CircularPoint circular = detail::circular_point(points);
      result.points.push_back(circular.point);
      ++measured;
      from_model += circular.used_model ? 1 : 0;
      scatter = std::max(scatter, circular.scatter);
    }
  }

  if (measured == 0) {
    const bool any_ok = std::any_of(runs.begin(), runs.end(),
                                    [](const Measurement& run) { return run.status == Status::ok; });
    result.status = any_ok ? Status::outside_range : runs.front().status;
    result.reason = any_ok ? "No run has both K and e at any of the frequencies." : runs.front().reason;
    for (MeasuredPoint& point : result.points) point.status = result.status;
    return result;
  }
  result.status = Status::ok;
  result.notes.emplace_back("K is extrapolated to e = 0 in powers of e^2.");
  if (from_model > 0) {
    result.notes.push_back(
        "At " + std::to_string(from_model) + " of " + std::to_string(measured) +
        " frequencies the runs do not fix the slope in e^2, and the Hamiltonian supplies it.");
  }
  if (scatter > 2) {
    result.notes.push_back("The runs differ by up to " + detail::to_text(scatter, 2) +
                           " times their errors, and the errors are enlarged to match.");
  }
  return result;
}

}  // namespace periastron
