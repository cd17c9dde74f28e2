// The catalogues' and the codes' other HDF5 layouts, and the ways in which HDF5 stores a dataset.

#ifdef PERIASTRON_WITH_HDF5

#include <array>
#include <cmath>
#include <filesystem>
#include <string>
#include <vector>

#include "io/read_checks.hpp"
#include "periastron/io/detail/hdf5/lzf.hpp"
#include "periastron/io/detail/hdf5/spline.hpp"
#include "support/hdf5_writer.hpp"

namespace hdf5_catalogues_test {

using namespace periastron;
using namespace read_checks;
using namespace support;

void write_spline(const Hdf5Writer& file, const std::string& group, double degree, double (*function)(double),
                  bool is_old = false) {
  Row x, y;
  for (int i = 0; i <= 40; ++i) y.push_back(function(x.emplace_back(-600 + 10.0 * i + 0.125 * i * i)));
  file.list(group + (is_old ? "/knots" : "/X"), x)
      .list(group + (is_old ? "/data" : "/Y"), y)
      .dataset(group + "/deg", H5T_NATIVE_DOUBLE, {}, &degree);
}

double quintic_phase(double t) { return -0.06 * t - std::pow(1 + t / 600, 5); }

TEST_CASE("A spline of each degree reproduces a polynomial of that degree, and of no higher", "[io]") {
  const Row x = {-1, -0.9, -0.5, -0.45, 0, 0.3, 0.8, 0.9, 1.5};
  for (int degree = 1; degree <= 5; ++degree) {
    for (const int power : {degree, degree + 1}) {
      Row y;
      for (const double point : x) y.push_back(std::pow(point - 0.1, power));
      const detail::io::Spline spline(x, y, degree, "");
      CHECK((std::abs(spline(1.2) - std::pow(1.1, power)) + std::abs(spline(-0.7) - std::pow(-0.8, power)) <
             1e-12) == (power == degree));
    }
  }
  CHECK_THROWS_WITH(detail::io::Spline({0, 1, 1}, {0, 0, 0}, 1, "a"), Mentions("do not increase"));
  CHECK_THROWS_WITH(detail::io::Spline({0, 1, 2}, {0, 0, 0}, 3, "a"), Mentions("too few"));
  CHECK_THROWS_WITH(detail::io::Spline(x, x, 6, "a"), Mentions("degree 6"));
}

TEST_CASE("An LVC file gives its waveform at the stated degree, and its positions first", "[io]") {
  const ScratchFolder folder;
  for (const bool is_old : {false, true}) {
    const Hdf5Writer file(folder.path("a.h5"));
    write_spline(file, "phase_l2_m2", 5, quintic_phase, is_old);
    write_spline(file, "amp_l2_m2", 3, [](double) { return 0.1; }, is_old);
    file.numbers("/", "mass1", {0.333}).numbers("/", "mass2", {0.667}).numbers("/", "eta", {2.0 / 9});
    file.numbers("/", "spin1", {0, 0, 0.3})
        .numbers("/", "spin2", {0, 0, 0})
        .numbers("/", "LNhat", {0, 0, -1});
    file.attribute("/", "PN_approximant", {is_old ? "TaylorT4" : "None: pure NR"});
    const Run run = read_run(folder.path("a.h5"));
    const auto& [t, phase] = std::get<PhaseSeries>(run.motion);
    CHECK_THAT(phase.at(595) - phase[0], WithinAbs((quintic_phase(t[595]) - quintic_phase(-600)) / 2, 1e-11));
    CHECK((run.total_mass == 1.0 && run.chi1 == -0.3));
    CHECK_THAT(run.mass_ratio.value_or(0), WithinAbs(0.5, 1e-14));
    CHECK(detail::io::contains(warnings(run), "hybrid") == is_old);
    CHECK(!run.is_at_finite_radius);
    file.attribute("/", "NR-techniques", {"Puncture-ID, BSSN, Psi4-integrated, Finite-Radius-Waveform"});
    CHECK(read_run(folder.path("a.h5")).is_at_finite_radius);

    for (const std::string part : {"1x", "1y", "1z", "2x", "2y", "2z"})
      write_spline(
          file, "position" + part + "-vs-time", 3,
          part == "2y" ? quintic_phase : +[](double) { return 1.0; });
    const Run both = read_run(folder.path("a.h5"));
    CHECK_THAT(std::get<Trajectory>(both.motion).body2.position.back()[1], WithinAbs(-1, 1e-12));
    CHECK(both.waveforms.size() == 1);
    CHECK(read_run(folder.path("a.h5"), {"", "", Source::waveform}).from_waveform);
  }
}

TEST_CASE("RIT's files are matched by number and resolution", "[io]") {
  const ScratchFolder folder;
  for (const std::string resolution : {"100", "120"}) {
    const Hdf5Writer file(folder.path("ExtrapStrain_RIT-BBH-0002-n" + resolution + ".h5"));
    write_spline(file, "phase_l2_m2", 5, quintic_phase);
    write_spline(file, "amp_l2_m2", 5, [](double) { return 0.1; });
    save_text(folder.path("RIT:BBH:0002-n" + resolution + "-id3_Metadata.txt"),
              "relaxed-time = 200\nrelaxed-mass1 = 60\nrelaxed-mass2 = " + resolution +
                  "\nrelaxed-chi1z = 0.8\nrelaxed-chi2z = -0.5\n");
  }
  save_text(folder.path("RIT:BBH:0001-n120-id3_Metadata.txt"), "relaxed-mass1 = 1\nrelaxed-mass2 = 1\n");
  const Run run = read_run(folder.path());
  CHECK((run.total_mass == 1.0 && run.mass_ratio == 0.5 && run.chi1 == 0.8 && run.chi2 == -0.5 &&
         !run.relaxation_time));
  CHECK(run.lower_resolutions.at(0).mass_ratio == 0.6);
  CHECK(read_run(folder.path("ExtrapStrain_RIT-BBH-0002-n100.h5")).mass_ratio == 0.6);
}

TEST_CASE("Times in units of M are not divided by the metadata's mass again", "[io]") {
  const ScratchFolder folder;
  save_text(folder.path("metadata.txt"),
            "reference-mass1 = 1.5\nreference-mass2 = 0.5\nreference-time = 100\n");
  Hdf5Writer(folder.path("rhOverM_Asymptotic_GeometricUnits_CoM.h5"))
      .table("Extrapolated_N2.dir/Y_l2_m2.dat", mode_rows(600));
  Hdf5Writer(folder.path("rh_FiniteRadii_CodeUnits.h5"))
      .table("R0100.dir/Y_l2_m2.dat", mode_rows(600))
      .table("R0090.dir/Y_l2_m2.dat", mode_rows(600));
  const Run scaled = read_run(folder.path());
  CHECK((scaled.total_mass == 1.0 && scaled.mass_ratio == 3.0 && scaled.relaxation_time == 50.0));
  const Run raw = read_run(folder.path("rh_FiniteRadii_CodeUnits.h5"));
  CHECK((raw.total_mass == 2.0 && raw.extraction_radius == 100.0 && raw.relaxation_time == 200.0));
  CHECK(raw.waveforms.at(0).relaxation_time == 190.0);
}

TEST_CASE("The Einstein Toolkit's, CoRe's and MAYA's tables of modes are found", "[io]") {
  const Rows rows = mode_rows(600);
  const ScratchFolder folder;
  Hdf5Writer(folder.path("et/output-0000/mp_psi4.h5"))
      .table("l2_m2_r90.00", slice(rows, 0, 300))
      .table("l2_m2_r100.00", slice(rows, 0, 300))
      .table("l2_m2_r900.00", rows);
  Hdf5Writer(folder.path("et/output-0001/mp_psi4.h5")).table("l2_m2_r90.00", slice(rows, 280, 600));
  const Run toolkit = read_run(folder.path("et"), {"", "", Source::both, {}, 90});
  CHECK((toolkit.wave_kind == WaveKind::psi4 && std::get<PhaseSeries>(toolkit.motion).t.size() == 510));
  CHECK(read_run(folder.path("et")).extraction_radius == 100.0);  // The signal never reaches the outermost.

  Rows star = rows;
  for (Row& row : star) row.push_back(2.5 * row[0] + 400);
  Hdf5Writer(folder.path("data.h5"))
      .table("rh_22/Rh_l2_m2_r00400.txt", star)
      .table("rpsi4_22/Rpsi4_l2_m2_r00500.txt", star);
  const Run core = read_run(folder.path("data.h5"));
  CHECK_THAT(core.extraction_radius.value_or(0), WithinAbs(200, 1e-12));
  CHECK_THAT(warnings(core), Mentions("Tides"));
  CHECK_THAT(read_run(folder.path("data.h5"), {"", "", Source::both, WaveKind::strain})
                 .extraction_radius.value_or(0),
             WithinAbs(160, 1e-12));

  const Rows orbit = circle_rows(200);
  Rows parts(3);
  for (const Row& row : rows) {
    for (std::size_t i = 0; i < 3; ++i) parts[i].push_back(row[i]);
  }
  const std::string sphere = "radiative/psi4/radius=75.00";
  Hdf5Writer(folder.path("MAYA1.h5"))
      .table("compact_object/object=0", arranged(orbit, "-0123"))
      .attribute("compact_object/object=0", "header", {"Sx", "time", "x", "y", "z"})
      .table("compact_object/object=1", arranged(orbit, "0456"))
      .attribute("compact_object/object=1", "header", {"time", "x", "y", "z"})
      .list(sphere + "/time", parts[0])
      .list(sphere + "/modes/l=2/m=2/real", parts[1])
      .list(sphere + "/modes/l=2/m=2/imaginary", parts[2])
      .numbers("/", "horizon mass 0", {0.75})
      .numbers("/", "horizon mass 1", {0.5});
  const Run maya = read_run(folder.path("MAYA1.h5"));
  CHECK((distance(maya, orbit) == 0 && maya.total_mass == 1.25 &&
         maya.waveforms.at(0).extraction_radius == 75.0));
  CHECK_THAT(phase_rate(maya.waveforms.at(0)), WithinAbs(-0.02, 1e-14));
}

TEST_CASE(
    "SpECTRE's empty segments are left out, a legend may have fixed length, and unsteady masses draw a "
    "warning",
    "[io]") {
  const Rows rows = circle_rows(200);
  for (const double swing : {0.0, 0.015}) {
    const ScratchFolder folder;
    Rows masses;
    for (const Row& row : rows) masses.push_back({row[0], 9, 0.5 * (1 + swing * std::sin(row[0] / 5))});
    save_text(folder.path("0000_Inspiral/BbhReductions.h5"), "");
    Hdf5Writer(folder.path("0001_Inspiral/BbhReductions.h5")).list("other", {0});
    Hdf5Writer(folder.path("0003_Inspiral/BbhReductions.h5"))
        .table("ApparentHorizons/ControlSystemAhA_Centers.dat", arranged(rows, "0------"));
    const Hdf5Id fixed(H5Tcopy(H5T_C_S1));
    H5Tset_size(fixed, 17);
    const Hdf5Writer file(folder.path("0002_Inspiral/BbhReductions.h5"));
    for (const std::string horizon : {"A", "B"}) {
      const std::string observed = "ObservationAh" + horizon + ".dat";
      file.table("ApparentHorizons/ControlSystemAh" + horizon + "_Centers.dat",
                 arranged(rows, horizon == "A" ? "0---123" : "0---456"));
      file.table(observed, masses)
          .attribute(observed, "Legend", fixed, 3, "Time             Area             ChristodoulouMass");
    }
    H5Fflush(file.id(), H5F_SCOPE_LOCAL);
    const Run run = read_run(folder.path());
    CHECK(distance(run, rows) == 0);
    CHECK_THAT(run.total_mass.value_or(0), WithinAbs(1, swing));
    CHECK_THAT(notes(run),
               Mentions("0000_Inspiral") && Mentions("0001_Inspiral") && Mentions("0003_Inspiral"));
    CHECK(detail::io::contains(warnings(run), "horizon A is not steady: it varies by 3%") == (swing > 0));
  }
}

TEST_CASE("A virtual dataset is read, and a missing source or filter is named", "[io]") {
  const Rows rows = mode_rows(200);
  const ScratchFolder folder;
  Hdf5Writer(folder.path("real/data.h5")).table("mode", rows);
  const std::vector<hsize_t> shape = {200, 3};
  const Hdf5Id space(H5Screate_simple(2, shape.data(), nullptr)), mapped(H5Pcreate(H5P_DATASET_CREATE));
  H5Pset_virtual(mapped, space, "real/data.h5", "mode", space);
  Hdf5Writer(folder.path("a.h5")).dataset("Y_l2_m2.dat", H5T_NATIVE_DOUBLE, shape, nullptr, mapped);
  CHECK_THAT(phase_rate(read_run(folder.path("a.h5"))), WithinAbs(-0.02, 1e-14));
  std::filesystem::remove(folder.path("real/data.h5"));
  CHECK_THROWS_WITH(read_run(folder.path("a.h5")), Mentions("'real/data.h5', which is missing"));

  // The library passes over an optional filter that it lacks when it writes.
  Row flat;
  for (const Row& row : rows) flat.insert(flat.end(), row.begin(), row.end());
  const auto read_with_filter = [&](H5Z_filter_t filter) {
    const Hdf5Id filtered(H5Pcreate(H5P_DATASET_CREATE));
    H5Pset_chunk(filtered, 2, std::array<hsize_t, 2>{64, 2}.data());
    H5Pset_shuffle(filtered);
    H5Pset_filter(filtered, filter, H5Z_FLAG_OPTIONAL, 0, nullptr);
    Hdf5Writer(folder.path("b.h5")).dataset("Y_l2_m2.dat", H5T_NATIVE_DOUBLE, shape, flat.data(), filtered);
    return read_run(folder.path("b.h5"));
  };
  CHECK_THROWS_WITH(read_with_filter(399), Mentions("the filter 399"));
  CHECK_THAT(phase_rate(read_with_filter(detail::io::lzf_filter)), WithinAbs(-0.02, 1e-14));
}

TEST_CASE("LZF's literals and references are unpacked, and bad ones refused", "[io]") {
  using detail::io::Bytes;
  using detail::io::unpack_lzf;
  CHECK(unpack_lzf({1, 7, 8, 0x20, 1}, 5) == Bytes{7, 8, 7, 8, 7});
  CHECK(unpack_lzf({0, 7, 0xe0, 3, 0}, 13) == Bytes(13, 7));
  for (const Bytes& bad : {Bytes{4, 7}, Bytes{0, 7, 0x20, 1}, Bytes{0, 7, 0xe0, 3}, Bytes{0, 7}})
    CHECK_FALSE(unpack_lzf(bad, 4));
}

}  // namespace hdf5_catalogues_test

#endif
