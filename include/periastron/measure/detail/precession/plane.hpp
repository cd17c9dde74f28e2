// An axis at each node -> the orbit-averaged plane, its precession frequency, and the spins in its frame.
//
// With ' for the derivative by the orbital phase, and l for the axis, write l' in the moving frame as
// w exp(i beta). Then the axis follows a cone, at the rate
//
//   Omega_prec/Omega_phi = sqrt(w^2 + beta'^2),    beta' = l . (l' x l'')/w^2
//
// That needs neither the total angular momentum nor the spins. In Kerr it is 1 - Omega_theta/Omega_phi.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "periastron/measure/detail/precession/averaging.hpp"
#include "periastron/measure/detail/precession/interpolate.hpp"
#include "periastron/measure/detail/signal/constants.hpp"
#include "periastron/measure/inspiral.hpp"

namespace periastron::detail::precession {

/// An axis that is found from n derivatives in time leans away from that of the positions. Each derivative
/// multiplies a part of the tilt that turns at the rate delta by 1 + delta/(2 Omega). So, to second order,
///
///   l = l_read - (n/2) l_read x l_read' - n (n + 1)/8 l_read''
///
/// The phase about the leaning axis runs fast by the share `rate` w^2. All are derived for a circular orbit.
struct Lean {
  double derivatives;
  double rate;
  /// The tail and the corrections to the quadrupole change a wave's lean by a share of about x.
  bool is_leading_order;
};
inline constexpr Lean lean_of_orbit = {1, 0.25, false};  // Of r x v.
inline constexpr Lean lean_of_strain = {2, 1, true};
inline constexpr Lean lean_of_psi4 = {4, 2, true};

inline double x_of(const PlaneSample& sample) { return std::cbrt(sample.m_omega * sample.m_omega); }

inline Vector3 vector_in(const Matrix& values, Index row, Index column) {
  return {values(row, column), values(row, column + 1), values(row, column + 2)};
}

/// The axis of the positions, and its first two derivatives.
struct AxisMotion {
  Vector3 axis, rate, acceleration;

  /// From OrbitAverage::at.
  AxisMotion(const Matrix& average, const Lean& lean) {
    const auto l = [&](Index k) { return vector_in(average, k, NodeValues::axis); };
    const double first = -lean.derivatives / 2, second = -lean.derivatives * (lean.derivatives + 1) / 8;
    axis = added(added(l(0), second, l(2)), first, cross(l(0), l(1)));
    rate = added(added(l(1), second, l(3)), first, cross(l(0), l(2)));
    acceleration = added(added(l(2), second, l(4)), first, added(cross(l(1), l(2)), 1, cross(l(0), l(3))));
    const double size = length(axis);
    axis = direction_of(axis);
    rate = scaled(added(rate, -dot(rate, axis), axis), 1 / size);
    acceleration = scaled(acceleration, 1 / size);
  }

