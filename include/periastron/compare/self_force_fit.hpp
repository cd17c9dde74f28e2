/// @file
/// The fit of W_1 to simulations with the same spins, and W_GSF (Le Tiec et al. 2013, sections VI B and VI
/// C).
///
/// The points of one run are nearly one measurement. The band follows from their covariance, as
/// measure/covariance.hpp gives it, and so does not shrink on a finer grid. Different runs are independent,
/// but for the errors that they share. Where a curve lies off the fit by more than its error, that distance
/// counts.
///
/// ```cpp
/// std::vector<SelfForceCurve> curves;
/// for (const TableRow& row : table_one_self_force_rows(-0.5)) curves.push_back(self_force_curve(row));
/// const SelfForceFit fit = fit_self_force(curves);
/// if (fit.fitted) std::cout << fit.fitted->W1(Frequency<>::from_m_omega(0.02)).value;
/// ```
#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "periastron/compare/self_force_curve.hpp"
#include "periastron/theory/post_newtonian.hpp"
#include "periastron/theory/self_force.hpp"

namespace periastron {

/// How much each curve counts in the fit.
enum class SelfForceWeights {
  automatic,  ///< Equal if every curve is a TableRow's, and by error otherwise.
  equal,      ///< Every curve counts alike, as in the paper.
  by_error,   ///< By the inverse square of the errors.
};

/// Options of fit_self_force().
struct SelfForceOptions {
  /// How much each curve counts.
  SelfForceWeights weights = SelfForceWeights::automatic;
  /// Fit one W_1 to binaries of different spins, as if it did not depend on them. There is then no W_GSF.
  bool pool_spins = false;
};

/// The fitted curve. Its functions throw DomainError outside the range of the data.
struct FittedW1 {
  /// 14 x^2 (1 + c1 x)/(1 + c2 x + c3 x^2): Eq. (37).
  RationalW1<> curve{};
  /// Of (c1, c2, c3), which are nearly degenerate: use the band that W1() gives.
  std::array<std::array<double, 3>, 3> covariance{};
  /// The change in (c1, c2, c3) that the 4PN term nu W_2 accounts for, to first order.
  std::array<double, 3> second_order_shift{};
  /// The spin of the large hole, if the small one has none. W_GSF is defined only then.
  std::optional<double> chi;

  /// The curve, with its band.
  Estimate W1(const Frequency<>& frequency) const;

  /// Eq. (41). Empty unless `chi` is present. W_GSF is strictly of first order, so its error includes
  /// truncation().
  std::optional<Estimate> W_GSF(const Frequency<>& frequency) const;

  /// The fit is of (W - W_SB)/nu, so it holds nu W_2 as well as W_1. This is the size of that bias, by the
  /// 4PN series without spin. It is not in the error of W1(), and for precise runs it is far larger.
  double truncation(const Frequency<>& frequency) const;
};

/// The result of fit_self_force().
struct SelfForceFit {
  Status status = Status::no_convergence;  ///< Whether there is a curve.
  std::string reason;                      ///< The cause of any other status than ok, in a sentence.
  /// Present only if `status` is ok.
  std::optional<FittedW1> fitted;
  /// The root mean square of the residuals, each in units of its point's error.
  double misfit = 0;
  /// The weights used, and what limits the result, one sentence each.
  std::vector<std::string> notes;
};

/// What the 4PN series without spin gives for (W - W_SB - nu W_1)/nu^2, which is W_2 + nu W_3.
double pn_second_order(const Binary<>& binary, const Frequency<>& frequency);

/// Throws DomainError if the spins differ and are not to be pooled, or if a point is not valid.
SelfForceFit fit_self_force(const std::vector<SelfForceCurve>& curves, const SelfForceOptions& options = {});

}  // namespace periastron

#ifndef PERIASTRON_COMPILED
#include "periastron/compare/impl/self_force_fit.ipp"
#endif
