// Choices among files and columns that the names alone would get wrong, and what is said of files left out.

#include <complex>
#include <string>
#include <vector>

#include "io/read_checks.hpp"
#ifdef PERIASTRON_WITH_HDF5
#include "support/hdf5_writer.hpp"
#endif

namespace by_content_test {

using namespace periastron;
using namespace read_checks;
using namespace support;

/// Each mode (2, m) has its own amplitude, so a column in the wrong place shows.
void check_modes(const Run& run, const std::vector<int>& modes) {
  for (const int m : modes) {
    const std::complex<double> found = run.modes.value().mode(m).back();
    const Row expected = mode_rows(600, m, 3 + m).back();
    CHECK_THAT(std::abs(found - std::complex(expected[1], expected[2])), WithinAbs(0, 1e-12));
  }
}

TEST_CASE("A copy of a file, or a file of its errors, is no second run", "[io]") {
  const Rows rows = circle_rows(40);
  const std::string whole = table_text(rows, " "), part = table_text(slice(rows, 0, 20), " ");
  for (const std::string place : {"", "out/"}) {
    for (const auto& [outer, inner] :
         {std::pair(whole, whole), std::pair(part, whole), std::pair(whole, part)}) {
      const Run run =
          read_files({{place + "bssn_BH.dat", outer}, {place + "binary_output/bssn_BH.dat", inner}});
      CHECK(distance(run, rows) == 0);
      CHECK_THAT(notes(run), Mentions("a copy of"));
    }
  }
  CHECK_THROWS_WITH(
      read_files({{"a/bssn_BH.dat", whole}, {"b/bssn_BH.dat", table_text(circle_rows(40, 1), " ")}}),
      Mentions("more than one run"));

  const Run run = read_files({{"Rh_l2_m2_rInf.txt", table_text(mode_rows(600, 2, 5), " ")},
                              {"Rh_l2_m2_rInf_error.txt", table_text(mode_rows(600, 2, 1e-3), " ")}});
  check_modes(run, {2});
  CHECK_THAT(notes(run), Mentions("Did not read Rh_l2_m2_rInf_error.txt"));
}

TEST_CASE("PunctureTracker's bodies are in the slots that hold more than zeros", "[io]") {
  const Rows rows = circle_rows(40);
  const auto table = [&](const std::string& x, const std::string& y, const std::string& z) {
    const std::string rest(7, '-');
    return table_text(arranged(rows, "i-------0" + std::string(13, '-') + x + rest + y + rest + z + rest),
                      " ");
  };
  const std::string name = "puncturetracker-pt_loc..asc";
  CHECK(distance(read_text(table("-14", "-25", "-36"), name), rows) == 0);
  CHECK(distance(read_text(table("1-4", "2-5", "3-6"), name), rows) == 0);
  CHECK_THROWS_WITH(read_text(table("-1-", "-2-", "-3-"), name), Mentions("one body only, in the slot 1"));

  std::map<std::string, std::string> files;
  for (std::size_t i = 0; i < 9; ++i) {
    files[std::string("pt_loc_") + "xyz"[i % 3] + '[' + "012"[i / 3] + "]..asc"] =
        table_text(arranged(rows, std::string("i0") + "---123456"[i]), " ");
  }
  CHECK(distance(read_files(files), rows) == 0);
  for (const char* axis : {"x", "y", "z"}) files.erase(std::string("pt_loc_") + axis + "[0]..asc");
  CHECK(distance(read_files(files), rows) == 0);
}

TEST_CASE("BAM's radius is in the first line, and its file's name only numbers the sphere", "[io]") {
  const auto file = [](const std::string& radius, int m) {
    return "\" Rpsi4:   r =     " + radius +
           " \"\n\"           time              Re r*Psi4           Im r*Psi4  \"\n" +
           table_text(mode_rows(600, m, 3 + m), " ");
  };
  const Run run = read_files({{"Rpsi4mode22_r12.l0", file("120.000000", 2)},
                              {"Rpsi4mode2m1_r12.l0", file("120.000000", -1)},
                              {"Rpsi4mode22_r3.l1", file("80.000000", 2)}});
  CHECK(run.extraction_radius == 120.0);
  CHECK(run.waveforms.at(0).extraction_radius == 80.0);
  CHECK(run.wave_kind == WaveKind::psi4);
  check_modes(run, {2, -1});
  CHECK(read_text(file("120.000000", 2), "Rpsi4mode22_r12.l0").extraction_radius == 120.0);
  CHECK(!read_text(table_text(mode_rows(600), " "), "Rpsi4mode22_r12.l0").extraction_radius);
}

TEST_CASE("AthenaK's Psi4 is read from its real and imaginary files", "[io]") {
  const bool has_areal_radius = GENERATE(false, true);
  const auto file = [&](std::size_t part) {
    Rows rows(600);
    for (int m = -2; m <= 2; ++m) {
      const Rows mode = mode_rows(600, m, 3 + m);
      for (std::size_t i = 0; i < rows.size(); ++i) {
        if (m == -2) rows[i] = has_areal_radius ? Row{mode[i][0], 101} : Row{mode[i][0]};
        rows[i].push_back(mode[i][part]);
        if (m == 2) rows[i].push_back(7);
      }
    }
    return (has_areal_radius ? "# 1:time\t2:areal_radius\t3:2-2\t4:2-1\t5:20\t6:21\t7:22\t8:3-3\t\n"
                             : "# 1:time\t2:2-2\t3:2-1\t4:20\t5:21\t6:22\t7:3-3\t\n") +
           replaced(table_text(rows, "\t"), '\n', "\t\n");
  };
  const std::map<std::string, std::string> files = {{"waveforms/rpsi4_real_0100.txt", file(1)},
                                                    {"waveforms/rpsi4_imag_0100.txt", file(2)},
                                                    {"waveforms/rpsi4_real_0050.txt", file(1)},
                                                    {"waveforms/rpsi4_imag_0050.txt", file(2)}};
  for (const char* named : {"", "waveforms/rpsi4_imag_0100.txt"}) {
    const Run run = read_files(files, {}, named);
    CHECK(run.wave_kind == WaveKind::psi4);
    CHECK(run.extraction_radius == 100.0);
    check_modes(run, {-2, -1, 0, 1, 2});
  }
  CHECK(read_files(files).waveforms.at(0).extraction_radius == 50.0);
  CHECK_THROWS_WITH(read_text(file(1), "rpsi4_real_0100.txt"), Mentions("other part"));
}

TEST_CASE("A refusal names the file that is missing, or that is no table", "[io]") {
  const std::string json = R"({"time": [0, 1, 2], "h": [0.1, 0.2, 0.3]})";
  CHECK_THROWS_WITH(read_text(json, "wave.json"), Mentions("is JSON, and not a table"));
  CHECK_THROWS_WITH(read_files({{"Strain_N2.json", json}}), Mentions("Strain_N2.h5 is missing"));
  const Run run = read_files({{"Strain_N2.json", json}, {"orbit.csv", header + table_text(circle_rows(40))}});
  CHECK_THAT(notes(run), Mentions("Strain_N2.h5 is missing"));
  CHECK_THROWS_WITH(read_files({{"Matter.h5", ""}}), Mentions("Matter.h5 follows a neutron star"));
}

#ifdef PERIASTRON_WITH_HDF5
TEST_CASE("Of a run with a neutron star and one horizon, the waveform is read with a warning", "[io]") {
  const ScratchFolder folder;
  Hdf5Writer(folder.path("Horizons.h5"))
      .table("AhA.dir/CoordCenterInertial.dat", arranged(circle_rows(40), "0123"));
  Hdf5Writer(folder.path("Matter.h5"))
      .table("InertialCenterOfMassNS1.dat", arranged(circle_rows(40), "0456"));
  CHECK_THROWS_WITH(read_run(folder.path()), Mentions("horizon B is missing") && Mentions("Matter.h5"));
  save_text(folder.path("h22.txt"), table_text(mode_rows(600, 2, 5)));
  const Run run = read_run(folder.path());
  check_modes(run, {2});
  CHECK(run.diagnostics.find(Code::neutron_star) != nullptr);
  CHECK_THAT(notes(run), Mentions("Matter.h5 follows a neutron star"));
  const std::string named = save_text(folder.path("strain_l2_m2.txt"), table_text(mode_rows(600)));
  CHECK(read_run(named).diagnostics.find(Code::neutron_star) != nullptr);
}

TEST_CASE("SpECTRE's CCE output is read by its Legend, at infinity and in the simulation's unit", "[io]") {
  std::vector<std::string> names = {"time"};
  Rows rows = arranged(mode_rows(600), "0");
  for (int l = 0; l <= 3; ++l) {
    for (int m = -l; m <= l; ++m) {
      for (const char* part : {"Real Y_", "Imag Y_"})
        names.push_back(part + std::to_string(l) + ',' + std::to_string(m));
      const Rows mode = mode_rows(600, m, l == 2 ? 3 + m : 9);
      for (std::size_t i = 0; i < rows.size(); ++i) rows[i].insert(rows[i].end(), {mode[i][1], mode[i][2]});
    }
  }
  std::vector<const char*> legend(names.size());
  std::transform(names.begin(), names.end(), legend.begin(),
                 [](const std::string& name) { return name.c_str(); });
  const ScratchFolder folder;
  save_text(folder.path("metadata.json"), R"({"reference_mass1": 0.5, "reference_mass2": 0.501})");
  {
    const Hdf5Writer file(folder.path("CharacteristicExtractReduction.h5"));
    for (const char* table : {"SpectreR0100.cce/Strain", "SpectreR0100.cce/Psi4"})
      file.table(table, rows).attribute(table, "Legend", legend);
  }
  for (const WaveKind kind : {WaveKind::strain, WaveKind::psi4}) {
    ReadOptions options;
    if (kind == WaveKind::psi4) options.wave_kind = kind;
    const Run run = read_run(folder.path(), options);
    check_modes(run, {-2, -1, 0, 1, 2});
    CHECK(run.wave_kind == kind);
    CHECK_THAT(notes(run), Mentions(kind == WaveKind::psi4 ? ".cce/Psi4" : ".cce/Strain"));
    CHECK(run.extraction_radius == HUGE_VAL);
    CHECK_THAT(run.total_mass.value(), WithinRel(1.001, 1e-12));
    CHECK(run.warnings.empty());
  }
}
#endif

}  // namespace by_content_test
