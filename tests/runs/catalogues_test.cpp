// Other groups' files as the catalogues distribute them, and one made inspiral in the forms that codes leave.

#include <cmath>
#include <complex>
#include <filesystem>
#include <string>
#include <vector>

#include "periastron/io/read_run.hpp"
#include "periastron/measure/measure.hpp"
#include "support/catch.hpp"
#include "support/paths.hpp"

namespace catalogues_test {

using namespace periastron;

Run read_shared(const std::string& name, const ReadOptions& options = {}) {
  return read_run(support::real_run("../" + name), options);
}

Measurement measured(const Run& run, double m_omega) {
  MeasureOptions options;
  options.at = {Frequency<>::from_m_omega(m_omega)};
  return measure(run, options);
}

Estimate first_K(const Measurement& measurement) {
  return measurement.points.empty() ? Estimate{NAN, 0} : measurement.points[0].K.value_or(Estimate{NAN, 0});
}

TEST_CASE("SXS's own compressed waveform decodes to what the package sxs gives", "[runs]") {
  const Run run = read_shared("pairs/sxs_2570");
  const WaveModes modes = run.waveforms.at(0).modes.value_or(WaveModes{});
  const std::size_t i = 10000 - 209;  // The rows before t = 0 are left out.
  CHECK(modes.t.at(i) == 8017.532910863841);
  CHECK(std::abs(modes.mode(2)[i] - std::complex(-0.062201034813, 0.119257195163)) < 1e-11);
  CHECK(std::get<ExcisionData>(run.initial_data.value_or(PunctureData{})).omega0 > 0.012);

  const auto all = std::get<Trajectory>(run.motion);
  const auto thinned = std::get<Trajectory>(read_shared("catalogues/sxs_xmb").motion);
  REQUIRE(thinned.body2.t.size() == 447);
  std::size_t differences = 0;
  for (std::size_t row = 0; row < 447; ++row) {
    if (thinned.body1.position[row] != all.body1.position.at(40 * row) ||
        thinned.body2.position[row] != all.body2.position.at(40 * row))
      ++differences;
  }
  CHECK(differences == 0);
}

TEST_CASE("The catalogues' long runs give their K", "[runs]") {
  struct Expected {
    std::string run;
    double m_omega, K, error;
  };
  for (const auto& [name, m_omega, K, error] : std::vector<Expected>{{"sxs_high_e", 0.016, 1.2861, 1e-4},
                                                                     {"maya_psi4", 0.025, 1.32, 0.02},
                                                                     {"gatech_strain", 0.027, 1.44, 0.02}}) {
    INFO(name);
    const Estimate found = first_K(measured(read_shared("catalogues/" + name), m_omega));
    CHECK_THAT(found.value, WithinAbs(K, 2 * std::hypot(error, found.error)));
    CHECK(found.error < 3 * error);
  }
  const Run converted = read_shared("catalogues/sxs_1355");
  for (const double m_omega : {0.0215, 0.036}) CHECK(first_K(measured(converted, m_omega)).value > 1.3);
}

TEST_CASE("The catalogues' short runs are read whole, and give no sharp K", "[runs]") {
  struct Expected {
    std::string run;
    double mass, q, radius;  ///< Zero where it is unknown, or there is no wave.
    std::size_t waveforms;
  };
  for (const auto& [name, mass, q, radius, waveforms] :
       std::vector<Expected>{{"sxs_2325_cache", 1, 1, HUGE_VAL, 0},
                             {"sxs_ringdown_v1", 1, 1.2212, HUGE_VAL, 0},
                             {"lvc/GT0001.h5", 1, 1.0003, 0, 0},
                             {"lvc/q1.2_base_96.h5", 1, 1.2, 0, 0},
                             {"maya_catalogue", 1.0336, 1, 0, 4},
                             {"et_multipole_hdf5", 1, 1.2414, 500, 2},
                             {"et_multipole_text", 0.9305, 0.9331, 191, 3},
                             {"grchombo_weyl", 0, 0, 12, 0},
                             {"blackholes_at_home", 0, 0, 0, 1},
                             {"spec_mag_arg", 1, 0, 0, 0},
                             {"core", 1, 0, 400 / 2.728, 0},
                             {"nrdf", 1, 1, 0, 1}}) {
    INFO(name);
    const Run run = read_shared("catalogues/" + name);
    CHECK_THAT(run.total_mass.value_or(0), WithinAbs(mass, 1e-4));
    CHECK_THAT(run.mass_ratio.value_or(0), WithinAbs(q, 1e-4));
    CHECK(run.extraction_radius.value_or(0) == radius);
    CHECK(run.waveforms.size() == waveforms);
    CHECK(run.warnings.size() == (name == "core" ? 1 : 0));
    if (name == "sxs_2325_cache") continue;
    for (const auto& point : measure(run).points) CHECK(point.K.value_or(Estimate{0, 1}).error > 1e-3);
  }
  // This one is long but faint. The waveforms of the pairs, which are of the same binary, give its K.
  const Estimate faint = first_K(measured(read_shared("catalogues/sxs_2325_cache"), 0.016));
  CHECK(faint.error < 1e-4);
  CHECK_THAT(faint.value, WithinAbs(1.251367, 2 * faint.error));
  const Run toolkit = read_shared("catalogues/et_multipole_hdf5");
  CHECK_THAT(toolkit.chi1.value_or(0), WithinAbs(0.31, 1e-3));
  CHECK_THAT(toolkit.chi2.value_or(0), WithinAbs(-0.46, 1e-3));
  // The file's own projection, in its attribute spin1z_lal.
  CHECK_THAT(read_shared("catalogues/lvc/q1.2_base_96.h5").chi1.value_or(0), WithinAbs(-0.133423016, 1e-8));
}

TEST_CASE("Three real resolutions are one run, each with its own metadata", "[runs]") {
  const Run run = read_shared("catalogues/spec_three_levels");
  CHECK(run.reference_time == 630.0);
  CHECK(run.lower_resolutions.at(0).reference_time == 640.0);
  CHECK(run.warnings.empty());
}

TEST_CASE("The codes' example parameters give masses only where they are not bare", "[runs]") {
  for (const std::string name : {"athenak", "gr-athena", "grchombo/params.txt"}) {
    CHECK_THROWS_WITH(read_shared("catalogues/parameter_files/" + name), Mentions("bare masses only"));
  }
  CHECK_THROWS_WITH(read_shared("catalogues/parameter_files/grchombo/params_two_punctures.txt"),
                    Mentions("m = 1, q = 1, chi1 = 0"));
  CHECK_THROWS_WITH(read_shared("catalogues/parameter_files/spectre_template"),
                    Mentions("does not give two positive masses"));
}

TEST_CASE("One made inspiral gives the same K in each of the forms that codes leave it in", "[runs]") {
  std::size_t folders = 0;
  for (const auto& entry : std::filesystem::directory_iterator(support::real_run("../faults"))) {
    if (!entry.is_directory()) continue;
    INFO(entry.path().filename());
    Run run = read_run(entry.path());
    CHECK(run.warnings.empty());
    if (entry.path().filename() == "mass_unknown_1.2") run.total_mass = 1.2;
    const Estimate found = first_K(measured(run, 0.025));
    CHECK_THAT(found.value, WithinAbs(1.346151, 3 * std::hypot(7e-6, found.error)));
    CHECK(found.error < 1e-3);
    ++folders;
  }
  CHECK(folders >= 15);
  CHECK(read_shared("faults/carpetx_bbh_file_named/puncturetracker-pt_loc.tsv").mass_ratio == 2.0);
}

}  // namespace catalogues_test
