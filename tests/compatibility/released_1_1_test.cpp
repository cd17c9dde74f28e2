// The public names that release 1.1.0 added, and the files that it wrote. Do not adapt this file to a change.
#include <cmath>
#include <complex>
#include <fstream>
#include <sstream>
#include <string>
#include <variant>
#include <vector>

#include "periastron/periastron.hpp"
#include "support/catch.hpp"
#include "support/paths.hpp"
#include "support/scratch_folder.hpp"

namespace released_1_1 {

using namespace periastron;

const auto frequency = Frequency<>::from_m_omega(0.021);
const auto binary = Binary<>::from_mass_ratio(2, 0.3);

Run made(std::optional<WaveKind> wave = {}) {
  SimulationOptions options;
  options.binary = binary;
  options.start = Frequency<>::from_m_omega(0.017);
  options.step = 6;
  options.orbits = 14;
  options.waveform = wave;
  options.extraction_radius = HUGE_VAL;
  options.coordinate_lag = 0;
  options.initial_data = std::nullopt;
  return simulate(options);
}

TEST_CASE("Release 1.1: its measurements are read whole") {
  const std::vector<Measurement> runs = read_measurements(support::data_file("release_1_1/measured.csv"));
  REQUIRE(runs.size() == 4);
  const MeasuredPoint& point = runs[1].points.at(0);
  CHECK((runs[1].source == Source::waveform && runs[1].wave_kind == WaveKind::psi4 &&
         runs[1].total_mass == 1.0));
  CHECK((point.K_conservative.value().value == 1.294997608405451 && point.e == 0.019629046545288478 &&
         point.gauge_correction.value().value == 0.0025145522197281053 && point.e_err && point.mean_anomaly &&
         !point.resolution_err));
  CHECK((runs[0].warnings.empty() && runs[2].warnings.size() == 2 && runs[3].status == Status::unreadable));

  std::stringstream again(measurement_csv(runs));
  const std::vector<Measurement> back = read_measurements(again, "again");
  CHECK(back.at(2).warnings == runs[2].warnings);
  CHECK(measurement_csv(back) == measurement_csv(runs));
  CHECK((is_text_column("warning") && !is_text_column("e_err") && warning_cell({"a", "b"}) == "a | b"));
  const std::vector<std::string> columns = measurement_columns();
  CHECK(csv_row({columns.begin() + 18, columns.begin() + 27}) ==
        "source,total_mass,warning,gauge_correction,gauge_correction_err,resolution_err,e_err,mean_anomaly,"
        "wave_kind\n");
}

TEST_CASE("Release 1.1: its run table is read whole") {
  const Run run =
      read_run(support::data_file("release_1_1/psi4.csv"), {"", "", Source::both, WaveKind::psi4, 150.0});
  CHECK((run.from_waveform && run.wave_kind == WaveKind::psi4 && run.extraction_radius == 150.0 &&
         run.chi1 == 0.3));
  CHECK(run.modes.value().mode(2).front() ==
        std::complex<double>(0.00010103292229642497, 1.589436557399307e-05));
  const Estimate K =
      measure(run, {Method::inspiral, {frequency}, {}, FitOptions{}}).points.at(0).K_conservative.value();
  CHECK_THAT(K.value, WithinAbs(1.294997608, 5.9e-5));
}

TEST_CASE("Release 1.1: the stages, the checks and the reports") {
  Run run = with_stated_binary(made(), StatedBinary{1.0, 2.0, 0.3, 0.0}, "--");
  run.warnings.emplace_back("Mine.");
  run.waveforms = {run_from_modes(made(WaveKind::strain).modes.value())};
  run.lower_resolutions = {made()};
  run.reference_time = 500;
  const FitOptions fit{1, 2, 1, 1, 20, true, 10, 0.13, 0.003};
  const Analysis analysis = analyse(run, {Method::inspiral, {frequency}, {{}, {}, false, 3}, fit});
  CHECK((analysis.summary.status == Status::ok && !analysis.reading.wave && analysis.waveforms.size() == 1 &&
         analysis.lower_resolutions.size() == 1));
  const Measurement result = report(analysis, {frequency});
  CHECK((result.warnings == std::vector<std::string>{"Mine."} && result.source == Source::both &&
         result.likely_cause == LikelyCause::none));
  CHECK(report_together({analysis}, {frequency}).points.at(0).e == 0.0);
  CHECK(failed_measurement("a", Status::out_of_memory, "b").reason == "b");
  CHECK((sample_columns().size() >= 9 && !sample_rows(analysis).empty()));

  const Inspiral inspiral = find_inspiral(run);
  CHECK((inspiral.warnings.empty() && !inspiral.separation.empty() && !inspiral.plunge_time));
  const RunCheck check = check_run(run, inspiral);
  CHECK((check.status == Status::ok && check.cause == LikelyCause::none && check.warnings.empty() &&
         !check.is_precessing));
  CHECK(check_result(run, inspiral, result).confirms_mass);
  CHECK_FALSE(wave_frame(run).run);
  const InspiralFit fitted = fit_inspiral(inspiral, fit);
  CHECK(fitted.curve.value().at(frequency).e_err > 0);
  const Reading reading = reading_of(run, inspiral, fitted);
  CHECK(Corrections(binary, reading).gauge(frequency, 0.01, {0.007}).value().value == 0);
  CHECK(
      Corrections(binary, Reading{WaveKind::psi4, 150.0, {}}).gauge(frequency, 0.01, {0.007}).value().value >
      0);
  CHECK((to_string(Status::inconsistent) == "inconsistent" && to_string(Source::both) == "both" &&
         to_string(WaveKind::psi4) == "psi4"));

  const auto& tracks = std::get<Trajectory>(run.motion);
  const FrequencySeries series =
      orbital_frequency(std::get<Trajectory>(run_from_horizons({tracks.body1}, {tracks.body2}).motion));
  CHECK(measure(series.t, series.omega).status == Status::ok);
}

TEST_CASE("Release 1.1: eccentricity and the next initial data") {
  const EccentricityOptions options{{}, frequency, {}, Source::orbit, {}, RadialMotion{0, 0}};
  const EccentricityResult result = measure_eccentricity(made(), options);
  CHECK((result.status == Status::ok && result.method == EccentricityMethod::inspiral &&
         result.m_omega == 0.021 && result.t));
  CHECK((result.e && result.mean_anomaly && result.radial_phase && result.K && !result.e_bound &&
         !result.e_gw && !result.next));
  CHECK((!result.samples.empty() && result.total_mass == 1 && result.warnings.empty() &&
         !result.notes.empty()));
  CHECK(to_string(EccentricityMethod::short_run) == "short_run");

  const InitialOrbit found{{0.01675, 0}, Frequency<>::from_m_omega(0.01243), 1.202, 0.25};
  const InitialData next = next_initial_data(ExcisionData{17.39, 0.01297, -3.3e-05}, found);
  CHECK(std::get<ExcisionData>(next).omega0 < 0.01297);
  const auto [code, text] = input_lines(PunctureData{12, 0.085, -0.0005}).at(0);
  CHECK_THAT(code + text, Mentions("TwoPunctures::par_b = 6"));
}

TEST_CASE("Release 1.1: predictions, units and tables of runs") {
  const Mass mass = Mass::from_solar_masses(60);
  const Frequency<> at_20_hertz = to_frequency(mass, WaveFrequency::from_hertz(20));
  CHECK_THAT(to_wave_frequency(mass, at_20_hertz).hertz(), WithinRel(20, 1e-14));
  CHECK((to_period(mass, at_20_hertz, 1).seconds() < Period::from_days(1).seconds() &&
         degrees_per_year(mass, at_20_hertz, 0.3) > 0));
  const TiltedBinary tilted = TiltedBinary::from_mass_ratio(2, {0.3, 0, 0.3}, {0, 0, 0});
  const Eccentricity e{convert_eccentricity(binary, frequency, 0.1, EccentricityKind::gw),
                       eccentricity_kind_from_string("gw")};
  CHECK(best(binary, frequency, e).K > Best(tilted).K(frequency));
  CHECK((in_plane_W(tilted.in_plane_chi_0(), frequency) > 0 && largest_eccentricity >= 0.5 &&
         has_eccentric_form(Model::eob)));
  const PredictedPoint point = predict(Model::eob, tilted, even_frequencies(0.02, 0.03, 2), 0.1).at(0);
  CHECK((point.status == PredictionStatus::ok && point.K && point.K_minus_1 && point.W && !point.K_err &&
         point.reason.empty()));
  CHECK_THAT(pn_elliptic_K(binary, frequency, 0.1), WithinRel(*point.K, 0.03));
  const InclinedKerrFrequencies kerr = inclined_kerr_frequencies({0.5, 12, 0.1, 0.8});
  CHECK((kerr.K() > 1 && kerr.node_advance() > 0 && kerr_separatrix(0.5, 0.1, 0.8) < 12));
  CHECK(round_frequencies(0.0155, 0.0305).front().m_omega() >= 0.0155);

  const support::ScratchFolder folder;
  std::ofstream(folder.path("runs.csv")) << "path,q\na.csv,2\n";
  const auto [path, stated, notes] = read_run_table(folder.path("runs.csv")).at(0);
  CHECK((path.filename() == "a.csv" && stated.mass_ratio == 2.0 && notes.empty()));
}

}  // namespace released_1_1
