// What spins within the orbital plane add to an aligned model, and how well that is known.
#pragma once

#include <cmath>

#include "periastron/theory/tilted_binary.hpp"

namespace periastron::detail {

/// K - 1 after a term has been added to W, without cancellation. Throws DomainError if W is then not
/// positive.
inline double with_W_added(double K_minus_1, double term) {
  if (term == 0) return K_minus_1;
  const double w = term - K_minus_1 * (2 + K_minus_1) / ((1 + K_minus_1) * (1 + K_minus_1));
  if (!(w > -1)) throw_domain_error("W", 1 + w, "positive, for a stable orbit");
  return -w / (1 + w + std::sqrt(1 + w));
}

/// The error of in_plane_W. What it lacks need not vanish where the two spins cancel, so their sizes are
/// added.
inline double in_plane_W_error(const TiltedBinary& binary, const Frequency<>& frequency, double e) {
  const Binary<>& aligned = binary.aligned();
  const double across = aligned.mass1() * binary.in_plane_chi1() + aligned.mass2() * binary.in_plane_chi2();
  if (across == 0) return 0;
  const double along =
      aligned.mass1() * std::abs(aligned.chi1()) + aligned.mass2() * std::abs(aligned.chi2());
  const double y2 = frequency.x() / (1 - e * e);
  // Kerr's terms at 3.5PN and 4PN may change by as much as themselves between nu = 0 and 1/4, as B does.
  const double by_mass_ratio = 4 * aligned.symmetric_mass_ratio() * (19 * along * std::sqrt(y2) + 20 * y2);
  // Kerr's next term has a coefficient of up to 150. B's term in e^2 is not known, and is taken as large as
  // B.
  return across * across * y2 * y2 * y2 * (by_mass_ratio + 150 * y2 * y2 + 12 * e * e);
}

}  // namespace periastron::detail
