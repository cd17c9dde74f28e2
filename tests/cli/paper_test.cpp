#include <filesystem>
#include <map>
#include <string>

#include "run_command.hpp"

using namespace cli_test;

namespace {

std::map<std::string, int> files_by_extension(const std::string& folder) {
  std::map<std::string, int> counts;
  for (const auto& entry : std::filesystem::directory_iterator(folder)) ++counts[entry.path().extension()];
  return counts;
}

}  // namespace

TEST_CASE("paper draws twelve figures, says that its runs are simulated, and prints the claims", "[cli]") {
  const ScratchFolder folder;
  const auto claims = rows_of({"paper", folder.path("new/figures")});
  CHECK(claims.size() == 35);
  CHECK(claims.back().at("holds") == "yes");
  CHECK(claims.back().at("recomputed").get<double>() > 1);
  CHECK(files_by_extension(folder.path("new/figures")) ==
        std::map<std::string, int>{{".dat", 12}, {".gp", 12}, {".svg", 12}});
  CHECK_THAT(load_text(folder.path("new/figures/figure-01-two-widths.svg")), Mentions("simulated"));
}

TEST_CASE("paper uses the runs given, and without gnuplot still writes the data", "[cli]") {
  const ScratchFolder folder;
  const std::string run = simulated_run(folder.path("mine.txt"));
  const ProcessResult result =
      command({"paper", "--run", run, folder.path("out")}, {"env", "PATH=" + folder.path()});
  CHECK(result.status == 0);
  CHECK_THAT(result.err, Mentions("gnuplot was not found") && Mentions("the runs given"));
  CHECK_THAT(result.out, Mentions("gsf-prediction"));
  CHECK(files_by_extension(folder.path("out")) == std::map<std::string, int>{{".dat", 12}, {".gp", 12}});
  CHECK_THAT(load_text(folder.path("out/figure-03-zero-width.svg.gp")), Mentions("mine.txt"));
}

TEST_CASE("paper refuses a missing run before it writes, and a file for its folder", "[cli]") {
  const ScratchFolder folder;
  check_refused({"paper", folder.path("out"), "--run", folder.path("absent")}, "absent");
  CHECK_FALSE(std::filesystem::exists(folder.path("out")));
  std::ofstream(folder.path("file")) << "kept";
  check_refused({"paper", folder.path("file")}, "cannot make the folder");
  CHECK(load_text(folder.path("file")) == "kept");
}
