#include <cmath>
#include <filesystem>
#include <string>

#include "periastron/io/read_run.hpp"
#include "run_command.hpp"

namespace cli_test {

TEST_CASE("Three updates of the initial data remove the eccentricity", "[cli]") {
  const ScratchFolder folder;
  const bool punctures = GENERATE(false, true);
  const Words flags = punctures ? Words{"--p-t", "--p-r"} : Words{"--omega0", "--adot0"};
  const Words columns = punctures ? Words{"next_p_t", "next_p_r"} : Words{"next_omega0", "next_adot0"};
  Words data = {flags[0], punctures ? "0.0699" : "0.01705", flags[1], "0"};
  for (int update = 0; update <= 3; ++update) {
    CAPTURE(punctures, update);
    const Words simulation = {"simulate", "--q", "2",        "--separation",          "15",
                              "--orbits", "3",   "--output", folder.path("trial.csv")};
    REQUIRE(command(simulation + data).status == 0);
    const auto row = rows_of({"eccentricity", folder.path("trial.csv"), "--at-time", "0"}).at(0);
    const double e = row[row["status"] == "ok" ? "e" : "e_bound"];
    if (update == 0) CHECK(e > 0.015);
    if (update == 3 || row["status"] != "ok") {
      CHECK(e < 1e-4);
      break;
    }
    data = {flags[0], row[columns[0]].dump(), flags[1], row[columns[1]].dump()};
  }
}

TEST_CASE("eccentricity prints its columns, the lines to paste, and a figure", "[cli]") {
  const ScratchFolder folder;
  const std::string run = simulated_run(folder.path("run.csv"), "0.02");
  const Words brief = {"eccentricity", run, "--to", "1000", "--at-time", "0"};
  CHECK(command(brief + Words{"--format", "csv"})
            .out.rfind("run,t,m_omega,e,e_err,mean_anomaly,mean_anomaly_err,status,", 0) == 0);
  const auto row = rows_of(brief).at(0);
  CHECK_THAT(row["e"].get<double>(), WithinRel(0.02, 0.02));
  CHECK_THAT(row["mean_anomaly"].get<double>(), WithinAbs(std::acos(-1.0), 0.02));  // It starts at apastron.
  CHECK(row["method"] == "short_run");
  CHECK(row["next_omega0"].is_null());

  const auto whole = rows_of({"eccentricity", run, "--at", "0.02"}).at(0);
  CHECK_THAT(whole["e"].get<double>(),
             WithinRel(rows_of({"measure", run, "--at", "0.02"})[0]["e"].get<double>(), 1e-3));

  const ProcessResult result =
      command(brief + Words{"--omega0", "0.0154", "--adot0", "0", "--plot", folder.path("e.svg")});
  CHECK_THAT(result.out, Mentions("$Omega0 = 0.015") && Mentions("--radial-expansion-velocity="));
  CHECK_THAT(load_text(folder.path("e.svg")), Mentions("residual"));
}

TEST_CASE("A run in seconds takes a mass in solar masses, and a list in hertz", "[cli]") {
  const ScratchFolder folder;
  const double seconds = 60 * 4.925490947641e-6;
  const std::string in_m = simulated_run(folder.path("run.csv"), "0.02");
  support::Rows rows = support::rows_of(std::get<periastron::Trajectory>(periastron::read_run(in_m).motion));
  for (support::Row& row : rows) {
    for (double& value : row) value *= seconds;
  }
  const std::string run =
      support::save_text(folder.path("seconds.csv"), "t[s],x1,y1,z1,x2,y2,z2\n" + support::table_text(rows));
  const auto found = rows_of({"eccentricity", run, "--q", "1", "--mass", "60Msun", "--at", "20Hz,0.025kHz"});
  REQUIRE(found.size() == 2);
  for (std::size_t i = 0; i < 2; ++i) {
    const nlohmann::json m_omega = std::acos(-1.0) * (i == 0 ? 20 : 25) * seconds;
    const auto expected = rows_of({"eccentricity", in_m, "--at", m_omega.dump()}).at(0);
    CHECK_THAT(found[i]["e"].get<double>(), WithinRel(expected["e"].get<double>(), 1e-5));
    CHECK_THAT(found[i]["t"].get<double>(), WithinRel(expected["t"].get<double>() * seconds, 1e-5));
  }
  CHECK_THAT(command({"measure", run}).err, Mentions("the total mass is needed"));
  CHECK_THAT(command({"measure", run, "--mass", "60"}).err, Mentions("the mass given is 1.218e+07 Msun"));
  check_refused({"eccentricity", run, "--at", "20Hz"}, "needs a mass such as");
  CHECK_THAT(command({"measure", run, "--q", "1", "--mass", "20Msun"}).err,
             Mentions("a total mass of 20 Msun"));
}

TEST_CASE("eccentricity refuses what it cannot obey", "[cli]") {
  const ScratchFolder folder;
  const std::string run = simulated_run(folder.path("run.csv"));
  check_refused({"eccentricity", run, "--at", "0.02", "--at-time", "0"}, "excludes");
  check_refused({"eccentricity", run, "--target-e", "0.7"}, "--target-e: 0.7");
  check_refused({"eccentricity", run, "--omega0", "-1", "--adot0", "0"}, "--omega0: -1");
  CHECK_THAT(command({"eccentricity", run, "--omega0", "0.016"}).err,
             Mentions("give both --omega0 and --adot0"));
  CHECK(rows_of({"eccentricity", run, "--to", "300"}, 1).at(0)["status"] == "too_short");
  CHECK(rows_of({"eccentricity", folder.path("absent")}, 2).at(0)["status"] == "unreadable");
  CHECK(rows_of({"eccentricity", run, "--mass", "2"}, 1).at(0)["status"] == "bad_units");
}

}  // namespace cli_test
