// SXS's compressed files and gzipped text, whole and damaged.

#ifdef PERIASTRON_WITH_COMPRESSION

#include <array>
#include <cmath>
#include <complex>
#include <string>
#include <utility>
#include <vector>

#include "io/read_checks.hpp"
#include "support/hdf5_writer.hpp"
#include "support/packers.hpp"

namespace compressed_test {

using namespace periastron;
using namespace read_checks;
using namespace support;

using Complex = std::complex<double>;
using Modes = std::array<Complex, 5>;
const Row widths = {7, 21, 1, 3, 30, 2};  // Fields that straddle bytes, for an odd number of words.
constexpr std::size_t times = 301;

Modes corotating_modes(double t) {
  return {{{0.1, 0.02}, {0.003, 1e-5 * t}, {0.01, 0}, {-0.002, 0.004}, {0.1 + 1e-4 * t, -0.03}}};
}
Vector3 log_frame(double t) { return {0.2 * std::sin(0.01 * t), 0.1, std::remainder(0.01 * t, 2.5)}; }

/// exp(-2 i v.L) by its series, with the textbook matrices of angular momentum 2.
Modes rotated(const Modes& modes, const Vector3& v) {
  Modes sum = modes, term = modes;
  for (int order = 1; order < 60; ++order) {
    Modes next{};
    for (std::size_t k = 0; k < 5; ++k) {
      const double m = static_cast<double>(k) - 2;
      next[k] += v[2] * m * term[k];
      if (k < 4) next[k + 1] += Complex(v[0], -v[1]) / 2.0 * std::sqrt(6 - m * (m + 1)) * term[k];
      if (k > 0) next[k - 1] += Complex(v[0], v[1]) / 2.0 * std::sqrt(6 - m * (m - 1)) * term[k];
    }
    for (std::size_t k = 0; k < 5; ++k) sum[k] += term[k] = next[k] * Complex(0, -2.0 / order);
  }
  return sum;
}

/// Of l = 0 to 3, so that l = 2 lies in the middle of its block.
std::string waveform_stream(bool as_differences) {
  Rows t(1), parts(32, Row(times, 0.7)), frame(3);
  for (std::size_t i = 0; i < times; ++i) {
    const double time = t[0].emplace_back(static_cast<double>(i));
    const Modes f = corotating_modes(time);
    for (std::size_t k = 0; k < 5; ++k) {
      const Complex stored = k == 2  ? f[2]
                             : k > 2 ? (f[k] + std::conj(f[4 - k])) / std::sqrt(2.0)
                                     : (f[4 - k] - std::conj(f[k])) / std::sqrt(2.0);
      parts[8 + 2 * k][i] = stored.real();
      parts[9 + 2 * k][i] = stored.imag();
    }
    for (std::size_t axis = 0; axis < 3; ++axis) frame[axis].push_back(log_frame(time)[axis]);
  }
  return shuffled_block(t, widths, false) + shuffled_block(parts, widths, as_differences) +
         shuffled_block(frame, widths, as_differences);
}

struct WaveformFile {
  std::string packed;
  const char* format = "rpdmb";
  double n_times = times;
  Row shuffle_widths = widths;

  void write(const Hdf5Writer& file, const std::string& group = "/") const {
    file.opaque(group + "/data", packed)
        .attribute(group, "sxs_format", {format})
        .numbers(group, "n_times", {n_times});
    file.numbers(group, "ell_min", {0})
        .numbers(group, "ell_max", {3})
        .numbers(group, "shuffle_widths", shuffle_widths);
  }

