// The fit to the complex mode: ln Omega and ln|h| together, with one radial phase and whitened noise.
//
// It starts from the fit to the phase, and gives a fit of the same kind. So K and e are still those of the
// wave's frequency. The amplitude only helps to tell that frequency's oscillation from its noise.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "periastron/measure/detail/segments/coherence.hpp"
#include "periastron/measure/detail/sidebands/even_rows.hpp"
#include "periastron/measure/detail/sidebands/reading.hpp"
#include "periastron/measure/detail/sidebands/whitening.hpp"

namespace periastron::detail::whole_inspiral {

class ModeFit {
 public:
  ModeFit(const FinalFit& phase, const AmplitudeModel& rough, const ComplexSeries& log_mode,
          const FitOptions& options)
      : data_(phase.data),
        rows_(data_.phi),
        order_(rule::whitening_order(data_.orbits())),
        e_(opening_e(phase)),
        periods_(radial_periods(phase.values)),
        harmless_(rule::harmless_residual * 2 * median_size(eccentricity(phase.model, data_))),
        variance_(phase.noise_variance),
        priors_(phase.model, data_, e_, options),
        options_(options),
        model_(phase.model),
        amplitude_(rough.with(model_.orders)),
        ln_amplitude_(
            tabulate(data_.size(), [&](Index i) { return (log_mode.begin()[i] - log_mode[0]).real(); })) {
    const Index pairs = std::max<Index>(0, rows_.size() - order_);
    const auto least_over_pair = [&](const auto& of_node) {
      return tabulate(pairs, [&](Index j) {
        double least = 1;
        for (Index row = j; row <= j + order_; ++row)
          least = std::min(least, rows_.is_in_gap(row) ? 0 : of_node(rows_.node(row)));
        return least;
      });
    };
    coverage_ = least_over_pair([&](Index i) {
      // Without the node's share of the phase, which the rows have made even.
      const Index before = std::max<Index>(i - 1, 0), after = std::min(i + 1, data_.size() - 1);
      const double share = (data_.phi(after) - data_.phi(before)) / (2 * node_spacing);
      return data_.root_weight(i) / std::sqrt(phase.trust(i) * share);
    });
    trust_ = least_over_pair([&](Index i) { return phase.trust(i); });
    data_.root_weight = Vector::Ones(data_.size());
  }

  /// Nothing if the rows are too few, or the fit does not settle.
  std::optional<FinalFit> refine(FinalFit fit) {
    if (2 * coverage_.squaredNorm() < static_cast<double>(rule::least_nodes)) return std::nullopt;
    for (int pass = 1; pass <= rule::most_mode_passes; ++pass) {
      add_terms();
      Linear linear = linearise();
      Solution best = solve(linear);
      if (!std::isfinite(best.step.sum() + best.noise.variance)) break;
      if (pass == rule::mode_passes - 1) leave_out_junk(linear, best);
      const bool is_last = pass >= rule::mode_passes && !(in_errors(best.step, best) > 1);
      if (is_last) fit.wander = add_walk(linear, best);
      const double before = fit.wander > 0 ? sum_of_squares(evaluate(model_, fit.data), fit.data) : HUGE_VAL;
      const Vector start = parameters();
      move(best.step.head(start.size()));
      if (!is_last) continue;
      fit.model = model_;
      fit.is_of_mode = true;
      fit.values = evaluate(model_, fit.data);
      if (sum_of_squares(fit.values, fit.data) > square(coherence_rule::largest_walk) * before) break;
      set_errors(fit, linear, best, joined(start, Vector::Zero(best.step.size() - start.size())));
      return fit;
    }
    return std::nullopt;
  }

 private:
  /// The whitened and weighted problem.
  struct Linear {
    Matrix jacobian;
    Vector residual;
    NormalEquations equations;
    Whitening whiten;
    BandNoise band;
    /// The variance of white noise in ln Omega that would fix l as well as a variance of 1 does here.
    double unit;
  };
  struct Solution {
    Vector step, penalties;
    GramSolver solver;
    BandNoise::Level noise;
  };

  /// The harmonics that the noise no longer hides, and room for ripples.
  void add_terms() {
    const double noise = std::max(harmless_, std::sqrt(variance_) / rule::expected_gain);
    const Orders fainter = full_orders(model_, periods_, e_, noise, options_);
    Orders orders = model_.orders;
    for (int s = series::harmonic(2); s < series::count; ++s) orders[s] = std::max(orders[s], fainter[s]);
    orders[series::trend] = std::max(orders[series::trend], rule::least_trend_terms);
    model_ = model_.with(orders);
    amplitude_ = amplitude_.with(orders);
  }

