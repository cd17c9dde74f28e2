// The carriers of the lines that tilted spins put into Omega(t). They need only the plane's motion and the
// mass ratio, so a run without its spins in time is fitted as well as one with them.
//
// Near 2 Omega. The spin-spin coupling gives a line at twice the angle from the spin in the plane to the
// separation. The axis moves at right angles to nearly the same sum of spins, so its motion gives the main
// carrier. Each spin by itself, and their product, add weaker lines, which show in the coordinates even where
// the two spins cancel.
//
// Near Omega. An offset of the coordinates that is fixed in space gives a line along the separation's own
// components, and the moving plane modulates those. In a lone (2,2) mode, each spin gives a line there too.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <cstddef>
#include <optional>
#include <vector>

#include "periastron/measure/detail/precession/plane.hpp"

namespace periastron::detail::precession {

using Complex = std::complex<double>;

/// exp(i beta) at each sample, where beta is the azimuth of the spin of a body with this share of the mass.
/// It gains (1 - X)(3 + X) x/2 in a radian of the orbit: the leading term of Precession.
inline std::vector<Complex> spin_direction(const std::vector<PlaneSample>& plane, double X) {
  std::vector<Complex> directions = {1};
  double beta = 0;
  for (std::size_t i = 1; i < plane.size(); ++i) {
    beta +=
        (1 - X) * (3 + X) / 4 * (x_of(plane[i - 1]) + x_of(plane[i])) * (plane[i].phase - plane[i - 1].phase);
    directions.push_back(std::polar(1.0, beta));
  }
  return directions;
}

/// The line conj(shape) exp(i multiple phi), where `shape(i)` belongs to sample i of the plane.
template <class Shape>
SpinLine spin_line(const Inspiral& inspiral, int multiple, int terms, const Shape& shape) {
  SpinLine line{at_nodes(inspiral, [&](std::size_t i) { return std::conj(Complex(shape(i))); }), multiple,
                terms};
  for (std::size_t i = 0; i < line.carrier.size(); ++i)
    line.carrier[i] *= std::polar(1.0, multiple * inspiral.phase[i]);
  return line;
}

/// The lines of an offset along each of three fixed directions: the two senses of turning about the mean
/// axis, and that axis itself.
inline void add_offset_lines(SpinImprint& imprint, const Inspiral& inspiral) {
  Vector3 sum{};
  for (const PlaneSample& sample : inspiral.plane) sum = added(sum, 1, sample.axis);
  MovingFrame fixed, moving;
  fixed.follow(direction_of(sum));
  std::vector<std::array<Complex, 3>> shapes;
  for (const PlaneSample& sample : inspiral.plane) {
    moving.follow(sample.axis);
    const auto seen = [&](const Vector3& v) { return in_plane(moving.components(v)); };
    const Complex y = Complex(0, 1) * seen(fixed.y());
    shapes.push_back({seen(fixed.x) - y, seen(fixed.z), seen(fixed.x) + y});
  }
  const double orbits = (inspiral.plane.back().phase - inspiral.plane.front().phase) / two_pi;
  const int more = static_cast<int>(std::min(orbits / rule::orbits_for_an_offset_term, 6.0));
  for (std::size_t k = 0; k < rule::offset_terms.size(); ++k) {
    double power = 0;
    for (const auto& shape : shapes) power += std::norm(shape[k]) / static_cast<double>(shapes.size());
    if (std::sqrt(power) < rule::least_offset_share) continue;
    imprint.lines.push_back(
        spin_line(inspiral, 1, rule::offset_terms[k] + more, [&](std::size_t i) { return shapes[i][k]; }));
    imprint.lines.back().share = std::min(1.0, std::sqrt(power));
  }
}

/// `is_lone` is for a (2,2) mode without the conjugate of (2,-2).
inline SpinImprint spin_imprint(const Inspiral& inspiral, std::optional<double> mass_ratio, bool is_lone) {
  const std::vector<PlaneSample>& plane = inspiral.plane;
  SpinImprint imprint;
  const auto add_product = [&](int terms, const auto& a, const auto& b) {
    imprint.lines.push_back(spin_line(
        inspiral, 2, terms, [&](std::size_t i) { return x_of(plane[i]) * x_of(plane[i]) * a(i) * b(i); }));
  };
  const auto has_frequency = [](const PlaneSample& sample) { return sample.precession.has_value(); };
  const bool moves =
      2 * static_cast<std::size_t>(std::count_if(plane.begin(), plane.end(), has_frequency)) > plane.size();
  if (moves) {
    const auto both = [&](std::size_t i) { return spin_by_motion(plane[i]); };
    add_product(rule::main_line_terms, both, both);
    imprint.spin_spin_term =
        at_nodes(inspiral, [&](std::size_t i) { return std::norm(x_of(plane[i]) * both(i)); });
    add_offset_lines(imprint, inspiral);
  }

  // Without q, the spins are taken to turn as for equal masses, which is midway between the two of any
  // binary.
  const double q = mass_ratio.value_or(1), X = std::max(q, 1.0) / (1 + q);
  const std::vector<Complex> first = spin_direction(plane, X), second = spin_direction(plane, 1 - X);
  const auto heavy = [&](std::size_t i) { return first[i]; };
  const auto light = [&](std::size_t i) { return second[i]; };
  const bool are_apart = 2 * X - 1 > rule::least_mass_difference;
  add_product(moves && mass_ratio ? rule::heavy_line_terms : rule::sole_line_terms, heavy, heavy);
  if (are_apart) {
    add_product(rule::weak_line_terms, heavy, light);
    add_product(rule::weak_line_terms, light, light);
  }
  if (is_lone) {
    imprint.lines.push_back(spin_line(inspiral, 1, rule::offset_terms[0], [](std::size_t) { return 1.0; }));
    imprint.lines.push_back(spin_line(inspiral, 1, rule::asymmetry_terms,
                                      [&](std::size_t i) { return x_of(plane[i]) * heavy(i); }));
  }
  return imprint;
}

}  // namespace periastron::detail::precession
