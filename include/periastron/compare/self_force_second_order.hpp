// The second-order term of a binary without spin, from W = 1 - 6x + nu rho(x) + nu^2 W_2 + ..., with the
// known self-force rho. It is about a thousandth of W, so it needs K_conservative from the whole-inspiral
// fit.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <string>
#include <vector>

#include "periastron/compare/self_force_curve.hpp"
#include "periastron/compare/self_force_fit.hpp"
#include "periastron/measure/circular_limit.hpp"
#include "periastron/theory/self_force.hpp"

namespace periastron {

struct SecondOrderPoint {
  double m_omega = 0;
  /// (W - W_SB - nu rho)/nu^2, which is W_2 + nu W_3 + ... Its error is the next three in quadrature.
  /// The simulations' own error, from their resolution, is in none of them.
  Estimate W2;
  double measurement_error = 0;
  double correction_error = 0;
  double rho_error = 0;
  /// The same quantity from the 4PN series.
  double W2_4pn = 0;
};

struct SecondOrderTerm {
  /// One for each point of the curve below the Schwarzschild last stable orbit. If none, `reason` says why.
  std::vector<SecondOrderPoint> points;
  std::string reason;
};

/// One curve for each binary. Several runs of one binary are first extrapolated to e = 0 by circular_limit(),
/// which combines them at the frequencies that they share. Throws DomainError for a run without a binary.
inline std::vector<SelfForceCurve> self_force_curves(const std::vector<Measurement>& measurements) {
  std::vector<std::vector<Measurement>> binaries;
  for (const Measurement& run : measurements) {
    const Binary<> binary = detail::known_binary(run);
    const auto same = std::find_if(binaries.begin(), binaries.end(), [&](const auto& runs) {
      return same_binary(detail::known_binary(runs.front()), binary);
    });
    (same == binaries.end() ? binaries.emplace_back() : *same).push_back(run);
  }

  std::vector<SelfForceCurve> curves;
  for (const std::vector<Measurement>& runs : binaries) {
    if (runs.size() == 1) {
      curves.push_back(self_force_curve(runs.front()));
      continue;
    }
    const Measurement circular = circular_limit(runs);
    SelfForceCurve& curve = curves.emplace_back(self_force_curve(circular));
    curve.name =
        std::to_string(runs.size()) + " runs at q = " + detail::to_text(curve.binary.mass_ratio(), 4);
    curve.notes.insert(curve.notes.begin(), circular.notes.begin(), circular.notes.end());
    curve.notes.insert(curve.notes.begin(), "These are " + circular.run + ".");
    if (std::all_of(runs.begin(), runs.end(), [&](const Measurement& run) {
          return 2 * run.points.size() < circular.points.size() + 2;
        })) {
      curve.notes.emplace_back(
          "The runs share few frequencies. To combine them fully, measure all at the same ones.");
    }
  }
  return curves;
}

namespace detail {

/// The error of SchwarzschildW1: a power law through its estimates at x = 0.05 and 0.1, up to its largest,
/// plus that of the compact form.
inline double rho_error(double x, double rho) {
  return std::min(2.5e-3, 2e-4 * std::pow(x / 0.1, 7.6)) + 5e-5 * rho;
}

}  // namespace detail

inline SecondOrderTerm second_order_term(const SelfForceCurve& curve) {
  SecondOrderTerm term;
  // W_SB removes a spin this small, but for a part in 1e4 of W_1.
  if (std::max(std::abs(curve.binary.chi1()), std::abs(curve.binary.chi2())) > 2e-3) {
    term.reason = "There is no W_2, since W_1 is known exactly only without spin.";
    return term;
  }
  if (curve.source != SelfForceSource::K_conservative) {
    term.reason =
        "There is no W_2 without K_conservative: eccentricity and radiation reaction would change it by "
        "as much as its own size.";
    return term;
  }
  const double nu = curve.binary.symmetric_mass_ratio();
  for (const SelfForcePoint& point : curve.points) {
    if (point.m_omega > detail::schwarzschild_isco<double>()) continue;
    const auto frequency = Frequency<>::from_m_omega(point.m_omega);
    const double rho = SchwarzschildW1<>()(frequency), rho_error = detail::rho_error(frequency.x(), rho);
    const double total = point.W1.error, shared = std::min(point.shared_error, total);
    term.points.push_back({point.m_omega,
                           {(point.W1.value - rho) / nu, std::hypot(total, rho_error) / nu},
                           std::sqrt(total * total - shared * shared) / nu,
                           shared / nu,
                           rho_error / nu,
                           pn_second_order(curve.binary, frequency)});
  }
  if (term.points.empty()) term.reason = "There is no W_2, since no point lies where rho(x) is known.";
  return term;
}

}  // namespace periastron
