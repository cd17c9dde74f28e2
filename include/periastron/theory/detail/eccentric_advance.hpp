// K of the conservative effective-one-body orbit that has a given mean frequency, and an eccentricity of any
// kind.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>

#include "periastron/core/detail/roots.hpp"
#include "periastron/theory/detail/eccentric_orbit.hpp"
#include "periastron/theory/detail/wave_eccentricity.hpp"
#include "periastron/theory/eccentricity.hpp"
#include "periastron/theory/eob.hpp"
#include "periastron/theory/pn_elliptic.hpp"

namespace periastron::detail {

/// The orbit asked for lies past the separatrix.
class PastSeparatrix : public DomainError {
 public:
  using DomainError::DomainError;
};

/// e_t of the orbit r = p/(1 + epsilon cos chi), through 2PN, or without that last order. Derived, by
/// equating pn_elliptic_K with Eq. (6) of Le Tiec et al. 2013 on that orbit.
inline double time_eccentricity(const Binary<>& binary, double p, double epsilon, bool with_2pn = true) {
  const double nu = binary.symmetric_mass_ratio();
  const double ap = binary.chi_0();
  const double s2 = 1 - epsilon * epsilon;
  const double second =
      (18 - 7 * nu + 2 * nu * nu) * s2 + (6 * nu - 15) * std::sqrt(s2) - 8 - 10 * nu - 3 * ap * ap;
  return epsilon * (1 + s2 / p * (nu - 3 + 2 * ap / std::sqrt(p) + (with_2pn ? second / (2 * p) : 0)));
}

/// e_gw from omega_22 at even steps around a radial period. The definition is that of gw_eccentricity
/// (arXiv:2302.11257, Eqs. (4) and (8)), as read in its code.
template <class Values>
double gw_eccentricity_of(const Values& omega) {
  const auto extremum = [&](auto node) {  // Of the quartic through five nodes, by a step of Newton's method.
    const auto at = [&](std::size_t k) {
      return std::log(
          omega[(static_cast<std::size_t>(node - omega.begin()) + omega.size() + k - 2) % omega.size()]);
    };
    const double slope = (8 * (at(3) - at(1)) - (at(4) - at(0))) / 12;
    const double curvature = (16 * (at(3) + at(1)) - (at(4) + at(0)) - 30 * at(2)) / 12;
    const double third = (at(4) - at(0)) / 2 - (at(3) - at(1));
    const double fourth = at(4) + at(0) - 4 * (at(3) + at(1)) + 6 * at(2);
    const double h = -slope / curvature;
    return at(2) + h * (slope + h * (curvature / 2 + h * (third / 6 + h * fourth / 24)));
  };
  const auto [apastron, periastron] = std::minmax_element(omega.begin(), omega.end());
  const double e_omega = std::tanh((extremum(periastron) - extremum(apastron)) / 4);
  const double psi = std::atan2(1 - e_omega * e_omega, 2 * e_omega);
  return std::cos(psi / 3) - std::sqrt(3.0) * std::sin(psi / 3);
}

struct EccentricAdvance {
  double K_minus_1;
  double W_shift;  ///< W less that of the circular orbit of the same frequency, which may be unstable.
  /// The error of W_shift, for this Hamiltonian: from the definition of e, the series or the quadrature.
  double W_error;
  double epsilon;  ///< The eccentricity of the turning points.
};

class EccentricOrbits {
 public:
  EccentricOrbits(const Binary<>& binary, EobVariant variant)
      : binary_(binary), eob_(binary, variant), dynamics_(binary, variant) {}

  double convert(const Frequency<>& frequency, const Eccentricity& e, EccentricityKind to) const {
    const EccentricOrbit found = orbit(frequency, e);
    const double value = read(found, to, is_large(e));
    if (!(value > 0)) {
      throw DomainError(
          "the orbit with e = " + to_text(e.value()) + " has no eccentricity of the kind asked for: " +
          "the wave's frequency does not stay positive, or its turning points' e is above 0.86");
    }
    return value * e.value() / found.e;
  }

