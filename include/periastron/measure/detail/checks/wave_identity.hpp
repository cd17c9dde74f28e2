// What a wave's sidebands say that it is.
//
// |U/L| counts the derivatives in time, arg(-U L) gives the radius, and a ratio that falls towards the
// model's as the frequency rises shows a high-pass filter. Each such account is fitted to all the windows.
// The stated one stands unless another is far better.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <optional>
#include <vector>

#include "periastron/core/detail/angles.hpp"
#include "periastron/core/detail/linear_algebra.hpp"
#include "periastron/core/detail/statistics.hpp"
#include "periastron/core/estimate.hpp"
#include "periastron/measure/sidebands.hpp"
#include "periastron/theory/detail/strain_sidebands.hpp"
#include "periastron/theory/detail/wave_filter.hpp"

namespace periastron::detail {

namespace identity_rule {
/// Another account must gain this much chi^2, in units of the misfit that it leaves: five errors.
inline constexpr double decisive = 25;
/// The doubts of ln|U/L| that all windows share: a constant, and a share of its relativistic and eccentric
/// parts. Real strains are within 0.05 of the model, and other groups' models may lack those parts.
inline constexpr double ratio_doubt = 0.04;
inline constexpr double share_of_ratio_terms = 0.5;
/// The doubt of each term of the angle. Simulations have them to a sixth, and a model may lack them.
inline constexpr double of_simulation = 0.15;
inline constexpr double of_model = 1;
/// Each window's own doubt, beside its noise: a constant, and a share of the chirp rate and of |U|^2. By
/// trial.
inline constexpr double window_doubt = 0.002;
inline constexpr double chirp_share = 0.2;
inline constexpr double eccentric_share = 0.02;
/// And a share of the near field's second order, in which Psi4 and Zerilli's function differ.
inline constexpr double near_field_share = 0.05;
/// The largest m/R that is tried, and the least R times the lower sideband's frequency. Further in, the angle
/// comes round again.
inline constexpr double nearest = 0.032;
inline constexpr double near_zone = 0.6;
/// With so many degrees of freedom, the windows' errors may be as small as this many times their scatter.
inline constexpr double freedom_for_scatter = 10;
inline constexpr double scatter_margin = 1.5;
/// A radius is contradicted at so many errors. They hold the doubts of the model, which are limits.
inline constexpr double radius_errors = 4;
/// A stated radius may be this far off, since a code's is not the areal one.
inline constexpr double radius_tolerance = 0.1;

/// Below its cutoff a filter falls as one of these powers. Fixed-frequency integration has the first.
inline constexpr std::array<double, 2> filter_powers = {2, 6};
inline constexpr int cutoffs_tried = 24;
/// The first window rings if it has this much chi^2, in units of the others' misfit: four errors. Each
/// further one needs the second figure more.
inline constexpr double ringing = 16;
inline constexpr double ringing_per_window = 6;
/// Loud ringing makes L this many times its usual size, and ln|U/L| less than this. A strain has 0.5 to 1.1.
inline constexpr double loud_ringing = 3;
inline constexpr double ringing_ratio = 0.3;
/// The others must have more degrees of freedom than this, which three windows have.
inline constexpr double least_freedom = 5;
/// No account fits if chi^2 for each degree of freedom, and the rms misfit itself, are above these.
inline constexpr double disturbed_chi_squared = 9;
inline constexpr double disturbed_misfit = 0.1;
}  // namespace identity_rule

/// One account of a wave, and how well it fits.
struct WaveAccount {
  int derivatives = 0;           ///< Of the strain: 1 for the news, and 2 for Psi4.
  double cutoff = 0;             ///< The wave frequency below which it was filtered, in units of 1/m.
  double filter_power = 0;       ///< Zero if only its ringing shows.
  Estimate inverse_radius = {};  ///< m/R, for the near field of Psi4.
  double chi_squared = 0;
  double freedom = 1;
  double misfit = 0;  ///< The rms of what it leaves, in the windows' weights.