  Run read() const {
    const ScratchFolder folder;
    write(Hdf5Writer(folder.path("Strain_N2.h5")));
    return read_run(folder.path());
  }
};

TEST_CASE("The tests' shuffle gives the bytes that the package sxs gives for 1, 2 and 3", "[io]") {
  Row usual = {16, 4, 2, 2, 2};
  usual.insert(usual.end(), 22, 1);
  usual.insert(usual.end(), 4, 4);
  CHECK(shuffled_block({{1, 2, 3}}, usual, false) ==
        std::string(18, '\0') + std::string("\xf0\x3f\xf0\x7f\x08\0", 6));
}

TEST_CASE("A compressed waveform gives its l = 2 modes in the inertial frame", "[io]") {
  for (const bool as_differences : {true, false}) {
    const Run run = WaveformFile{bzip2(waveform_stream(as_differences)),
                                 as_differences ? "rotating_paired_diff_multishuffle_bzip2" : "RPXMB"}
                        .read();
    CHECK((run.total_mass == 1.0 && run.extraction_radius == HUGE_VAL && run.wave_kind == WaveKind::strain));
    const WaveModes modes = run.modes.value_or(WaveModes{});
    REQUIRE(modes.t.size() == times);
    double largest = 0;
    for (std::size_t i = 0; i < times; i += 10) {
      const Modes expected = rotated(corotating_modes(modes.t[i]), log_frame(modes.t[i]));
      for (std::size_t k = 0; k < 5; ++k)
        largest = std::max(largest, std::abs(modes.by_m[k].at(i) - expected[k]));
    }
    CHECK(largest < 1e-14);
  }
}

TEST_CASE("A compressed waveform that is damaged, or contradicts its attributes, is refused", "[io]") {
  const std::string packed = bzip2(waveform_stream(true));
  std::string flipped = packed;
  flipped[packed.size() / 2] ^= 4;
  for (const auto& [cause, file] : std::vector<std::pair<std::string, WaveformFile>>{
           {"cut short", {packed.substr(0, packed.size() / 2)}},
           {"cut short", {packed.substr(0, packed.size() - 2)}},
           {"corrupt", {"BZh9 is no stream"}},
           {"Strain_N2.h5", {flipped}},
           {"shorter than their attributes", {packed, "rpdmb", times + 1}},
           {"longer than their attributes", {packed, "rpdmb", times - 1}},
           {"more than the limit", {packed, "rpdmb", 1e15}},
           {"n_times", {packed, "rpdmb", -4}},
           {"add up to 64", {packed, "rpdmb", times, {32, 31}}},
           {"'rpdmz' is not known", {packed, "rpdmz"}}}) {
    CHECK_THROWS_WITH(file.read(), Mentions(cause) && Mentions("Strain_N2.h5"));
  }
}

TEST_CASE("A compressed waveform is what its .json says, whatever its name", "[io]") {
  const ScratchFolder folder;
  WaveformFile{bzip2(waveform_stream(true))}.write(Hdf5Writer(folder.path("wave.h5")));
  const auto read_as = [&](const std::string& info) {
    save_text(folder.path("wave.json"), R"({"data_info": {)" + info + "}}");
    return read_run(folder.path("wave.h5"));
  };
  CHECK(read_as(R"("data_type": "news")").wave_kind == WaveKind::psi4);
  CHECK(read_as(R"("data_type": "psi4", "r_is_scaled_out": false)").is_at_finite_radius);
  CHECK_THROWS_WITH(read_as(R"("data_type": "psi2")"), Mentions("Psi2"));
  CHECK_THROWS_WITH(read_as(R"("data_type": "sigma")"), Mentions("another quantity"));
}

TEST_CASE("ExtraWaveforms.h5 gives the kind that is asked for", "[io]") {
  const WaveformFile wave{bzip2(waveform_stream(true))};
  const ScratchFolder folder;
  {
    const Hdf5Writer file(folder.path("Lev2:ExtraWaveforms.h5"));
    for (const char* group : {"Strain_Outer.dir", "Strain_N3.dir",
                              "rMPsi4_Asymptotic_GeometricUnits_CoM_Mem/Extrapolated_N2.dir"})
      wave.write(file, group);
  }
  CHECK_THAT(notes(read_run(folder.path())),
             Mentions("Strain_N3.dir as a compressed") && Mentions("Did not read Strain_Outer.dir"));
  wave.write(Hdf5Writer(folder.path("Lev2:Strain_N2.h5")));
  const Run both_orders = read_run(folder.path());
  CHECK_THAT(notes(both_orders), Mentions("Read Lev2:Strain_N2.h5"));
  CHECK(both_orders.waveforms.at(0).extrapolation_order == 3);
  const Run third = read_run(folder.path(), {"", "", Source::both, {}, {}, 3});
  CHECK((third.extrapolation_order == 3 && third.waveforms.at(0).extrapolation_order == 2));
  const Run psi4 = read_run(folder.path(), {"", "", Source::both, WaveKind::psi4});
  CHECK_THAT(notes(psi4), Mentions("Extrapolated_N2.dir: taken as Psi4"));
  CHECK(psi4.warnings.empty());
}

TEST_CASE("Compressed horizons give the orbit, the masses and the spins", "[io]") {
  const Rows rows = arranged(circle_rows(times), "012-45-");
  const ScratchFolder folder;
  {
    const Hdf5Writer file(folder.path("Horizons.h5"));
    file.attribute("/", "sxs_format", {"horizons.xor_multishuffle_bzip2"})
        .numbers("/", "shuffle_widths", widths);
    for (const std::size_t x : {1U, 4U}) {
      Row t, centre, chi(2 * times);
      for (const Row& row : rows) t.push_back(row[0]);
      for (std::size_t i = 0; i < 3 * times; ++i) centre.push_back(rows[i % times][x + i / times]);
      chi.resize(3 * times, x == 1 ? 0.5 : -0.25);
      std::string stream;
      for (const Row& block :
           {t, Row(times, 9), Row(times, x == 1 ? 0.75 : 0.25), centre, Row(3 * times, 9), chi})
        stream += shuffled_block({block}, widths, false);
      file.opaque(x == 1 ? "A" : "B", bzip2(stream)).numbers(x == 1 ? "A" : "B", "n_times", {times});
    }
  }
  const Run run = read_run(folder.path());
  CHECK(distance(run, rows) == 0);
  CHECK(run.mass_ratio == 3.0);
  CHECK_THAT(run.chi1.value_or(0), WithinAbs(0.5, 1e-15));
  CHECK_THAT(run.chi2.value_or(0), WithinAbs(-0.25, 1e-15));
}

TEST_CASE("Gzipped text is read, also joined with cat, and refused if it is damaged", "[io]") {
  const Rows rows = circle_rows(2000);
  const std::string packed = gzip(table_text(slice(rows, 0, 900))) + gzip(table_text(slice(rows, 900, 2000)));
  CHECK(distance(read_text(packed, "punctures.dat.gz"), rows) == 0);
  CHECK_THROWS_WITH(read_text(packed.substr(0, packed.size() - 3), "a.gz"),
                    Mentions("a.gz: the gzip stream is cut short"));
  CHECK_THROWS_WITH(read_text(packed + "more", "a.gz"), Mentions("corrupt"));
  CHECK_THROWS_WITH(read_text(packed, "a.tar.gz"), Mentions("unpack it with tar"));
}

}  // namespace compressed_test

#endif
