/// @file
/// The periastron advance of circular orbits, from the aligned-spin effective-one-body Hamiltonian SEOBNRv5.
///
/// ```cpp
/// const Eob eob(Binary<>::from_mass_ratio(3, 0.5, 0));
/// const double K = eob.K(Frequency<>::from_m_omega(0.02));
/// ```
///
/// Make one Eob for a binary and ask it for many frequencies: the constructor follows the circular orbits in
/// from infinity, once. See docs/method/eob.md for the Hamiltonian and its accuracy.
#pragma once

#include <cmath>
#include <limits>
#include <optional>
#include <string>
#include <type_traits>

#include "periastron/core/binary.hpp"
#include "periastron/core/errors.hpp"
#include "periastron/core/frequency.hpp"
#include "periastron/theory/detail/eob_circular.hpp"
#include "periastron/theory/eob_variant.hpp"

namespace periastron {

/// Has W, K and K_minus_1 of a frequency, and the orbit itself.
template <class T = double>
class Eob {
 public:
  /// Costs as much as about 50 frequencies.
  explicit Eob(const Binary<T>& binary, EobVariant variant = EobVariant::calibrated)
      : hamiltonian_(binary, variant), branch_(detail::in_double(binary), variant) {}

  /// 1/K^2, negative past the last stable orbit. Throws DomainError where no circular orbit exists.
  T W(const Frequency<T>& frequency) const { return 1 + W_minus_1(frequency); }

  /// W - 1, to full relative precision.
  T W_minus_1(const Frequency<T>& frequency) const {
    return detail::eob_W_minus_1(hamiltonian_, solve(frequency));
  }

  /// Throws DomainError where there is no stable orbit.
  T K(const Frequency<T>& frequency) const { return 1 + K_minus_1(frequency); }

  /// K - 1, to full relative precision however low the frequency.
  T K_minus_1(const Frequency<T>& frequency) const {
    using std::sqrt;
    const double limit = branch_.last_stable().value_or(branch_.end());
    const T w = detail::to_double(frequency.sqrt_x()) > branch_.end() ? T(-1) : W_minus_1(frequency);
    if (!(w > -1)) refuse(frequency, limit, "stable");
    const T root = sqrt(T(1 + w));
    return -w / (root * (1 + root));
  }

  /// Where W = 0. Empty if every circular orbit is stable, as for some large prograde spins.
  std::optional<Frequency<T>> last_stable_orbit() const {
    if (!branch_.last_stable()) return std::nullopt;
    const auto at = [](const T& sqrt_x) { return Frequency<T>::from_x(T(sqrt_x * sqrt_x)); };
    // The root is known in double. Each step with the slope there gains about seven digits in T.
    T sqrt_x = detail::fitted<T>(*branch_.last_stable());
    const T h = sqrt_x / (std::is_same_v<detail::Real<T>, float> ? 1000 : 10'000'000);
    const T slope = (W(at(sqrt_x)) - W(at(T(sqrt_x - h)))) / h;
    for (int digits = 0; digits <= std::numeric_limits<detail::Real<T>>::digits10; digits += 6)
      sqrt_x -= W(at(sqrt_x)) / slope;
    return at(sqrt_x);
  }

  /// A circular orbit, in the Hamiltonian's coordinates.
  struct CircularOrbit {
    T separation;        ///< r/m.
    T angular_momentum;  ///< L/(mu m).
  };

  /// Throws DomainError where no circular orbit exists.
  CircularOrbit circular_orbit(const Frequency<T>& frequency) const {
    const detail::EobOrbit<T> orbit = solve(frequency);
    return {T(1 / orbit.u), T(orbit.w / orbit.u)};
  }

 private:
  detail::EobOrbit<T> solve(const Frequency<T>& frequency) const {
    const auto sqrt_x = detail::to_double(frequency.sqrt_x());
    if (sqrt_x > branch_.end()) refuse(frequency, branch_.end(), "circular");
    const detail::EobOrbit<double> scale = branch_.guess(sqrt_x);
    detail::EobOrbit<T> orbit = {T(detail::fitted<T>(scale.u) * frequency.x()),
                                 T(detail::fitted<T>(scale.w) * frequency.sqrt_x())};
    if (!detail::eob_converge(hamiltonian_, frequency.m_omega(), orbit)) {
      refuse(frequency, branch_.end(), "circular");
    }
    // In an autodiff type the derivatives converge a step or two after the value.
    if constexpr (!std::is_floating_point_v<T>) {
      for (int i = 0; i < 2; ++i) detail::eob_newton_step(hamiltonian_, frequency.m_omega(), orbit);
    }
    return orbit;
  }

  [[noreturn]] static void refuse(const Frequency<T>& frequency, double sqrt_x, const std::string& kind) {
    detail::throw_domain_error("m Omega", frequency.m_omega(),
                               "below " + detail::to_text(sqrt_x * sqrt_x * sqrt_x) +
                                   ", past which the effective-one-body Hamiltonian has no " + kind +
                                   " orbit");
  }

  detail::EobHamiltonian<T> hamiltonian_;
  detail::EobBranch branch_;
};

}  // namespace periastron
