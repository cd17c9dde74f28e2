#include "run_flags.hpp"

#include <fmt/format.h>

#include <cmath>
#include <utility>
#include <vector>

#include "periastron/io/read_run.hpp"
#include "periastron/measure/stated_binary.hpp"
#include "star_flags.hpp"

namespace periastron::cli {

void RunFlags::define(CLI::App& app) {
  app.option_defaults()->group("About the run, in place of what its files say or what is found from them");
  add_binary(app, binary);
  add_stars(app, stars.star1, stars.star2);
  add_mass(app, mass,
           "The sum of the Christodoulou masses, in the run's unit of time.\nAs 60Msun: for hertz, and for a "
           "run in seconds that states no mass");
  add_number(app, "--from", inspiral.from, "The first time to use, in the run's unit");
  add_number(app, "--to", inspiral.to, "The last time to use");
  app.add_flag("--allow-precession", inspiral.allow_precession,
               "Measure a precessing run in its moving plane, with its precession frequency");
  const auto set_fit = [this](const std::string& list) {
    for (const std::string& setting : split_at(list, ',')) {
      const std::vector<std::string> sides = split_at(setting, '=');
      if (sides.size() != 2) throw UsageError(fmt::format("'{}' is not of the form NAME=VALUE", setting));
      set_fit_option(fit, sides[0], parse_finite(sides[1]));
    }
  };
  add_parsed(app, "--fit", "NAME=X,...", set_fit,
             "Options of the whole-inspiral fit, such as prior_width=10");
  add_choice(app, "--source", reading.source,
             {{"orbit", Source::orbit}, {"waveform", Source::waveform}, {"both", Source::both}},
             "orbit or waveform: read that alone, of a run that has both");
  add_choice(app, "--waveform", reading.wave_kind, {{"strain", WaveKind::strain}, {"psi4", WaveKind::psi4}},
             "strain or psi4: which of the two the waveform is");
  add_parsed(
      app, "--radius", "R",
      [this](const std::string& text) {
        reading.extraction_radius = text == "inf" ? HUGE_VAL : parse_finite(text);
      },
      "Where the waveform was extracted, in the run's unit; inf if it was extrapolated");
  add_parsed(
      app, "--extrapolation", "N",
      [this](const std::string& text) {
        if (text.size() != 1 || text[0] < '0' || text[0] > '9')
          throw UsageError(fmt::format("'{}' is not an order of extrapolation, such as 2", text));
        reading.extrapolation_order = text[0] - '0';
      },
      "The order of the extrapolated waveform to measure. The others give extrapolation_err");
  std::vector<std::pair<std::string, std::string>> formats;
  std::string help = "One of:";
  for (const std::string& name : run_formats()) {
    help += (formats.size() % 5 == 4 ? "\n" : " ") + name;
    formats.emplace_back(name, name);
  }
  add_choice(app, "--input-format", reading.format, formats, help);
  app.add_option("--columns", reading.columns,
                 "A text table's columns: in order (t,-,omega; - skips one), by number\n"
                 "(t=1,phase=4) or by name (t=Zeit,omega=W). Besides t, name x1,y1,z1,x2,y2,z2\n"
                 "or x,y,z or dx,dy,dz or omega or phase; for a (2,2) wave, re,im, omega22 or phase22")
      ->type_name("NAMES");
}

void RunFlags::check() const {
  binary.tilted().with_stars(stars);
  if (mass.bare && *mass.bare <= 0) throw UsageError(fmt::format("--mass: {} is not positive", *mass.bare));
  if (reading.extraction_radius && *reading.extraction_radius <= 0)
    throw UsageError(fmt::format("--radius: {} is not positive", *reading.extraction_radius));
  if (inspiral.from && inspiral.to && *inspiral.from >= *inspiral.to)
    throw UsageError(fmt::format("--from {} is not before --to {}", *inspiral.from, *inspiral.to));
}

Run RunFlags::read(const std::string& path, StatedBinary stated) const {
  Run run = read_run(path, reading);
  if (stated.physical_mass && mass.physical &&
      stated.physical_mass->solar_masses() != mass.physical->solar_masses()) {
    run.diagnostics.warn(Code::metadata_disagree,
                         "This run's mass is not that of --mass, which any --at in hertz is for.");
    run.warnings = run.diagnostics.messages(Severity::warning);
  }
  if (!stated.total_mass && !stated.physical_mass) {
    stated.total_mass = mass.bare;
    stated.physical_mass = mass.physical;
  }
  if (!stated.mass_ratio) stated.mass_ratio = binary.q;
  if (!stated.chi1 && !stated.spin1) stated.chi1 = binary.chi1, stated.spin1 = binary.spin1;
  if (!stated.chi2 && !stated.spin2) stated.chi2 = binary.chi2, stated.spin2 = binary.spin2;
  stated.stars = stars;
  return with_stated_binary(std::move(run), stated, "--");
}

std::string flag_to_try(Status status, LikelyCause cause) {
  switch (cause) {
    case LikelyCause::wave_phase:
      return " If so, give --columns with phase22 or omega22.";
    case LikelyCause::orbit_phase:
      return " If so, give --columns with phase or omega.";
    case LikelyCause::other_mode:
      return " Name the file of the (2,2) mode, or its columns with --columns.";
    case LikelyCause::total_mass:
      return " See --mass.";
    case LikelyCause::mass_ratio:
    case LikelyCause::inverted_mass_ratio:
      return " See --q.";
    case LikelyCause::spins:
      return " See --chi1 and --chi2.";
    case LikelyCause::precession:
    case LikelyCause::none:
      break;
  }
  if (status == Status::bad_units) return " See --mass.";
  return status == Status::precessing ? " See --allow-precession." : "";
}

}  // namespace periastron::cli