  /// For e > 0.
  EccentricAdvance advance(const Frequency<>& frequency, const Eccentricity& e) const {
    const double circular = eob_.W_minus_1(frequency);
    const double y2 = frequency.x() / (1 - e.value() * e.value());
    if (y2 < wide_orbit && e.kind() == EccentricityKind::time) return by_series(frequency, e.value(), 0);

    const EccentricOrbit found = orbit(frequency, e);
    const double scale = e.value() / found.e;
    const double e_error = relative_error(found, e);
    if (y2 < wide_orbit)
      return by_series(frequency, read(found, EccentricityKind::time, false) * scale, e_error);

    const double shift = (1 / (found.K * found.K) - 1 - circular) * scale * scale;
    const double W = 1 + circular + shift;
    if (!(W > 0)) refuse(frequency, e);
    return {-(circular + shift) / (W + std::sqrt(W)), shift,
            std::hypot(2 * e_error * shift / (1 - found.epsilon * found.epsilon), tolerance * scale * scale),
            found.epsilon * scale};
  }

 private:
  /// Enough for 1e-9 in K up to K = 10, at e = 0.5.
  static constexpr std::size_t nodes = 96;
  /// The rounding of the quadrature at its smallest e.
  static constexpr double tolerance = 2e-9;
  /// Below this m/p the 3PN series is the more precise: it lacks less than 1e-9.
  static constexpr double wide_orbit = 5e-4;

  EccentricAdvance by_series(const Frequency<>& frequency, double e_t, double e_error) const {
    const double circular = eob_.K_minus_1(frequency);
    const double shift =
        pn_elliptic_K_minus_1(binary_, frequency, e_t) - pn_elliptic_K_minus_1(binary_, frequency, 0);
    const double K = 1 + circular + shift;
    const double W_shift = -shift * (1 + circular + K) / std::pow((1 + circular) * K, 2);
    const double y = frequency.sqrt_x() / std::sqrt(1 - e_t * e_t);
    const double next_order = std::pow(y, 5) * (400 * std::abs(binary_.chi_0()) + 1000 * y);  // As in Kerr.
    return {circular + shift, W_shift,
            std::abs(W_shift) * std::hypot(2 * e_error / (1 - e_t * e_t), next_order), e_t};
  }

  /// Its `e` is of the kind given, and no less than smallest_quadrature_e.
  EccentricOrbit orbit(const Frequency<>& frequency, const Eccentricity& e) const {
    if (e.value() > largest_eccentricity) {
      throw_domain_error("e", e.value(), "0 to 0.9, or any time eccentricity where x/(1 - e^2) < 0.0005");
    }
    const auto circular = eob_.circular_orbit(frequency);
    const auto solve = [&](double value, EccentricityKind kind) {
      const auto between = [&](double p, double epsilon, double L) {
        std::optional<EccentricOrbit> trial =
            orbit_between<nodes>(dynamics_, p, epsilon, L, harmonic_azimuth);
        if (trial && kind != EccentricityKind::orbit) trial->e = read(*trial, kind, false);
        return trial && trial->e > 0 ? trial : std::nullopt;
      };
      return solve_for_orbit(between, {circular.separation, 0, circular.angular_momentum},
                             frequency.m_omega(), value, tolerance);
    };
    const double wanted = std::max(e.value(), smallest_quadrature_e);
    const bool is_direct = !is_large(e) || e.kind() == EccentricityKind::turning_points;
    std::optional<EccentricOrbit> found = is_direct ? solve(wanted, e.kind()) : std::nullopt;
    if (!found) {
      // In a strong field the kinds are far apart, and at large e some level off. So the turning points are
      // moved apart until e is passed for the first time.
      bool has_had_orbit = false;
      const auto excess = [&](double epsilon) {
        found = solve(epsilon, EccentricityKind::turning_points);
        if (found) found->e = read(*found, e.kind(), is_large(e));
        if (!found || !(found->e > 0)) return has_had_orbit ? 1.0 : -1.0;
        has_had_orbit = true;
        return found->e - wanted;
      };
      const double step = wanted / 8;
      double upper = wanted / 2;
      while (excess(upper) < 0) {
        if (upper >= largest_eccentricity) refuse(frequency, e);
        upper = std::min(upper + step, largest_eccentricity);
      }
      const std::optional<double> epsilon = find_root(excess, upper - step, upper, tolerance);
      if (!epsilon || std::abs(excess(*epsilon)) > 1e-6) refuse(frequency, e);
    }
    // At the separatrix the orbit lingers at periastron for ever, which no grid resolves.
    const auto coarse = found
                            ? orbit_between<nodes / 2>(dynamics_, found->p, found->epsilon, found->L, nullptr)
                            : std::nullopt;
    if (!found || !coarse || std::abs(coarse->K / found->K - 1) > 1e-4) refuse(frequency, e);
    return *found;
  }

