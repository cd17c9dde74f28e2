// A number with its uncertainty.
#pragma once

namespace periastron {

struct Estimate {
  double value = 0;
  double error = 0;  ///< One standard deviation.
};

}  // namespace periastron
