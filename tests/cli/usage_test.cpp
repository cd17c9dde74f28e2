#include <filesystem>

#include "run_command.hpp"

namespace cli_test {

TEST_CASE("Every subcommand's help shows examples", "[cli]") {
  const ProcessResult overview = command({"--help"});
  CHECK(overview.status == 0);
  for (const std::string name : {"measure", "predict", "simulate", "self-force", "paper"}) {
    CHECK_THAT(overview.out, Mentions("\n  " + name + " "));
    const ProcessResult help = command({name, "--help"});
    CHECK(help.status == 0);
    CHECK_THAT(help.out, Mentions("Examples:\n") && Mentions("  periastron " + name));
  }
  CHECK_THAT(command({"--version"}).out, Mentions("periastron 1."));
}

TEST_CASE("Wrong usage names the flag and the value, and prints no result", "[cli]") {
  check_refused({}, "a subcommand is required");
  check_refused({"mesure"}, "mesure");
  check_refused({"predict", "--at", "0.02"}, "--q is required. See `periastron predict --help`");

  const Words predict = {"predict", "--q", "1", "--at"};
  check_refused(predict + Words{"0.02,"}, "--at: '' is not a finite number");
  check_refused(predict + Words{"0.02x"}, "'0.02x' is not a finite number");
  check_refused(predict + Words{"nan"}, "'nan' is not a finite number");
  check_refused(predict + Words{"0"}, "--at: m Omega = 0 is outside");
  check_refused(predict + Words{"0.01:0.02"}, "start:stop:count");
  check_refused(predict + Words{"0.01:0.02:0.001"}, "whole number");
  check_refused(predict + Words{"0.01:0.02:1e12"}, "whole number");
  check_refused(predict + Words{"0.02", "--chi1", "1.5"}, "chi1 = 1.5");
  check_refused(predict + Words{"0.02", "--model", "kerr,newton"}, "no model \"newton\"");
  check_refused(predict + Words{"0.02", "--format", "xml"}, "'xml' is not one of table, csv, json");

  check_refused({"measure", "run", "--mass", "0"}, "--mass");
  check_refused({"measure", "run", "--q", "-1"}, "q = -1");
  check_refused({"measure", "run", "--from", "500", "--to", "100"}, "--from");
  check_refused({"measure", "run", "--jobs", "-2"}, "--jobs");
  check_refused({"measure", "run", "--input-format", "morse"}, "morse");
}

TEST_CASE("A full disk on standard output is an error", "[cli]") {
  if (!std::filesystem::exists("/dev/full")) return;
  const ProcessResult result =
      command({"predict", "--q", "1", "--at", "0.02"}, {"sh", "-c", "exec \"$@\" >/dev/full", "sh"});
  CHECK(result.status == 2);
  CHECK_THAT(result.err, Mentions("cannot write to standard output"));
}

}  // namespace cli_test
