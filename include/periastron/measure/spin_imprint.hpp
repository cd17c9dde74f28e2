/// @file
/// What spins within the orbital plane do to Omega(t), as far as the whole-inspiral fit needs to know it. It
/// takes the shapes from here, and finds their sizes in the data.
#pragma once

#include <complex>
#include <vector>

namespace periastron {

/// An oscillation of ln Omega whose phase is known, and whose amplitude is known up to a slow factor.
struct SpinLine {
  /// At the inspiral's times, in any normalisation.
  std::vector<std::complex<double>> carrier;
  /// The multiple of the orbital frequency that it lies near: 1 or 2.
  int multiple = 2;
  /// The length of the series for that factor.
  int terms = 1;
  /// How large it may be, as a share of all the lines at its multiple.
  double share = 1;
};

/// Empty unless the run precesses. Each series has a value for each of the inspiral's times.
struct SpinImprint {
  /// At most four of each multiple. They take the place of the gauge oscillation at that multiple, and the
  /// first of them is the one that the radial motion modulates.
  std::vector<SpinLine> lines = {};
  /// (x a)^2, where a is the size of (m1 chi1 + m2 chi2)/m in the plane. As two spins turn about each other,
  /// 1/K^2 and ln Omega_phi swing about as much as this does. It only widens the priors, and may be empty.
  std::vector<double> spin_spin_term = {};
};

}  // namespace periastron
