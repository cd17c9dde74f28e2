// Spins in time from tables, horizons and QuasiLocalMeasures, and the rows of a precessing run in a stored
// CSV.
#include <cmath>
#include <sstream>

#include "periastron/compare/self_force_curve.hpp"
#include "periastron/io/from_arrays.hpp"
#include "periastron/io/measurement_csv.hpp"
#include "periastron/io/read_run.hpp"
#include "periastron/io/write_run.hpp"
#include "periastron/measure/circular_limit.hpp"
#include "periastron/simulate/simulate.hpp"
#include "support/catch.hpp"
#include "support/scratch_folder.hpp"

using namespace periastron;

namespace {

Run run_with_spins(std::optional<WaveKind> wave = {}) {
  SimulationOptions options;
  options.tilted_binary = TiltedBinary::from_mass_ratio(3, {0.6, 0, 0.3}, {0, 0.2, -0.4});
  options.start = Frequency<>::from_m_omega(0.02);
  options.orbits = 1;
  options.step = 8;
  options.waveform = wave;
  return simulate(options);
}

std::string saved_in(const support::ScratchFolder& folder, const std::string& name, const std::string& text) {
  std::filesystem::create_directories(std::filesystem::path(folder.path(name)).parent_path());
  write_file(folder.path(name), text);
  return folder.path(name);
}

std::string row_of_numbers(std::initializer_list<double> values) {
  std::ostringstream row;
  row.precision(17);
  for (const double value : values) row << value << ' ';
  return row.str() + '\n';
}

}  // namespace

TEST_CASE("a table keeps the spins in time and all five modes", "[io]") {
  const support::ScratchFolder folder;
  for (const auto wave :
       {std::optional<WaveKind>(), std::optional(WaveKind::strain), std::optional(WaveKind::psi4)}) {
    const Run run = run_with_spins(wave);
    const Run read = read_run(saved_in(folder, "run.csv", run_table(run)));
    REQUIRE(read.spins);
    CHECK(read.spins->t == run.spins->t);
    CHECK(read.spins->chi1 == run.spins->chi1);
    CHECK(read.spins->chi2 == run.spins->chi2);
    if (wave) CHECK(read.modes.value().by_m == run.modes.value().by_m);
  }
}

TEST_CASE("a row without spins keeps its positions, and the spins give the binary", "[io]") {
  const Run run = run_with_spins();
  const auto& [a, b] = std::get<Trajectory>(run.motion);
  std::string text = "# mass_ratio = 3\nt x1 y1 z1 x2 y2 z2 chi1_x chi1_y chi1_z chi2_x chi2_y chi2_z\n";
  for (std::size_t i = 0; i < a.t.size(); ++i) {
    const Vector3 &p = a.position[i], &q = b.position[i], &s = run.spins->chi1[i], &u = run.spins->chi2[i];
    text += row_of_numbers(
        {a.t[i], p[0], p[1], p[2], q[0], q[1], q[2], i == 20 ? NAN : s[0], s[1], s[2], u[0], u[1], u[2]});
  }
  const support::ScratchFolder folder;
  const Run read = read_run(saved_in(folder, "run.txt", text));
  CHECK(std::get<Trajectory>(read.motion).body1.t == a.t);
  CHECK(read.spins.value().t.size() == a.t.size() - 1);
  CHECK_THAT(read.chi1.value(), WithinAbs(0.3, 0.04));
  CHECK_THAT(read.chi2.value(), WithinAbs(-0.4, 0.04));
  CHECK_THAT(read.in_plane_spin.value(), WithinAbs(0.34, 0.02));
  ReadOptions options;
  options.columns = "t,x1,y1,z1,x2,y2,z2,chi1x";
  CHECK_THROWS_WITH(read_run(saved_in(folder, "run.txt", text), options), Mentions("all of chi1x to chi2z"));
}

TEST_CASE("horizons and QuasiLocalMeasures give the spins in time", "[io]") {
  const Run run = run_with_spins();
  const auto& [a, b] = std::get<Trajectory>(run.motion);
  const SpinSeries& spins = run.spins.value();
  const std::size_t size = a.t.size();
  const Run horizons =
      run_from_horizons({a, std::vector(size, 0.75), spins.chi1}, {b, std::vector(size, 0.25), spins.chi2});
  CHECK(horizons.spins.value().chi2 == spins.chi2);

  // The lighter body is the first surface and the second track, and the run has two segments.
  const support::ScratchFolder folder;
  for (const std::size_t segment : {0U, 1U}) {
    std::string orbit = "t x1 y1 z1 x2 y2 z2\n", table = "time";
    for (const char* surface : {"[0]", "[1]"}) {
      for (const char* name : {" qlm_mass", " qlm_coordspinx", " qlm_coordspiny", " qlm_coordspinz"})
        (table += name) += surface;
    }
    table += '\n';
    for (std::size_t i = segment * size / 2; i < (segment + 1) * size / 2; ++i) {
      const Vector3 &p = a.position[i], &q = b.position[i], &s = spins.chi1[i], &u = spins.chi2[i];
      orbit += row_of_numbers({a.t[i], p[0], p[1], p[2], q[0], q[1], q[2]});
      table += row_of_numbers(
          {a.t[i], 0.25, u[0] / 16, u[1] / 16, u[2] / 16, 0.75, s[0] * 0.5625, s[1] * 0.5625, s[2] * 0.5625});
    }
    const std::string place = "run/output-000" + std::to_string(segment) + '/';
    saved_in(folder, place + "orbit.txt", orbit);
    saved_in(folder, place + "quasilocalmeasures-qlm_scalars..asc", table);
  }
  const Run read = read_run(folder.path("run"));
  REQUIRE(read.spins.value().t == spins.t);
  CHECK(std::get<Trajectory>(read.motion).body2.position == a.position);
  CHECK_THAT(read.spins->chi2.back()[1], WithinAbs(spins.chi1.back()[1], 1e-12));
}

TEST_CASE("stored rows of a precessing run are not taken for aligned ones", "[io]") {
  Measurement result{"tilted", Method::inspiral, Status::ok, {}, {}, {}, {}};
  result.is_precessing = true;
  for (const double along : {0.3, 0.25}) {
    MeasuredPoint& point = result.points.emplace_back(
        MeasuredPoint{0.05 - along / 10, Status::ok, Estimate{1.3, 1e-4}, 1e-3, {}, {}, {}});
    point.binary = TiltedBinary::from_mass_ratio(2, {0.3, 0.4, along}, {0.1, -0.5, 0.2});
    point.chi_in_plane = point.binary->in_plane_chi_0();
  }
  result.points.emplace_back().m_omega = 0.04;
  std::istringstream stream(measurement_csv({result}));
  const std::vector<Measurement> read = read_measurements(stream, "stored.csv");
  REQUIRE(read.size() == 1);
  CHECK((read[0].is_precessing && !read[0].binary && read[0].points.size() == 3));
  const auto frequency = Frequency<>::from_m_omega(0.02);
  const TiltedBinary binary = read[0].points[1].binary.value();
  CHECK(binary.aligned().chi1() == 0.25);
  CHECK_THAT(in_plane_W(binary, frequency),
             WithinAbs(in_plane_W(*result.points[1].binary, frequency), 1e-14));
  CHECK_THROWS_WITH(circular_limit({read[0], read[0]}), Mentions("precesses"));
  CHECK_THROWS_WITH(self_force_curves(read), Mentions("precesses"));
}
