// K against best(), for the binary that comes nearest to it among those that the run's statements allow.
// The comparison is made in W = 1/K^2, which stays finite at the last stable orbit.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <string>
#include <vector>

#include "periastron/measure/detail/checks/mistakes.hpp"
#include "periastron/measure/detail/checks/tides.hpp"
#include "periastron/theory/best.hpp"
#include "periastron/theory/detail/hamiltonian_spread.hpp"

namespace periastron::detail::checks {

/// W of a circular, conservative orbit, as one measured point gives it.
struct CircularW {
  double m_omega;
  double value;
  double error;
};

/// From K_conservative, or else from K with wide allowances for what that would have corrected.
inline std::vector<CircularW> circular_values(const Measurement& measurement, const Chirp& chirp,
                                              const Tides& tides, const Misreading& mistake) {
  const bool as_read = mistake.phase == 1 && mistake.mass == 1;
  std::vector<CircularW> values;
  for (const MeasuredPoint& point : measurement.points) {
    if (point.status != Status::ok || !point.K) continue;
    const bool corrected = as_read && point.K_conservative;
    const Estimate measured = corrected ? *point.K_conservative : *point.K;
    const double K = measured.value / mistake.phase;
    CircularW W{point.m_omega * mistake.mass / mistake.phase, 1 / (K * K), 0};
    W.error = 2 * W.value * measured.error / measured.value;
    if (corrected && point.e_kind != EccentricityKind::orbit && point.eccentricity_correction) {
      // A model's wave may have the quadrupole formula's amplitude, whose e is off by a share of order x.
      const double share = wave_e_uncertainty * std::pow(W.m_omega, 2.0 / 3);
      W.error = std::hypot(W.error, 2 * W.value * share * point.eccentricity_correction->value / K);
    }
    if (!corrected) {
      const double advance = 1 - W.value;
      // At a large e the ellipse's own eccentricity outgrows this one, which never passes 0.65 for an orbit.
      const double e = std::min(point.e.value_or(0), 0.75), e2 = e * e;
      // Radiation reaction acts at second order in (dOmega/dt)/Omega_r^2, and more as the orbit nears its
      // last.
      const double slowness = 96.0 / 5 * chirp.without(mistake).rate * std::pow(W.m_omega, 5.0 / 3) * K * K;
      W.value += advance * e2;
      W.error = std::hypot(
          W.error, advance * std::hypot(std::max(eccentricity_uncertainty, e) * e2, uncorrected_uncertainty),
          std::pow(2 * slowness * K, 2));
    }
    if (measurement.is_precessing) {
      // The theory is an aligned binary's, so the term of the spins in the plane is taken off. A share of it
      // stays in doubt, since the spins along the axis swing with it. Unknown spins are taken as usual ones,
      // and all in doubt.
      constexpr double usual_spin = 0.6, swinging_share = 0.3;
      const auto frequency = Frequency<>::from_m_omega(W.m_omega);
      const double added =
          point.binary ? in_plane_W(*point.binary, frequency) : in_plane_W(usual_spin, frequency);
      W.value -= added;
      W.error = std::hypot(W.error, (point.binary ? swinging_share : 1) * added);
    }
    const Estimate of_stars = tides.W(W.m_omega);
    values.push_back({W.m_omega, W.value - of_stars.value, std::hypot(W.error, of_stars.error)});
  }
  return values;
}

/// The value with the least error, as a share of 1 - W.
inline const CircularW& sharpest(const std::vector<CircularW>& values) {
  return *std::min_element(values.begin(), values.end(), [](const CircularW& a, const CircularW& b) {
    return a.error * std::abs(1 - b.value) < b.error * std::abs(1 - a.value);
  });
}

/// The stated binary, with this spin where none is stated, and the mass ratio of the chirp if that is not.
inline Binary<> completed(StatedBinary stated, double chi, const Chirp& chirp) {
  if (stated.mass_ratio) return with_spin(stated, chi);
  const auto with_nu = [&](double nu) {
    return Binary<>::from_symmetric_mass_ratio(std::clamp(nu, 1e-6, 0.25), stated.chi1.value_or(chi),
                                               stated.chi2.value_or(chi));
  };
  const Binary<> guess = with_nu(chirp.rate);
  return with_nu(guess.symmetric_mass_ratio() * chirp.rate / expected_rate(guess, chirp));
}

/// The same, with the spin that comes nearest to one value.
inline Binary<> nearest_binary(const StatedBinary& stated, const Chirp& chirp, const CircularW& W) {
  if (stated.chi1 && stated.chi2) return completed(stated, 0, chirp);
  // The root finder's tolerance is relative, so it is given 2 + chi.
  const auto miss = [&](double shifted) {
    return W_or_least(Eob<>(completed(stated, shifted - 2, chirp)), W.m_omega) - W.value;
  };
  const std::optional<double> root = find_root(miss, 2 - extreme_spin, 2 + extreme_spin, 1e-3);
  return completed(stated, root ? *root - 2 : std::copysign(extreme_spin, -miss(2)), chirp);
}

struct Difference {
  CircularW measured;
  double theory;  ///< W.
  double error;   ///< Combined.
  double in_errors() const { return std::abs(measured.value - theory) / error; }
};

/// best() of one binary. A run that agrees with one of the Hamiltonians needs no warning either.
class Theory {
 public:
  explicit Theory(const Binary<>& binary) : best_(binary), hamiltonians_(binary) {}

