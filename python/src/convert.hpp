// Between Python's objects and the library's. Arrays arrive as contiguous float64, and are copied.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/complex.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include <complex>
#include <cstddef>
#include <limits>
#include <optional>
#include <periastron/periastron.hpp>
#include <string>
#include <string_view>
#include <vector>

namespace periastron::python {

namespace nb = nanobind;

using Reals = nb::ndarray<const double, nb::ndim<1>, nb::c_contig, nb::device::cpu>;
using Vectors = nb::ndarray<const double, nb::shape<-1, 3>, nb::c_contig, nb::device::cpu>;
using Complexes = nb::ndarray<const std::complex<double>, nb::ndim<1>, nb::c_contig, nb::device::cpu>;
using Output = nb::ndarray<double, nb::ndim<1>, nb::c_contig, nb::device::cpu>;
using WithoutGil = nb::call_guard<nb::gil_scoped_release>;

inline constexpr double empty_cell = std::numeric_limits<double>::quiet_NaN();

inline std::vector<double> values_of(const Reals& array) {
  return {array.data(), array.data() + array.size()};
}

inline std::vector<Vector3> values_of(const Vectors& array) {
  std::vector<Vector3> values(array.shape(0));
  for (std::size_t i = 0; i < values.size(); ++i) values[i] = {array(i, 0), array(i, 1), array(i, 2)};
  return values;
}

inline std::vector<Frequency<>> frequencies_at(const Reals& m_omega) {
  std::vector<Frequency<>> at;
  at.reserve(m_omega.size());
  for (std::size_t i = 0; i < m_omega.size(); ++i) at.push_back(Frequency<>::from_m_omega(m_omega(i)));
  return at;
}

/// A name from a file may be in any encoding. Its stray bytes are shown, and raise nothing.
inline nb::object text(std::string_view value) {
  return nb::steal(
      PyUnicode_DecodeUTF8(value.data(), static_cast<Py_ssize_t>(value.size()), "backslashreplace"));
}

inline nb::list texts(const std::vector<std::string>& values) {
  nb::list list;
  for (const std::string& value : values) list.append(text(value));
  return list;
}

/// A path comes as the bytes of os.fsencode.
inline std::string path_of(const nb::bytes& path) { return {path.c_str(), path.size()}; }

/// A list for each column, with NaN or "" for an empty cell.
inline nb::dict columns_of(const ResultTable& table) {
  nb::dict columns;
  for (std::size_t k = 0; k < table.columns.size(); ++k) {
    nb::list cells;
    for (const std::vector<ResultCell>& row : table.rows) {
      if (table.columns[k].is_text) {
        cells.append(text(row[k].index() == 0 ? "" : std::get<std::string>(row[k])));
      } else {
        cells.append(row[k].index() == 0 ? empty_cell : std::get<double>(row[k]));
      }
    }
    columns[text(table.columns[k].name)] = cells;
  }
  return columns;
}

/// The code, the severity, the message and the numbers of each.
inline nb::list tuples_of(const Diagnostics& diagnostics) {
  nb::list list;
  for (const Diagnostic& one : diagnostics)
    list.append(nb::make_tuple(text(to_string(one.code)), text(to_string(one.severity)), text(one.message()),
                               one.numbers));
  return list;
}

inline void set_binary(nb::dict& row, const Binary<>& binary) {
  row["q"] = binary.mass_ratio();
  row["chi1"] = binary.chi1();
  row["chi2"] = binary.chi2();
}

}  // namespace periastron::python