  /// Whether the turning points' eccentricity may be above 0.5.
  static bool is_large(const Eccentricity& e) {
    return e.value() > (e.kind() == EccentricityKind::waveform ? 0.35 : 0.5);
  }

  /// Of the turning points' eccentricity. Each definition is a series, whose error is taken to be its last
  /// term.
  double relative_error(const EccentricOrbit& orbit, const Eccentricity& e) const {
    const EccentricityKind kind = e.kind();
    const double epsilon = orbit.epsilon, s2 = 1 - epsilon * epsilon;
    const double last_term = read(orbit, kind, is_large(e), false) / orbit.e - 1;
    if (kind == EccentricityKind::time || kind == EccentricityKind::turning_points) return last_term;
    // An azimuth's next term is of order (m/p)^2, whatever the mass ratio. A wave's harmonics are cut off,
    // which a Kepler orbit shows to cost 0.25% at e = 0.5, and with the finer grid at 0.85.
    const double rest = kind == EccentricityKind::orbit ? std::pow(orbit.m_omega, 4.0 / 3) / (2 * s2 * s2)
                        : is_large(e)                   ? 0.0025 * std::pow(epsilon / 0.85, 80)
                                                        : 0.0025 * std::pow(2 * epsilon, 8);
    // Where e levels off, an error in it is a larger one in the orbit.
    constexpr double change = 0.01, least_slope = 0.02;
    const double rounder = (1 - change) * epsilon;
    const auto beside =
        orbit_between<nodes>(dynamics_, orbit.p * (1 - rounder * rounder) / s2, rounder, orbit.L, nullptr);
    const double slope = beside ? (1 - read(*beside, kind, is_large(e)) / orbit.e) / change : 1;
    return std::hypot(last_term, rest) / std::clamp(slope, least_slope, 2.0);
  }

  /// An orbit's eccentricity of one kind, or 0 if it has none.
  double read(const EccentricOrbit& orbit, EccentricityKind kind, bool finely,
              bool with_last_term = true) const {
    if (kind == EccentricityKind::turning_points) return orbit.epsilon;
    if (kind == EccentricityKind::time)
      return time_eccentricity(binary_, orbit.p, orbit.epsilon, with_last_term);
    if (kind == EccentricityKind::orbit) {
      const auto again = orbit_between<nodes>(dynamics_, orbit.p, orbit.epsilon, orbit.L,
                                              with_last_term ? harmonic_azimuth : nullptr);
      return again ? again->e : 0;
    }
    const auto extraction =
        Extraction::at_infinity(kind == EccentricityKind::psi4 ? WaveKind::psi4 : WaveKind::strain);
    const WaveModel wave(extraction, binary_, Frequency<>::from_m_omega(orbit.m_omega),
                         with_last_term ? WaveTerm::none : WaveTerm::second_order);
    return finely ? read_wave<FineRadialPeriod>(orbit, wave, kind)
                  : read_wave<RadialPeriod>(orbit, wave, kind);
  }

  template <class Period>
  double read_wave(const EccentricOrbit& orbit, const WaveModel& wave, EccentricityKind kind) const {
    constexpr double largest_resolved = 0.86;
    if (orbit.epsilon > largest_resolved) return 0;
    const Period period(dynamics_, orbit, Period::Harmonics::all);
    if (kind != EccentricityKind::gw) return period.e_of(wave).value_or(0);
    const auto omega = period.frequency_of(wave);
    return omega ? gw_eccentricity_of(*omega) : 0;
  }

  [[noreturn]] static void refuse(const Frequency<>& frequency, const Eccentricity& e) {
    const bool may_end =
        e.kind() == EccentricityKind::psi4 || (is_large(e) && e.kind() != EccentricityKind::turning_points);
    throw PastSeparatrix("no stable orbit is found with m Omega = " + to_text(frequency.m_omega(), 10) +
                         " and e = " + to_text(e.value(), 10) + ": that is at or past the separatrix" +
                         (may_end ? ", or more than an eccentricity of this kind reaches" : ""));
  }

  Binary<> binary_;
  Eob<> eob_;
  ConservativeDynamics dynamics_;
};

}  // namespace periastron::detail
