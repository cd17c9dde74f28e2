// The estimator of K: one fit to the whole inspiral, or the windows; and the checks of what they give.
#pragma once

#include <cmath>
#include <string>
#include <utility>
#include <vector>

#include "periastron/measure/detail/checks/wave_axis.hpp"
#include "periastron/measure/detail/pipeline/correct.hpp"
#include "periastron/measure/detail/pipeline/estimate.hpp"
#include "periastron/measure/detail/pipeline/identify.hpp"

namespace periastron::detail {

/// What a signal states of itself, and how it has fared.
inline Measurement summary_of(const Stretch& stretch, Method method) {
  const Run& run = *stretch.signal.run;
  Measurement summary{run.name, method, stretch.outcome.status, stretch.outcome.reason, {}, {}, {}};
  summary.source = run.from_waveform ? Source::waveform : Source::orbit;
  if (run.from_waveform) summary.wave_kind = run.wave_kind;
  summary.total_mass = run.total_mass.value_or(1);
  summary.likely_cause = stretch.outcome.cause;
  summary.diagnostics = stretch.outcome.diagnostics;
  summary.resolution = stretch.signal.resolution->resolution;
  summary.is_precessing = stretch.inspiral.is_precessing || summary.status == Status::precessing;
  summary.stars = run.stars;
  if (run.mass_ratio.value_or(1) < 1) std::swap(summary.stars.star1, summary.stars.star2);
  // A spin is never assumed to be zero.
  if (!run.mass_ratio || !run.chi1 || !run.chi2 || stretch.inspiral.is_precessing) return summary;
  summary.binary = Binary<>::from_mass_ratio(*run.mass_ratio, *run.chi1, *run.chi2);
  constexpr double equal_masses = 0.999;  // Runs that were meant to have q = 1 have 0.9999.
  if (*run.mass_ratio < equal_masses) {
    summary.diagnostics.note(
        Code::bodies_exchanged,
        "Body 2 is the heavier, so q and the spins are reported with the bodies exchanged.");
  }
  return summary;
}

/// Says what a wave's radius does to the result.
inline void describe_radius(Diagnostics& diagnostics, const Reading& reading, bool is_corrected) {
  if (!reading.wave || (reading.radius && std::isinf(*reading.radius))) return;
  if (!reading.radius && reading.wave == WaveKind::strain) {
    diagnostics.note(Code::radius_unknown,
                     "The strain's radius is not known; it is taken to be at infinity.");
  } else if (!reading.radius) {
    diagnostics.warn(
        Code::radius_unknown,
        "The radius at which Psi4 was extracted is not known. R = 100 m would raise K by about 0.004, which "
        "K_err leaves out and the error of K_conservative includes.");
  } else {
    diagnostics.add(
        {Code::radius_finite,
         is_corrected ? Severity::note : Severity::warning,
         "K is that of the wave at R = " + to_text(*reading.radius, 4) +
             " m, and K_err leaves out the shift that a finite radius causes.",
         {{"radius", *reading.radius}},
         is_corrected ? "K_conservative is corrected for it." : "Correcting for it needs q and the spins."});
  }
}

/// Says why a precessing signal has no K_conservative, if so.
inline void describe_missing_corrections(Diagnostics& diagnostics, const Analysis& analysis) {
  if (!analysis.summary.is_precessing || correcting_binary(analysis)) return;
  diagnostics.note(Code::not_corrected,
                   analysis.inspiral.plane.front().has_axis()
                       ? "K_conservative needs q, and the spins as vectors or along the axis."
                       : "K_conservative and the precession frequency need the moving plane: the bodies' "
                         "positions, or all l = 2 modes.");
}

/// Sets K against theory, over the fit's whole range, whichever frequencies are asked for later.
inline void check_advance(Stretch& stretch, const Analysis& analysis) {
  constexpr int checked_points = 5;
  const FittedRange range = fitted_range(analysis);
  const double margin = (range.highest - range.lowest) / (4 * checked_points);
  const Frequencies spread = even_frequencies(range.lowest + margin, range.highest - margin, checked_points);
  const RunCheck check = check_result(*stretch.signal.run, analysis.inspiral, corrected(analysis, spread));
  Outcome& outcome = stretch.outcome;
  outcome.take_check(check);
  if (!check.confirms_mass || outcome.cause != LikelyCause::total_mass) return;
  // K is the sharper witness of the mass. Moving punctures at q = 7 can chirp 20% too slowly.
  outcome.cause = LikelyCause::none;
  outcome.diagnostics.revise(
      Code::chirp_against_mass, Severity::note,
      "But K confirms the mass, so the cause is likely the simulation's truncation error.");
  outcome.diagnostics.revise(Code::kepler_against_mass, Severity::warning,
                             "K confirms the mass, so check that lengths and times share one unit.");
}

struct AdvanceEstimator {
  using Fit = Analysis;
  static constexpr const char* quantity = "K";
  const MeasureOptions& options;

