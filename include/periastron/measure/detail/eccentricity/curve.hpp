// The eccentricity along one signal: which fit it gets, and what that fit says at a time or a frequency.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "periastron/measure/detail/eccentricity/long_run.hpp"
#include "periastron/measure/detail/eccentricity/short_fit.hpp"
#include "periastron/measure/detail/eccentricity/short_verdict.hpp"
#include "periastron/measure/detail/eccentricity/standard_definition.hpp"
#include "periastron/measure/detail/pipeline/identify.hpp"
#include "periastron/measure/detail/signal/cycles.hpp"
#include "periastron/measure/eccentricity.hpp"

namespace periastron::detail::eccentricity_fit {

/// What a fit says of one moment.
struct Answer {
  Status status = Status::no_convergence;
  std::string reason = {};
  /// Present if the status is ok or no_oscillation.
  std::optional<RadialState> state = {};
  double e_bound = 0;
};

class EccentricityCurve {
 public:
  /// Refuses the stretch if its oscillation is that of no binary, and restates a wave that is not what it was
  /// taken for.
  EccentricityCurve(Stretch& stretch, const FitOptions& options)
      : whole_(whole_fit(stretch, options)),
        expected_(*stretch.signal.run),
        inspiral_(stretch.inspiral),
        sound_(whole_ ? sound_samples(*whole_) : IndexRange()) {}

  const Inspiral& inspiral() const { return inspiral_; }
  /// What arose in reading it so far.
  const Diagnostics& diagnostics() const { return diagnostics_; }
  const ExpectedAdvance& expected() const { return expected_; }
  std::optional<EccentricityMethod> method() const {
    if (whole_) return EccentricityMethod::inspiral;
    return short_ ? std::optional(EccentricityMethod::short_run) : std::nullopt;
  }
  /// Of the fit that answered last.
  const std::vector<InspiralSample>& samples() const { return whole_ ? whole_->samples : short_samples_; }

  Answer read(const Moment& moment) {
    try {
      Answer answer = whole_ ? read_long(moment) : read_short(moment);
      if (answer.state) answer.state->periastron_phase = shape_at(samples(), *answer.state).periastron_phase;
      return answer;
    } catch (const DomainError& error) {
      return {Status::no_convergence,
              std::string("The theory has no K for this orbit: ") + error.what() + "."};
    }
  }

 private:
  /// Nothing if the run is too short or too faint for it.
  static std::optional<InspiralFit> whole_fit(Stretch& stretch, const FitOptions& options) {
    // A radial period is longer than an orbit. A run that is read from its cycles needs only two.
    const Inspiral& inspiral = stretch.inspiral;
    const bool has_cycles = prefers_cycles(inspiral);
    const bool is_long =
        has_cycles || inspiral.phase.back() - inspiral.phase.front() >= two_pi * rule::periods_of_a_long_run;
    // A shorter wave may still show what it is.
    if (!is_long && inspiral.log_mode.empty()) return std::nullopt;
    InspiralFit fit = fit_as_it_is(stretch, options);
    if (is_long && (fit.status == Status::bad_units || fit.status == Status::too_eccentric))
      stretch.outcome.take(fit);
    if (fit.status != Status::ok || (!has_cycles && fit.radial_periods < rule::periods_of_a_long_run))
      return std::nullopt;
    for (const Diagnostic& diagnostic : fit.diagnostics) {
      if (diagnostic.code == Code::segments || diagnostic.code == Code::kicked_oscillation)
        stretch.outcome.diagnostics.add(diagnostic);
    }
    stretch.outcome.diagnostics.note(
        Code::fit, "This is the whole-inspiral fit, which measures K itself. " + fit.notes.front());
    return fit;
  }

  std::string time_text(double t) const { return "t = " + to_text(t * inspiral_.total_mass); }

  Answer too_late(double t, double m_omega) const {
    return {Status::outside_range, "The fit holds up to " + time_text(t) + ", where m Omega = " +
                                       to_text(m_omega, 4) + ", and is not carried further."};
  }

  /// From a model, as far back as that holds.
  static Answer carried(const FittedOrbit& orbit, const Moment& moment) {
    const double lowest = orbit.model.table().lowest_m_omega();
    const RadialState state = orbit.read(moment);
    if (state.m_omega >= lowest && std::isfinite(state.t + state.e.error + state.l.error))
      return {Status::ok, {}, state};
    if (moment.m_omega >= lowest)
      return {Status::outside_range,
              "The frequency does not rise measurably, so it cannot stand for a time."};
    return {Status::outside_range,
            "The fit is carried back as far as m Omega = " + to_text(lowest, 4) + ", and no further."};
  }

  static bool contradict(const Estimate& a, const Estimate& b) {
    return std::abs(a.value - b.value) > rule::contradiction * std::hypot(a.error, b.error);
  }

