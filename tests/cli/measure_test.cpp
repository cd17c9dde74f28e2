#include <cmath>
#include <filesystem>

#include "run_command.hpp"

namespace cli_test {
namespace {

/// A copy of a simulated run without its header, and so without its masses, with times and lengths scaled.
std::string bare_copy(const std::string& run, const std::string& path, double scale) {
  std::ofstream copy(path);
  copy.precision(17);
  for (const std::string& line : split(load_text(run), '\n')) {
    if (line[0] == '#' || line[0] == 't') continue;
    copy << "7";
    for (const std::string& cell : split(line, ',')) copy << ' ' << scale * std::stod(cell);
    copy << '\n';
  }
  return path;
}

double number(const nlohmann::json& row, const char* column) { return row.at(column).get<double>(); }

}  // namespace

TEST_CASE("A simulated run gives back the K of its Hamiltonian", "[cli]") {
  const ScratchFolder folder;
  const Words measure = {"measure", simulated_run(folder.path("run.csv")), "--at", "0.022,0.005"};
  const auto truth = rows_of({"predict", "--q", "1", "--at", "0.022", "--model", "eob"}).at(0);

  const auto rows = rows_of(measure + Words{"--compare", "eob"});
  REQUIRE(rows.size() == 2);
  CHECK(rows[0].at("status") == "ok");
  CHECK_THAT(number(rows[0], "K_conservative"), WithinRel(number(truth, "K"), 2e-4));
  CHECK(rows[0].at("K_eob") == truth.at("K"));
  CHECK_THAT(number(rows[0], "K_conservative") * (1 + number(rows[0], "diff_eob")),
             WithinRel(number(truth, "K"), 1e-14));
  CHECK(rows[1].at("status") == "outside_range");
  CHECK(rows[1].at("K").is_null());

  const auto window = rows_of(measure + Words{"--method", "window"}).at(0);
  CHECK(window.at("method") == "window");
  CHECK_THAT(number(window, "K"), WithinRel(number(truth, "K"), 1e-2));

  const Words csv = split(command(measure + Words{"--format", "csv"}).out, '\n');
  REQUIRE(csv.size() == 3);
  CHECK(csv[0].rfind("run,m_omega,K,K_err,e,status,", 0) == 0);
  CHECK(std::stod(split(csv[1], ',').at(2)) == number(rows[0], "K"));

  const ProcessResult table = command(measure + Words{"--quiet"});
  CHECK_THAT(table.out, Mentions("run.csv (q = 1, chi1 = 0, chi2 = 0)\n") && Mentions("K_conservative_err"));
  CHECK(table.err.empty());
}

TEST_CASE("Flags supply what a run's files lack", "[cli]") {
  const ScratchFolder folder;
  const std::string run = simulated_run(folder.path("run.csv"));
  const auto expected = rows_of({"measure", run, "--at", "0.022"}).at(0);
  const Words measure = {"measure",   bare_copy(run, folder.path("bare.txt"), 2),
                         "--at",      "0.022",
                         "--mass",    "2",
                         "--columns", "-,t,x1,y1,z1,x2,y2,z2"};

  const auto unknown = rows_of(measure + Words{"--compare", "eob"}).at(0);
  CHECK_THAT(number(unknown, "K"), WithinRel(number(expected, "K"), 1e-6));
  CHECK(unknown.at("K_conservative").is_null());
  CHECK(unknown.at("K_eob").is_null());
  CHECK_THAT(command(measure + Words{"--compare", "eob"}).err, Mentions("give --q, --chi1 and --chi2"));

  const auto known = rows_of(measure + Words{"--q", "1"}).at(0);
  CHECK_THAT(number(known, "K_conservative"), WithinRel(number(expected, "K_conservative"), 1e-6));
  CHECK_THAT(command(measure + Words{"--q", "1"}).err, Mentions("chi1 is taken as 0"));
  CHECK_THAT(command({"measure", run, "--q", "2"}).err, Mentions("--q 2 replaces the run's own 1"));
}

TEST_CASE("A run with no K ends in 1, an unreadable one in 2, and neither gets a number", "[cli]") {
  const ScratchFolder folder;
  const std::string run = simulated_run(folder.path("run.csv"));
  const auto cut = rows_of({"measure", run, "--from", "100", "--to", "400"}, 1).at(0);
  CHECK(cut.at("status") == "too_short");
  CHECK(cut.at("K").is_null());

  const std::ofstream empty(folder.path("empty.txt"));
  for (const char* name : {"absent", "empty.txt"}) {
    const auto rows = rows_of({"measure", folder.path(name), "--at", "0.02,0.03"}, 2);
    CHECK(rows.size() == 2);
    CHECK(rows.at(1).at("status") == "unreadable");
    CHECK_THAT(command({"measure", folder.path(name)}).err, Mentions("error: " + folder.path(name) + ": "));
  }
}

TEST_CASE("A batch goes on past a bad run, in the same order with any number of jobs", "[cli]") {
  const ScratchFolder folder;
  const Words runs = {simulated_run(folder.path("a.csv")), folder.path("absent"),
                      simulated_run(folder.path("b.csv"), "0.03")};
  const Words measure = Words{"measure", "--at", "0.022", "--format", "csv"} + runs + runs;
  const ProcessResult serial = command(measure);
  CHECK(serial.status == 2);
  CHECK_THAT(serial.err, Mentions("note: 6 runs: 4 ok, 2 unreadable.\n") && !Mentions("\r"));
  const Words lines = split(serial.out, '\n');
  REQUIRE(lines.size() == 7);
  for (std::size_t i = 0; i < 6; ++i) CHECK(split(lines[i + 1], ',').at(0) == runs[i % 3]);

  const ProcessResult parallel = command(measure + Words{"--jobs", "3"});
  CHECK(parallel.status == 2);
  CHECK(parallel.out == serial.out);
  CHECK(parallel.err == serial.err);
}

TEST_CASE("Runs of one binary are combined, and one without a K is reported by itself", "[cli]") {
  const ScratchFolder folder;
  const Words runs = {simulated_run(folder.path("a.csv")), simulated_run(folder.path("b.csv"), "0.03")};
  const Words measure = {"measure", "--combine", "--at", "0.022", "--compare", "eob"};
  const auto combined = rows_of(measure + runs);
  REQUIRE(combined.size() == 1);
  CHECK(combined[0].at("e") == 0);
  CHECK(std::abs(number(combined[0], "diff_eob")) < 2e-4);

  std::ofstream(folder.path("head_on.txt")) << "t,x1,y1,x2,y2\n";
  for (int t = 0; t < 100; ++t) {
    std::ofstream(folder.path("head_on.txt"), std::ios::app)
        << t << ',' << 200 - t << ",0," << t - 200 << ",0\n";
  }
  const auto with_bad_run = rows_of(measure + runs + Words{folder.path("head_on.txt")}, 1);
  REQUIRE(with_bad_run.size() == 2);
  CHECK(with_bad_run[0].at("status") == "no_orbit");
  CHECK(with_bad_run[1] == combined[0]);
}

TEST_CASE("A run's name stays text in CSV, JSON and the table", "[cli]") {
  const ScratchFolder folder;
  const std::string name = "=1+1,\"a\"\n\x1b[1m\u00e9.csv";
  simulated_run(folder.path(name));
  const auto in_format = [&](const char* format) {
    return command({"measure", name, "--at", "0.022", "--format", format}, inside(folder)).out;
  };
  CHECK(nlohmann::json::parse(in_format("json")).at(0).at("run") == name);
  CHECK_THAT(in_format("csv"), Mentions("\n\"'=1+1,\"\"a\"\"\n\x1b[1m\u00e9.csv\",0.022,1."));
  CHECK_THAT(in_format("table"), Mentions("=1+1,\"a\"  [1m\u00e9.csv (q = 1"));

  const auto rows = rows_of({"measure", "Latin-1 \xe9"}, 2);
  CHECK(rows.at(0).at("run") == "Latin-1 \ufffd");
}

}  // namespace cli_test
