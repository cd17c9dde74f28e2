#include "options.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstdlib>

#include "plot.hpp"

namespace periastron::cli {
namespace {

std::vector<Model> parse_models(const std::string& list) {
  if (list == "all") return {all_models.begin(), all_models.end()};
  std::vector<Model> models;
  for (const auto& name : split_at(list, ',')) {
    const Model model = model_from_string(name);
    if (std::find(models.begin(), models.end(), model) == models.end()) models.push_back(model);
  }
  return models;
}

void parse_figure_size(const std::string& text) {
  const std::string size = text == "column" ? "8.6cm" : (text == "page" ? "17.8cm" : text);
  const std::size_t digits = size.size() - std::min<std::size_t>(size.size(), 2);
  const std::string unit = size.substr(digits);
  const auto sides = split_at(size.substr(0, digits), 'x');
  if ((unit != "cm" && unit != "mm" && unit != "in") || sides.size() > 2) {
    throw UsageError(
        fmt::format("'{}' is not column, page, or a size in cm, mm or in such as 12cm or 7x4in", text));
  }
  const auto inches = [&](const std::string& side, double least_cm) {
    const double cm = parse_finite(side) * (unit == "in" ? 2.54 : (unit == "mm" ? 0.1 : 1));
    if (cm < least_cm || cm > 100)
      throw UsageError(fmt::format("{}{} is not from {}cm to 100cm", side, unit, least_cm));
    return cm / 2.54;
  };
  figure_style().width = inches(sides[0], 6);
  if (sides.size() == 2) figure_style().height = inches(sides[1], 3);
}

}  // namespace

std::vector<std::string> split_at(const std::string& text, char separator) {
  std::vector<std::string> parts;
  for (std::size_t start = 0; start <= text.size();) {
    const std::size_t end = std::min(text.find(separator, start), text.size());
    parts.push_back(CLI::detail::trim_copy(text.substr(start, end - start)));
    start = end + 1;
  }
  return parts;
}

double parse_finite(const std::string& text) {
  char* end = nullptr;
  const double value = std::strtod(text.c_str(), &end);  // The command keeps the "C" locale.
  const bool is_decimal = !text.empty() && text.find_first_not_of("0123456789+-.eE") == std::string::npos;
  if (!is_decimal || *end != '\0' || !std::isfinite(value)) {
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
  return add_parsed(app, flag, "X", [&value](const std::string& text) { value = parse_finite(text); }, help);
}

CLI::Option* add_number(CLI::App& app, const std::string& flag, std::optional<double>& value,
                        const std::string& help) {
  return add_parsed(app, flag, "X", [&value](const std::string& text) { value = parse_finite(text); }, help);
}

void add_format(CLI::App& app, Format& format) {
  add_choice(app, "--format", format,
             {{"table", Format::table}, {"csv", Format::csv}, {"json", Format::json}},
             "table (the default), or csv or json in full precision");
}

CLI::Option* add_frequencies(CLI::App& app, std::vector<Frequency<>>& frequencies, const std::string& help) {
  const auto parse = [&frequencies](const std::string& text) {
    const FrequencyList list = FrequencyList::parse(text);
    if (list.kind != FrequencyList::Kind::m_omega)
      throw UsageError("this subcommand takes m Omega, with no unit");
    frequencies = list.frequencies();
  };
  return add_parsed(app, "--at", "LIST", parse,
                    "Values of m Omega: 0.016,0.021 or start:stop:count" + (help.empty() ? "" : "\n" + help));
}

void add_models(CLI::App& app, const std::string& flag, std::vector<Model>& models, const std::string& help) {
  std::string text = help + ", with commas between them, or all:";
  for (const Model model : all_models) text += fmt::format("\n  {:<21}{}", to_string(model), describe(model));
  add_parsed(app, flag, "MODELS", [&models](const std::string& list) { models = parse_models(list); }, text);
}

void add_plot(CLI::App& app, std::optional<std::string>& picture, const std::string& help) {
  const auto accept = [&picture](const std::string& text) {
    check_picture_path(text);
    picture = text;
  };
  add_parsed(app, "--plot", "FILE", accept, help + " (.svg, .png or .pdf)");
  add_figure_style(app);
}

void add_figure_style(CLI::App& app) {
  add_parsed(app, "--plot-size", "SIZE", parse_figure_size,
             "column (8.6cm wide, the default), page (17.8cm), or a size such as 12cm or 7x4in");
  app.add_flag("--caption", figure_style().caption, "Draw the caption into the picture");
}

CLI::Option* add_binary(CLI::App& app, BinaryFlags& flags) {
  CLI::Option* q = add_number(app, "--q", flags.q, "The mass ratio m1/m2");
  add_number(app, "--chi1", flags.chi1, "Body 1's spin S/m^2, positive along the orbital angular momentum");
  add_number(app, "--chi2", flags.chi2, "Body 2's spin");
  const auto add_vector = [&app](const char* flag, std::optional<Vector3>& spin, const char* help) {
    const auto parse = [&spin](const std::string& text) {
      const auto parts = split_at(text, ',');
      if (parts.size() != 3) throw UsageError(fmt::format("'{}' is not of the form X,Y,Z", text));
      spin = Vector3{parse_finite(parts[0]), parse_finite(parts[1]), parse_finite(parts[2])};
    };
    return add_parsed(app, flag, "X,Y,Z", parse, help);
  };
  add_vector("--spin1", flags.spin1, "Body 1's spin as a vector, with Z along the orbital angular momentum")
      ->excludes("--chi1");
  add_vector("--spin2", flags.spin2, "Body 2's")->excludes("--chi2");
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

std::string binary_in_symbols(const Binary<>& binary) {
  const auto spin = [](double chi) {
    return fmt::format("{}{:g}", rounded(chi, 3) < 0 ? "−" : "", std::abs(rounded(chi, 3)));
  };
  return fmt::format("q = {:.4g}, χ₁ = {}, χ₂ = {}", binary.mass_ratio(), spin(binary.chi1()),
                     spin(binary.chi2()));
}

}  // namespace periastron::cli
