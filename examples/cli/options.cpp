#include "options.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "plot.hpp"

namespace periastron::cli {
namespace {

constexpr double most_frequencies = 1e6;

std::vector<std::string> split_at(const std::string& text, char separator) {
  std::vector<std::string> parts;
  for (std::size_t start = 0; start <= text.size();) {
    const std::size_t end = std::min(text.find(separator, start), text.size());
    parts.push_back(CLI::detail::trim_copy(text.substr(start, end - start)));
    start = end + 1;
  }
  return parts;
}

std::vector<Frequency<>> parse_frequency_range(const std::string& list) {
  const auto parts = split_at(list, ':');
  if (parts.size() != 3) throw UsageError(fmt::format("'{}' is not of the form start:stop:count", list));
  const double start = parse_finite(parts[0]);
  const double stop = parse_finite(parts[1]);
  const double count = parse_finite(parts[2]);
  if (count != std::floor(count) || count < (start == stop ? 1 : 2) || count > most_frequencies) {
    throw UsageError(
        fmt::format("the count in '{}' must be a whole number from 2 to {:.0f}", list, most_frequencies));
  }
  std::vector<Frequency<>> frequencies{Frequency<>::from_m_omega(start)};
  for (int i = 1; i < count; ++i) {
    // Rounded, so that 0.01:0.03:5 holds 0.015 and not the double next to it.
    const double between = parse_finite(fmt::format("{:.15g}", start + (stop - start) * i / (count - 1)));
    frequencies.push_back(Frequency<>::from_m_omega(i + 1 == count ? stop : between));
  }
  return frequencies;
}

std::vector<Frequency<>> parse_frequencies(const std::string& list) {
  if (list.find(':') != std::string::npos) return parse_frequency_range(list);
  std::vector<Frequency<>> frequencies;
  for (const auto& part : split_at(list, ',')) {
    frequencies.push_back(Frequency<>::from_m_omega(parse_finite(part)));
  }
  return frequencies;
}

std::vector<Model> parse_models(const std::string& list) {
  if (list == "all") return {all_models.begin(), all_models.end()};
  std::vector<Model> models;
  for (const auto& name : split_at(list, ',')) {
    const Model model = model_from_string(name);
    if (std::find(models.begin(), models.end(), model) == models.end()) models.push_back(model);
  }
  return models;
}

}  // namespace

double parse_finite(const std::string& text) {
  const char* const end = text.data() + text.size();
  const bool has_plus = text.size() > 1 && text[0] == '+' && text[1] != '-';
  double value = 0;
  const auto read = std::from_chars(text.data() + (has_plus ? 1 : 0), end, value);
  if (read.ec != std::errc() || read.ptr != end || !std::isfinite(value)) {
    throw UsageError(fmt::format("'{}' is not a finite number", text));
  }
  return value;
}

std::uint64_t parse_whole(const std::string& text) {
  const char* const end = text.data() + text.size();
  std::uint64_t value = 0;
  const auto read = std::from_chars(text.data(), end, value);
  if (read.ec != std::errc() || read.ptr != end) {
    throw UsageError(fmt::format("'{}' is not a whole number of 0 or more", text));
  }
  return value;
}

CLI::Option* add_parsed(CLI::App& app, const std::string& flag, const std::string& value_name,
                        const std::function<void(const std::string&)>& parse, const std::string& help) {
  const auto naming_the_flag = [flag, parse](const std::string& text) {
    try {
      parse(text);
    } catch (const std::exception& cause) {
      throw UsageError(flag + ": " + cause.what());
    }
  };
  return app.add_option_function<std::string>(flag, naming_the_flag, help)->type_name(value_name);
}

CLI::Option* add_number(CLI::App& app, const std::string& flag, double& value, const std::string& help) {
  return add_parsed(
      app, flag, "X", [&value](const std::string& text) { value = parse_finite(text); }, help);
}

CLI::Option* add_number(CLI::App& app, const std::string& flag, std::optional<double>& value,
                        const std::string& help) {
  return add_parsed(
      app, flag, "X", [&value](const std::string& text) { value = parse_finite(text); }, help);
}

void add_format(CLI::App& app, Format& format) {
  add_choice(app, "--format", format,
             {{"table", Format::table}, {"csv", Format::csv}, {"json", Format::json}},
             "table (the default), or csv or json in full precision");
}

CLI::Option* add_frequencies(CLI::App& app, std::vector<Frequency<>>& frequencies, const std::string& help) {
  return add_parsed(
      app, "--at", "LIST", [&frequencies](const std::string& text) { frequencies = parse_frequencies(text); },
      "Values of m Omega: 0.016,0.021 or start:stop:count" + (help.empty() ? "" : "\n" + help));
}

void add_models(CLI::App& app, const std::string& flag, std::vector<Model>& models, const std::string& help) {
  std::string text = help + ", with commas between them, or all:";
  for (const Model model : all_models) text += fmt::format("\n  {:<21}{}", to_string(model), describe(model));
  add_parsed(
      app, flag, "MODELS", [&models](const std::string& list) { models = parse_models(list); }, text);
}

void add_plot(CLI::App& app, std::optional<std::string>& picture, const std::string& help) {
  const auto accept = [&picture](const std::string& text) {
    check_picture_path(text);
    picture = text;
  };
  add_parsed(app, "--plot", "FILE", accept, help + " (.svg, .png or .pdf)");
}

CLI::Option* add_binary(CLI::App& app, BinaryFlags& flags) {
  CLI::Option* q = add_number(app, "--q", flags.q, "The mass ratio m1/m2");
  add_number(app, "--chi1", flags.chi1, "Body 1's spin S/m^2, positive along the orbital angular momentum");
  add_number(app, "--chi2", flags.chi2, "Body 2's spin");
  return q;
}

double rounded(double value, int decimals) {
  const double scale = std::pow(10.0, decimals);
  return std::round(value * scale) / scale + 0.0;
}

std::string binary_in_words(const Binary<>& binary) {
  return fmt::format("q = {:.5g}, chi1 = {:g}, chi2 = {:g}", binary.mass_ratio(), rounded(binary.chi1(), 4),
                     rounded(binary.chi2(), 4));
}

}  // namespace periastron::cli
