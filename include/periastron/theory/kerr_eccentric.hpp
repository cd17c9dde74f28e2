// The exact frequencies of a bound equatorial geodesic of Kerr, at any eccentricity. Units are the hole's
// mass.
//
// With r = p/(1 + e cos psi), both dt/dpsi and dphi/dpsi are smooth and periodic, so the trapezoid rule
// converges exponentially. Nothing is divided by e, and the circular limit needs no special case.
#pragma once

#include <cmath>
#include <limits>
#include <optional>

#include "periastron/core/errors.hpp"
#include "periastron/core/scalar.hpp"

namespace periastron {

template <class T = double>
struct KerrOrbit {
  T chi;           ///< Along the orbital angular momentum: negative for a retrograde orbit.
  T semilatus;     ///< p, in Boyer-Lindquist coordinates.
  T eccentricity;  ///< e = (r_max - r_min)/(r_max + r_min).
};

/// Both frequencies are in coordinate time, and positive in either sense of rotation.
template <class T = double>
struct KerrFrequencies {
  T azimuthal;
  T radial;
  T K_minus_1;  ///< To full relative precision, however wide the orbit.

  T K() const { return 1 + K_minus_1; }
};

namespace detail {

/// The constants of the motion, with X = L - chi E.
template <class T>
struct KerrIntegrals {
  T E;
  T L;
  T X;
  T binding;  ///< 1 - E^2.
};

/// Empty where p is at or inside the separatrix.
template <class T>
std::optional<KerrIntegrals<T>> kerr_integrals(const T& a, const T& p, const T& e) {
  using std::sqrt;
  const T a2 = a * a;
  const T w = 1 / p;
  const T g = (1 - e) * (1 + e);
  if (!(p > (1 + e) * (1 + static_cast<Real<T>>(sqrt(T(1 - a2)))))) return std::nullopt;
  // X^2 is a root of a quadratic, whose discriminant holds Kerr's Delta at the two turning points.
  const auto delta = [&](const T& u) -> T { return (1 - u) * (1 - u) - (1 - a2) * u * u; };
  const T root = sqrt(T(w * delta(T((1 + e) * w)) * delta(T((1 - e) * w))));
  const T denominator = 1 - (3 + e * e - a2) * w + a2 * (1 + 3 * e * e) * w * w + 2 * a * root;
  if (!(denominator > 0)) return std::nullopt;
  const T X = (p - a2) / sqrt(T(p * denominator));
  const T binding = g * w * (1 - X * X * g * w * w);
  if (!(binding > 0)) return std::nullopt;
  if (binding >= 1) return std::nullopt;
  const T E = sqrt(T(1 - binding));
  const T L = X + a * E;
  if (!(L * L + a2 * binding > 2 * X * X * w * (3 + e))) return std::nullopt;
  return KerrIntegrals<T>{E, L, X, binding};
}

[[noreturn]] inline void throw_inside_separatrix(double a, double p, double e) {
  double inside = 1;
  double outside = 13;
  for (int i = 0; i < 50; ++i) {
    const double middle = (inside + outside) / 2;
    (kerr_integrals(a, middle, e) ? outside : inside) = middle;
  }
  throw_domain_error("p", p, "above the separatrix, p = " + to_text(outside, 10));
}

}  // namespace detail

/// Throws DomainError for an orbit that is not bound and stable, or within about 1e-10 of either limit.
template <class T>
KerrFrequencies<T> kerr_frequencies(const KerrOrbit<T>& orbit) {
  using std::abs;
  using std::cos;
  using std::sqrt;
  const T& a = orbit.chi;
  const T& p = orbit.semilatus;
  const T& e = orbit.eccentricity;
  detail::require_spin("chi", a);
  detail::require_positive("p", p);
  if (!(e >= 0 && e < 1)) detail::throw_domain_error("e", e, "0 or more, and below 1");
  const auto integrals = detail::kerr_integrals(a, p, e);
  if (!integrals) {
    detail::throw_inside_separatrix(static_cast<double>(a), static_cast<double>(p), static_cast<double>(e));
  }
  const auto& [E, L, X, binding] = *integrals;

  struct Sums {
    T time;
    T advance;
  };
  const auto rates = [&, &E = E, &L = L, &X = X, &binding = binding](const T& psi) -> Sums {
    const T half = cos(T(psi / 2));
    const T u = (1 - e + 2 * e * half * half) / p;
    const T J = 1 - 2 * u + a * a * u * u;
    const T drag = a * u * (2 * E / L - a * u) / J;
    const T pull = (2 * X * X * (2 / p + u) - a * a * binding) / (L * L);
    const T s = sqrt(T(1 - pull));
    return {T((a * a * E - 2 * a * X * u + E / (u * u)) / (J * L * s)), T((drag + pull / (1 + s)) / s)};
  };

  // A doubling squares the error, so a change below eps^(3/4) leaves only rounding.
  const detail::Real<T> root_eps = sqrt(std::numeric_limits<detail::Real<T>>::epsilon());
  const T tolerance = T(detail::Real<T>(root_eps * sqrt(root_eps)));
  const T pi = detail::pi<T>();
  const Sums periastron = rates(T(0));
  const Sums apastron = rates(pi);
  Sums mean = {T((periastron.time + apastron.time) / 2), T((periastron.advance + apastron.advance) / 2)};
  for (int n = 1; n <= 1 << 22; n *= 2) {
    Sums change = {T(0), T(0)};
    for (int i = 0; i < n; ++i) {
      const Sums at = rates(T(pi * detail::ratio<T>(2 * i + 1, 2LL * n)));
      change.time += at.time - mean.time;
      change.advance += at.advance - mean.advance;
    }
    change = {T(change.time / detail::ratio<T>(2LL * n, 1)),
              T(change.advance / detail::ratio<T>(2LL * n, 1))};
    mean = {T(mean.time + change.time), T(mean.advance + change.advance)};
    if (n >= 8 && abs(change.time) < tolerance * mean.time &&
        abs(change.advance) < tolerance * mean.advance) {
      return {T((1 + mean.advance) / mean.time), T(1 / mean.time), mean.advance};
    }
  }
  detail::throw_domain_error("p", p,
                             "further from the separatrix, or with e further from 1: the integrals do not "
                             "converge at e = " +
                                 detail::to_text(static_cast<double>(e), 15));
}

}  // namespace periastron
