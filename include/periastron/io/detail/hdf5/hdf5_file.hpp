// What the readers need of an HDF5 file, with exceptions in place of the library's error stack.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "periastron/io/detail/hdf5/lzf.hpp"
#include "periastron/io/detail/repair/time_order.hpp"

namespace periastron::detail::io {

class Hdf5File {
 public:
  explicit Hdf5File(const std::filesystem::path& path) : name_(path.string()), file_(open_hdf5(name_)) {}

  [[noreturn]] void fail(const std::string& cause) const { throw InputError(name_ + ": " + cause); }

  bool has(const std::string& path) const { return Hdf5Id(H5Oopen(file_, path.c_str(), H5P_DEFAULT)) >= 0; }
  /// Whether the file lists `name` at its top, although the object may be damaged.
  bool lists(const std::string& name) const { return H5Lexists(file_, name.c_str(), H5P_DEFAULT) > 0; }

  /// The names in a group, in order. None for a dataset.
  std::vector<std::string> children(const std::string& group) const {
    std::vector<std::string> names;
    const auto add = [](hid_t, const char* name, const H5L_info_t*, void* list) -> herr_t {
      static_cast<std::vector<std::string>*>(list)->emplace_back(name);
      return 0;
    };
    H5Literate_by_name(file_, group.c_str(), H5_INDEX_NAME, H5_ITER_INC, nullptr, add, &names, H5P_DEFAULT);
    return names;
  }

  /// Rows and columns. A list has no columns, and a scalar is a list of one.
  std::array<hsize_t, 2> shape(const std::string& path) const {
    return shape(Hdf5Id(open_dataset(path)), path);
  }

  /// Appends the given columns of a table. Of a list of complex numbers, 0 and 1 are the two parts.
  void read(const std::string& path, const std::vector<hsize_t>& wanted, std::vector<double>* columns) const {
    const Hdf5Id dataset(open_dataset(path));
    const auto [rows, width] = shape(dataset, path);
    if (rows == 0) return;
    const Hdf5Id creation(H5Dget_create_plist(dataset));
    require_data(dataset, creation, path);
    const std::vector<H5Z_filter_t> lzf = filters_if_lzf(creation, path);
    const Hdf5Id type(H5Dget_type(dataset));
    const bool compound = width == 0 && H5Tget_class(type) == H5T_COMPOUND && H5Tget_nmembers(type) == 2;
    for (const hsize_t column : wanted) {
      if (column >= (compound ? 2 : std::max<hsize_t>(width, 1))) fail(path + " has too few columns");
      const std::size_t before = columns->size();
      if (before + rows > read_limits::rows)
        fail("more rows than the limit of " + std::to_string(read_limits::rows));
      columns->resize(before + rows);
      double* const values = columns++->data() + before;
      const Hdf5Id part(compound ? member_type(type, static_cast<unsigned>(column))
                                 : H5Tcopy(H5T_NATIVE_DOUBLE));
      if (!lzf.empty()) {
        if (read_lzf_column(dataset, lzf, rows, compound ? 0 : column, part, values)) continue;
        fail("the dataset " + path + " is damaged, or combines LZF with another filter than the shuffle");
      }
      const std::array<hsize_t, 2> start = {0, column}, count = {rows, 1};
      const Hdf5Id source(H5Dget_space(dataset));
      const Hdf5Id memory(H5Screate_simple(width > 0 ? 2 : 1, count.data(), nullptr));
      if ((width > 0 &&
           H5Sselect_hyperslab(source, H5S_SELECT_SET, start.data(), nullptr, count.data(), nullptr) < 0) ||
          H5Dread(dataset, part, memory, source, H5P_DEFAULT, values) < 0) {
        fail("the dataset " + path + " cannot be read" + library_cause());
      }
    }
  }

  std::vector<double> list(const std::string& path) const {
    std::vector<double> values;
    read(path, {0}, &values);
    return values;
  }

  /// A scalar dataset of an opaque type, in which SXS keeps a compressed stream.
  std::string opaque_bytes(const std::string& path) const {
    const Hdf5Id dataset(open_dataset(path));
    const Hdf5Id type(H5Dget_type(dataset));
    if (H5Tget_class(type) != H5T_OPAQUE ||
        H5Sget_simple_extent_npoints(Hdf5Id(H5Dget_space(dataset))) != 1) {
      fail(path + " is not one opaque block of compressed data");
    }
    hsize_t file_size = 0;
    H5Fget_filesize(file_, &file_size);
    if (H5Tget_size(type) > file_size) fail(path + " claims more bytes than the file has");
    std::string bytes(H5Tget_size(type), '\0');
    if (H5Dread(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, bytes.data()) < 0)
      fail("the dataset " + path + " cannot be read" + library_cause());
    return bytes;
  }

  /// The values of an object's attribute, or none if it is absent or not numeric.
  std::vector<double> numbers(const std::string& path, const std::string& name) const {
    const Hdf5Id attribute(H5Aopen_by_name(file_, path.c_str(), name.c_str(), H5P_DEFAULT, H5P_DEFAULT));
    std::vector<double> values(size_of(attribute));
    if (values.empty() || H5Aread(attribute, H5T_NATIVE_DOUBLE, values.data()) < 0) return {};
    return values;
  }

