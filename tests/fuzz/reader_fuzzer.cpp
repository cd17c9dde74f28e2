// Any bytes, given to any of the readers and decoders, give InputError or a result that keeps its contract.
//
// The first byte chooses the reader, and for a table or metadata the file's name.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <functional>
#include <sstream>
#include <string>
#include <vector>

#include "periastron/io/detail/folders/read_files.hpp"
#include "periastron/io/measurement_csv.hpp"
#include "periastron/io/run_table.hpp"
#include "support/scratch_folder.hpp"
#include "support/tables.hpp"

// After run_table.hpp, which in a header-only build includes it in turn.
#include "periastron/io/detail/text/run_table_reader.hpp"

#ifdef PERIASTRON_WITH_COMPRESSION
#include "periastron/io/detail/hdf5/lzf.hpp"
#include "periastron/io/detail/hdf5/multishuffle.hpp"
#include "periastron/io/detail/hdf5/spline.hpp"
#include "support/packers.hpp"
#endif

namespace {

using namespace periastron;
namespace io = detail::io;

void require(bool condition) {
  if (!condition) std::abort();
}

void check_series(const std::vector<double>& t, const std::vector<double>& values) {
  const auto finite = [](double value) { return std::isfinite(value); };
  require(!t.empty() && t.size() == values.size());
  require(std::all_of(t.begin(), t.end(), finite) && std::all_of(values.begin(), values.end(), finite));
  require(std::adjacent_find(t.begin(), t.end(), std::greater_equal<>()) == t.end());
}

void check_run(const Run& run) {
  if (const auto* phase = std::get_if<PhaseSeries>(&run.motion)) check_series(phase->t, phase->phase);
  if (const auto* frequency = std::get_if<FrequencySeries>(&run.motion))
    check_series(frequency->t, frequency->omega);
  if (const auto* trajectory = std::get_if<Trajectory>(&run.motion))
    check_series(trajectory->body1.t, trajectory->body1.t);
  for (std::size_t k = 0; run.modes && k < 5; ++k)
    require(run.modes->by_m[k].empty() || run.modes->by_m[k].size() == run.modes->t.size());
  require(std::abs(run.chi1.value_or(0)) <= 1 && std::abs(run.chi2.value_or(0)) <= 1);
  require(run.total_mass.value_or(1) > 0 && run.extraction_radius.value_or(1) > 0);
}

constexpr std::array<const char*, 15> names = {"run.csv",
                                               "h22.dat",
                                               "moving_puncture_distance.lxyz4",
                                               "dyn.txt",
                                               "Weyl4_mode_22.dat",
                                               "Rpsi4_l2-r0100.0.txt",
                                               "phase_l2_m2.txt",
                                               "puncture_posns_vels.txt",
                                               "metadata.json",
                                               "metadata.txt",
                                               "a.bbh",
                                               "a.par",
                                               "params.txt",
                                               "InitialData.yaml",
                                               "quasilocalmeasures-qlm_scalars..asc"};

void read_named(const std::string& text, const char* name) {
  static const support::ScratchFolder folder;
  const io::fs::path file = support::save_text(folder.path(name), text);
  if (io::metadata_format(file) == nullptr) return check_run(io::read_text_run({file}, {}));
  Run run;
  run.motion = Trajectory{{{0, 1}, {{1, 0, 0}, {1, 1, 0}}}, {{0, 1}, {{-1, 0, 0}, {-1, -1, 0}}}};
  if (const io::Bodies bodies = io::read_bodies(file, {}, run); bodies.has_masses())
    io::set_bodies(run, bodies);
  check_run(run);
}

void read_name(const std::string& text) {
  io::Level level;
  std::string name = io::without_segment(text.substr(0, 255));
  io::take_level(name, level);
  io::catalogue_number(name);
  require(io::wave_label(name).radius.value_or(1) > 0);
}

void read_runs(const std::string& text) {
  std::istringstream stream(text);
  for (const RunTableRow& row : io::RunTableReader(stream, "runs.csv").read())
    require(std::abs(row.binary.chi1.value_or(0)) <= 1);
}

void read_number(const std::string& text) {
  double ours = 0, theirs = 0;
  const char* const end = io::plain_number(text.data(), text.data() + text.size(), ours);
  const auto result = io::parse_with_strtod(text.data(), text.data() + text.size(), theirs);
  require(result.ec == std::errc() ? std::isnan(theirs) || (end == result.ptr && ours == theirs)
                                   : end == nullptr);
}

void read_csv(const std::string& text) {
  std::istringstream stream(text);
  const auto measurements = read_measurements(stream, "k.csv");
  std::istringstream again(measurement_csv(measurements));
  try {
    require(read_measurements(again, "k.csv").empty() == measurements.empty());
  } catch (const InputError&) {
    std::abort();
  }
}

#ifdef PERIASTRON_WITH_COMPRESSION
/// Four bytes are the attributes, and the rest is the stream: as it is, or packed first, to get past the
/// checksum.
void read_sxs(const std::string& text) {
  if (text.size() < 4) return;
  const auto byte = [&](std::size_t i) { return static_cast<unsigned char>(text[i]); };
  const bool is_horizon = (byte(0) & 2) != 0;
  const unsigned ell_min = byte(1) % 3, ell_max = byte(1) / 3 % 4;
  const std::size_t row_bytes =
      sizeof(double) * (is_horizon ? 12
                                   : 4 + 2 * (ell_max + 1) * (ell_max + 1) -
                                         std::min(2 * ell_min * ell_min, 4 * ell_max * ell_max));
  const std::size_t rows = (text.size() - 4) / row_bytes;
  io::Packed packed{"a.h5",
                    (byte(0) & 1) != 0 ? text.substr(4) : support::bzip2(text.substr(4, rows * row_bytes)),
                    {byte(2) % 65 * 1.0, 63.0 - byte(2) % 65, 1},
                    static_cast<double>(rows + (byte(3) >= 250 ? 1 : 0))};
  if (is_horizon)
    return require(io::decode_horizon(packed).centre[3].size() == static_cast<std::size_t>(packed.n_times));
  io::ModeColumns modes = io::decode_waveform(
      packed, ell_min, ell_max, (byte(0) & 4) != 0 ? io::Coding::difference : io::Coding::xor_in_series);
  Run run;
  io::repair_rows(modes[2], false, "a.h5", run.diagnostics);
  io::set_waveform(run, modes, {WaveKind::strain, HUGE_VAL, true, true}, "a.h5");
  check_run(run);
}

void read_gzip(const std::string& text) {
  for (const bool is_packed : {true, false}) {
    const auto stream =
        io::gunzip(std::make_unique<std::istringstream>(is_packed ? support::gzip(text) : text), "a.gz");
    std::string unpacked(text.size() + 1, '\0');
    unpacked.resize(static_cast<std::size_t>(
        stream->read(unpacked.data(), static_cast<std::streamsize>(unpacked.size())).gcount()));
    require(!is_packed || unpacked == text);
  }
}

void read_lzf(const std::string& text) {
  const std::size_t size = text.size() * 2;
  require(io::unpack_lzf({text.begin(), text.end()}, size).value_or(io::Bytes(size)).size() == size);
}

void read_spline(const std::string& text) {
  std::vector<double> x(text.size() / 16), y(x.size());
  if (x.empty()) return;
  std::memcpy(x.data(), text.data(), 8 * x.size());
  std::memcpy(y.data(), text.data() + 8 * x.size(), 8 * x.size());
  if (std::all_of(x.begin(), x.end(), io::is_finite)) std::sort(x.begin(), x.end());
  const io::Spline spline(x, y, static_cast<double>(text.size() % 7), "a.h5");
  require(spline.begin() < spline.end());
  for (const double point : x) spline(point);
}
#endif

constexpr std::array readers = {read_name,  read_runs, read_csv,
#ifdef PERIASTRON_WITH_COMPRESSION
                                read_sxs,   read_gzip, read_lzf,
                                read_spline
#endif
};

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  if (size == 0) return 0;
  const std::string text(data + 1, data + size);
  const std::size_t choice = data[0] % (names.size() + readers.size());
  read_number(text);
  try {
    choice < names.size() ? read_named(text, names[choice]) : readers[choice - names.size()](text);
  } catch (const InputError& error) {
    require(error.what()[0] != '\0');
  }
  return 0;
}
