// The parts that the models are made of, the Kerr geodesics, and the measurement for equal masses.
#pragma once

#include <cmath>

#include "theory.hpp"

namespace periastron::python {

/// Fills each row of `out` with `cells(arguments)()`. What `cells` throws is bad input. What the function
/// that it returns throws is a point outside the domain: that row is NaN, and the first such reason is
/// returned.
template <std::size_t N, std::size_t M, class Cells>
std::vector<std::string> fill_rows(const std::array<Reals, N>& arguments, const std::array<Output, M>& out,
                                   const Cells& cells) {
  std::vector<std::string> reasons;
  Interrupts interrupts;
  for (std::size_t i = 0; i < out[0].size(); ++i) {
    const auto evaluate = cells(values_at(arguments, i));
    std::array<double, M> row{};
    try {
      row = evaluate();
    } catch (const DomainError& cause) {
      row.fill(empty_cell);
      if (reasons.empty()) reasons.emplace_back(cause.what());
    }
    for (std::size_t k = 0; k < M; ++k) out[k].data()[i] = row[k];
    if (i % 64 == 0) interrupts.check();
  }
  return reasons;
}

inline auto expansion_cells(const std::array<double, 4>& v) {
  return [f = Frequency<>::from_m_omega(v[0]),
          model = SecondOrder<>(Binary<>::from_mass_ratio(v[1], v[2], v[3]))] {
    if (f.m_omega() > model.m_omega_max() * (1 + 1e-14)) {
      throw DomainError("m Omega = " + csv_number(f.m_omega()) +
                        " is past the self-force's range, which ends at " + csv_number(model.m_omega_max()));
    }
    return std::array{model.W_SB(f),      model.W_1(f),    model.W_1_error(f), model.W_2(f),
                      model.W_2_error(f), model.W_2_pn(f), model.W_GSF(f)};
  };
}

inline auto rho_cells(const std::array<double, 1>& v) {
  return [f = Frequency<>::from_m_omega(v[0])] { return std::array{SchwarzschildW1<>()(f)}; };
}

inline auto self_force_cells(const std::array<double, 2>& v) {
  return [f = Frequency<>::from_m_omega(v[0]), model = KerrSelfForce<>(v[1])] {
    return std::array{model.W_GSF(f), model.error(f), model(f), model.last_stable_orbit_shift()};
  };
}

inline auto geodesic_cells(const std::array<double, 4>& v) {
  if (!(std::abs(v[0]) <= 1 && v[2] >= 0 && v[2] < 1 && std::abs(v[3]) <= 1))
    kerr_separatrix(v[0], v[2], v[3]);  // It names the impossible value.
  return [orbit = InclinedKerrOrbit{v[0], v[1], v[2], v[3]}] {
    const InclinedKerrFrequencies found = inclined_kerr_frequencies(orbit);
    return std::array{found.radial, found.polar, found.azimuthal, found.nodal, found.K()};
  };
}

inline auto separatrix_cells(const std::array<double, 3>& v) {
  return [p = kerr_separatrix(v[0], v[1], v[2])] { return std::array{p}; };
}

template <std::size_t M, std::size_t N, class Evaluate>
void bind_rows(nb::module_& m, const char* name, Evaluate (*cells)(const std::array<double, N>&)) {
  m.def(
      name,
      [cells](const std::array<Reals, N>& arguments, const std::array<Output, M>& out) {
        return fill_rows(arguments, out, cells);
      },
      WithoutGil());
}

inline std::vector<std::string> fill_last_stable(const std::string& name, const Orbits& orbits,
                                                 const std::array<Output, 3>& out) {
  const Model model = model_from_string(name);
  return fill_rows(orbits, out, [&](const OrbitValues& v) {
    return [&, found = last_stable_orbit(model, binary_of(v))] {
      if (!found.m_omega) throw DomainError(name + " has no last stable orbit: " + found.reason);
      return std::array{*found.m_omega, found.m_omega_err.value_or(empty_cell),
                        found.shift.value_or(empty_cell)};
    };
  });
}

inline nb::list pn_rows(double q, double chi1, double chi2) {
  const auto binary = Binary<>::from_mass_ratio(q, chi1, chi2);
  const PnSeriesCoefficients<> K = pn_coefficients_of_K(binary), W = pn_coefficients_of_W(binary);
  nb::list rows;
  for (std::size_t n = 0; n < K.plain.size(); ++n) {
    nb::dict row;
    row["power"] = static_cast<double>(n) / 2;
    row["K"] = K.plain[n];
    row["K_log"] = K.logarithm[n];
    row["W"] = W.plain[n];
    row["W_log"] = W.logarithm[n];
    rows.append(row);
  }
  return rows;
}

inline nb::tuple equal_mass_rows() {
  const EqualMassMeasurement measurement = equal_mass_measurement();
  nb::list rows;
  for (const EqualMassPoint& point : measurement.points) {
    nb::dict row;
    row["m_omega"] = point.m_omega;
    row["K_conservative"] = point.K.value;
    row["K_conservative_err"] = point.K.error;
    row["W_2"] = point.W2.value;
    row["W_2_err"] = point.W2.error;
    rows.append(row);
  }
  return nb::make_tuple(rows, measurement.K_covariance, measurement.W2_covariance);
}

inline void bind_expansion(nb::module_& m) {
  bind_rows<7>(m, "expansion", expansion_cells);
  bind_rows<1>(m, "rho", rho_cells);
  bind_rows<4>(m, "kerr_self_force", self_force_cells);
  bind_rows<5>(m, "kerr_frequencies", geodesic_cells);
  bind_rows<1>(m, "kerr_separatrix", separatrix_cells);
  m.def("last_stable_orbit", fill_last_stable, WithoutGil());
  m.def("pn_coefficients", pn_rows);
  m.def("equal_masses", equal_mass_rows);
}

}  // namespace periastron::python