  double scatter() const { return std::max(1.0, chi_squared / freedom); }
  bool beats(const WaveAccount& other) const {
    return other.chi_squared - chi_squared > identity_rule::decisive * scatter();
  }
};

/// What the near field adds to ln|U/L|, and in the imaginary part to arg(-U L).
inline Complex near_field_imprint(const SidebandSample& at, double inverse_radius) {
  const auto gain = [&](double side) {
    return near_field_of_psi4({0, inverse_radius / (at.m_omega * (2 + side / at.K))});
  };
  const Complex upper = gain(1) / gain(0), lower = gain(-1) / gain(0);
  return {std::log(std::norm(upper) / std::norm(lower)) / 2, std::arg(upper * lower)};
}

/// A window's ln|U/L| and angle less those of an account, with the radius 1/u.
inline Complex miss_of(const WaveAccount& account, double u, const SidebandSample& at) {
  const StrainSidebands model(at.m_omega, at.K, at.chirp_rate, at.upper);
  const auto loss = [&](double side) {
    return account.filter_power * std::log(std::max(1.0, account.cutoff / (at.m_omega * (2 + side / at.K))));
  };
  const Complex near = near_field_imprint(at, u);
  return {at.ln_ratio - model.ln_ratio(account.derivatives) - near.real() - loss(-1) + loss(1),
          wrapped(at.angle - model.angle(account.derivatives) - near.imag())};
}

inline double largest_inverse_radius(const std::vector<SidebandSample>& sidebands) {
  const SidebandSample& first = sidebands.front();
  return std::min(identity_rule::nearest, first.m_omega * (2 - 1 / first.K) / identity_rule::near_zone);
}

/// The m/R whose angles come nearest, on a coarse grid. The near field is far from linear in it.
inline double rough_inverse_radius(const std::vector<SidebandSample>& sidebands) {
  constexpr int steps = 16;
  double best = 0, least = HUGE_VAL;
  for (int step = 0; step <= steps; ++step) {
    const double u = largest_inverse_radius(sidebands) * step / steps;
    double sum = 0;
    for (const SidebandSample& at : sidebands)
      sum += std::abs(miss_of({}, u, at).imag()) / (at.error + identity_rule::disturbed_misfit);
    if (sum < least) least = sum, best = u;
  }
  return best;
}

/// Fits the radius and the model's doubts, by Gauss-Newton steps from the account's own radius.
inline WaveAccount fitted(WaveAccount account, const std::vector<SidebandSample>& sidebands,
                          double angle_doubt) {
  using namespace identity_rule;
  constexpr Eigen::Index doubts = 5;
  constexpr int most_steps = 8;
  constexpr double nudge = 1e-5;  // In m/R.
  const auto rows = static_cast<Eigen::Index>(2 * sidebands.size());
  Matrix A = Matrix::Zero(rows + doubts, 1 + doubts);
  Vector b = Vector::Zero(rows + doubts);
  for (Eigen::Index k = 0; k < doubts; ++k) A(rows + k, 1 + k) = 1;
  double u = account.inverse_radius.value;
  for (int step = 1;; ++step) {
    double weights = 0;
    for (Eigen::Index i = 0; i < rows; i += 2) {
      const SidebandSample& at = sidebands.begin()[i / 2];
      const StrainSidebands model(at.m_omega, at.K, at.chirp_rate, at.upper);
      const Complex miss = miss_of(account, u, at), change = miss - miss_of(account, u + nudge, at);
      const double doubt = window_doubt + chirp_share * std::abs(at.chirp_rate) +
                           eccentric_share * at.upper * at.upper +
                           near_field_share * std::pow(u / at.m_omega, 2);
      const double weight = 1 / std::hypot(at.error, doubt);
      weights += 2 * weight * weight;
      b(i) = weight * miss.real();
      A(i, 0) = weight * change.real() / nudge;
      A(i, 1) = weight * ratio_doubt;
      A(i, 2) = weight * share_of_ratio_terms * model.relativity;
      A(i, 3) = weight * share_of_ratio_terms * model.eccentricity;
      b(i + 1) = weight * miss.imag();
      A(i + 1, 0) = weight * wrapped(change.imag()) / nudge;
      A(i + 1, 4) = weight * angle_doubt * model.tail;
      A(i + 1, 5) = weight * angle_doubt * (model.angle(account.derivatives) - model.tail);
    }
    const LeastSquares found = least_squares(A, b);
    const double move = std::clamp(found.solution(0), -nearest / 8, nearest / 8);
    u = std::clamp(u + move, -nearest / 16, largest_inverse_radius(sidebands));
    if (std::abs(move) > 10 * nudge && step < most_steps) continue;
    account.chi_squared = found.residual_norm * found.residual_norm;
    account.freedom = std::max(1.0, static_cast<double>(rows) - (account.cutoff > 0 ? 2 : 1));
    account.misfit = found.residual_norm / std::sqrt(weights);
    account.inverse_radius = {u, std::sqrt(found.covariance()(0, 0) * account.scatter())};
    return account;
  }
}

/// The same account with the filter that fits best, if any helps.
inline WaveAccount with_filter(const WaveAccount& plain, const std::vector<SidebandSample>& sidebands) {
  using namespace identity_rule;
  if (!(plain.chi_squared > decisive)) return plain;
  const auto lower = [](const SidebandSample& at) { return at.m_omega * (2 - 1 / at.K); };
  // Beyond the last window the steps go on, up to the first window's carrier.
  const double first = lower(sidebands.front());
  const double span = std::max(lower(sidebands.back()), 2 * sidebands.front().m_omega) / first;
  WaveAccount best = plain;
  for (const double power : filter_powers) {
    // Closer together near the start, where most cutoffs lie.
    for (int k = 1; k <= cutoffs_tried; ++k) {
      const double cutoff = first * std::pow(span, std::pow(static_cast<double>(k) / cutoffs_tried, 2));
      const WaveAccount trial =
          fitted({plain.derivatives, cutoff, power, plain.inverse_radius}, sidebands, of_model);
      if (trial.chi_squared < best.chi_squared) best = trial;
    }
  }
  return best;
}

/// The stated kind stands, with a filter or without, unless another beats it.
inline WaveAccount best_account(const std::vector<SidebandSample>& sidebands, int derivatives) {
  const Estimate start = {rough_inverse_radius(sidebands), 0};
  const WaveAccount stated = fitted({derivatives, 0, 0, start}, sidebands, identity_rule::of_model);
  const WaveAccount filtered = with_filter(stated, sidebands);
  WaveAccount best = filtered.beats(stated) ? filtered : stated;
  for (int n = 0; n <= 2 && stated.chi_squared > identity_rule::decisive; ++n) {
    if (n == derivatives) continue;
    const WaveAccount plain = fitted({n, 0, 0, start}, sidebands, identity_rule::of_model);
    const WaveAccount both =
        n < derivatives || !filtered.beats(plain) ? with_filter(plain, sidebands) : plain;
    const WaveAccount& other = both.beats(plain) ? both : plain;
    if (other.beats(filtered) && other.chi_squared < best.chi_squared) {
      best = other;
    } else if (other.beats(best) && best.derivatives == derivatives) {
      best = filtered;  // Over a short run, a derivative and a filter are alike.
    }
  }
  return best;
}

/// A filter rings at its cutoff, even if that lies just below the lower sideband. That shows as first windows
/// which fit no account that the others fit. Returns the account of those others, if it is so.
inline WaveAccount past_ringing(const WaveAccount& whole, const std::vector<SidebandSample>& sidebands) {
  using namespace identity_rule;
  WaveAccount best = whole;
  double most = 0;
  for (std::size_t count = 1; 2 * count < sidebands.size() && whole.chi_squared > ringing; ++count) {
    WaveAccount rest =
        fitted(whole, {sidebands.data() + count, sidebands.data() + sidebands.size()}, of_model);
    const double gain = (whole.chi_squared - rest.chi_squared) / rest.scatter() - ringing -
                        ringing_per_window * static_cast<double>(count - 1);
    if (!(gain > most && rest.misfit < disturbed_misfit && rest.freedom > least_freedom)) continue;
    const SidebandSample& last = sidebands[count - 1];
    rest.cutoff = last.m_omega * (2 - 1 / last.K);
    best = rest;
    most = gain;
  }
  return best;
}

/// Ringing may also be far louder than a faint sideband, and then swells the errors that would show it. It is
/// plain in that L starts far above its usual size, which falls as 1/Omega. Returns L's frequency in the last
/// of those windows, or zero.
inline double end_of_loud_ringing(const std::vector<SidebandSample>& sidebands) {
  std::vector<double> sizes;
  sizes.reserve(sidebands.size());
  for (const SidebandSample& at : sidebands) sizes.push_back(at.upper * std::exp(-at.ln_ratio) * at.m_omega);
  const double limit = identity_rule::loud_ringing * median(sizes);
  std::size_t count = 0;
  while (sizes[count] > limit) ++count;
  // An orbit's L is below its U.
  if (count == 0 || sidebands.front().ln_ratio > identity_rule::ringing_ratio) return 0;
  return sidebands[count - 1].m_omega * (2 - 1 / sidebands[count - 1].K);
}

struct WaveIdentity {
  WaveAccount account;    ///< With the radius that a simulation would have.
  bool has_other_radius;  ///< Than the one that was stated.
  bool is_disturbed;      ///< No account fits.
};

/// `inverse_radius` is as stated, and empty if the radius is finite but unknown.
inline WaveIdentity identify(std::vector<SidebandSample> sidebands, int derivatives,
                             std::optional<double> inverse_radius) {
  using namespace identity_rule;
  if (const double cutoff = derivatives == 0 ? end_of_loud_ringing(sidebands) : 0; cutoff > 0)
    return {{0, cutoff, 0, {0, HUGE_VAL}}, false, false};
  WaveAccount best = best_account(sidebands, derivatives);
  // The windows' errors are upper limits, from the phase's noise. Where they are many, their scatter is
  // sharper.
  if (const double share = scatter_margin * std::sqrt(best.chi_squared / best.freedom);
      best.freedom >= freedom_for_scatter && share < 0.7) {
    for (SidebandSample& at : sidebands) at.error *= share;
    best = best_account(sidebands, derivatives);
  }

  if (best.derivatives == 0 && best.cutoff == 0) {
    best = past_ringing(best, sidebands);
    const auto is_clear = [&](const SidebandSample& at) { return at.m_omega * (2 - 1 / at.K) > best.cutoff; };
    sidebands.erase(sidebands.begin(), std::find_if(sidebands.begin(), sidebands.end(), is_clear));
  }

  const WaveAccount simulated = fitted(best, sidebands, of_simulation);
  WaveIdentity result{simulated, false,
                      best.scatter() > disturbed_chi_squared && best.misfit > disturbed_misfit};
  if (!inverse_radius) return result;
  // Only a strain at infinity may come from a model.
  const Estimate found = (best.derivatives == 0 && *inverse_radius == 0 ? best : simulated).inverse_radius;
  const double margin = radius_errors * found.error;
  const double most = *inverse_radius * (1 + radius_tolerance) * (best.derivatives == 0 ? zerilli_gain : 1);
  result.has_other_radius = found.value - margin > most ||
                            std::max(found.value, 0.0) + margin < *inverse_radius * (1 - radius_tolerance);
  return result;
}

}  // namespace periastron::detail
