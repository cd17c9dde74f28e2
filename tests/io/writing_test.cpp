// Files are written whole or not at all, and a run that is written reads back.

#include <fcntl.h>
#include <sys/resource.h>
#include <unistd.h>

#include <csignal>
#include <filesystem>
#include <iterator>
#include <string>

#include "io/read_checks.hpp"
#include "periastron/io/output_file.hpp"
#include "periastron/io/write_run.hpp"

using namespace periastron;
using namespace read_checks;
using namespace support;

TEST_CASE("A write that fails half way leaves the old file and nothing else", "[io]") {
  const ScratchFolder folder;
  const std::string file = save_text(folder.path("k.csv"), "old");
  rlimit limit{};
  REQUIRE(getrlimit(RLIMIT_FSIZE, &limit) == 0);
  const rlimit small = {100, limit.rlim_max};
  const auto handler = std::signal(SIGXFSZ, SIG_IGN);
  setrlimit(RLIMIT_FSIZE, &small);
  std::string message;
  try {
    write_file(file, std::string(1000, 'x'));
  } catch (const InputError& error) {
    message = error.what();
  }
  setrlimit(RLIMIT_FSIZE, &limit);
  std::signal(SIGXFSZ, handler);
  CHECK_THAT(message, Mentions("k.csv: cannot be written"));
  CHECK(load_text(file) == "old");
  CHECK(std::distance(std::filesystem::directory_iterator(folder.path()), {}) == 1);
  CHECK_THROWS_AS(write_file(folder.path("no/folder.csv"), "x"), InputError);
  CHECK_THROWS_AS(write_file(folder.path(), "x"), InputError);
}

TEST_CASE("Writing keeps a link, a file's permissions, and what an open descriptor already holds", "[io]") {
  namespace fs = std::filesystem;
  const ScratchFolder folder;
  const std::string file = folder.path("k.csv");
  fs::create_symlink("k.csv", folder.path("link"));
  write_file(folder.path("link"), "a longer text");
  fs::permissions(file, fs::perms::owner_read | fs::perms::owner_write);
  write_file(folder.path("link"), "new");
  CHECK(fs::is_symlink(folder.path("link")));
  CHECK(load_text(file) == "new");
  CHECK(fs::status(file).permissions() == (fs::perms::owner_read | fs::perms::owner_write));

  const int descriptor = open(file.c_str(), O_WRONLY | O_APPEND);
  write_file("/dev/fd/" + std::to_string(descriptor), " and more");
  close(descriptor);
  CHECK(load_text(file) == "new and more");
}

TEST_CASE("A run reads back as it was written", "[io]") {
  const Rows rows = circle_rows(100);
  Run run = read_text(header + table_text(rows));
  run.total_mass = 2;
  run.mass_ratio = 1.0 / 3;
  run.chi1 = -0.5;
  run.relaxation_time = 0;
  const ScratchFolder folder;
  const std::string file = folder.path("run.csv");
  write_run(file, run);
  const std::string text = load_text(file);
  for (const Run& back : {read_run(file), read_text(replaced(replaced(text, ',', ";"), '.', ","))}) {
    CHECK(distance(back, rows) == 0);
    CHECK(back.total_mass == run.total_mass);
    CHECK(back.mass_ratio == run.mass_ratio);
    CHECK(back.chi1 == run.chi1);
    CHECK(back.relaxation_time == run.relaxation_time);
    CHECK_FALSE(back.chi2);
  }

  std::get<Trajectory>(run.motion).body2.t[5] += 0.1;
  CHECK_THROWS_WITH(write_run(file, run), Mentions("not given at the same times"));
  CHECK(load_text(file) == text);

  run.motion = FrequencySeries{{0, 1}, {0.02, 0.03}};
  run.from_waveform = true;
  write_run(file, run);
  CHECK(read_run(file).from_waveform);
  CHECK(std::get<FrequencySeries>(read_run(file).motion).omega == Row{0.02, 0.03});
}
