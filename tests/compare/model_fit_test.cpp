// The covariance of a result, and models, stored results and surveys on top of it.
#include <algorithm>
#include <cmath>
#include <fstream>
#include <sstream>
#include <string>
#include <vector>

#include "periastron/periastron.hpp"
#include "support/catch.hpp"
#include "support/scratch_folder.hpp"
#include "support/tables.hpp"

namespace model_fit_test {

using namespace periastron;

Run made(double e = 0.02, double q = 1, EobVariant hamiltonian = EobVariant::calibrated,
         std::optional<WaveKind> wave = WaveKind::strain) {
  SimulationOptions options;
  options.binary = Binary<>::from_mass_ratio(q);
  options.start = Frequency<>::from_m_omega(0.016);
  options.step = 5;
  options.eccentricity = e;
  options.hamiltonian = hamiltonian;
  options.waveform = wave;
  Run run = simulate(options);
  run.name = "e" + std::to_string(e) + "q" + std::to_string(q);
  return run;
}

const Analysis& analysed() {
  static const Analysis analysis = analyse(made());
  return analysis;
}

/// A result of one point, whose error is the fit's and a gauge error that all such runs share.
Measurement single(double K, double own, double shared) {
  Measurement result{"", Method::inspiral, Status::ok, "", Binary<>::from_mass_ratio(1), {}, {}};
  result.points.push_back(
      {0.02, Status::ok, Estimate{K, own}, 0.0, {}, {}, Estimate{K, std::hypot(own, shared)}});
  return result;
}

double constant(const Frequency<>& /*frequency*/, const Binary<>& /*binary*/, const std::vector<double>& c) {
  return c.at(0);
}

/// The simulator's truth, less a term that the fit is to find.
double with_term(const Frequency<>& f, const Binary<>& binary, const std::vector<double>& c) {
  return Predictor(Model::eob, binary).K(f) + (c.at(0) - 250) * std::pow(f.x(), 5);
}

TEST_CASE("The covariance has the errors on its diagonal, and a stored result keeps it", "[compare]") {
  const Measurement result =
      report(analysed(), {Frequency<>::from_m_omega(0.019), Frequency<>::from_m_omega(0.0191),
                          Frequency<>::from_m_omega(0.029), Frequency<>::from_m_omega(0.2)});
  const Covariance found = covariance(result);
  const auto correlation = [&](std::size_t i, std::size_t k) {
    return found.total[i][k] / std::sqrt(found.total[i][i] * found.total[k][k]);
  };
  for (std::size_t i = 0; i < 3; ++i) {
    CHECK_THAT(std::sqrt(found.total[i][i]), WithinRel(result.points[i].K_conservative->error, 1e-12));
    CHECK_THAT(std::sqrt(found.total[i][i] - found.shared[i][i]), WithinRel(result.points[i].K->error, 1e-6));
  }
  CHECK((correlation(0, 1) > 0.999 && correlation(0, 2) < 0.9 && std::isnan(found.total[3][0])));
  std::stringstream stored(measurement_csv({result}));
  CHECK(covariance(read_measurements(stored, "stored").at(0)).total[0][2] == found.total[0][2]);
}

TEST_CASE("A constant fitted to runs is their mean, and what they share does not average down", "[compare]") {
  const ModelFit two = fit_model(constant, {single(1.30, 0.01, 0), single(1.35, 0.02, 0)}, {0});
  CHECK_THAT(two.parameters.at(0), WithinAbs(1.31, 1e-8));
  CHECK_THAT(two.errors.at(0), WithinRel(0.02 / std::sqrt(5.0), 1e-3));
  CHECK_THAT(two.chi_squared, WithinRel(5, 2e-3));
  CHECK(two.degrees_of_freedom == 1);

  std::vector<Measurement> many;
  many.reserve(26);
  for (int i = 0; i < 25; ++i) many.push_back(single(1.3 + 1e-5 * i, 0.05, 0.01));
  many.push_back(many.front());
  const ModelFit fit = fit_model(constant, many, {1});
  CHECK_THAT(fit.errors.at(0), WithinRel(std::hypot(0.01, 0.01), 0.01));
  CHECK(fit.degrees_of_freedom == 24);
}

TEST_CASE("A fitted coefficient is found, and gains nothing from a finer grid", "[compare]") {
  std::vector<double> errors;
  for (const int count : {9, 33, 129}) {
    const ModelFit fit =
        fit_model(with_term, {report(analysed(), even_frequencies(0.0175, 0.03, count))}, {0});
    CHECK_THAT(fit.parameters.at(0), WithinAbs(250, 2 * fit.errors.at(0)));
    CHECK((fit.errors[0] < 50 && fit.diagnostics.empty()));
    errors.push_back(fit.errors[0]);
    CHECK_THAT(errors.back(), WithinRel(errors.front(), 0.1));
  }
}

TEST_CASE("A fit says why it has failed, or that the model does not describe the data", "[compare]") {
  const std::vector<Measurement> runs = {analysed().measurement,
                                         failed_measurement("lost", Status::unreadable, "It is gone.")};
  const ModelFit poor = fit_model(constant, runs, {1});
  CHECK(poor.diagnostics.find(Code::poor_fit) != nullptr);
  CHECK_THAT(poor.diagnostics.messages(Severity::warning).at(0), Mentions("lost is left out. It is gone."));
  const auto twice = [](const Frequency<>& f, const Binary<>& b, const std::vector<double>& c) {
    return with_term(f, b, {c[0] + 2 * c[1]});
  };
  CHECK_THAT(fit_model(twice, runs, {0, 0}).reason, Mentions("do not determine"));
  CHECK_THAT(fit_model(with_term, runs, {0, 0}).reason, Mentions("do not determine"));
  CHECK(fit_model(constant, {}, {1}).status == Status::too_short);

  const auto power = [](const Frequency<>& f, const Binary<>& b, const std::vector<double>& c) {
    return Predictor(Model::eob, b).K(f) - 3 * f.x() + c[0] * std::pow(f.x(), c[1]);
  };
  const ModelFit curved = fit_model(power, runs, {1, 0.5});
  CHECK_THAT(curved.parameters.at(0), WithinAbs(3, 3 * curved.errors[0]));
  CHECK_THAT(curved.parameters.at(1), WithinAbs(1, 3 * curved.errors[1]));
}

TEST_CASE("A model of one's own is ranked beside the library's, and read from a table", "[compare]") {
  const support::ScratchFolder folder;
  const Predictor truth(Model::eob, Binary<>::from_mass_ratio(1));
  std::string text = "m_omega,K,q,chi1,chi2,dK_c\n";
  for (const Frequency<>& f : even_frequencies(0.015, 0.028, 27))
    text += csv_row({csv_number(f.m_omega()), csv_number(truth.K(f) - 40 * std::pow(f.x(), 4)), "1", "0", "0",
                     csv_number(std::pow(f.x(), 4))});
  write_file(folder.path("mine.csv"), text);
  const ModelTable table = read_model_table(folder.path("mine.csv"));
  const std::vector<Measurement> runs = {report(analysed(), even_frequencies(0.0177, 0.03, 12))};

  const Ranking ranking = rank({named_model(Model::pn_3_5), table.model(), named_model(Model::eob)}, runs);
  CHECK((ranking.models[0].name == "eob" && ranking.models[1].name == "mine" &&
         ranking.models[1].refused == 2));
  CHECK(compare(runs[0], table.model()).points.at(0).sigmas.value() < -5);
  const ModelFit fit = fit_model(table.family, runs, {0});
  CHECK_THAT(fit.parameters.at(0), WithinAbs(40, 2 * fit.errors.at(0)));
  CHECK(rank({table.model()}, as_measurements(table_one())).models[0].points < 3);

  const RankedModel series = rank({named_model(Model::pn_3_5)}, as_measurements(table_one())).models.at(0);
  CHECK_THAT(series.rms, WithinRel(agreement_of(Model::pn_3_5, table_one()).rms, 1e-12));
  write_file(folder.path("mine.csv"), "m_omega,K\n0.02,1.3\n0.02,1.4\n");
  CHECK_THROWS_WITH(read_model_table(folder.path("mine.csv")), Mentions("line 3") && Mentions("twice"));
}

TEST_CASE("Two runs are compared at the same e, and differ as their Hamiltonians do", "[compare]") {
  const auto at = Frequency<>::from_m_omega(0.021);
  const Binary<> binary = Binary<>::from_mass_ratio(1);
  const DifferencePoint point =
      difference(analysed(), analyse(made(0.06, 1, EobVariant::three_pn)), {at}).points.at(0);
  const double expected = Eob<>(binary, EobVariant::three_pn).K(at) - Eob<>(binary).K(at);
  CHECK_THAT(point.difference.value().value, WithinAbs(expected, 3 * point.difference->error));
  CHECK(point.difference->error < std::abs(expected) / 5);

  Measurement other = report(analysed(), {Frequency<>::from_m_omega(0.022)});
  CHECK_THAT(difference(report(analysed(), {at}), other).reason, Mentions("no frequency in common"));
}

TEST_CASE("Stored results combine as fresh ones do, binary by binary", "[compare]") {
  const std::vector<Frequency<>> at = even_frequencies(0.019, 0.025, 4);
  const std::vector<Analysis> fresh = {analysed(), analyse(made(0.02, 2)), analyse(made(0.06))};
  std::stringstream file(measurement_csv({report(fresh[0], at), report(fresh[1], at), report(fresh[2], at)}));
  std::vector<Analysis> stored;
  for (const Measurement& result : read_measurements(file, "stored"))
    stored.push_back(stored_analysis(result));
  const std::vector<Measurement> combined = report_by_binary(stored);
  REQUIRE(combined.size() == 2);
  CHECK(combined[0].run == fresh[0].summary.run + " + " + fresh[2].summary.run);
  CHECK(measurement_csv(combined) == measurement_csv(report_by_binary(fresh, at)));
  CHECK(report(stored[0], {Frequency<>::from_m_omega(0.02)}).status == Status::outside_range);
}

TEST_CASE("A survey groups its runs, finds the odd one, and goes on from its file", "[compare]") {
  Run odd = made(0.03, 1, EobVariant::three_pn);
  odd.name = "=odd, \"one\"";
  Run empty;
  empty.name = "empty";
  const support::ScratchFolder folder;
  {
    SurveyFile file(folder.path("survey.csv"));
    for (const Run& run : {made(0.02, 2), odd, empty, made(0.02), made(0.04)}) file.add(survey_run(run));
  }
  // The last row is cut, as by an interruption.
  const std::string text = support::load_text(folder.path("survey.csv"));
  write_file(folder.path("survey.csv"), text.substr(0, text.size() - 9));
  SurveyFile file(folder.path("survey.csv"));
  CHECK((file.has(odd.name) && file.has("empty") && !file.has(made(0.04).name) &&
         !file.has(odd.name, Frequency<>::from_m_omega(0.02))));
  file.add(survey_run(made(0.04)));
  file.finish();

  const std::vector<SurveyRow> rows = read_survey(folder.path("survey.csv"));
  REQUIRE(rows.size() == 5);
  CHECK((rows[0].run == odd.name && rows[2].group == 1.0 && rows[3].q == 2.0 && !rows[3].sigmas_group));
  CHECK((rows[4].status == Status::too_short && !rows[4].group));
  const auto at = Frequency<>::from_m_omega(rows[0].m_omega.value());
  const Binary<> binary = Binary<>::from_mass_ratio(1);
  const double shift = Eob<>(binary).K(at) - Eob<>(binary, EobVariant::three_pn).K(at);
  CHECK_THAT(rows[0].sigmas_group.value(),
             WithinRel(shift / (std::sqrt(2.0) * rows[0].K_conservative.value().error), 0.2));

  write_file(folder.path("other.csv"), "a,b\n1,2\n");
  CHECK_THROWS_WITH(SurveyFile(folder.path("other.csv")), Mentions("is not replaced"));
}

}  // namespace model_fit_test
