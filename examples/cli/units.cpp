#include "units.hpp"

#include <fmt/format.h>

#include <array>
#include <cmath>
#include <utility>

#include "options.hpp"

namespace periastron::cli {
namespace {

constexpr double most_frequencies = 1e6;

/// "20Hz" as "20" and "Hz". A number never ends in a letter.
std::pair<std::string, std::string> number_and_unit(const std::string& text) {
  const std::size_t last_digit = text.find_last_of("0123456789.");
  if (last_digit == std::string::npos) return {text, ""};
  return {text.substr(0, last_digit + 1), CLI::detail::trim_copy(text.substr(last_digit + 1))};
}

struct FrequencyUnit {
  const char* name;
  FrequencyList::Kind kind;
  double size;
};

constexpr std::array<FrequencyUnit, 9> frequency_units = {{{"", FrequencyList::Kind::m_omega, 1},
                                                           {"Hz", FrequencyList::Kind::hertz, 1},
                                                           {"mHz", FrequencyList::Kind::hertz, 1e-3},
                                                           {"kHz", FrequencyList::Kind::hertz, 1e3},
                                                           {"s", FrequencyList::Kind::period, 1},
                                                           {"min", FrequencyList::Kind::period, 60},
                                                           {"h", FrequencyList::Kind::period, 3600},
                                                           {"d", FrequencyList::Kind::period, units::day},
                                                           {"yr", FrequencyList::Kind::period, units::year}}};

void add_to_frequency_list(FrequencyList& list, const std::string& text) {
  const auto [number, name] = number_and_unit(text);
  for (const FrequencyUnit& unit : frequency_units) {
    if (name != unit.name) continue;
    if (!list.values.empty() && unit.kind != list.kind) {
      throw UsageError(
          fmt::format("'{}' is not of the kind before it. Give each value its unit, or none", text));
    }
    const double value = parse_finite(number) * unit.size;
    list.kind = unit.kind;
    if (unit.kind == FrequencyList::Kind::m_omega)
      list.values.push_back(Frequency<>::from_m_omega(value).m_omega());
    if (unit.kind == FrequencyList::Kind::hertz)
      list.values.push_back(WaveFrequency::from_hertz(value).hertz());
    if (unit.kind == FrequencyList::Kind::period)
      list.values.push_back(Period::from_seconds(value).seconds());
    return;
  }
  throw UsageError(
      fmt::format("'{}' is not a finite number, alone or with Hz, mHz, kHz, s, min, h, d or yr", text));
}

/// `add` reads one value, and appends it to `values`.
void parse_list(const std::string& list, std::vector<double>& values,
                const std::function<void(const std::string&)>& add) {
  if (list.find(':') == std::string::npos) {
    for (const std::string& part : split_at(list, ',')) add(part);
    return;
  }
  const auto parts = split_at(list, ':');
  if (parts.size() != 3) throw UsageError(fmt::format("'{}' is not of the form start:stop:count", list));
  add(parts[0]);
  add(parts[1]);
  const double start = values[0];
  const double stop = values[1];
  const double count = parse_finite(parts[2]);
  if (count != std::floor(count) || count < (start == stop ? 1 : 2) || count > most_frequencies) {
    throw UsageError(
        fmt::format("the count in '{}' must be a whole number from 2 to {:.0f}", list, most_frequencies));
  }
  values.pop_back();
  for (int i = 1; i < count; ++i) {
    // Rounded, so that 0.01:0.03:5 holds 0.015 and not the double next to it.
    const double between = parse_finite(fmt::format("{:.15g}", start + (stop - start) * i / (count - 1)));
    values.push_back(i + 1 == count ? stop : between);
  }
}

}  // namespace

CLI::Option* add_mass(CLI::App& app, MassFlag& mass, const std::string& help) {
  const auto parse = [&mass](const std::string& text) {
    const auto [number, unit] = number_and_unit(text);
    if (unit.empty()) {
      mass = {parse_finite(number), {}};
    } else if (unit == "Msun") {
      mass = {{}, Mass::from_solar_masses(parse_finite(number))};
    } else {
      throw UsageError(fmt::format("'{}' is not a finite number, alone or with Msun", text));
    }
  };
  return add_parsed(app, "--mass", "MASS", parse, help);
}

std::vector<double> parse_numbers(const std::string& list) {
  std::vector<double> values;
  parse_list(list, values, [&](const std::string& text) { values.push_back(parse_finite(text)); });
  return values;
}

FrequencyList FrequencyList::parse(const std::string& list) {
  FrequencyList result;
  parse_list(list, result.values, [&](const std::string& text) { add_to_frequency_list(result, text); });
  return result;
}

std::vector<Frequency<>> FrequencyList::frequencies(const std::optional<Mass>& mass) const {
  if (kind == Kind::period) throw UsageError("only predict takes a period in --at");
  if (kind == Kind::hertz && !mass) throw UsageError("--at in hertz needs a mass such as --mass 60Msun");
  std::vector<Frequency<>> result;
  result.reserve(values.size());
  for (const double value : values) {
    result.push_back(mass && kind == Kind::hertz ? to_frequency(*mass, WaveFrequency::from_hertz(value))
                                                 : Frequency<>::from_m_omega(value));
  }
  return result;
}

CLI::Option* add_frequencies(CLI::App& app, FrequencyList& list, const std::string& help) {
  return add_parsed(
      app, "--at", "LIST", [&list](const std::string& text) { list = FrequencyList::parse(text); },
      "Values of m Omega: 0.016,0.021 or start:stop:count\nWith --mass in Msun, also the (2,2) wave's "
      "frequency: 20Hz" +
          (help.empty() ? "" : "\n" + help));
}

}  // namespace periastron::cli