  /// `allowance` is a further error, as a share of 1 - W.
  Difference difference(const CircularW& W, double allowance) const {
    const double theory = W_or_least(best_, W.m_omega);
    double error = unstable_W_error;
    if (theory > 0) {
      const double in_K = best_.predict(Frequency<>::from_m_omega(W.m_omega)).uncertainty;
      error = std::hypot(2 * std::pow(theory, 1.5) * in_K, hamiltonians_.W_error(W.m_omega, theory));
    }
    return {W, theory, std::hypot(W.error, error, allowance * (1 - W.value))};
  }

 private:
  Best best_;
  HamiltonianAllowance hamiltonians_;
};

/// A run's measured values, with all else that bears on them.
struct Evidence {
  const Measurement& measurement;
  Chirp chirp;
  StatedBinary stated;
  bool q_is_stated;  ///< If not, any in `stated` is that of the speeds.
  Tides tides;

  Difference worst_difference(const StatedBinary& binary, const Misreading& mistake = {}) const {
    const std::vector<CircularW> values = circular_values(measurement, chirp, tides, mistake);
    const Theory theory(nearest_binary(binary, chirp.without(mistake), sharpest(values)));
    const double allowance = q_is_stated ? 0 : mass_ratio_uncertainty;
    Difference worst = theory.difference(values.front(), allowance);
    for (const CircularW& W : values) {
      const Difference difference = theory.difference(W, allowance);
      if (difference.in_errors() > worst.in_errors()) worst = difference;
    }
    return worst;
  }

  bool is_explained_by(const StatedBinary& binary, const Misreading& mistake = {}) const {
    return worst_difference(binary, mistake).in_errors() < fitting_errors &&
           chirp_excess(binary, chirp.without(mistake)) == 1;
  }

  /// The mass, over that in use, at which K is that of the stated binary, without spin where none is stated.
  std::optional<double> mass_from_K() const {
    const auto miss = [&](double mass) {
      const std::vector<CircularW> values = circular_values(measurement, chirp, tides, {1, mass});
      const CircularW& W = values.front();
      return W_or_least(Eob<>(completed(stated, 0, chirp.without({1, mass}))), W.m_omega) - W.value;
    };
    return find_root(miss, 0.25, 4, 1e-3);
  }

