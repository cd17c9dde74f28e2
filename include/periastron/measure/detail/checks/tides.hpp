// What the checks allow for in a run with a neutron star. They take the star's effect off what was measured,
// and then go on as for black holes.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>

#include "periastron/core/run.hpp"
#include "periastron/measure/detail/checks/chirp.hpp"
#include "periastron/theory/tilted_binary.hpp"

namespace periastron::detail::checks {

class Tides {
 public:
  explicit Tides(const Run& run) : is_unstated_(run.stars.has_unstated && !run.stars.any()) {
    const Star first = is_unstated_ ? Star{usual_lambda} : run.stars.star1;
    const Star second = is_unstated_ ? Star{usual_lambda} : run.stars.star2;
    if (first.is_black_hole() && second.is_black_hole()) return;
    const auto along = [](std::optional<double> chi) {
      return Vector3{0, 0, std::clamp(chi.value_or(0), -1.0, 1.0)};
    };
    binary_ = TiltedBinary::from_mass_ratio(run.mass_ratio.value_or(1), along(run.chi1), along(run.chi2),
                                            first, second);
  }

  /// What the stars add to W. At the f-mode's resonance, anything.
  Estimate W(double m_omega) const {
    if (!binary_) return {};
    try {
      const Estimate term = stars_W(*binary_, Frequency<>::from_m_omega(m_omega));
      return {term.value, std::hypot(term.error, is_unstated_ ? term.value : 0)};
    } catch (const DomainError&) {
      return {0, 1};
    }
  }

  /// The chirp of black holes in their place. The higher orders may triple the leading one, so its effect is
  /// taken to lie between none and that.
  Chirp without(Chirp chirp) const {
    if (!binary_) return chirp;
    const Binary<>& aligned = binary_->aligned();
    const double x = std::cbrt(chirp.early * chirp.late);
    const double gain = 1.5 * (star_chirp_gain(binary_->star1(), aligned.mass1(), aligned.chi1(), x) +
                               star_chirp_gain(binary_->star2(), aligned.mass2(), aligned.chi2(), x));
    const double slowest = chirp.rate / (1 + 2 * std::abs(gain));
    chirp.error += (chirp.rate - slowest) / 2;
    chirp.rate = (chirp.rate + slowest) / 2;
    return chirp;
  }

 private:
  /// In the middle of what equations of state give for a star of 1.35 solar masses.
  static constexpr double usual_lambda = 1000;

  bool is_unstated_;
  std::optional<TiltedBinary> binary_;
};

}  // namespace periastron::detail::checks
