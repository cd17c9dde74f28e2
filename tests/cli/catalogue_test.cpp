// From several runs to a conclusion: survey, stored results, rank, fit and difference.
#include <filesystem>
#include <fstream>
#include <string>

#include "cli/run_command.hpp"
#include "support/paths.hpp"

namespace cli_test::catalogue {

TEST_CASE("A survey goes on past a bad run, and from its own output") {
  const ScratchFolder folder;
  const std::string low = simulated_run(folder.path("low.csv")),
                    high = simulated_run(folder.path("high.csv"), "0.04");
  const Words output = {"--output", folder.path("survey.csv")};
  const nlohmann::json first = rows_of(Words{"survey", folder.path("missing"), low} + output, 2);
  CHECK((first.at(0)["run"] == low && first.at(0)["m_omega"] == 0.021 &&
         first.at(1)["status"] == "unreadable"));
  CHECK_THAT(
      load_text(folder.path("survey.csv")),
      Mentions("run,status,q,chi1,chi2,chi_in_plane,orbits,e,m_omega_low,m_omega_high,resolutions,residual,"
               "m_omega,K_conservative,K_conservative_err,sigmas_best,warning_codes,"));

  std::filesystem::remove(low);
  const nlohmann::json second =
      rows_of(Words{"survey", low, high, "--plot", folder.path("survey.svg")} + output, 2);
  CHECK((second.size() == 3 && second.at(0)["K"] == first.at(0)["K"] && second.at(1)["group"] == 1));
  CHECK(std::abs(second.at(1)["sigmas_group"].get<double>()) < 1);
  CHECK(std::filesystem::exists(folder.path("survey.svg.dat")));
  check_refused({"survey", high, "--output", high}, "is not replaced");
  check_refused({"survey", high, "--at", "0.02,0.021"}, "one frequency");
}

TEST_CASE("Stored results are combined, ranked, fitted and compared") {
  const ScratchFolder folder;
  const Words runs = {simulated_run(folder.path("low.csv")), simulated_run(folder.path("high.csv"), "0.04")};
  const Words at = {"--at", "0.019:0.027:5"};
  const std::string stored = folder.path("stored.csv"), model = folder.path("mine.csv");
  std::ofstream(stored) << command(Words{"measure", "--format", "csv"} + runs + at).out;
  CHECK(rows_of({"measure", stored, "--combine"}) == rows_of(Words{"measure", "--combine"} + runs + at));

  std::ofstream table(model);
  table << "m_omega,K,dK_shift\n";
  for (const auto& row : rows_of(Words{"predict", "--q", "1", "--model", "eob"} + at))
    table << row["m_omega"] << ',' << nlohmann::json(row["K"].get<double>() - 0.003) << ",1\n";
  table.close();
  CHECK_THAT(rows_of({"measure", stored, "--model-table", model}).at(0)["diff_mine"].get<double>(),
             WithinAbs(-0.0023, 1e-4));
  const nlohmann::json ranked =
      rows_of({"rank", stored, "--model", "schwarzschild,eob", "--model-table", model});
  CHECK((ranked.at(0)["model"] == "eob" && ranked.at(1)["model"] == "mine"));
  const nlohmann::json fitted = rows_of({"fit", stored, "--model-table", model}).at(0);
  CHECK_THAT(fitted["value"].get<double>(), WithinAbs(0.003, fitted["value_err"].get<double>()));

  const nlohmann::json change = rows_of({"difference", stored}).at(1);
  CHECK(std::abs(change["sigmas"].get<double>()) < 1);
  CHECK(change["other_e"] > 3 * change["e"].get<double>());
  check_refused({"difference", runs[0]}, "two results");
}

TEST_CASE("Each resolution has its rows, and a figure takes labels") {
  const ScratchFolder folder;
  for (const auto& [level, e] : {std::pair("Lev2", "0.012"), {"Lev3", "0.01"}}) {
    std::filesystem::create_directories(folder.path("run/") + level);
    simulated_run(folder.path("run/") + level + "/orbit.csv", e);
  }
  const nlohmann::json rows = rows_of({"measure", folder.path("run"), "--at", "0.021", "--convergence",
                                       "--label", "My run, again", "--plot", folder.path("k.svg")});
  CHECK((rows.size() == 2 && rows.at(0)["resolution"] == "Lev3" && rows.at(1)["resolution"] == "Lev2"));
  CHECK_THAT(rows.at(1)["e"].get<double>(), WithinRel(1.2 * rows.at(0)["e"].get<double>(), 0.01));
  CHECK_THAT(load_text(folder.path("k.svg.gp")), Mentions("My run, again") && Mentions("Lev2"));

  const nlohmann::json series =
      rows_of({"eccentricity", folder.path("run"), "--at-time", "500:2500:5", "--fit", "prior_width=3"});
  CHECK((series.size() == 5 && series.at(4)["t"] == 2500 && series.at(4)["e"] < series.at(0)["e"]));
  CHECK(series.at(0)["resolution_err"] > 1e-3);
  CHECK_THAT(command({"eccentricity", folder.path("run")}).err, !Mentions("initial data"));
  check_refused({"measure", folder.path("run"), "--fit", "width=3"}, "prior_width");
}

TEST_CASE("Release 1.1: the columns of measure and eccentricity keep their places") {
  const std::string run = support::data_file("release_1_1/psi4.csv").string();
  const std::string stored = load_text(support::data_file("release_1_1/measured.csv").string());
  const auto begins = [](const std::string& text, const std::string& start) {
    return text.rfind(start + ",", 0) == 0;
  };
  CHECK(begins(command({"measure", run, "--compare", "best", "--format", "csv"}).out,
               stored.substr(0, stored.find('\n'))));
  CHECK(begins(
      command({"eccentricity", run, "--format", "csv"}).out,
      "run,t,m_omega,e,e_err,mean_anomaly,mean_anomaly_err,status,next_omega0,next_adot0,next_p_t,next_p_r,"
      "e_bound,e_gw,e_gw_err,radial_phase,radial_phase_err,K,K_err,source,method,reason,warning"));
}

}  // namespace cli_test::catalogue