  /// The share to which the mass in use is confirmed, if more agrees with it than was free to be chosen.
  /// Either K is that of the binary with no spin but those stated, or q is known and the spin that K needs
  /// gives the chirp too.
  std::optional<double> mass_confirmed_to() const {
    const CircularW W = sharpest(circular_values(measurement, chirp, tides, {}));
    const auto from = [&](const Binary<>& binary) {
      return Theory(binary).difference(W, confirming_share / fitting_errors);
    };
    const bool is_known = q_is_stated && stated.chi1 && stated.chi2;
    const auto chirp_allowance = [&](const Binary<>& binary) {
      const double by_speeds = share_error * binary.mass_difference() / binary.symmetric_mass_ratio();
      return std::hypot(flux_error, q_is_stated ? 0 : by_speeds, chirp.error / chirp.rate);
    };
    const auto agrees = [&](const Binary<>& binary) {
      return from(binary).in_errors() < fitting_errors &&
             (is_known || !stated.mass_ratio ||
              std::abs(chirp.rate / expected_rate(binary, chirp) - 1) < chirp_allowance(binary));
    };
    // 1 - W goes as the mass to the power 2/3, and the chirp to the power 5/3.
    const Binary<> plain = completed(stated, 0, chirp);
    if (agrees(plain)) return 1.5 * fitting_errors * from(plain).error / (1 - W.value);
    if (!stated.mass_ratio || (stated.chi1 && stated.chi2)) return std::nullopt;
    const Binary<> spinning = nearest_binary(stated, chirp, W);
    if (!agrees(spinning) || chirp_allowance(spinning) > loosest_confirming_chirp) return std::nullopt;
    return 0.6 * chirp_allowance(spinning);
  }
};

struct Explanation {
  LikelyCause cause;
  std::string text;
};

/// The simplest mistake without which K and the chirp would both agree with theory.
inline Explanation explanation(const Run& run, const Evidence& evidence) {
  const StatedBinary& stated = evidence.stated;
  for (const PhaseMistake& mistake : phase_mistakes(run)) {
    if (evidence.is_explained_by(stated, {mistake.factor})) return {mistake.cause, mistake.text};
  }
  if (stated.mass_ratio && stated.chi1 && stated.chi2) {
    if (evidence.is_explained_by({{}, 1 / *stated.mass_ratio, stated.chi1, stated.chi2})) {
      return {LikelyCause::inverted_mass_ratio, "q is inverted"};
    }
    for (const auto& [sign1, sign2] : {std::pair(-1, -1), {-1, 1}, {1, -1}}) {
      if (evidence.is_explained_by({{}, stated.mass_ratio, sign1 * *stated.chi1, sign2 * *stated.chi2})) {
        return {LikelyCause::spins, sign1 == sign2 ? "the spins are reversed"
                                    : sign1 < 0    ? "chi1 is reversed"
                                                   : "chi2 is reversed"};
      }
    }
  }
  if (const auto mass = evidence.mass_from_K(); mass && evidence.is_explained_by(stated, {1, *mass})) {
    return {LikelyCause::total_mass, "the total mass is " + to_text(*mass * run.total_mass.value_or(1), 4)};
  }
  return {LikelyCause::none, ""};
}

inline void check_against_theory(RunCheck& check, const Run& run, const Evidence& evidence) {
  const Difference worst = evidence.worst_difference(evidence.stated);
  const bool is_stated = run.mass_ratio && evidence.stated.chi1 && evidence.stated.chi2;
  check.confirms_mass = is_stated && worst.in_errors() < fitting_errors &&
                        fitting_errors * worst.error < confirming_share * (1 - worst.theory);
  if (!(worst.in_errors() > warning_errors)) {
    // A small body beside its last stable orbit can have any large K, so without q a multiple of the phase
    // may pass.
    for (const PhaseMistake& mistake :
         evidence.q_is_stated ? std::vector<PhaseMistake>() : phase_mistakes(run)) {
      if (mistake.factor < 1 || worst.measured.value * mistake.factor * mistake.factor > 1) continue;
      if (!evidence.is_explained_by(evidence.stated, {mistake.factor})) continue;
      return warn(check, mistake.cause,
                  {Code::K_ambiguous,
                   {},
                   std::string("K is so large that the run must lie beside its last stable orbit, unless ") +
                       mistake.text + ", which fits as well."});
    }
    return;
  }
  const auto K_of = [](double W) { return W > 0 ? to_text(1 / std::sqrt(W), 5) : "no stable orbit"; };
  const Explanation likely = explanation(run, evidence);
  warn(check, likely.cause,
       {Code::K_against_theory,
        {},
        "K lies " + to_text(std::round(worst.in_errors())) +
            " combined errors from theory: at m Omega = " + to_text(worst.measured.m_omega, 3) + " it is " +
            K_of(worst.measured.value) + " for a circular orbit, where " +
            (is_stated ? "the stated binary" : "the binary that fits best") + " has " + K_of(worst.theory) +
            ".",
        {{"errors", worst.in_errors()}, {"m_omega", worst.measured.m_omega}},
        likely.text.empty() ? "Check the masses, the spins and what was read."
                            : "The two agree if " + likely.text + "."});
}

inline void check_assumed_mass(RunCheck& check, const std::optional<Evidence>& evidence) {
  const bool is_clean = check.diagnostics.empty();
  if (const auto share = evidence && is_clean ? evidence->mass_confirmed_to() : std::nullopt) {
    check.diagnostics.note(Code::mass_confirmed,
                           "The run agrees with the assumed total mass of 1, to about " +
                               to_text(std::ceil(100 * *share)) + "%.",
                           {{"share", *share}});
    return;
  }
  Diagnostic finding{
      Code::mass_assumed,
      {},
      "The total mass is not known, and nothing confirms the assumed value of 1. It scales every m Omega."};
  if (const auto mass = evidence ? evidence->mass_from_K() : std::nullopt; mass && is_clean) {
    const bool spins_known = evidence->stated.chi1 && evidence->stated.chi2;
    finding.numbers = {{"total_mass", *mass}};
    finding.advice =
        std::string(spins_known ? "By K" : "Without spins, by K") + " it would be " + to_text(*mass, 3) + ".";
  }
  warn(check, LikelyCause::total_mass, finding);
}

}  // namespace periastron::detail::checks
