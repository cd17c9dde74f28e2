// The fit of W_1 to simulations with the same spins, and W_GSF (Le Tiec et al. 2013, sections VI B and VI C).
//
// The points of one run are nearly one measurement: their errors are taken to be correlated as the ratio of
// their frequencies, so the band does not shrink on a finer grid. Different runs are independent, but for the
// corrections that they share. Where a curve lies off the fit by more than its error, that distance counts.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "periastron/compare/detail/self_force_solver.hpp"
#include "periastron/compare/self_force_curve.hpp"
#include "periastron/theory/post_newtonian.hpp"
#include "periastron/theory/self_force.hpp"

namespace periastron {

enum class SelfForceWeights {
  automatic,  ///< Equal if every curve is a TableRow's, and by error otherwise.
  equal,      ///< Every curve counts alike, as in the paper.
  by_error,   ///< By the inverse square of the errors.
};

struct SelfForceOptions {
  SelfForceWeights weights = SelfForceWeights::automatic;
  /// Fit one W_1 to binaries of different spins, as if it did not depend on them. There is then no W_GSF.
  bool pool_spins = false;
};

/// The fitted curve. Its functions throw DomainError outside the range of the data.
struct FittedW1 {
  RationalW1<> curve{};
  /// Of (c1, c2, c3), which are nearly degenerate: use the band that W1() gives.
  std::array<std::array<double, 3>, 3> covariance{};
  /// The change in (c1, c2, c3) that the 4PN term nu W_2 accounts for, to first order.
  std::array<double, 3> second_order_shift{};
  /// The spin of the large hole, if the small one has none. W_GSF is defined only then.
  std::optional<double> chi;

  Estimate W1(const Frequency<>& frequency) const {
    const double value = curve(frequency);
    const std::array<double, 3> g = gradient(frequency);
    double variance = 0;
    for (std::size_t i = 0; i < 3; ++i) {
      for (std::size_t j = 0; j < 3; ++j) variance += g[i] * covariance[i][j] * g[j];
    }
    return {value, std::sqrt(std::max(variance, 0.0))};
  }

  /// Empty unless `chi` is present. W_GSF is strictly of first order, so its error includes truncation().
  std::optional<Estimate> W_GSF(const Frequency<>& frequency) const {
    const Estimate first = W1(frequency);
    if (!chi) return std::nullopt;
    return Estimate{gsf_from_W1(*chi, frequency, first.value),
                    std::hypot(first.error, truncation(frequency))};
  }

  /// The fit is of (W - W_SB)/nu, so it holds nu W_2 as well as W_1. This is the size of that bias, by the
  /// 4PN series without spin. It is not in the error of W1(), and for precise runs it is far larger.
  double truncation(const Frequency<>& frequency) const {
    static_cast<void>(curve(frequency));  // Checks the range.
    const std::array<double, 3> g = gradient(frequency);
    return std::abs(g[0] * second_order_shift[0] + g[1] * second_order_shift[1] +
                    g[2] * second_order_shift[2]);
  }