  double precession() const {
    return std::hypot(length(rate), dot(axis, cross(rate, acceleration)) / dot(rate, rate));
  }
};

/// How many nodes come before the plunge.
inline std::size_t nodes_before_plunge(const Inspiral& inspiral) {
  const std::vector<double>& t = inspiral.frequency.t;
  const auto count =
      std::lower_bound(t.begin(), t.end(), inspiral.plunge_time.value_or(HUGE_VAL)) - t.begin();
  return count < nodes_per_orbit ? t.size() : static_cast<std::size_t>(count);
}

/// Adds the change with the window to each error: the largest within an orbit, since it passes through zero.
/// Where the axis all but stops, the frequency has a peak that the samples do not resolve, and their
/// curvature is added too.
inline void settle_errors(std::vector<PlaneSample>& plane, const std::vector<double>& changes,
                          const Lean& lean) {
  std::vector<double> values(plane.size());
  std::transform(plane.begin(), plane.end(), values.begin(),
                 [](const PlaneSample& s) { return s.precession.value_or(Estimate{}).value; });
  for (std::size_t i = 0; i < plane.size(); ++i) {
    std::optional<Estimate>& precession = plane[i].precession;
    if (!precession) continue;
    const IndexRange near = stencil_around(i, 5, {0, plane.size()});
    const double change = *std::max_element(changes.data() + near.begin, changes.data() + near.end);
    const double bend = i == 0 || i + 1 == plane.size() ? 0 : (values[i - 1] + values[i + 1]) / 2 - values[i];
    const double least =
        lean.is_leading_order ? rule::least_wave_precession_error : rule::least_precession_error;
    precession->error = std::hypot(std::hypot(change, bend), precession->error, least * precession->value);
    if (!(precession->error < rule::largest_precession_error * precession->value)) precession.reset();
  }
}

/// Sixteen of the nodes in each orbit, up to the plunge.
inline NodeValues node_values(const Inspiral& inspiral, const std::vector<Vector3>& axes,
                              const SpinSeries* spins) {
  const std::vector<double>& t = inspiral.frequency.t;
  NodeValues nodes;
  std::vector<std::size_t> used;
  for (std::size_t i = 0, size = nodes_before_plunge(inspiral); i < size; ++i) {
    if (i > 0 && i + 1 < size && inspiral.phase[i] - nodes.phase.back() < 1.5 * node_spacing) continue;
    used.push_back(i);
    nodes.phase.push_back(inspiral.phase[i]);
  }
  nodes.values = Matrix::Zero(static_cast<Index>(used.size()),
                              spins != nullptr ? NodeValues::spin2 + 3 : NodeValues::spin1);
  for (Index row = 0; row < nodes.values.rows(); ++row) {
    const std::size_t i = used.begin()[row];
    const auto set = [&](Index column, const Vector3& v) {
      for (const double component : v) nodes.values(row, column++) = component;
    };
    nodes.values(row, NodeValues::time) = t[i] - t[0];
    nodes.values(row, NodeValues::pace) = 1 / inspiral.frequency.omega[i];
    if (!axes.empty()) set(NodeValues::axis, axes[i]);
    if (spins == nullptr) continue;
    set(NodeValues::spin1, vector_at(spins->t, spins->chi1, t[i] * inspiral.total_mass));
    set(NodeValues::spin2, vector_at(spins->t, spins->chi2, t[i] * inspiral.total_mass));
  }
  return nodes;
}

/// `axes` has one for each node, or is empty if the run does not show them. `spins` are in the frame of the
/// axes and on the run's clock, and may be null.
inline std::vector<PlaneSample> follow_plane(const Inspiral& inspiral, const std::vector<Vector3>& axes,
                                             const Lean& lean, const SpinSeries* spins) {
  const std::vector<double>& t = inspiral.frequency.t;
  const std::size_t size = nodes_before_plunge(inspiral);
  const NodeValues nodes = node_values(inspiral, axes, spins);
  OrbitAverage usual(nodes, nodes.values.cols(), rule::window_orbits);
  OrbitAverage wide(nodes, NodeValues::spin1, rule::wider_window_orbits);

  std::vector<PlaneSample> plane;
  std::vector<double> changes;
  MovingFrame frame;
  const double step = rule::sample_orbits * two_pi;
  for (std::size_t i = 0; i < size; ++i) {
    const double phase = inspiral.phase[i];
    if (i > 0 && i + 1 < size &&
        (phase - plane.back().phase < step || inspiral.phase[size - 1] - phase < step / 2))
      continue;
    const Matrix average = usual.at(phase);
    PlaneSample& sample = plane.emplace_back(PlaneSample{t[i], phase, 1 / average(1, NodeValues::time)});
    // Where a gap leaves the polynomial without support, the node's own frequency serves.
    if (!(std::abs(std::log(sample.m_omega / inspiral.frequency.omega[i])) < 2))
      sample.m_omega = inspiral.frequency.omega[i];
    double& change = changes.emplace_back(0);
    if (axes.empty()) continue;
    const AxisMotion motion(average, lean);
    frame.follow(sample.axis = motion.axis);
    sample.turning = in_plane(frame.components(motion.rate));
    const auto spin = [&](Index column) { return frame.components(vector_in(average, 0, column)); };
    if (spins != nullptr) sample.spins = SpinVectors{spin(NodeValues::spin1), spin(NodeValues::spin2)};
    if (!(std::abs(sample.turning) > rule::least_turning)) continue;
    const Lean other{lean.derivatives * (lean.is_leading_order ? 1 + x_of(sample) : 1), 0, false};
    sample.precession = Estimate{motion.precession(),
                                 std::abs(AxisMotion(average, other).precession() - motion.precession())};
    change = std::abs(AxisMotion(wide.at(phase), lean).precession() - sample.precession->value);
  }
  settle_errors(plane, changes, lean);
  return plane;
}

/// `quantity(i)` of the plane's samples, at each of the inspiral's nodes.
template <class Quantity>
auto at_nodes(const Inspiral& inspiral, const Quantity& quantity) {
  using Value = decltype(quantity(std::size_t{}));
  std::vector<double> phases;
  std::vector<Value> samples, values;
  for (const PlaneSample& sample : inspiral.plane) {
    samples.push_back(quantity(phases.size()));
    phases.push_back(sample.phase);
  }
  for (const double phase : inspiral.phase) {
    Value& sum = values.emplace_back();
    interpolate(phases, phase, [&](std::size_t j, double weight) { sum += weight * samples[j]; });
  }
  return values;
}

/// Makes the inspiral's phase and frequency those in the plane of the positions.
inline void take_off_lean(Inspiral& inspiral, const Lean& lean) {
  const std::vector<double> excess =
      at_nodes(inspiral, [&](std::size_t i) { return lean.rate * std::norm(inspiral.plane[i].turning); });
  double gained = 0, before = inspiral.phase.front();
  auto sample = inspiral.plane.begin();
  for (std::size_t i = 0; i < excess.size(); ++i) {
    gained += excess[i] * (inspiral.phase[i] - std::exchange(before, inspiral.phase[i]));
    inspiral.phase[i] -= gained;
    inspiral.frequency.omega[i] /= 1 + excess[i];
    if (sample == inspiral.plane.end() || sample->t != inspiral.frequency.t[i]) continue;
    sample->phase = inspiral.phase[i];
    sample->m_omega /= 1 + excess[i];
    if (sample->precession) sample->precession->value *= 1 + excess[i];
    ++sample;
  }
  for (RadialCycle& cycle : inspiral.cycles)
    cycle.K /=
        1 + lean.rate * std::norm(between(inspiral.plane, (cycle.start + cycle.end) / 2).before.turning);
}

}  // namespace periastron::detail::precession
