// W_GSF for every spin, from all that is known of it. It is KerrSelfForce with three additions:
//
// - Without spin rho(x) is known far better. Its excess over the anchored series is added, and fades with
// spin.
// - No shift of the last stable orbit is published beyond |chi| = 0.9. There the terms through 6PN follow the
//   spin, and the rest level off.
// - Around a fast prograde hole the series swings far between x = 1/6 and the last stable orbit, where its
// terms
//   all but cancel. So past x = 1/6 it gives way to a bridge: its leading terms, with the same anchor.
#pragma once

#include <cmath>

#include "periastron/theory/detail/anchored_self_force.hpp"
#include "periastron/theory/self_force.hpp"

namespace periastron::detail {

template <class T>
class FirstOrderTerm {
 public:
  explicit FirstOrderTerm(const T& chi) : FirstOrderTerm(chi, levelled(chi)) {}

  /// At Kerr's velocity v.
  T W_GSF(const T& v) const {
    using std::log;
    const T like = v * to_schwarzschild_;
    const T excess = rho(like, T(2 * log(like))) - schwarzschild_(like);
    T series = kerr_(v) + without_spin_ * excess + (is_levelled_ ? beyond_published_(v) : T(0));
    if (!(v > v_end_)) return series;
    const T past = (v * v - v_end_ * v_end_) / fitted<T>(bridge_width), cube = past * past * past;
    const T bridge = leading_terms(v) + bridge_anchor_ * (v * v * v) * (v * v * v);
    return bridge + (series - bridge) / (1 + cube * cube);
  }

  T error(const T& v) const {
    const T like = v * to_schwarzschild_;
    const T of_series = kerr_.error(v), of_rho = fitted<T>(rho_error(to_double(T(like * like))));
    using std::sqrt;
    return sqrt(T(without_spin_ * of_rho * of_rho + (1 - without_spin_) * of_series * of_series));
  }

 private:
  /// Up to 0.9 the spin itself. Beyond, it tends to 0.92 with no kink.
  static T levelled(const T& chi) {
    const T published = ratio<T>(9, 10), room = ratio<T>(1, 50);
    if (chi < -published) return -levelled(T(-chi));
    return chi > published ? T(published + room * (chi - published) / (room + chi - published)) : chi;
  }

  FirstOrderTerm(const T& chi, const T& level)
      : level_(level),
        kerr_(level),
        schwarzschild_(T(0)),
        to_schwarzschild_(schwarzschild_.v_isco() / kerr_.v_isco()),
        without_spin_(1 / (1 + chi * chi / fitted<T>(fading_spin * fading_spin))),
        is_levelled_(value_of(chi) != value_of(level)),
        beyond_published_(KerrGsfSeries<T>::through_6pn(chi) - KerrGsfSeries<T>::through_6pn(level)),
        v_end_(Kerr<T>(chi).velocity(Frequency<T>::from_x(ratio<T>(1, 6)))),
        bridge_anchor_(anchor_of_bridge(kerr_.v_isco())) {}

  /// Those of W_1 = 14 v^4.
  T leading_terms(const T& v) const { return gsf_offset(level_, v, T(0)) + 14 * (v * v) * (v * v); }
  T anchor_of_bridge(const T& v) const { return (kerr_(v) - leading_terms(v)) / ((v * v * v) * (v * v * v)); }

  /// The spin at which the anchor's term has changed by about its own size.
  static constexpr double fading_spin = 0.3;
  /// In v^2. The series' own error doubles over half of this.
  static constexpr double bridge_width = 0.04;

  T level_;
  AnchoredSelfForce<T> kerr_, schwarzschild_;
  T to_schwarzschild_;  // Takes one last stable orbit to the other, where the excess vanishes.
  T without_spin_;
  bool is_levelled_;
  KerrGsfSeries<T> beyond_published_;
  T v_end_;  // At x = 1/6.
  T bridge_anchor_;
};

}  // namespace periastron::detail