 private:
  std::array<double, 3> gradient(const Frequency<>& frequency) const {
    const Eigen::Vector3d g = detail::rational_gradient({curve.c1, curve.c2, curve.c3}, frequency.x());
    return {g[0], g[1], g[2]};
  }
};

struct SelfForceFit {
  Status status = Status::no_convergence;
  std::string reason;
  /// Present only if `status` is ok.
  std::optional<FittedW1> fitted;
  /// The root mean square of the residuals, each in units of its point's error.
  double misfit = 0;
  std::vector<std::string> notes;
};

/// What the 4PN series without spin gives for (W - W_SB - nu W_1)/nu^2, which is W_2 + nu W_3.
inline double pn_second_order(const Binary<>& binary, const Frequency<>& frequency) {
  // The series is a cubic in nu, so divided differences take it apart exactly.
  std::array<double, 4> W{};
  constexpr double step = 1.0 / 12;
  for (std::size_t i = 0; i < 4; ++i) {
    const auto without_spin = Binary<>::from_symmetric_mass_ratio(static_cast<double>(i) / 12);
    W[i] = PostNewtonian<>(without_spin, {PnOrder::pn_4, SpinOrder::none}).W_minus_1(frequency);
  }
  const double W3 = (W[3] - 3 * W[2] + 3 * W[1] - W[0]) / (6 * step * step * step);
  const double W2 = (W[2] - 2 * W[1] + W[0]) / (2 * step * step) - 3 * step * W3;
  return W2 + binary.symmetric_mass_ratio() * W3;
}

namespace detail {

inline void require_same_spins(const std::vector<SelfForceCurve>& curves) {
  const auto groups = group_by_spins(curves);
  if (groups.size() <= 1) return;
  const auto describe = [](const SelfForceCurve& curve) {
    return curve.name + " has (" + to_text(curve.binary.chi1(), 3) + ", " + to_text(curve.binary.chi2(), 3) +
           ")";
  };
  throw DomainError("W_1 depends on the spins, but " + describe(groups[0][0]) + " and " +
                    describe(groups[1][0]) + ": fit each group of group_by_spins() alone, or set pool_spins");
}

/// Each curve has the same total weight, however many points it has.
inline std::vector<RationalSample> rational_samples(const std::vector<SelfForceCurve>& curves,
                                                    bool by_error) {
  std::vector<RationalSample> samples;
  for (const SelfForceCurve& curve : curves) {
    for (const SelfForcePoint& point : curve.points) {
      const double error = point.W1.error;
      if (!std::isfinite(point.W1.value)) throw_domain_error("(W - W_SB)/nu", point.W1.value, "finite");
      if (!(std::isfinite(error) && (by_error ? error > 0 : error >= 0))) {
        throw DomainError("the error of " + curve.name + " at m Omega = " + to_text(point.m_omega) + " is " +
                          to_text(error) + ": it must be positive, or 0 with equal weights");
      }
      samples.push_back({Frequency<>::from_m_omega(point.m_omega).x(), point.W1.value,
                         1 / (std::sqrt(static_cast<double>(curve.points.size())) * (by_error ? error : 1))});
    }
  }
  return samples;
}

/// The index of the first curve of the same run.
inline std::size_t first_of_run(const std::vector<SelfForceCurve>& curves, const SelfForceCurve& curve) {
  const auto first = std::find_if(curves.begin(), curves.end(), [&](const SelfForceCurve& other) {
    return other.name == curve.name &&
           std::abs(other.binary.mass_ratio() / curve.binary.mass_ratio() - 1) < 1e-3 &&
           have_same_spins(other.binary, curve.binary);
  });
  return static_cast<std::size_t>(first - curves.begin());
}

/// Carries the errors through the fit, and returns the misfit.
inline double propagate_errors(const std::vector<SelfForceCurve>& curves,
                               const std::vector<RationalSample>& samples, FittedW1& fitted) {
  const Eigen::Vector3d c(fitted.curve.c1, fitted.curve.c2, fitted.curve.c3);
  ThreeColumnQr qr = linearised_rational(samples, c);
  qr.damp(1e-7);  // Where the pole cancels the zero, one combination of coefficients has no effect.
  std::map<std::size_t, std::vector<CoefficientShift>> own;
  std::vector<CoefficientShift> shared;
  Eigen::Vector3d second_order = Eigen::Vector3d::Zero();
  double misfit = 0;
  auto sample = samples.begin();
  for (const SelfForceCurve& curve : curves) {
    auto& of_run = own[first_of_run(curves, curve)];
    for (const SelfForcePoint& point : curve.points) {
      const auto [x, W1, weight] = *sample++;
      const Eigen::Vector3d influence = weight * weight * qr.inverse_normal_times(rational_gradient(c, x));
      const double residual = W1 - rational_value(c, x), error = std::max(point.W1.error, std::abs(residual));
      const double in_common = std::min(point.shared_error, error);
      of_run.push_back({point.m_omega, std::sqrt(error * error - in_common * in_common) * influence});
      shared.push_back({point.m_omega, in_common * influence});
      second_order += curve.binary.symmetric_mass_ratio() *
                      pn_second_order(curve.binary, Frequency<>::from_x(x)) * influence;
      if (point.W1.error > 0) misfit += std::pow(residual / point.W1.error, 2);
    }
  }
  Eigen::Matrix3d covariance = correlated_covariance(shared);
  for (const auto& run : own) covariance += correlated_covariance(run.second);
  for (std::size_t i = 0; i < 3; ++i) {
    const auto row = static_cast<Eigen::Index>(i);
    fitted.covariance[i] = {covariance(row, 0), covariance(row, 1), covariance(row, 2)};
    fitted.second_order_shift[i] = second_order[row];
  }
  return std::sqrt(misfit / static_cast<double>(samples.size()));
}

/// The mean spin of the large hole, if the curves agree on it and the small hole has none.
inline std::optional<double> central_spin(const std::vector<SelfForceCurve>& curves) {
  double sum = 0;
  for (const SelfForceCurve& curve : curves) {
    const auto [chi1, chi2] = labelled_spins(curve.binary);
    if (std::abs(chi2) > same_spin || !have_same_spins(curve.binary, curves[0].binary)) return std::nullopt;
    sum += chi1;
  }
  return sum / static_cast<double>(curves.size());
}

}  // namespace detail

/// Throws DomainError if the spins differ and are not to be pooled, or if a point is not valid.
inline SelfForceFit fit_self_force(const std::vector<SelfForceCurve>& curves,
                                   const SelfForceOptions& options = {}) {
  using namespace detail;
  if (!options.pool_spins) require_same_spins(curves);
  const bool by_error =
      options.weights == SelfForceWeights::automatic
          ? std::any_of(curves.begin(), curves.end(),
                        [](const auto& curve) { return curve.source != SelfForceSource::table_row; })
          : options.weights == SelfForceWeights::by_error;
  const std::vector<RationalSample> samples = rational_samples(curves, by_error);

  SelfForceFit fit;
  std::set<double> frequencies;
  for (const SelfForceCurve& curve : curves) {
    for (const SelfForcePoint& point : curve.points) frequencies.insert(point.m_omega);
  }
  if (frequencies.size() < 3) {
    fit.status = Status::too_short;
    fit.reason = "The three coefficients of W_1 need K at three or more frequencies, and the data have " +
                 std::to_string(frequencies.size()) + ".";
    return fit;
  }

  const Eigen::Vector3d c = fit_rational(samples);
  FittedW1 fitted;
  fitted.curve = {c[0], c[1], c[2], *frequencies.begin(), *frequencies.rbegin()};
  fitted.chi = central_spin(curves);
  fit.misfit = propagate_errors(curves, samples, fitted);
  if (!std::isfinite(fitted.W1(Frequency<>::from_m_omega(*frequencies.begin())).error)) {
    fit.reason = "The data do not determine the coefficients of W_1.";
    return fit;
  }

  fit.notes.emplace_back(by_error ? "Each point is weighted by its error."
                                  : "Each curve has the same weight.");
  if (fit.misfit > 2) {
    fit.notes.push_back(
        "The curves lie " + to_text(fit.misfit, 2) +
        " errors from the fit (rms), and the band takes those distances for errors. Precise "
        "runs of different mass ratios differ by nu W_2; otherwise check the masses and spins.");
  }
  const auto middle = Frequency<>::from_m_omega((*frequencies.begin() + *frequencies.rbegin()) / 2);
  if (fitted.truncation(middle) > 2 * fitted.W1(middle).error) {
    fit.notes.push_back("The fit takes nu W_2 for part of W_1. That is about " +
                        to_text(fitted.truncation(middle), 2) +
                        " in mid-range, where the fit's own error is " + to_text(fitted.W1(middle).error, 2) +
                        ". W_GSF's error has both.");
  }
  if (c.cwiseAbs().maxCoeff() > 1e3) {
    fit.notes.emplace_back("The data fix the curve within its range, but not its coefficients one by one.");
  }
  if (!fitted.chi)
    fit.notes.emplace_back(
        "There is no W_GSF: it needs one spin for the large hole, and none for the small.");
  fit.status = Status::ok;
  fit.fitted = fitted;
  return fit;
}

}  // namespace periastron
