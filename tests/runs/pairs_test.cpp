// Eight SpEC runs of one binary, each read from its horizons and from its waveform.
#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <string>
#include <vector>

#include "periastron/io/read_run.hpp"
#include "periastron/measure/measure.hpp"
#include "support/catch.hpp"
#include "support/reference_table.hpp"

namespace pairs_test {

using namespace periastron;

constexpr std::array<double, 4> frequencies = {0.016, 0.021, 0.026, 0.031};

/// One run at one frequency.
struct Pair {
  support::ReferenceRow reference;
  double m_omega;
  MeasuredPoint orbit, waveform, both;
};

std::vector<Pair> measure_pairs() {
  MeasureOptions options;
  for (const double m_omega : frequencies) options.at.push_back(Frequency<>::from_m_omega(m_omega));
  const auto rows = support::reference_table("../../../shared/reference/pairs.csv");
  std::vector<Pair> result;
  for (std::size_t first = 0; first < rows.size(); first += frequencies.size()) {
    const auto folder = support::real_run("../pairs/" + rows[first].cells.at("run"));
    const Measurement both = measure(read_run(folder), options);
    const Measurement waveform = measure(read_run(folder / "Strain_N2.h5"), options);
    ReadOptions horizons;
    horizons.source = Source::orbit;
    const Measurement orbit = measure(read_run(folder, horizons), options);
    for (std::size_t i = 0; i < frequencies.size(); ++i) {
      const support::ReferenceRow& row = rows.at(first + i);
      result.push_back(
          {row, row.get("m_omega"), orbit.points.at(i), waveform.points.at(i), both.points.at(i)});
    }
  }
  return result;
}

const std::vector<Pair>& pairs() {
  static const std::vector<Pair> measured = measure_pairs();
  REQUIRE(measured.size() == 32);
  return measured;
}

TEST_CASE("Each compressed waveform gives the reference K", "[runs]") {
  for (const Pair& pair : pairs()) {
    CAPTURE(pair.reference.cells.at("run"), pair.m_omega);
    const Estimate K = pair.waveform.K.value();
    CHECK_THAT(K.value, WithinAbs(pair.reference.get("K_waveform"),
                                  2 * std::hypot(K.error, pair.reference.get("K_waveform_err"))));
  }
}

TEST_CASE("The model gives the ratio of a wave's e to its orbit's", "[runs]") {
  // The two e are of one orbit if they have one correction, which goes as e^2. So this holds their ratio to
  // 0.5%.
  for (const Pair& pair : pairs()) {
    if (pair.m_omega > 0.026) continue;
    CAPTURE(pair.reference.cells.at("run"), pair.m_omega);
    CHECK_THAT(std::sqrt(pair.waveform.eccentricity_correction.value().value /
                         pair.orbit.eccentricity_correction.value().value),
               WithinAbs(1, 0.005));
  }
}

TEST_CASE("The waveforms give one K_conservative at every eccentricity", "[runs][many]") {
  std::vector<double> values;
  for (const Pair& pair : pairs()) {
    const Estimate K = pair.waveform.K_conservative.value();
    if (pair.m_omega == 0.016) values.push_back(K.value);
    if (pair.m_omega == 0.021 && pair.orbit.e.value() <= 0.03) CHECK(K.error <= 1e-4);
  }
  const auto [least, most] = std::minmax_element(values.begin(), values.end());
  CHECK(*most - *least < 1e-4);
}

TEST_CASE("The horizons' error covers the waveform, and both together are sharper than either",
          "[runs][many]") {
  for (const Pair& pair : pairs()) {
    CAPTURE(pair.reference.cells.at("run"), pair.m_omega);
    const Estimate orbit = pair.orbit.K_conservative.value();
    const Estimate waveform = pair.waveform.K_conservative.value();
    const Estimate both = pair.both.K_conservative.value();
    CHECK_THAT(orbit.value, WithinAbs(waveform.value, 2 * orbit.error));
    if (pair.m_omega == 0.021) CHECK(orbit.error < 1e-3);
    CHECK(pair.both.K.value().value == pair.orbit.K.value().value);
    CHECK(both.error < std::min(orbit.error, waveform.error));
    CHECK((orbit.value < both.value && both.value < waveform.value));
  }
}

}  // namespace pairs_test
