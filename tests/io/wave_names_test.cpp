// What a wave's files say that it is: its quantity, its radius and its order of extrapolation.
#include <cmath>
#include <complex>
#include <map>
#include <string>
#include <vector>

#include "io/read_checks.hpp"
#ifdef PERIASTRON_WITH_HDF5
#include "support/hdf5_writer.hpp"
#endif

namespace wave_names_test {

using namespace periastron;
using namespace read_checks;
using namespace support;

std::string mode_text(double amplitude = 0.1) { return table_text(mode_rows(400, 2, amplitude), " "); }

ReadOptions of_order(int order) {
  ReadOptions options;
  options.extrapolation_order = order;
  return options;
}

/// The orders of the run's waves, the measured one first.
std::vector<int> orders_of(const Run& run) {
  std::vector<int> orders = {run.extrapolation_order.value_or(-1)};
  for (const Run& wave : run.waveforms) orders.push_back(wave.extrapolation_order.value_or(-1));
  return orders;
}

TEST_CASE("A file of the news gives its derivative, as Psi4", "[io]") {
  const Run strain = read_text(mode_text(), "h_l2_m2.txt");
  for (const char* name : {"rhdot_l2_m2.txt", "News_l2_m2.txt", "r2Psi3_l2_m2.txt"}) {
    const Run run = read_text(mode_text(), name);
    CHECK(run.wave_kind == WaveKind::psi4);
    const std::complex<double> gain =
        run.modes.value().mode(2).at(200) / strain.modes.value().mode(2).at(200);
    CHECK_THAT(gain.real(), WithinAbs(0, 1e-10));
    CHECK_THAT(gain.imag(), WithinAbs(2 * phase_rate(strain), 1e-10));
  }
  CHECK(read_text(mode_text(), "newsim_l2_m2.txt").wave_kind == WaveKind::strain);
  CHECK(read_text(mode_text(), "strain_from_news_l2_m2.txt").wave_kind == WaveKind::strain);
}

TEST_CASE("Another Weyl scalar is refused, unless its kind is declared", "[io]") {
  CHECK_THROWS_WITH(read_text(mode_text(), "r3Psi2OverM_l2_m2.txt"), Mentions("calls itself Psi2"));
  const Run run = read_text(mode_text(), "psi0_l2_m2.txt", {"", "", Source::both, WaveKind::psi4});
  CHECK(run.wave_kind == WaveKind::psi4);
  CHECK(run.diagnostics.find(Code::wave_declared_otherwise) != nullptr);
}

TEST_CASE("GR-Athena++'s wave is Psi4, and a wave from CCE is at infinity", "[io]") {
  const Run athena = read_text("# 1:time 2:l=2-m=2-Re 3:l=2-m=2-Im\n" + mode_text(), "wave_r100.00.txt");
  CHECK((athena.wave_kind == WaveKind::psi4 && athena.extraction_radius == 100.0));
  CHECK(read_text(mode_text(), "rMPsi4_BondiCce_R0250_l2_m2.txt").extraction_radius == HUGE_VAL);
  CHECK(read_text(mode_text(), "eccentric_psi4_l2_m2_r100.txt").extraction_radius == 100.0);
  // Of several worldtubes, the widest.
  const Run cce =
      read_files({{"rh_cce_R0200_l2_m2.txt", mode_text(0.2)}, {"rh_cce_R0400_l2_m2.txt", mode_text(0.4)}});
  CHECK_THAT(std::abs(cce.modes.value().mode(2).at(9)), WithinAbs(0.4, 1e-12));
}

TEST_CASE("A table of amplitude and phase keeps its amplitude", "[io]") {
  Rows rows;
  for (int i = 0; i < 400; ++i) rows.push_back({2.0 * i, 0.1 + 1e-4 * i, -0.08 * i});
  const Run run = read_text(table_text(rows, " "), "h22.txt");
  CHECK_THAT(std::abs(run.modes.value().mode(2).at(300)), WithinAbs(0.13, 1e-12));
  CHECK_THAT(phase_rate(run), WithinAbs(-0.02, 1e-12));
}

TEST_CASE("A folder gives every order of extrapolation, with the one asked for first", "[io]") {
  for (const std::string form : {"Strain_N#_l2_m2.txt", "Extrapolated_N#.dir/Y_l2_m2.dat"}) {
    std::map<std::string, std::string> files;
    for (const int order : {2, 3, 4}) files[replaced(form, '#', std::to_string(order))] = mode_text(order);
    CHECK(orders_of(read_files(files)) == std::vector<int>{2, 3, 4});
    const Run third = read_files(files, of_order(3));
    CHECK(orders_of(third) == std::vector<int>{3, 2, 4});
    CHECK(third.extraction_radius == HUGE_VAL);
    CHECK_THAT(std::abs(third.modes.value().mode(2).at(9)), WithinAbs(3, 1e-12));
    CHECK_THROWS_WITH(read_files(files, of_order(5)),
                      Mentions("no waveform of the order of extrapolation 5"));
  }
  CHECK_THROWS_WITH(read_text(mode_text(), "h22.txt", of_order(2)), Mentions("names no order"));
}

#ifdef PERIASTRON_WITH_HDF5
TEST_CASE("So does one of SpEC's files", "[io]") {
  const ScratchFolder folder;
  Hdf5Writer(folder.path("rhOverM.h5"))
      .table("Extrapolated_N2.dir/Y_l2_m2.dat", mode_rows(400, 2, 2))
      .table("Extrapolated_N4.dir/Y_l2_m2.dat", mode_rows(400, 2, 4))
      .table("OutermostExtraction.dir/Y_l2_m2.dat", mode_rows(400));
  CHECK(orders_of(read_run(folder.path("rhOverM.h5"))) == std::vector<int>{2, 4});
  const Run fourth = read_run(folder.path(), of_order(4));
  CHECK(orders_of(fourth) == std::vector<int>{4, 2});
  CHECK_THAT(std::abs(fourth.modes.value().mode(2).at(9)), WithinAbs(4, 1e-12));
  CHECK_THROWS_WITH(read_run(folder.path(), of_order(3)), Mentions("extrapolation 3"));
}

TEST_CASE("At SpEC's finite radii, Psi4 goes before the strain that was made from it", "[io]") {
  const ScratchFolder folder;
  for (const char* name : {"rh_FiniteRadii_CodeUnits.h5", "rPsi4_FiniteRadii_CodeUnits.h5"})
    Hdf5Writer(folder.path(name)).table("R0100.dir/Y_l2_m2.dat", mode_rows(600));
  CHECK(read_run(folder.path()).wave_kind == WaveKind::psi4);
  CHECK(read_run(folder.path(), {"", "", Source::both, WaveKind::strain}).wave_kind == WaveKind::strain);
}
#endif

}  // namespace wave_names_test
