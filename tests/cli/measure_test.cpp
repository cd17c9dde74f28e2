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

TEST_CASE("A warning stands in its column, and on standard error even with --quiet", "[cli]") {
  const ScratchFolder folder;
  const std::string wave = folder.path("wave.csv");
  command({"simulate", "--q", "1", "--eccentricity", "0.02", "--start", "0.016", "--waveform", "psi4",
           "--output", wave});
  std::ofstream bare(folder.path("mode.txt"));
  bare << "t,re,im\n";
  for (const std::string& line : split(load_text(wave), '\n'))
    bare << (line[0] == '#' || line[0] == 't' ? "" : line + '\n');
  bare.close();
  const Words by_mode = {
      "measure", folder.path("mode.txt"), "--waveform", "psi4", "--q", "1", "--mass", "1", "--at", "0.022",
      "--quiet"};
  // The sidebands show the radius. The phase alone does not.
  CHECK(rows_of(by_mode).at(0).at("warning").is_null());
  const Words measure = by_mode + Words{"--fit", "use_amplitude=0"};
  CHECK_THAT(command(measure).err, Mentions("warning: ") && Mentions("radius") && !Mentions("note: "));
  const auto row = rows_of(measure).at(0);
  CHECK_THAT(row.at("warning").get<std::string>(), Mentions("radius"));
  CHECK((row.at("source") == "waveform" && row.at("wave_kind") == "psi4" && row.at("total_mass") == 1));
  const auto known = rows_of(measure + Words{"--radius", "inf"}).at(0);
  CHECK(known.at("warning").is_null());
  CHECK(number(known, "K_conservative_err") < number(row, "K_conservative_err") / 10);
}

TEST_CASE("A comparison has the model's error, after the columns of release 1.0", "[cli]") {
  const ScratchFolder folder;
  const Words measure = {"measure",  simulated_run(folder.path("run.csv")), "--at", "0.022", "--compare",
                         "kerr,best"};
  CHECK_THAT(command(measure + Words{"--format", "csv"}).out,
             Mentions("format_version,K_kerr,diff_kerr,K_best,diff_best,source,"));
  const auto row = rows_of(measure).at(0);
  CHECK(row.at("K_best_err") == rows_of({"predict", "--q", "1", "--at", "0.022"}).at(0).at("K_err"));
  CHECK(row.at("K_kerr_err").is_null());
  // The simulator follows eob, which lies below best.
  CHECK_THAT(number(row, "sigmas_best"), WithinAbs(1, 0.6));
  CHECK(std::abs(number(rows_of({"measure", measure[1], "--at", "0.022", "--compare", "eob"}).at(0),
                        "sigmas_eob")) < 1);
  CHECK(number(row, "sigmas_kerr") > 20);  // A test mass advances faster.
}

TEST_CASE("A table gives each run of a batch its binary", "[cli]") {
  const ScratchFolder folder;
  const std::string run = simulated_run(folder.path("run.csv"));
  bare_copy(run, folder.path("bare.txt"), 2);
  std::ofstream(folder.path("runs.csv")) << "path,mass,q\nbare.txt,2,1\nbare.txt,2,\n";
  const auto rows = rows_of(
      {"measure", "--runs", folder.path("runs.csv"), "--at", "0.022", "--columns", "-,t,x1,y1,z1,x2,y2,z2"});
  REQUIRE(rows.size() == 2);
  CHECK_THAT(number(rows[0], "K"),
             WithinRel(number(rows_of({"measure", run, "--at", "0.022"}).at(0), "K"), 1e-6));
  CHECK((rows[0].at("q") == 1 && rows[1].at("q").is_null() && rows[1].at("total_mass") == 2));
}

TEST_CASE("The samples are written, and - is standard input or output", "[cli]") {
  const ScratchFolder folder;
  const std::string run = simulated_run(folder.path("run.csv"));
  const ProcessResult piped =
      command({"measure", "-", "--samples", "-"}, {"sh", "-c", R"(exec "$@" <"$0")", run});
  const Words lines = split(piped.out, '\n');
  REQUIRE(lines.size() > 200);
  CHECK(lines[0] == "run,t,m_omega_data,m_omega_fit,residual,weight,m_omega,e,mean_anomaly");
  // The data oscillate about their mean as 2 e cos(l).
  const Words cells = split(lines[100], ',');
  const auto cell = [&](std::size_t i) { return std::stod(cells.at(i)); };
  CHECK_THAT(std::log(cell(2) / cell(6)), WithinAbs(2 * cell(7) * std::cos(cell(8)), 5e-4));

  CHECK(rows_of({"measure", run, "--samples", folder.path("samples.csv")}).size() > 3);
  CHECK(split(load_text(folder.path("samples.csv")), '\n').size() == lines.size());
  check_refused({"measure", run, "--samples", run}, "would overwrite");
}

TEST_CASE("Times may be seconds, and frequencies hertz", "[cli]") {
  const ScratchFolder folder;
  const std::string run = simulated_run(folder.path("run.csv"));
  const double mass = 60 * 4.925490947e-6;
  const auto expected = rows_of({"measure", run, "--mass", "60Msun", "--at", "24Hz"}).at(0);
  CHECK_THAT(number(expected, "m_omega"), WithinRel(4 * std::atan(1.0) * 24 * mass, 1e-9));
  CHECK(expected.at("total_mass") == 1);  // The run states its mass in its own unit.
  const auto row = rows_of({"measure", bare_copy(run, folder.path("seconds.txt"), mass), "--mass", "60Msun",
                            "--at", "24Hz", "--columns", "-,t,x1,y1,z1,x2,y2,z2"})
                       .at(0);
  CHECK_THAT(number(row, "K"), WithinRel(number(expected, "K"), 1e-6));
}

}  // namespace cli_test
