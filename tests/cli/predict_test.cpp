#include <cmath>

#include "run_command.hpp"

namespace cli_test {

TEST_CASE("The three formats hold the same prediction", "[cli]") {
  // m Omega = 0.008 is x = 0.04.
  const Words predict = {"predict", "--q", "1", "--at", "0.008", "--model", "schwarzschild"};
  const auto row = rows_of(predict).at(0);
  CHECK_THAT(row.at("K").get<double>(), WithinRel(1 / std::sqrt(0.76), 1e-15));
  CHECK_THAT(row.at("W").get<double>(), WithinRel(0.76, 1e-15));
  CHECK(row.at("K_err").is_null());

  const Words csv = split(command(predict + Words{"--format", "csv"}).out, '\n');
  REQUIRE(csv.size() == 2);
  CHECK(csv[0] == "model,m_omega,K,W,K_err,K_minus_1,status");
  CHECK(std::stod(split(csv[1], ',').at(2)) == row.at("K").get<double>());

  const ProcessResult table = command(predict);
  CHECK_THAT(table.out, Mentions("schwarzschild    0.008  1.1470787  0.7600000") && !Mentions("K_err"));
  CHECK(table.err.empty());
}

TEST_CASE("A range of frequencies holds both ends, and round numbers between them", "[cli]") {
  std::vector<double> frequencies;
  for (const auto& row : rows_of({"predict", "--q", "1", "--at", "0.01:0.03:5"})) {
    frequencies.push_back(row.at("m_omega"));
  }
  CHECK(frequencies == std::vector<double>{0.01, 0.015, 0.02, 0.025, 0.03});
}

TEST_CASE("The default model has an uncertainty, and says when it extrapolates", "[cli]") {
  const auto rows = rows_of({"predict", "--q", "1", "--at", "0.021,0.05"});
  CHECK(rows.at(0).at("model") == "best");
  CHECK(rows.at(0).at("status") == "ok");
  CHECK_THAT(rows.at(0).at("K").get<double>(), WithinAbs(1.3194, 0.0036));  // Table I.
  CHECK(rows.at(0).at("K_err") > 0);
  CHECK(rows.at(1).at("status") == "extrapolating");
}

TEST_CASE("A frequency past one model's last stable orbit loses no other row", "[cli]") {
  const Words predict = {"predict", "--q", "8", "--chi1", "-0.5", "--model", "kerr,schwarzschild", "--at"};
  const auto rows = rows_of(predict + Words{"0.06,0.02"});
  REQUIRE(rows.size() == 4);
  CHECK(rows[0].at("status") == "no_stable_orbit");
  CHECK(rows[0].at("K").is_null());
  CHECK(rows[0].at("W") < 0);
  for (std::size_t i = 1; i < rows.size(); ++i) CHECK(rows[i].at("K") > 1);

  const ProcessResult none = command(predict + Words{"0.1"});
  CHECK(none.status == 1);
  CHECK_THAT(none.err, Mentions("kerr has no K") && Mentions("last stable orbit"));
}

TEST_CASE("predict gives the last stable orbit, the precession frequency and the tides", "[cli]") {
  const auto last =
      rows_of({"predict", "--q", "1e5", "--last-stable-orbit", "--model", "schwarzschild,best"});
  CHECK_THAT(last.at(0).at("m_omega").get<double>(), WithinRel(std::pow(6, -1.5), 1e-12));
  CHECK_THAT(last.at(1).at("shift").get<double>(), WithinRel(1.25101539, 1e-4));
  CHECK_THAT(command({"predict", "--q", "1"}).err, Mentions("--at is required"));

  // A Kerr geodesic with a = 0.9 and cos(inclination) = 0.5.
  const auto tilted = rows_of({"predict", "--q", "1e9", "--spin1", "0.779423,0,0.45", "--at", "0.02"}).at(0);
  CHECK_THAT(tilted.at("m_omega_precession").get<double>(), WithinRel(6.6565102e-4, 0.005));
  CHECK_THAT(tilted.at("K").get<double>(), WithinAbs(1.25817637, tilted.at("K_err").get<double>()));

  const auto K = [](const Words& flags) {
    return rows_of(Words{"predict", "--at", "0.02"} + flags).at(0).at("K").get<double>();
  };
  CHECK_THAT(K({"--q", "1", "--lambda1", "400", "--lambda2", "400"}) - K({"--q", "1"}),
             WithinRel(2.7484e-3, 2e-3));
  CHECK_THAT(K({"--q", "0.5", "--lambda1", "900"}), WithinRel(K({"--q", "2", "--lambda2", "900"}), 1e-14));
  CHECK_THAT(command({"predict", "--q", "1", "--at", "0.02", "--lambda1", "-3"}).err,
             Mentions("Lambda = -3"));
}

TEST_CASE("A mass ratio below 1 is the same binary relabelled, in every model", "[cli]") {
  const Words rest = {"--at", "0.02", "--model", "all"};
  const auto heavy_first = rows_of(Words{"predict", "--q", "4", "--chi1", "0.3", "--chi2", "-0.6"} + rest);
  const auto light_first = rows_of(Words{"predict", "--q", "0.25", "--chi1", "-0.6", "--chi2", "0.3"} + rest);
  CHECK(heavy_first.size() >= 9);
  CHECK(heavy_first == light_first);
}

TEST_CASE("One command gives the double pulsar's advance", "[cli]") {
  const auto row = rows_of({"predict", "--q", "1.07152", "--mass", "2.587053Msun", "--at", "0.1022515592973d",
                            "--eccentricity", "0.087777023", "--eccentricity-kind", "time"})
                       .at(0);
  // Measured: 16.899323, of which the pulsar's spin, left out here, takes away 0.0005.
  CHECK_THAT(row.at("advance_deg_per_yr").get<double>(), WithinAbs(16.899323 + 0.0005, 5e-5));
  CHECK_THAT(row.at("period_s").get<double>(), WithinRel(0.1022515592973 * 86400, 1e-12));
}

TEST_CASE("Hertz are those of the (2,2) wave, and need a mass with its unit", "[cli]") {
  const Words predict = {"predict", "--q", "1", "--at"};
  const auto rows = rows_of(predict + Words{"20Hz:0.04kHz:3", "--mass", "60Msun"});
  CHECK_THAT(rows.at(0).at("m_omega").get<double>(), WithinRel(0.018568663, 1e-7));
  CHECK_THAT(rows.at(1).at("f_22_hz").get<double>(), WithinRel(30.0, 1e-14));
  CHECK(rows_of(predict + Words{"0.02", "--mass", "60Msun"}).at(0).at("m_omega") == 0.02);
  check_refused(predict + Words{"20Hz"}, "--mass 60Msun");
  check_refused(predict + Words{"1d"}, "needs a mass");
  check_refused(predict + Words{"20Hz", "--mass", "60"}, "60Msun");
  check_refused(predict + Words{"20,30Hz", "--mass", "60Msun"}, "each value its unit");
  check_refused(predict + Words{"20MHz", "--mass", "60Msun"}, "'20MHz'");
  check_refused(predict + Words{"20Hz", "--mass", "60kg"}, "'60kg'");
}

TEST_CASE("An eccentricity raises K, and a model without it says so", "[cli]") {
  const auto rows = rows_of(
      {"predict", "--q", "1", "--at", "0.016", "--eccentricity", "0.10078", "--model", "best,background"});
  CHECK_THAT(rows.at(0).at("K").get<double>(), WithinAbs(1.25426, 3e-4));  // The horizons of sxs_2588.
  CHECK(rows.at(1).at("status") == "no_eccentric_form");
  CHECK(rows.at(1).at("K").is_null());
  check_refused({"predict", "--q", "1", "--at", "0.016", "--eccentricity", "1"}, "e = 1");
}

TEST_CASE("A spin in the plane lowers K, and widens its error", "[cli]") {
  const Words predict = {"predict", "--q", "3", "--at", "0.02", "--chi2", "0.2"};
  const auto aligned = rows_of(predict + Words{"--chi1", "-0.3"}).at(0);
  const auto tilted = rows_of(predict + Words{"--spin1", "-0.6,0,-0.3"}).at(0);
  CHECK(rows_of(predict + Words{"--spin1", "0,0,-0.3"}).at(0) == aligned);
  CHECK(tilted.at("K") < aligned.at("K"));
  CHECK(tilted.at("K_err") > aligned.at("K_err"));
  check_refused(predict + Words{"--spin1", "0.6,0"}, "X,Y,Z");
  check_refused(predict + Words{"--spin2", "0.6,0,0"}, "excludes");
}

}  // namespace cli_test
