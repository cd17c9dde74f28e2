// Where the tests find their data. The build defines PERIASTRON_SOURCE_DIR.
#pragma once

#include <filesystem>
#include <string>

namespace support {

/// A table of reference values in tests/data.
inline std::filesystem::path data_file(const std::string& name) {
  return std::filesystem::path(PERIASTRON_SOURCE_DIR) / "tests" / "data" / name;
}

/// A real run. Tests that call this carry the tag [runs], and CTest skips them where the runs are absent.
inline std::filesystem::path real_run(const std::string& name) {
  return std::filesystem::path(PERIASTRON_SOURCE_DIR) / ".." / "shared" / "runs" / name;
}

}  // namespace support
