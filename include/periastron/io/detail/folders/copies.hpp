// Files that lie beside a run's data and look like them, but are no further run.
#pragma once

#include <algorithm>
#include <fstream>
#include <iterator>
#include <optional>
#include <string>
#include <string_view>

#include "periastron/io/detail/text/layouts.hpp"

namespace periastron::detail::io {

/// Whether the first file has the second's name and bytes. It may end sooner, as a copy of a running job
/// does.
inline bool is_copy_of(const fs::path& copy, const fs::path& whole) {
  if (copy.filename() != whole.filename()) return false;
  std::ifstream first(copy, std::ios::binary), second(whole, std::ios::binary);
  using Bytes = std::istreambuf_iterator<char>;
  return first && second && std::mismatch(Bytes(first), Bytes(), Bytes(second), Bytes()).first == Bytes();
}

/// Rh_l2_m2_rInf_error.txt, beside Rh_l2_m2_rInf.txt.
inline bool holds_errors_of_another(const fs::path& file) {
  std::string name = file.filename().string();
  for (const std::string_view mark : {"_error.", "_errors.", "_err.", "_sigma.", "_uncertainty."}) {
    const std::size_t at = lower_case(name).find(mark);
    std::error_code error;
    if (at != npos) return fs::exists(file.parent_path() / name.erase(at, mark.size() - 1), error);
  }
  return false;
}

/// For the .json of an SXS waveform: its .h5, if that is not there.
inline std::optional<fs::path> missing_data_of(fs::path file) {
  if (!matches_any(file_name(file), "*strain_n?.json|*extrawaveforms.json|*overm*.json|*rmpsi4*.json"))
    return std::nullopt;
  std::error_code error;
  return fs::exists(file.replace_extension(".h5"), error) ? std::nullopt : std::optional(file);
}

/// SpEC's file for neutron stars.
inline bool is_matter(const fs::path& file) {
  return matches_any(file_name(file), "matter.h5|*:matter.h5|*_matter.h5");
}

inline constexpr std::string_view matter_is_not_read =
    " follows a neutron star, whose track is not read; only the waveform of such a run can be measured";

}  // namespace periastron::detail::io
