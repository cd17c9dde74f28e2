// A unit that the user gives is used or refused.

#include <string>

#include "io/read_checks.hpp"
#include "periastron/io/run_table.hpp"
#include "periastron/measure/stated_binary.hpp"

namespace units_test {

using namespace periastron;
using namespace read_checks;
using namespace support;

constexpr double sun_in_seconds = 4.925490947641e-6;  // As LALSuite's MTSUN_SI.

Run of_sixty_suns(const std::string& text) {
  StatedBinary stated;
  stated.physical_mass = Mass::from_solar_masses(60);
  return with_stated_binary(read_text(text), stated);
}

TEST_CASE("A mass in solar masses is converted to the unit that the header names", "[io]") {
  const std::string rows = table_text(mode_rows(50));
  const auto mass = [&](const std::string& top) {
    return of_sixty_suns(top + '\n' + rows).total_mass.value();
  };
  for (const char* top :
       {"t,re,im", "t[s],re,im", "# Time (s), re, im", "t/s,re,im", "time_s,re,im", "t,re,im\ns,-,-"})
    CHECK_THAT(mass(top), WithinRel(60 * sun_in_seconds, 1e-11));
  for (const char* top : {"t [ms],re,im", "time_ms,re,im", "t,re,im\n[ms],,"})
    CHECK_THAT(mass(top), WithinRel(60e3 * sun_in_seconds, 1e-11));
  for (const char* top : {"t[Msun],re,im", "t/M_sun,re,im", "t [$M_\\odot$],re,im"})
    CHECK_THAT(mass(top), WithinRel(60.0, 1e-14));
  for (const char* top : {"t[M],re,im", "t/M,re,im"}) CHECK(mass(top) == 1);
  CHECK(mass("# total_mass = 2\nt,re,im") == 2);

  CHECK_THAT(read_text("# total_mass = 60 Msun\nt[s],re,im\n" + rows).total_mass.value(),
             WithinRel(60 * sun_in_seconds, 1e-11));
  CHECK_THROWS_WITH(read_text("# total_mass = 60 Msun\nt,re,im\n" + rows), Mentions("the times have none"));
  // The masses of metadata are not in seconds, but their ratio holds.
  const Run run = read_files({{"h22.txt", "t[s],re,im\n" + rows},
                              {"metadata.json", R"({"reference_mass1": 0.75, "reference_mass2": 0.25})"}});
  CHECK(!run.total_mass);
  CHECK(run.mass_ratio == 3.0);
}

TEST_CASE("A unit that cannot be used is refused, however the column was chosen", "[io]") {
  const std::string rows = "\n0,0.02\n1,0.02\n2,0.02\n";
  for (const char* top : {"t[s],MOmega", "t[ms],omega[rad/s]", "t[M],omega[1/s]"})
    CHECK_THROWS_WITH(read_text(top + rows), Mentions("in different units"));
  for (const char* top : {"t[s],omega[Hz]", "t[day],omega", "t,phase_deg", "t,phase\n-,deg"}) {
    CHECK_THROWS_WITH(read_text(top + rows), Mentions("the unit of the column"));
    CHECK_THROWS_WITH(read_text(top + rows, "run.txt", {"", "t,omega"}), Mentions("the unit of the column"));
  }
  CHECK(read_text("t,omega[rad/s]" + rows).time_unit == TimeUnit::second);
}

TEST_CASE("A table of runs keeps the unit of its masses", "[io]") {
  const ScratchFolder folder;
  const auto binary = [&](const std::string& text) {
    return read_run_table(save_text(folder.path("runs.csv"), text)).at(0).binary;
  };
  for (const char* text : {"path,mass [Msun]\na,60\n", "path,mass\na,60Msun\n", "path,mass_msun\na,60\n",
                           "path,mass\n,Msun\na,60\n", "```\npath,m1 (Msun),m2 (Msun)\na,40,20\n```\n"}) {
    CAPTURE(text);
    CHECK(binary(text).physical_mass.value().solar_masses() == 60);
    CHECK(!binary(text).total_mass);
  }
  CHECK(binary("path,mass[M]\na,2\n").total_mass == 2.0);
  CHECK_THROWS_WITH(binary("path,mass[kg]\na,2e30\n"), Mentions("the unit of 'mass[kg]'"));
  CHECK_THROWS_WITH(binary("path,m1,m2\na,40Msun,20\n"), Mentions("different units"));
}

TEST_CASE("A tilt in a table of runs is used, or draws a warning", "[io]") {
  const ScratchFolder folder;
  const auto rows = read_run_table(
      save_text(folder.path("runs.csv"),
                "path,chi1x,chi1z,chi_p,tilt1 (deg)\na,0.5,0.1,0.5,\nb,,0.1,0.5,\nc,,0.1,,30\nd,,0.1,0,0\n"));
  CHECK(rows.at(0).binary.spin1 == Vector3{0.5, 0, 0.1});
  CHECK_THAT(rows.at(1).warnings.at(0), Mentions("'chi_p' is 0.5"));
  CHECK_THAT(rows.at(2).warnings.at(0), Mentions("'tilt1 (deg)' is 30"));
  CHECK((rows[0].warnings.empty() && rows.at(3).warnings.empty()));
}

TEST_CASE("Times that may or may not be in units of the total mass draw a warning", "[io]") {
  const auto read = [](const std::string& name, const std::string& text, const std::string& mass2) {
    return read_files(
        {{name, text}, {"metadata.json", R"({"reference_mass1": 0.5, "reference_mass2": )" + mass2 + "}"}});
  };
  const auto doubts = [](const Run& run) {
    return run.diagnostics.only(Severity::warning).find(Code::time_unit_unknown) != nullptr;
  };
  const std::string wave = table_text(mode_rows(50));
  const Run unstated = read("h22.txt", "t,re,im\n" + wave, "0.5003");
  CHECK((doubts(unstated) && unstated.total_mass == 1.0));
  CHECK(!doubts(with_stated_binary(unstated, {1.0003})));
  const Run far = read("h22.txt", "t,re,im\n" + wave, "1.5");
  CHECK((doubts(far) && far.total_mass == 2.0));
  const Run in_m = read("h22.txt", "t[M],re,im\n" + wave, "0.5003");
  CHECK((!doubts(in_m) && in_m.total_mass == 1.0));
  for (const Run& run : {read("h22.txt", "t[code],re,im\n" + wave, "0.5003"),
                         read("psi4_l2_m2_r10.txt", "t,re,im\n" + wave, "0.5003"),
                         read("orbit.csv", header + table_text(circle_rows(50)), "0.5003")}) {
    CHECK(!doubts(run));
    CHECK_THAT(run.total_mass.value(), WithinRel(1.0003, 1e-12));
  }
  CHECK(doubts(read("orbit.csv", "t[M]" + header.substr(1) + table_text(circle_rows(50)), "0.5003")));
}

TEST_CASE("Full-width digits are read, and marks of thousands are not taken for decimal points", "[io]") {
  const Run run = read_text("t,omega\n0,0.02\n\xef\xbc\x91\xef\xbc\x8e\xef\xbc\x95,0.02\n2,0.02\n");
  CHECK(std::get<FrequencySeries>(run.motion).t == std::vector<double>{0, 1.5, 2});
  CHECK_THROWS_WITH(read_text("t;omega\n984;2e-2\n992;2e-2\n1.000;2e-2\n1.008;2e-2\n"),
                    Mentions("line 4") && Mentions("mark of thousands"));
}

TEST_CASE("A number in a message has no exponent below a million") {
  CHECK(detail::to_text(123.4, 2) == "120");
  CHECK(detail::to_text(-99.7, 2) == "-100");
  CHECK(detail::to_text(12.34, 2) == "12");
  CHECK(detail::to_text(3.21e7, 2) == "3.2e+07");
}

}  // namespace units_test