  Vector parameters() const { return joined(model_.parameters, amplitude_.parameters()); }
  void move(const Vector& step) {
    const Index own = model_.parameters.size();
    model_.parameters += step.head(own);
    amplitude_.move(step.tail(step.size() - own));
  }

  /// The Jacobian, with the residual as its last column, in the pairs of rows that Whitening takes.
  Matrix paired_rows() const {
    const ModelValues values = evaluate(model_, data_, true);
    const Matrix columns = amplitude_columns(model_.orders, data_, values);
    const Index own = values.jacobian.cols(), last = own + columns.cols();
    Matrix rows = Matrix::Zero(2 * rows_.size(), last + 1);
    const auto place = [&](Index part, Index first, const Matrix& block) {
      for (Index k = 0; k < block.cols(); ++k) {
        for (Index j = 0; j < block.rows(); ++j) rows(2 * j + part, first + k) = block(j, k);
      }
    };
    place(0, 0, rows_.values(values.jacobian));
    place(0, last, rows_.values(values.residual));
    place(1, own, rows_.slopes(columns));
    Vector residual = times(columns, amplitude_.parameters());
    residual = ln_amplitude_ - residual;
    place(1, last, rows_.slopes(residual));

    // The trend, P and the first phase move the amplitude's first harmonic through l.
    const Vector A = data_.values(amplitude_.series.coefficients(series::harmonic(1)));
    const Vector B = data_.values(amplitude_.quadrature);
    const Phasors radial = Phasors::of(values.l, data_.decay);
    const Vector slope =
        tabulate(data_.size(), [&](Index i) { return B(i) * radial.cos(i) - A(i) * radial.sin(i); });
    Matrix through_l = times(data_.columns, phase_derivatives(model_, data_));
    for (Index k = 0; k < through_l.cols(); ++k) set_column(through_l, k, slope, through_l, k);
    place(1, 0, rows_.slopes(through_l));
    place(1, through_l.cols(), rows_.slopes(slope));
    return rows;
  }

  Vector root_weight() const {
    return tabulate(trust_.size(), [&](Index j) { return coverage_(j) * std::sqrt(trust_(j)); });
  }

  /// As trust_of() does for the nodes. A whitened pair has a variance of 2 unless its noise is harmless.
  void set_trust(const Vector& white) {
    constexpr double harmless_variance = 0.5;
    const auto reach = static_cast<Index>(std::lround(nodes_per_orbit / (3 * rows_.nodes_per_row())));
    const Vector power = tabulate(trust_.size(), [&](Index j) {
      return coverage_(j) > 0 ? square(white(2 * j)) + square(white(2 * j + 1)) : 0;
    });
    trust_ = trust_from(power, reach, harmless_variance);
  }

  Linear linearise() {
    const Matrix rows = paired_rows();
    const Index count = rows.cols() - 1;
    const Vector residual = rows.col(count);
    const double least_variance = square(harmless_) / rows_.nodes_per_row();
    set_trust(Whitening(residual, root_weight(), least_variance)(residual, Vector::Ones(trust_.size())));
    const Vector weight = root_weight();
    const Whitening whiten(residual, weight, least_variance);
    Matrix jacobian = whiten(rows.leftCols(count), weight);
    Vector white = whiten(residual, weight);

    const Index phase = model_.orders.offset(series::phase);
    double plain = 0;
    for (Index j = 0; j < weight.size(); ++j)
      plain += square(weight(j) * rows(2 * j + order_ / 2 * 2, phase));
    const double unit = rows_.nodes_per_row() * plain / jacobian.col(phase).squaredNorm();
    NormalEquations equations(jacobian, white);
    BandNoise band = noise_beside_signal(jacobian, white);
    return {std::move(jacobian), std::move(white), std::move(equations), whiten, std::move(band), unit};
  }

