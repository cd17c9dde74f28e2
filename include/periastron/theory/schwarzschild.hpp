// A test mass on a circular orbit around a black hole without spin: W = 1 - 6x, exactly.
#pragma once

#include "periastron/core/frequency.hpp"
#include "periastron/theory/detail/w_model.hpp"

namespace periastron {

/// Has W, K and K_minus_1 of a frequency, like every closed-form model. K needs x < 1/6.
template <class T = double>
class Schwarzschild : public detail::WModel<Schwarzschild<T>, T> {
 public:
  T W_minus_1(const Frequency<T>& frequency) const { return -6 * frequency.x(); }
};

template <class T>
T schwarzschild_W(const Frequency<T>& frequency) {
  return Schwarzschild<T>().W(frequency);
}

template <class T>
T schwarzschild_K(const Frequency<T>& frequency) {
  return Schwarzschild<T>().K(frequency);
}

}  // namespace periastron
