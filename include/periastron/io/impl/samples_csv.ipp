#pragma once

#include "periastron/core/detail/config.hpp"
#include "periastron/io/samples_csv.hpp"
#include "periastron/io/tables.hpp"

namespace periastron {

PERIASTRON_INLINE std::vector<std::string> sample_columns() { return sample_table({}).names(); }

PERIASTRON_INLINE std::string sample_rows(const Analysis& analysis) {
  return sample_table(analysis).csv(false);
}

}  // namespace periastron