  /// Only noise that looks like a slow change of the oscillation moves K. So it is read off the whitened
  /// oscillation itself, and off its derivative by l, each times slow sine waves.
  BandNoise noise_beside_signal(const Matrix& jacobian, const Vector& residual) const {
    InspiralModel frequency = model_.moved(-model_.parameters);
    frequency.set(series::harmonic(1), model_.coefficients(series::harmonic(1)));
    AmplitudeModel amplitude(model_.orders);
    amplitude.series.set(series::harmonic(1), amplitude_.series.coefficients(series::harmonic(1)));
    amplitude.quadrature = amplitude_.quadrature;
    Matrix shapes(residual.size(), 2);
    shapes.col(0) = times(jacobian, joined(frequency.parameters, amplitude.parameters()));
    shapes.col(1) = jacobian.col(model_.orders.offset(series::phase));
    for (Index j = 0; j < coverage_.size(); ++j) {
      const double size = shapes.middleRows(2 * j, 2).norm();
      shapes.middleRows(2 * j, 2) *= size > 0 ? coverage_(j) / size : 0;
    }

    BandNoise band;
    const double orbits = static_cast<double>(coverage_.size()) * rows_.nodes_per_row() / nodes_per_orbit;
    const auto blocks = static_cast<Index>(std::ceil(orbits / rule::longest_block));
    const Index waves = std::max<Index>(
        rule::fewest_waves / 2, static_cast<Index>(rule::band_width * orbits / static_cast<double>(blocks)));
    for (Index b = 0; b < blocks; ++b) {
      const Index first = coverage_.size() * b / blocks, pairs = coverage_.size() * (b + 1) / blocks - first;
      const Vector angle = tabulate(pairs, [&](Index j) {
        return two_pi / 2 * (static_cast<double>(j) + 0.5) / static_cast<double>(pairs);
      });
      const Matrix cosines = chebyshev_columns(Phasors::of(angle).cos, waves);
      band.add(
          tabulate(2 * pairs, 2 * waves,
                   [&](Index i, Index k) { return shapes(2 * first + i, k % 2) * cosines(i / 2, k / 2); }),
          jacobian, residual, 2 * first);
    }
    return band;
  }

  /// For a variance of 1 in the whitened rows.
  Vector penalties(const InspiralModel& model, const AmplitudeModel& amplitude, double unit) const {
    const double share = std::hypot(amplitude.quadrature.norm() / (2 * e_), rule::least_quadrature);
    Vector of_amplitude = amplitude.penalties(priors_, variance_, share);
    of_amplitude(0) = variance_;  // The rows hold the amplitude's slope, and nothing of its scale.
    Vector result = joined(priors_.penalties(model, variance_), of_amplitude);
    allow_for_ripples(result, 0, model.coefficients(series::trend), variance_);
    allow_for_ripples(result, model.parameters.size(), amplitude.series.coefficients(series::trend),
                      variance_);
    result /= unit;
    return result;
  }

  /// Finds the noise and the best step in turn, as LinearisedFit::posterior does.
  Solution solve(const Linear& linear) {
    InspiralModel model = model_;
    AmplitudeModel amplitude = amplitude_;
    for (int round = 1;; ++round) {
      Vector penalty = penalties(model, amplitude, linear.unit);
      const NormalEquations equations = linear.equations.penalised(penalty, parameters());
      GramSolver solver(equations.gram);
      Vector step = solver.solve(equations.gradient);
      BandNoise::Level noise = linear.band.after(solver, step);
      noise.variance = std::max(noise.variance, square(harmless_) / linear.unit);
      const double before = std::exchange(variance_, noise.variance * linear.unit);
      if (round == rule::most_rounds || !(std::abs(std::log(variance_ / before)) > rule::settled_variance))
        return {std::move(step), std::move(penalty), std::move(solver), noise};
      model = model_.moved(step.head(model_.parameters.size()));
      amplitude = amplitude_;
      amplitude.move(step.tail(step.size() - model_.parameters.size()));
    }
  }

