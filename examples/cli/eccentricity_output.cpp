#include "eccentricity_output.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <string>
#include <utility>
#include <variant>

#include "console.hpp"
#include "fit_panels.hpp"
#include "periastron/io/tables.hpp"

namespace periastron::cli {
namespace {

std::string eccentricity_in_words(const EccentricityResult& result) {
  if (!result.t) return std::string(to_string(result.status));
  const std::string when = fmt::format(" at t = {:.5g} m", *result.t / result.total_mass);
  return (result.e ? fmt::format("e = {:.4g}", result.e->value)
                   : fmt::format("e < {:.1e}", result.e_bound.value_or(0))) +
         when;
}

}  // namespace

void print_eccentricity(TableWriter& writer, Format format, const EccentricityResult& result) {
  writer.print_table(eccentricity_table(result),
                     result.run + (result.source == Source::waveform ? " (its waveform)" : ""));
  if (format != Format::table || !result.next) return;
  cli::print("\n# The next initial data, with the same separation and sense of rotation.\n");
  for (const auto& [code, text] : input_lines(*result.next)) cli::print(fmt::format("# {}:\n{}", code, text));
}

Figure eccentricity_figure(const std::vector<EccentricityResult>& results) {
  Figure figure;
  for (const EccentricityResult& result : results) {
    const std::size_t first = figure.panels.size();
    add_fit_panels(figure, result.samples);
    Panel& oscillation = figure.panels[first];
    oscillation.title = shortened_name(result.run, 20) + ":  " + eccentricity_in_words(result);
    oscillation.height = results.size() == 1 ? 1 : 0.6;
  }
  figure.caption =
      "The frequency's oscillation about its mean, whose first harmonic is 2 e cos l. Its peaks are the "
      "periastra.";
  return figure;
}

}  // namespace periastron::cli