  std::optional<double> number(const std::string& path, const std::string& name) const {
    const auto values = numbers(path, name);
    return values.size() == 1 && std::isfinite(values[0]) ? std::optional(values[0]) : std::nullopt;
  }

  /// The strings of an object's attribute, of fixed or variable length, in lower case.
  std::vector<std::string> texts(const std::string& path, const char* name) const {
    const Hdf5Id attribute(H5Aopen_by_name(file_, path.c_str(), name, H5P_DEFAULT, H5P_DEFAULT));
    std::vector<std::string> values(size_of(attribute));
    if (values.empty()) return {};
    const Hdf5Id type(H5Aget_type(attribute));
    const std::size_t width = H5Tget_size(type);
    if (H5Tget_class(type) != H5T_STRING || width > 4096) return {};
    const bool is_variable = H5Tis_variable_str(type) > 0;
    std::vector<char*> pointers(values.size());
    std::string block(is_variable ? 0 : width * values.size(), '\0');
    if (H5Aread(attribute, type, is_variable ? static_cast<void*>(pointers.data()) : block.data()) < 0)
      return {};
    for (std::size_t i = 0; i < values.size(); ++i) {
      const std::string text = !is_variable             ? block.substr(i * width, width)
                               : pointers[i] != nullptr ? pointers[i]
                                                        : "";
      values[i] = lower_case(trim(text.substr(0, text.find('\0'))));
      H5free_memory(pointers[i]);
    }
    return values;
  }

  std::string text(const std::string& path, const char* name) const {
    const auto values = texts(path, name);
    return values.empty() ? "" : values[0];
  }

 private:
  hid_t open_dataset(const std::string& path) const {
    const hid_t dataset = H5Dopen2(file_, path.c_str(), H5P_DEFAULT);
    if (dataset < 0) fail("the dataset " + path + " is missing or damaged");
    return dataset;
  }

  std::array<hsize_t, 2> shape(const Hdf5Id& dataset, const std::string& path) const {
    const Hdf5Id space(H5Dget_space(dataset));
    const int rank = H5Sget_simple_extent_ndims(space);
    if (rank < 0 || rank > 2 || H5Sget_simple_extent_type(space) == H5S_NULL) fail(path + " is not a table");
    std::array<hsize_t, 2> size = {1, 0};
    H5Sget_simple_extent_dims(space, size.data(), nullptr);
    if (size[0] > read_limits::rows) {
      fail(path + " has " + std::to_string(size[0]) + " rows, more than the limit of " +
           std::to_string(read_limits::rows));
    }
    return size;
  }

  /// HDF5 gives zeros for data that were never written, and for a virtual dataset whose source is gone.
  void require_data(hid_t dataset, hid_t creation, const std::string& path) const {
    if (H5Pget_layout(creation) != H5D_VIRTUAL) {
      if (H5Dget_storage_size(dataset) == 0) fail(path + " was never written");
      return;
    }
    std::size_t sources = 0;
    H5Pget_virtual_count(creation, &sources);
    for (std::size_t i = 0; i < sources; ++i) {
      std::array<char, 4096> source{};
      H5Pget_virtual_filename(creation, i, source.data(), source.size() - 1);
      std::error_code error;
      const auto folder = std::filesystem::path(name_).parent_path();
      const std::filesystem::path given = source.data();
      // The library also looks for the bare name beside this file.
      const bool found = std::filesystem::exists(folder / given, error) ||
                         std::filesystem::exists(folder / given.filename(), error);
      if (!found && !contains(source.data(), "%"))
        fail(path + " refers to the file " + excerpt(source.data(), 200) + ", which is missing");
    }
  }

  /// Refuses any other filter that the library lacks.
  std::vector<H5Z_filter_t> filters_if_lzf(hid_t creation, const std::string& path) const {
    std::vector<H5Z_filter_t> filters;
    bool has_lzf = false;
    for (int i = 0; i < H5Pget_nfilters(creation); ++i) {
      std::array<char, 64> name{};
      const H5Z_filter_t filter =
          filters.emplace_back(H5Pget_filter2(creation, static_cast<unsigned>(i), nullptr, nullptr, nullptr,
                                              name.size() - 1, name.data(), nullptr));
      has_lzf = has_lzf || filter == lzf_filter;
      if (filter == lzf_filter || H5Zfilter_avail(filter) > 0) continue;
      fail(path + " is compressed with the filter " + std::to_string(filter) + ' ' + excerpt(name.data()) +
           ", which this HDF5 library lacks; install its plugin, or write the file again with gzip");
    }
    return has_lzf ? filters : std::vector<H5Z_filter_t>();
  }

  static std::size_t size_of(hid_t attribute) {
    constexpr hssize_t most = 10000;
    const hssize_t count = attribute < 0 ? 0 : H5Sget_simple_extent_npoints(Hdf5Id(H5Aget_space(attribute)));
    return count > 0 && count <= most ? static_cast<std::size_t>(count) : 0;
  }

  static hid_t member_type(hid_t compound, unsigned member) {
    const hid_t type = H5Tcreate(H5T_COMPOUND, sizeof(double));
    char* const name = H5Tget_member_name(compound, member);
    H5Tinsert(type, name, 0, H5T_NATIVE_DOUBLE);
    H5free_memory(name);
    return type;
  }

  Hdf5Scope scope_;
  std::string name_;
  Hdf5Id file_;
};

}  // namespace periastron::detail::io
