// The result of measuring a run, whatever the method: the rows of the measurement CSV.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "periastron/core/binary.hpp"
#include "periastron/core/estimate.hpp"
#include "periastron/measure/status.hpp"

namespace periastron {

enum class Method {
  inspiral,  ///< One fit to the whole inspiral.
  window,    ///< The paper's refined procedure, from fits in short windows.
};

/// K at one frequency. Every optional is empty unless `status` is ok.
struct MeasuredPoint {
  double m_omega = 0;
  Status status = Status::outside_range;
  /// Omega_phi/Omega_r of the inspiral as it is, eccentric and radiating.
  std::optional<Estimate> K;
  /// Half the amplitude of the first harmonic of ln Omega.
  std::optional<double> e;

  // These three need the binary. K_conservative = K - eccentricity_correction - radiation_correction.
  std::optional<Estimate> eccentricity_correction;
  std::optional<Estimate> radiation_correction;
  /// K of a circular orbit without radiation reaction, which is what the models predict.
  std::optional<Estimate> K_conservative;
};

struct Measurement {
  std::string run;
  Method method = Method::inspiral;
  /// ok if some point has a K. Otherwise `reason` gives the cause, in a sentence.
  Status status = Status::no_convergence;
  std::string reason;
  std::optional<Binary<>> binary;
  /// One for each frequency asked for, in that order. A failed run with none asked for has none.
  std::vector<MeasuredPoint> points;
  /// Every automatic choice, assumption and repair, one sentence each.
  std::vector<std::string> notes;
};

}  // namespace periastron
