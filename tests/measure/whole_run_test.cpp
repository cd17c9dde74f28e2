// measure() on all that a run holds: arrays, further frequencies, waveforms, resolutions and several runs.
#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include "periastron/measure/measure.hpp"
#include "periastron/measure/stated_binary.hpp"
#include "periastron/simulate/simulate.hpp"
#include "periastron/theory/eob.hpp"
#include "support/catch.hpp"

namespace whole_run_test {

using namespace periastron;

const Frequency<> frequency = Frequency<>::from_m_omega(0.021);
const MeasureOptions at_one = {Method::inspiral, {frequency}, {}};

double truth() { return Eob<>(Binary<>::from_mass_ratio(1)).K(frequency); }

Run made(double e, std::optional<WaveKind> wave = {}, double radius = HUGE_VAL, double lag = 0) {
  SimulationOptions options;
  options.eccentricity = e;
  options.waveform = wave;
  options.extraction_radius = radius;
  options.coordinate_lag = lag;
  return simulate(options);
}

bool says(const std::vector<std::string>& sentences, const std::string& text) {
  return std::any_of(sentences.begin(), sentences.end(),
                     [&](const std::string& sentence) { return sentence.find(text) != std::string::npos; });
}

void check_true_within_errors(const MeasuredPoint& point) {
  const Estimate K = point.K_conservative.value();
  CHECK_THAT(K.value, WithinAbs(truth(), 2 * K.error));
  CHECK_THAT(point.K->value - point.eccentricity_correction.value().value -
                 point.radiation_correction.value().value - point.gauge_correction.value().value,
             WithinAbs(K.value, 1e-14));
}

TEST_CASE("An analysis reported anew gives what a new measurement does", "[measure]") {
  const Run run = made(0.02);
  const Method method = GENERATE(Method::inspiral, Method::window);
  // The first report has no K at all.
  const Analysis analysis = analyse(run, {method, {Frequency<>::from_m_omega(0.001)}, {}});
  CHECK(analysis.measurement.status == Status::outside_range);
  const Measurement again = report(analysis, {frequency});
  const Measurement anew = measure(run, {method, {frequency}, {}});
  CHECK(again.status == Status::ok);
  CHECK(again.reason.empty());
  CHECK(again.notes == anew.notes);
  CHECK(again.points.at(0).K_conservative.value().value == anew.points.at(0).K_conservative.value().value);
}

TEST_CASE("Plain arrays give the K, e and anomaly that they were made with", "[measure]") {
  const auto mean_omega = [](double t) { return 0.016 * std::pow(1 - t / 4800, -0.375); };
  std::vector<double> t, omega;
  double l = 1, l_at_frequency = 0;
  for (int i = 0; i < 16000; ++i) {
    t.push_back(i / 4.0);
    omega.push_back(mean_omega(t.back()) * (1 + 0.02 * std::cos(l)));
    if (mean_omega(t.back()) <= 0.021) l_at_frequency = l;
    const double middle = mean_omega(t.back() + 0.125);
    l += middle * std::sqrt(1 - 5.6 * std::cbrt(middle * middle)) / 4;
  }
  const Measurement result = measure(t, omega, at_one);
  const MeasuredPoint& point = result.points.at(0);
  CHECK_THAT(point.K.value().value, WithinAbs(1 / std::sqrt(1 - 5.6 * frequency.x()), 2e-5));
  CHECK_THAT(point.e.value(), WithinRel(0.01, 1e-3));
  CHECK(point.e_err.value() < 1e-5);
  CHECK_THAT(point.mean_anomaly.value(), WithinAbs(std::fmod(l_at_frequency, 8 * std::atan(1.0)), 0.01));
  CHECK(result.total_mass == 1);
}

TEST_CASE("A waveform sharpens K_conservative, and leaves the orbit's K and e", "[measure]") {
  Run run = made(0.02, {}, HUGE_VAL, 1);
  const MeasuredPoint alone = measure(run, at_one).points.at(0);
  run.waveforms = {made(0.02, WaveKind::strain)};
  const Measurement both = measure(run, at_one);
  const MeasuredPoint& point = both.points.at(0);
  CHECK(both.source == Source::both);
  CHECK(both.warnings.empty());
  CHECK((point.K->value == alone.K->value && point.K->error == alone.K->error && point.e == alone.e));
  CHECK(alone.gauge_correction.value().value == 0);
  CHECK(point.K_conservative->error < alone.K_conservative->error / 3);
  check_true_within_errors(point);
}

TEST_CASE("A waveform that is broken or holds nothing leaves the orbit's result", "[measure]") {
  Run run = made(0.02);
  const Estimate alone = measure(run, at_one).points.at(0).K_conservative.value();
  Run wave;
  wave.from_waveform = true;
  wave.motion = GENERATE(PhaseSeries{{0, 1, 2}, {0, 0.02, 0.04}}, PhaseSeries{{0, 2, 1}, {0, 0, 0}});
  run.waveforms = {wave};
  const Measurement result = measure(run, at_one);
  CHECK(result.source == Source::orbit);
  CHECK(result.points.at(0).K_conservative.value().value == alone.value);
  CHECK(result.points.at(0).K_conservative.value().error == alone.error);
  CHECK((says(result.notes, "is not used") || says(result.warnings, "is not used")));
}

TEST_CASE("A waveform stands in for an orbit that is too short", "[measure]") {
  SimulationOptions cut;
  cut.duration = 900;
  Run run = simulate(cut);
  run.waveforms = {made(0.01, WaveKind::strain)};
  const Measurement result = measure(run, at_one);
  CHECK(result.source == Source::waveform);
  CHECK(says(result.notes, "The orbit gives no K"));
  check_true_within_errors(result.points.at(0));
}

TEST_CASE("Several radii do better than one, and an unknown one that the wave does not show is warned of",
          "[measure]") {
  Run run = made(0.02, WaveKind::psi4, 150);
  const MeasuredPoint one = measure(run, at_one).points.at(0);
  Run unknown = run;
  unknown.extraction_radius.reset();
  unknown.modes.reset();
  const Measurement guessed = measure(unknown, at_one);
  CHECK(says(guessed.warnings, "radius"));
  check_true_within_errors(guessed.points.at(0));

  Run no_binary = run;
  no_binary.mass_ratio.reset();
  CHECK(says(measure(no_binary, at_one).warnings, "finite radius"));

  run.waveforms = {made(0.02, WaveKind::psi4, 110), made(0.02, WaveKind::psi4, 80)};
  const MeasuredPoint several = measure(run, at_one).points.at(0);
  CHECK(several.K_conservative->error < one.K_conservative->error);
  check_true_within_errors(several);
}

TEST_CASE("The next resolution's difference enters the error", "[measure]") {
  Run run = made(0.02, WaveKind::strain);
  const Measurement single = measure(run, at_one);
  CHECK_FALSE(single.points.at(0).resolution_err);
  CHECK(says(single.notes, "one resolution"));

  // A lower resolution whose dynamics differ by a known amount, after one that gives no K.
  SimulationOptions other;
  other.eccentricity = 0.02;
  other.waveform = WaveKind::strain;
  other.hamiltonian = EobVariant::three_pn;
  const double shift = std::abs(Eob<>(other.binary, other.hamiltonian).K(frequency) - truth());
  run.lower_resolutions = {Run(), simulate(other)};
  const MeasuredPoint point = measure(run, at_one).points.at(0);
  const Estimate before = single.points.at(0).K_conservative.value();
  CHECK_THAT(point.resolution_err.value(), WithinRel(shift, 0.1));
  CHECK(point.K_conservative->value == before.value);
  CHECK_THAT(point.K_conservative->error, WithinRel(std::hypot(before.error, *point.resolution_err), 1e-12));
}

TEST_CASE("Orbits and waveforms are extrapolated to e = 0 apart", "[measure]") {
  const std::vector<Run> orbits = {made(0.02), made(0.1)};
  const MeasuredPoint of_orbits = measure_together(orbits, at_one).points.at(0);
  // The gauge error is common to all orbits, and does not average down.
  const double one_gauge_error = measure(orbits[0], at_one).points.at(0).gauge_correction->error;
  CHECK(of_orbits.K_conservative->error > 0.9 * one_gauge_error);

  const Measurement mixed = measure_together(
      {made(0.05, WaveKind::strain), orbits[0], made(0.05, WaveKind::psi4), orbits[1]}, at_one);
  CHECK(mixed.source == Source::both);
  CHECK(mixed.points.at(0).K->value == of_orbits.K->value);
  CHECK(mixed.points.at(0).K_conservative->error < of_orbits.K_conservative->error);
  check_true_within_errors(mixed.points.at(0));
}

TEST_CASE("Runs on grids of their own are combined in rising order", "[measure]") {
  SimulationOptions late;
  late.start = Frequency<>::from_m_omega(0.018);
  const Measurement result = measure_together({simulate(late), made(0.03)});
  CHECK(result.points.front().m_omega < 0.018);
  CHECK(std::is_sorted(result.points.begin(), result.points.end(),
                       [](const MeasuredPoint& a, const MeasuredPoint& b) { return a.m_omega < b.m_omega; }));
}

TEST_CASE("A stated binary reaches every resolution, with a note", "[measure]") {
  Run run;
  run.mass_ratio = 1;
  run.lower_resolutions = {run};
  const Run stated = with_stated_binary(run, {{}, 2, 0.5, {}});
  CHECK(stated.notes ==
        std::vector<std::string>{"q 2 replaces the run's own 1.",
                                 "chi2 is taken as 0, since nothing states it. Give chi2 to set it."});
  CHECK(stated.lower_resolutions.at(0).chi1 == 0.5);
  CHECK_FALSE(with_stated_binary(run, {}).chi1);
}

}  // namespace whole_run_test