  void widen_prior(const Estimate& measured, const Estimate& expected) {
    diagnostics_.warn(
        Code::K_against_theory,
        "The run has K = " + to_text(measured.value, 5) + " +- " + to_text(measured.error, 2) +
            " where its masses and spins give " + to_text(expected.value, 5) + " +- " +
            to_text(expected.error, 2) + ".",
        {{"errors", std::abs(measured.value - expected.value) / std::hypot(measured.error, expected.error)}},
        "Check them, and the total mass. The run's own K is used.");
    expected_ = expected_.widened();
  }

  Answer read_long(const Moment& moment) {
    const InspiralSample &first = whole_->samples[sound_.begin], &last = whole_->samples[sound_.end - 1];
    if (is_before(last, moment)) return too_late(last.t, last.omega_phi);
    if (!anchor_) {
      const auto lowest = Frequency<>::from_m_omega(whole_->curve->m_omega_min());
      RadialState anchor = read_between(*whole_, sound_, {whole_->curve->at(lowest).t});
      anchor.K = whole_->curve->K(lowest);
      if (expected_.is_known() && expected_.reaches(anchor.m_omega, anchor.e.value)) {
        if (const Estimate K = expected_.K(lowest.m_omega(), anchor.e.value); contradict(anchor.K, K))
          widen_prior(anchor.K, K);
      }
      anchor_ = anchor;
    }
    if (is_before(first, moment)) return {Status::ok, {}, read_between(*whole_, sound_, moment)};
    if (!expected_.reaches(first.omega_phi, first.e)) {
      return {Status::outside_range, "The fit holds from " + time_text(first.t) +
                                         ", where m Omega = " + to_text(first.omega_phi, 4) +
                                         ". So large an e is not carried further back."};
    }
    return carried(orbit_ ? *orbit_ : orbit_.emplace(orbit_through(*anchor_, expected_)), moment);
  }

  /// The nodes before the orbit changes too fast for a radial period to mean anything.
  IndexRange slow_nodes() const {
    const IndexRange all{0, inspiral_.phase.size()};
    for (std::size_t i = 0; i < all.end; i += 4) {
      const double m_omega = rough_mean_frequency(inspiral_, all, i), W = expected_.W(m_omega);
      // d ln(Omega/W)/dl, for a W that falls in proportion to x.
      if (!(leading_chirp(expected_.nu(), m_omega) * (1 + 2 * (1 / W - 1) / 3) / std::sqrt(W) <
            rule::fastest_change))
        return {0, i};
    }
    return all;
  }

  /// The opening orbits, or as many about a request that lies beyond them.
  IndexRange window_for(const Moment& moment, IndexRange slow) const {
    const std::vector<double>& phase = inspiral_.phase;
    std::size_t node = 0;
    while (node + 1 < slow.end &&
           (moment.m_omega ? rough_mean_frequency(inspiral_, slow, node) < *moment.m_omega
                           : inspiral_.frequency.t[node] < moment.t))
      ++node;
    constexpr double span = two_pi * rule::most_orbits;
    const double start = phase[node] < phase.front() + 0.75 * span
                             ? phase.front()
                             : std::min(phase[node] - span / 2, phase[slow.end - 1] - span);
    const auto first_from = [&](double angle) {
      return static_cast<std::size_t>(std::lower_bound(phase.data(), phase.data() + slow.end, angle) -
                                      phase.data());
    };
    return {first_from(start), first_from(std::max(start, phase.front()) + span)};
  }

  double orbits_in(IndexRange nodes) const {
    return nodes.size() == 0 ? 0 : (inspiral_.phase[nodes.end - 1] - inspiral_.phase[nodes.begin]) / two_pi;
  }

  void fit_short(IndexRange window) {
    short_.emplace(inspiral_, window, expected_);
    window_ = window;
    orbit_.reset();
    if (expected_.is_known() && short_->is_settled() && stands_out(short_->orbit())) {
      // The noise would absorb part of a wrong K. So K is also measured freely, with the noise found anew.
      ShortFit free = *short_;
      free.refit(expected_.widened(), 1);
      const RadialState found = free.orbit().read({free.t_ref()});
      if (const Estimate K = expected_.K(found.m_omega, found.e.value);
          free.is_settled() && contradict(found.K, K)) {
        widen_prior(found.K, K);
        short_ = std::move(free);
      }
    }
    short_samples_ = short_->samples();
    const MeanOrbit middle = short_->middle();
    const Estimate K = expected_.K(middle.m_omega, middle.e);
    diagnostics_.note(
        Code::fit, "This is the fit for short runs, of " + to_text(orbits_in(window), 3) + " orbits from " +
                       time_text(inspiral_.frequency.t[window.begin]) +
                       ". K comes from the model best, as a prior: " + to_text(K.value, 5) + " +- " +
                       to_text(K.error, 2) + " at m Omega = " + to_text(middle.m_omega, 4) +
                       (expected_.is_known() ? "." : ", which allows for any masses and spins."));
  }