  Analysis fit(Stretch& stretch) const {
    std::optional<InspiralFit> fit;
    if (options.method == Method::inspiral) fit = fit_as_it_is(stretch, options.fit);
    const Run& run = *stretch.signal.run;
    Analysis analysis{{}, stretch.inspiral, std::move(fit), {}, summary_of(stretch, options.method)};
    if (analysis.fit) {
      stretch.outcome.take(*analysis.fit);
    } else {
      stretch.outcome.take(analysis.refined.emplace(fit_windows(analysis.summary, {stretch.inspiral})));
    }
    if (!stretch.outcome.is_ok()) return analysis;
    if (analysis.summary.is_precessing)
      analysis.aligned_part = precession::aligned_part(run, stretch.inspiral.plane);
    describe_missing_corrections(stretch.outcome.diagnostics, analysis);
    analysis.reading = reading_of(run, stretch.inspiral, analysis.fit ? *analysis.fit : InspiralFit());
    if (stretch.inverse_radius_err) analysis.reading.inverse_radius_err = stretch.inverse_radius_err;
    describe_radius(stretch.outcome.diagnostics, analysis.reading, correcting_binary(analysis).has_value());
    check_advance(stretch, analysis);
    return analysis;
  }

  /// A wave takes the place of a signal that holds too little, and else sharpens its K_conservative.
  Role role(FittedSignal<Analysis>& first, const Signal& wave, bool is_highest) const {
    if (!first.outcome.is_ok()) return first.outcome.holds_too_little() ? Role::replacement : Role::unused;
    const std::optional<int> order = first.signal.run->extrapolation_order;
    if (order && wave.run->extrapolation_order) return is_highest ? Role::companion : Role::unused;
    const bool shows_plane =
        !first.inspiral.is_precessing || (wave.run->modes && checks::has_side_modes(*wave.run->modes));
    if (correcting_binary(*first.fit) && shows_plane && options.method == Method::inspiral)
      return Role::companion;
    first.outcome.diagnostics.note(Code::signal_not_used,
                                   wave.name() +
                                       " is not used: that needs q, the spins, the whole-inspiral fit and, "
                                       "if the run precesses, all l = 2 modes.");
    return Role::unused;
  }
};

/// analyse(), short of its points.
inline Analysis fit_run(const Run& run, const MeasureOptions& options) {
  std::vector<Analysis> resolutions;
  for (auto& signals : estimate_signals(split(run), options.inspiral, AdvanceEstimator{options})) {
    for (FittedSignal<Analysis>& signal : signals) {
      Analysis analysis = signal.fit ? std::move(*signal.fit) : Analysis{{}, signal.inspiral, {}, {}};
      analysis.summary = rendered(summary_of(signal, options.method));
      analysis.summary.run = resolutions.empty() ? run.name : signal.signal.resolution->name;
      (&signal == signals.data() ? resolutions : resolutions.back().waveforms).push_back(std::move(analysis));
    }
  }
  Analysis highest = std::move(resolutions.front());
  std::move(resolutions.begin() + 1, resolutions.end(), std::back_inserter(highest.lower_resolutions));
  return highest;
}

}  // namespace periastron::detail
