/// @file
/// A model of your own as a CSV file, for the command.
///
///     m_omega,K,dK_c
///     0.016,1.2508,1.0e-6
///
/// The columns `q`, `chi1` and `chi2` say which binary a row is for; without them the table is for any. Each
/// column `dK_NAME` is the change of K for a unit of the free parameter NAME. Between rows, K is a cubic.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "periastron/compare/named_model.hpp"

namespace periastron {

/// What read_model_table() gives. It has no K beyond its frequencies, or for another binary.
struct ModelTable {
  std::string name;                     ///< That of the file, without its ending.
  std::vector<std::string> parameters;  ///< The name of each free parameter.
  KFamily family;                       ///< K, plus each parameter times its column.

  /// The model at these parameters, or else with each at 0.
  NamedModel model(std::vector<double> values = {}) const {
    values.resize(parameters.size());
    return {name, [K = family, values](const Frequency<>& frequency, const Binary<>& binary) {
              return K(frequency, binary, values);
            }};
  }
};

/// Throws InputError, which names the line, for a file that is no such table.
ModelTable read_model_table(const std::filesystem::path& path);

}  // namespace periastron

#ifndef PERIASTRON_COMPILED
#include "periastron/io/impl/model_table.ipp"
#endif
