// `periastron simulate`: writes an inspiral whose K is known.
#include "periastron/simulate/simulate.hpp"

#include <fmt/format.h>

#include "command.hpp"
#include "console.hpp"
#include "options.hpp"
#include "periastron/io/write_run.hpp"

namespace periastron::cli {
namespace {

class SimulateCommand : public Subcommand {
 public:
  void define(CLI::App& app) override {
    add_binary(app, binary_)->required();
    add_number(app, "--eccentricity", options_.eccentricity, "At the start, from 0 to 0.5")->required();
    add_frequency(app, "--start", options_.start, "The mean m Omega at the start")->required();
    app.add_option("--output", output_, "The table to write, which `measure` reads")
        ->type_name("FILE")
        ->required();
    add_frequency(app, "--end", options_.end, "Stop at this m Omega, and not in the plunge");
    add_number(app, "--duration", options_.duration, "Stop at this t/m");
    add_number(app, "--step", options_.step, with_default("The t/m between samples", options_.step));
    define_dynamics(app);
    define_noise(app);
  }

  ExitStatus run() override {
    options_.binary = binary_.binary();
    const Run run = simulate(options_);
    write_run(output_, run);
    const auto& t = std::get<Trajectory>(run.motion).body1.t;
    note(fmt::format("{}: {} samples up to t = {:g} m, for {}.", output_, t.size(), t.back(),
                     binary_in_words(options_.binary)));
    return ExitStatus::done;
  }

 private:
  static std::string with_default(const char* help, double value) {
    return fmt::format("{} (by default, {:g})", help, value);
  }

  template <class Target>
  static CLI::Option* add_frequency(CLI::App& app, const char* flag, Target& target, const char* help) {
    const auto parse = [&target](const std::string& text) {
      target = Frequency<>::from_m_omega(parse_finite(text));
    };
    return add_parsed(app, flag, "X", parse, help);
  }

  void define_dynamics(CLI::App& app) {
    app.option_defaults()->group("Dynamics");
    add_choice(app, "--hamiltonian", options_.hamiltonian,
               {{"calibrated", EobVariant::calibrated},
                {"uncalibrated", EobVariant::uncalibrated},
                {"3pn", EobVariant::three_pn}},
               "calibrated (the default; its K is the model eob), uncalibrated or 3pn");
    add_choice(app, "--flux", options_.flux,
               {{"post-newtonian", Flux::post_newtonian}, {"quadrupole", Flux::quadrupole}},
               "post-newtonian (the default) or quadrupole");
    add_choice(app, "--force", options_.force,
               {{"harmonic", ReactionForce::harmonic},
                {"burke-thorne", ReactionForce::burke_thorne},
                {"quasi-circular", ReactionForce::quasi_circular}},
               "The reaction force: harmonic (the default), burke-thorne or quasi-circular");
    add_number(app, "--radiation-reaction", options_.radiation_reaction,
               "A factor on that force. 0 gives a conservative orbit, which needs --duration");
  }

  void define_noise(CLI::App& app) {
    Noise& noise = options_.noise;
    app.option_defaults()->group("Noise, as lengths in units of m");
    add_number(app, "--white-noise", noise.white, "The rms of each coordinate, independent between samples");
    add_number(app, "--correlated-noise", noise.correlated, "The same, smooth over the correlation time");
    add_number(app, "--correlation-time", noise.correlation_time,
               with_default("In units of m", noise.correlation_time));
    add_number(app, "--once-an-orbit", noise.once_an_orbit,
               "The amplitude of a gauge-like distortion at Omega");
    add_number(app, "--twice-an-orbit", noise.twice_an_orbit, "The same at 2 Omega");
    const auto parse_seed = [&noise](const std::string& text) { noise.seed = parse_whole(text); };
    add_parsed(app, "--seed", "N", parse_seed, "The same seed gives the same noise");
  }

  BinaryFlags binary_;
  SimulationOptions options_;
  std::string output_;
};

const Registered<SimulateCommand> simulate_command(
    "simulate", "Write an effective-one-body inspiral, whose K is known",
    R"(  periastron simulate --q 1 --eccentricity 0.01 --start 0.014 --output run.csv
  periastron measure run.csv --compare eob
  periastron simulate --q 3 --chi1 0.5 --eccentricity 0.002 --start 0.016 --white-noise 1e-5 --output run.csv)");

}  // namespace
}  // namespace periastron::cli
