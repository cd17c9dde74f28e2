/// @file
/// The structure of a neutron star. theory/tides.hpp has its effect on K.
#pragma once

#include <optional>

#include "periastron/core/errors.hpp"
#include "periastron/core/scalar.hpp"

namespace periastron {

/// How a body differs from a black hole, which the defaults describe.
struct Star {
  /// The tidal deformability, (2/3) k_2 (R/m_star)^5.
  double lambda = 0;
  /// The quadrupole that a spin induces, over a black hole's. It is about 5 for a neutron star.
  double quadrupole = 1;
  /// The angular frequency of its f-mode, times the binary's total mass: about 0.15. Where it is not given,
  /// the mode's effect is an uncertainty.
  std::optional<double> m_omega_f = {};

  /// Whether it adds nothing to W.
  bool is_black_hole() const { return lambda == 0 && quadrupole == 1; }

  /// Throws DomainError for an impossible value.
  void require_valid() const {
    if (!(lambda >= 0 && detail::is_number(lambda)))
      detail::throw_domain_error("Lambda", lambda, "0 or more");
    detail::require_positive("the quadrupole constant", quadrupole);
    if (!m_omega_f) return;
    detail::require_positive("m omega_f", *m_omega_f);
    if (lambda == 0) detail::throw_domain_error("Lambda", lambda, "positive for a star that has an f-mode");
  }
};

/// The two bodies of a run.
struct Stars {
  Star star1 = {};  ///< Body 1.
  Star star2 = {};  ///< Body 2.
  /// Whether the run's files name a neutron star, and give none of its numbers. It counts only while any() is
  /// false.
  bool has_unstated = false;

  /// Whether either body adds to W.
  bool any() const { return !star1.is_black_hole() || !star2.is_black_hole(); }
};

namespace detail {
inline constexpr const char* neutron_star_warning =
    "A body is a neutron star. Tides change K, and the corrections in K_conservative are those of black "
    "holes.";
}

}  // namespace periastron
