// The models and Table I. An argument that does not vary is an array of one value.
#pragma once

#include <nanobind/stl/array.h>

#include <algorithm>
#include <chrono>
#include <cmath>

#include "convert.hpp"

namespace periastron::python {

template <std::size_t N>
std::array<double, N> values_at(const std::array<Reals, N>& arguments, std::size_t i) {
  std::array<double, N> values{};
  for (std::size_t k = 0; k < N; ++k) values[k] = arguments[k].data()[arguments[k].size() == 1 ? 0 : i];
  return values;
}

/// Lets Ctrl-C end a long loop that runs without the interpreter's lock.
class Interrupts {
 public:
  void check() {
    const auto now = std::chrono::steady_clock::now();
    if (now - last_ < std::chrono::milliseconds(50)) return;
    last_ = now;
    const nb::gil_scoped_acquire lock;
    if (PyErr_CheckSignals() != 0) throw nb::python_error();
  }

 private:
  std::chrono::steady_clock::time_point last_ = std::chrono::steady_clock::now();
};

/// q, the three components of each spin, e, and the three numbers of each Star. An f-mode that is not given
/// is infinite.
using Orbits = std::array<Reals, 14>;
using OrbitValues = std::array<double, 14>;

inline TiltedBinary binary_of(const OrbitValues& v) {
  const auto star = [&](std::size_t i) {
    return Star{v[i], v[i + 1], v[i + 2] == HUGE_VAL ? std::nullopt : std::optional(v[i + 2])};
  };
  return TiltedBinary::from_mass_ratio(v[0], {v[1], v[2], v[3]}, {v[4], v[5], v[6]}, star(8), star(11));
}

/// Calls `work(binary, e, begin, end)` for each stretch of the same binary and e, whose model is made only
/// once. A stretch is short enough that an interrupt is soon heard.
template <class Work>
void for_each_orbit(Model model, const Orbits& orbits, const std::string& kind, std::size_t size,
                    const Work& work) {
  const bool varies =
      std::any_of(orbits.begin(), orbits.end(), [](const Reals& values) { return values.size() != 1; });
  const EccentricityKind e_kind = eccentricity_kind_from_string(kind);
  Interrupts interrupts;
  for (std::size_t begin = 0, end = 0; begin < size; begin = end) {
    const OrbitValues v = values_at(orbits, begin);
    // `best` solves only a few eccentric orbits of a stretch, and the other models each one.
    const std::size_t longest = v[7] == 0 ? 65536 : model == Model::best ? 4096 : 32;
    const std::size_t last = std::min(size, begin + longest);
    for (end = varies ? begin + 1 : last; end < last && values_at(orbits, end) == v;) ++end;
    work(binary_of(v), Eccentricity(v[7], e_kind), begin, end);
    interrupts.check();
  }
}

/// K alone, as fast as it can be had. Returns false, unfinished, at the first point that has none.
inline bool predict_K(const std::string& name, const Reals& m_omega, const Orbits& orbits,
                      const std::string& kind, const Output& K) {
  const Model model = model_from_string(name);
  try {
    for_each_orbit(model, orbits, kind, K.size(),
                   [&](const TiltedBinary& binary, const Eccentricity& e, std::size_t i, std::size_t end) {
                     const Predictor predictor(model, binary);
                     const double* const in = m_omega.data();
                     for (double* const out = K.data(); i < end; ++i) {
                       const auto frequency = Frequency<>::from_m_omega(in[i]);
                       out[i] = e.value() == 0 ? predictor.K(frequency) : predictor.K(frequency, e);
                     }
                   });
  } catch (const DomainError&) {
    return false;
  }
  return true;
}

/// Fills in K, K_err, K - 1, W, the precession frequency and the index of the status. Returns the first
/// reason for each status.
inline std::vector<std::string> predict_all(const std::string& name, const Reals& m_omega,
                                            const Orbits& orbits, const std::string& kind,
                                            const std::array<Output, 6>& out) {
  const Model model = model_from_string(name);
  const std::vector<Frequency<>> all = frequencies_at(m_omega);
  std::vector<std::string> reasons;
  std::vector<PredictionStatus> seen = {PredictionStatus::ok};
  for_each_orbit(
      model, orbits, kind, all.size(),
      [&](const TiltedBinary& binary, const Eccentricity& e, std::size_t i, std::size_t end) {
        for (const PredictedPoint& point : predict(model, binary, {all.data() + i, all.data() + end}, e)) {
          const std::array<std::optional<double>, 6> cells = {point.K,
                                                              point.K_err,
                                                              point.K_minus_1,
                                                              point.W,
                                                              point.m_omega_precession,
                                                              static_cast<int>(point.status)};
          for (std::size_t k = 0; k < cells.size(); ++k) out[k].data()[i] = cells[k].value_or(empty_cell);
          ++i;
          if (std::count(seen.begin(), seen.end(), point.status) > 0) continue;
          seen.push_back(point.status);
          reasons.push_back(name + " at m Omega = " + csv_number(point.m_omega) + ": " +
                            to_string(point.status) + ": " + point.reason);
        }
      });
  return reasons;
}

inline nb::list table_one_rows(const Reals& at) {
  nb::list rows;
  for (const TableRow& simulation : table_one()) {
    for (const Frequency<>& frequency :
         at.size() > 0 ? frequencies_at(at)
                       : round_frequencies(simulation.m_omega_min, simulation.m_omega_max)) {
      const bool covered = simulation.covers(frequency);
      nb::dict row;
      set_binary(row, simulation.binary.value());
      row["m_omega"] = frequency.m_omega();
      row["K"] = covered ? simulation.K(frequency) : empty_cell;
      row["K_lower"] = covered ? simulation.K_lower(frequency) : empty_cell;
      row["K_upper"] = covered ? simulation.K_upper(frequency) : empty_cell;
      rows.append(row);
    }
  }
  return rows;
}

inline void bind_theory(nb::module_& m) {
  m.def("models", [] {
    nb::dict models;
    for (const Model model : all_models) models[to_string(model).c_str()] = describe(model);
    return models;
  });
  m.def("prediction_status", [](int index) { return to_string(static_cast<PredictionStatus>(index)); });
  m.def("predict_K", predict_K, WithoutGil());
  m.def("predict_all", predict_all, WithoutGil());
  m.def("table_one", table_one_rows);
  m.def("m_omega_from_hertz", [](double hertz, double solar_masses) {
    return to_frequency(Mass::from_solar_masses(solar_masses), WaveFrequency::from_hertz(hertz)).m_omega();
  });
  m.attr("solar_mass") = units::solar_mass;
}

}  // namespace periastron::python
