#include "periastron/measure/checks.hpp"

#include <cmath>
#include <string>

#include "periastron/measure/detail/checks/chirp.hpp"
#include "periastron/measure/measure.hpp"
#include "periastron/simulate/simulate.hpp"
#include "support/catch.hpp"
#include "support/misread.hpp"

namespace checks_test {
using namespace periastron;
using support::precessing;
using support::with_phase_times;

Run simulated(double q, double chi1, double chi2, double e, std::optional<WaveKind> wave = {}) {
  SimulationOptions options;
  options.binary = Binary<>::from_mass_ratio(q, chi1, chi2);
  options.eccentricity = e;
  options.start = Frequency<>::from_m_omega(q > 4 ? 0.021 : 0.016);
  options.waveform = wave;
  return simulate(options);
}

const Run& orbit() {
  static const Run run = simulated(2, 0.3, 0, 0.02);
  return run;
}

const Run& wave() {
  static const Run run = simulated(2, 0.3, 0, 0.02, WaveKind::strain);
  return run;
}

Run unstated(Run run) {
  run.mass_ratio = run.chi1 = run.chi2 = std::nullopt;
  return run;
}

RunCheck before_fit(const Run& run) { return check_run(run, find_inspiral(run)); }

/// Fails unless the run has a K.
std::string warnings_of(const Run& run) {
  const Measurement result = measure(run);
  INFO(result.reason);
  REQUIRE(result.status == Status::ok);
  std::string all;
  for (const std::string& warning : result.warnings) all += warning + ' ';
  return all;
}

LikelyCause cause_after_fit(const Run& run) {
  const Analysis analysis = analyse(run);
  return check_result(run, analysis.inspiral, analysis.measurement).cause;
}

TEST_CASE("good runs draw no warning, however little they state", "[measure][many]") {
  for (const Run& run : {orbit(), wave(), simulated(1, 0, 0, 0.3), simulated(1, 0, 0, 0.3, WaveKind::strain),
                         simulated(7, -0.5, 0.8, 0.01)}) {
    CAPTURE(run.mass_ratio.value(), run.from_waveform);
    CHECK(warnings_of(run).empty());
    CHECK(warnings_of(unstated(run)).empty());
    CHECK(warnings_of(unstated(with_phase_times(run, 1))).empty());
  }
}

TEST_CASE("the chirp of a simulated orbit is the expected one, with Peters' factor", "[measure]") {
  for (const double e : {0.001, 0.1, 0.25}) {
    SimulationOptions options;
    options.eccentricity = e;
    options.start = Frequency<>::from_m_omega(0.008);
    options.duration = 15000;
    options.step = 8;
    const auto chirp = detail::checks::measured_chirp(find_inspiral(simulate(options))).value();
    CAPTURE(e, chirp.e, chirp.error);
    CHECK_THAT(chirp.rate, WithinRel(detail::checks::expected_rate(options.binary, chirp), 0.01 + 2 * e * e));
  }
}

TEST_CASE("a wave's phase or frequency taken for the orbit's is refused", "[measure]") {
  Run run = with_phase_times(orbit(), 2);
  CHECK(before_fit(run).cause == LikelyCause::wave_phase);
  CHECK(measure(run).status == Status::bad_units);
  CHECK_THAT(measure(run).reason, Mentions("twice the orbit's"));

  // Without q the chirp could be that of a small body, and only K tells.
  CHECK_THAT(warnings_of(unstated(run)), Mentions("twice the orbit's"));

  FrequencySeries series = find_inspiral(orbit()).frequency;
  for (double& omega : series.omega) omega *= 2;
  run.motion = series;
  CHECK(before_fit(run).cause == LikelyCause::wave_phase);
  CHECK(measure(series.t, series.omega).warnings.size() == 1);
}

TEST_CASE("another mode taken for (2,2) is refused", "[measure]") {
  for (const double factor : {1.5, 2.0}) {
    const RunCheck check = before_fit(with_phase_times(wave(), factor));
    CHECK(check.status == Status::bad_units);
    CHECK(check.cause == LikelyCause::other_mode);
    CHECK_THAT(check.reason, Mentions(factor == 2 ? "m = 4" : "m = 3"));
  }
  CHECK(before_fit(with_phase_times(wave(), 0.5)).cause == LikelyCause::orbit_phase);
  CHECK_THAT(warnings_of(unstated(with_phase_times(wave(), 1.5))), Mentions("m = 3"));
}

TEST_CASE("a wrong total mass is warned of, or refused, and the right one named", "[measure]") {
  for (const double mass : {0.95, 1.05}) {
    for (Run run : {orbit(), wave()}) {
      run.total_mass = mass;
      const std::string warnings = warnings_of(run), lead = "agree if the total mass is ";
      REQUIRE_THAT(warnings, Mentions(lead));
      CHECK_THAT(std::stod(warnings.substr(warnings.find(lead) + lead.size())), WithinAbs(1, 0.01));
    }
  }
  for (const double mass : {0.6, 2.5}) {
    Run run = orbit();
    run.total_mass = mass;
    CHECK(before_fit(run).status == Status::bad_units);
    CHECK(before_fit(run).cause == LikelyCause::total_mass);
  }
}

TEST_CASE("a ringdown is no inspiral, and a conservative orbit is no mistake", "[measure]") {
  Run run = wave();
  PhaseSeries series;
  for (int i = 0; i < 600; ++i) {
    series.t.push_back(0.2 * i);
    series.phase.push_back(0.27 * 0.2 * i);
  }
  run.motion = series;
  run.modes.reset();
  CHECK(measure(run).status != Status::ok);
  CHECK_THAT(measure(run).reason, Mentions("ringdown"));

  SimulationOptions options;
  options.radiation_reaction = 0;
  options.duration = 6000;
  const RunCheck check = before_fit(with_phase_times(simulate(options), 1));
  CHECK(check.status == Status::ok);
  CHECK_THAT(check.warnings.at(0), Mentions("does not rise"));
}

TEST_CASE("an assumed mass is a warning unless the run confirms it", "[measure]") {
  Run run = unstated(orbit());
  run.total_mass.reset();
  CHECK(warnings_of(run).empty());
  for (const double factor : {1.1, 1.2 / 1.1}) {
    auto& bodies = std::get<Trajectory>(run.motion);
    for (Track* track : {&bodies.body1, &bodies.body2}) {
      for (double& t : track->t) t *= factor;
      for (Vector3& x : track->position) x = {factor * x[0], factor * x[1], factor * x[2]};
    }
    CHECK_THAT(warnings_of(run), Mentions("nothing confirms"));
  }
  CHECK_THAT(warnings_of(with_phase_times(run, 1)), Mentions("nothing confirms"));
}

TEST_CASE("a wrong or inverted q, and a reversed spin, are caught", "[measure]") {
  const Run good = simulated(7, 0, 0.8, 0.02);
  Run run = good;
  run.mass_ratio = 1.0 / 7;
  CHECK(before_fit(run).cause == LikelyCause::inverted_mass_ratio);
  CHECK(cause_after_fit(with_phase_times(run, 1)) == LikelyCause::inverted_mass_ratio);
  run.mass_ratio = 2;
  CHECK(measure(run).status == Status::inconsistent);
  run = good;
  run.chi2 = -0.8;
  CHECK(cause_after_fit(run) == LikelyCause::spins);

  // Without spins, 1/q is the same binary.
  run = simulated(3, 0, 0, 0.02);
  run.mass_ratio = 1.0 / 3;
  CHECK(warnings_of(run).empty());
}

TEST_CASE("a K far from theory is a warning, and stays as it is", "[measure]") {
  Analysis analysis = analyse(orbit());
  CHECK(check_result(orbit(), analysis.inspiral, analysis.measurement).warnings.empty());
  for (MeasuredPoint& point : analysis.measurement.points) {
    if (point.K_conservative) point.K_conservative->value *= 1.004;
  }
  const RunCheck check = check_result(orbit(), analysis.inspiral, analysis.measurement);
  CHECK(check.status == Status::ok);
  CHECK(check.warnings.size() == 1);

  Run reversed = orbit();
  reversed.chi1 = -0.3;
  const MeasureOptions options{Method::inspiral, {Frequency<>::from_m_omega(0.022)}, {}};
  CHECK(measure(reversed, options).points[0].K.value().value ==
        measure(orbit(), options).points[0].K.value().value);
}

TEST_CASE("a precessing wave is refused, with or without its other modes", "[measure]") {
  for (const bool all_modes : {true, false}) {
    CHECK(measure(precessing(wave(), 0.3, all_modes)).status == Status::precessing);
    CHECK(warnings_of(precessing(wave(), 0, all_modes)).empty());
    // A fixed tilt is no precession.
    CHECK(warnings_of(precessing(wave(), 0.3, all_modes, 0)).empty());
  }
  CHECK_THAT(wave_frame(precessing(wave(), 0.3, true)).reason, Mentions("l = 2 modes"));
  CHECK_THAT(before_fit(precessing(wave(), 0.3, false)).reason,
             Mentions("17 degrees") || Mentions("16 degrees"));

  Run broken = precessing(wave(), 0.3, true);
  broken.modes.value().mode(1).pop_back();
  CHECK_THROWS_AS(wave_frame(broken), InputError);
}

TEST_CASE("in the frame that follows the orbit, a precessing wave has its own K", "[measure]") {
  MeasureOptions options{Method::inspiral, {Frequency<>::from_m_omega(0.022)}, {}};
  const double own = measure(wave(), options).points[0].K.value().value;
  options.inspiral.allow_precession = true;
  for (const double tilt : {0.3, 1.0, 2.5}) {
    CAPTURE(tilt);
    // This wave is only turned, and lacks the lean that measure() takes off a real one.
    const InspiralFit fit =
        fit_inspiral(find_inspiral(wave_frame(precessing(wave(), tilt, true)).run.value()));
    CHECK_THAT(fit.curve.value().K(options.at[0]).value, WithinAbs(own, 1e-5));
  }
  CHECK(std::abs(measure(precessing(wave(), 0.3, false), options).points.at(0).K.value().value - own) > 1e-4);
}

}  // namespace checks_test
