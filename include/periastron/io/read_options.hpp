/// @file
/// What a user can tell the reader of runs, and the limits beyond which it refuses a file.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>

#include "periastron/core/errors.hpp"
#include "periastron/core/run.hpp"

namespace periastron {

/// Overrides for what read_run otherwise recognises by itself.
struct ReadOptions {
  /// One of run_formats(). Recognised from the files' names and content where empty.
  std::string format;

  /// The columns of a text table, separated by commas, in one of three forms:
  ///
  ///     "-,t,x1,y1,z1,x2,y2,z2"    in order, with - for a column to skip
  ///     "t=2,omega=5"              by number, from 1
  ///     "t=Zeit,phase=Winkel"      by the name in the header
  ///
  /// Besides t and an optional iteration, name one of: x1,y1,z1,x2,y2,z2 (both bodies); x,y,z (a file for
  /// each body); dx,dy,dz (their separation); omega or phase (orbital); re,im, omega22 or phase22 (a (2,2)
  /// waveform). z may be absent.
  std::string columns;

  /// What to read of a run that has an orbit and a waveform. With Source::orbit no waveform is decoded.
  Source source = Source::both;
  /// Which quantity a waveform is, in place of what its name or header says. Of a run with both, it chooses.
  std::optional<WaveKind> wave_kind = {};
  /// Where a waveform was extracted, in the unit of its times. Of several radii, it chooses one.
  std::optional<double> extraction_radius = {};
  /// The order N of the extrapolated waveform that is measured. By default it is the lowest from 2 on. The
  /// other orders are read too, for their spread.
  std::optional<int> extrapolation_order = {};
  /// Read every resolution of a folder, and not only as many as the error needs.
  bool all_resolutions = false;
};

/// A table whose columns cannot be told apart. ReadOptions::columns mends that.
class ColumnsError : public InputError {
 public:
  using InputError::InputError;
};

/// Input beyond these is refused before memory is taken for it.
namespace read_limits {
inline constexpr std::size_t rows = 50'000'000;  ///< Of a table or dataset, all segments together.
inline constexpr std::size_t line_bytes = std::size_t{1} << 20;  ///< Of one line of text.
inline constexpr std::size_t header_lines = 10'000;              ///< Lines above the first row of numbers.
inline constexpr std::uintmax_t text_bytes = std::uintmax_t{64} << 30;  ///< Of a text file.
inline constexpr std::size_t metadata_bytes = std::size_t{16} << 20;    ///< Of a metadata or parameter file.
inline constexpr std::size_t folder_entries = 200'000;  ///< Files and folders below a run's folder.
inline constexpr int folder_depth = 5;                  ///< Files further down are not looked at.
/// Of one compressed SXS waveform or horizon, or one dataset compressed with LZF.
inline constexpr std::uint64_t decompressed_bytes = std::uint64_t{2} << 30;
}  // namespace read_limits

}  // namespace periastron