  /// Whether e cos l and e sin l, together, differ from zero.
  static bool stands_out(const FittedOrbit& orbit) {
    const double c = orbit.parameters(place::e_cos), s = orbit.parameters(place::e_sin);
    const double cc = orbit.covariance(place::e_cos, place::e_cos),
                 ss = orbit.covariance(place::e_sin, place::e_sin),
                 cs = orbit.covariance(place::e_cos, place::e_sin);
    return c * c * ss + s * s * cc - 2 * c * s * cs > rule::detection * rule::detection * (cc * ss - cs * cs);
  }

  /// Why the short fit gives neither a value nor a bound, if it does not describe its data.
  std::optional<Answer> short_refusal() const {
    const std::optional<std::string> flaw =
        short_->is_settled() ? flaw_of(short_samples_, short_->middle().e) : "it did not settle";
    if (!flaw) return std::nullopt;
    const std::vector<double>& omega = inspiral_.frequency.omega;
    const auto [least, most] = std::minmax_element(omega.data() + window_.begin, omega.data() + window_.end);
    if (std::log(*most / *least) < signal_rule::large_swing)
      return Answer{Status::no_convergence, "The fit does not describe the run: " + *flaw + "."};
    return Answer{Status::too_eccentric,
                  "The run is too eccentric for the fit for short runs: Omega swings by a factor of " +
                      to_text(*most / *least, 2) + " or more, and " + *flaw +
                      ". Such an e is read from three periastra in a row."};
  }

  Answer read_short(const Moment& moment) {
    constexpr std::size_t least_nodes = 16;
    const IndexRange slow = slow_nodes(), window = slow.size() > 0 ? window_for(moment, slow) : slow;
    if (orbits_in(window) < rule::least_orbits || window.size() < least_nodes) {
      return {Status::too_short, "Too little before the plunge: " + std::to_string(window.size()) +
                                     " samples in " + to_text(orbits_in(window), 2) +
                                     " orbits, and e needs " + std::to_string(least_nodes) + " in two."};
    }
    // One fit serves all the moments that lie in the middle of it.
    const std::size_t shift = std::max(window.begin, window_.begin) - std::min(window.begin, window_.begin);
    if (!short_ || 4 * shift > window_.size() || (shift > 0 && (window.begin == 0 || window.end == slow.end)))
      fit_short(window);
    if (const std::optional<Answer> refusal = short_refusal()) return *refusal;

    const FittedOrbit& orbit = orbit_ ? *orbit_ : orbit_.emplace(short_->orbit());
    const double last_t = inspiral_.frequency.t[window_.end - 1] +
                          rule::margin_after / inspiral_.frequency.omega[window_.end - 1];
    const MeanOrbit last = orbit.model.at_time(orbit.parameters, last_t);
    if (moment.m_omega ? *moment.m_omega > last.m_omega : moment.t > last.t)
      return too_late(last.t, last.m_omega);
    Answer answer = carried(orbit, moment);
    if (!answer.state || stands_out(orbit)) return answer;

    const double error = std::sqrt(orbit.covariance(place::e_cos, place::e_cos) +
                                   orbit.covariance(place::e_sin, place::e_sin));
    const double decay = std::pow(short_->middle().m_omega / answer.state->m_omega, leading_decay(0));
    answer.status = Status::no_oscillation;
    answer.e_bound = answer.state->e.value + rule::bound_errors * error * decay;
    if (const double plain = plain_eccentricity(short_samples_);
        plain > std::max(rule::swing_over_bound * answer.e_bound, rule::least_plain_e)) {
      return {Status::no_convergence,
              "The fit does not describe the run: it finds no radial oscillation, where "
              "the frequency swings as for e = " +
                  to_text(plain, 2) + "."};
    }
    answer.reason =
        "No radial oscillation stands out from the noise: e is below " + to_text(answer.e_bound, 2) + ".";
    return answer;
  }

  std::optional<InspiralFit> whole_;
  ExpectedAdvance expected_;
  Inspiral inspiral_;
  std::optional<ShortFit> short_;
  std::vector<InspiralSample> short_samples_;
  IndexRange sound_;   // Of the whole fit's samples.
  IndexRange window_;  // The short fit's nodes.
  std::optional<RadialState>
      anchor_;                        // The whole fit at its lowest frequency, from which it is carried back.
  std::optional<FittedOrbit> orbit_;  // The model that gives the values beyond the samples.
  Diagnostics diagnostics_;
};

}  // namespace periastron::detail::eccentricity_fit
