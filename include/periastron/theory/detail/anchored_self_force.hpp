// W_GSF in Kerr as a function of Kerr's velocity v, with no limit on its range: the 8PN series, plus one term
// in v^17 that gives the published shift of the last stable orbit.
#pragma once

#include <algorithm>
#include <cstddef>

#include "periastron/theory/detail/kerr_gsf_series.hpp"
#include "periastron/theory/kerr.hpp"

namespace periastron::detail {

template <class T>
class AnchoredSelfForce {
 public:
  explicit AnchoredSelfForce(const T& chi)
      : series_(chi),
        isco_(Kerr<T>(chi).last_stable_orbit()),
        v_isco_(Kerr<T>(chi).velocity(isco_)),
        shift_(kerr_isco_shift(v_isco_)),
        W_isco_(4 * shift_ * v_isco_ * v_isco_ * (1 - chi * v_isco_) * (1 - chi * v_isco_) *
                (1 + chi * v_isco_ * v_isco_ * v_isco_)),
        anchor_((W_isco_ - series_(v_isco_)) / power_17(v_isco_)) {}

  const Frequency<T>& isco() const { return isco_; }
  const T& v_isco() const { return v_isco_; }
  const T& shift() const { return shift_; }

  T operator()(const T& v) const { return series_(v) + anchor_ * power_17(v); }

  /// The largest change when the series stops at 6.5PN, 7PN or 7.5PN instead, and 1e-3 of the anchor's value.
  T error(const T& v) const {
    const T value = (*this)(v);
    T weight = T(1);
    for (int i = 0; i < 13; ++i) weight *= v / v_isco_;
    T spread = T(0);
    for (std::size_t power = 13; power < 16; ++power) {
      const auto lower = series_.truncated(power);
      weight *= v / v_isco_;
      const T change = lower(v) + weight * (W_isco_ - lower(v_isco_)) - value;
      spread = std::max({spread, change, T(-change)});
    }
    return spread + W_isco_ * weight * v / v_isco_ / 1000;
  }

 private:
  static T power_17(const T& v) {
    const T v4 = (v * v) * (v * v);
    return (v4 * v4) * (v4 * v4) * v;
  }

  KerrGsfSeries<T> series_;
  Frequency<T> isco_;
  T v_isco_, shift_, W_isco_, anchor_;
};

}  // namespace periastron::detail
