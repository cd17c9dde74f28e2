// The whole-inspiral fit of a signal as what it is. A wave's sidebands are set against its stated kind and
// radius, and where they contradict those, the signal is restated.
#pragma once

#include <algorithm>
#include <cmath>
#include <memory>
#include <optional>
#include <string>
#include <utility>

#include "periastron/measure/detail/checks/wave_identity.hpp"
#include "periastron/measure/detail/pipeline/prepare.hpp"
#include "periastron/measure/detail/sidebands/nodes.hpp"
#include "periastron/measure/inspiral_fit.hpp"
#include "periastron/measure/reading.hpp"

namespace periastron::detail {

namespace identity_rule {
/// The lower sideband rings for a while after it has passed the cutoff. It is read from this far above. By
/// trial.
inline constexpr double clear_of_cutoff = 1.05;
/// A filter moves K by less than a third of this. A fit whose error is larger everywhere keeps its whole
/// range.
inline constexpr double harmless_filter = 3e-3;
/// With so large a misfit, half of a sideband is noise, and the fit has followed that noise.
inline constexpr double swamped = 0.5;
/// If the rest still rings, it is cut again.
inline constexpr int most_cuts = 3;
}  // namespace identity_rule

class WaveIdentifier {
 public:
  WaveIdentifier(Stretch& stretch, const FitOptions& options)
      : stretch_(stretch), options_(options), fit_(fit_inspiral(stretch.inspiral, options)) {}

  /// Where it refuses the stretch, the fit has that status too.
  InspiralFit fit() && {
    if (!has_sidebands()) return std::move(fit_);
    if (is_one_sided(fit_.sidebands)) {
      refuse(
          Status::no_oscillation,
          "The wave has a line below its carrier, and none above it, so that is no radial oscillation. The "
          "likely cause is the ringing of a high-pass filter: measure the Psi4 that it was made from.");
      return std::move(fit_);
    }
    WaveIdentity found = identity();
    if (found.is_disturbed) {
      judge_disturbed(found.account);
      return std::move(fit_);
    }
    const int derivatives = found.account.derivatives;
    if (derivatives == 1 && stated_derivatives() == 0 && !is_sharp()) {
      said().warn(
          Code::wave_filtered,
          "The wave's lower sideband is too weak for a strain. It was high-pass filtered, or it is the news: "
          "so noisy a wave cannot tell which.",
          {}, "Neither matters to its K, but e may be a quarter off. Psi4 has no such filter.");
      return std::move(fit_);
    }
    for (int cut = 0; cut < identity_rule::most_cuts && found.account.cutoff > 0; ++cut) {
      if (!avoid_filter(found.account) || !has_sidebands()) break;
      // The ringing of the filter has blurred the first estimates.
      const WaveIdentity later = identity();
      if (later.is_disturbed) {
        judge_disturbed(later.account);
        return std::move(fit_);
      }
      if (later.account.derivatives != derivatives) break;
      found = later;
    }
    if (derivatives != stated_derivatives()) restate_kind(derivatives);
    restate_radius(found);
    return std::move(fit_);
  }

 private:
  const Run& run() const { return *stretch_.signal.run; }
  Diagnostics& said() { return stretch_.outcome.diagnostics; }
  double mass() const { return stretch_.inspiral.total_mass; }
  bool has_sidebands() const { return fit_.status == Status::ok && !fit_.sidebands.empty(); }
  int stated_derivatives() const { return run().wave_kind == WaveKind::psi4 ? 2 : 0; }

  /// Whether K is anywhere sharp enough for a filter, or for one derivative, to matter.
  bool is_sharp() const {
    return std::any_of(fit_.samples.begin(), fit_.samples.end(), [&](const InspiralSample& sample) {
      const auto frequency = Frequency<>::from_m_omega(sample.omega_phi);
      return fit_.curve->covers(frequency) && fit_.curve->K(frequency).error < identity_rule::harmless_filter;
    });
  }

  /// m/R as it is stated or assumed. Empty where it is unknown.
  std::optional<double> stated_inverse_radius() const {
    if (run().extraction_radius) return mass() / *run().extraction_radius;
    if (run().is_at_finite_radius || run().wave_kind == WaveKind::psi4) return std::nullopt;
    return 0.0;
  }

  WaveIdentity identity() const {
    return identify(fit_.sidebands, stated_derivatives(), stated_inverse_radius());
  }

  template <class Change>
  void restate(const Change& change) {
    Run restated = run();
    change(restated);
    stretch_.signal.run = std::make_shared<const Run>(std::move(restated));
  }

  void refuse(Status status, std::string reason) {
    fit_ = {};
    stretch_.outcome.status = fit_.status = status;
    stretch_.outcome.reason = fit_.reason = std::move(reason);
  }

  /// Noise that lies on the sidebands themselves is absorbed by the fit, and leaves no residual. It shows
  /// only in that the two disagree.
  void judge_disturbed(const WaveAccount& account) {
    const std::string text = "The wave's two sidebands disagree: their ratio scatters by " +
                             to_text(account.misfit, 2) +
                             " in its logarithm and its angle, as that of no strain or Psi4 does.";
    const std::string cause =
        "Noise as slow as the orbit, such as the ringing of a filter or the gauge at a small radius, lies on "
        "them.";
    if (account.misfit > identity_rule::swamped) return refuse(Status::no_oscillation, text + ' ' + cause);
    said().warn(Code::sidebands_disturbed, text, {{"misfit", account.misfit}},
                cause + " The error may be too small, and the wave's kind and radius cannot be checked.");
  }

