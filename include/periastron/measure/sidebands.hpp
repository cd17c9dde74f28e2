/// @file
/// The two sidebands that a radial oscillation gives the (2,2) mode. With l the radial phase,
///
///     h = carrier (1 + U exp(-i l) + L exp(i l) + ...)
///
/// U lies at the frequency 2 Omega + Omega_r, and L at 2 Omega - Omega_r. Their ratio depends neither on the
/// size of a small e nor on the origin of l, so it shows what was done to the wave.
#pragma once

#include <vector>

namespace periastron {

/// The sidebands over a few radial periods. Times and frequencies are in units of the total mass.
struct SidebandSample {
  double t = 0;           ///< The middle of those periods.
  double m_omega = 0;     ///< The mean orbital frequency there.
  double K = 0;           ///< Omega_phi/Omega_r.
  double chirp_rate = 0;  ///< (dOmega_phi/dt)/Omega_phi^2.
  double upper = 0;       ///< |U|.
  double ln_ratio = 0;    ///< ln |U/L|.
  double angle = 0;       ///< arg(-U L), in radians.
  double error = 0;       ///< Of `ln_ratio`, and of `angle`.
};

namespace detail {
/// Whether L is over twice U, in the mean. Such a wave has a line below its carrier, and no orbit gives that.
inline bool is_one_sided(const std::vector<SidebandSample>& sidebands) {
  constexpr double ln_2 = 0.69;
  double sum = 0;
  for (const SidebandSample& at : sidebands) sum += (at.ln_ratio + ln_2) / (at.error * at.error + 0.01);
  return sum < 0;
}
}  // namespace detail

}  // namespace periastron
