// Hamilton's equations for a planar effective-one-body orbit, with radiation reaction. Time is in units of m.
#pragma once

#include <algorithm>
#include <cmath>

#include "periastron/core/binary.hpp"
#include "periastron/core/scalar.hpp"
#include "periastron/simulate/radiation_reaction.hpp"
#include "periastron/theory/detail/eob_hamiltonian.hpp"

namespace periastron::detail {

/// The flux of a circular orbit over its quadrupole value, to 3.5PN: spin-orbit terms to 3PN, spin-spin at
/// 2PN. The coefficients are those of the post-Newtonian literature, recalled. No result leans on them: they
/// only make an inspiral take a realistic time.
class FluxSeries {
 public:
  explicit FluxSeries(const Binary<>& binary) {
    const double nu = binary.symmetric_mass_ratio();
    const double pi = detail::pi<double>();
    const double ap = binary.chi_0();
    const double am = binary.chi_minus();
    const double sigma = -binary.mass_difference() * am;
    const double S = (ap - sigma) / 2;
    c2_ = -1247.0 / 336 - 35 * nu / 12;
    c3_ = 4 * pi - 4 * S - 5 * sigma / 4;
    c4_ = -44711.0 / 9072 + 9271 * nu / 504 + 65 * nu * nu / 18 + 2 * ap * ap + am * am / 16;
    c5_ = -(8191.0 / 672 + 583 * nu / 24) * pi + (272 * nu / 9 - 4.5) * S + (43 * nu / 4 - 13.0 / 16) * sigma;
    c6_ = 6643739519.0 / 69854400 + 16 * pi * pi / 3 - 1712 * euler_gamma<double>() / 105 +
          (41 * pi * pi / 48 - 134543.0 / 7776) * nu - 94403 * nu * nu / 3024 - 775 * nu * nu * nu / 324 -
          (16 * S + 31 * sigma / 6) * pi;
    c7_ = (-16285.0 / 504 + 214745 * nu / 1728 + 193385 * nu * nu / 3024) * pi;
  }

  /// Held constant past x = 1/4, where the series means nothing and could turn negative.
  double operator()(double x) const {
    x = std::min(x, 0.25);
    const double v = std::sqrt(x);
    return 1 + x * (c2_ +
                    v * (c3_ + v * (c4_ + v * (c5_ + v * (c6_ - 856.0 / 105 * std::log(16 * x) + v * c7_)))));
  }

 private:
  double c2_, c3_, c4_, c5_, c6_, c7_;
};

/// A point of phase space, without the azimuth.
struct OrbitState {
  double r, p_r, L;
};

/// The time derivatives of r, p_r, L and the azimuth.
struct OrbitRates {
  double r, p_r, L, omega;
};

/// What the Hamiltonian needs at one radius: the costly part, which serves for any momenta.
struct Radius {
  Jet<double> u;
  EobPotentials<Jet<double>> f;
  Jet<double> b;
};

class ConservativeDynamics {
 public:
  ConservativeDynamics(const Binary<>& binary, EobVariant variant) : hamiltonian_(binary, variant) {}

  double nu() const { return hamiltonian_.nu(); }

  Radius at(double r) const {
    const auto u = Jet<double>::scaled(1 / r);
    const Jet<double> log_u = log(u);
    return {u, hamiltonian_.potentials(u, log_u), hamiltonian_.b(u, log_u)};
  }

  OrbitRates rates(const Radius& at, double p_r, double L) const {
    const double u = at.u.value;
    const double w = L * u;
    const double y = w * w;
    const double p2 = p_r * p_r;
    const double q4 = hamiltonian_.q4();
    const EobParts<Jet<double>> parts = eob_parts(at.f, L * at.u);
    const Jet<double> root =
        sqrt(1 + parts.even + p2 * ((1 + at.f.p) * (1 + at.b + q4 * p2 * (at.u * at.u))));
    const Jet<double> effective = parts.odd + root;
    const double by_p_r = (1 + at.f.p.value) * p_r * (1 + at.b.value + 2 * q4 * u * u * p2) / root.value;
    const double by_L = u * (at.f.g0.value + y * (3 * at.f.g1.value + 5 * y * at.f.g2.value) +
                             w * (1 + at.f.c.value) / root.value);
    const double scale = 1 / std::sqrt(1 + 2 * hamiltonian_.nu() * (effective.value - 1));  // dH/dH_eff
    return {scale * by_p_r, scale * u * effective.first, 0, scale * by_L};
  }

  /// H_eff - 1 at a turning point, and its derivative by L.
  static Jet<double> turning_energy(const Radius& at, double L) {
    const double u = at.u.value;
    const auto parts = eob_parts(frozen(at.f), Jet<double>{L * u, u, 0});
    return parts.odd + parts.even / (1 + sqrt(1 + parts.even));
  }

  /// |p_r| at this H_eff - 1. Not a number where the orbit cannot go.
  double radial_momentum(const Radius& at, double energy, double L) const {
    const double u = at.u.value;
    const auto parts = eob_parts(at.f, L * at.u);
    const double rest = energy - parts.odd.value;
    const double excess = (rest * (2 + rest) - parts.even.value) / (1 + at.f.p.value);
    const double B = 1 + at.b.value;
    return std::sqrt(2 * excess / (B + std::sqrt(B * B + 4 * hamiltonian_.q4() * u * u * excess)));
  }

 private:
  EobHamiltonian<double> hamiltonian_;
};

class RadiatingDynamics {
 public:
  RadiatingDynamics(const ConservativeDynamics& conservative, const Binary<>& binary, Flux flux,
                    ReactionForce force)
      : conservative_(conservative),
        series_(binary),
        flux_(flux),
        force_(force),
        nu_(binary.symmetric_mass_ratio()),
        spin_((7 * binary.chi_0() + binary.mass_difference() * binary.chi_minus()) / 12) {}

  const ConservativeDynamics& conservative() const { return conservative_; }

  /// `factor` multiplies the radiation reaction.
  OrbitRates rates(const Radius& at, double p_r, double L, double factor) const {
    OrbitRates rates = conservative_.rates(at, p_r, L);
    if (factor == 0) return rates;
    const double omega = rates.omega;
    if (force_ == ReactionForce::quasi_circular) {
      const double x = cube_root(omega * omega);
      rates.L = -32.0 / 5 * nu_ * factor * flux(x) * omega * x * x;
      rates.p_r += rates.L * p_r / L;
      return rates;
    }
    // The Newtonian force of Iyer and Will, with 1/r replaced by the x of a circular orbit there, to 1.5PN.
    const double u = at.u.value;
    const double x = u / (1 + u * (spin_ * std::sqrt(u) - nu_ / 3));
    const double radial = rates.r * rates.r;
    const double v2 = omega * omega / (x * x) + radial;
    const bool harmonic = force_ == ReactionForce::harmonic;
    const double A = harmonic ? 3 * v2 + 17 * x / 3 : 18 * v2 + 2 * x / 3 - 25 * radial;
    const double B = harmonic ? v2 + 3 * x : 6 * v2 - 2 * x - 15 * radial;
    const double strength = 8.0 / 5 * nu_ * factor * flux(x) * x;
    rates.L = -strength * B * omega;
    rates.p_r += strength * x * x * (A - B) * rates.r;
    return rates;
  }

 private:
  double flux(double x) const { return flux_ == Flux::quadrupole ? 1 : series_(x); }

  ConservativeDynamics conservative_;
  FluxSeries series_;
  Flux flux_;
  ReactionForce force_;
  double nu_;
  double spin_;
};

}  // namespace periastron::detail