  /// Returns whether the fit was made anew, from where the lower sideband has left the filter.
  bool avoid_filter(const WaveAccount& account) {
    using namespace identity_rule;
    const double cutoff = account.cutoff;
    const bool only_rings = !(account.filter_power > 0);
    const std::string frequency = "a wave frequency of about " + to_text(cutoff / mass(), 2);
    const std::string text =
        only_rings ? "The wave's lower sideband is disturbed up to " + frequency +
                         ". The likely cause is the ringing of a high-pass filter, as in fixed-frequency "
                         "integration."
                   : "The wave was high-pass filtered below " + frequency +
                         ", as by fixed-frequency integration. That has weakened its lower sideband.";
    const Diagnostic::Numbers numbers = {{"cutoff", cutoff}};
    const auto clear =
        std::find_if(fit_.samples.begin(), fit_.samples.end(), [&](const InspiralSample& sample) {
          return 2 * sample.omega_phi - sample.omega_r > clear_of_cutoff * cutoff;
        });
    const double start = clear == fit_.samples.end() ? HUGE_VAL : clear->t;
    if (start <= fit_.samples.front().t) return false;
    Inspiral rest = stretch_.inspiral;
    start_at(rest, start);
    InspiralFit later = fit_inspiral(rest, options_);
    said().revise(Code::wave_filtered, Severity::note, "The rest still rings, and is cut again.");
    // A weaker sideband does a noisy K no harm, nor that of an orbit that hardly evolves. But ringing may be
    // all that the fit has found.
    const bool evolves = fit_.curve->m_omega_max() > clear_of_cutoff * fit_.curve->m_omega_min();
    if (later.status != Status::ok && !only_rings && !(is_sharp() && evolves)) {
      said().warn(Code::wave_filtered, text, numbers,
                  "Too little is left without that part, so all is used. That hardly moves K here, but e may "
                  "be a quarter too small.");
      return false;
    }
    if (std::isinf(start)) {
      said().warn(Code::wave_filtered, text, numbers, "Measure the Psi4 that it was made from.");
      refuse(Status::too_short, "A high-pass filter has changed all of the wave's inspiral.");
      return false;
    }
    said().warn(Code::wave_filtered, text, numbers,
                "It is read from t = " + to_text(start * mass()) +
                    " on, where that sideband has left the filter. Its Psi4 would give the whole range.");
    stretch_.inspiral = std::move(rest);
    fit_ = std::move(later);
    if (fit_.status != Status::ok)
      fit_.reason = "A high-pass filter has left little of the wave. " + fit_.reason;
    return true;
  }

  void restate_kind(int derivatives) {
    const auto name = [](int n) {
      return std::string(n == 0 ? "the strain" : n == 1 ? "the news, or Psi3" : "Psi4");
    };
    said().warn(
        Code::wave_is_other_kind,
        "The wave was taken as " + name(stated_derivatives()) + ", but its sidebands are those of " +
            name(derivatives) + ".",
        {{"derivatives", derivatives}},
        derivatives == 1 ? "Its derivative in time is measured, as Psi4." : "It is measured as that.");
    restate(
        [&](Run& restated) { restated.wave_kind = derivatives == 0 ? WaveKind::strain : WaveKind::psi4; });
    if (derivatives != 1) return;
    std::optional<Inspiral> psi4 = differentiated(stretch_.inspiral);
    if (!psi4)
      return refuse(Status::too_eccentric, "The wave is the news, and too eccentric or noisy to give Psi4.");
    stretch_.inspiral = std::move(*psi4);
    fit_ = fit_inspiral(stretch_.inspiral, options_);
  }

  void restate_radius(const WaveIdentity& found) {
    const auto [value, error] = found.account.inverse_radius;
    const bool is_unknown = !stated_inverse_radius();
    if (!found.has_other_radius && !(is_unknown && error < 0.5 / usual_radius)) return;
    const double radius = value > 0 ? mass() / value : HUGE_VAL;
    const std::string place =
        value > 3 * error
            ? "the radius " + to_text(radius, 3) + " +- " + to_text(radius * error / value, 2)
            : "infinity, or a radius beyond " + to_text(mass() / (std::max(value, 0.0) + 2 * error), 2);
    const Diagnostic::Numbers numbers = {{"inverse_radius", value}, {"inverse_radius_err", error}};
    if (found.has_other_radius) {
      const double stated = run().extraction_radius.value_or(HUGE_VAL);
      said().warn(Code::wave_at_other_radius,
                  "The wave was taken to be at " +
                      (std::isinf(stated) ? "infinity" : "the radius " + to_text(stated)) +
                      ", but its sidebands show " + place + ".",
                  numbers, "It is measured as from there.");
    } else {
      said().revise(Code::radius_unknown, Severity::note, {});
      said().note(Code::radius_estimated, "The wave's sidebands show " + place + ", which is used.", numbers);
    }
    restate([&](Run& restated) { restated.extraction_radius = radius; });
    stretch_.inverse_radius_err = error;
  }

  Stretch& stretch_;
  const FitOptions& options_;
  InspiralFit fit_;
};

/// fit_inspiral(), for an orbit or a wave. It may change the stretch's signal, inspiral and outcome.
inline InspiralFit fit_as_it_is(Stretch& stretch, const FitOptions& options) {
  return WaveIdentifier(stretch, options).fit();
}

}  // namespace periastron::detail
