#pragma once

#include "periastron/core/detail/config.hpp"
#include "periastron/theory/best.hpp"
#include "periastron/theory/detail/best_model.hpp"

namespace periastron {

PERIASTRON_INLINE Best::Best(const Binary<>& binary) : Best(TiltedBinary(binary)) {}

PERIASTRON_INLINE Best::Best(const TiltedBinary& binary)
    : model_(std::make_shared<detail::BestModel>(binary)) {}

PERIASTRON_INLINE double Best::W(const Frequency<>& frequency) const {
  return 1 + model_->W_minus_1(frequency);
}

PERIASTRON_INLINE double Best::K(const Frequency<>& frequency) const { return 1 + K_minus_1(frequency); }

PERIASTRON_INLINE double Best::K_minus_1(const Frequency<>& frequency) const {
  return model_->K_minus_1(frequency);
}

PERIASTRON_INLINE Prediction Best::predict(const Frequency<>& frequency) const {
  return model_->predict(frequency).prediction;
}

PERIASTRON_INLINE double Best::K(const Frequency<>& frequency, const Eccentricity& e) const {
  return 1 + K_minus_1(frequency, e);
}

PERIASTRON_INLINE double Best::K_minus_1(const Frequency<>& frequency, const Eccentricity& e) const {
  return model_->K_minus_1(frequency, model_->effect_of(e, frequency, false));
}

PERIASTRON_INLINE Prediction Best::predict(const Frequency<>& frequency, const Eccentricity& e) const {
  return model_->predict(frequency, model_->effect_of(e, frequency, true)).prediction;
}

PERIASTRON_INLINE Prediction best(const TiltedBinary& binary, const Frequency<>& frequency,
                                  const Eccentricity& e) {
  return Best(binary).predict(frequency, e);
}

PERIASTRON_INLINE Prediction best(const Binary<>& binary, const Frequency<>& frequency) {
  return Best(binary).predict(frequency);
}

}  // namespace periastron
