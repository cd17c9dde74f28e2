// Circular orbits of the effective-one-body Hamiltonian: dH/dr = 0 and dH/dL = m Omega at p_r = 0.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <optional>
#include <vector>

#include "periastron/theory/detail/eob_hamiltonian.hpp"

namespace periastron::detail {

/// u = 1/r and w = L/r.
template <class T>
struct EobOrbit {
  T u, w;
};

/// One step of Newton's method towards the circular orbit of this frequency. Returns its relative size.
template <class T>
T eob_newton_step(const EobHamiltonian<T>& hamiltonian, const T& m_omega, EobOrbit<T>& orbit) {
  using std::abs;
  using std::sqrt;
  using J = Jet<T>;
  const J u = J::scaled(orbit.u);
  const EobPotentials<J> f = hamiltonian.potentials(u, log(u));
  const auto effective = [](const EobPotentials<J>& potentials, const J& w) {
    const EobParts<J> parts = eob_parts(potentials, w);
    return parts.odd + sqrt(T(1) + parts.even);
  };
  // H_eff as u -> u (1 + h), as L -> L (1 + h), and as both do, which gives the mixed derivative.
  const J w = J::scaled(orbit.w);
  const J by_u = effective(f, w);
  const J by_L = effective(frozen(f), w);
  const J by_both = effective(f, w * J::scaled(T(1)));
  // Derivatives in units of dH_eff/dln L, and the condition on the frequency in its logarithm.
  const T unit = 1 / by_L.first;
  const T force = by_u.first * unit;
  const T force_u = 2 * by_u.half_second * unit;
  const T force_L = (by_both.half_second - by_u.half_second - by_L.half_second) * unit;
  const T energy_squared = 1 + 2 * hamiltonian.nu() * (by_u.value - 1);
  const T recoil = hamiltonian.nu() / energy_squared;
  const T lag = 1 - m_omega * sqrt(energy_squared) * (orbit.w * unit) / orbit.u;
  const T lag_u = force_L - recoil * by_u.first;
  const T lag_L = 2 * by_L.half_second * unit - recoil * by_L.first;

  const T inverse = 1 / (force_u * lag_L - force_L * lag_u);
  const T du = (force_L * lag - force * lag_L) * inverse;
  const T dL = (force * lag_u - force_u * lag) * inverse;
  orbit.u *= 1 + du;
  orbit.w *= (1 + du) * (1 + dL);
  return abs(du) + abs(dL);
}

/// Newton's method from a close guess, to the precision of T. False if it strays or does not converge.
template <class T>
bool eob_converge(const EobHamiltonian<T>& hamiltonian, const T& m_omega, EobOrbit<T>& orbit) {
  using std::sqrt;
  const T enough = sqrt(T(std::numeric_limits<Real<T>>::epsilon()));  // The next step would be its square.
  for (int i = 0; i < 12; ++i) {
    const T step = eob_newton_step(hamiltonian, m_omega, orbit);
    if (!(4 * step < 1)) return false;
    if (4 * step < enough) return true;
  }
  return false;
}

/// W - 1 on a circular orbit, where W = (d2H/dr2) (d2H/dp_r2)/Omega^2. The map from H_eff to H drops out.
/// Each factor is written as 1 + small, with the Newtonian part cancelled by hand.
template <class T>
T eob_W_minus_1(const EobHamiltonian<T>& hamiltonian, const EobOrbit<T>& orbit) {
  using std::sqrt;
  using J = Jet<T>;
  const J u = J::scaled(orbit.u);
  const J log_u = log(u);
  const EobPotentials<J> f = hamiltonian.potentials(u, log_u);
  const EobParts<J> parts = eob_parts(f, J::scaled(orbit.w));
  const J& G = parts.odd;
  const T root = sqrt(T(1 + parts.even.value));
  const T y = orbit.w * orbit.w;
  const T b = hamiltonian.b(u.value, log_u.value);

  const T stiffness = f.c.value + 2 * f.c.first + f.c.half_second +
                      (f.p.half_second + 2 * root * G.half_second - G.first * G.first) / y;
  const T mobility = f.p.value + b + f.p.value * b;
  const T rotation = f.c.value + root * (f.g0.value + y * (3 * f.g1.value + 5 * y * f.g2.value)) / orbit.w;
  return (stiffness + mobility + stiffness * mobility - rotation * (2 + rotation)) /
         ((1 + rotation) * (1 + rotation));
}

/// The family of circular orbits that comes from infinity, followed in frequency until it ends: at the light
/// ring, where the frequency turns back, or where unstable orbits give way to a second, inner stable family.
/// Its nodes give Newton's method a first guess on that family and no other.
class EobBranch {
 public:
  explicit EobBranch(const EobHamiltonian<double>& hamiltonian) {
    constexpr double longest_step = 0.025;
    nodes_.reserve(48);
    nodes_.push_back({0, 1, 1, 1});
    double step = longest_step;
    while (step > 1e-4 && nodes_.back().sqrt_x < 1) {
      const double sqrt_x = nodes_.back().sqrt_x + step;
      const std::optional<Solved> next = solve(hamiltonian, sqrt_x);
      if (!next || (last_stable_ && next->W >= 0)) {
        step /= 2;
        continue;
      }
      nodes_.push_back({sqrt_x, next->orbit.u / (sqrt_x * sqrt_x), next->orbit.w / sqrt_x, next->W});
      if (!last_stable_ && next->W <= 0) last_stable_ = zero_of_W(hamiltonian, sqrt_x - step, sqrt_x);
      if (!last_stable_ && go_back_to_dip(hamiltonian)) step /= 8;
    }
  }

