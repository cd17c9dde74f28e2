#pragma once

#include <algorithm>
#include <optional>

#include "periastron/core/detail/config.hpp"
#include "periastron/core/detail/interpolation.hpp"
#include "periastron/io/detail/text/csv_records.hpp"
#include "periastron/io/model_table.hpp"
#include "periastron/measure/circular_limit.hpp"

namespace periastron {

namespace detail::io {

/// The rows of one binary, in rising order of frequency.
struct TabulatedCurve {
  std::optional<Binary<>> binary;
  std::vector<double> m_omega = {};
  std::vector<std::vector<double>> values = {};  ///< K, and then its change for each parameter.

  bool is_for(const std::optional<Binary<>>& other) const {
    return !binary || !other || same_binary(*binary, *other);
  }

  double K(double at, const std::vector<double>& parameters) const {
    constexpr double rounding = 1e-9;
    if (at < m_omega.front() * (1 - rounding) || at > m_omega.back() * (1 + rounding))
      throw_domain_error("m Omega", at,
                         to_text(m_omega.front()) + " to " + to_text(m_omega.back()) + ", the table's range");
    const auto next =
        static_cast<std::size_t>(std::lower_bound(m_omega.begin(), m_omega.end(), at) - m_omega.begin());
    const IndexRange stencil = stencil_around(next, 4, {0, m_omega.size()});
    double sum = 0;
    for (std::size_t j = stencil.begin; j < stencil.end; ++j) {
      double value = values[j][0];
      for (std::size_t k = 1; k < values[j].size(); ++k) value += parameters.at(k - 1) * values[j][k];
      sum += lagrange_weight(m_omega, stencil, j, at) * value;
    }
    return sum;
  }
};

}  // namespace detail::io

PERIASTRON_INLINE ModelTable read_model_table(const std::filesystem::path& path) {
  using detail::io::TabulatedCurve;
  std::ifstream stream = detail::io::open_file(path);
  detail::io::CsvRecords csv(stream, path.string(), {"m_omega", "K"}, {"m_omega", "K"});
  ModelTable table{path.stem().string(), {}, {}};
  std::vector<TabulatedCurve> curves;
  while (csv.next()) {
    // `predict` leaves K empty where a model has none.
    const std::optional<double> m_omega = csv.number("m_omega"), K = csv.number("K");
    if (!K) continue;
    if (!(m_omega > 0)) csv.fail("m_omega", "is not a positive number");
    for (const std::string& name : curves.empty() ? csv.header() : std::vector<std::string>()) {
      if (detail::io::starts_with(detail::io::lower_case(name), "dk_"))
        table.parameters.push_back(name.substr(3));
    }
    std::vector<double> values = {*K};
    for (const std::string& name : table.parameters) {
      if (!csv.number("dK_" + name)) csv.fail("dK_" + name, "is missing");
      values.push_back(*csv.number("dK_" + name));
    }
    const std::optional<Binary<>> binary = csv.binary();
    const auto found = std::find_if(curves.begin(), curves.end(),
                                    [&](const TabulatedCurve& curve) { return curve.is_for(binary); });
    TabulatedCurve& curve = found == curves.end() ? curves.emplace_back(TabulatedCurve{binary}) : *found;
    const auto place = std::lower_bound(curve.m_omega.begin(), curve.m_omega.end(), *m_omega);
    if (place != curve.m_omega.end() && *place == *m_omega) csv.fail("m_omega", "comes twice for one binary");
    curve.values.insert(curve.values.begin() + (place - curve.m_omega.begin()), values);
    curve.m_omega.insert(place, *m_omega);
  }
  if (curves.empty())
    throw InputError(path.string() + ": is not a table of a model: no row has the columns m_omega and K");
  table.family = [curves](const Frequency<>& frequency, const Binary<>& binary,
                          const std::vector<double>& parameters) {
    for (const TabulatedCurve& curve : curves) {
      if (curve.is_for(binary)) return curve.K(frequency.m_omega(), parameters);
    }
    throw DomainError("the table has no row for q = " + detail::to_text(binary.mass_ratio()) +
                      " and these spins");
  };
  return table;
}

}  // namespace periastron
