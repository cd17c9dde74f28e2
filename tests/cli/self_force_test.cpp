#include <cmath>
#include <filesystem>
#include <fstream>

#include "run_command.hpp"

namespace cli_test {

inline nlohmann::json self_force_row(const nlohmann::json& rows, const std::string& kind,
                                     const std::string& name) {
  for (const auto& row : rows) {
    if (row.at("kind") == kind && row.at("name") == name) return row;
  }
  FAIL("no row " << kind << " for " << name);
  return {};
}

TEST_CASE("self-force refits Table I, one group of spins at a time", "[cli]") {
  const ScratchFolder folder;
  const auto rows = rows_of({"self-force", "--table-one", "--at", "0.027", "--plot", folder.path("w.svg")});
  // The paper's two curves at x = 0.09.
  const auto ns = self_force_row(rows, "fit", "spins 0 and 0"),
             down = self_force_row(rows, "fit", "spins -0.5 and 0");
  CHECK_THAT(ns.at("W1").get<double>(), WithinRel(0.18538, 0.005));
  CHECK_THAT(down.at("W1").get<double>(), WithinRel(0.18396, 0.01));
  CHECK(down.at("W_GSF").get<double>() > 1.9 * ns.at("W_GSF").get<double>());
  CHECK(self_force_row(rows, "c2", "spins 0 and 0").at("cov_c2").get<double>() > 0);
  CHECK(std::filesystem::exists(folder.path("w.svg.dat")));

  const auto outside =
      self_force_row(rows_of({"self-force", "--table-one", "--at", "0.05"}), "fit", "spins 0 and 0");
  CHECK(outside.at("status") == "outside_range");
  CHECK(outside.at("W1").is_null());
}

TEST_CASE("self-force reads what measure writes", "[cli]") {
  const ScratchFolder folder;
  // A strain, since an orbit's coordinates leave W_2 uncertain by 40%.
  const std::string run = folder.path("run.csv"), csv = folder.path("k.csv");
  command({"simulate", "--q", "1", "--start", "0.016", "--eccentricity", "0.01", "--waveform", "strain",
           "--output", run});
  std::ofstream(csv) << command({"measure", run, "--at", "0.019:0.025:4", "--format", "csv"}).out;
  const auto first = rows_of({"self-force", csv}).at(0);
  const double W = rows_of({"predict", "--q", "1", "--at", "0.019", "--model", "eob"}).at(0).at("W");
  CHECK(first.at("from") == "K_conservative");
  CHECK_THAT(first.at("W1").get<double>(), WithinRel(4 * (W - 1 + 6 * std::cbrt(0.019 * 0.019)), 0.005));
  CHECK(first.at("W2").get<double>() < -3 * first.at("W2_err").get<double>());

  check_refused({"self-force"}, "--table-one");
  check_refused({"self-force", csv, "--table-one"}, "excludes");
  check_refused({"self-force", folder.path("absent.csv")}, "absent.csv");
  check_refused({"self-force", run}, "run.csv");
}

TEST_CASE("self-force reads standard input, and repeats the warnings of its rows", "[cli]") {
  const ScratchFolder folder;
  const std::string run = simulated_run(folder.path("run.csv")), csv = folder.path("k.csv");
  std::ofstream(csv) << command({"measure", run, "--mass", "1.06", "--format", "csv"}).out;
  const ProcessResult result =
      command({"self-force", "-", "--format", "json"}, {"sh", "-c", R"(exec "$@" < "$0")", csv});
  CHECK(result.status == 0);
  CHECK_THAT(result.err, Mentions("warning: ") && Mentions("errors from theory"));
  CHECK_THAT(nlohmann::json::parse(result.out).at(0).at("warning").get<std::string>(),
             Mentions("errors from theory"));
}

}  // namespace cli_test