  /// (m Omega)^(1/3) of the last orbit found, and of the last stable one if stability ends before the family.
  double end() const { return nodes_.back().sqrt_x; }
  const std::optional<double>& last_stable() const { return last_stable_; }

  /// u/x and w/sqrt(x), which tend to 1 at infinity.
  EobOrbit<double> guess(double sqrt_x) const {
    if (nodes_.size() == 1) return {1, 1};
    const auto above = std::partition_point(nodes_.begin() + 1, nodes_.end() - 1,
                                            [&](const Node& node) { return node.sqrt_x < sqrt_x; });
    const Node& below = *(above - 1);
    const double s = (sqrt_x - below.sqrt_x) / (above->sqrt_x - below.sqrt_x);
    return {below.u + s * (above->u - below.u), below.w + s * (above->w - below.w)};
  }

 private:
  struct Node {
    double sqrt_x, u, w, W;
  };
  struct Solved {
    EobOrbit<double> orbit;
    double W;
  };

  std::optional<Solved> solve(const EobHamiltonian<double>& hamiltonian, double sqrt_x) const {
    const EobOrbit<double> scale = guess(sqrt_x);
    const EobOrbit<double> start = {scale.u * sqrt_x * sqrt_x, scale.w * sqrt_x};
    EobOrbit<double> orbit = start;
    if (!eob_converge(hamiltonian, sqrt_x * sqrt_x * sqrt_x, orbit)) return std::nullopt;
    // A root far from the guess may belong to another family.
    if (std::abs(orbit.u / start.u - 1) + std::abs(orbit.w / start.w - 1) > 0.02) return std::nullopt;
    const double W = 1 + eob_W_minus_1(hamiltonian, orbit);
    if (!std::isfinite(W)) return std::nullopt;
    return Solved{orbit, W};
  }

  /// W can dip below zero between two nodes. If it has just passed a minimum, this looks for such a dip by
  /// ternary search, and makes it the last node.
  bool go_back_to_dip(const EobHamiltonian<double>& hamiltonian) {
    const std::size_t n = nodes_.size();
    if (n < 3 || !(nodes_[n - 2].W < nodes_[n - 3].W && nodes_[n - 2].W < nodes_[n - 1].W)) return false;
    const double stable = nodes_[n - 3].sqrt_x;
    for (double low = stable, high = end(); high - low > 1e-6;) {
      const double left = (2 * low + high) / 3;
      const double right = (low + 2 * high) / 3;
      const std::optional<Solved> at_left = solve(hamiltonian, left);
      const std::optional<Solved> at_right = solve(hamiltonian, right);
      if (!at_left || !at_right) return false;
      if (at_left->W < 0) {
        last_stable_ = zero_of_W(hamiltonian, stable, left);
        while (end() >= left) nodes_.pop_back();
        nodes_.push_back({left, at_left->orbit.u / (left * left), at_left->orbit.w / left, at_left->W});
        return true;
      }
      if (at_left->W < at_right->W) {
        high = right;
      } else {
        low = left;
      }
    }
    return false;
  }

  /// The secant method, falling back on bisection. Including Boost.Math's root finder would add 60% to the
  /// time that this model takes to compile.
  double zero_of_W(const EobHamiltonian<double>& hamiltonian, double stable, double unstable) const {
    double now = stable;
    double before = unstable;
    double W_before = std::numeric_limits<double>::quiet_NaN();
    for (int i = 0; i < 60 && std::abs(now - before) > 1e-15; ++i) {
      const std::optional<Solved> solved = solve(hamiltonian, now);
      const double W = solved ? solved->W : -1;
      (W > 0 ? stable : unstable) = now;
      const double secant = now - W * (now - before) / (W - W_before);
      before = now;
      W_before = W;
      now = secant >= stable && secant <= unstable ? secant : (stable + unstable) / 2;
    }
    return now;
  }

  std::vector<Node> nodes_;
  std::optional<double> last_stable_;
};

}  // namespace periastron::detail
