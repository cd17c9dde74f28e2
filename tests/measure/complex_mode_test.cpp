// The fit to the complex mode, and what a wave's sidebands say of it.
#include <algorithm>
#include <cmath>
#include <complex>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <variant>
#include <vector>

#include "periastron/measure/eccentricity.hpp"
#include "support/catch.hpp"
#include "support/faint_waves.hpp"

namespace complex_mode_test {

using namespace periastron;
using support::usual_wave;

Frequency<> at(double m_omega) { return Frequency<>::from_m_omega(m_omega); }

/// Of the Hamiltonian that the waves are simulated with.
double true_K(double m_omega) { return Eob(Binary<>::from_mass_ratio(1)).K(at(m_omega)); }

Analysis analysed(const Run& run, const std::vector<double>& m_omegas = {0.021}, bool use_amplitude = true) {
  MeasureOptions options;
  for (const double m_omega : m_omegas) options.at.push_back(at(m_omega));
  options.fit.use_amplitude = use_amplitude;
  return analyse(run, options);
}

MeasuredPoint point_of(const Run& run, bool use_amplitude = true) {
  return analysed(run, {0.021}, use_amplitude).measurement.points.at(0);
}

double pull(const MeasuredPoint& point) {
  const Estimate K = point.K_conservative.value();
  return std::abs(K.value - true_K(point.m_omega)) / K.error;
}

Run read_as(double e, WaveKind kind, double radius) {
  SimulationOptions options = usual_wave(e);
  options.waveform = kind;
  options.extraction_radius = radius;
  return simulate(options);
}

const Run& faint() {
  static const Run run = simulate(usual_wave(2e-4));
  return run;
}

const Run& loud() {
  static const Run run = simulate(usual_wave(0.05));
  return run;
}

TEST_CASE("A wandering offset costs the complex mode little, and K and e keep their meanings", "[measure]") {
  const Run rough = support::roughened(faint(), {3e-7, 1e-4, 400});
  const Analysis analysis = analysed(rough);
  const MeasuredPoint clean = point_of(faint(), false), &mode = analysis.measurement.points.at(0);
  CHECK(analysis.fit.value().is_of_complex_mode);
  CHECK(analysis.measurement.warnings.empty());
  CHECK(mode.K.value().error < point_of(rough, false).K.value().error / 5);
  CHECK_THAT(mode.K.value().value, WithinAbs(clean.K.value().value, 3 * mode.K.value().error));
  CHECK_THAT(mode.e.value(), WithinRel(clean.e.value(), 0.003));
}

TEST_CASE("Noise beside the lower sideband is not taken in", "[measure]") {
  support::Draws draw(5);
  support::Wave noise(faint().modes.value().t.size());
  for (std::complex<double>& value : noise) value = draw.gaussian();
  // From m Omega = 0.014 to 0.026 the lower sideband runs from 0.017 to 0.033, and the upper from 0.039 on.
  noise = support::filtered(noise, 4,
                            [](double omega) { return std::exp(-std::pow((omega - 0.02) / 0.011, 4)); });
  support::Wave h = support::roughened(faint(), {1e-7}).modes.value().mode(2);
  for (std::size_t i = 0; i < h.size(); ++i) h[i] += 1e-5 * std::abs(h[0]) * noise[i];
  const Run run = support::with_mode(faint(), h);
  const Estimate mode = point_of(run).K.value();
  CHECK(mode.error < point_of(run, false).K.value().error / 2);
  CHECK_THAT(mode.value, WithinAbs(point_of(faint()).K.value().value, 3 * mode.error));
}

TEST_CASE("An offset a hundred times the oscillation, with its drift and memory, costs nothing",
          "[measure]") {
  // One run's error is itself uncertain, so four are summed.
  double errors_without = 0, errors_with = 0;
  support::Roughness rough{1e-6};
  for (rough.seed = 1; rough.seed <= 4; ++rough.seed) {
    rough.offset = 0;
    const Estimate without = point_of(support::roughened(faint(), rough)).K.value();
    rough.offset = 0.03;
    const Estimate with = point_of(support::roughened(faint(), rough)).K.value();
    CHECK_THAT(with.value, WithinAbs(without.value, with.error));
    errors_without += without.error;
    errors_with += with.error;
  }
  CHECK(errors_with < 1.5 * errors_without);
}

TEST_CASE("An amplitude without true sidebands is not used", "[measure]") {
  const Run rough = support::roughened(simulate(usual_wave(0.01)), {1e-5});
  const auto& [t, phase] = std::get<PhaseSeries>(rough.motion);
  const std::vector<double> clean = std::get<PhaseSeries>(simulate(usual_wave(0.01)).motion).phase;
  for (const double power : {0.0, 2.0 / 3}) {
    support::Wave h(t.size());
    for (std::size_t i = 0; i < h.size(); ++i) {
      const std::size_t j = std::min(std::max<std::size_t>(i, 1), h.size() - 2);
      h[i] = std::polar(std::pow(std::abs(clean[j + 1] - clean[j - 1]), power), 2 * phase[i]);
    }
    const Run run = support::with_mode(rough, h);
    const Analysis analysis = analysed(run);
    CHECK((!analysis.fit.value().is_of_complex_mode && analysis.measurement.warnings.empty()));
    CHECK(analysis.measurement.points.at(0).K.value().value == point_of(run, false).K.value().value);
  }
}

TEST_CASE("A gap in a wave is not bridged by the fit to its mode", "[measure]") {
  Run run = support::roughened(faint(), {3e-7, 1e-4, 400});
  support::Wave h = run.modes.value().mode(2);
  h.erase(h.begin() + 500, h.begin() + 560);
  run.modes->t.erase(run.modes->t.begin() + 500, run.modes->t.begin() + 560);
  const Analysis analysis = analysed(support::with_mode(run, h));
  CHECK(analysis.fit.value().is_of_complex_mode);
  CHECK(pull(analysis.measurement.points.at(0)) < 3);
}

/// A wave with Schwarzschild's K, whose oscillation makes a random walk.
Run kicked_wave(std::uint64_t seed) {
  support::Draws draw(seed);
  Run run;
  run.from_waveform = true;
  run.modes = WaveModes{};
  support::Wave h;
  std::complex<double> size = 1e-3;
  double phi = 0, l = 0;
  for (int i = 0; i < 3500; ++i) {
    const double growth = std::pow(1 - i / 5000.0, -0.375), omega = 0.012 * growth;
    size += 1e-6 * draw.gaussian();
    const std::complex<double> turn = size * std::polar(1.0, -l) / growth;
    run.modes->t.push_back(6.0 * i);
    h.push_back(std::polar(std::cbrt(growth * growth), -2 * phi) * (1.0 + turn - 0.45 * std::conj(turn)));
    phi += 6 * omega;
    l += 6 * omega * std::sqrt(1 - 6 * std::cbrt(omega * omega));
  }
  return support::roughened(support::with_mode(run, h), {1e-7, 1e-4, 300});
}

TEST_CASE("The fit to the complex mode finds kicks, and they enter its error", "[measure]") {
  double chi_squared = 0;
  for (std::uint64_t seed = 1; seed <= 6; ++seed) {
    const InspiralFit fit = fit_inspiral(find_inspiral(kicked_wave(seed)));
    CHECK((fit.is_of_complex_mode && fit.diagnostics.find(Code::kicked_oscillation) != nullptr));
    for (const double m_omega : {0.013, 0.015, 0.017}) {
      const Estimate K = fit.curve.value().K(at(m_omega));
      chi_squared += std::pow((K.value - 1 / std::sqrt(1 - 6 * at(m_omega).x())) / K.error, 2);
    }
  }
  CHECK(chi_squared < 42);  // Of 18 values, chance gives more once in a thousand times.
}

TEST_CASE("The sidebands that are read are those that a wave was built from", "[measure]") {
  // No orbit is behind this wave, and nothing of the library's model.
  const std::complex<double> U = std::polar(2.5e-3, 0.7), L = -std::polar(1e-3, -0.5);
  PhaseSeries series;
  support::Wave h;
  double phi = 0, l = 0;
  for (double t = 0; t < 9000; t += 4) {
    const double growth = std::pow(1 - t / 12000, -0.375), omega = 0.013 * growth;
    series.t.push_back(t);
    h.push_back(std::polar(std::cbrt(growth * growth), -2 * phi) *
                (1.0 + (U * std::polar(1.0, -l) + L * std::polar(1.0, l)) / growth));
    phi += 4 * omega;
    l += 4 * omega * std::sqrt(1 - 6 * std::cbrt(omega * omega));
  }
  Run run;
  run.from_waveform = true;
  run.modes = WaveModes{series.t};
  const InspiralFit fit = fit_inspiral(find_inspiral(support::with_mode(run, h)));
  REQUIRE(fit.sidebands.size() > 4);
  for (const SidebandSample& found : fit.sidebands) {
    CHECK_THAT(found.ln_ratio, WithinAbs(std::log(2.5), 0.01));
    CHECK_THAT(found.angle, WithinAbs(0.2, 0.01));
  }
}

TEST_CASE("A wave that contradicts its name is measured as what it is", "[measure]") {
  const Run news = support::derivative_of(loud());
  Run psi4 = support::derivative_of(news), strain = loud();
  strain.wave_kind = WaveKind::psi4;
  for (const auto& [run, derivatives] : {std::pair(news, 1), {psi4, 2}, {strain, 0}}) {
    const Measurement result = analysed(run).measurement;
    REQUIRE(result.diagnostics.find(Code::wave_is_other_kind) != nullptr);
    CHECK(result.diagnostics.find(Code::wave_is_other_kind)->number("derivatives") == derivatives);
    CHECK(result.warnings.size() == 1);
    CHECK(result.wave_kind == (derivatives == 0 ? WaveKind::strain : WaveKind::psi4));
    CHECK(pull(result.points.at(0)) < 2);
  }
  CHECK(pull(point_of(news, false)) > 4);
  CHECK(measure_eccentricity(news).diagnostics.find(Code::wave_is_other_kind) != nullptr);
}

TEST_CASE("A radius is estimated where it is unknown, and corrected where it is wrong", "[measure]") {
  for (const WaveKind kind : {WaveKind::strain, WaveKind::psi4}) {
    Run run = read_as(0.02, kind, 150);
    CHECK(analysed(run).measurement.warnings.empty());
    run.extraction_radius.reset();
    run.is_at_finite_radius = true;
    const Analysis unknown = analysed(run);
    CHECK(unknown.measurement.warnings.empty());
    CHECK_THAT(1 / unknown.reading.radius.value(),
               WithinAbs(1 / 150.0, 2 * unknown.reading.inverse_radius_err.value()));
    CHECK(unknown.measurement.points.at(0).K_conservative.value().error < 3e-4);
    CHECK(pull(unknown.measurement.points.at(0)) < 2);
    for (const double stated : {60.0, 400.0, HUGE_VAL}) {
      run.extraction_radius = stated;
      const Measurement wrong = analysed(run).measurement;
      CHECK((wrong.diagnostics.find(Code::wave_at_other_radius) != nullptr && wrong.warnings.size() == 1));
      CHECK(pull(wrong.points.at(0)) < 2);
    }
  }
}

TEST_CASE("A filtered strain is read from where the filter left it alone", "[measure]") {
  const Run run = support::high_passed(simulate(usual_wave(0.1)), 0.021);
  const Measurement result = analysed(run, {0.016, 0.021}).measurement;
  REQUIRE(result.diagnostics.find(Code::wave_filtered) != nullptr);
  CHECK_THAT(result.diagnostics.find(Code::wave_filtered)->number("cutoff").value(), WithinRel(0.021, 0.05));
  CHECK(result.points.at(0).status == Status::outside_range);
  CHECK(pull(result.points.at(1)) < 2);
  CHECK(pull(analysed(run, {0.016}, false).measurement.points.at(0)) > 4);
}

TEST_CASE("The ringing of a filter is not taken for an oscillation", "[measure]") {
  for (const std::uint64_t seed : {30076U, 30167U}) {
    support::FaintWave wave = support::faint_wave(seed);
    wave.study.options.eccentricity = 0;
    CHECK(measure(wave.run()).status != Status::ok);
  }
}

TEST_CASE("e_gw holds the radial oscillation alone, and measure gives it too", "[measure]") {
  const Run clean = simulate(usual_wave(0.01));
  support::Wave h = clean.modes.value().mode(2);
  const double first = std::abs(h[0]);
  for (std::complex<double>& value : h) value += 0.01 * first + 0.003 * value * std::conj(value) / first;
  EccentricityOptions options;
  options.at = at(0.022);
  const double expected = 4 * measure_eccentricity(clean, options).e.value().value / 3;
  const Run run = support::with_mode(clean, h);
  CHECK_THAT(measure_eccentricity(run, options).e_gw.value().value, WithinRel(expected, 1e-3));
  CHECK_THAT(analysed(run, {0.022}).measurement.points.at(0).e_gw.value().value, WithinRel(expected, 1e-3));

  const Estimate of_psi4 =
      analysed(read_as(0.01, WaveKind::psi4, 200), {0.022}).measurement.points.at(0).e_gw.value();
  CHECK_THAT(of_psi4.value, WithinAbs(expected, 2 * of_psi4.error));
  SimulationOptions of_orbit = usual_wave(0.01);
  of_orbit.waveform.reset();
  Run orbit = simulate(of_orbit);
  CHECK(!point_of(orbit).e_gw);
  orbit.waveforms = {clean};
  CHECK_THAT(analysed(orbit, {0.022}).measurement.points.at(0).e_gw.value().value, WithinRel(expected, 1e-3));
}

TEST_CASE("The spread between orders of extrapolation enters the error, and not the value", "[measure]") {
  Run run = loud();
  run.extrapolation_order = 2;
  const Measurement alone = analysed(run).measurement;
  CHECK(
      (alone.diagnostics.find(Code::one_extrapolation) != nullptr && !alone.points.at(0).extrapolation_err));

  // What an extrapolation leaves is a far radius.
  Run other = read_as(0.05, WaveKind::strain, 3000);
  other.extraction_radius = HUGE_VAL;
  other.extrapolation_order = 3;
  run.waveforms = {other};
  const Measurement result = analysed(run).measurement;
  const MeasuredPoint &both = result.points.at(0), &first = alone.points.at(0);
  const double difference = point_of(other).K.value().value - first.K.value().value;
  CHECK((both.extrapolation_err.value() >= difference && both.extrapolation_err.value() < 2 * difference));
  CHECK(both.K_conservative.value().value == first.K_conservative.value().value);
  CHECK_THAT(
      both.K_conservative.value().error,
      WithinRel(std::hypot(first.K_conservative.value().error, both.extrapolation_err.value()), 1e-12));
  CHECK(result.diagnostics.find(Code::one_extrapolation) == nullptr);
}

TEST_CASE("Seeded faint waves lie within their errors, and circular ones get no K", "[measure][many]") {
  support::Tally tally;
  for (std::uint64_t seed = 0; seed < 6; ++seed) {
    support::FaintWave wave = support::faint_wave(seed);
    wave.study.options.step = 6;
    tally.add(support::compare_with_truth(wave.study, measure(wave.run()), support::Errors::whole));
    wave.study.options.eccentricity = 0;
    CHECK(measure(wave.run()).status != Status::ok);
  }
  CHECK(tally.measured >= 4);
  CHECK(tally.within_two_errors() > 0.9);
}

}  // namespace complex_mode_test