  /// If noise has kicked the oscillation, the terms of its walk join the problem and the solution: see
  /// ../segments/coherence.hpp. Returns the walk's rms in e, or zero.
  double add_walk(Linear& linear, Solution& best) const {
    const Index terms = std::min(coherence_rule::most_terms, static_cast<Index>(periods_ / 2));
    if (terms < coherence_rule::least_terms) return 0;
    const Matrix walk = walk_columns({data_, model_, evaluate(model_, data_)}, terms);
    // A kick changes the amplitude's oscillation in proportion.
    const double ratio =
        amplitude_.series.coefficients(series::harmonic(1))(0) / model_.coefficients(series::harmonic(1))(0);
    const Matrix values = rows_.values(walk), slopes = rows_.slopes(walk);
    const Index own = best.step.size();
    Matrix jacobian(linear.residual.size(), own + 2 * terms);
    jacobian.leftCols(own) = linear.jacobian;
    jacobian.rightCols(2 * terms) = linear.whiten(
        tabulate(2 * rows_.size(), 2 * terms,
                 [&](Index i, Index k) { return i % 2 == 0 ? values(i / 2, k) : ratio * slopes(i / 2, k); }),
        root_weight());
    NormalEquations equations(jacobian, linear.residual);
    const Vector start = joined(parameters(), Vector::Zero(2 * terms));
    const double noise = best.noise.variance;
    const Walk found = likeliest_walk(
        equations.penalised(joined(best.penalties, Vector::Zero(2 * terms)), start), own, noise);
    if (!(found.evidence > coherence_rule::least_evidence)) return 0;

    best.penalties =
        joined(best.penalties, tabulate(2 * terms, [&](Index k) { return noise / square(found.widths(k)); }));
    const NormalEquations posterior = equations.penalised(best.penalties, start);
    best.solver = GramSolver(posterior.gram);
    best.step = best.solver.solve(posterior.gradient);
    linear.jacobian = std::move(jacobian);
    linear.equations = std::move(equations);
    return std::sqrt(found.widths.squaredNorm() / 4) / 2;
  }

  /// The rms of a step in the terms of P, in units of their errors.
  double in_errors(const Vector& step, const Solution& best) const {
    const Index first = model_.orders.offset(series::advance), terms = model_.orders[series::advance];
    const Matrix half = best.solver.whiten(tabulate(
        best.step.size(), terms, [&](Index i, Index k) { return static_cast<double>(i == first + k); }));
    double sum = 0;
    for (Index k = 0; k < terms; ++k) sum += square(step(first + k)) / half.col(k).squaredNorm();
    return std::sqrt(sum / (best.noise.variance * static_cast<double>(terms)));
  }

  /// The best step under other penalties, and without `count` pairs from `first` on.
  static Vector other_step(const Linear& linear, const Vector& start, const Vector& penalties, Index first,
                           Index count) {
    const NormalEquations equations =
        (count == 0 ? linear.equations
                    : linear.equations.without({linear.jacobian.middleRows(2 * first, 2 * count),
                                                linear.residual.segment(2 * first, 2 * count)}))
            .penalised(penalties, start);
    return GramSolver(equations.gram).solve(equations.gradient);
  }

  /// Slow junk is too smooth to lose its weight. It shows in that K moves when the first orbits are left out,
  /// and then they are.
  void leave_out_junk(const Linear& linear, const Solution& best) {
    const auto count =
        static_cast<Index>(static_cast<double>(coverage_.size()) *
                           std::min(rule::first_orbits_cut / data_.orbits(), rule::first_share_cut));
    Vector shift = other_step(linear, parameters(), best.penalties, 0, count);
    shift -= best.step;
    if (in_errors(shift, best) > rule::junk_shift) coverage_.head(count).setZero();
  }

  /// With the same other choices as the fit to the phase has.
  void set_errors(FinalFit& fit, const Linear& linear, const Solution& best, const Vector& start) const {
    const Index own = model_.parameters.size(), pairs = coverage_.size();
    const auto other = [&](const Vector& penalty, Index first, Index count) -> Vector {
      return other_step(linear, start, penalty, first, count).head(own);
    };

    const Matrix inverse = gram_matrix(best.solver.whiten(Matrix::Identity(start.size(), own)));
    // The whitening has measured the noise too, as 1. Few waves are left beside the signal, and they may be
    // quiet by chance, so they only count for half if they find less.
    BandNoise::Level noise = best.noise;
    noise.variance = std::max(noise.variance, (noise.variance + 1) / 2);
    set_covariance(fit, inverse, noise,
                   other_choices(best.step.head(own), best.penalties, pairs, data_.orbits(), other));
    fit.noise_variance *= linear.unit;
  }

  FitData data_;  ///< Without weights, which belong to the rows.
  EvenRows rows_;
  Index order_;
  double e_, periods_, harmless_;
  double variance_;  ///< As FinalFit::noise_variance.

  Priors priors_;
  FitOptions options_;
  InspiralModel model_;
  AmplitudeModel amplitude_;
  Vector ln_amplitude_;
  Vector coverage_, trust_;  ///< Of each whitened pair. The first is a root.
};

}  // namespace periastron::detail::whole_inspiral
